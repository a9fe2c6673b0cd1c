//! The call graph of a certificate, in which every call step is an edge.

use subcert_certificate::current::{Rule, StepId};

use crate::block::Site;
use crate::closure::{self, Edge, Failure};
use crate::refusal::{Place, Reason::*, Refusal, Result};
use crate::table::{Table, arity};

/// Runs the size-change test on the blocks of all theorems as one graph, so that they share one
/// limit on work. No edge joins two theorems. It takes the `table`, to free its memory first.
#[expect(clippy::indexing_slicing, reason = "the closure names its own input")]
pub(crate) fn check_well_founded(table: Table, sites: &[Site]) -> Result<(), Refusal> {
    let mut arities = Vec::with_capacity(sites.len());
    let (mut edges, mut steps) = (Vec::new(), Vec::new());
    for (from, &(_, _, block_id, block)) in sites.iter().enumerate() {
        let root = from.saturating_sub(block_id.index());
        let sequent = block.sequent.and_then(|id| table.sequent(id).ok());
        arities.push(sequent.map_or(0, arity));
        for (step, id) in block.steps.iter().zip((0..).map(StepId)) {
            if let Rule::Call(call) = &step.rule {
                let to = root.saturating_add(call.block.index());
                let entries = &call.matrix;
                edges.push(Edge { from, to, entries });
                steps.push((block_id, id));
            }
        }
    }
    drop(table);
    closure::check(&arities, &edges).map_err(|failure| {
        let (block, reason) = match failure {
            Failure::Loop { cycle, matrix } => {
                let calls = cycle.iter().map(|&edge| steps[edge]).collect();
                (edges[cycle[0]].from, NotWellFounded(calls, matrix))
            }
            Failure::WorkLimit { block } => (block, ClosureLimit),
            // The rule for calls has refused these already.
            Failure::Malformed { edge } => (edges[edge].from, ArityLimit),
        };
        reason.at(Place::Block(sites[block].0, sites[block].2))
    })
}
