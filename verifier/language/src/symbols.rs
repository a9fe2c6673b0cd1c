//! Names, labels and strings, each kept once.

use std::fmt;
use std::hash::BuildHasher;
use std::ops::Range;

use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};
use rustc_hash::FxBuildHasher;

use crate::auxiliary::Marks;

/// An interned name, label or string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) u32);

impl Symbol {
    /// The position among [`crate::Program::symbols`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The texts lie end to end, so that a copy of them all takes no allocation for each.
#[derive(Clone, Default)]
pub struct Symbols {
    letters: String,
    /// Where each is among the letters, under the hash of its text.
    places: IndexMap<Range<usize>, Marks, ()>,
}

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        let (Self { letters, places }, hash) = (self, FxBuildHasher.hash_one(text));
        let entry = (places.raw_entry_mut_v1()).from_hash(hash, |at| letters[at.clone()] == *text);
        let symbol = Symbol(entry.index() as u32);
        if let RawEntryMut::Vacant(entry) = entry {
            let place = letters.len()..letters.len() + text.len();
            entry.insert_hashed_nocheck(hash, place, Marks::of(text));
            letters.push_str(text);
        }
        symbol
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        let is_it = |at: &Range<usize>| self.letters[at.clone()] == *text;
        let index =
            (self.places.raw_entry_v1()).index_from_hash(FxBuildHasher.hash_one(text), is_it);
        index.map(|index| Symbol(index as u32))
    }

    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.places.keys().map(|at| &self.letters[at.clone()])
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.letters[self.places.keys()[symbol.index()].clone()]
    }

    pub(crate) fn marks(&self, symbol: Symbol) -> Marks {
        self.places[symbol.index()]
    }
}

impl fmt::Debug for Symbols {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.texts()).finish()
    }
}
