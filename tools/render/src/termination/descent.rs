//! Which entries of the matrices make a cycle of calls well founded.
//!
//! An ordinal that decreases for ever ends up going round a cycle of entries with a −1 on it, so
//! no other entry matters. Where every call passes on one such ordinal, the calls that decrease it
//! can only happen finitely often, and the others are explained without them.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::{Entry, Relation};

use crate::calls::Edge;
use crate::components::components;

/// The longest lexicographic order that is looked for, which keeps the search linear.
const MAX_LEVELS: usize = 8;

/// A block, and a row of its matrices.
pub(super) type Row = (usize, usize);
/// The position of an edge, and an entry of its matrix.
type Fact = (usize, Entry);

pub(super) struct Measure {
    pub(super) rows: Vec<Row>,
    /// It has one row in each block. Otherwise its sizes only decrease together.
    pub(super) is_single: bool,
}

#[derive(Default)]
pub(super) struct Descent {
    /// From the most significant.
    pub(super) measures: Vec<Measure>,
    /// By edge, the entries that matter, in the order of the measures.
    pub(super) entries: FxHashMap<usize, Vec<Entry>>,
}

impl Descent {
    /// `cycle` is one of the [`cycles`]. Rows that are `alike` are preferred as one measure.
    pub(super) fn new(edges: &[Edge], cycle: &[usize], alike: impl Fn(Row, Row) -> bool) -> Self {
        let mut descent = Self::default();
        let mut pending = VecDeque::from([(cycle.to_vec(), 0)]);
        while let Some((cycle, level)) = pending.pop_front() {
            let facts_of = |&edge: &usize| {
                (edges[edge].matrix.entries.iter()).map(move |&entry| (edge, entry))
            };
            let facts: Vec<Fact> = cycle.iter().flat_map(facts_of).collect();
            let mut straight = facts.clone();
            straight.retain(|&fact| {
                let (row, column) = ends(edges, fact);
                alike(row, column)
            });
            let (straight, all) = (threads(edges, &straight), threads(edges, &facts));
            let single = (straight.iter().chain(&all))
                .filter(|thread| level < MAX_LEVELS && is_single(edges, thread, cycle.len()))
                .min_by_key(|thread| thread.iter().filter(|&fact| !is_strict(fact)).count());
            match single {
                Some(thread) => {
                    descent.add(edges, thread, true);
                    let kept = thread.iter().filter(|&fact| !is_strict(fact));
                    let inner = cycles(edges, &kept.map(|fact| fact.0).collect::<Vec<_>>());
                    pending.extend(inner.into_iter().map(|cycle| (cycle, level + 1)));
                }
                None => descent.add(edges, &all.concat(), false),
            }
        }
        descent
    }

    fn add(&mut self, edges: &[Edge], facts: &[Fact], is_single: bool) {
        let mut rows: Vec<Row> = facts.iter().map(|&fact| ends(edges, fact).0).collect();
        rows.sort_unstable();
        rows.dedup();
        self.measures.push(Measure { rows, is_single });
        for &(edge, entry) in facts {
            self.entries.entry(edge).or_default().push(entry);
        }
    }
}

/// Those of the edges `among` that lie on a cycle, by strongly connected component.
pub(super) fn cycles(edges: &[Edge], among: &[usize]) -> Vec<Vec<usize>> {
    components(among, |edge| (edges[edge].from, edges[edge].to))
}

/// The sets of entries round which a size can go and decrease.
fn threads(edges: &[Edge], facts: &[Fact]) -> Vec<Vec<Fact>> {
    let mut threads = components(facts, |fact| ends(edges, fact));
    threads.retain(|thread| thread.iter().any(is_strict));
    threads
}

/// Whether a thread has one row in each block, and goes through each of so many calls.
fn is_single(edges: &[Edge], thread: &[Fact], calls: usize) -> bool {
    let rows: FxHashSet<Row> = thread.iter().map(|&fact| ends(edges, fact).0).collect();
    let blocks: FxHashSet<usize> = rows.iter().map(|row| row.0).collect();
    thread.len() == calls && rows.len() == blocks.len()
}

fn is_strict(fact: &Fact) -> bool {
    fact.1.relation == Relation::Less
}

fn ends(edges: &[Edge], (edge, entry): Fact) -> (Row, Row) {
    let Edge { from, to, .. } = edges[edge];
    ((from, entry.row.into()), (to, entry.column.into()))
}
