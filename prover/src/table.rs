//! Vectors with typed indices, and a map over nodes that clears in constant time.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;

/// An index into one kind of [`Table`].
pub trait Key: Copy {
    fn at(position: usize) -> Self;
    fn position(self) -> usize;
}

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::table::Key for $name {
            fn at(position: usize) -> Self {
                Self(position as u32)
            }

            fn position(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use index_type;

/// A vector that hands out its own indices.
pub struct Table<K, V> {
    values: Vec<V>,
    key: PhantomData<K>,
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            key: PhantomData,
        }
    }
}

impl<K: Key, V> Table<K, V> {
    pub fn push(&mut self, value: V) -> K {
        let key = self.next_key();
        self.values.push(value);
        key
    }

    /// The index that the next value will get.
    pub fn next_key(&self) -> K {
        K::at(self.values.len())
    }

    /// Drops the values from `first` on.
    pub fn truncate(&mut self, first: K) {
        self.values.truncate(first.position());
    }

    /// The indices from `first` on.
    pub fn keys_from(&self, first: K) -> impl DoubleEndedIterator<Item = K> + use<K, V> {
        (first.position()..self.values.len()).map(K::at)
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = K> + use<K, V> {
        self.keys_from(K::at(0))
    }
}

impl<K: Key, V> Index<K> for Table<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.values[key.position()]
    }
}

impl<K: Key, V> IndexMut<K> for Table<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.values[key.position()]
    }
}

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

/// Runs one level of a recursion whose depth the input decides.
pub fn deeper<T>(recurse: impl FnOnce() -> T) -> T {
    const HEADROOM: usize = 128 << 10;
    const SEGMENT: usize = 8 << 20;
    stacker::maybe_grow(HEADROOM, SEGMENT, recurse)
}
