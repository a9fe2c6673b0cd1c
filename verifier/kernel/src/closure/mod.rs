//! The size-change test: does every infinite path of a call graph decrease an ordinal for ever?
//!
//! An infinite path ends up among the blocks `≥ i` of one strongly connected component, where `i`
//! is the least block that it visits infinitely often. So for each such *source* `i`, it is enough
//! to test the loops from `i` to `i` through those blocks.
//!
//! ```
//! use subcert_certificate::{Entry, Relation};
//! use subcert_kernel::closure::{Edge, check};
//!
//! let call = |relation| [Entry { row: 0, column: 0, relation }];
//! let (less, same) = (call(Relation::Less), call(Relation::AtMost));
//! assert!(check(&[1], &[Edge { from: 0, to: 0, entries: &less }]).is_ok());
//! assert!(check(&[1], &[Edge { from: 0, to: 0, entries: &same }]).is_err());
//! ```

mod graph;
mod matrix;
mod search;

use subcert_certificate::Entry;

use crate::work::run_jobs;
use graph::Graph;
pub use matrix::Matrix;

/// The most rows, or columns, that a matrix may have.
pub const MAX_ARITY: usize = 64;

/// The work that [`check`] may take: so much, and so much more for each edge.
const WORK_LIMIT: u64 = 1 << 31;
const WORK_PER_EDGE: u64 = 1 << 10;

/// The most rows, of 16 bytes, in the matrices of all the arcs; and likewise in one search. So
/// a search keeps under 2²¹ paths, and the work of comparing a matrix with them all fits 32 bits.
const MAX_ROWS: usize = 1 << 24;

/// The sources of a graph with fewer edges on cycles are searched one after the other.
const PARALLEL_EDGES: usize = 256;

/// A call from one block to another, with the finite entries of its matrix in any order.
#[derive(Clone, Copy, Debug)]
pub struct Edge<'a> {
    pub from: usize,
    pub to: usize,
    pub entries: &'a [Entry],
}

/// Why a call graph is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Going round `cycle` for ever decreases nothing.
    Loop {
        /// Positions of edges, at least one, each starting where the one before ends.
        cycle: Vec<usize>,
        /// The product of their matrices.
        matrix: Matrix,
    },
    /// The work ran out among the loops of this block.
    WorkLimit { block: usize },
    /// This edge leaves the graph, or it is on a cycle and [`Matrix::new`] refuses its matrix.
    Malformed { edge: usize },
}

/// Tests the graph whose block `i` has `arities[i]` ordinals: its parameters and carried ordinals.
///
/// Large graphs use the current rayon pool. The result does not depend on the number of threads.
pub fn check(arities: &[usize], edges: &[Edge]) -> Result<(), Failure> {
    let allowance = WORK_PER_EDGE.saturating_mul(edges.len() as u64);
    check_within(arities, edges, WORK_LIMIT.saturating_add(allowance))
}

/// [`check`] with another limit on work. A unit takes about a nanosecond.
pub fn check_within(arities: &[usize], edges: &[Edge], limit: u64) -> Result<(), Failure> {
    let graph = Graph::new(arities, edges)?;
    let parallel = graph.arcs.len() >= PARALLEL_EDGES;
    run_jobs(&graph.sources(edges), parallel, limit, |&source, meter| {
        search::check_loops(&graph, source, meter)
    })
}
