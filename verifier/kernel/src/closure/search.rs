//! The loops of one source, found by extending paths one edge at a time.
//!
//! Of the paths to a block, only those of weakest matrix are kept: a stronger one stays stronger
//! whatever follows it. The price is that *every* loop kept is tested, idempotent or not.

#![expect(clippy::indexing_slicing, reason = "paths are never removed")]
#![expect(clippy::arithmetic_side_effects, reason = "see `MAX_ROWS`")]

use std::collections::VecDeque;

use foldhash::HashMap;
use rayon::prelude::*;

use super::graph::{Arc, Graph};
use super::matrix::Row;
use super::{Failure, MAX_ROWS, Matrix};
use crate::refusal::ensure;
use crate::work::Meter;

/// The most extensions in a round. They are compared with the paths of earlier rounds in parallel,
/// if the round before took `PARALLEL_WORK`.
const ROUND: usize = 256;
const PARALLEL_WORK: usize = 1 << 16;

/// The work of an extension, and that of each row of a matrix. They also pay for the memory.
const EXTENSION_WORK: usize = 128;
const ROW_WORK: usize = 16;

/// The memory of a path beside its matrix, in rows. An extension that waits takes two.
const PATH_ROWS: usize = 12;

/// The path that follows a path, or else starts at the source, with one more arc.
type Extension<'a> = (Option<usize>, &'a Arc);

/// A new matrix, and the positions of the paths whose matrix is stronger.
type Candidate = (Matrix, Vec<usize>);

#[derive(Default)]
struct Search<'a> {
    /// Every path that was kept. It loses its matrix when a weaker one displaces it.
    paths: Vec<(Extension<'a>, Option<Matrix>)>,
    /// The paths still kept to each block, oldest first: their summaries and positions.
    kept: HashMap<usize, Vec<(Row, usize)>>,
}

/// Tests every loop from `source` to itself through the blocks `≥ source`.
pub(super) fn check_loops(graph: &Graph, source: usize, mut meter: Meter) -> Result<(), Failure> {
    let extend = |path, block| graph.arcs_from(block, source).map(move |arc| (path, arc));
    let exhausted = Failure::WorkLimit { block: source };
    // The search starts from edges: the empty path would displace a loop that changes nothing.
    let mut pending: VecDeque<Extension> = extend(None, source).collect();
    let (mut search, mut round, mut work) = (Search::default(), Vec::new(), 0);
    while !pending.is_empty() {
        let batch = pending.drain(..pending.len().min(ROUND));
        let attempt = |extension| (extension, search.attempt(extension));
        match std::mem::take(&mut work) {
            ..PARALLEL_WORK => round.extend(batch.map(attempt)),
            _ => round.par_extend(Vec::from_iter(batch).into_par_iter().map(attempt)),
        }
        let first = search.paths.len();
        for (last @ (_, arc), (candidate, mut cost)) in round.drain(..) {
            if let Some(new) = candidate.and_then(|c| search.compare(c, arc.to, first, &mut cost)) {
                if arc.to == source && !new.0.decreases() {
                    let (cycle, matrix) = (search.edges(last), new.0);
                    return Err(Failure::Loop { cycle, matrix });
                }
                let rows = search.paths.len() * (PATH_ROWS + new.0.size().0);
                let next = extend(Some(search.keep(last, new)), arc.to);
                cost = cost.saturating_add(EXTENSION_WORK.saturating_mul(next.len()));
                pending.extend(next);
                ensure!(rows + 2 * pending.len() <= MAX_ROWS, exhausted);
            }
            ensure!(meter.charge(cost), exhausted);
            work = cost.saturating_add(work);
        }
    }
    meter.settle().then_some(()).ok_or(exhausted)
}

impl<'a> Search<'a> {
    /// The matrix of an extension, unless the paths kept make it needless; and the work taken.
    fn attempt(&self, (prefix, arc): Extension) -> (Option<Candidate>, usize) {
        let matrix = match prefix.map(|prefix| &self.paths[prefix].1) {
            Some(Some(prefix)) => prefix.product(&arc.matrix),
            Some(None) => return (None, 0),
            None => arc.matrix.clone(),
        };
        let mut work = matrix.size().0 * (ROW_WORK + arc.matrix.size().0);
        let candidate = self.compare((matrix, Vec::new()), arc.to, 0, &mut work);
        (candidate, work)
    }

    /// Compares `new` with the paths to the block `to`, from position `first` on. Drops it if one
    /// of them is weaker, or the same.
    fn compare(
        &self,
        new: Candidate,
        to: usize,
        first: usize,
        work: &mut usize,
    ) -> Option<Candidate> {
        let (matrix, mut stronger) = new;
        let (own, kept) = (matrix.summary(), self.kept.get(&to).map_or(&[][..], |k| k));
        let kept = &kept[kept.partition_point(|&(_, path)| path < first)..];
        *work += kept.len();
        for &(summary, path) in kept.iter().rev() {
            if (summary.is_weaker_than(own) || own.is_weaker_than(summary))
                && let Some(old) = &self.paths[path].1
            {
                *work += ROW_WORK + old.size().0;
                if old.is_weaker_than(&matrix) {
                    return None;
                }
                stronger.extend(matrix.is_weaker_than(old).then_some(path));
            }
        }
        Some((matrix, stronger))
    }

    /// Keeps a path in place of the stronger ones, and gives its position.
    fn keep(&mut self, last @ (_, arc): Extension<'a>, (matrix, stronger): Candidate) -> usize {
        let kept = self.kept.entry(arc.to).or_default();
        if !stronger.is_empty() {
            stronger.iter().for_each(|&old| self.paths[old].1 = None);
            kept.retain(|&(_, path)| self.paths[path].1.is_some());
        }
        kept.push((matrix.summary(), self.paths.len()));
        self.paths.push((last, Some(matrix)));
        self.paths.len() - 1
    }

    /// The edges of a path, first to last.
    fn edges(&self, last: Extension) -> Vec<usize> {
        let back = std::iter::successors(Some(last), |&(prefix, _)| Some(self.paths[prefix?].0));
        let mut edges: Vec<_> = back.map(|(_, arc)| arc.edge).collect();
        edges.reverse();
        edges
    }
}
