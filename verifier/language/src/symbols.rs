//! Names, labels and strings, each kept once.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{Auxiliary, Binding, Span};

/// An interned name, label or string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) u32);

impl Symbol {
    /// The position among [`crate::Program::symbols`].
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn at(self, span: Span) -> Binding {
        Binding { name: self, span }
    }
}

/// Each text is looked through once, since it may be long and name many claims.
#[derive(Clone, Debug, Default)]
pub struct Symbols(IndexMap<Box<str>, Option<Auxiliary>, FxBuildHasher>);

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            let (index, _) = self.0.insert_full(text.into(), Auxiliary::of(text));
            Symbol(index as u32)
        })
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.0.get_index_of(text).map(|index| Symbol(index as u32))
    }

    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.keys().map(|text| &**text)
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        self.0.get_index(symbol.index()).expect("it is interned").0
    }

    pub(crate) fn auxiliary(&self, symbol: Symbol) -> Option<Auxiliary> {
        self.0[symbol.index()]
    }

    /// One of the names that sugar brings in, which every parser interns.
    pub(crate) fn sugar(&self, text: &'static str) -> Symbol {
        self.find(text).expect("the name is in `SUGAR`")
    }
}
