//! Vectors with typed indices, and a map over nodes that clears in constant time.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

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
pub struct Memo<V> {
    entries: Vec<(u32, Option<V>)>,
    walk: u32,
}

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            walk: 0,
        }
    }
}

impl<V: Copy> Memo<V> {
    pub fn clear(&mut self) {
        self.walk += 1;
    }

    pub fn get(&self, node: NodeId) -> Option<V> {
        let &(walk, value) = self.entries.get(node.index())?;
        value.filter(|_| walk == self.walk)
    }

    pub fn set(&mut self, node: NodeId, value: V) {
        if node.index() >= self.entries.len() {
            let length = (node.index() + 1).next_power_of_two().max(256);
            self.entries.resize(length, (0, None));
        }
        self.entries[node.index()] = (self.walk, Some(value));
    }
}

/// Runs one level of a recursion whose depth the input decides.
pub fn deeper<T>(recurse: impl FnOnce() -> T) -> T {
    const HEADROOM: usize = 128 << 10;
    const SEGMENT: usize = 8 << 20;
    stacker::maybe_grow(HEADROOM, SEGMENT, recurse)
}
