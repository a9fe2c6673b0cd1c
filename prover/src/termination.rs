//! The size-change test on a call graph, by the kernel's own closure.

use subcert_certificate::Entry;
use subcert_kernel::closure::{self, Edge};

use crate::recursion::CallId;
use crate::search::{Failure, LoopFailure, Origin, Outcome, Search};
use crate::strategy::{Inference, Strategy};
use crate::table::Key;

/// The first attempt may do all the work that the kernel allows. Later ones are many, and get this.
const LATER_CLOSURE_WORK: u64 = 1 << 27;

/// Why an edge is there.
#[derive(Clone, Copy)]
pub enum Reason {
    Typing(CallId),
    Subtyping(Origin),
}

impl Search<'_> {
    /// Fails with the reasons along a bad cycle, if there is one. There is one reason per edge.
    pub fn check_termination(
        &self,
        arities: &[usize],
        edges: &[Edge],
        reasons: &[Reason],
    ) -> Outcome<()> {
        let verdict = if self.strategy == Strategy::first(Inference::Bounds) {
            closure::check(arities, edges)
        } else {
            closure::check_within(arities, edges, LATER_CLOSURE_WORK)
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
    pub fn check_recursive_calls(&mut self) -> Outcome<()> {
        let mut matrices: Vec<(usize, usize, Vec<Entry>)> = Vec::new();
        let mut reasons = Vec::new();
        for id in self.recursions.calls.keys() {
            let call = &self.recursions.calls[id];
            let (Some(caller), callee, context) = (call.caller, call.callee, call.context) else {
                continue;
            };
            let mut columns = self.rows(callee);
            columns[..call.arguments.len()].copy_from_slice(&call.arguments);
            let members = self.members(context);
            matrices.push((
                caller.position(),
                callee.position(),
                self.matrix(&members, &self.rows(caller), &columns),
            ));
            reasons.push(Reason::Typing(id));
        }
        let edges: Vec<Edge> = matrices
            .iter()
            .map(|&(from, to, ref entries)| Edge { from, to, entries })
            .collect();
        let arities: Vec<usize> = self
            .recursions
            .hypotheses
            .keys()
            .map(|block| self.rows(block).len())
            .collect();
        if edges.is_empty() {
            Ok(())
        } else {
            self.check_termination(&arities, &edges, &reasons)
        }
    }
}
