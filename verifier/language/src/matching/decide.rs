//! The decision tree of a match. Each test is on the leftmost place that the first row checks.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::places::{Form, PlaceId, Places};
use super::rows::{Check, CheckId, FactsId, Rows};
use super::{Meter, Translated};
use crate::with_stack;

/// A node comes after all those below it.
pub type NodeId = usize;

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// No row matches. It is only ever a default.
    Fail,
    /// With the facts of the row, and of the alternatives that matched.
    Leaf {
        row: usize,
        facts: Vec<FactsId>,
    },
    Test(Test),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Test {
    pub place: PlaceId,
    /// By the places of their payloads, in order.
    pub branches: Vec<(PlaceId, NodeId)>,
    pub default: NodeId,
    /// Whether the `case` has the default branch.
    pub keeps_default: bool,
}

impl Test {
    /// The nodes below it, with the default if `with_default`.
    pub fn children(&self, with_default: bool) -> impl Iterator<Item = NodeId> {
        let named = self.branches.iter().map(|&(_, node)| node);
        named.chain(with_default.then_some(self.default))
    }
}

/// The tests of a match.
#[derive(Debug)]
pub struct Decisions {
    pub places: Places,
    pub nodes: Vec<Node>,
    pub root: NodeId,
}

impl Decisions {
    /// Whether a test has a branch for each constructor of its place's family.
    pub fn covers_family(&self, test: &Test) -> bool {
        let place = &self.places[test.place];
        place.form == Some(Form::Variant) && test.branches.len() == place.parts.len()
    }

    /// The nodes from `start` down, each once, through the defaults that are chosen.
    pub(super) fn below(
        &self,
        start: NodeId,
        takes_default: impl Fn(&Test) -> bool,
    ) -> Vec<NodeId> {
        let mut found = IndexSet::<NodeId, FxBuildHasher>::from_iter([start]);
        let mut next = 0;
        while let Some(&node) = found.get_index(next) {
            if let Node::Test(test) = &self.nodes[node] {
                found.extend(test.children(takes_default(test)));
            }
            next += 1;
        }
        found.into_iter().collect()
    }

    pub(super) fn rows_reached(&self, takes_default: impl Fn(&Test) -> bool) -> FxHashSet<usize> {
        let nodes = self.below(self.root, takes_default).into_iter();
        let row = |node: NodeId| match self.nodes[node] {
            Node::Leaf { row, .. } => Some(row),
            _ => None,
        };
        nodes.filter_map(row).collect()
    }
}

/// A row that may still match, with what is left to check.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Candidate {
    row: usize,
    checks: Vec<CheckId>,
    facts: Vec<FactsId>,
}

impl Candidate {
    fn replace(&self, index: usize, checks: &[CheckId], facts: Option<FactsId>) -> Self {
        let mut facts = [&self.facts, facts.as_slice()].concat();
        facts.sort_unstable();
        let checks = [&self.checks[..index], checks, &self.checks[index + 1..]].concat();
        let row = self.row;
        Self { row, checks, facts }
    }

    fn cost(&self) -> usize {
        2 + self.checks.len() + self.facts.len()
    }
}

pub(super) fn decide(places: Places, rows: &Rows, meter: &mut Meter) -> Translated<Decisions> {
    let mut builder = Builder {
        places: &places,
        rows,
        meter,
        nodes: IndexSet::default(),
        known: FxHashMap::default(),
    };
    let mut candidates = Vec::new();
    for (row, source) in rows.rows.iter().enumerate() {
        let facts = Vec::from_iter(source.pattern.facts);
        let checks = source.pattern.checks.clone();
        builder.append(&mut candidates, &Candidate { row, checks, facts })?;
    }
    let root = builder.node(candidates)?;
    let nodes = builder.nodes.into_iter().collect();
    Ok(Decisions {
        places,
        nodes,
        root,
    })
}

struct Builder<'a, 'w> {
    places: &'a Places,
    rows: &'a Rows,
    meter: &'a mut Meter<'w>,
    nodes: IndexSet<Node, FxBuildHasher>,
    known: FxHashMap<Vec<Candidate>, NodeId>,
}

/// Whether one of the candidates is sure to match, so that no later one counts.
fn is_settled(candidates: &[Candidate]) -> bool {
    candidates.last().is_some_and(|last| last.checks.is_empty())
}

impl Builder<'_, '_> {
    fn append(&mut self, candidates: &mut Vec<Candidate>, candidate: &Candidate) -> Translated<()> {
        self.meter.spend(candidate.cost())?;
        let repeats = matches!(candidates.last(), Some(last) if last.checks == candidate.checks);
        if !repeats && !is_settled(candidates) {
            candidates.push(candidate.clone());
        }
        Ok(())
    }

    fn node(&mut self, candidates: Vec<Candidate>) -> Translated<NodeId> {
        if let Some(&known) = self.known.get(&candidates) {
            return Ok(known);
        }
        let node = with_stack(|| self.new_node(&candidates))?;
        self.known.insert(candidates, node);
        Ok(node)
    }

    fn new_node(&mut self, candidates: &[Candidate]) -> Translated<NodeId> {
        let node = match candidates.first() {
            None => Node::Fail,
            Some(first) => match first.checks.first().map(|&check| self.rows.check(check)) {
                None => Node::Leaf {
                    row: first.row,
                    facts: first.facts.clone(),
                },
                Some(&Check::Is(place, ..)) => Node::Test(self.test(place, candidates)?),
                Some(&Check::Either(place, _)) => {
                    let candidates = self.split(place, candidates)?;
                    return self.node(candidates);
                }
            },
        };
        Ok(self.nodes.insert_full(node).0)
    }

    /// Makes a candidate of each side of the or-patterns at a place, or at a record around it.
    fn split(&mut self, place: PlaceId, candidates: &[Candidate]) -> Translated<Vec<Candidate>> {
        let around: FxHashSet<PlaceId> = self.places.up_to_base(place).collect();
        self.meter.spend(around.len())?;
        let (rows, mut split) = (self.rows, Vec::new());
        let mut pending: Vec<Candidate> = candidates.iter().rev().cloned().collect();
        while let Some(candidate) = pending.pop().filter(|_| !is_settled(&split)) {
            let mut checks = candidate.checks.iter().enumerate();
            let either = checks.find_map(|(index, &check)| match rows.check(check) {
                Check::Either(place, sides) if around.contains(place) => Some((index, sides)),
                _ => None,
            });
            let Some((index, sides)) = either else {
                self.append(&mut split, &candidate)?;
                continue;
            };
            for side in sides.iter().rev() {
                self.meter.spend(candidate.cost() + side.checks.len())?;
                pending.push(candidate.replace(index, &side.checks, side.facts));
            }
        }
        Ok(split)
    }

    fn test(&mut self, place: PlaceId, candidates: &[Candidate]) -> Translated<Test> {
        let (rows, mut others) = (self.rows, Vec::<Candidate>::new());
        let mut by_payload = BTreeMap::<PlaceId, Vec<Candidate>>::new();
        for candidate in self.split(place, candidates)? {
            let mut checks = candidate.checks.iter().enumerate();
            let check = checks.find_map(|(index, &check)| match *rows.check(check) {
                Check::Is(it, payload, ref then) if it == place => Some((index, payload, then)),
                _ => None,
            });
            let Some((index, payload, then)) = check else {
                for branch in by_payload.values_mut().chain([&mut others]) {
                    self.append(branch, &candidate)?;
                }
                continue;
            };
            if !by_payload.contains_key(&payload) {
                self.meter.spend(others.iter().map(Candidate::cost).sum())?;
            }
            let branch = by_payload.entry(payload).or_insert_with(|| others.clone());
            self.append(branch, &candidate.replace(index, then, None))?;
        }
        let branches = by_payload
            .into_iter()
            .map(|(payload, branch)| Ok((payload, self.node(branch)?)));
        Ok(Test {
            place,
            branches: branches.collect::<Translated<_>>()?,
            default: self.node(others)?,
            keeps_default: false,
        })
    }
}
