//! The blocks that type fixpoints, and the calls between them.

use std::ops::Index;
use std::rc::Rc;

use subcert_certificate::{NodeId, TextId};
use subcert_language::TermId;

use super::{ContextId, Site, StepId};
use crate::graph::{HypothesisId, SizeId};
use crate::support::{Table, index_type};

index_type!(
    /// One place in the derivation where a fixpoint is typed.
    RecursionId
);
index_type!(
    /// One use of a hypothesis.
    CallId
);

/// A fixpoint or one function of a recursive record, with what all its blocks share.
pub struct Recursion {
    /// Its context is the closed part of each block's positives.
    pub site: Site,
    /// The ordinals of the enclosing block, so that a call back to it still shows a decrease.
    pub carried: Vec<NodeId>,
    /// The `n` of `rec[n]`.
    pub limit: Option<u32>,
    pub hypotheses: Vec<HypothesisId>,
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

#[derive(Default)]
pub struct Blocks {
    recursions: Table<RecursionId, Recursion>,
    hypotheses: Table<HypothesisId, Hypothesis>,
    calls: Table<CallId, Call>,
}

impl Index<RecursionId> for Blocks {
    type Output = Recursion;

    fn index(&self, id: RecursionId) -> &Recursion {
        &self.recursions[id]
    }
}

impl Index<HypothesisId> for Blocks {
    type Output = Hypothesis;

    fn index(&self, id: HypothesisId) -> &Hypothesis {
        &self.hypotheses[id]
    }
}

impl Index<CallId> for Blocks {
    type Output = Call;

    fn index(&self, id: CallId) -> &Call {
        &self.calls[id]
    }
}

impl Blocks {
    pub fn add_recursion(&mut self, recursion: Recursion) -> RecursionId {
        self.recursions.push(recursion)
    }

    pub fn add_hypothesis(&mut self, hypothesis: Hypothesis) -> HypothesisId {
        let recursion = hypothesis.recursion;
        let id = self.hypotheses.push(hypothesis);
        self.recursions[recursion].hypotheses.push(id);
        id
    }

    pub fn conclude(&mut self, block: HypothesisId, body: StepId) {
        self.hypotheses[block].body = Some(body);
    }

    pub fn add_call(&mut self, call: Call) -> CallId {
        self.calls.push(call)
    }

    /// Takes a call whose step is now justified otherwise out of its block, and gives that block.
    pub fn withdraw(&mut self, call: CallId) -> Option<HypothesisId> {
        self.calls[call].caller.take()
    }

    pub fn forget_calls_from(&mut self, first: CallId) {
        self.calls.truncate(first);
    }

    pub fn next_hypothesis(&self) -> HypothesisId {
        self.hypotheses.next_key()
    }

    pub fn next_call(&self) -> CallId {
        self.calls.next_key()
    }

    pub fn hypotheses_from(
        &self,
        first: HypothesisId,
    ) -> impl Iterator<Item = HypothesisId> + use<> {
        self.hypotheses.keys_from(first)
    }

    pub fn hypotheses(&self) -> impl Iterator<Item = HypothesisId> + use<> {
        self.hypotheses.keys()
    }

    pub fn calls_from(&self, first: CallId) -> impl Iterator<Item = CallId> + use<> {
        self.calls.keys_from(first)
    }

    pub fn calls(&self) -> impl Iterator<Item = CallId> + use<> {
        self.calls.keys()
    }

    pub fn recursion_of(&self, block: HypothesisId) -> &Recursion {
        &self[self[block].recursion]
    }

    /// The ordinals that a block's matrices speak of.
    pub fn rows(&self, block: HypothesisId) -> Vec<NodeId> {
        let parameters = self[block]
            .parameters
            .iter()
            .map(|parameter| parameter.node);
        parameters
            .chain(self.recursion_of(block).carried.iter().copied())
            .collect()
    }
}
