//! Fixpoints. Each is typed in a block, whose sequent is the hypothesis for its recursive calls.

mod call;
mod decoration;
mod precise;
mod scheme;
mod unrolling;

use std::mem;
use std::rc::Rc;

use subcert_certificate::{Judgment, NodeId, Rule, TextId};
use subcert_kernel::closure::MAX_ARITY;
use subcert_syntax::{Term, TermId};

use crate::graph::{Has, HypothesisId, SizeId};
use crate::search::{ContextId, Fact, Inference, Outcome, Search, StepId};
use crate::table::{Table, index_type};
use crate::typing::{Meaning, Scope, Site, Variable};
use decoration::{Decorated, MOST_PARAMETERS};
use precise::PreciseCall;

index_type!(
    /// One place in the derivation where a fixpoint is typed.
    RecursionId
);
index_type!(
    /// One use of a hypothesis.
    CallId
);

/// A fixpoint, with what all its blocks share.
pub struct Recursion {
    /// Its context is the closed part of each block's positives.
    pub site: Site,
    scope: Scope,
    /// The ordinals of the enclosing block, so that a call back to it still shows a decrease.
    pub carried: Vec<NodeId>,
    /// The `n` of `rec[n]`.
    pub limit: Option<u32>,
    hypotheses: Vec<HypothesisId>,
}

/// A quantified ordinal of a hypothesis.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub node: NodeId,
    pub bound: Option<NodeId>,
    pub is_positive: bool,
    /// The `α` of the `∀α` that it comes from.
    pub name: Option<TextId>,
}

/// `∀parameters. fixpoint : ty`
pub struct Hypothesis {
    pub recursion: RecursionId,
    pub parameters: Vec<Parameter>,
    pub ty: NodeId,
    /// The size variables of `ty` that may be solved in terms of the parameters.
    pub dependents: Vec<SizeId>,
    /// How many unrollings of the fixpoint lead here, this one included.
    pub depth: u32,
    /// The conclusion of its block.
    pub body: Option<StepId>,
}

pub struct Call {
    pub caller: Option<HypothesisId>,
    pub callee: HypothesisId,
    pub arguments: Rc<[NodeId]>,
    pub context: ContextId,
    /// The fixpoint, or its variable with the arguments that it is applied to.
    pub source: TermId,
}

/// A fixpoint whose block must wait until its type is known.
struct Deferred {
    site: Site,
    step: StepId,
    ty: NodeId,
    scope: Scope,
}

#[derive(Default)]
pub struct Recursions {
    pub fixpoints: Table<RecursionId, Recursion>,
    pub hypotheses: Table<HypothesisId, Hypothesis>,
    pub calls: Table<CallId, Call>,
    deferred: Vec<Deferred>,
    precise_calls: Vec<PreciseCall>,
}

impl Search<'_> {
    pub fn fixpoint(&mut self, site: Site, ty: NodeId) -> Outcome<StepId> {
        let step = self.open_step(
            site.context,
            Judgment::Typing {
                term: site.node,
                ty,
            },
        );
        let resolved = self.resolve(ty);
        let is_rehearsal = self.frames[site.context].is_rehearsal;
        if !is_rehearsal && !self.graph.has(resolved, Has::UNKNOWN) {
            self.call_new_block(site, step, resolved)?;
            return Ok(step);
        }
        // Sizes can only be placed in a known type, and the body has a say in that type.
        let rehearsal = self.extend(site.context, |frame| frame.is_rehearsal = true);
        self.unroll(site.within(rehearsal), Meaning::Assumed(ty), ty)?;
        if !is_rehearsal {
            let scope = self.scope.clone();
            self.charge(scope.variables.len() as u64);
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
    pub fn finish(&mut self) -> Outcome<()> {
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
        Ok(self.typed(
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
            .map_or_else(Vec::new, |block| self.rows(block));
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
        self.charge(self.scope.variables.len() as u64);
        let recursion = self.recursions.fixpoints.push(Recursion {
            site,
            scope: self.scope.clone(),
            carried,
            limit,
            hypotheses: Vec::new(),
        });
        self.add_hypothesis(Hypothesis {
            recursion,
            parameters: decorated.parameters,
            ty: decorated.ty,
            dependents: decorated.dependents,
            depth: 1,
            body: None,
        })
    }

    fn add_hypothesis(&mut self, hypothesis: Hypothesis) -> HypothesisId {
        let recursion = hypothesis.recursion;
        let id = self.recursions.hypotheses.push(hypothesis);
        self.recursions.fixpoints[recursion].hypotheses.push(id);
        id
    }

    fn build_block(&mut self, hypothesis: HypothesisId) -> Outcome<()> {
        let Hypothesis { recursion, ty, .. } = self.recursions.hypotheses[hypothesis];
        let Recursion {
            site, ref scope, ..
        } = self.recursions.fixpoints[recursion];
        let scope = Scope {
            block: Some(hypothesis),
            ..scope.clone()
        };
        self.charge(scope.variables.len() as u64);
        let mut context = site.context;
        for parameter in self.recursions.hypotheses[hypothesis].parameters.clone() {
            if parameter.is_positive {
                context = self.assume(context, Fact::Positive(parameter.node));
            }
        }
        let outer = mem::replace(&mut self.scope, scope);
        let body = self.unroll(site.within(context), Meaning::Recursive(hypothesis), ty);
        self.scope = outer;
        self.recursions.hypotheses[hypothesis].body = Some(body?);
        Ok(())
    }

    /// The ordinals that a block's matrices speak of.
    pub fn rows(&self, block: HypothesisId) -> Vec<NodeId> {
        let hypothesis = &self.recursions.hypotheses[block];
        let carried = &self.recursions.fixpoints[hypothesis.recursion].carried;
        hypothesis
            .parameters
            .iter()
            .map(|parameter| parameter.node)
            .chain(carried.iter().copied())
            .collect()
    }

    /// What a block's parameters are witnesses of, and so depend on.
    pub fn push_sequent_parts(&self, block: HypothesisId, parts: &mut Vec<NodeId>) {
        let hypothesis = &self.recursions.hypotheses[block];
        let recursion = &self.recursions.fixpoints[hypothesis.recursion];
        parts.extend([hypothesis.ty, recursion.site.node]);
        parts.extend(
            hypothesis
                .parameters
                .iter()
                .filter_map(|parameter| parameter.bound),
        );
        parts.extend(&recursion.carried);
        for fact in self.facts_since(ContextId::empty(), recursion.site.context) {
            parts.extend(self.ordinals_of(fact));
        }
    }
}
