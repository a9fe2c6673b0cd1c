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
pub(crate) struct Symbols {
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

    pub fn marks(&self, symbol: Symbol) -> Marks {
        self.places[symbol.index()]
    }

    pub fn ranks(&self) -> Vec<u32> {
        let keys = self.texts().map(first_bytes);
        let mut sorted: Vec<(u64, Symbol)> = keys.zip((0..).map(Symbol)).collect();
        let text = |entry: &(u64, Symbol)| self.text(entry.1);
        sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| text(a).cmp(text(b))));
        let mut ranks = vec![0; sorted.len()];
        for (rank, (_, symbol)) in (0..).zip(sorted) {
            ranks[symbol.index()] = rank;
        }
        ranks
    }
}

/// A number that orders most texts as their bytes do, and never the other way.
fn first_bytes(text: &str) -> u64 {
    let bytes = text.bytes().zip((0..8).rev());
    bytes.fold(0, |key, (byte, place)| key | u64::from(byte) << (8 * place))
}

impl fmt::Debug for Symbols {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.texts()).finish()
    }
}
