//! The derivation under construction: its steps, contexts and blocks, and what each provisional
//! node stands for so far. It decides nothing; the solvers and the rules fill it in.

mod blocks;
mod contexts;
mod dependency;
mod failure;
mod fuel;
mod order;
mod provenance;
mod size_variables;
mod solutions;
mod steps;

use std::cell::RefCell;

use subcert_certificate::NodeId;

pub use blocks::{Blocks, Call, CallId, Hypothesis, Parameter, Recursion, RecursionId};
pub use contexts::{ContextId, Contexts, Fact};
pub use failure::{Failure, LoopFailure, Outcome, Progress};
pub use fuel::Fuel;
pub use order::{Ladder, Level, Order};
pub use provenance::Provenance;
pub use size_variables::{Constraint, Demand, Role, SizeVariables};
pub use solutions::Solutions;
pub use steps::{Goal, Inference, Origin, Path, Phase, Purpose, Site, StepId, Steps, VisitId};

use crate::graph::Graph;
use crate::support::Memo;

/// The parts of one attempt's derivation. Each guards its own state; the methods here are the
/// questions that span several. All of them work on a shared reference, which is all that export
/// and explanation get.
pub struct Draft<'a> {
    pub fuel: Fuel<'a>,
    pub steps: Steps,
    pub contexts: Contexts,
    pub blocks: Blocks,
    pub solutions: Solutions,
    pub sizes: SizeVariables,
    pub provenance: Provenance,
    visited: RefCell<Memo>,
}

impl<'a> Draft<'a> {
    pub fn new(fuel: Fuel<'a>) -> Self {
        Self {
            fuel,
            steps: Steps::default(),
            contexts: Contexts::new(),
            blocks: Blocks::default(),
            solutions: Solutions::default(),
            sizes: SizeVariables::default(),
            provenance: Provenance::default(),
            visited: RefCell::default(),
        }
    }

    /// The same, to be kept after its search.
    pub fn detached(self) -> Draft<'static> {
        Draft {
            fuel: self.fuel.detached(),
            steps: self.steps,
            contexts: self.contexts,
            blocks: self.blocks,
            solutions: self.solutions,
            sizes: self.sizes,
            provenance: self.provenance,
            visited: self.visited,
        }
    }

    /// See [`Solutions::resolve`].
    pub fn resolve(&mut self, graph: &mut Graph, ty: NodeId) -> NodeId {
        self.solutions.resolve(graph, &self.fuel, ty)
    }
}

/// An empty graph and derivation with fuel to spare, and a place to blame.
#[cfg(test)]
pub fn blank() -> (Graph, Draft<'static>, Origin) {
    let draft = Draft::new(Fuel::new(1 << 20, None));
    let program = subcert_syntax::Loader::new()
        .load_text("a.typ", "eval {}")
        .unwrap();
    let origin = Origin {
        span: program.claims()[0].span,
        step: draft.steps.next_id(),
        purpose: Purpose::Passed,
    };
    (Graph::new(None), draft, origin)
}
