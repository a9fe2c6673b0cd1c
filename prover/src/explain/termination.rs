//! A cycle of recursive calls along which nothing decreases, argument by argument.

use subcert_certificate::{Fixpoint, NodeId, Relation};
use subcert_language::{ClaimId, Span, Term, TermId};
use subcert_syntax::Diagnostic;

use super::doubt::unproved;
use super::outline::{Function, unapply, written_name};
use super::quoted;
use super::{Explainer, Scene, subject_of};
use crate::derivation::{Call, CallId, Level};
use crate::graph::{Has, HypothesisId, Node};

/// The most calls of a cycle that a message points at.
const MOST_CALLS: usize = 12;

/// The most calls that it looks at, since several may stand at one place.
const MOST_CALLS_READ: usize = 4 * MOST_CALLS;

/// The longest pattern that stands for a parameter, in bytes.
const LONGEST_PATTERN: usize = 40;

const WHERE_TO_READ: &str =
    "if it is correct, state what goes down with `decreasing … in`, or see docs/prover.md";

/// The part of a function's type that a size belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// Counted from 1.
    Argument(usize),
    Result,
}

/// What a size of a block measures.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Measure {
    function: Option<Function>,
    part: Part,
}

impl Explainer<'_, '_> {
    pub(super) fn bad_cycle(&mut self, cycle: &[CallId]) -> Diagnostic {
        let blocks = &self.sketcher.scene.draft.blocks;
        let mut diagnostic = unproved(&self.subject);
        let (mut culprit, mut limit) = (None, None);
        for &id in cycle.iter().take(MOST_CALLS_READ) {
            limit = limit.or(blocks.recursion_of(blocks[id].callee).limit);
            let span = self.place_of_call(blocks[id].source);
            culprit = culprit.or_else(|| self.loses_size(id));
            if diagnostic.labels.len() < MOST_CALLS
                && diagnostic.labels.iter().all(|label| label.span != span)
            {
                diagnostic = diagnostic.label(span, self.describe_call(id));
            }
        }
        let is_one_call = diagnostic.labels.len() == 1;
        diagnostic = diagnostic.note(if is_one_call {
            "some size would have to go down at this call, and none is known to"
        } else {
            "some size would have to go down each time round these calls, and none is known to"
        });
        diagnostic.notes.extend(self.route(cycle));
        // A type that held and mended the claim would have been inferred, so there is none to offer.
        let diagnostic = if let Some(helper) = culprit {
            let name = subject_of(self.program(), self.program().claim(helper));
            diagnostic
                .note(format!(
                    "no bound was found on the size of what {name} gives here"
                ))
                .help("recurse on a part of an argument, or add a counter that goes down")
        } else if let Some(limit) = limit {
            diagnostic.help(format!(
                "`rec[{limit}]` limits the unrolling: try `rec[{}]`, or plain `rec`",
                limit + 1
            ))
        } else {
            diagnostic.help("each round needs a smaller argument, such as a part that a `case` took from one, or the `fun` of a `ν` type around the call")
        };
        diagnostic.help(WHERE_TO_READ)
    }

    /// The functions of a cycle, in the order of their calls, if there are several.
    fn route(&self, cycle: &[CallId]) -> Option<String> {
        let blocks = &self.sketcher.scene.draft.blocks;
        let name = |&call: &CallId| {
            let function = self
                .outline
                .function(blocks.recursion_of(blocks[call].caller?).site.source)?;
            Some(quoted(self.program().text(function.name.name)))
        };
        let mut names: Vec<String> = cycle
            .iter()
            .take(MOST_CALLS)
            .map(name)
            .collect::<Option<_>>()?;
        let first = names.first()?.clone();
        if names.iter().all(|name| *name == first) {
            return None;
        }
        names.extend((cycle.len() > MOST_CALLS).then(|| "…".to_owned()));
        Some(format!("the cycle is {} → {first}", names.join(" → ")))
    }

    /// Why a call passes no size at all.
    fn without_sizes(&self, callee: HypothesisId) -> String {
        let scene = &self.sketcher.scene;
        let mut result = scene.draft.blocks[callee].ty;
        if !scene.graph.has(result, Has::FIXPOINT) {
            return "no argument has a `μ` type, and the result has no `ν` type".to_owned();
        }
        while let Node::Forall(_, rest) | Node::Arrow(_, rest) | Node::Guarded(rest, _) =
            scene.graph[result]
        {
            result = rest;
        }
        match scene.graph[result] {
            Node::Recursive { fixpoint: Fixpoint::Mu, .. } => {
                "no argument can get smaller, and the result must be finite: its outermost fixpoint is a `μ`".to_owned()
            }
            _ => "neither an argument nor the result has a size that could go down".to_owned(),
        }
    }

    /// The entry into a local function's block would point at its whole definition.
    fn place_of_call(&self, source: TermId) -> Span {
        let program = self.program();
        match (self.outline.function(source), program.term(source)) {
            (Some(function), _) => function.name.span,
            (None, Term::Fix { binding, .. }) => binding.span,
            _ => program.span(self.outline.call_from(source)),
        }
    }

    /// The sizes that a call passes to the function that it names: each one's column and measure.
    fn sizes_passed(&mut self, id: CallId) -> Vec<(usize, Measure)> {
        let (program, blocks) = (self.program(), &self.sketcher.scene.draft.blocks);
        let Call {
            source,
            callee,
            ref arguments,
            ..
        } = blocks[id];
        let head = unapply(program, self.outline.call_from(source)).0;
        let member = match *program.term(head) {
            Term::Project(_, label)
                if !self
                    .outline
                    .members(blocks.recursion_of(callee).site.source)
                    .is_empty() =>
            {
                Some(label)
            }
            _ => None,
        };
        let parameters = blocks.rows(callee).into_iter().take(arguments.len());
        let mut sizes: Vec<_> = parameters
            .map(|parameter| self.measure(callee, parameter))
            .enumerate()
            .collect();
        sizes.retain(|(_, size)| {
            member.is_none() || size.function.map(|function| function.name.name) == member
        });
        sizes
    }

    /// A definition whose result is passed to the call, at a size that is not known.
    fn loses_size(&mut self, id: CallId) -> Option<ClaimId> {
        let (program, call) = (self.program(), &self.sketcher.scene.draft.blocks[id]);
        let (_, operands) = unapply(program, self.outline.call_from(call.source));
        self.sizes_passed(id)
            .into_iter()
            .find_map(|(column, size)| {
                let Part::Argument(position) = size.part else {
                    return None;
                };
                match (
                    program.term(unapply(program, *operands.get(position - 1)?).0),
                    self.sketcher.scene.order().level(call.arguments[column]),
                ) {
                    (&Term::Constant(helper), Level::Infinite) => Some(helper),
                    _ => None,
                }
            })
    }

    /// An argument by its parameter's name or pattern, if the function has one for it.
    fn name_of(&self, Measure { function, part }: Measure) -> String {
        let Part::Argument(position) = part else {
            return "the depth asked of the result".to_owned();
        };
        let program = self.program();
        let binders =
            std::iter::successors(
                function.map(|function| function.term),
                |&term| match *program.term(term) {
                    Term::Fix { body, .. } | Term::Lambda { body, .. } => Some(body),
                    _ => None,
                },
            );
        let mut parameters = binders.filter_map(|term| match *program.term(term) {
            Term::Lambda { binding, .. } => Some(binding),
            _ => None,
        });
        let written = parameters.nth(position - 1).and_then(|parameter| {
            let pattern = program.sources().snippet(parameter.span);
            let is_readable = pattern.len() <= LONGEST_PATTERN
                && !pattern.starts_with('_')
                && !pattern.contains('\n');
            written_name(program, parameter).or(is_readable.then_some(pattern))
        });
        let unwritten = usize::from(function.is_some_and(|function| function.is_delayed));
        match written {
            Some(name) => quoted(name),
            None => format!("argument {}", position - unwritten),
        }
    }

    fn describe_call(&mut self, id: CallId) -> String {
        let draft = self.sketcher.scene.draft;
        let Call {
            caller,
            context,
            ref arguments,
            ..
        } = draft.blocks[id];
        let rows = caller.map_or_else(Vec::new, |caller| draft.blocks.rows(caller));
        let members = draft.members(self.sketcher.scene.graph, context);
        let matrix = self
            .sketcher
            .scene
            .order()
            .matrix(&members, &rows, arguments);
        let mut described = Vec::new();
        let mut remarks = Vec::new();
        for (column, size) in self.sizes_passed(id) {
            // The outermost size of each part comes first, and is the one that people think of.
            if described.contains(&size) {
                continue;
            }
            described.push(size);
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
                None if self.sketcher.scene.order().level(arguments[column]) == Level::Infinite => {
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
                        self.describe_row(rows[usize::from(entry.row)], size)
                    )
                }
            };
            remarks.push(format!("{} {standing}", self.name_of(size)));
        }
        if remarks.is_empty() {
            self.without_sizes(draft.blocks[id].callee)
        } else {
            remarks.join("; ")
        }
    }

    fn describe_row(&mut self, row: NodeId, column: Measure) -> String {
        let Node::OpenParameter(owner, _) = self.sketcher.scene.graph[row] else {
            return "before".to_owned();
        };
        let size = self.measure(owner, row);
        match size.function {
            Some(function) if size.function != column.function => {
                format!(
                    "{} of {}",
                    self.name_of(size),
                    quoted(self.program().text(function.name.name))
                )
            }
            _ if size.part == column.part => "before".to_owned(),
            _ => format!("{} was", self.name_of(size)),
        }
    }

    fn measure(&mut self, hypothesis: HypothesisId, parameter: NodeId) -> Measure {
        let (program, scene) = (self.program(), &mut self.sketcher.scene);
        let source = scene.draft.blocks.recursion_of(hypothesis).site.source;
        let (mut function, mut ty) = (
            self.outline.function(source),
            scene.draft.blocks[hypothesis].ty,
        );
        // One block may type the whole record of a group.
        if !self.outline.members(source).is_empty()
            && let Node::Product { fields, .. } = scene.graph[ty]
            && let Some((label, field)) = scene
                .graph
                .fields(fields)
                .to_vec()
                .into_iter()
                .find(|field| scene.mentions(field.1, parameter))
        {
            let name = scene.environment.labels.text(label);
            function = self
                .outline
                .members(source)
                .into_iter()
                .find(|member| program.text(member.name.name) == name);
            ty = field;
        }
        Measure {
            function,
            part: scene.part_of(ty, parameter),
        }
    }
}

impl Scene<'_, '_> {
    fn mentions(&mut self, ty: NodeId, size: NodeId) -> bool {
        let target = self.graph[size];
        !self
            .graph
            .collect(ty, Has::FINITE_SIZE, |node| node == target)
            .is_empty()
    }

    fn part_of(&mut self, mut ty: NodeId, size: NodeId) -> Part {
        let mut position = 1;
        loop {
            let node = self.graph[ty];
            ty = match node {
                Node::Forall(_, body) | Node::Guarded(body, _) => body,
                Node::Arrow(domain, _) if self.mentions(domain, size) => {
                    return Part::Argument(position);
                }
                Node::Arrow(_, codomain) => {
                    position += 1;
                    codomain
                }
                _ => return Part::Result,
            };
        }
    }
}
