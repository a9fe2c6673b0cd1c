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
        let (kind, span) = (self.peek(), self.take());
        let mut terms = Vec::new();
        for (name, code) in self.characters(kind, span)? {
            let payload = code.map_or(RawTerm::Record(Box::default()), RawTerm::Numeral);
            let payload = self.add_term(payload, span);
            terms.push(self.add_term(RawTerm::Construct(name, Some(payload)), span));
        }
        if let Kind::Character(_) = kind {
            return Ok(terms[0]);
        }
        let nil = self.add_term(RawTerm::Construct(self.sugar("Nil"), None), span);
        Ok((terms.into_iter()).rfold(nil, |tail, head| self.cons(head, tail, span)))
    }

    pub(super) fn literal_pattern(&mut self) -> Parsed<RawPatternId> {
        let (kind, span) = (self.peek(), self.take());
        let mut patterns = Vec::new();
        for (name, code) in self.characters(kind, span)? {
            let payload = code.map(|code| self.add_pattern(RawPattern::CodePoint(code), span));
            patterns.push(self.add_pattern(RawPattern::Construct(name, payload), span));
        }
        if let Kind::Character(_) = kind {
            return Ok(patterns[0]);
        }
        let nil = self.add_pattern(RawPattern::Construct(self.sugar("Nil"), None), span);
        Ok((patterns.into_iter()).rfold(nil, |tail, head| self.cons_pattern(head, tail, span)))
    }

    /// Those of a string, or the one of a character.
    fn characters(&mut self, literal: Kind, span: Span) -> Parsed<Vec<Character>> {
        let text = match literal {
            Kind::Character(character) => return Ok(vec![self.character(character)]),
            Kind::String(text) => self.symbols.text(text).to_owned(),
            _ => unreachable!("a literal is a character or a string"),
        };
        // A character counts as two tokens, as it would in a list.
        self.tree.tokens += 2 * text.chars().count();
        if self.tree.tokens > self.budget {
            return Err(Limit::Characters.at(span));
        }
        Ok(text.chars().map(|it| self.character(it)).collect())
    }

    fn character(&mut self, character: char) -> Character {
        if let Some(label) = label(character) {
            return (self.symbols.intern(&label), None);
        }
        let code = self.symbols.intern(&u32::from(character).to_string());
        (self.symbols.intern("Unicode"), Some(code))
    }
}
