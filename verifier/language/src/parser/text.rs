//! Characters and strings, in terms, patterns and types.

use super::{Parsed, Parser};
use crate::token::Kind;
use crate::tree::{Name, RawPattern, RawPatternId, RawTerm, RawTermId};
use crate::{Limit, Span, Symbol};

/// The constructor that a character is, unless it is `Unicode n`.
fn label(character: char) -> Option<String> {
    match character {
        '"' => Some("'\"'".to_owned()),
        ' '..='~' | '\n' | '\t' => Some(format!("'{}'", character.escape_default())),
        _ => None,
    }
}

/// A constructor, and the digits of its payload if it has one.
type Character = (Symbol, Option<Symbol>);

impl Parser<'_> {
    /// `C` or `'c'`, in a variant type.
    pub(super) fn constructor(&mut self) -> Parsed<Name> {
        match self.peek() {
            Kind::Character(it) if label(it).is_some() => Ok(self.character(it).0.at(self.take())),
            _ => self.upper("a constructor"),
        }
    }

    pub(super) fn literal(&mut self) -> Parsed<RawTermId> {
        let nil = RawTerm::Construct(self.sugar("Nil"), None);
        let character = |parser: &mut Self, (name, code): Character, span| {
            let payload = code.map_or(RawTerm::Record(Box::default()), RawTerm::Numeral);
            let payload = parser.add_term(payload, span);
            parser.add_term(RawTerm::Construct(name, Some(payload)), span)
        };
        self.text(|it, span| it.add_term(nil, span), character, Self::cons)
    }

    pub(super) fn literal_pattern(&mut self) -> Parsed<RawPatternId> {
        let nil = RawPattern::Construct(self.sugar("Nil"), None);
        let character = |parser: &mut Self, (name, code): Character, span| {
            let payload = code.map(|code| parser.add_pattern(RawPattern::Numeral(code), span));
            parser.add_pattern(RawPattern::Construct(name, payload), span)
        };
        self.text(
            |it, at| it.add_pattern(nil, at),
            character,
            Self::cons_pattern,
        )
    }

    fn character(&mut self, character: char) -> Character {
        let mut intern = |text: &str| self.symbols.intern(text);
        match label(character) {
            Some(label) => (intern(&label), None),
            None => (
                intern("Unicode"),
                Some(intern(&(character as u32).to_string())),
            ),
        }
    }

    /// Reads a character, or a string as the list of its characters.
    fn text<T>(
        &mut self,
        nil: impl FnOnce(&mut Self, Span) -> T,
        one: impl Fn(&mut Self, Character, Span) -> T,
        cons: fn(&mut Self, T, T, Span) -> T,
    ) -> Parsed<T> {
        let (kind, span) = (self.peek(), self.take());
        let one = |parser: &mut Self, character| {
            let character = parser.character(character);
            one(parser, character, span)
        };
        let text = match kind {
            Kind::Character(character) => return Ok(one(self, character)),
            Kind::String(text) => self.symbols.text(text).to_owned(),
            _ => unreachable!("a literal is a character or a string"),
        };
        // A character counts as two tokens, as it would in a list.
        self.tree.tokens += 2 * text.chars().count();
        if self.tree.tokens > self.budget {
            return Err(Limit::Characters.at(span));
        }
        Ok(text.chars().rfold(nil(self, span), |tail, character| {
            let head = one(self, character);
            cons(self, head, tail, span)
        }))
    }
}
