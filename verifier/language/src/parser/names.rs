//! Names that a module may qualify. `M.f` is one symbol, dot included.

use super::types::Before;
use super::{Parsed, Parser};
use crate::token::Kind;
use crate::tree::Name;

impl Parser<'_> {
    /// `f` or `M.f`, where no term could stand.
    pub(super) fn value_name(&mut self, what: &'static str) -> Parsed<Name> {
        match self.at_qualified_value() {
            true => Ok(self.take_qualified()),
            false => self.lower(what),
        }
    }

    pub(super) fn at_qualified_value(&self) -> bool {
        let next = (self.peek(), self.ahead(1), self.ahead(2));
        matches!(next, (Kind::Upper(_), Kind::Dot, Kind::Lower(_)))
    }

    /// `T` or `M.T`.
    pub(super) fn type_name(&mut self, before: Before) -> Parsed<Name> {
        match self.ahead(2) {
            Kind::Upper(_) if self.at_module(before) => Ok(self.take_qualified()),
            _ => self.upper("a type"),
        }
    }

    /// Whether the type `M.x.X` starts here.
    pub(super) fn at_qualified_dot(&self, before: Before) -> bool {
        self.at_module(before) && self.at_qualified_value() && self.ahead(3) == Kind::Dot
    }

    /// The dot of `λx : Nat.S x` ends the type, unless this file has imported a module `Nat`.
    fn at_module(&self, before: Before) -> bool {
        let is_module = |name| before != Before::Dot || self.tree.aliases.contains(&name);
        self.ahead(1) == Kind::Dot && matches!(self.peek(), Kind::Upper(name) if is_module(name))
    }

    /// Consumes a module, a dot and a name.
    pub(super) fn take_qualified(&mut self) -> Name {
        let start = self.at;
        let text = format!("{}.{}", self.token_text(start), self.token_text(start + 2));
        self.at += 3;
        self.symbols.intern(&text).at(self.span_from(start))
    }
}
