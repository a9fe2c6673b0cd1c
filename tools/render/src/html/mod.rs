//! One self-contained page. It holds each proof as JSON, which its script reads when asked to.

mod call_box;
mod data;
mod focus;
mod names;

use std::io::{self, Write};

use serde::Serialize;
use subcert_notation::escape;

use crate::Audit;
use crate::derivation::Derivation;
use crate::glossary::Glossary;
use crate::labels::Labels;
use crate::subjects::Subject;
use crate::termination::Explainer;
pub(crate) use focus::Focus;

const BODY: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPTS: [&str; 4] = [
    include_str!("dom.js"),
    include_str!("steps.js"),
    include_str!("graph.js"),
    include_str!("page.js"),
];
/// The page loads nothing, whatever a certificate holds.
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

pub(crate) fn page(
    audit: &Audit,
    subjects: &[Subject],
    focus: &Focus,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">"
    )?;
    writeln!(
        out,
        "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">"
    )?;
    writeln!(
        out,
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
    )?;
    let title = escape::plain(&audit.title);
    writeln!(out, "<title>{}</title>", quick_xml::escape::escape(&title))?;
    writeln!(out, "<style>\n{STYLE}</style>\n{BODY}")?;

    let mut printer = audit.catalogue.spelling.printer();
    let mut glossary = Glossary::default();
    let mut index = data::Index::new(audit, &mut printer, subjects, focus, title);
    let mut types = names::Types::default();
    let mut explainer = Explainer::new(&audit.catalogue);
    for &subject in subjects {
        let labels = Labels::new(&audit.catalogue, &mut printer, subject);
        let why = explainer.explain(&mut printer, subject, &labels);
        let derivation = Derivation::new(&audit.catalogue, &mut printer, &mut glossary, subject);
        types.extend(&derivation, &glossary);
        let proof = data::Proof::new(
            audit,
            subject,
            &derivation,
            &glossary,
            &labels,
            why,
            &mut index,
        );
        let number = audit.catalogue.number(subject);
        embed(&format!("proof-{number}"), &proof, out)?;
    }
    embed("types", &types, out)?;
    embed("index", &index, out)?;
    writeln!(
        out,
        "<script>\n'use strict';\n{}</script>\n</html>",
        SCRIPTS.concat()
    )
}

/// Without `<`, no string can end the element or open a comment in it.
fn embed(id: &str, value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let json = serde_json::to_string(value)?.replace('<', "\\u003c");
    writeln!(
        out,
        "<script type=\"application/json\" id=\"{id}\">{json}</script>"
    )
}
