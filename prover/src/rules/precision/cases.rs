//! The rule `cases`: a function is typed once for each constructor that its argument may have.
//!
//! A `case` says nothing new of the variable that it matches. After a split, the variable has the
//! constructor in its type, so `pred n` is smaller than `n`, and `gt n Z` is known.

use std::mem;

use smallvec::{SmallVec, smallvec};
use subcert_certificate::current::{Fixpoint, NodeId, Rule};
use subcert_language::Term;

use super::Suspects;
use super::demand::Path;
use crate::derivation::{Fact, Goal, Inference, Outcome, Site, StepId};
use crate::graph::{Fields, Graph, Has, Node, Side};
use crate::rules::Rules;
use crate::rules::typing::Typed;

/// How often nested splits may have one term typed.
const MOST_CASES: usize = 96;

/// How many fields and payloads deep a variant is looked for.
const LONGEST_PATH: usize = 6;

/// A variant within the type of an argument.
#[derive(Default)]
struct Hole {
    /// The products and sums around it, outermost first, each with the position to follow.
    path: Vec<(NodeId, usize)>,
    /// The sizes of the μ types that were unfolded on the way.
    learned: Vec<NodeId>,
    constructors: Fields,
}

impl Hole {
    fn plug(&self, graph: &mut Graph, inner: NodeId) -> NodeId {
        self.path
            .iter()
            .rev()
            .fold(inner, |inner, &(outer, position)| {
                let mut parts = graph.children(outer);
                parts[position] = inner;
                graph.rebuild(outer, &parts)
            })
    }
}

impl Rules<'_> {
    /// Types a function by cases, if that is called for. `goal` has opened its expected type.
    pub(in crate::rules) fn split(&mut self, site: Site, goal: Goal) -> Outcome<Option<Typed>> {
        let Node::Arrow(domain, codomain) = self.graph[goal.right] else {
            return Ok(None);
        };
        // The rule has no premise that learns from the expected type.
        if self.depth() == 0 || goal.context != site.context {
            return Ok(None);
        }
        let Some(hole) = self.hole_to_split(site, domain, codomain)? else {
            return Ok(None);
        };
        let cases = self.scope.cases.max(1) * (hole.constructors.len() + 1);
        if cases > MOST_CASES {
            return Ok(None);
        }
        let outer_cases = mem::replace(&mut self.scope.cases, cases);
        let typed = self.by_cases(site, &hole, codomain)?;
        self.scope.cases = outer_cases;
        self.subsume(site, typed, goal.right).map(Some)
    }

    fn hole_to_split(
        &mut self,
        site: Site,
        domain: NodeId,
        codomain: NodeId,
    ) -> Outcome<Option<Hole>> {
        let (
            Term::Lambda {
                body,
                annotation: None,
                ..
            },
            Some(precision),
        ) = (self.term(site), self.strategy.precision)
        else {
            return Ok(None);
        };
        let owner = self
            .scope
            .block
            .map(|block| self.draft.blocks.recursion_of(block).site.source);
        let resolved = self.resolve(domain);
        if !self.method.suspects.include(owner)
            || self.draft.contexts.is_rehearsal(site.context)
            || self.graph.has(resolved, Has::UNKNOWN)
        {
            return Ok(None);
        }
        let wanted = self.parts_in_demand(*body, *self.method.suspects == Suspects::All);
        if wanted.is_empty() {
            return Ok(None);
        }
        let argument = self.graph.bad_argument(site.node, domain, codomain);
        let mut hole = Hole::default();
        if self.find_hole((argument, resolved), precision.split, &wanted, &mut hole)? {
            return Ok(Some(hole));
        }
        self.openings.may_split |= self.find_hole(
            (argument, resolved),
            precision.split + 1,
            &wanted,
            &mut hole,
        )?;
        Ok(None)
    }

    fn by_cases(&mut self, site: Site, hole: &Hole, codomain: NodeId) -> Outcome<Typed> {
        let outer_withheld = self.scope.withheld.len();
        self.scope.withheld.extend(&hole.learned);
        let empty = self.graph.extreme(Side::Left);
        let mut premises: SmallVec<[StepId; 4]> =
            smallvec![self.one_case(site, hole, empty, codomain)?];
        self.scope.withheld.truncate(outer_withheld);

        let (mut context, mut whole) = (site.context, self.graph.sum(&hole.constructors));
        // The variant's own size goes innermost, where subtyping unfolds it before asking for it.
        for &size in hole.learned.iter().rev() {
            context = self
                .draft
                .contexts
                .assume(self.graph, context, Fact::Positive(size));
            whole = self.graph.add(Node::And(whole, size));
        }
        for &constructor in hole.constructors.iter() {
            let one = self.graph.sum(&[constructor]);
            premises.push(self.one_case(site.within(context), hole, one, codomain)?);
        }
        let domain = hole.plug(self.graph, whole);
        let ty = self.graph.arrow(domain, codomain);
        let step = self.draft.steps.typed(
            site.context,
            (site.node, ty),
            Inference::Rule(Rule::SumElim),
            &premises,
        );
        Ok(Typed { ty, step })
    }

    fn one_case(
        &mut self,
        site: Site,
        hole: &Hole,
        inner: NodeId,
        codomain: NodeId,
    ) -> Outcome<StepId> {
        let domain = hole.plug(self.graph, inner);
        let ty = self.graph.arrow(domain, codomain);
        self.check(site, ty)
    }

    /// Finds the first wanted variant in `ty` whose constructor or size is not known. Its sizes are the
    /// witnesses that subtyping will make when it unfolds `ty` at `subject`.
    fn find_hole(
        &mut self,
        (subject, mut ty): (NodeId, NodeId),
        depth: u8,
        wanted: &[Path],
        hole: &mut Hole,
    ) -> Outcome<bool> {
        self.spend(4)?;
        if depth == 0 || hole.path.len() > LONGEST_PATH || wanted.is_empty() {
            return Ok(false);
        }
        let known = hole.learned.len();
        if let Node::Recursive {
            fixpoint: Fixpoint::Mu,
            size,
            ..
        } = self.graph[ty]
        {
            let smaller = self.witness_of(subject, ty);
            let stage = self.graph.resize(ty, smaller);
            ty = self.graph.instantiate(ty, stage);
            hole.learned
                .extend((!self.graph.is_evidently_positive(size)).then_some(size));
        }
        let (parts, is_variant) = match self.graph[ty] {
            Node::Sum(constructors) => (self.graph.copy_fields(constructors), true),
            Node::Product { fields, .. } => (self.graph.copy_fields(fields), false),
            _ => Default::default(),
        };
        if is_variant && (parts.len() > 1 || hole.learned.len() > known) {
            hole.constructors = parts;
            return Ok(true);
        }
        for (position, &(label, part)) in parts.iter().enumerate() {
            let inner = if is_variant {
                self.graph.payload(subject, label)
            } else {
                self.graph.add(Node::Project(subject, label))
            };
            hole.path.push((ty, position));
            let below = wanted
                .iter()
                .filter(|path| path.first().is_none_or(|&first| first == label));
            let below: Vec<Path> = below
                .map(|path| path.iter().skip(1).copied().collect())
                .collect();
            if self.find_hole((inner, part), depth - u8::from(is_variant), &below, hole)? {
                return Ok(true);
            }
            hole.path.pop();
        }
        hole.learned.truncate(known);
        Ok(false)
    }
}
