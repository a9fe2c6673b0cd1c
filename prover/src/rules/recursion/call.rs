//! Using a hypothesis: the rule G, with its arguments left for the size solver.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use subcert_certificate::{Judgment, NodeId};

use crate::derivation::{
    Call, ContextId, Demand, Failure, Inference, Origin, Outcome, Purpose, Role, Site, StepId,
};
use crate::graph::{HypothesisId, Node};
use crate::rules::Rules;
use crate::rules::typing::Typed;

impl Rules<'_> {
    /// Types an occurrence of the fixpoint by its hypothesis, at sizes to be solved.
    pub(in crate::rules) fn recursive_call(
        &mut self,
        site: Site,
        hypothesis: HypothesisId,
    ) -> Outcome<Typed> {
        if self.draft.blocks.recursion_of(hypothesis).limit == Some(0) {
            return Err(Failure::NoUnrolling(self.span(site)));
        }
        Ok(self.enter(site, hypothesis))
    }

    /// Calls a block at sizes to be solved.
    pub(super) fn enter(&mut self, site: Site, hypothesis: HypothesisId) -> Typed {
        let arguments = self.fresh_arguments(hypothesis, site.context);
        self.call(site, hypothesis, arguments)
    }

    pub(super) fn fresh_arguments(
        &mut self,
        hypothesis: HypothesisId,
        context: ContextId,
    ) -> Rc<[NodeId]> {
        let count = self.draft.blocks[hypothesis].parameters.len();
        (0..count)
            .map(|_| self.draft.sizes.fresh(self.graph, context))
            .collect()
    }

    /// The hypothesis's type at these arguments, and the replacements that give it.
    pub(super) fn instance_of_hypothesis(
        &mut self,
        id: HypothesisId,
        arguments: &Rc<[NodeId]>,
        context: ContextId,
    ) -> (NodeId, FxHashMap<NodeId, NodeId>) {
        let hypothesis = &self.draft.blocks[id];
        let general = hypothesis.ty;
        let parameters = hypothesis.parameters.iter().map(|parameter| parameter.node);
        let mut replaced: FxHashMap<_, _> = parameters.zip(arguments.iter().copied()).collect();
        for dependent in hypothesis.dependents.clone() {
            let role = Role::Instance {
                of: dependent,
                arguments: Rc::clone(arguments),
            };
            let instance = self
                .graph
                .add(Node::Size(self.draft.sizes.add(role, context)));
            replaced.insert(self.graph.add(Node::Size(dependent)), instance);
        }
        (self.graph.replace_sizes(general, &replaced), replaced)
    }

    /// The rule G.
    fn call(&mut self, site: Site, callee: HypothesisId, arguments: Rc<[NodeId]>) -> Typed {
        let parameters = self.draft.blocks[callee].parameters.clone();
        let (ty, replaced) = self.instance_of_hypothesis(callee, &arguments, site.context);
        let step = self.draft.steps.open(
            site.context,
            Judgment::Typing {
                term: site.node,
                ty,
            },
        );
        if self.draft.contexts.is_rehearsal(site.context) {
            return Typed { ty, step };
        }
        let origin = Origin {
            span: self.span(site),
            step,
            purpose: Purpose::Passed,
        };
        for (parameter, &argument) in parameters.iter().zip(arguments.iter()) {
            if parameter.is_positive {
                self.require_positive(site.context, argument, origin);
            }
            if let Some(bound) = parameter.bound {
                match self.graph.replace_sizes(bound, &replaced) {
                    // The sequent drops a closed bound that turns out to be infinite.
                    closed if closed == bound => {
                        self.require(site.context, (argument, Demand::Below, closed), origin)
                    }
                    instance => {
                        self.require(site.context, (argument, Demand::Bounded, instance), origin)
                    }
                }
            }
        }
        let call = self.draft.blocks.add_call(Call {
            caller: self.scope.block,
            callee,
            arguments,
            context: site.context,
            source: site.source,
        });
        self.draft.steps.justify(step, Inference::Call(call), &[]);
        Typed { ty, step }
    }

    pub(super) fn justify_by_call(
        &mut self,
        site: Site,
        step: StepId,
        callee: HypothesisId,
        arguments: Rc<[NodeId]>,
        ty: NodeId,
    ) -> Outcome<()> {
        let instance = self.call(site, callee, arguments);
        let typed = self.subsume(site, instance, ty)?;
        self.draft.steps.justify_as(step, typed.step);
        Ok(())
    }
}
