//! Fixpoints. Each is typed in a block, whose sequent is the hypothesis for its recursive calls.

mod call;
mod decoration;
mod precise;
mod scheme;
mod unrolling;

use std::mem;

use subcert_certificate::{Judgment, NodeId, Rule};
use subcert_kernel::closure::MAX_ARITY;
use subcert_syntax::Term;

use crate::derivation::{
    Fact, Hypothesis, Inference, Outcome, Recursion, RecursionId, Site, StepId,
};
use crate::graph::{Has, HypothesisId};
use crate::rules::Rules;
use crate::rules::typing::{Meaning, Scope, Variable};
use crate::support::Table;
use decoration::{Decorated, MOST_PARAMETERS};
use precise::PreciseCall;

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
    /// The scope in which each fixpoint stands.
    scopes: Table<RecursionId, Scope>,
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
        loop {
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
            let interest = self.sizes_of_precise_calls(&precise_calls);
            self.solve_sizes(&interest)?;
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

    /// Justifies `step`, which gives the fixpoint the type `ty`, by a block made for it.
    fn call_new_block(&mut self, site: Site, step: StepId, ty: NodeId) -> Outcome<()> {
        let decorated = self.decorate(ty, site.context);
        let arguments = decorated.arguments[..].into();
        let mut carried = self
            .scope
            .block
            .map_or_else(Vec::new, |block| self.draft.blocks.rows(block));
        carried.truncate(MAX_ARITY - MOST_PARAMETERS);
        let hypothesis = self.add_recursion(site, decorated, carried);
        self.justify_by_call(site, step, hypothesis, arguments, ty)?;
        self.build_block(hypothesis)
    }

    /// Adds a fixpoint with its first hypothesis.
    fn add_recursion(
        &mut self,
        site: Site,
        decorated: Decorated,
        carried: Vec<NodeId>,
    ) -> HypothesisId {
        let limit = match *self.term(site) {
            Term::Fix { limit, .. } => limit,
            _ => Some(0),
        };
        self.openings.may_unroll |= self.strategy.depths(limit).1 > 1;
        self.draft.fuel.charge(self.scope.variables.len() as u64);
        self.recursions.scopes.push(self.scope.clone());
        let recursion = self.draft.blocks.add_recursion(Recursion {
            site,
            carried,
            limit,
            hypotheses: Vec::new(),
        });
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
            ..self.recursions.scopes[recursion].clone()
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
