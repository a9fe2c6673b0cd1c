//! What the search for measures adds to the message about a claim that is not proved.

use subcert_language::{ClaimId, Program, TermId};
use subcert_notation::escape;
use subcert_syntax::{Diagnostic, Label};

use super::{enumeration, subject_of};

const MOST_HELPERS: usize = 4;
const LONGEST_TERM: usize = 60;

/// Values for which a call does not lower the ranks of `decreasing`.
pub struct RankFailure {
    pub call: TermId,
    pub counts: Vec<(TermId, i64)>,
    /// Each rank, with its value before and after.
    pub steps: Vec<(TermId, i64, i64)>,
}

/// Why no rank was found.
pub struct Unranked {
    pub helpers: Vec<ClaimId>,
    /// A part of a stated rank that is no linear count.
    pub unreadable: Option<TermId>,
    pub failure: Option<RankFailure>,
    /// Whether a limit stopped the search before it got as far as ranks.
    pub is_too_large: bool,
}

fn text(program: &Program, term: TermId) -> String {
    let words = Vec::from_iter(
        program
            .sources()
            .snippet(program.span(term))
            .split_whitespace(),
    );
    format!("`{}`", escape::shorten(&words.join(" "), LONGEST_TERM, "…"))
}

/// The names of some helpers. The library's are left out first, as their bodies never change.
fn names_of(program: &Program, mut helpers: Vec<ClaimId>) -> String {
    if helpers.len() > MOST_HELPERS {
        helpers.sort_by_key(|&helper| {
            let claim = program.claim(helper);
            claim.included && program.sources().file(claim.span.file).path().is_none()
        });
    }
    let listed = helpers.iter().take(MOST_HELPERS);
    let names = listed.map(|&helper| subject_of(program, program.claim(helper)));
    enumeration(names.collect(), helpers.len(), "and")
}

impl Unranked {
    /// Keeps the title. What sizes said gives way to what is wrong with a stated rank.
    pub fn explain(&self, program: &Program, mut diagnostic: Diagnostic) -> Diagnostic {
        if let Some(failure) = &self.failure {
            diagnostic = failure.explain(program, Diagnostic::new(diagnostic.message));
        } else if let Some(term) = self.unreadable {
            let (span, text) = (program.span(term), "this rank cannot be used".to_owned());
            diagnostic.labels.push(Label { span, text });
            // The advice to state a rank comes too late.
            diagnostic.help.clear();
            diagnostic = diagnostic.help(
                "a rank adds and subtracts numbers and counts; a count gives each constructor of one \
                 variable a fixed weight, plus multiples of what it counts in its parts",
            );
        } else if self.is_too_large {
            // A stated rank would meet the same limit.
            diagnostic.help.clear();
            diagnostic = diagnostic
                .note("the search for measures stopped at one of its limits; see docs/limits.md")
                .help("make it smaller: give each large constant or part a `val` of its own");
        }
        let bodies = match self.helpers.len() {
            0 => return diagnostic,
            1 => "body",
            _ => "bodies",
        };
        let names = names_of(program, self.helpers.clone());
        diagnostic.note(format!(
            "no rank was found with what could be inferred from the {bodies} of {names}"
        ))
    }
}

impl RankFailure {
    fn explain(&self, program: &Program, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic = diagnostic.label(
            program.span(self.call),
            "this call is not shown to lower the stated rank",
        );
        for &(rank, before, after) in &self.steps {
            diagnostic = diagnostic.label(
                program.span(rank),
                match before == after {
                    true => format!("this stays {before}"),
                    false => format!("this goes from {before} to {after}"),
                },
            );
        }
        let value = |&(term, value): &(TermId, i64)| format!("{} is {value}", text(program, term));
        let mut values = Vec::from_iter(self.counts.iter().map(value));
        values.dedup();
        if let count @ 1.. = values.len() {
            let values = enumeration(values, count, "and");
            diagnostic = diagnostic.note(format!("that may happen when {values}"));
        }
        diagnostic.help(
            "ranks are compared in order: one must go down, and those before it must not grow",
        )
    }
}
