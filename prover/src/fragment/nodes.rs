//! The node table of a certificate under construction.

use subcert_certificate::current::{Node, NodeId};

use crate::support::{Positions, ShortHash};

/// Distinct nodes, each after its children. Most stand just after their last child, and are found
/// there without being hashed.
pub struct Nodes {
    pub all: Vec<Node>,
    elsewhere: Positions,
    /// Those that hold texts.
    pub labelled: Vec<NodeId>,
}

impl Nodes {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            all: Vec::with_capacity(capacity),
            elsewhere: Positions::with_capacity(capacity / 3),
            labelled: Vec::with_capacity(capacity / 3),
        }
    }

    /// The place of the node, and whether it is new.
    #[inline(always)]
    pub fn add(&mut self, node: Node) -> (NodeId, bool) {
        self.all.push(node);
        let last = self.all.len() - 1;
        let (node, mut twin) = (&self.all[last], None);
        let usual = node.usual_place().index();
        if usual != last {
            twin = (self.all[usual] == *node).then_some(usual).or_else(|| {
                let hash = ShortHash::of(node);
                let known = self.elsewhere.find(hash, |at| self.all[at] == *node);
                if known.is_none() {
                    self.elsewhere.insert(hash, last);
                }
                known
            });
        }
        if twin.is_some() {
            self.all.truncate(last);
        } else if node.has_texts() {
            self.labelled.push(NodeId(last as u32));
        }
        (NodeId(twin.unwrap_or(last) as u32), twin.is_none())
    }
}
