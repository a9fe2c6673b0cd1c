//! The part of a call graph that lies on cycles.

#![expect(clippy::indexing_slicing, reason = "`Graph::new` checks the edges")]
#![expect(clippy::arithmetic_side_effects, reason = "it counts items of slices")]

use std::collections::BTreeSet;

use super::{Edge, Failure, MAX_ROWS, Matrix};
use crate::refusal::ensure;

/// An edge within a strongly connected component.
pub(super) struct Arc {
    /// Its position among the edges given.
    pub edge: usize,
    pub to: usize,
    pub matrix: Matrix,
}

pub(super) struct Graph {
    /// Sorted by caller, then from the greatest callee down.
    pub arcs: Vec<Arc>,
    /// The arcs that leave block `i` start at `starts[i]`.
    starts: Vec<usize>,
}

impl Graph {
    pub fn new(arities: &[usize], edges: &[Edge]) -> Result<Graph, Failure> {
        let count = arities.len();
        if let Some(edge) = edges.iter().position(|e| e.from.max(e.to) >= count) {
            return Err(Failure::Malformed { edge });
        }
        let mut sorted: Vec<_> = edges.iter().enumerate().collect();
        sorted.sort_by_key(|(_, edge)| (edge.from, std::cmp::Reverse(edge.to)));
        let callees: Vec<_> = sorted.iter().map(|(_, edge)| edge.to).collect();
        let component = components(&starts(count, edges.iter().map(|e| e.from)), &callees);

        let (mut arcs, mut rows) = (Vec::with_capacity(edges.len()), 0);
        for (edge, &Edge { from, to, entries }) in sorted {
            if component[from] == component[to] {
                let matrix = Matrix::new(arities[from], arities[to], entries);
                let matrix = matrix.ok_or(Failure::Malformed { edge })?;
                rows = arities[from].saturating_add(rows);
                ensure!(rows <= MAX_ROWS, Failure::WorkLimit { block: from });
                arcs.push(Arc { edge, to, matrix });
            }
        }
        let starts = starts(count, arcs.iter().map(|arc| edges[arc.edge].from));
        Ok(Graph { arcs, starts })
    }

    /// The blocks that can be the least of a cycle: those called from a block that is no less.
    pub fn sources(&self, edges: &[Edge]) -> Vec<usize> {
        let closing = self.arcs.iter().filter(|a| a.to <= edges[a.edge].from);
        Vec::from_iter(BTreeSet::from_iter(closing.map(|arc| arc.to)))
    }

    /// The arcs from `block` to the blocks `≥ least`.
    pub fn arcs_from(&self, block: usize, least: usize) -> std::slice::Iter<'_, Arc> {
        let arcs = &self.arcs[self.starts[block]..self.starts[block + 1]];
        arcs[..arcs.partition_point(|arc| arc.to >= least)].iter()
    }
}

/// For each block, and for one past the last, the number of `callers` that are less than it.
fn starts(count: usize, callers: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut starts = vec![0; count + 1];
    callers.for_each(|caller| starts[caller + 1] += 1);
    (0..count).for_each(|block| starts[block + 1] += starts[block]);
    starts
}

/// Names the strongly connected component of each block, by Gabow's path-based algorithm. Block
/// `i` calls `callees[starts[i]..starts[i + 1]]`.
fn components(starts: &[usize], callees: &[usize]) -> Vec<Option<usize>> {
    let count = starts.len() - 1;
    let mut component = vec![None; count];
    // The blocks met and not yet in a component, and where each was put among them.
    let (mut open, mut position) = (Vec::with_capacity(count), vec![None; count]);
    // The positions in `open` that may still start a component.
    let mut boundaries = Vec::with_capacity(count);
    // The path of the search, with the calls left to follow. Below it, something calls every block.
    let mut path: Vec<(usize, std::slice::Iter<usize>)> = Vec::with_capacity(count);
    let mut roots = 0..count;
    loop {
        let next = match path.last_mut() {
            Some((_, calls)) => calls.next().copied(),
            None => roots.next(),
        };
        if let Some(block) = next {
            if position[block].is_none() {
                position[block] = Some(open.len());
                boundaries.push(open.len());
                open.push(block);
                path.push((block, callees[starts[block]..starts[block + 1]].iter()));
            } else if component[block].is_none() {
                while boundaries.pop_if(|b| Some(*b) > position[block]).is_some() {}
            }
        } else if let Some((block, _)) = path.pop() {
            if let Some(start) = boundaries.pop_if(|b| Some(*b) == position[block]) {
                open.drain(start..).for_each(|b| component[b] = Some(block));
            }
        } else {
            return component;
        }
    }
}
