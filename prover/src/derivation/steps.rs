//! The steps of a derivation under construction, and the goals that are still open in it.

use std::ops::Index;
use std::rc::Rc;

use smallvec::SmallVec;
use subcert_certificate::current::{Judgment, NodeId, Rule};
use subcert_language::{Span, TermId};

use super::{CallId, ContextId};
use crate::graph::{HypothesisId, Side};
use crate::support::{Table, index_type};

index_type!(
    /// A step of the derivation under construction.
    StepId
);
index_type!(
    /// One unfolding on the path to a goal.
    VisitId
);

/// A term to type: as the source has it, and erased with witnesses for its variables.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub context: ContextId,
    pub source: TermId,
    pub node: NodeId,
}

impl Site {
    /// Another term in the same context.
    pub fn to(self, source: TermId, node: NodeId) -> Self {
        Self {
            source,
            node,
            ..self
        }
    }

    pub fn within(self, context: ContextId) -> Self {
        Self { context, ..self }
    }
}

/// A step whose nodes may still hold unknowns.
#[derive(Clone, Debug)]
pub struct Step {
    pub context: ContextId,
    pub judgment: Judgment,
    pub inference: Inference,
    pub premises: SmallVec<[StepId; 2]>,
}

/// How a step is justified. Export turns each of these into rules of the kernel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inference {
    Open,
    Rule(Rule),
    /// A term witness at its own type.
    Variable,
    /// One `∨` rule on that side for each ordinal of a guard.
    Guard(Side),
    /// A subtyping to prove by a block of its own, once it is ground.
    Circular(Origin),
    Call(CallId),
    /// A function has the scheme of the block that types it.
    Generalise(HypothesisId),
    /// A scheme on the left is used at these sizes.
    Instantiate(Rc<[NodeId]>),
}

/// The place in the source that a goal serves, and the first step made for it there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub span: Span,
    pub step: StepId,
    pub purpose: Purpose,
}

/// What is done with the term at an origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Passed,
    Applied,
    Matched,
}

/// `context ⊢ subject ∈ left ⊂ right`, to be justified in `step`.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub step: StepId,
    pub context: ContextId,
    pub subject: NodeId,
    pub left: NodeId,
    pub right: NodeId,
    pub origin: Origin,
    pub path: Path,
}

/// What lies between a goal and its origin, as far as it bounds the search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Path {
    pub phase: Phase,
    pub last_visit: Option<VisitId>,
    /// How often a run of quantifiers was instantiated.
    pub instantiations: u8,
}

/// When a goal on a recursive type is left to a block, rather than unfolded in place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    /// Unfolding keeps the real subject, which later steps may mention: cut as late as possible.
    #[default]
    Direct,
    /// As `Direct`, but below an unfolding, so an instantiation could now repeat for ever.
    Unfolded,
    /// At the start of a block, which must do something before it calls another.
    Opening,
    /// Cut at the next recursive type.
    Cutting,
}

impl Goal {
    pub fn on(&self, side: Side) -> NodeId {
        match side {
            Side::Left => self.left,
            Side::Right => self.right,
        }
    }

    pub fn with(mut self, side: Side, ty: NodeId) -> Self {
        match side {
            Side::Left => self.left = ty,
            Side::Right => self.right = ty,
        }
        self
    }
}

pub struct Steps(Table<StepId, Step>);

impl Default for Steps {
    fn default() -> Self {
        const TYPICAL_STEPS: usize = 128;
        Self(Table::with_capacity(TYPICAL_STEPS))
    }
}

impl Index<StepId> for Steps {
    type Output = Step;

    fn index(&self, id: StepId) -> &Step {
        &self.0[id]
    }
}

impl Steps {
    pub fn next_id(&self) -> StepId {
        self.0.next_key()
    }

    /// Justifies an open step as another with the same judgment is.
    pub fn justify_as(&mut self, step: StepId, other: StepId) {
        self.0[step] = self.0[other].clone();
    }

    pub fn open(&mut self, context: ContextId, judgment: Judgment) -> StepId {
        self.0.push(Step {
            context,
            judgment,
            inference: Inference::Open,
            premises: SmallVec::new(),
        })
    }

    pub fn justify(&mut self, step: StepId, inference: Inference, premises: &[StepId]) {
        let step = &mut self.0[step];
        step.inference = inference;
        step.premises = SmallVec::from_slice(premises);
    }

    /// Adds the finished step `context ⊢ term : ty`.
    pub fn typed(
        &mut self,
        context: ContextId,
        (term, ty): (NodeId, NodeId),
        inference: Inference,
        premises: &[StepId],
    ) -> StepId {
        let step = self.open(context, Judgment::Typing { term, ty });
        self.justify(step, inference, premises);
        step
    }

    /// A goal that is its own origin.
    pub fn goal(
        &mut self,
        context: ContextId,
        span: Span,
        subject: NodeId,
        (left, right): (NodeId, NodeId),
    ) -> Goal {
        let step = self.0.next_key();
        self.restate(Goal {
            step,
            context,
            subject,
            left,
            right,
            origin: Origin {
                span,
                step,
                purpose: Purpose::Passed,
            },
            path: Path::default(),
        })
    }

    /// Gives a goal, usually an edited copy of another, a step of its own.
    pub fn restate(&mut self, goal: Goal) -> Goal {
        let judgment = Judgment::Subtyping {
            term: goal.subject,
            left: goal.left,
            right: goal.right,
        };
        let step = self.open(goal.context, judgment);
        Goal { step, ..goal }
    }

    /// Justifies the step of `edited` by a rule whose one premise is `edited` itself.
    pub fn reduce(&mut self, inference: Inference, edited: Goal) -> Goal {
        let premise = self.restate(edited);
        self.justify(edited.step, inference, &[premise.step]);
        premise
    }
}
