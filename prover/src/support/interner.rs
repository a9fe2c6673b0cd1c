//! Sets that number their values. Most of the search's time goes here, so a hash table holds no
//! more than a position and half a hash for each.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Half of a value's hash. It is kept, so that growing rehashes nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ShortHash(u32);

impl ShortHash {
    #[inline(always)]
    pub fn of(value: &(impl Hash + ?Sized)) -> Self {
        Self(FxBuildHasher.hash_one(value) as u32)
    }

    /// The table takes its slot from the low bits of a hash, and its tag from the high ones.
    fn spread(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

/// Where each value is, among some that are kept elsewhere.
#[derive(Clone, Default)]
pub struct Positions(HashTable<(ShortHash, u32)>);

impl Positions {
    pub fn with_capacity(capacity: usize) -> Self {
        Self(HashTable::with_capacity(capacity))
    }

    #[inline(always)]
    pub fn find(&self, hash: ShortHash, is_at: impl Fn(usize) -> bool) -> Option<usize> {
        let is_equal = |entry: &(ShortHash, u32)| entry.0 == hash && is_at(entry.1 as usize);
        Some(self.0.find(hash.spread(), is_equal)?.1 as usize)
    }

    /// Gives the next position to a value that was not found.
    #[inline(always)]
    pub fn push(&mut self, hash: ShortHash) -> usize {
        let position = self.0.len();
        self.insert(hash, position);
        position
    }

    /// For a table that only knows of some of the values.
    #[inline(always)]
    pub fn insert(&mut self, hash: ShortHash, position: usize) {
        (self.0).insert_unique(hash.spread(), (hash, position as u32), |it| it.0.spread());
    }
}

/// Distinct values, in the order that they came.
pub struct Interner<T> {
    pub values: Vec<T>,
    positions: Positions,
}

impl<T: Hash + Eq> Interner<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            values: Vec::with_capacity(capacity),
            positions: Positions::with_capacity(capacity),
        }
    }

    /// The position of the value.
    pub fn intern(&mut self, value: T) -> usize {
        let hash = ShortHash::of(&value);
        if let Some(known) = self.positions.find(hash, |at| self.values[at] == value) {
            return known;
        }
        self.values.push(value);
        self.positions.push(hash)
    }
}

/// Distinct lists, end to end in one vector.
#[derive(Clone)]
pub struct Lists<T> {
    items: Vec<T>,
    /// Where each starts and ends.
    spans: Vec<[u32; 2]>,
    positions: Positions,
}

impl<T: Copy + Hash + Eq> Lists<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            items: Vec::with_capacity(2 * capacity),
            spans: Vec::with_capacity(capacity),
            positions: Positions::with_capacity(capacity),
        }
    }

    #[inline]
    pub fn get(&self, position: usize) -> Option<&[T]> {
        let &[start, end] = self.spans.get(position)?;
        Some(&self.items[start as usize..end as usize])
    }

    #[inline]
    pub fn find(&self, hash: ShortHash, list: &[T]) -> Option<usize> {
        self.positions.find(hash, |at| self.get(at) == Some(list))
    }

    /// Adds a list that was not found.
    #[inline]
    pub fn push(&mut self, hash: ShortHash, list: &[T]) -> usize {
        let start = self.items.len() as u32;
        self.items.extend(list.iter().copied());
        self.spans.push([start, self.items.len() as u32]);
        self.positions.push(hash)
    }

    pub fn intern(&mut self, list: &[T]) -> usize {
        let hash = ShortHash::of(list);
        (self.find(hash, list)).unwrap_or_else(|| self.push(hash, list))
    }
}
