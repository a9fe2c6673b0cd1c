//! Fixpoints. Each is typed in a block, whose sequent is the hypothesis for its recursive calls.

mod call;
mod decoration;
mod group;
mod precise;
mod scheme;
mod specialise;
mod unrolling;

use std::collections::VecDeque;
use std::mem;

use subcert_certificate::current::{Judgment, NodeId, Rule};
use subcert_kernel::closure::MAX_ARITY;
use subcert_language::Term;

pub use group::GroupId;
pub use specialise::Use;

use crate::derivation::{
    ContextId, Fact, Hypothesis, Inference, Outcome, Recursion, RecursionId, Site, StepId,
};
use crate::graph::{Has, HypothesisId};
use crate::rules::Rules;
use crate::rules::typing::{Meaning, Scope, Variable};
use crate::support::Table;
use decoration::{Decorated, MOST_PARAMETERS};
use group::Group;
use precise::PreciseCall;
use specialise::Function;

/// A fixpoint whose block must wait until its type is known.
struct Deferred {
    site: Site,
    step: StepId,
    ty: NodeId,
    scope: Scope,
}

/// What the rules keep about fixpoints, beside their blocks.
#[derive(Default)]
pub struct Recursions {
    functions: Table<RecursionId, Function>,
    groups: Table<GroupId, Group>,
    /// Hypotheses that were made on demand, and have no block yet.
    unbuilt: VecDeque<HypothesisId>,
    deferred: Vec<Deferred>,
    precise_calls: Vec<PreciseCall>,
}

impl Rules<'_> {
    pub(in crate::rules) fn fixpoint(&mut self, site: Site, ty: NodeId) -> Outcome<StepId> {
        let step = self.draft.steps.open(
            site.context,
            Judgment::Typing {
                term: site.node,
                ty,
            },
        );
        self.has_group |= self.types_by_member(site);
        let resolved = self.resolve(ty);
        let is_rehearsal = self.draft.contexts.is_rehearsal(site.context);
        if !is_rehearsal && !self.graph.has(resolved, Has::UNKNOWN) {
            self.call_new_block(site, step, resolved)?;
            return Ok(step);
        }
        // Sizes can only be placed in a known type, and the body has a say in that type.
        let rehearsal = self.draft.contexts.rehearsal(site.context);
        self.unroll(site.within(rehearsal), Meaning::Assumed(ty), ty)?;
        if !is_rehearsal {
            let scope = self.scope.clone();
            self.draft.fuel.charge(scope.variables.len() as u64);
            self.recursions.deferred.push(Deferred {
                site,
                step,
                ty,
                scope,
            });
        }
        Ok(step)
    }

    /// Solves all that is left once the term has been traversed.
    pub(in crate::rules) fn finish(&mut self) -> Outcome<()> {
        self.finish_with(&[])
    }

    /// The same, with the least values for these sizes even if nothing else needs them.
    pub(in crate::rules) fn finish_with(&mut self, needed: &[NodeId]) -> Outcome<()> {
        loop {
            while let Some(hypothesis) = self.recursions.unbuilt.pop_front() {
                self.build_block(hypothesis)?;
            }
            self.settle()?;
            if !self.recursions.deferred.is_empty() {
                for Deferred {
                    site,
                    step,
                    ty,
                    scope,
                } in mem::take(&mut self.recursions.deferred)
                {
                    self.scope = scope;
                    let ty = self.resolve(ty);
                    self.call_new_block(site, step, ty)?;
                }
                continue;
            }
            let precise_calls = mem::take(&mut self.recursions.precise_calls);
            let mut interest = self.sizes_of_precise_calls(&precise_calls);
            interest.needed.extend(needed);
            self.solve_sizes(&interest)?;
            if self.inline_guarded_calls()? {
                continue;
            }
            if precise_calls.is_empty() {
                return Ok(());
            }
            self.place_precise_calls(&precise_calls)?;
        }
    }

    /// Types the fixpoint's body, with the fixpoint itself for its variable. The block of a
    /// scheme may hold a plain function instead.
    fn unroll(&mut self, site: Site, meaning: Meaning, ty: NodeId) -> Outcome<StepId> {
        let Term::Fix { body, .. } = *self.term(site) else {
            return self.check(site, ty);
        };
        let unrolled = self.graph.instantiate(site.node, site.node);
        self.scope.variables.push(Variable {
            node: site.node,
            meaning,
        });
        let premise = self.check(site.to(body, unrolled), ty);
        self.scope.variables.pop();
        Ok(self.draft.steps.typed(
            site.context,
            (site.node, ty),
            Inference::Rule(Rule::Fix),
            &[premise?],
        ))
    }

    /// Types the function of a block once more, in the current block rather than by a call.
    pub(in crate::rules) fn inline(
        &mut self,
        block: HypothesisId,
        context: ContextId,
        ty: NodeId,
    ) -> Outcome<StepId> {
        let function = self.draft.blocks[block].recursion;
        let site = self.draft.blocks[function].site.within(context);
        let scope = Scope {
            block: self.scope.block,
            is_inlined: true,
            ..self.recursions.functions[function].scope.clone()
        };
        let outer = mem::replace(&mut self.scope, scope);
        let step = self.unroll(site, Meaning::Recursive(block), ty);
        self.scope = outer;
        step
    }

    /// Justifies `step`, which gives the fixpoint the type `ty`, by blocks made for it.
    fn call_new_block(&mut self, site: Site, step: StepId, ty: NodeId) -> Outcome<()> {
        if self.types_by_member(site)
            && let Some(group) = self.add_group(site, ty)
        {
            let whole = self.whole_group(site, group)?;
            let typed = self.subsume(site, whole, ty)?;
            self.draft.steps.justify_as(step, typed.step);
            return Ok(());
        }
        let decorated = self.decorate(ty, site.context);
        let arguments = decorated.arguments[..].into();
        let hypothesis = self.add_recursion(site, ty, decorated, self.carried());
        self.justify_by_call(site, step, hypothesis, arguments, ty)?;
        self.build_block(hypothesis)
    }

    /// The ordinals of the current block, which a block within it carries along.
    fn carried(&self) -> Vec<NodeId> {
        let mut carried = self
            .scope
            .block
            .map_or_else(Vec::new, |block| self.draft.blocks.rows(block));
        carried.truncate(MAX_ARITY - MOST_PARAMETERS);
        carried
    }

    /// Adds a fixpoint of type `ty`, with its general hypothesis.
    fn add_recursion(
        &mut self,
        site: Site,
        ty: NodeId,
        decorated: Decorated,
        carried: Vec<NodeId>,
    ) -> HypothesisId {
        let function = self.add_plain_function(site, ty, carried);
        let limit = self.draft.blocks[function].limit;
        self.openings.may_unroll |= self.strategy.depths(limit).1 > 1;
        let general = self.add_first_hypothesis(function, decorated);
        *self.recursions.functions[function].general.insert(general)
    }

    /// Adds a fixpoint, or a term that is typed in a block although it is none.
    fn add_plain_function(&mut self, site: Site, ty: NodeId, carried: Vec<NodeId>) -> RecursionId {
        let limit = match *self.term(site) {
            Term::Fix { limit, .. } => limit,
            _ => Some(0),
        };
        let function = Function::new(self.scope.clone(), ty, self.callee_at(site));
        self.add_function(site, function, limit, carried)
    }

    fn add_function(
        &mut self,
        site: Site,
        function: Function,
        limit: Option<u32>,
        carried: Vec<NodeId>,
    ) -> RecursionId {
        self.draft
            .fuel
            .charge(function.scope.variables.len() as u64);
        self.recursions.functions.push(function);
        self.draft.blocks.add_recursion(Recursion {
            site,
            carried,
            limit,
            hypotheses: Vec::new(),
        })
    }

    /// Adds a hypothesis that no unrolling leads to.
    fn add_first_hypothesis(
        &mut self,
        recursion: RecursionId,
        decorated: Decorated,
    ) -> HypothesisId {
        self.draft.blocks.add_hypothesis(Hypothesis {
            recursion,
            parameters: decorated.parameters,
            ty: decorated.ty,
            dependents: decorated.dependents,
            depth: 1,
            body: None,
        })
    }

    fn build_block(&mut self, hypothesis: HypothesisId) -> Outcome<()> {
        let Hypothesis { recursion, ty, .. } = self.draft.blocks[hypothesis];
        let site = self.draft.blocks[recursion].site;
        let scope = Scope {
            block: Some(hypothesis),
            ..self.recursions.functions[recursion].scope.clone()
        };
        self.draft.fuel.charge(scope.variables.len() as u64);
        let mut context = site.context;
        for parameter in self.draft.blocks[hypothesis].parameters.clone() {
            if parameter.is_positive {
                context =
                    self.draft
                        .contexts
                        .assume(self.graph, context, Fact::Positive(parameter.node));
            }
        }
        let outer = mem::replace(&mut self.scope, scope);
        let body = self.unroll(site.within(context), Meaning::Recursive(hypothesis), ty);
        self.scope = outer;
        self.draft.blocks.conclude(hypothesis, body?);
        Ok(())
    }
}
