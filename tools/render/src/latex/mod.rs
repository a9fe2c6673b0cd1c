//! Derivations in LaTeX, with bussproofs.

mod graph;
mod trees;

use std::io::{self, Write};

use subcert_notation::{Definition, Style, escape};

use crate::Audit;
use crate::derivation::Derivation;
use crate::glossary::{Glossary, Reference};
use crate::subjects::Subject;
pub(crate) use graph::call_graph;

/// How many characters of a proof tree fit across a page, with a little shrinking.
const LANDSCAPE: usize = 190;
pub(crate) const PORTRAIT: usize = 110;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{graphicx}
\usepackage{bussproofs}
\setlength{\parindent}{0pt}
\begin{document}
\small
";

/// A whole document, with a section per subject.
pub(crate) fn document(audit: &Audit, subjects: &[Subject], out: &mut dyn Write) -> io::Result<()> {
    out.write_all(PREAMBLE.as_bytes())?;
    if subjects.is_empty() {
        writeln!(out, "The certificate holds no claim.")?;
    }
    let mut printer = audit.catalogue.spelling.printer();
    let mut glossary = Glossary::default();
    printer.options.style = Style::Latex;
    for &subject in subjects {
        let derivation = Derivation::new(&audit.catalogue, &mut printer, &mut glossary, subject);
        writeln!(
            out,
            "\n\\section*{{{}}}",
            escape::latex(&derivation.address)
        )?;
        for Reference { names, home } in &derivation.references {
            // TeX reads lines of limited length.
            let (names, home) = (names.join(",\\allowbreak\n"), escape::latex(home));
            formula(&format!("{names}\\mbox{{: see }}{home}"), out)?;
        }
        definitions(&derivation.abbreviations, out)?;
        formula(&derivation[derivation.claim], out)?;
        if let Some(term) = derivation.term.filter(|_| audit.is_definition(subject)) {
            formula(&format!("\\quad = {}", &derivation[term]), out)?;
        }
        let assumption =
            (audit.assumptions(subject)).map_or(String::new(), |it| format!("; assumes {it}"));
        writeln!(
            out,
            "{{\\footnotesize Identity \\texttt{{{}}}{assumption}\\par}}",
            audit.identity(subject)
        )?;
        blocks(&derivation, LANDSCAPE, out)?;
        if !derivation.witnesses.is_empty() {
            writeln!(out, "\\subsection*{{Witnesses}}")?;
            definitions(&derivation.witnesses, out)?;
        }
        if !derivation.edges.is_empty() {
            writeln!(out, "\\subsection*{{Calls}}")?;
            call_graph(audit.certificate, subject.theorem, out)?;
        }
    }
    writeln!(out, "\\end{{document}}")
}

/// Every block under its general sequent. It needs bussproofs, and uses graphicx if it is loaded.
pub(crate) fn blocks(derivation: &Derivation, width: usize, out: &mut dyn Write) -> io::Result<()> {
    for (index, block) in derivation.blocks.iter().enumerate() {
        if derivation.blocks.len() > 1 {
            let mut heading = format!("\\mathbf{{Block\\ {index}}}");
            if let Some(sequent) = block.sequent {
                heading += &format!("\\quad {}", &derivation[sequent]);
            }
            let (parameters, carried) = block.ordinals.split_at(block.parameters);
            for (word, ordinals) in [("at", parameters), ("carrying", carried)] {
                if !ordinals.is_empty() {
                    heading += &format!("\\quad\\mbox{{{word} }}{}", derivation.list(ordinals));
                }
            }
            writeln!(out, "\\par\\bigskip")?;
            formula(&heading, out)?;
            writeln!(out, "\\nobreak")?;
        }
        trees::block(derivation, index, width, out)?;
    }
    Ok(())
}

fn definitions(all: &[Definition], out: &mut dyn Write) -> io::Result<()> {
    all.iter()
        .try_for_each(|definition| formula(&definition.text, out))
}

/// A paragraph of mathematics, which may run over lines and pages.
fn formula(math: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{{\\par\\raggedright\\hangindent=2em\\noindent${math}$\\par}}"
    )
}

/// Writes `content` as a centred paragraph, shrunk if it is too wide and graphicx is loaded.
fn fitted(out: &mut dyn Write, content: &str) -> io::Result<()> {
    writeln!(
        out,
        "\\par\\bigskip{{\\centering\\setbox0=\\hbox{{%\n{content}}}%"
    )?;
    writeln!(out, "\\ifdefined\\resizebox\\ifdim\\wd0>\\linewidth")?;
    writeln!(
        out,
        "\\setbox0=\\hbox{{\\resizebox{{\\linewidth}}{{!}}{{\\box0}}}}\\fi\\fi"
    )?;
    writeln!(out, "\\leavevmode\\box0\\par}}")
}
