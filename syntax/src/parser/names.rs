//! Names that a module may qualify. `M.f` is one symbol, dot included.

use super::{Parsed, Parser};
use crate::token::Kind;
use crate::tree::Name;

impl Parser<'_> {
    /// `f` or `M.f`, where no term could stand.
    pub(super) fn value_name(&mut self, what: &str) -> Parsed<Name> {
        match (self.peek(), self.ahead(1), self.ahead(2)) {
            (Kind::Upper(_), Kind::Dot, Kind::Lower(_)) => Ok(self.take_qualified()),
            _ => self.lower(what),
        }
    }

    /// Consumes a module, a dot and a name.
    pub(super) fn take_qualified(&mut self) -> Name {
        let start = self.at;
        let text = format!("{}.{}", self.token_text(start), self.token_text(start + 2));
        self.at += 3;
        Name {
            name: self.symbols.intern(&text),
            span: self.span_from(start),
        }
    }
}
