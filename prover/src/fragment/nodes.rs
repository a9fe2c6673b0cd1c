//! The node table of a certificate under construction.

use subcert_certificate::current::{Node, NodeId};

use crate::support::{Positions, ShortHash};

/// Distinct nodes, each after its children.
pub struct Nodes {
    pub all: Vec<Node>,
    positions: Positions,
    /// Those that hold texts.
    pub labelled: Vec<NodeId>,
}

impl Nodes {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            all: Vec::with_capacity(capacity),
            positions: Positions::with_capacity(capacity),
            labelled: Vec::with_capacity(capacity / 3),
        }
    }

    /// The place of the node, and whether it is new.
    pub fn add(&mut self, node: Node) -> (NodeId, bool) {
        let hash = ShortHash::of(&node);
        if let Some(known) = self.positions.find(hash, |at| self.all[at] == node) {
            return (NodeId(known as u32), false);
        }
        let id = NodeId(self.all.len() as u32);
        self.positions.insert(hash, id.index());
        self.labelled.extend(node.has_texts().then_some(id));
        self.all.push(node);
        (id, true)
    }
}
