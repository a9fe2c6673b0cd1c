//! Goals with a μ or ν on one side: compare sizes, unfold, or leave the goal to a block.
//!
//! A block's sequent must be ground, so a goal that is cut while it has unknowns is also
//! *explored*: derived once more, off the record, for the constraints that it puts on them.

use subcert_certificate::current::{Fixpoint, NodeId, Rule};

use super::Next;
use crate::derivation::{
    ContextId, Demand, Fact, Goal, Inference, Origin, Outcome, Path, Phase, VisitId,
};
use crate::graph::{Has, Node, Side};
use crate::rules::Rules;

/// A pair of types, sizes aside, that was unfolded on the way to a goal.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    shapes: (NodeId, NodeId),
    earlier: Option<VisitId>,
}

/// How far back a repeated pair is looked for. Longer cycles are cut by the fuel.
const LONGEST_CYCLE: usize = 128;

pub(super) const UNSOLVED: Has = Has::UNKNOWN.union(Has::SIZE_VARIABLE);

impl Rules<'_> {
    pub(super) fn recursive_types(&mut self, goal: Goal) -> Outcome<Next> {
        let mut goal = Goal {
            left: self.resolve(goal.left),
            right: self.resolve(goal.right),
            ..goal
        };
        if goal.left == goal.right {
            return Ok(Next::Goal(goal));
        }
        let is_ground =
            !self.graph.has(goal.left, UNSOLVED) && !self.graph.has(goal.right, UNSOLVED);
        let phase = goal.path.phase;
        if let Some(side) = self.side_to_shed(goal) {
            let opened = self.unfold(goal, side);
            return Ok(Next::Goal(self.unfold(opened, side.opposite())));
        }
        if self
            .graph
            .only_sizes_differ(goal.left, goal.right)
            .is_some()
            && (!is_ground || self.compares_by_size(goal))
        {
            self.compare_sizes(goal.context, (goal.left, goal.right), goal.origin);
            self.draft
                .steps
                .justify(goal.step, Inference::Rule(Rule::Monotonicity), &[]);
            return Ok(Next::Done);
        }
        let both_recursive = [goal.left, goal.right]
            .map(|ty| matches!(self.graph[ty], Node::Recursive { .. }))
            == [true; 2];
        // While a guess is on trial, a clash must show now rather than in a block.
        let can_wait = is_ground && !self.is_guessing;
        let is_cut = match phase {
            Phase::Opening => false,
            _ if both_recursive && (can_wait || self.relate_congruent(goal)?) => true,
            Phase::Cutting => {
                if !is_ground {
                    self.unknowns.postpone(goal);
                }
                true
            }
            Phase::Direct | Phase::Unfolded => false,
        };
        // A ground opening ends at the first connective, if there is one.
        let ends = phase == Phase::Opening
            && is_ground
            && [goal.left, goal.right]
                .iter()
                .all(|&ty| self.graph.is_contractive(ty));
        if is_cut || !ends && self.is_repeat(&mut goal) {
            self.draft
                .steps
                .justify(goal.step, Inference::Circular(goal.origin), &[]);
            return Ok(Next::Done);
        }
        if phase == Phase::Direct {
            goal.path.phase = Phase::Unfolded;
        }
        Ok(Next::Goal(self.unfold(goal, self.side_to_unfold(goal))))
    }

    /// Whether the goal can go to a block as it is, before any witness makes it less general.
    pub(super) fn is_ready_to_cut(&self, goal: Goal) -> bool {
        let sides = [goal.left, goal.right];
        goal.path.phase == Phase::Cutting
            && sides
                .iter()
                .any(|&ty| matches!(self.graph[ty], Node::Recursive { .. }))
            && sides.iter().all(|&ty| !self.graph.has(ty, UNSOLVED))
    }

    /// Derives a goal that was cut with unknowns in it, unless they have been solved since.
    pub(in crate::rules) fn explore(&mut self, goal: Goal) -> Outcome<()> {
        let (left, right) = (self.resolve(goal.left), self.resolve(goal.right));
        if !self.graph.has(left, UNSOLVED) && !self.graph.has(right, UNSOLVED) {
            return Ok(());
        }
        // This subject mentions every unknown of the goal, so none can take a witness made from it.
        let subject = self.graph.counterexample(left, right);
        let path = Path {
            phase: Phase::Opening,
            ..goal.path
        };
        let copy = self.draft.steps.restate(Goal {
            subject,
            left,
            right,
            path,
            ..goal
        });
        self.subtype(copy)
    }

    /// In `t ∈ μ_κ F ⊂ μ_{O+1} F`, `mono` needs `O` to be κ, as κ has no predecessor. Unfolding lets
    /// it be the size of the parts of `t`. So `tail : List(α+1) → List(α)` shrinks a matched list.
    fn side_to_shed(&self, goal: Goal) -> Option<Side> {
        if !self.strategy.is_thorough() || goal.path.phase != Phase::Direct {
            return None;
        }
        [Side::Left, Side::Right].into_iter().find(|&side| {
            let Node::Recursive { fixpoint, body, .. } = self.graph[goal.on(side)] else {
                return false;
            };
            let Node::Recursive {
                fixpoint: other,
                size: limit,
                ..
            } = self.graph[goal.on(side.opposite())]
            else {
                return false;
            };
            fixpoint == other
                && side.is_inductive(fixpoint)
                && matches!(self.graph[limit], Node::Successor(_))
                && self.graph.has(limit, Has::SIZE_VARIABLE)
                && !self.graph.has(body, Has::NEGATIVE_VARIABLE)
                && self.graph.is_contractive(goal.on(side))
        })
    }

    /// A body that ignores its variable is the same at every positive size, which `mono` misses.
    fn compares_by_size(&self, goal: Goal) -> bool {
        matches!(self.graph[goal.left], Node::Recursive { body, .. } if !self.graph.traits(body).is_closed())
    }

    /// Requires of two μ types, or of two ν types, what `mono` does.
    pub(super) fn compare_sizes(
        &mut self,
        context: ContextId,
        types: (NodeId, NodeId),
        origin: Origin,
    ) {
        if let Some((smaller, larger)) = self.graph.ordered_sizes(types.0, types.1) {
            self.require(context, (smaller, Demand::AtMost, larger), origin);
        }
    }

    /// Notes the goal on its path, and says whether it was there already, sizes aside.
    fn is_repeat(&mut self, goal: &mut Goal) -> bool {
        let shapes = (
            self.graph.without_sizes(goal.left),
            self.graph.without_sizes(goal.right),
        );
        let earlier = goal.path.last_visit;
        let is_repeat = std::iter::successors(earlier, |&visit| self.visits[visit].earlier)
            .take(LONGEST_CYCLE)
            .any(|visit| self.visits[visit].shapes == shapes);
        if !is_repeat {
            goal.path.last_visit = Some(self.visits.push(Visit { shapes, earlier }));
        } else if self.graph.has(goal.left, Has::SIZE_VARIABLE)
            || self.graph.has(goal.right, Has::SIZE_VARIABLE)
        {
            // The best guess at what the block will need.
            self.compare_sizes(goal.context, (goal.left, goal.right), goal.origin);
        }
        is_repeat
    }

    /// `μ_l` and `ν_r` go first: they give the ordinals and positivity that the other two need.
    /// But a type like `μX.X` proves the goal all alone on the left, and is hopeless on the right.
    fn side_to_unfold(&self, goal: Goal) -> Side {
        let promise = |side: Side| {
            let Node::Recursive { fixpoint, .. } = self.graph[goal.on(side)] else {
                return None;
            };
            let cycle = self.graph.empty_cycle(goal.on(side));
            let is_decisive = cycle.is_some_and(|fixpoint| side.is_inductive(fixpoint));
            Some((is_decisive, cycle.is_none(), side.is_inductive(fixpoint)))
        };
        if promise(Side::Left) > promise(Side::Right) {
            Side::Left
        } else {
            Side::Right
        }
    }

    /// `μ_l`, `μ_r`, `ν_l` or `ν_r`.
    pub(super) fn unfold(&mut self, mut goal: Goal, side: Side) -> Goal {
        let ty = goal.on(side);
        let Node::Recursive { fixpoint, size, .. } = self.graph[ty] else {
            return goal;
        };
        let smaller = if side.is_inductive(fixpoint) {
            goal.context =
                self.draft
                    .contexts
                    .assume(self.graph, goal.context, Fact::Positive(size));
            let witness = self.witness_of(goal.subject, ty);
            self.draft.provenance.add_place(witness, goal.origin.span);
            witness
        } else {
            match self.graph[size] {
                Node::Infinity => size,
                Node::Successor(predecessor) => predecessor,
                _ => {
                    let variable = self.draft.sizes.fresh(self.graph, goal.context);
                    self.require(goal.context, (variable, Demand::Below, size), goal.origin);
                    variable
                }
            }
        };
        let stage = self.graph.resize(ty, smaller);
        let rule = match (fixpoint, side) {
            (Fixpoint::Mu, Side::Left) => Rule::MuLeft { stage },
            (Fixpoint::Mu, Side::Right) => Rule::MuRight { stage },
            (Fixpoint::Nu, Side::Left) => Rule::NuLeft { stage },
            (Fixpoint::Nu, Side::Right) => Rule::NuRight { stage },
        };
        let unfolded = self.graph.instantiate(ty, stage);
        self.draft
            .steps
            .reduce(Inference::Rule(rule), goal.with(side, unfolded))
    }
}
