//! Values for guards: the variables that have no lower bound, and are only asked to be positive.
//!
//! ∞ would do for those demands, but teach nothing where the guard is assumed. So a guard takes the
//! parameter that its demands' contexts have learned and its own context has not.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::NodeId;

use super::ConstraintId;
use super::round::{Hint, Round};
use crate::derivation::{ContextId, Demand, Level, Outcome};
use crate::graph::{Node, SizeId};
use crate::support::deeper;

/// For each guard that has no value yet, the contexts in which it must be positive.
type Demands = FxHashMap<SizeId, Vec<ContextId>>;

impl Round<'_, '_> {
    pub(super) fn solve_guards(&mut self, checks: &[ConstraintId]) -> Outcome<()> {
        let (mut guards, mut demands) = (Vec::new(), Demands::default());
        for &check in checks {
            let constraint = self.constraint(check);
            if constraint.demand == Demand::Positive
                && let Some(guard) = self.solvable(constraint.upper)
                && self.slot(guard).lower_bounds.is_empty()
            {
                guards.push(guard);
                demands.entry(guard).or_default().push(constraint.context);
            }
        }
        (guards.into_iter()).try_for_each(|guard| self.solve_guard(guard, &mut demands))
    }

    fn solve_guard(&mut self, guard: SizeId, demands: &mut Demands) -> Outcome<()> {
        let Some(contexts) = demands.remove(&guard) else {
            return Ok(());
        };
        let own = self.graph.add(Node::Size(guard));
        let mut common: Option<Vec<NodeId>> = None;
        for context in contexts {
            if !self.draft.members(self.graph, context).contains(&own) {
                let mut here = self.known_parameters(context, demands)?;
                here.retain(|ordinal| common.as_ref().is_none_or(|all| all.contains(ordinal)));
                common = Some(here);
            }
        }
        let known = self.known_parameters(self.draft.sizes.context(guard), demands)?;
        let known = FxHashSet::from_iter(known);
        // The last to be learned is the size of the record that the part was last taken from.
        for ordinal in common.unwrap_or_default().into_iter().rev() {
            let hint = Hint::Floor(Level::exactly(ordinal));
            if !known.contains(&ordinal)
                && self.may_mention(guard, ordinal)
                && self.rehearse(guard, hint)?.is_some_and(|harm| harm.0 <= 0)
            {
                return self.apply(guard, hint);
            }
        }
        self.apply(guard, Hint::Floor(Level::Infinite))
    }

    /// The parameters that are positive in a context, once its guards have their values.
    fn known_parameters(
        &mut self,
        context: ContextId,
        demands: &mut Demands,
    ) -> Outcome<Vec<NodeId>> {
        let members = self.draft.members(self.graph, context);
        self.draft.fuel.spend(self.graph, members.len() as u64)?;
        for &member in members.iter() {
            if let Some(other) = self.solvable(member) {
                deeper(|| self.solve_guard(other, demands))?;
            }
        }
        let mut positives = self.order().positives(&members).into_vec();
        positives.retain(|&ordinal| matches!(self.graph[ordinal], Node::OpenParameter(..)));
        Ok(positives)
    }
}
