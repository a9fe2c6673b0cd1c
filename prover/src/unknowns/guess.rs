//! The values worth trying for an unknown, best first.

use smallvec::SmallVec;
use subcert_certificate::{Fixpoint, NodeId};

use super::bounds::Bounds;
use crate::graph::{Has, Node, Side, Sort, UnknownId};
use crate::search::{ContextId, Failure, Outcome, Search};
use crate::strategy::Decoration;
use crate::table::deeper;

/// More bounds than this on one side are nearly always copies of the first few.
const MOST_BOUNDS_TRIED: usize = 3;

/// A recipe for a value; most are never needed, so they are built on demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    /// A bound from that side, with its sizes left open.
    Bound(Side, NodeId),
    /// A recursive bound with its parameters left open too: `List(V)` for `List([Red])`.
    Skeleton(NodeId),
    /// A polymorphic lower bound, with that many of its quantifiers instantiated.
    Instance(NodeId, usize),
    /// The join of the lower bounds, or the meet of the upper ones.
    Combined(Side),
    /// The same, completed from the types that the user has defined.
    Familiar(Side),
    /// Another unknown.
    Same(UnknownId),
    /// `∀X.X` or `∃X.X`.
    Extreme(Side),
}

pub type Guesses = SmallVec<[Guess; 4]>;

impl Search<'_> {
    /// Never empty.
    pub(super) fn guesses(&mut self, unknown: UnknownId) -> Guesses {
        let bounds = self.bounds(unknown);
        let mut guesses = Guesses::new();
        let first = self.side_to_trust(&bounds);
        for side in [first, first.opposite()] {
            self.guess_from(&bounds, side, &mut guesses);
        }
        if guesses.is_empty() {
            let links = bounds
                .lower
                .links
                .iter()
                .chain(&bounds.upper.links)
                .copied();
            let link = links.min_by_key(|&link| self.unknowns.table[link].is_reserved);
            guesses.extend(link.map(Guess::Same));
        }
        // Either is a poor type, but the only one for `x x`, or for branches that have no join.
        let is_free = |side| {
            let known = bounds.on(side);
            known.types.is_empty() && known.shapes.is_empty()
        };
        if is_free(Side::Left) {
            guesses.push(Guess::Extreme(Side::Left));
        }
        if is_free(Side::Right) && bounds.upper.links.is_empty() && bounds.open_cases.is_empty() {
            guesses.push(Guess::Extreme(Side::Right));
        }
        guesses
    }

    /// An upper bound suits every lower bound yet to come. But only a recursive or quantified type
    /// tells its users about sizes and instances, so one of those wins on either side.
    fn side_to_trust(&self, bounds: &Bounds) -> Side {
        let has_nominal = |side| bounds.on(side).types.iter().any(|&ty| self.is_nominal(ty));
        let mut lower = bounds.lower.types.iter().chain(&bounds.lower.shapes);
        let lower_may_grow = !bounds.lower.links.is_empty()
            || lower.any(|&ty| matches!(self.graph[ty], Node::Sum(_)));
        if has_nominal(Side::Left) && !has_nominal(Side::Right) {
            Side::Left
        } else if !bounds.upper.types.is_empty()
            || lower_may_grow && !bounds.upper.shapes.is_empty()
        {
            Side::Right
        } else {
            Side::Left
        }
    }

    fn guess_from(&mut self, bounds: &Bounds, side: Side, guesses: &mut Guesses) {
        let known = bounds.on(side);
        let mut distinct = SmallVec::<[(NodeId, NodeId); 4]>::new();
        for &ty in &known.types {
            let resolved = self.resolve(ty);
            let shape = self.graph.without_sizes(resolved);
            if distinct.len() < MOST_BOUNDS_TRIED && distinct.iter().all(|&(seen, _)| seen != shape)
            {
                distinct.push((shape, resolved));
            }
        }
        let is_alone = distinct.len() + known.shapes.len() == 1;
        let is_polymorphic = |ty| side == Side::Left && matches!(self.graph[ty], Node::Forall(..));
        let (nominal, structural): (Vec<_>, Vec<_>) = distinct
            .iter()
            .map(|&(_, ty)| ty)
            .partition(|&ty| self.is_nominal(ty));
        let (polymorphic, plain): (Vec<_>, Vec<_>) =
            nominal.iter().partition(|&&ty| is_polymorphic(ty));

        guesses.extend(plain.iter().map(|&ty| Guess::Bound(side, ty)));
        for &ty in &polymorphic {
            self.guess_from_polymorphic(ty, is_alone && known.links.is_empty(), guesses);
        }
        let recursive = plain
            .iter()
            .find(|&&ty| matches!(self.graph[ty], Node::Recursive { .. }));
        if let Some(&ty) = recursive.filter(|_| !is_alone || !known.links.is_empty()) {
            guesses.push(Guess::Skeleton(ty));
        }
        let has_cases = side == Side::Right && !bounds.open_cases.is_empty();
        if !structural.is_empty()
            || !known.shapes.is_empty()
            || has_cases
            || recursive.is_some() && !is_alone
        {
            guesses.extend(
                self.unknowns
                    .is_generalising
                    .then_some(Guess::Familiar(side)),
            );
            guesses.push(Guess::Combined(side));
        }
        if !is_alone {
            guesses.extend(structural.iter().map(|&ty| Guess::Bound(side, ty)));
        }
    }

    /// A polymorphic value keeps its type unless it must share one with others. Then `∀A.List(A)`
    /// is better instantiated, but in `∀A.∀X.(A → X) → X` the last `∀` belongs to the encoding.
    fn guess_from_polymorphic(&self, ty: NodeId, is_only_bound: bool, guesses: &mut Guesses) {
        let (mut body, mut count) = (ty, 0);
        while let Node::Forall(_, inner) = self.graph[body] {
            (body, count) = (inner, count + 1);
        }
        let shared = if matches!(self.graph[body], Node::Arrow(..)) {
            count - 1
        } else {
            count
        };
        for opened in [if is_only_bound { 0 } else { shared }, shared, 0, count] {
            if !guesses.contains(&Guess::Instance(ty, opened)) {
                guesses.push(Guess::Instance(ty, opened));
            }
        }
    }

    /// Gives the unknown the guessed value, and resumes what waited for it.
    pub(super) fn commit(&mut self, unknown: UnknownId, guess: Guess) -> Outcome<()> {
        self.openings.guessed_types = true;
        let task = self.unknowns.waiting_for(unknown).next();
        let context = task.map_or(ContextId::empty(), |task| task.goal().context);
        let ty = match guess {
            Guess::Bound(side, ty) => self.loosen_sizes(ty, Some(side), context),
            Guess::Skeleton(ty) => {
                let skeleton = self.skeleton(ty);
                self.loosen_sizes(skeleton, None, context)
            }
            Guess::Instance(ty, count) => {
                let instance = self.instance(ty, count, context);
                self.loosen_sizes(instance, Some(Side::Left), context)
            }
            Guess::Combined(side) => self.combine_bounds(unknown, side, context).ty,
            Guess::Familiar(side) => {
                let combined = self.combine_bounds(unknown, side, context);
                self.familiar(&combined, side, context)
            }
            Guess::Same(other) => self.graph.add(Node::Unknown(other)),
            Guess::Extreme(side) => self.graph.extreme(side),
        };
        if self.unknowns.is_generalising && self.unknowns.table[unknown].is_input {
            for part in self
                .graph
                .collect(ty, Has::UNKNOWN, |node| matches!(node, Node::Unknown(_)))
            {
                self.mark_as_input(part);
            }
        }
        let node = self.graph.add(Node::Unknown(unknown));
        if self.try_assign(unknown, ty)? {
            return Ok(());
        }
        let is_produced = matches!(
            guess,
            Guess::Combined(Side::Left) | Guess::Familiar(Side::Left)
        );
        let tied = self.tie_knot(node, ty, is_produced, context);
        if self.try_assign(unknown, tied)? {
            return Ok(());
        }
        Err(match task {
            Some(task) => Failure::Escape {
                origin: task.goal().origin,
                unknown: node,
                ty,
            },
            None => Failure::Unsolved,
        })
    }

    fn instance(&mut self, mut ty: NodeId, count: usize, context: ContextId) -> NodeId {
        for _ in 0..count {
            if let Node::Forall(sort, _) = self.graph[ty]
                && self.spend(1).is_ok()
            {
                let variable = self.fresh(sort, context);
                ty = self.graph.instantiate(ty, variable);
            }
        }
        ty
    }

    /// The type with a new unknown for each closed part of it, other than `{}`.
    pub(super) fn skeleton(&mut self, ty: NodeId) -> NodeId {
        let node = self.graph[ty];
        let mut parts = self.graph.children(ty);
        if self.spend(parts.len() as u64).is_err() {
            return ty;
        }
        let size_count = usize::from(matches!(node, Node::Recursive { .. }));
        for part in parts.iter_mut().skip(size_count) {
            *part = if !self.graph.traits(*part).is_closed() {
                deeper(|| self.skeleton(*part))
            } else if *part == self.graph.unit() {
                *part
            } else {
                self.fresh_unknown()
            };
        }
        self.graph.rebuild(ty, &parts)
    }

    /// The recursive type that solves `unknown = ty`.
    ///
    /// If only calling a function reaches the next value, it is a ν, which holds the most values.
    /// Recursion over it needs a μ, and a later strategy tries that.
    fn tie_knot(
        &mut self,
        unknown: NodeId,
        ty: NodeId,
        is_produced: bool,
        context: ContextId,
    ) -> NodeId {
        let ty = self.resolve(ty);
        let body = self
            .graph
            .abstract_over(ty, Sort::Type, &[unknown], Has::UNKNOWN);
        let at_once = self.graph.rewrite(body, Sort::Type, |graph, id, _| {
            matches!(graph[id], Node::Arrow(..)).then(|| graph.unit())
        });
        let is_delayed =
            self.graph.traits(at_once).is_closed() && !self.graph.has(body, Has::NEGATIVE_VARIABLE);
        // What a definition produces for unseen users is taken to be a stream in any case.
        let may_be_finite = !(is_produced && self.unknowns.is_generalising);
        self.openings.met_hidden_mu |= is_delayed && may_be_finite;
        let fixpoint = if is_delayed
            && !(may_be_finite && self.strategy.decoration == Decoration::Inductive)
        {
            Fixpoint::Nu
        } else {
            Fixpoint::Mu
        };
        let size = if self.sizes_matter {
            self.fresh_size(context)
        } else {
            self.graph.infinity()
        };
        self.graph.recursive(fixpoint, size, body)
    }
}
