//! A cycle of recursive calls along which nothing decreases, argument by argument.

use subcert_certificate::{Binder, NodeId, Relation};
use subcert_syntax::{ClaimId, Diagnostic, Program, Term, TermId};

use super::{Explainer, subject_of};
use crate::graph::{Has, HypothesisId, Node, Sort};
use crate::recursion::{Call, CallId};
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
        let program = search.environment.program;
        let mut diagnostic = Diagnostic::new(format!("{} may not terminate", self.subject));
        let (mut culprit, mut limit) = (None, None);
        for &id in cycle {
            let Call { source, callee, .. } = search.recursions.calls[id];
            limit = limit.or(search.recursions.fixpoints
                [search.recursions.hypotheses[callee].recursion]
                .limit);
            culprit = culprit.or_else(|| search.loses_size(id));
            // The entry into a local function's block would point at its whole definition.
            let span = match *program.term(source) {
                Term::Fix { binding, .. } => binding.span,
                _ => program.span(source),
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
        if let Some(advice) = culprit.and_then(|helper| self.sized_signature(helper)) {
            diagnostic.help(advice)
        } else if let Some(limit) = limit {
            diagnostic.help(format!(
                "`rec[{limit}]` limits the unrolling: try `rec[{}]`, or plain `rec`",
                limit + 1
            ))
        } else {
            diagnostic.help("call it on a part that a `case` took from an argument, or under the `fun` of a `ν` type")
        }
    }

    /// Suggests a type for a definition: its own, with one size for its result and the arguments
    /// of that same type.
    fn sized_signature(&mut self, helper: ClaimId) -> Option<String> {
        let search = &mut *self.sketcher.search;
        let program = search.environment.program;
        let ty = search
            .type_of_definition(helper)
            .ok()
            .filter(|&ty| !search.graph.has(ty, Has::FINITE_SIZE))?;
        let mut result = ty;
        while let Node::Forall(_, rest) | Node::Arrow(_, rest) = search.graph[result] {
            result = rest;
        }
        let Node::Recursive { .. } = search.graph[result] else {
            return None;
        };
        let sized = search.graph.rewrite(ty, Sort::Ordinal, |graph, id, depth| {
            let size = graph.add(Node::OrdinalVar(depth));
            (id == result).then(|| graph.resize(id, size))
        });
        let sized = search.graph.add(Node::Forall(Binder::Ordinal, sized));
        let [sized] = self.sketcher.print([sized]);
        let name = subject_of(program, program.claim(helper));
        Some(format!(
            "the type of {name} says nothing of sizes; if it never gives more than it gets, declare it as `{sized}`"
        ))
    }
}

impl Search<'_> {
    /// A definition whose result is passed to the call, at a size that is not known.
    fn loses_size(&mut self, id: CallId) -> Option<ClaimId> {
        let program = self.environment.program;
        let Call {
            source,
            callee,
            ref arguments,
            ..
        } = self.recursions.calls[id];
        let (_, operands) = unapply(program, source);
        let sizes = arguments.to_vec();
        sizes
            .into_iter()
            .zip(self.rows(callee))
            .find_map(|(size, parameter)| {
                let Part::Argument(position) = self.part_of(callee, parameter) else {
                    return None;
                };
                match (
                    program.term(unapply(program, *operands.get(position - 1)?).0),
                    self.level(size),
                ) {
                    (&Term::Constant(helper), Level::Infinite) => Some(helper),
                    _ => None,
                }
            })
    }

    /// An argument by its parameter's name, if the function has one for it.
    fn name_of(&self, hypothesis: HypothesisId, part: Part) -> String {
        let Part::Argument(position) = part else {
            return "the depth asked of the result".to_owned();
        };
        let program = self.environment.program;
        let function = self.recursions.fixpoints[self.recursions.hypotheses[hypothesis].recursion]
            .site
            .source;
        let binders = std::iter::successors(Some(function), |&term| match *program.term(term) {
            Term::Fix { body, .. } | Term::Lambda { body, .. } => Some(body),
            _ => None,
        });
        let mut names = binders.filter_map(|term| match *program.term(term) {
            Term::Lambda { binding, .. } => Some(program.text(binding.name)),
            _ => None,
        });
        match names
            .nth(position - 1)
            .filter(|name| name.starts_with(char::is_alphanumeric))
        {
            Some(name) => format!("`{name}`"),
            None => format!("argument {position}"),
        }
    }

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
            remarks.push(format!("{} {standing}", self.name_of(callee, part)));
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
                    self.name_of(owner, part),
                    self.environment.program.text(binding.name)
                )
            }
            _ if part == column => "before".to_owned(),
            _ => format!("{} was", self.name_of(owner, part)),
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

/// The head of an application, and its arguments.
fn unapply(program: &Program, mut term: TermId) -> (TermId, Vec<TermId>) {
    let mut arguments = Vec::new();
    while let Term::Apply(function, argument) = *program.term(term) {
        arguments.push(argument);
        term = function;
    }
    arguments.reverse();
    (term, arguments)
}
