//! Definitions of values.

use super::terms::Within;
use super::{Parsed, Parser};
use crate::limits;
use crate::token::Kind;
use crate::tree::{RawClaim, RawTerm};

impl Parser<'_> {
    pub(super) fn val(&mut self) -> Parsed<RawClaim> {
        let recursive = self.eat(Kind::Rec);
        let limit = self.unrollings()?;
        let tex_name = self.tex_name();
        let name = self.lower("a name")?;
        let ty = self.annotation()?;
        self.definition_sign()?;
        let start = self.at;
        let mut term = self.term(Within::Term)?;
        if recursive {
            term = self.add_term(RawTerm::Fix(name, limit, term), self.span_from(start));
        }
        Ok(RawClaim::Val {
            name,
            tex_name,
            ty,
            term,
        })
    }

    /// The `=` of a `val` or a `let`.
    pub(super) fn definition_sign(&mut self) -> Parsed<()> {
        let after_name = matches!(self.kind_at(self.at - 1), Kind::Lower(_));
        self.expect(Kind::Equals, "`=`").map_err(|error| {
            if after_name && self.at_pattern() {
                return error
                    .help("arguments go after the sign: `f = fun x → …`")
                    .into();
            }
            error
        })
    }

    /// The optional `[n]` after `rec` or `fix`.
    pub(super) fn unrollings(&mut self) -> Parsed<Option<u32>> {
        let start = self.at;
        if !self.eat(Kind::OpenBracket) {
            return Ok(None);
        }
        self.eat(Kind::Minus); // SubML ignores the sign.
        let count = self.number()?;
        self.close(Kind::CloseBracket, "`]`", start)?;
        if count > limits::UNROLLINGS {
            let span = self.span_from(start);
            return Err(limits::exceeded("too many unrollings", limits::UNROLLINGS, span).into());
        }
        Ok(Some(count))
    }
}
