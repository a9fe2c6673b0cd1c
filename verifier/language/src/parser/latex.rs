//! `latex` blocks and their antiquotations.

use super::terms::Within;
use super::{Parsed, Parser};
use crate::Layout;
use crate::error::Wanted;
use crate::token::Kind;
use crate::tree::RawPiece;

impl Parser<'_> {
    pub(super) fn latex(&mut self) -> Parsed<Vec<RawPiece>> {
        self.expect(Kind::OpenBrace, "`{`")?;
        let mut pieces = Vec::new();
        while !self.eat(Kind::CloseBrace) {
            pieces.push(self.piece()?);
        }
        Ok(pieces)
    }

    fn piece(&mut self) -> Parsed<RawPiece> {
        let (start, opener) = (self.at, self.peek());
        match opener {
            Kind::TexText => return Ok(RawPiece::Text(self.take())),
            Kind::At | Kind::Hash | Kind::DoubleHash => self.at += 1,
            _ => return self.expected(Wanted::Phrase("`}`")),
        }
        let mut layout = Layout::default();
        if self.peek() == Kind::Digits {
            layout.breaks = self.number()?;
        }
        if opener == Kind::At {
            layout.unfold = self.eat(Kind::Bang);
            let term = self.term(Within::Term)?;
            self.close(Kind::At, "`@`", start)?;
            return Ok(RawPiece::Term(layout, term));
        }
        let piece = match opener {
            Kind::DoubleHash => RawPiece::Proof(self.value_name("a name")?),
            _ => self.between_hashes(layout)?,
        };
        self.close(Kind::Hash, "`#`", start)?;
        Ok(piece)
    }

    fn between_hashes(&mut self, mut layout: Layout) -> Parsed<RawPiece> {
        let start = self.at;
        let next = (self.peek(), self.ahead(1), self.ahead(2));
        self.at += 1;
        Ok(match next {
            (Kind::Lower(_), Kind::Hash, _) if self.token_text(start) == "witnesses" => {
                RawPiece::Witnesses
            }
            (Kind::Check, ..) => {
                let (left, right) = self.inclusion()?;
                RawPiece::Check(left, right, self.span_from(start))
            }
            (Kind::Colon, ..) => RawPiece::TypeOf(layout, self.value_name("a name")?),
            (Kind::Question, Kind::Upper(name), Kind::Hash) => {
                RawPiece::Definition(layout, self.take_name(name))
            }
            (Kind::Question, Kind::Lower(_), _) => self.sequent()?,
            (Kind::Bang, Kind::Lower(name), Kind::Hash) => {
                RawPiece::CallGraph(self.take_name(name))
            }
            (Kind::Bang, Kind::Upper(_), Kind::Dot)
                if self.ahead(3) == Kind::Hash && self.at_qualified_value() =>
            {
                RawPiece::CallGraph(self.take_qualified())
            }
            (Kind::Question, ..)
                if self.at_qualified_value() && matches!(self.ahead(4), Kind::Lower(_)) =>
            {
                self.sequent()?
            }
            _ => {
                self.at = start;
                layout.unfold = !self.at_fixpoint_variable(start + 1) && self.eat(Kind::Bang);
                RawPiece::Type(layout, self.ty()?)
            }
        })
    }

    /// `name.function.index~α`
    fn sequent(&mut self) -> Parsed<RawPiece> {
        let name = self.value_name("a name")?;
        self.expect(Kind::Dot, "`.`")?;
        let function = self.lower("the name of a recursive function")?.name;
        let index = self.eat(Kind::Dot).then(|| self.number());
        let index = index.transpose()?.unwrap_or(0);
        let mut ordinal = None;
        if self.eat(Kind::Tilde) {
            let Kind::Greek(letter) = self.peek() else {
                return self.expected(Wanted::Phrase("an ordinal variable"));
            };
            ordinal = Some(self.take_name(letter).name);
        }
        Ok(RawPiece::Sequent(name, function, index, ordinal))
    }
}
