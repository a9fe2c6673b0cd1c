//! The size-change test on a call graph, by the kernel's own closure.

use subcert_certificate::Entry;
use subcert_kernel::closure::{self, Edge};

use super::pruning::needed_entries;
use crate::derivation::{CallId, Draft, Failure, LoopFailure, Origin, Outcome};
use crate::graph::Graph;
use crate::support::Key;

const REDUCED_WORK: u64 = 1 << 27;

/// Why an edge is there.
#[derive(Clone, Copy)]
pub enum Reason {
    Typing(CallId),
    Subtyping(Origin),
}

/// How much work the test may do.
#[derive(Clone, Copy)]
pub enum Effort {
    /// All that the kernel allows.
    Full,
    /// Less, for one of many attempts.
    Reduced,
    /// As much for subtypings. The calls between fixpoints are not tested.
    SubtypingsOnly,
}

/// Fails with the reasons along a bad cycle, if there is one. There is one reason per edge.
pub fn check_termination(
    effort: Effort,
    arities: &[usize],
    edges: &[Edge],
    reasons: &[Reason],
) -> Outcome<()> {
    let needed = needed_entries(edges);
    let pruned = edges.iter().zip(&needed);
    let edges = Vec::from_iter(pruned.map(|(&edge, entries)| Edge { entries, ..edge }));
    let verdict = match effort {
        Effort::Full => closure::check(arities, &edges),
        Effort::Reduced | Effort::SubtypingsOnly => {
            closure::check_within(arities, &edges, REDUCED_WORK)
        }
    };
    let cycle = match verdict {
        Ok(()) => return Ok(()),
        Err(closure::Failure::Loop { cycle, .. }) => cycle,
        Err(_) => return Err(Failure::Limit("the work that the size-change test may do")),
    };
    let mut calls = Vec::new();
    for edge in cycle {
        match reasons[edge] {
            Reason::Typing(call) => calls.push(call),
            Reason::Subtyping(origin) => {
                return Err(Failure::Loop(LoopFailure::Subtyping(origin)));
            }
        }
    }
    Err(Failure::Loop(LoopFailure::Calls(calls)))
}

/// Tests the calls between fixpoints, so that an attempt that loops pays for no export.
pub fn check_recursive_calls(graph: &Graph, draft: &Draft, effort: Effort) -> Outcome<()> {
    let mut matrices: Vec<(usize, usize, Vec<Entry>)> = Vec::new();
    let mut reasons = Vec::new();
    for id in draft.blocks.calls() {
        let call = &draft.blocks[id];
        let (Some(caller), callee, context) = (call.caller, call.callee, call.context) else {
            continue;
        };
        let mut columns = draft.blocks.rows(callee);
        columns[..call.arguments.len()].copy_from_slice(&call.arguments);
        let members = draft.members(graph, context);
        matrices.push((
            caller.position(),
            callee.position(),
            draft
                .order(graph)
                .matrix(&members, &draft.blocks.rows(caller), &columns),
        ));
        reasons.push(Reason::Typing(id));
    }
    let edges: Vec<Edge> = matrices
        .iter()
        .map(|&(from, to, ref entries)| Edge { from, to, entries })
        .collect();
    let arities: Vec<usize> = draft
        .blocks
        .hypotheses()
        .map(|block| draft.blocks.rows(block).len())
        .collect();
    if edges.is_empty() || matches!(effort, Effort::SubtypingsOnly) {
        Ok(())
    } else {
        check_termination(effort, &arities, &edges, &reasons)
    }
}
