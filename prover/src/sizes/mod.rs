//! The size solver. It collects constraints on ordinals, and solves them together once shapes are
//! known. Of a derivation it changes only the values of size variables.

mod guards;
mod loosen;
mod need;
mod round;
mod seed;
mod sources;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use subcert_certificate::NodeId;

pub use loosen::{Selection, loosen, what_loosens};

use crate::derivation::{CallId, Constraint, Contexts, Demand, Draft, Failure, Outcome};
use crate::graph::{Graph, Node, SizeId};
use crate::support::{Key, Table, index_type};
use round::Round;

index_type!(
    /// One constraint on sizes.
    ConstraintId
);

/// The sizes that matter for a reason other than the constraints and calls.
#[derive(Default)]
pub struct Interest {
    pub needed: Vec<NodeId>,
    /// Variables that should be as large as they can, each with ordinals to try.
    pub large: Vec<(SizeId, Rc<[NodeId]>)>,
}

#[derive(Default)]
pub struct SizeSolver {
    constraints: Table<ConstraintId, Constraint>,
    /// Where the next round of solving starts; all before is final.
    open: Frontier,
    /// Witnesses that depend on no variable still to be solved, so that any may mention them.
    settled: FxHashSet<NodeId>,
    /// Whether the arguments of a call should each answer to another ordinal of the caller.
    spreads_arguments: bool,
}

#[derive(Clone, Copy, Debug)]
struct Frontier {
    variable: SizeId,
    constraint: ConstraintId,
    call: CallId,
}

impl Default for Frontier {
    fn default() -> Self {
        Self {
            variable: Key::at(0),
            constraint: Key::at(0),
            call: Key::at(0),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct SizesMark {
    constraint: ConstraintId,
    open: Frontier,
}

impl SizeSolver {
    pub fn new(spreads_arguments: bool) -> Self {
        Self {
            spreads_arguments,
            ..Self::default()
        }
    }

    pub fn mark(&self) -> SizesMark {
        SizesMark {
            constraint: self.constraints.next_key(),
            open: self.open,
        }
    }

    pub fn undo(&mut self, mark: SizesMark) {
        self.constraints.truncate(mark.constraint);
        self.open = mark.open;
    }

    /// Adds a constraint, unless it evidently holds or is only rehearsed.
    pub fn require(&mut self, graph: &Graph, contexts: &Contexts, constraint: Constraint) {
        let Constraint {
            context,
            lower,
            upper,
            demand,
            ..
        } = constraint;
        let is_evident = match demand {
            Demand::AtMost => lower == upper,
            Demand::Below => graph[upper] == Node::Successor(lower),
            Demand::Positive => contexts.just_assumed(context, upper),
            Demand::Bounded => false,
        };
        let is_unlimited = demand != Demand::Bounded && graph.is_infinite(upper);
        if !is_evident && !is_unlimited && !contexts.is_rehearsal(context) {
            self.constraints.push(constraint);
        }
    }

    /// Gives every variable made since the last call its final value. Guards must be closed.
    pub fn solve(
        &mut self,
        graph: &mut Graph,
        draft: &mut Draft,
        interest: &Interest,
    ) -> Outcome<()> {
        let end = Frontier {
            variable: draft.sizes.next_id(),
            constraint: self.constraints.next_key(),
            call: draft.blocks.next_call(),
        };
        let open = std::mem::replace(&mut self.open, end);
        if open.variable != end.variable {
            Round::new(self, graph, draft, open.variable).solve(open, interest)?;
        }
        for id in self.constraints.keys_from(open.constraint) {
            let constraint = self.constraints[id];
            let members = draft.members(graph, constraint.context);
            draft.fuel.spend(graph, members.len() as u64)?;
            if !draft.order(graph).holds(&constraint, &members) {
                return Err(Failure::Size(constraint));
            }
        }
        draft.sizes.forget_reads();
        Ok(())
    }

    /// The ordinal that a pattern's `variable` was first compared with since `mark`.
    pub fn matched_size(&self, graph: &Graph, variable: NodeId, mark: SizesMark) -> Option<NodeId> {
        let constraints = self
            .constraints
            .keys_from(mark.constraint)
            .map(|id| self.constraints[id]);
        let compared = constraints.filter(|constraint| constraint.demand == Demand::AtMost);
        compared
            .flat_map(|c| [(c.lower, c.upper), (c.upper, c.lower)])
            .find_map(|(mut pattern, mut size)| {
                while let (Node::Successor(left), Node::Successor(right)) =
                    (graph[pattern], graph[size])
                {
                    (pattern, size) = (left, right);
                }
                (pattern == variable && !graph.is_infinite(size)).then_some(size)
            })
    }
}
