//! Passing a recursive function where it is not called, as `f` in `map f t.kids` if there are no kids.
//!
//! The empty case of a split does not learn that the size is positive, so it can make no smaller
//! call. But a lemma says that `map` then ignores `f`, which only has to be a value. That is shown
//! by typing it under `∨`, where it may assume what the split withheld.

use std::mem;

use subcert_certificate::current::{NodeId, Rule};

use crate::derivation::{Inference, Outcome, Site, StepId};
use crate::forms::{Form, Specialisation};
use crate::graph::{Has, Node, Side};
use crate::rules::Rules;
use crate::rules::recursion::Use;

impl Rules<'_> {
    /// The same forms, but that the recursive functions among the arguments are not used.
    pub(super) fn with_unused_arguments(
        &self,
        forms: &Specialisation,
        usage: &Use,
    ) -> Option<Specialisation> {
        if !forms.arguments.contains(&Form::Empty) {
            return None;
        }
        let mut sparing = forms.clone();
        for (form, &argument) in sparing.arguments.iter_mut().zip(&usage.arguments) {
            if self.needs_withheld(argument) {
                *form = Form::Unused;
            }
        }
        (sparing != *forms).then_some(sparing)
    }

    fn needs_withheld(&self, argument: Site) -> bool {
        !self.scope.withheld.is_empty()
            && self.graph.has(argument.node, Has::RECURSION)
            && (matches!(self.graph[argument.node], Node::Lambda(_))
                || self.names_recursion(argument))
    }

    /// Derives `argument : domain`.
    pub(in crate::rules) fn check_argument(
        &mut self,
        argument: Site,
        domain: NodeId,
    ) -> Outcome<StepId> {
        if !self.needs_withheld(argument) || !self.graph.is_extreme(Side::Right, domain) {
            return self.check(argument, domain);
        }
        let withheld = mem::take(&mut self.scope.withheld);
        let was_inlined = mem::replace(&mut self.scope.is_inlined, true);
        let guard = |rules: &mut Self, function: Site| {
            let (mut ty, mut term) = (domain, function.node);
            while let Node::Lambda(body) | Node::Fix(body) = rules.graph[term] {
                if matches!(rules.graph[term], Node::Lambda(_)) {
                    let empty = rules.graph.extreme(Side::Left);
                    ty = rules.graph.arrow(empty, ty);
                }
                term = body;
            }
            withheld
                .iter()
                .fold(ty, |inner, &size| rules.graph.add(Node::Or(inner, size)))
        };
        let typed = self.unroll_in_place(argument, guard)?;
        (self.scope.withheld, self.scope.is_inlined) = (withheld, was_inlined);

        // Subtyping would first try to drop the `∨`, which needs what was withheld.
        let goal = self.draft.steps.goal(
            argument.context,
            self.span(argument),
            argument.node,
            (typed.ty, domain),
        );
        let rule = Inference::Rule(Rule::ExistsRight { instance: typed.ty });
        let premise = self
            .draft
            .steps
            .reduce(rule, goal.with(Side::Right, typed.ty));
        self.subtype(premise)?;
        let rule = Inference::Rule(Rule::Subsume);
        Ok(self.draft.steps.typed(
            argument.context,
            (argument.node, domain),
            rule,
            &[typed.step, goal.step],
        ))
    }
}
