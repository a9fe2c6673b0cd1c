//! Terms.

use super::flat::Pattern;
use super::operators::Level;
use super::types::Before;
use super::{Parsed, Parser};
use crate::error::Wanted;
use crate::token::Kind;
use crate::tree::{RawRow, RawTerm, RawTermId, RawType};

/// What a term is the last part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    Term,
    /// A field of a record, which ends at a `;` that comes before another field or `}`.
    Field,
    /// A definition, which ends at an `and` that starts another.
    Definition,
}

impl Parser<'_> {
    pub(super) fn term(&mut self, within: Within) -> Parsed<RawTermId> {
        self.term_above(None, within)
    }

    /// A term with no operator looser than `floor`, unless it starts with a keyword.
    pub(super) fn term_above(&mut self, floor: Option<Level>, within: Within) -> Parsed<RawTermId> {
        self.nested(|parser| match parser.peek() {
            Kind::Lambda | Kind::Fun => parser.function(within),
            Kind::Fix => parser.fixpoint(within),
            Kind::Case => parser.case(within),
            Kind::Let if parser.at_such_that() => parser.such_that(within),
            Kind::Let => parser.local_definition(within),
            _ => match floor {
                Some(floor) => parser.operation(floor, within),
                None => parser.chain(within),
            },
        })
    }

    fn term_from(&mut self, start: usize, term: RawTerm) -> RawTermId {
        self.add_term(term, self.span_from(start))
    }

    /// `t ; u` and `t :: u`, which share one level and group to the right.
    fn chain(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        let first = self.operation(Level::Pipe, within)?;
        if self.eat(Kind::Cons) {
            let tail = self.term(within)?;
            return Ok(self.cons(first, tail, self.span_from(start)));
        }
        if within == Within::Field && self.at_field_end() || !self.eat(Kind::Semicolon) {
            return Ok(first);
        }
        let pattern = self.unit_pattern(self.tree.term(first).1);
        let second = self.term(within)?;
        Ok(self.bind(pattern, first, second, self.span_from(start)))
    }

    fn at_field_end(&self) -> bool {
        matches!(
            (self.ahead(1), self.ahead(2)),
            (Kind::CloseBrace, _) | (Kind::Lower(_), Kind::Equals | Kind::Colon)
        )
    }

    pub(super) fn application(&mut self, within: Within) -> Parsed<RawTermId> {
        use Kind::*;
        let start = self.at;
        let mut function = self.projections(within)?;
        loop {
            self.term_end = self.at;
            let argument = match self.peek() {
                _ if self.at_next_member(within) => return Ok(function),
                Wildcard => return Ok(function),
                next if next.starts_pattern() || matches!(next, If | Abort) => {
                    self.projections(within)?
                }
                Lambda | Fun => self.term(within)?,
                _ => return Ok(function),
            };
            function = self.apply(function, argument, self.span_from(start));
        }
    }

    fn projections(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        let mut term = self.atom(within)?;
        while self.eat(Kind::Dot) {
            let label = self.lower("a field")?.name;
            term = self.term_from(start, RawTerm::Project(term, label));
        }
        Ok(term)
    }

    fn atom(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        let term = match self.peek() {
            Kind::Lower(_) if self.at_print() => {
                self.at += 2;
                let text = self.string("a string")?.name;
                self.at += 1;
                RawTerm::Print(text)
            }
            Kind::Lower(name) => RawTerm::Named(self.take_name(name).name),
            Kind::Digits => self.after_plus(),
            Kind::Upper(name) if (self.ahead(1), self.ahead(2)) == (Kind::Dot, Kind::OpenParen) => {
                let module = self.take_name(name);
                self.at += 1;
                RawTerm::Open(module, self.parenthesised()?)
            }
            Kind::Upper(name) => RawTerm::Construct(self.take_name(name).name, None),
            Kind::Character(_) | Kind::String(_) => return self.literal(),
            Kind::OpenParen => return self.parenthesised(),
            Kind::OpenBracket => return self.list(),
            Kind::OpenBrace => self.record()?,
            Kind::If => return self.conditional(within),
            _ if self.eat(Kind::Abort) => RawTerm::Abort,
            _ => return self.expected(Wanted::Term),
        };
        Ok(self.term_from(start, term))
    }

    /// `print` is no keyword: a variable may have that name.
    fn at_print(&self) -> bool {
        let next = [1, 2, 3].map(|distance| self.ahead(distance));
        matches!(next, [Kind::OpenParen, Kind::String(_), Kind::CloseParen])
            && self.token_text(self.at) == "print"
    }

    /// The lexer has cut the digits off the front of a name such as `2nd`, as it must in `α+2X`.
    fn after_plus(&mut self) -> RawTerm {
        let mut span = self.take();
        let next = self.tokens[self.at];
        if next.start == span.end && matches!(next.kind, Kind::Lower(_) | Kind::Upper(_)) {
            span.end = self.take().end;
        }
        let name = &self.text[span.start as usize..span.end as usize];
        RawTerm::Named(self.symbols.intern(name))
    }

    /// `(t)`, `(t : A)`, a tuple, or `()` for `{}`.
    fn parenthesised(&mut self) -> Parsed<RawTermId> {
        let opener = self.at;
        self.at += 1;
        let mut fields = Vec::new();
        if self.peek() != Kind::CloseParen {
            let first = self.term(Within::Term)?;
            if self.peek() != Kind::Comma {
                let ty = self.annotation()?;
                self.close(Kind::CloseParen, "`)`", opener)?;
                let ascribed = |ty| self.term_from(opener, RawTerm::Ascribe(first, ty));
                return Ok(ty.map_or(first, ascribed));
            }
            fields.push((self.position_label(0), first));
        }
        while self.eat(Kind::Comma) {
            fields.push((self.position_label(fields.len()), self.term(Within::Term)?));
        }
        self.close(Kind::CloseParen, "`,` or `)`", opener)?;
        Ok(self.term_from(opener, RawTerm::Record(fields.into())))
    }

    fn list(&mut self) -> Parsed<RawTermId> {
        let opener = self.at;
        self.at += 1;
        let mut elements = Vec::new();
        while self.peek() != Kind::CloseBracket {
            // The list as a whole starts at its bracket, and each tail at its first element.
            let start = if elements.is_empty() { opener } else { self.at };
            elements.push((start, self.term(Within::Term)?));
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        let last = if elements.is_empty() { opener } else { self.at };
        self.close(Kind::CloseBracket, "`,` or `]`", opener)?;
        let nil = self.term_from(last, RawTerm::Construct(self.sugar("Nil"), None));
        Ok(elements.into_iter().rfold(nil, |tail, (start, head)| {
            self.cons(head, tail, self.span_from(start))
        }))
    }

    fn record(&mut self) -> Parsed<RawTerm> {
        let opener = self.at;
        self.at += 1;
        self.eat(Kind::Semicolon);
        let mut fields = Vec::new();
        while self.peek() != Kind::CloseBrace {
            let label = self.lower("a field")?;
            let ty = self.annotation()?;
            self.require(Kind::Equals, Wanted::FieldSign)?;
            let value = self.term(Within::Field)?;
            fields.push((label, self.ascribe(value, ty)));
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.close(Kind::CloseBrace, "`;` or `}`", opener)?;
        Ok(RawTerm::Record(self.distinct("field", fields)?))
    }

    fn conditional(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        self.at += 1;
        let condition = self.term(Within::Term)?;
        let mut branch = |kind, what, within| {
            let keyword = self.at;
            self.close(kind, what, start)?;
            let body = self.term(within)?;
            Parsed::Ok((body, self.token_span(keyword), self.span_from(keyword)))
        };
        let branches = [
            branch(Kind::Then, "`then`", Within::Term)?,
            branch(Kind::Else, "`else`", within)?,
        ];
        Ok(self.choose(condition, branches, self.span_from(start)))
    }

    fn function(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        let before = match self.peek() {
            Kind::Fun => Before::Arrow,
            _ => Before::Dot,
        };
        self.at += 1;
        let mut patterns = vec![(start, self.parameter(Some(before))?)];
        while self.at_pattern() {
            patterns.push((self.at, self.parameter(Some(before))?));
        }
        match before {
            Before::Arrow => self.close(Kind::Arrow, "`→`", start)?,
            _ => self.require(Kind::Dot, Wanted::BinderDot(start))?,
        }
        let body = self.function_body(within)?;
        Ok(self.lambdas(patterns, body))
    }

    /// `t`, or `decreasing e, … in t`.
    pub(super) fn function_body(&mut self, within: Within) -> Parsed<RawTermId> {
        let (start, mut ranks) = (self.at, Vec::new());
        if self.token_text(start) != "decreasing" || !self.take_spare_in() {
            return self.term(within);
        }
        while ranks.is_empty() || self.peek() == Kind::Comma {
            self.at += 1;
            ranks.push(self.term(Within::Term)?);
        }
        self.close(Kind::In, "`,` or `in`", start)?;
        let body = self.term(within)?;
        let hole = self.tree.add_type(RawType::Hole, self.token_span(start));
        Ok(self.term_from(start, RawTerm::Decreasing(ranks.into(), hole, body)))
    }

    /// `decreasing` is a name, unless its command has an `in` that no `let` accounts for.
    fn take_spare_in(&mut self) -> bool {
        let (start, known) = self.command;
        let spare = known.unwrap_or_else(|| {
            let rest = self.tokens[self.at..]
                .iter()
                .take_while(|token| !token.kind.starts_command());
            let all = self.tokens[start..self.at].iter().chain(rest);
            let count = |kind| all.clone().filter(|token| token.kind == kind).count();
            count(Kind::In).saturating_sub(count(Kind::Let))
        });
        self.command.1 = Some(spare.saturating_sub(1));
        spare > 0
    }

    /// A function of patterns, each with the token at which its λ starts.
    pub(super) fn lambdas(&mut self, heads: Vec<(usize, Pattern)>, body: RawTermId) -> RawTermId {
        heads.into_iter().rfold(body, |body, (start, pattern)| {
            self.lambda(pattern, body, self.span_from(start))
        })
    }

    fn fixpoint(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        self.at += 1;
        let limit = self.unrollings()?;
        let variable = self.variable(Before::Arrow)?;
        self.close(Kind::Arrow, "`→`", start)?;
        let body = self.term(within)?;
        let fix = self.term_from(start, RawTerm::Fix(variable.binding, limit, body));
        Ok(self.ascribe(fix, variable.annotation))
    }

    /// A `case` takes every branch that it can, up to its default.
    fn case(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        self.at += 1;
        let scrutinee = self.term(Within::Term)?;
        self.close(Kind::Of, "`of`", start)?;
        // The first branch may have a bar, and a default has one of its own: `of | | x → t`.
        let _ = self.eat(Kind::Bar) && self.eat(Kind::Bar);
        let (mut rows, mut is_open) = (Vec::new(), true);
        let mut more = self.at_pattern() && !self.at_next_member(within);
        while more {
            let row_start = self.at;
            let pattern = self.row_pattern()?;
            let body = self.term(within)?;
            let span = self.span_from(row_start);
            rows.push(RawRow::new(pattern, body, span));
            is_open = !self.is_default(pattern);
            if !is_open {
                self.last_default = Some((self.at, self.tree.pattern(pattern).1));
            }
            more = is_open && self.eat(Kind::Bar);
        }
        self.tree.ends_in_open_case |= is_open && self.peek() == Kind::End;
        let case = self.case_of(scrutinee, rows);
        Ok(self.term_from(start, case))
    }

    /// Whether the `let` binds types: `let X, Y such that`, but not `let C x =`.
    fn at_such_that(&self) -> bool {
        match self.ahead(1) {
            Kind::Upper(_) => matches!(self.ahead(2), Kind::Comma | Kind::Such),
            kind => matches!(kind, Kind::Greek(_) | Kind::Such),
        }
    }

    fn such_that(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        self.at += 1;
        let variables = Box::new(self.parameters()?);
        self.expect(Kind::Such, "`such that`")?;
        self.expect(Kind::That, "`that`")?;
        let mut subject = None;
        if !self.eat(Kind::Wildcard) {
            let name = self.value_name("a variable or `_`")?;
            subject = Some(self.add_term(RawTerm::Named(name.name), name.span));
        }
        self.expect(Kind::Colon, "`:`")?;
        let pattern = self.ty()?;
        self.close(Kind::In, "`in`", start)?;
        let term = RawTerm::SuchThat(variables, subject, pattern, self.term(within)?);
        Ok(self.term_from(start, term))
    }
}
