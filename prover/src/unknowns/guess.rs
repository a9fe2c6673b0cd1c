//! The values worth trying for an unknown, best first.

use smallvec::SmallVec;
use subcert_certificate::{Fixpoint, NodeId};

use super::Unknowns;
use super::bounds::Bounds;
use crate::derivation::{ContextId, Draft};
use crate::graph::{Graph, Has, Node, Side, Sort, UnknownId};
use crate::sizes::{Selection, loosen};
use crate::support::deeper;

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
    /// A μ type that was built with those that it is mutually recursive with.
    Mutual(NodeId),
    /// Another unknown.
    Same(UnknownId),
    /// `∀X.X` or `∃X.X`.
    Extreme(Side),
}

pub type Guesses = SmallVec<[Guess; 4]>;

/// What the rules know that bears on a guess.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    /// Whether the unknowns being settled will have users that are not in sight.
    pub is_generalising: bool,
    /// Whether a lazy recursive type is taken to be finite.
    pub prefers_mu: bool,
    /// Whether there is a group, whose arguments and results may depend on each other.
    pub expects_mutual: bool,
}

/// Reads the bounds of unknowns and builds values for them. It adds variables, and solves none.
pub struct Guesser<'g, 'a> {
    pub(super) unknowns: &'g mut Unknowns,
    pub(super) graph: &'g mut Graph,
    pub(super) draft: &'g mut Draft<'a>,
    pub(super) setting: Setting,
}

/// The recursive type that solves `unknown = ty`.
pub struct Knot {
    pub ty: NodeId,
    /// Whether [`Setting::prefers_mu`] decides its fixpoint.
    pub may_be_mu: bool,
}

impl<'g, 'a> Guesser<'g, 'a> {
    pub fn new(
        unknowns: &'g mut Unknowns,
        graph: &'g mut Graph,
        draft: &'g mut Draft<'a>,
        setting: Setting,
    ) -> Self {
        Self {
            unknowns,
            graph,
            draft,
            setting,
        }
    }

    /// Never empty.
    pub fn guesses(&mut self, unknown: UnknownId) -> Guesses {
        let bounds = self.bounds(unknown);
        let mut guesses = Guesses::new();
        let is_used = !bounds.upper.shapes.is_empty()
            || !bounds.open_cases.is_empty()
            || !bounds.upper.links.is_empty();
        let has_known_value = bounds.lower.types.iter().any(|&ty| self.is_nominal(ty));
        if self.setting.expects_mutual
            && self.unknowns.table[unknown].is_input
            && is_used
            && !has_known_value
        {
            guesses.extend(self.mutual_type(unknown).map(Guess::Mutual));
        }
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
            let resolved = self.draft.resolve(self.graph, ty);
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
                self.setting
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

    /// The context in which the unknown's new size variables live.
    pub fn context_of(&self, unknown: UnknownId) -> ContextId {
        let task = self.unknowns.waiting_for(unknown).next();
        task.map_or(ContextId::empty(), |task| task.goal().context)
    }

    /// Builds a guess. Only the rules know the user's types, so a familiar guess is only combined.
    pub fn value(&mut self, unknown: UnknownId, guess: Guess) -> NodeId {
        let context = self.context_of(unknown);
        match guess {
            Guess::Bound(side, ty) => self.loosen_sizes(ty, Some(side), context),
            Guess::Skeleton(ty) => {
                let skeleton = self.skeleton(ty);
                self.loosen_sizes(skeleton, None, context)
            }
            Guess::Instance(ty, count) => {
                let instance = self.instance(ty, count, context);
                self.loosen_sizes(instance, Some(Side::Left), context)
            }
            Guess::Combined(side) | Guess::Familiar(side) => {
                self.combine_bounds(unknown, side, context).ty
            }
            Guess::Mutual(ty) => ty,
            Guess::Same(other) => self.graph.add(Node::Unknown(other)),
            Guess::Extreme(side) => self.graph.extreme(side),
        }
    }

    /// The shape of a bound from `side` of an unknown, or from no side in particular.
    pub fn loosen_sizes(&mut self, ty: NodeId, side: Option<Side>, context: ContextId) -> NodeId {
        let ty = self.draft.resolve(self.graph, ty);
        let selection = side.map_or(Selection::All, Selection::Movable);
        loosen(self.graph, self.draft, ty, selection, context)
    }

    /// The parts of an input with users out of sight are such inputs too.
    pub fn pass_on_input(&mut self, unknown: UnknownId, value: NodeId) {
        if self.setting.is_generalising && self.unknowns.table[unknown].is_input {
            for part in self
                .graph
                .collect(value, Has::UNKNOWN, |node| matches!(node, Node::Unknown(_)))
            {
                self.unknowns.mark_as_input(self.graph, part);
            }
        }
    }

    fn instance(&mut self, mut ty: NodeId, count: usize, context: ContextId) -> NodeId {
        for _ in 0..count {
            if let Node::Forall(sort, _) = self.graph[ty]
                && self.draft.fuel.spend(self.graph, 1).is_ok()
            {
                let variable = self
                    .unknowns
                    .fresh_of_sort(self.graph, self.draft, sort, context);
                ty = self.graph.instantiate(ty, variable);
            }
        }
        ty
    }

    /// The type with a new unknown for each closed part of it, other than `{}`.
    pub fn skeleton(&mut self, ty: NodeId) -> NodeId {
        let node = self.graph[ty];
        let mut parts = self.graph.children(ty);
        if self
            .draft
            .fuel
            .spend(self.graph, parts.len() as u64)
            .is_err()
        {
            return ty;
        }
        let size_count = usize::from(matches!(node, Node::Recursive { .. }));
        for part in parts.iter_mut().skip(size_count) {
            *part = if !self.graph.traits(*part).is_closed() {
                deeper(|| self.skeleton(*part))
            } else if *part == self.graph.unit() {
                *part
            } else {
                self.unknowns.fresh(self.graph)
            };
        }
        self.graph.rebuild(ty, &parts)
    }

    /// Mends a value that mentions its own unknown.
    ///
    /// If only calling a function reaches the next value, it is a ν, which holds the most values.
    /// Recursion over it needs a μ, and a later strategy tries that.
    pub fn tie_knot(&mut self, unknown: UnknownId, ty: NodeId, guess: Guess) -> Knot {
        let is_produced = matches!(
            guess,
            Guess::Combined(Side::Left) | Guess::Familiar(Side::Left)
        );
        let context = self.context_of(unknown);
        let unknown = self.graph.add(Node::Unknown(unknown));
        let ty = self.draft.resolve(self.graph, ty);
        let body = self
            .graph
            .abstract_over(ty, Sort::Type, &[unknown], Has::UNKNOWN);
        let at_once = self.graph.rewrite(body, Sort::Type, |graph, id, _| {
            matches!(graph[id], Node::Arrow(..)).then(|| graph.unit())
        });
        let is_delayed =
            self.graph.traits(at_once).is_closed() && !self.graph.has(body, Has::NEGATIVE_VARIABLE);
        // What a definition produces for unseen users is taken to be a stream in any case.
        let may_be_finite = !(is_produced && self.setting.is_generalising);
        let may_be_mu = is_delayed && may_be_finite;
        let fixpoint = if is_delayed && !(may_be_mu && self.setting.prefers_mu) {
            Fixpoint::Nu
        } else {
            Fixpoint::Mu
        };
        let size = if self.draft.sizes.matter() {
            self.draft.sizes.fresh(self.graph, context)
        } else {
            self.graph.infinity()
        };
        Knot {
            ty: self.graph.recursive(fixpoint, size, body),
            may_be_mu,
        }
    }
}
