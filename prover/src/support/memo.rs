//! A map over nodes that clears in constant time.

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;

/// The memo of one walk over the graph. Walks are many and short, so hashing would dominate them.
///
/// An entry is valid while its stamp is current. Each binder depth has a stamp of its own.
#[derive(Default)]
pub struct Memo {
    /// A stamp and a node in each; zero is never a stamp.
    entries: Vec<[u32; 2]>,
    first_stamp: u32,
    last_stamp: u32,
    /// For nodes that one walk meets at several depths.
    further: FxHashMap<(NodeId, u32), NodeId>,
}

impl Memo {
    pub fn clear(&mut self) {
        if self.last_stamp > u32::MAX / 2 {
            *self = Self::default();
        }
        if !self.further.is_empty() {
            self.further = FxHashMap::default();
        }
        self.first_stamp = self.last_stamp;
    }

    pub fn get(&self, node: NodeId) -> Option<NodeId> {
        self.get_at(node, 0)
    }

    pub fn set(&mut self, node: NodeId, value: NodeId) {
        self.set_at(node, 0, value);
    }

    pub fn get_at(&self, node: NodeId, depth: u32) -> Option<NodeId> {
        let &[stamp, value] = self.entries.get(node.index())?;
        if stamp <= self.first_stamp {
            None
        } else if stamp == self.first_stamp + depth + 1 {
            Some(NodeId(value))
        } else {
            self.further.get(&(node, depth)).copied()
        }
    }

    pub fn set_at(&mut self, node: NodeId, depth: u32, value: NodeId) {
        if node.index() >= self.entries.len() {
            let mut grown = vec![[0; 2]; (node.index() + 1).next_power_of_two().max(256)];
            grown[..self.entries.len()].copy_from_slice(&self.entries);
            self.entries = grown;
        }
        let stamp = self.first_stamp + depth + 1;
        self.last_stamp = self.last_stamp.max(stamp);
        let entry = &mut self.entries[node.index()];
        if entry[0] <= self.first_stamp || entry[0] == stamp {
            *entry = [stamp, value.0];
        } else {
            self.further.insert((node, depth), value);
        }
    }
}
