//! A cycle of recursive calls along which nothing decreases, argument by argument.

use subcert_certificate::{Binder, Judgment, NodeId, Relation, Rule};
use subcert_syntax::{ClaimId, Diagnostic, Program, Term, TermId};

use super::{Explainer, Scene, subject_of};
use crate::derivation::{Call, CallId, Inference, Level};
use crate::graph::{Has, HypothesisId, Node, Sort};

/// The part of a function's type that a size belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// Counted from 1.
    Argument(usize),
    Result,
}

impl Explainer<'_, '_> {
    pub(super) fn bad_cycle(&mut self, cycle: &[CallId]) -> Diagnostic {
        let scene = &mut self.sketcher.scene;
        let program = scene.environment.program;
        let mut diagnostic = Diagnostic::new(format!("{} may not terminate", self.subject));
        let (mut culprit, mut limit) = (None, None);
        for &id in cycle {
            let Call { source, callee, .. } = scene.draft.blocks[id];
            limit = limit.or(scene.draft.blocks.recursion_of(callee).limit);
            culprit = culprit.or_else(|| scene.loses_size(id));
            // The entry into a local function's block would point at its whole definition.
            let span = match *program.term(source) {
                Term::Fix { binding, .. } => binding.span,
                _ => program.span(source),
            };
            if diagnostic.labels.iter().all(|label| label.span != span) {
                diagnostic = diagnostic.label(span, scene.describe_call(id));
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
        let scene = &mut self.sketcher.scene;
        let program = scene.environment.program;
        let ty = scene
            .type_used_for(helper)
            .filter(|&ty| !scene.graph.has(ty, Has::FINITE_SIZE))?;
        let mut result = ty;
        while let Node::Forall(_, rest) | Node::Arrow(_, rest) = scene.graph[result] {
            result = rest;
        }
        let Node::Recursive { .. } = scene.graph[result] else {
            return None;
        };
        let sized = scene.graph.rewrite(ty, Sort::Ordinal, |graph, id, depth| {
            let size = graph.add(Node::OrdinalVar(depth));
            (id == result).then(|| graph.resize(id, size))
        });
        let sized = scene.graph.add(Node::Forall(Binder::Ordinal, sized));
        let [sized] = self.sketcher.print([sized]);
        let name = subject_of(program, program.claim(helper));
        Some(format!(
            "the type of {name} says nothing of sizes; if it never gives more than it gets, declare it as `{sized}`"
        ))
    }
}

impl Scene<'_, '_> {
    /// The type at which the derivation knows a definition.
    fn type_used_for(&self, definition: ClaimId) -> Option<NodeId> {
        let constant = Node::Constant(self.environment.program.claim(definition).original);
        self.draft
            .steps
            .iter()
            .find_map(|step| match (&step.inference, step.judgment) {
                (Inference::Rule(Rule::Definition), Judgment::Typing { term, ty })
                    if self.graph[term] == constant =>
                {
                    Some(ty)
                }
                _ => None,
            })
    }

    /// A definition whose result is passed to the call, at a size that is not known.
    fn loses_size(&mut self, id: CallId) -> Option<ClaimId> {
        let program = self.environment.program;
        let Call {
            source,
            callee,
            ref arguments,
            ..
        } = self.draft.blocks[id];
        let (_, operands) = unapply(program, source);
        let sizes = arguments.to_vec();
        sizes
            .into_iter()
            .zip(self.draft.blocks.rows(callee))
            .find_map(|(size, parameter)| {
                let Part::Argument(position) = self.part_of(callee, parameter) else {
                    return None;
                };
                match (
                    program.term(unapply(program, *operands.get(position - 1)?).0),
                    self.order().level(size),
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
        let function = self.draft.blocks.recursion_of(hypothesis).site.source;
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
        let call = &self.draft.blocks[id];
        let (caller, callee, context, arguments) = (
            call.caller,
            call.callee,
            call.context,
            call.arguments.clone(),
        );
        let rows = caller.map_or_else(Vec::new, |caller| self.draft.blocks.rows(caller));
        let members = self.draft.members(self.graph, context);
        let matrix = self
            .draft
            .order(self.graph)
            .matrix(&members, &rows, &arguments);
        let mut described = Vec::new();
        let mut remarks = Vec::new();
        for (column, parameter) in self
            .draft
            .blocks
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
                None if self.order().level(arguments[column]) == Level::Infinite => {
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
            [owner, callee].map(|hypothesis| self.draft.blocks[hypothesis].recursion);
        match *self
            .environment
            .program
            .term(self.draft.blocks[theirs].site.source)
        {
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
        let (mut ty, mut position) = (self.draft.blocks[hypothesis].ty, 1);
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
