//! Hash-consing of nodes, at a cost for each that does not grow with their number.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use subcert_certificate::current::{Node, NodeId};

/// The nodes whose latest children lie in one run of this length share a hash table.
const RUN: usize = 1 << 12;

/// Most new nodes have a recent child. So with a table for each run, the one in use stays in the
/// processor's cache, which one table for a large archive would not.
#[derive(Default)]
pub struct Nodes {
    pub all: Vec<Node>,
    tables: Vec<HashTable<(u64, NodeId)>>,
    hasher: RandomState,
}

impl Nodes {
    /// Its children must have been added.
    pub fn add(&mut self, node: Node) -> NodeId {
        let run = node.children().max().map_or(0, |it| 1 + it.index() / RUN);
        if self.tables.len() <= run {
            self.tables.resize_with(run + 1, HashTable::new);
        }
        let hash = self.hasher.hash_one(&node);
        let is_equal = |&(other, id): &(u64, NodeId)| other == hash && self.all[id.index()] == node;
        let entry = self.tables[run].entry(hash, is_equal, |it| it.0);
        let next = NodeId(self.all.len() as u32);
        let (_, id) = *entry.or_insert((hash, next)).get();
        if id == next {
            self.all.push(node);
        }
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_is_found_again_in_every_run() {
        let mut nodes = Nodes::default();
        let mut chain = || {
            let start = nodes.add(Node::Infinity);
            (0..3 * RUN).fold(start, |below, _| nodes.add(Node::Successor(below)))
        };
        assert_eq!([chain(), chain()], [NodeId(3 * RUN as u32); 2]);
    }
}
