//! Patterns. They are shallow: their parts are variables.

use super::types::Before;
use super::{Parsed, Parser};
use crate::token::Kind;
use crate::tree::{Name, Variable};
use crate::{Binding, Symbol};

pub(super) enum Pattern {
    Variable(Variable),
    /// A record or a tuple: a name for the whole, and a variable for each field.
    Fields(Binding, Vec<(Symbol, Variable)>),
}

impl Parser<'_> {
    pub(super) fn at_pattern(&self) -> bool {
        use Kind::*;
        matches!(self.peek(), Lower(_) | Wildcard | OpenParen | OpenBrace)
    }

    /// `x` or `_`
    fn binding(&mut self) -> Parsed<Binding> {
        match self.peek() {
            Kind::Wildcard => Ok(self.take_name(self.names.wildcard)),
            Kind::Lower(name) => Ok(self.take_name(name)),
            Kind::Upper(_) | Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => {
                Err(self.nested_pattern("a variable"))
            }
            _ => Err(self.expected("a variable").into()),
        }
    }

    fn nested_pattern(&self, what: &str) -> Box<crate::Diagnostic> {
        let help = "patterns do not nest: bind a variable, and take it apart with `case` or `let`";
        self.expected(what).help(help).into()
    }

    /// `x` or `x : A`
    fn annotated(&mut self, before: Before) -> Parsed<Variable> {
        let binding = self.binding()?;
        let annotation = self.eat(Kind::Colon).then(|| self.type_before(before));
        Ok(Variable {
            binding,
            annotation: annotation.transpose()?,
        })
    }

    /// `x`, `x : A` or `(x : A)`
    pub(super) fn variable(&mut self, before: Before) -> Parsed<Variable> {
        let opener = self.at;
        if !self.eat(Kind::OpenParen) {
            return self.annotated(before);
        }
        let variable = self.annotated(Before::Other)?;
        if matches!(self.peek(), Kind::Comma | Kind::Cons) {
            return Err(self.nested_pattern("`)`"));
        }
        self.close(Kind::CloseParen, "`)`", opener)?;
        Ok(variable)
    }

    pub(super) fn pattern(&mut self, before: Before) -> Parsed<Pattern> {
        let opener = self.at;
        let mut fields = Vec::new();
        let name = if self.eat(Kind::OpenBrace) {
            while self.peek() != Kind::CloseBrace {
                let label = self.lower("a field")?.name;
                self.expect(Kind::Equals, "`=`")?;
                fields.push((label, self.variable(Before::Other)?));
                if !self.eat(Kind::Semicolon) {
                    break;
                }
            }
            self.close(Kind::CloseBrace, "`;` or `}`", opener)?;
            self.names.record
        } else if self.eat(Kind::OpenParen) {
            while self.peek() != Kind::CloseParen {
                fields.push((
                    self.position_label(fields.len()),
                    self.variable(Before::Other)?,
                ));
                if !self.eat(Kind::Comma) {
                    break;
                }
            }
            if self.peek() == Kind::Cons {
                return Err(self.nested_pattern("`,` or `)`"));
            }
            self.close(Kind::CloseParen, "`,` or `)`", opener)?;
            match fields[..] {
                [] => return Ok(self.unit_pattern(self.span_from(opener))),
                [(_, variable)] => return Ok(Pattern::Variable(variable)),
                _ => self.names.tuple,
            }
        } else {
            return Ok(Pattern::Variable(self.annotated(before)?));
        };
        let span = self.span_from(opener);
        Ok(Pattern::Fields(Binding { name, span }, fields))
    }

    /// The left side of a branch. A default branch has no constructor.
    pub(super) fn branch_pattern(&mut self) -> Parsed<(Option<Name>, Pattern)> {
        let start = self.at;
        let (name, pattern) = match self.peek() {
            Kind::Upper(name) => {
                let constructor = self.take_name(name);
                let pattern = match self.at_pattern() {
                    true => self.pattern(Before::Arrow)?,
                    false => self.unit_pattern(constructor.span),
                };
                return Ok((Some(constructor), pattern));
            }
            _ if self.eat(Kind::OpenBracket) => {
                if !self.eat(Kind::CloseBracket) {
                    return Err(self.nested_pattern("`]`"));
                }
                (self.names.nil, self.unit_pattern(self.span_from(start)))
            }
            _ => {
                let head = self.variable(Before::Arrow)?;
                if !self.eat(Kind::Cons) {
                    return Ok((None, Pattern::Variable(head)));
                }
                let tail = self.variable(Before::Arrow)?;
                let fields = vec![(self.names.head, head), (self.names.tail, tail)];
                let (name, span) = (self.names.cell, self.span_from(start));
                (
                    self.names.cons,
                    Pattern::Fields(Binding { name, span }, fields),
                )
            }
        };
        let span = self.span_from(start);
        Ok((Some(Name { name, span }), pattern))
    }

    /// The arrow after the left side of a branch.
    pub(super) fn branch_arrow(&mut self) -> Parsed<()> {
        match self.peek() {
            Kind::Upper(_) | Kind::OpenBracket | Kind::Cons => Err(self.nested_pattern("`→`")),
            _ => self.expect(Kind::Arrow, "`→`"),
        }
    }
}
