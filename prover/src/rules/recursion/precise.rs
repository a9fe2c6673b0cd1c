//! Recursive calls at the most precise type that their arguments allow, for unrolling.

use std::rc::Rc;

use subcert_certificate::current::{Judgment, NodeId, Rule};
use subcert_language::Term;

use crate::derivation::{Inference, Outcome, RecursionId, Site, StepId};
use crate::graph::{Has, HypothesisId, Node, Side};
use crate::rules::Rules;
use crate::rules::typing::{Meaning, Typed};
use crate::sizes::Interest;
use crate::support::deeper;

/// A recursive call whose step awaits a hypothesis.
#[derive(Clone, Copy)]
pub(super) struct PreciseCall {
    pub site: Site,
    pub step: StepId,
    pub ty: NodeId,
    /// The block that the call is in.
    pub caller: Option<HypothesisId>,
    /// The block in which the called fixpoint was last unrolled.
    pub unrolled_in: HypothesisId,
}

impl Rules<'_> {
    pub(super) fn depths(&self, recursion: RecursionId) -> (u32, u32) {
        self.strategy.depths(self.draft.blocks[recursion].limit)
    }

    /// The block of the fixpoint that `head` names, if its calls are to be typed precisely.
    pub(in crate::rules) fn hypothesis_to_unroll(&self, head: Site) -> Option<HypothesisId> {
        let Term::Var(index) = *self.term(head) else {
            return None;
        };
        let Meaning::Recursive(hypothesis) = self.scope.variable(index).meaning else {
            return None;
        };
        let may_unroll = self.depths(self.draft.blocks[hypothesis].recursion).0 > 1;
        (may_unroll && !self.draft.contexts.is_rehearsal(head.context)).then_some(hypothesis)
    }

    /// Types `head` applied to arguments, each given after the application that it ends.
    pub(in crate::rules) fn precise_call(
        &mut self,
        head: Site,
        unrolled_in: HypothesisId,
        arguments: &[(Site, Site)],
        expected: Option<NodeId>,
    ) -> Outcome<Typed> {
        let result = expected.unwrap_or_else(|| self.unknowns.fresh(self.graph));
        // Messages point at the whole call.
        let site = head.to(
            arguments.last().map_or(head.source, |last| last.0.source),
            head.node,
        );
        self.apply_precisely(head, unrolled_in, arguments, result, |rules, ty| {
            let step = rules.draft.steps.open(
                head.context,
                Judgment::Typing {
                    term: head.node,
                    ty,
                },
            );
            let caller = rules.scope.block;
            rules.recursions.precise_calls.push(PreciseCall {
                site,
                step,
                ty,
                caller,
                unrolled_in,
            });
            Ok(step)
        })
    }

    /// Types `let here = eval env` under a guard, by unrolling `eval` in place.
    ///
    /// A call would be made before any `case`, where nothing is smaller yet. Unrolled, the term is
    /// a function, which may assume the guard.
    pub(in crate::rules) fn partial_application(
        &mut self,
        head: Site,
        unrolled_in: HypothesisId,
        arguments: &[(Site, Site)],
        guarded: NodeId,
    ) -> Outcome<Typed> {
        self.apply_precisely(head, unrolled_in, arguments, guarded, |rules, ty| {
            rules.inline(unrolled_in, head.context, ty)
        })
    }

    /// `type_head` must give the fixpoint the type from the arguments' own types to `result`.
    fn apply_precisely(
        &mut self,
        head: Site,
        unrolled_in: HypothesisId,
        arguments: &[(Site, Site)],
        result: NodeId,
        type_head: impl FnOnce(&mut Self, NodeId) -> Outcome<StepId>,
    ) -> Outcome<Typed> {
        let mut operands = Vec::new();
        for &(_, argument) in arguments {
            let typed = self.synthesise(argument)?;
            operands.push(self.forget_positives(argument, typed)?);
        }
        let mut types = vec![result];
        for operand in operands.iter().rev() {
            types.push(self.graph.arrow(operand.ty, types[types.len() - 1]));
        }
        types.reverse();

        // The first hypothesis supplies the shapes that the arguments leave unknown.
        let recursion = self.draft.blocks[unrolled_in].recursion;
        let rehearsal = head.within(self.draft.contexts.rehearsal(head.context));
        let general = self.recursive_call(rehearsal, self.draft.blocks[recursion].hypotheses[0])?;
        self.subsume(rehearsal, general, types[0])?;

        let mut step = type_head(self, types[0])?;
        for ((&(application, _), operand), &ty) in arguments.iter().zip(&operands).zip(&types[1..])
        {
            let rule = Inference::Rule(Rule::ArrowElim);
            step = self.draft.steps.typed(
                head.context,
                (application.node, ty),
                rule,
                &[step, operand.step],
            );
        }
        Ok(Typed { ty: result, step })
    }

    /// The size variables in the calls' types: small where consumed, large where produced.
    pub(super) fn sizes_of_precise_calls(&mut self, calls: &[PreciseCall]) -> Interest {
        let mut interest = Interest::default();
        for call in calls {
            let ty = self.resolve(call.ty);
            let nearby: Rc<[NodeId]> = self.graph.ordinals_in(ty).into();
            self.classify_sizes(ty, Side::Right, &nearby, &mut interest);
        }
        interest
    }

    fn classify_sizes(
        &mut self,
        ty: NodeId,
        side: Side,
        nearby: &Rc<[NodeId]>,
        interest: &mut Interest,
    ) {
        if !self.graph.has(ty, Has::FINITE_SIZE)
            || self.graph[ty].is_witness()
            || self.spend(1).is_err()
        {
            return;
        }
        let node = self.graph[ty];
        if let Node::Recursive { fixpoint, size, .. } = node {
            interest.needed.push(size);
            if let Node::Size(variable) = self.graph[self.graph.split_offset(size).0]
                && !side.is_inductive(fixpoint)
            {
                interest.large.push((variable, Rc::clone(nearby)));
            }
        }
        for (position, part) in self.graph.children(ty).into_iter().enumerate() {
            deeper(|| {
                self.classify_sizes(
                    part,
                    side.reversed_if(node.reverses(position)),
                    nearby,
                    interest,
                )
            });
        }
    }
}
