//! The loops of one source, found by extending paths one edge at a time.
//!
//! Of the paths to a block, only those of weakest matrix are kept: a stronger one stays stronger
//! whatever follows it. The price is that *every* loop kept is tested, idempotent or not.

#![expect(clippy::indexing_slicing, reason = "paths are never removed")]

use std::collections::VecDeque;

use foldhash::HashMap;
use rayon::prelude::*;

use super::graph::{Arc, Graph};
use super::matrix::Row;
use super::{Failure, Matrix};
use crate::work::{Budget, Meter};

/// The most extensions in a round. They are compared with the paths of earlier rounds in parallel,
/// if the round before took `PARALLEL_WORK`.
const ROUND: usize = 256;
const PARALLEL_WORK: usize = 1 << 16;

/// The work of an extension, apart from that on its matrix. It also pays for its memory.
const EXTENSION_WORK: usize = 128;

/// The path that follows `arc` after the path `prefix`, or from the source.
#[derive(Clone, Copy)]
struct Extension<'a> {
    prefix: Option<usize>,
    arc: &'a Arc,
}

struct Path<'a> {
    last: Extension<'a>,
    matrix: Matrix,
    /// A weaker path to the same block has been found since.
    displaced: bool,
}

/// A path that is kept, as the summary of its matrix and its position.
type Kept = (Row, usize);

struct Search<'a> {
    paths: Vec<Path<'a>>,
    /// For each block, oldest first.
    kept: HashMap<usize, Vec<Kept>>,
}

/// A new matrix, and the paths found so far that it displaces.
struct Candidate {
    matrix: Matrix,
    displaces: Vec<usize>,
}

/// Tests every loop from `source` to itself through the blocks `≥ source`.
pub(super) fn check_loops(graph: &Graph, source: usize, budget: &Budget) -> Result<(), Failure> {
    let extensions = |prefix, block| {
        let arcs = graph.arcs_from(block, source).iter();
        arcs.map(move |arc| Extension { prefix, arc })
    };
    let (paths, kept) = Default::default();
    let mut search = Search { paths, kept };
    let mut meter = Meter::new(budget);
    let exhausted = || Failure::WorkLimit { block: source };
    // The search starts from edges: the empty path would displace a loop that changes nothing.
    let mut pending: VecDeque<_> = extensions(None, source).collect();
    let (mut round, mut work) = (Vec::new(), 0);
    while !pending.is_empty() {
        let batch = pending.drain(..pending.len().min(ROUND));
        let attempt = |extension| (extension, search.attempt(extension));
        match work {
            ..PARALLEL_WORK => round.extend(batch.map(attempt)),
            _ => round.par_extend(Vec::from_iter(batch).into_par_iter().map(attempt)),
        }
        let first_of_round = search.paths.len();
        work = 0;
        for (last, (candidate, attempt_work)) in round.drain(..) {
            work += attempt_work;
            let Some(path) =
                candidate.and_then(|c| search.keep(last, c, first_of_round, &mut work))
            else {
                continue;
            };
            let matrix = &search.paths[path].matrix;
            if last.arc.to == source && !matrix.decreases() {
                let (cycle, matrix) = (search.edges(path), matrix.clone());
                return Err(Failure::Loop { cycle, matrix });
            }
            let next = extensions(Some(path), last.arc.to);
            if !meter.charge(EXTENSION_WORK * next.len()) {
                return Err(exhausted());
            }
            pending.extend(next);
        }
        if !meter.charge(work) {
            return Err(exhausted());
        }
    }
    meter.settle().then_some(()).ok_or_else(exhausted)
}

impl<'a> Search<'a> {
    /// Computes the matrix of `extension`, unless it turns out to be needless. Gives the work too.
    fn attempt(&self, Extension { prefix, arc }: Extension) -> (Option<Candidate>, usize) {
        let matrix = match prefix.map(|prefix| &self.paths[prefix]) {
            Some(prefix) if prefix.displaced => return (None, 0),
            Some(prefix) => prefix.matrix.product(&arc.matrix),
            None => arc.matrix.clone(),
        };
        let rows = matrix.size().0;
        let mut work = rows * (rows + arc.matrix.size().0 + size_of::<Row>());
        let displaces = Vec::new();
        let candidate = self.compare(Candidate { matrix, displaces }, arc.to, 0, &mut work);
        (candidate, work)
    }

    /// Compares `new` with the paths to `block` from position `first` on. Drops it if one of them
    /// is weaker, or the same.
    fn compare(
        &self,
        mut new: Candidate,
        block: usize,
        first: usize,
        work: &mut usize,
    ) -> Option<Candidate> {
        let kept = self.kept.get(&block).map_or(&[][..], Vec::as_slice);
        let kept = &kept[kept.partition_point(|&(_, path)| path < first)..];
        let own = new.matrix.summary();
        *work += kept.len();
        for &(summary, path) in kept.iter().rev() {
            if summary.is_weaker_than(own) || own.is_weaker_than(summary) {
                let old = &self.paths[path].matrix;
                *work += old.size().0 + size_of::<Row>();
                if old.is_weaker_than(&new.matrix) {
                    return None;
                } else if new.matrix.is_weaker_than(old) {
                    new.displaces.push(path);
                }
            }
        }
        Some(new)
    }

    /// Keeps a candidate, unless a path from position `first` on makes it needless.
    fn keep(
        &mut self,
        last: Extension<'a>,
        new: Candidate,
        first: usize,
        work: &mut usize,
    ) -> Option<usize> {
        let Candidate { matrix, displaces } = self.compare(new, last.arc.to, first, work)?;
        let kept = self.kept.entry(last.arc.to).or_default();
        if !displaces.is_empty() {
            (displaces.iter()).for_each(|&path| self.paths[path].displaced = true);
            *work += kept.len();
            kept.retain(|&(_, path)| !self.paths[path].displaced);
        }
        let (path, displaced) = (self.paths.len(), false);
        kept.push((matrix.summary(), path));
        self.paths.push(Path {
            last,
            matrix,
            displaced,
        });
        Some(path)
    }

    /// The edges of a path, first to last.
    fn edges(&self, path: usize) -> Vec<usize> {
        let prefixes = std::iter::successors(Some(path), |&path| self.paths[path].last.prefix);
        let mut edges: Vec<_> = prefixes.map(|p| self.paths[p].last.arc.edge).collect();
        edges.reverse();
        edges
    }
}
