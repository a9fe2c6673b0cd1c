//! A cycle of recursive calls along which nothing decreases, argument by argument.

use subcert_certificate::{NodeId, Relation};
use subcert_syntax::{Diagnostic, Term};

use super::Explainer;
use crate::graph::{Has, HypothesisId, Node};
use crate::recursion::CallId;
use crate::search::Search;
use crate::sizes::Level;

/// The part of a function's type that a size belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// Counted from 1.
    Argument(usize),
    Result,
}

impl Explainer<'_, '_> {
    pub(super) fn bad_cycle(&mut self, cycle: &[CallId]) -> Diagnostic {
        let search = &mut *self.sketcher.search;
        let mut diagnostic = Diagnostic::new(format!("{} may not terminate", self.subject));
        let (mut lost_a_size, mut limit) = (false, None);
        for &id in cycle {
            let call = &search.recursions.calls[id];
            let (span, callee, arguments) = (call.span, call.callee, call.arguments.clone());
            let recursion =
                &search.recursions.fixpoints[search.recursions.hypotheses[callee].recursion];
            limit = limit.or(recursion.limit);
            lost_a_size |= arguments
                .iter()
                .any(|&argument| search.level(argument) == Level::Infinite);
            // The entry into a local function's block points at its whole definition.
            let span = match *search.term(recursion.site) {
                Term::Fix { binding, .. } if span == search.span(recursion.site) => binding.span,
                _ => span,
            };
            if diagnostic.labels.iter().all(|label| label.span != span) {
                diagnostic = diagnostic.label(span, search.describe_call(id));
            }
        }
        let is_one_call = diagnostic.labels.len() == 1;
        diagnostic = diagnostic.note(if is_one_call {
            "this call can repeat for ever, as no size is known to go down each time"
        } else {
            "these calls can follow each other for ever, as no size is known to go down each time round"
        });
        if let Some(limit) = limit {
            diagnostic = diagnostic.help(format!(
                "`rec[{limit}]` limits the unrolling: try `rec[{}]`, or plain `rec`",
                limit + 1
            ));
        }
        diagnostic.help(if lost_a_size {
            "if an argument is the result of another function, give that one a sized type, such as `∀α.List(α) → List(α)`"
        } else {
            "call it on a part that a `case` took from an argument, or under the `fun` of a `ν` type"
        })
    }
}

impl Search<'_> {
    fn describe_call(&mut self, id: CallId) -> String {
        let call = &self.recursions.calls[id];
        let (caller, callee, context, arguments) = (
            call.caller,
            call.callee,
            call.context,
            call.arguments.clone(),
        );
        let rows = caller.map_or_else(Vec::new, |caller| self.rows(caller));
        let members = self.members(context);
        let matrix = self.matrix(&members, &rows, &arguments);
        let mut described = Vec::new();
        let mut remarks = Vec::new();
        for (column, parameter) in self
            .rows(callee)
            .into_iter()
            .take(arguments.len())
            .enumerate()
        {
            let part = self.part_of(callee, parameter);
            // The outermost size of each part comes first, and is the one that people think of.
            if described.contains(&part) {
                continue;
            }
            described.push(part);
            let entries = matrix
                .iter()
                .filter(|entry| usize::from(entry.column) == column);
            let best = entries.min_by_key(|entry| {
                (
                    entry.relation != Relation::Less,
                    usize::from(entry.row) != column,
                )
            });
            let standing = match best {
                None if self.level(arguments[column]) == Level::Infinite => {
                    "has no known size".to_owned()
                }
                None => "may be larger than before".to_owned(),
                Some(entry) => {
                    let comparison = if entry.relation == Relation::Less {
                        "is smaller than"
                    } else {
                        "is no larger than"
                    };
                    format!(
                        "{comparison} {}",
                        self.describe_row(rows[usize::from(entry.row)], callee, part)
                    )
                }
            };
            remarks.push(format!("{} {standing}", name_of(part)));
        }
        if remarks.is_empty() {
            "no argument has a `μ` type, and the result has no `ν` type".to_owned()
        } else {
            remarks.join("; ")
        }
    }

    fn describe_row(&mut self, row: NodeId, callee: HypothesisId, column: Part) -> String {
        let Node::OpenParameter(owner, _) = self.graph[row] else {
            return "before".to_owned();
        };
        let part = self.part_of(owner, row);
        let [theirs, ours] =
            [owner, callee].map(|hypothesis| self.recursions.hypotheses[hypothesis].recursion);
        match *self.term(self.recursions.fixpoints[theirs].site) {
            Term::Fix { binding, .. } if theirs != ours => {
                format!(
                    "{} of `{}`",
                    name_of(part),
                    self.environment.program.text(binding.name)
                )
            }
            _ if part == column => "before".to_owned(),
            _ => format!("{} was", name_of(part)),
        }
    }

    fn part_of(&mut self, hypothesis: HypothesisId, parameter: NodeId) -> Part {
        let target = self.graph[parameter];
        let (mut ty, mut position) = (self.recursions.hypotheses[hypothesis].ty, 1);
        loop {
            ty = match self.graph[ty] {
                Node::Forall(_, body) | Node::Guarded(body, _) => body,
                Node::Arrow(domain, codomain) => {
                    if !self
                        .graph
                        .collect(domain, Has::FINITE_SIZE, |node| node == target)
                        .is_empty()
                    {
                        return Part::Argument(position);
                    }
                    position += 1;
                    codomain
                }
                _ => return Part::Result,
            };
        }
    }
}

fn name_of(part: Part) -> String {
    match part {
        Part::Argument(position) => format!("argument {position}"),
        Part::Result => "the depth asked of the result".to_owned(),
    }
}
