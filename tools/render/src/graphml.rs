//! Derivations as GraphML, with the extensions that let yEd draw them.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::derivation::Derivation;
use crate::glossary::Glossary;
use crate::labels::Labels;
use crate::subjects::Subject;
use crate::{Audit, text};

type Xml<'a> = Writer<&'a mut dyn Write>;

/// The size of a character of a label, in pixels.
const CHARACTER: (usize, usize) = (8, 18);

/// Each theorem is a group of blocks, and each block a group of steps. Edges go from a conclusion
/// to its premises, from a call to the conclusion of its block, and from a use of a lemma to the
/// lemma's conclusion.
pub(crate) fn derivations(
    audit: &Audit,
    subjects: &[Subject],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut xml = Writer::new_with_indent(out, b' ', 0);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let namespaces = [
        ("xmlns", "http://graphml.graphdrawing.org/xmlns"),
        ("xmlns:y", "http://www.yworks.com/xml/graphml"),
    ];
    let mut printer = audit.catalogue.spelling.printer();
    let mut glossary = Glossary::default();
    element(&mut xml, "graphml", &namespaces, |xml| {
        keys(xml)?;
        graph(xml, "proofs", |xml| {
            let mut citations = Vec::new();
            for &subject in subjects {
                let id = format!("c{}", audit.catalogue.number(subject));
                let labels = Labels::new(&audit.catalogue, &mut printer, subject);
                let derivation =
                    Derivation::new(&audit.catalogue, &mut printer, &mut glossary, subject);
                let assumption = audit.assumptions(subject);
                theorem(xml, &id, &derivation, &labels, assumption)?;
                let cited = derivation.citations();
                citations
                    .extend(cited.map(|(block, step, lemma)| (step_id(&id, block, step), lemma)));
            }
            let numbers = audit.catalogue.numbers(subjects);
            citations.iter().try_for_each(|(source, lemma)| {
                let root = &audit.certificate.theorems[lemma.index()].blocks[0];
                let target = step_id(&format!("c{}", numbers[lemma]), 0, root.steps.len() - 1);
                edge(xml, source, &target, Link::Lemma)
            })
        })
    })?;
    writeln!(xml.into_inner())
}

fn keys(xml: &mut Xml) -> io::Result<()> {
    let data = [
        ("node", "label"),
        ("node", "rule"),
        ("node", "assumes"),
        ("edge", "kind"),
        ("edge", "call"),
        ("edge", "matrix"),
    ];
    for (owner, name) in data {
        let key = [
            ("id", name),
            ("for", owner),
            ("attr.name", name),
            ("attr.type", "string"),
        ];
        empty(xml, "key", &key)?;
    }
    for (owner, name) in [("node", "nodegraphics"), ("edge", "edgegraphics")] {
        empty(
            xml,
            "key",
            &[("id", name), ("for", owner), ("yfiles.type", name)],
        )?;
    }
    Ok(())
}

fn step_id(theorem: &str, block: usize, step: usize) -> String {
    format!("{theorem}b{block}s{step}")
}

fn theorem(
    xml: &mut Xml,
    id: &str,
    derivation: &Derivation,
    labels: &Labels,
    assumption: Option<&str>,
) -> io::Result<()> {
    let step_id = |block: usize, step: usize| step_id(id, block, step);
    group(xml, id, &derivation[derivation.claim], assumption, |xml| {
        let witnesses = derivation
            .witnesses
            .iter()
            .map(|one| one.text.as_str().into());
        let legend: Vec<_> = derivation.addressed_types().chain(witnesses).collect();
        if !legend.is_empty() {
            node(xml, &format!("{id}legend"), &legend.join("\n"), None)?;
        }
        for (index, block) in derivation.blocks.iter().enumerate() {
            group(
                xml,
                &format!("{id}b{index}"),
                &text::heading(derivation, index),
                None,
                |xml| {
                    for (at, (step, inference)) in
                        block.steps.iter().zip(&block.inferences).enumerate()
                    {
                        let label = derivation.sequent(inference, text::SIGNS)
                            + &text::remark(derivation, step, inference);
                        node(xml, &step_id(index, at), &label, Some(inference.rule.text))?;
                        for premise in &step.premises {
                            edge(
                                xml,
                                &step_id(index, at),
                                &step_id(index, premise.index()),
                                Link::Premise,
                            )?;
                        }
                    }
                    Ok(())
                },
            )?;
        }
        for call in &derivation.edges {
            let conclusion = step_id(call.to, derivation.blocks[call.to].steps.len() - 1);
            let matrix = call.matrix.lines().join("\n");
            let table = labels.matrix(call).join("\n");
            for &step in &call.steps {
                let text = labels.captions(call.from, &[step]).join("\n");
                edge(
                    xml,
                    &step_id(call.from, step),
                    &conclusion,
                    Link::Call {
                        text: &text,
                        matrix: &matrix,
                        table: &table,
                    },
                )?;
            }
        }
        Ok(())
    })
}

fn graph(
    xml: &mut Xml,
    id: &str,
    content: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    element(
        xml,
        "graph",
        &[("id", id), ("edgedefault", "directed")],
        content,
    )
}

fn group(
    xml: &mut Xml,
    id: &str,
    label: &str,
    assumption: Option<&str>,
    content: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let remark = assumption.map(|assumption| format!("  (* assumes {assumption} *)"));
    let label = &format!("{label}{}", remark.unwrap_or_default());
    element(
        xml,
        "node",
        &[("id", id), ("yfiles.foldertype", "group")],
        |xml| {
            leaf(xml, "data", &[("key", "label")], label)?;
            if let Some(assumption) = assumption {
                leaf(xml, "data", &[("key", "assumes")], assumption)?;
            }
            element(xml, "data", &[("key", "nodegraphics")], |xml| {
                element(xml, "y:GroupNode", &[], |xml| {
                    empty(xml, "y:Fill", &[("color", "#F4F4FA")])?;
                    yed_label(
                        xml,
                        "y:NodeLabel",
                        &[("modelName", "internal"), ("modelPosition", "t")],
                        label,
                    )
                })
            })?;
            graph(xml, &format!("{id}:"), content)
        },
    )
}

fn node(xml: &mut Xml, id: &str, label: &str, rule: Option<&str>) -> io::Result<()> {
    element(xml, "node", &[("id", id)], |xml| {
        leaf(xml, "data", &[("key", "label")], label)?;
        if let Some(rule) = rule {
            leaf(xml, "data", &[("key", "rule")], rule)?;
        }
        let shown = rule.map_or_else(|| label.to_owned(), |rule| format!("({rule}) {label}"));
        let columns = shown
            .lines()
            .map(|line| line.chars().count())
            .max()
            .unwrap_or(0);
        let width = ((columns + 2) * CHARACTER.0).to_string();
        let height = ((shown.lines().count() + 1) * CHARACTER.1).to_string();
        element(xml, "data", &[("key", "nodegraphics")], |xml| {
            element(xml, "y:ShapeNode", &[], |xml| {
                empty(xml, "y:Geometry", &[("width", &width), ("height", &height)])?;
                empty(xml, "y:Fill", &[("color", "#FFFFFF")])?;
                yed_label(xml, "y:NodeLabel", &[("alignment", "left")], &shown)
            })
        })
    })
}

/// What an edge leads to.
#[derive(Clone, Copy)]
enum Link<'a> {
    Premise,
    /// As the program writes it, with its matrix bare and with the names of its sizes.
    Call {
        text: &'a str,
        matrix: &'a str,
        table: &'a str,
    },
    Lemma,
}

fn edge(xml: &mut Xml, source: &str, target: &str, link: Link) -> io::Result<()> {
    element(
        xml,
        "edge",
        &[("source", source), ("target", target)],
        |xml| {
            let (kind, style, label) = match link {
                Link::Premise => return leaf(xml, "data", &[("key", "kind")], "premise"),
                Link::Call {
                    text: "", table, ..
                } => ("call", "dashed", table.to_owned()),
                Link::Call { text, table, .. } => ("call", "dashed", format!("{text}\n{table}")),
                Link::Lemma => ("lemma", "dotted", "lemma".to_owned()),
            };
            leaf(xml, "data", &[("key", "kind")], kind)?;
            if let Link::Call { text, matrix, .. } = link {
                leaf(xml, "data", &[("key", "call")], text)?;
                leaf(xml, "data", &[("key", "matrix")], matrix)?;
            }
            element(xml, "data", &[("key", "edgegraphics")], |xml| {
                element(xml, "y:PolyLineEdge", &[], |xml| {
                    empty(xml, "y:LineStyle", &[("type", style)])?;
                    empty(
                        xml,
                        "y:Arrows",
                        &[("source", "none"), ("target", "standard")],
                    )?;
                    yed_label(xml, "y:EdgeLabel", &[], &label)
                })
            })
        },
    )
}

/// yEd renders a label that starts with `<html>`; ours start with a keyword, a rule or a term.
fn yed_label(xml: &mut Xml, name: &str, attributes: &[(&str, &str)], text: &str) -> io::Result<()> {
    leaf(
        xml,
        name,
        &[attributes, &[("fontFamily", "Monospaced")]].concat(),
        text,
    )
}

fn element(
    xml: &mut Xml,
    name: &str,
    attributes: &[(&str, &str)],
    content: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let start = xml
        .create_element(name)
        .with_attributes(attributes.iter().copied());
    start.write_inner_content(content).map(drop)
}

fn leaf(xml: &mut Xml, name: &str, attributes: &[(&str, &str)], text: &str) -> io::Result<()> {
    element(xml, name, attributes, |xml| {
        xml.write_event(Event::Text(BytesText::new(text)))
    })
}

fn empty(xml: &mut Xml, name: &str, attributes: &[(&str, &str)]) -> io::Result<()> {
    let start = xml
        .create_element(name)
        .with_attributes(attributes.iter().copied());
    start.write_empty().map(drop)
}
