//! Without a source: the earlier claim whose names a term has.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::NodeId;

use super::Spelling;
use super::steps::is_binder;

/// How many parts of a term are searched for borrowed names.
const MAX_PARTS: usize = 1 << 12;

/// By node, the first claim that has it in its code.
#[derive(Default)]
pub(crate) struct Lenders(FxHashMap<NodeId, usize>);

impl Lenders {
    /// `codes` has each claim's position with its code, in order.
    pub(crate) fn new(spelling: &Spelling, codes: impl Iterator<Item = (usize, NodeId)>) -> Self {
        let mut first = FxHashMap::default();
        for (claim, code) in codes {
            let mut pending = vec![code];
            while let Some(node) = pending.pop() {
                first.entry(node).or_insert_with(|| {
                    pending.extend(spelling.node(node).children());
                    claim
                });
            }
        }
        Self(first)
    }

    pub(crate) fn of(&self, node: NodeId) -> Option<usize> {
        self.0.get(&node).copied()
    }

    /// The named binders of a term, each with its first claim. It does not enter what is `foreign`.
    pub(crate) fn binders(
        &self,
        spelling: &Spelling,
        term: NodeId,
        foreign: Option<NodeId>,
    ) -> Vec<(NodeId, usize)> {
        let (mut pending, mut seen) = (vec![term], FxHashSet::from_iter(foreign));
        let mut found = Vec::new();
        while let Some(id) = pending.pop().filter(|_| seen.len() < MAX_PARTS) {
            if seen.insert(id) {
                let node = spelling.node(id);
                pending.extend(node.children().take(MAX_PARTS));
                if is_binder(node) && spelling.variable(id).is_some() {
                    found.extend(self.of(id).map(|claim| (id, claim)));
                }
            }
        }
        found
    }
}
