//! Call graphs in Graphviz's language.

use std::collections::BTreeSet;
use std::io::{self, Write};

use subcert_notation::ELLIPSIS;

use crate::Audit;
use crate::derivation::Derivation;
use crate::glossary::Glossary;
use crate::labels::Labels;
use crate::subjects::Subject;

/// Labels are wrapped at this many characters, and cut after this many lines: Graphviz reads no
/// string over 16,384 bytes.
const LINE_LENGTH: usize = 72;
const MAX_LINES: usize = 24;
/// How many of its steps' remarks a block shows.
const MAX_REMARKS: usize = 8;

/// Draws one cluster per subject, and a dashed edge from a block to each lemma that it uses.
pub(crate) fn call_graphs(
    audit: &Audit,
    subjects: &[Subject],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "digraph calls {{")?;
    writeln!(
        out,
        "  graph [fontname=\"monospace\", labeljust=l, color=gray];"
    )?;
    writeln!(
        out,
        "  node [fontname=\"monospace\", shape=box, style=rounded];"
    )?;
    writeln!(out, "  edge [fontname=\"monospace\"];")?;
    let mut printer = audit.catalogue.spelling.printer();
    let mut glossary = Glossary::default();
    let numbers = audit.catalogue.numbers(subjects);
    let mut citations = BTreeSet::new();
    for &subject in subjects {
        let number = audit.catalogue.number(subject);
        let labels = Labels::new(&audit.catalogue, &mut printer, subject);
        let derivation = Derivation::new(&audit.catalogue, &mut printer, &mut glossary, subject);
        let cited = derivation.citations();
        citations.extend(cited.map(|(block, _, lemma)| (number, block, numbers[&lemma])));
        writeln!(out, "  subgraph cluster_{number} {{")?;
        let types = Vec::from_iter(derivation.addressed_types());
        let definitions = types.iter().map(|line| &**line);
        let assumption = audit.assumptions(subject).map(|it| format!("assumes {it}"));
        let title =
            (definitions.chain([&derivation[derivation.claim]])).chain(assumption.as_deref());
        writeln!(out, "    label = {};", label(title))?;
        for index in 0..derivation.blocks.len() {
            let lines = block_lines(&derivation, &labels, index);
            writeln!(
                out,
                "    c{number}b{index} [label = {}];",
                label(lines.iter().map(String::as_str))
            )?;
        }
        for edge in &derivation.edges {
            write!(out, "    c{number}b{} -> c{number}b{}", edge.from, edge.to)?;
            let matrix = labels.matrix(edge);
            let mut lines = labels.captions(edge.from, &edge.steps);
            lines.extend(matrix.iter().map(String::as_str));
            if !lines.is_empty() {
                let padded = lines.iter().map(|line| left_aligned(&format!(" {line} ")));
                write!(out, " [label = {}]", Vec::from_iter(padded).join(" + "))?;
            }
            writeln!(out, ";")?;
        }
        writeln!(out, "  }}")?;
    }
    // Inside a cluster, an edge would draw both of its ends there.
    for (user, block, lemma) in citations {
        writeln!(
            out,
            "  c{user}b{block} -> c{lemma}b0 [label = \"lemma\", style = dashed];"
        )?;
    }
    writeln!(out, "}}")
}

/// A block's function and its heading, then the steps that have a remark.
fn block_lines(derivation: &Derivation, labels: &Labels, index: usize) -> Vec<String> {
    let inferences = derivation.blocks[index].inferences.iter().enumerate();
    let mut remarks = inferences.rev().filter_map(|(step, inference)| {
        let (rule, remark) = (inference.rule.text, &derivation[inference.remark?]);
        Some(format!("step {step}: {rule} {remark}"))
    });
    let mut lines = Vec::from_iter(labels.title(index));
    lines.push(crate::text::heading(derivation, index));
    lines.extend(remarks.by_ref().take(MAX_REMARKS));
    lines.extend(remarks.next().map(|_| ELLIPSIS.to_owned()));
    lines
}

/// A string in which no escape or entity of Graphviz's has an effect.
fn left_aligned(line: &str) -> String {
    let escaped = (line.replace('\\', "\\\\"))
        .replace('"', "\\\"")
        .replace('&', "&amp;");
    format!("\"{escaped}\\l\"")
}

/// A string of wrapped lines.
fn label<'a>(paragraphs: impl IntoIterator<Item = &'a str>) -> String {
    let mut strings = Vec::new();
    for paragraph in paragraphs {
        let options = textwrap::Options::new(LINE_LENGTH).subsequent_indent("  ");
        let mut lines = textwrap::wrap(paragraph, options);
        if lines.len() > MAX_LINES {
            lines.truncate(MAX_LINES);
            lines.push(ELLIPSIS.into());
        }
        strings.extend(lines.iter().map(|line| left_aligned(line)));
    }
    strings.join(" + ")
}
