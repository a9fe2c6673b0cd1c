//! Statements and derivations as plain text.

use std::io::{self, Write};

use subcert_certificate::current::{Rule, Step};
use subcert_notation::Definition;
use subcert_notation::current::Printer;

use crate::Audit;
use crate::calls::Edge;
use crate::derivation::{Derivation, Inference, PrintedBlock};
use crate::glossary::Glossary;
use crate::labels::Labels;
use crate::outline::{self, Branch};
use crate::subjects::Subject;
use crate::termination::Explainer;

pub(crate) const SIGNS: [&str; 3] = ["⊢", "∈", "⊆"];
/// Deeper rows say their depth in place of further indentation.
const MAX_INDENT: usize = 24;
/// The length of the line between two derivations.
const RULE_WIDTH: usize = 72;

/// Lists the claims as a source would, each after the definitions that it relies on.
pub(crate) fn statements(audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
    let mut printer = Printer::new(audit.certificate);
    printer.options.share = true;
    for position in audit.certified.listed() {
        let (subject, claim) = (audit.catalogue.claim(position), printer.claim(position));
        let witnesses = printer.legend();
        for definition in printer.definitions() {
            writeln!(out, "{}", definition.text)?;
        }
        let address = printer.addresses().of(position);
        write!(out, "{claim}  (* ")?;
        if address.contains('@') {
            write!(out, "{address}, ")?;
        }
        let assumption =
            (audit.assumptions(subject)).map_or(String::new(), |it| format!(", assumes {it}"));
        writeln!(out, "{:.8}{assumption} *)", audit.identity(subject))?;
        for witness in witnesses {
            writeln!(out, "  (* {} *)", witness.text)?;
        }
    }
    if let imported @ 1.. = audit.certified.imported().count() {
        writeln!(out, "(* and {} *)", count(imported, "imported definition"))?;
    }
    Ok(())
}

pub(crate) fn derivations(
    audit: &Audit,
    subjects: &[Subject],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut printer = audit.catalogue.spelling.printer();
    let mut glossary = Glossary::default();
    let mut explainer = Explainer::new(&audit.catalogue);
    for (index, &subject) in subjects.iter().enumerate() {
        if index > 0 {
            writeln!(out, "\n{}\n", "─".repeat(RULE_WIDTH))?;
        }
        derivation(
            audit,
            &mut printer,
            &mut glossary,
            &mut explainer,
            subject,
            out,
        )?;
    }
    Ok(())
}

fn derivation<'a>(
    audit: &'a Audit,
    printer: &mut Printer<'a>,
    glossary: &mut Glossary,
    explainer: &mut Explainer<'a>,
    subject: Subject,
    out: &mut dyn Write,
) -> io::Result<()> {
    let labels = Labels::new(&audit.catalogue, printer, subject);
    let explanation = explainer.explain(printer, subject, &labels);
    let derivation = Derivation::new(&audit.catalogue, printer, glossary, subject);
    for line in derivation.types() {
        writeln!(out, "{line}")?;
    }
    writeln!(out, "{}", &derivation[derivation.claim])?;
    if let Some(term) = derivation.term.filter(|_| audit.is_definition(subject)) {
        writeln!(out, "  = {}", derivation[term].replace('\n', "\n  "))?;
    }
    writeln!(out, "\nidentity {}", audit.identity(subject))?;
    if let Some(assumptions) = audit.assumptions(subject) {
        writeln!(out, "assumes {assumptions}")?;
    }
    if let Some(note) = &derivation.borrowed_names {
        writeln!(out, "{note}")?;
    }
    if let Some(explanation) = explanation {
        let lines = textwrap::indent(&explanation.to_string(), "  ");
        write!(out, "\nwhy it terminates\n{lines}")?;
    }
    for (index, block) in derivation.blocks.iter().enumerate() {
        writeln!(out, "\n{}", heading(&derivation, index))?;
        steps(&derivation, block, out)?;
    }
    legend(&derivation.witnesses, out)?;
    if !derivation.edges.is_empty() {
        writeln!(
            out,
            "\ncalls (-1: the column is below the row, 0: at most, ∞: unknown)"
        )?;
    }
    (derivation.edges.iter()).try_for_each(|edge| call(&derivation, &labels, edge, out))
}

/// `block 1: ∀α₀ (⊢ …) at κ₀`
pub(crate) fn heading(derivation: &Derivation, index: usize) -> String {
    let block = &derivation.blocks[index];
    let mut heading = format!("block {index}");
    if let Some(sequent) = block.sequent {
        heading += &format!(": {}", &derivation[sequent]);
    }
    let (parameters, carried) = block.ordinals.split_at(block.parameters);
    for (word, ordinals) in [(" at ", parameters), (" carrying ", carried)] {
        if !ordinals.is_empty() {
            heading += word;
            heading += &derivation.list(ordinals);
        }
    }
    heading
}

/// What a step chose or left out, in brackets.
pub(crate) fn remark(derivation: &Derivation, step: &Step, inference: &Inference) -> String {
    if let Some(remark) = inference.remark {
        return format!("  [{}]", &derivation[remark]);
    }
    let choices = derivation.list(&inference.choices);
    match &step.rule {
        Rule::Call(call) if choices.is_empty() => format!("  [block {}]", call.block.0),
        Rule::Call(call) => format!("  [block {} at {choices}]", call.block.0),
        _ if choices.is_empty() => String::new(),
        _ => format!("  [{choices}]"),
    }
}

fn steps(derivation: &Derivation, block: &PrintedBlock, out: &mut dyn Write) -> io::Result<()> {
    let width = block.steps.len().to_string().len() + 2;
    // By indentation, what is drawn below the row that started it.
    let mut guides: Vec<&str> = Vec::new();
    for row in outline::rows(block.steps) {
        guides.resize(row.indent, "");
        let (step, inference) = (&block.steps[row.step], &block.inferences[row.step]);
        write!(out, "{:width$} {:5} ", row.step, inference.rule.text)?;
        if let Some((guide, outer)) = guides.split_last_mut() {
            let (shown, hidden) = outer.split_at(outer.len().min(MAX_INDENT));
            write!(out, "{}", shown.concat())?;
            if !hidden.is_empty() {
                write!(out, "+{} ", hidden.len())?;
            }
            let own;
            (own, *guide) = match row.branch {
                Branch::Only => (*guide, *guide),
                Branch::Inner => ("├ ", "│ "),
                Branch::Last => ("└ ", "  "),
            };
            write!(out, "{own}")?;
        }
        write!(out, "{}", derivation.sequent(inference, SIGNS))?;
        if row.is_repeat {
            writeln!(out, "  [as above]")?;
        } else {
            writeln!(out, "{}", remark(derivation, step, inference))?;
        }
    }
    Ok(())
}

fn legend(witnesses: &[Definition], out: &mut dyn Write) -> io::Result<()> {
    if !witnesses.is_empty() {
        writeln!(out, "\nwhere")?;
    }
    (witnesses.iter()).try_for_each(|witness| writeln!(out, "  {}", witness.text))
}

fn call(
    derivation: &Derivation,
    labels: &Labels,
    edge: &Edge,
    out: &mut dyn Write,
) -> io::Result<()> {
    let steps: Vec<_> = edge.steps.iter().map(usize::to_string).collect();
    let noun = if steps.len() == 1 { "step" } else { "steps" };
    let (from, to, steps) = (edge.from, edge.to, steps.join(", "));
    let captions = labels.captions(from, &edge.steps).join(", ");
    let colon = if captions.is_empty() { "" } else { ": " };
    writeln!(
        out,
        "  block {from} → block {to}, {noun} {steps}{colon}{captions}"
    )?;
    if edge.matrix.is_empty() {
        return Ok(());
    }
    let names = |block: usize| -> Vec<String> {
        let mut meanings = labels.rows(block).into_iter();
        let ordinals = derivation.blocks[block].ordinals.iter();
        let named = ordinals.map(|&ordinal| match meanings.next() {
            Some(meaning) => format!("{} ({meaning})", &derivation[ordinal]),
            None => derivation[ordinal].to_owned(),
        });
        named.collect()
    };
    let table = edge.matrix.table(&names(from), &names(to));
    table
        .iter()
        .try_for_each(|line| writeln!(out, "    {line}"))
}

/// "1 claim", "2 claims".
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
