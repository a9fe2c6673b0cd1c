//! Call graphs in Graphviz's language.

use std::io::{self, Write};

use subcert_notation::{ELLIPSIS, Printer};

use crate::Audit;
use crate::derivation::Derivation;

/// Labels are wrapped at this many characters, and cut after this many lines: Graphviz reads no
/// string over 16,384 bytes.
const LINE_LENGTH: usize = 72;
const MAX_LINES: usize = 24;

/// Draws one cluster per claim.
pub(crate) fn call_graphs(audit: &Audit, claims: &[usize], out: &mut dyn Write) -> io::Result<()> {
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
    let mut printer = Printer::new(audit.certificate);
    for &claim in claims {
        let derivation = Derivation::new(audit.certificate, &mut printer, claim);
        writeln!(out, "  subgraph cluster_{claim} {{")?;
        let definitions = derivation
            .abbreviations
            .iter()
            .map(|definition| &*definition.text);
        let title = definitions.chain([&derivation[derivation.claim]]);
        writeln!(out, "    label = {};", label(title))?;
        for index in 0..derivation.blocks.len() {
            let heading = crate::text::heading(&derivation, index);
            writeln!(
                out,
                "    c{claim}b{index} [label = {}];",
                label([&*heading])
            )?;
        }
        for edge in &derivation.edges {
            write!(out, "    c{claim}b{} -> c{claim}b{}", edge.from, edge.to)?;
            if !edge.matrix.is_empty() {
                let rows: Vec<_> = edge
                    .matrix
                    .lines()
                    .iter()
                    .map(|row| format!("\" [{row} ] \\l\""))
                    .collect();
                write!(out, " [label = {}]", rows.join(" + "))?;
            }
            writeln!(out, ";")?;
        }
        writeln!(out, "  }}")?;
    }
    writeln!(out, "}}")
}

/// A string of left-aligned lines, in which no escape or entity of Graphviz's has an effect.
fn label<'a>(paragraphs: impl IntoIterator<Item = &'a str>) -> String {
    let escape = |line: &str| {
        line.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let mut strings = Vec::new();
    for paragraph in paragraphs {
        let options = textwrap::Options::new(LINE_LENGTH).subsequent_indent("  ");
        let mut lines = textwrap::wrap(paragraph, options);
        if lines.len() > MAX_LINES {
            lines.truncate(MAX_LINES);
            lines.push(ELLIPSIS.into());
        }
        strings.extend(lines.iter().map(|line| format!("\"{}\\l\"", escape(line))));
    }
    strings.join(" + ")
}
