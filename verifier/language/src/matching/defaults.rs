//! Which default branches to keep.
//!
//! A branch must be well typed even if no value reaches it, and constructors have no declared
//! family. So a default is kept only if it looks complete, going by what the rows mention.

use rustc_hash::FxHashMap;

use super::decide::{Decisions, Node, NodeId, Test};
use super::places::PlaceId;
use super::{Meter, Translated};

pub(super) fn prune(decisions: &mut Decisions, meter: &mut Meter) -> Translated<()> {
    let mut openness = Openness {
        rows: decisions.rows_reached(|_| true).len(),
        known: FxHashMap::default(),
    };
    let mut standings: Vec<Standing> = Vec::new();
    for id in 0..decisions.nodes.len() {
        let Node::Test(test) = &decisions.nodes[id] else {
            standings.push(match decisions.nodes[id] {
                Node::Fail => Standing::Partial,
                _ => Standing::Total,
            });
            continue;
        };
        let covers_family = decisions.covers_family(test);
        let keeps_default = match standings[test.default] {
            Standing::Partial => false,
            Standing::Exhaustive if covers_family => {
                !openness.is_missed_by(test.default, decisions, meter)?
            }
            Standing::Exhaustive | Standing::Total => true,
        };
        let own = match (keeps_default, covers_family) {
            (true, _) => Standing::Total,
            (false, true) => Standing::Exhaustive,
            (false, false) => Standing::Partial,
        };
        let below = test.children(keeps_default).map(|child| standings[child]);
        standings.push(below.fold(own, Standing::min));
        if let Node::Test(test) = &mut decisions.nodes[id] {
            test.keeps_default = keeps_default;
        }
    }
    Ok(())
}

/// Which values a subtree has a row for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    /// Not even all those that are made of the families' constructors.
    Partial,
    /// All of those.
    Exhaustive,
    /// All values.
    Total,
}

/// Whether the rows show that some places have constructors outside their families.
struct Openness {
    /// How many rows can match.
    rows: usize,
    known: FxHashMap<Vec<PlaceId>, bool>,
}

impl Openness {
    /// Whether some row could never match if the places that a subtree tests with no default had
    /// only their families. In `(Z, _) | (_, Z) | (S a, b)`, the last row shows that `Z` is not all
    /// that the second place can be, so `(_, Z)` alone is no complete default for the first.
    fn is_missed_by(
        &mut self,
        subtree: NodeId,
        decisions: &Decisions,
        meter: &mut Meter,
    ) -> Translated<bool> {
        let nodes = decisions.below(subtree, |test| test.keeps_default);
        meter.spend(nodes.len())?;
        let mut closed: Vec<PlaceId> = nodes
            .into_iter()
            .filter_map(|node| match &decisions.nodes[node] {
                Node::Test(test) if !test.keeps_default => Some(test.place),
                _ => None,
            })
            .collect();
        closed.sort_unstable();
        closed.dedup();
        if let Some(&known) = self.known.get(&closed) {
            return Ok(known);
        }
        meter.spend(decisions.nodes.len())?;
        let is_open = |test: &Test| {
            !decisions.covers_family(test) || closed.binary_search(&test.place).is_err()
        };
        let is_missed = decisions.rows_reached(is_open).len() < self.rows;
        self.known.insert(closed, is_missed);
        Ok(is_missed)
    }
}
