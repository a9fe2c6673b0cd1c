//! Recursive calls at the most precise type that their arguments allow, for unrolling.

use std::mem;
use std::rc::Rc;

use subcert_certificate::{Judgment, NodeId, Rule};
use subcert_syntax::Term;

use super::RecursionId;
use crate::graph::{Has, HypothesisId, Node, Side};
use crate::search::{Inference, Outcome, Search, StepId};
use crate::sizes::Interest;
use crate::table::deeper;
use crate::typing::{Meaning, Scope, Site, Typed};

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

impl Search<'_> {
    pub(super) fn depths(&self, recursion: RecursionId) -> (u32, u32) {
        self.strategy
            .depths(self.recursions.fixpoints[recursion].limit)
    }

    /// The block of the fixpoint that `head` names, if its calls are to be typed precisely.
    pub fn hypothesis_to_unroll(&self, head: Site) -> Option<HypothesisId> {
        let Term::Var(index) = *self.term(head) else {
            return None;
        };
        let Meaning::Recursive(hypothesis) = self.scope.variable(index).meaning else {
            return None;
        };
        let may_unroll = self
            .depths(self.recursions.hypotheses[hypothesis].recursion)
            .0
            > 1;
        (may_unroll && !self.frames[head.context].is_rehearsal).then_some(hypothesis)
    }

    /// Types `head` applied to arguments, each given after the application that it ends.
    pub fn precise_call(
        &mut self,
        head: Site,
        unrolled_in: HypothesisId,
        arguments: &[(Site, Site)],
        expected: Option<NodeId>,
    ) -> Outcome<Typed> {
        let result = expected.unwrap_or_else(|| self.fresh_unknown());
        // Messages point at the whole call.
        let site = head.to(
            arguments.last().map_or(head.source, |last| last.0.source),
            head.node,
        );
        self.apply_precisely(head, unrolled_in, arguments, result, |search, ty| {
            let step = search.open_step(
                head.context,
                Judgment::Typing {
                    term: head.node,
                    ty,
                },
            );
            let caller = search.scope.block;
            search.recursions.precise_calls.push(PreciseCall {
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
    pub fn partial_application(
        &mut self,
        head: Site,
        unrolled_in: HypothesisId,
        arguments: &[(Site, Site)],
        guarded: NodeId,
    ) -> Outcome<Typed> {
        self.apply_precisely(head, unrolled_in, arguments, guarded, |search, ty| {
            let recursion =
                &search.recursions.fixpoints[search.recursions.hypotheses[unrolled_in].recursion];
            let site = recursion.site.within(head.context);
            let scope = Scope {
                block: search.scope.block,
                is_inlined: true,
                ..recursion.scope.clone()
            };
            let outer = mem::replace(&mut search.scope, scope);
            let step = search.unroll(site, Meaning::Recursive(unrolled_in), ty);
            search.scope = outer;
            step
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
        let recursion = self.recursions.hypotheses[unrolled_in].recursion;
        let rehearsal = head.within(self.extend(head.context, |frame| frame.is_rehearsal = true));
        let general = self.recursive_call(
            rehearsal,
            self.recursions.fixpoints[recursion].hypotheses[0],
        )?;
        self.subsume(rehearsal, general, types[0])?;

        let mut step = type_head(self, types[0])?;
        for ((&(application, _), operand), &ty) in arguments.iter().zip(&operands).zip(&types[1..])
        {
            let rule = Inference::Rule(Rule::ArrowElim);
            step = self.typed(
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
            let nearby: Rc<[NodeId]> = self.ordinals_in(ty).into();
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
