//! Which size variables are worth solving. Most flow into nothing that can fail, and stay at ∞.

use std::rc::Rc;

use subcert_certificate::NodeId;

use super::round::Round;
use super::{ConstraintId, Frontier, Interest};
use crate::derivation::{Constraint, ContextId, Demand, Outcome, Role};
use crate::graph::{Node, SizeId};

impl Round<'_, '_> {
    /// Files each constraint under its variables, and returns those that can fail.
    pub(super) fn index_constraints(&mut self, open: Frontier) -> Vec<ConstraintId> {
        let mut checks = Vec::new();
        let mut mentions = Vec::new();
        for id in self.solver.constraints.keys_from(open.constraint) {
            let constraint = self.constraint(id);
            let target = self.target(&constraint);
            if let Some(variable) = target {
                self.slot(variable).lower_bounds.push(id);
            }
            if target.is_none() || constraint.demand == Demand::Bounded {
                checks.push(id);
            }
            self.push_mentions(constraint.lower, &mut mentions);
            for variable in mentions.drain(..) {
                self.slot(variable).outgoing.push(id);
            }
        }
        checks
    }

    /// Marks the variables that flow into a check or a call, or make something there positive.
    pub(super) fn find_needed(
        &mut self,
        open: Frontier,
        checks: &[ConstraintId],
        interest: &Interest,
    ) -> Outcome<()> {
        let mut pending = Vec::new();
        interest
            .needed
            .iter()
            .for_each(|&size| self.push_mentions(size, &mut pending));
        for id in self.draft.blocks.calls_from(open.call) {
            let call = &self.draft.blocks[id];
            let (arguments, context) = (Rc::clone(&call.arguments), call.context);
            for (position, &argument) in arguments.iter().enumerate() {
                self.push_mentions(argument, &mut pending);
                if let Some(variable) = self.solvable(argument) {
                    self.slot(variable).argument_of = Some((id, position));
                }
            }
            self.push_members(context, &mut pending)?;
        }
        for &check in checks {
            let Constraint {
                lower,
                upper,
                context,
                ..
            } = self.constraint(check);
            self.push_mentions(lower, &mut pending);
            self.push_mentions(upper, &mut pending);
            self.push_members(context, &mut pending)?;
        }
        while let Some(variable) = pending.pop() {
            if !std::mem::replace(&mut self.slot(variable).is_needed, true) {
                for id in self.slot(variable).lower_bounds.clone() {
                    let Constraint { lower, context, .. } = self.constraint(id);
                    self.push_mentions(lower, &mut pending);
                    self.push_members(context, &mut pending)?;
                }
            }
        }
        Ok(())
    }

    fn push_members(&mut self, context: ContextId, mentions: &mut Vec<SizeId>) -> Outcome<()> {
        let members = self.draft.members(self.graph, context);
        for &member in members
            .iter()
            .filter(|&&member| matches!(self.graph[member], Node::Size(_)))
        {
            self.push_mentions(member, mentions);
        }
        self.draft.fuel.spend(self.graph, members.len() as u64)
    }

    /// Adds the variables that the ordinal's value and bounds come from.
    fn push_mentions(&self, ordinal: NodeId, mentions: &mut Vec<SizeId>) {
        let mut next = Some(ordinal);
        while let Some(ordinal) = next {
            let base = self.graph.split_offset(ordinal).0;
            if let Node::Size(variable) = self.graph[base] {
                if let Role::Instance { of, arguments } = self.draft.sizes.role(variable) {
                    mentions.extend(Some(*of).filter(|&of| of >= self.first));
                    arguments
                        .iter()
                        .for_each(|&argument| self.push_mentions(argument, mentions));
                }
                mentions.extend(self.solvable(base));
            }
            next = self.order().bound(base);
        }
    }
}
