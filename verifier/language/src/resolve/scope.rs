//! Names in scope.

use crate::Symbol;

/// A stack of bindings, with lookup in constant time.
#[derive(Clone, Debug)]
pub(super) struct Scope<T> {
    entries: Vec<Entry<T>>,
    /// For each symbol, the position of its innermost binding.
    innermost: Vec<Option<u32>>,
    /// The bindings before this position are those of an importer, and are out of sight.
    floor: usize,
}

#[derive(Clone, Debug)]
struct Entry<T> {
    name: Option<Symbol>,
    shadowed: Option<u32>,
    meaning: T,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            innermost: Vec::new(),
            floor: 0,
        }
    }
}

impl<T: Copy> Scope<T> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds a binding. One with no name only takes up a position.
    pub fn push(&mut self, name: Option<Symbol>, meaning: T) {
        let shadowed = name.and_then(|name| {
            if self.innermost.len() <= name.index() {
                self.innermost.resize(name.index() + 1, None);
            }
            self.innermost[name.index()].replace(self.entries.len() as u32)
        });
        self.entries.push(Entry {
            name,
            shadowed,
            meaning,
        });
    }

    pub fn truncate(&mut self, length: usize) {
        for entry in self.entries.drain(length.min(self.len())..).rev() {
            if let Some(name) = entry.name {
                self.innermost[name.index()] = entry.shadowed;
            }
        }
    }

    pub fn pop(&mut self) {
        self.truncate(self.len() - 1);
    }

    /// The position of the innermost binding of a name.
    pub fn position(&self, name: Symbol) -> Option<usize> {
        let position = (*self.innermost.get(name.index())?)? as usize;
        (position >= self.floor).then_some(position)
    }

    pub fn get(&self, name: Symbol) -> Option<T> {
        Some(self.entries[self.position(name)?].meaning)
    }

    /// Every name in scope, once.
    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        let is_outermost = |entry: &&Entry<T>| entry.shadowed < Some(self.floor as u32);
        let outermost = self.entries[self.floor..].iter().filter(is_outermost);
        outermost.filter_map(|entry| entry.name)
    }

    /// Hides every binding so far. Returns what [`Self::leave`] needs.
    pub fn enter(&mut self) -> usize {
        std::mem::replace(&mut self.floor, self.entries.len())
    }

    /// Takes out the bindings made since [`Self::enter`], in order.
    pub fn leave(&mut self, outer_floor: usize) -> Vec<(Symbol, T)> {
        let own = self.entries[self.floor..].iter();
        let bindings = own
            .filter_map(|entry| Some((entry.name?, entry.meaning)))
            .collect();
        self.truncate(self.floor);
        self.floor = outer_floor;
        bindings
    }
}
