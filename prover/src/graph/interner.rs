//! A set that numbers its values. Most of the search's time goes here, so it stores no more than
//! a 32-bit index per entry.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub struct Interner<T> {
    values: Vec<T>,
    /// Each with half of its value's hash, so that growing rehashes nothing.
    positions: HashTable<(u32, u32)>,
}

/// The table takes its slot from the low bits of a hash, and its tag from the high ones.
fn spread(short_hash: u32) -> u64 {
    u64::from(short_hash) << 32 | u64::from(short_hash)
}

impl<T> Interner<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            values: Vec::with_capacity(capacity),
            positions: HashTable::with_capacity(capacity),
        }
    }

    pub fn get(&self, position: usize) -> &T {
        &self.values[position]
    }

    /// The position of the value equal to `key`, and whether `make` had to build it.
    #[inline]
    pub fn intern<K: Hash + Eq + ?Sized>(
        &mut self,
        key: &K,
        make: impl FnOnce() -> T,
    ) -> (usize, bool)
    where
        T: Borrow<K>,
    {
        let hash = FxBuildHasher.hash_one(key) as u32;
        let is_equal = |&(other, position): &(u32, u32)| {
            other == hash && self.values[position as usize].borrow() == key
        };
        if let Some(&(_, position)) = self.positions.find(spread(hash), is_equal) {
            return (position as usize, false);
        }
        let position = self.values.len();
        self.values.push(make());
        self.positions
            .insert_unique(spread(hash), (hash, position as u32), |entry| {
                spread(entry.0)
            });
        (position, true)
    }
}
