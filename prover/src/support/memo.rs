//! A map over nodes that clears in constant time.

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;

/// The indices from here on are not a graph's own, and a walk meets few of them.
pub const SPARSE: usize = 1 << 31;

/// The memo of one walk over the graph. Walks are many and short, so hashing would dominate them.
///
/// An entry is valid while its stamp is current. Each binder depth has a stamp of its own.
#[derive(Default)]
pub struct Memo {
    /// A stamp above a node in each; zero is never a stamp.
    entries: Vec<u64>,
    first_stamp: u32,
    last_stamp: u32,
    /// For sparse nodes, and those that one walk meets at several depths.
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

    #[inline]
    pub fn get(&self, node: NodeId) -> Option<NodeId> {
        self.get_at(node, 0)
    }

    #[inline]
    pub fn set(&mut self, node: NodeId, value: NodeId) {
        self.set_at(node, 0, value);
    }

    #[inline]
    pub fn get_at(&self, node: NodeId, depth: u32) -> Option<NodeId> {
        match self.entries.get(node.index()) {
            None if node.index() < SPARSE => None,
            Some(&entry) if stamp_of(entry) <= self.first_stamp => None,
            Some(&entry) if stamp_of(entry) == self.stamp(depth) => Some(NodeId(entry as u32)),
            _ => self.further.get(&(node, depth)).copied(),
        }
    }

    #[inline]
    pub fn set_at(&mut self, node: NodeId, depth: u32, value: NodeId) {
        let (stamp, first) = (self.stamp(depth), self.first_stamp);
        self.last_stamp = self.last_stamp.max(stamp);
        match self.entries.get_mut(node.index()) {
            Some(entry) if stamp_of(*entry) <= first || stamp_of(*entry) == stamp => {
                *entry = u64::from(stamp) << 32 | u64::from(value.0);
            }
            _ => self.set_elsewhere(node, depth, value),
        }
    }

    #[cold]
    fn set_elsewhere(&mut self, node: NodeId, depth: u32, value: NodeId) {
        if (self.entries.len()..SPARSE).contains(&node.index()) {
            let length = (node.index() + 1).next_power_of_two().max(256);
            self.entries.resize(length, 0);
            self.set_at(node, depth, value);
        } else {
            self.further.insert((node, depth), value);
        }
    }

    fn stamp(&self, depth: u32) -> u32 {
        self.first_stamp + depth + 1
    }
}

fn stamp_of(entry: u64) -> u32 {
    (entry >> 32) as u32
}
