//! What is said of a loop.

use rustc_hash::FxHashSet;
use subcert_language::{ClaimKind, Program, Span, TermId};
use subcert_syntax::Diagnostic;

use crate::machine::Call;
use crate::printer::Printer;
use crate::run::Pending;
use crate::search::{Evidence, Loop};

/// The most calls that a note lists, and the most places that are pointed at.
const MOST_CALLS: usize = 6;

/// The calls that show how a recurrence goes on.
const CALLS_OF_RECURRENCE: usize = 4;

/// The bytes of a call that is only shown, and of the input, which is to be pasted.
const LONGEST_CALL: usize = 80;
const LONGEST_INPUT: usize = 2_000;

/// The note for a search that found nothing.
pub const NO_LOOP: &str = "no small input loops, as far as the search could tell";

/// The message for a loop. It points at the calls that are among the `suspects`. The input
/// `is_elsewhere` if it can be tried only in an imported file.
pub fn describe(
    program: &Program,
    printer: &mut Printer,
    suspects: &FxHashSet<TermId>,
    found: &Loop,
    is_elsewhere: bool,
) -> Diagnostic {
    let probe = &found.probe;
    let claim = program.claim(probe.claim);
    let subject = match claim.kind {
        ClaimKind::Val { .. } => {
            format!(
                "`{}`",
                printer.call(Call::Constant(probe.claim), LONGEST_CALL)
            )
        }
        _ => "this `eval`".to_owned(),
    };
    let mut diagnostic = Diagnostic::new(format!("{subject} does not terminate"));
    let calls = calls_to_show(printer, found);
    let texts: Vec<String> = (calls.iter())
        .map(|pending| format!("`{}`", printer.call(pending.call, LONGEST_CALL)))
        .collect();

    let mut places: Vec<Span> = Vec::new();
    for (pending, text) in calls.iter().zip(&texts).skip(1) {
        let place = pending.place.filter(|place| suspects.contains(place));
        let place = place.map(|place| program.span(place));
        if let Some(place) = place.filter(|it| !places.contains(it) && places.len() < MOST_CALLS) {
            let again = if pending.call == calls[0].call {
                " again"
            } else {
                ""
            };
            diagnostic = diagnostic.label(place, format!("this calls {text}{again}"));
            places.push(place);
        }
    }
    if places.is_empty() {
        diagnostic = diagnostic.label(claim.span, "defined here");
    }

    let input = printer.probe(probe.claim, &probe.uses, LONGEST_INPUT);
    let input = input.unwrap_or_else(|cut| cut);
    let is_closed = matches!(claim.kind, ClaimKind::Eval { .. }) && probe.uses.is_empty();
    if !is_closed {
        diagnostic = diagnostic.note(format!("`{input}` runs for ever"));
    }
    let diagnostic = match found.evidence {
        Evidence::Repeat => diagnostic.note(format!("a call comes round: {}", route(texts))),
        Evidence::Recurrence(_) => diagnostic
            .note(format!("the calls go on: {} → …", route(texts)))
            .note("each leads to another, since none of them can take a branch that ends"),
    };
    let first = match (is_closed, is_elsewhere) {
        (true, _) => "",
        (false, false) => "put that term in an `eval`, and ",
        (false, true) => "put that term in an `eval` in the file that defines it, and ",
    };
    diagnostic.help(format!("to see it, {first}use `subcert run --unchecked`"))
}

/// Each of them is made while the one before it runs.
fn calls_to_show(printer: &Printer, found: &Loop) -> Vec<Pending> {
    let pending = &found.pending[..];
    let named_from = |start: usize| {
        let later = pending[start..].iter().copied();
        later.filter(|it| printer.is_named(it.call))
    };
    match found.evidence {
        Evidence::Recurrence(start) => named_from(start).take(CALLS_OF_RECURRENCE).collect(),
        Evidence::Repeat => {
            let last = pending[pending.len() - 1];
            let start = pending.iter().position(|it| it.call == last.call);
            let mut calls: Vec<Pending> = named_from(start.unwrap_or_default()).collect();
            // A cycle that is entered by a function with no name is shown from its first name on.
            match calls.first() {
                None => calls = vec![last; 2],
                Some(&first) if first.call != last.call => calls.push(first),
                Some(_) => {}
            }
            calls
        }
    }
}

/// The calls in order, with a count in place of the middle of a long route.
fn route(mut calls: Vec<String>) -> String {
    if calls.len() > MOST_CALLS {
        let middle = MOST_CALLS - 2..calls.len() - 1;
        let count = format!("{} more calls", middle.len());
        calls.splice(middle, [count]);
    }
    calls.join(" → ")
}
