//! The grammar of patterns.

use super::flat::Pattern;
use super::types::Before;
use super::{Parsed, Parser};
use crate::error::Wanted;
use crate::token::Kind;
use crate::tree::{Brackets, Name, RawPattern, RawPatternId, Variable};
use crate::{Fault, Span, numeral};

/// What follows the type, where a variable may have one without parentheses: `C x : A → t`.
type Bare = Option<Before>;

impl Parser<'_> {
    pub(super) fn at_pattern(&self) -> bool {
        self.peek().starts_pattern()
    }

    pub fn is_numeral(&self, at: usize) -> bool {
        matches!(self.kind_at(at), Kind::Lower(_)) && numeral::is_numeral(self.token_text(at))
    }

    pub(super) fn add_pattern(&mut self, pattern: RawPattern, span: Span) -> RawPatternId {
        self.tree.patterns.push((pattern, span));
        RawPatternId(self.tree.patterns.len() as u32 - 1)
    }

    fn pattern_from(&mut self, start: usize, pattern: RawPattern) -> RawPatternId {
        self.add_pattern(pattern, self.span_from(start))
    }

    /// The variable of a `fix` or a `let rec`: `x`, `x : A` or `(x : A)`.
    pub(super) fn variable(&mut self, before: Before) -> Parsed<Variable> {
        let opener = self.at;
        let is_enclosed = self.eat(Kind::OpenParen);
        let binding = match self.peek() {
            Kind::Wildcard => self.take_name(self.sugar("_")),
            _ => self.lower("a variable")?,
        };
        let before = if is_enclosed { Before::Other } else { before };
        let annotation = self.eat(Kind::Colon).then(|| self.type_before(before));
        let variable = Variable::new(binding, annotation.transpose()?);
        if is_enclosed {
            self.close(Kind::CloseParen, "`)`", opener)?;
        }
        Ok(variable)
    }

    /// One parameter of a function.
    pub(super) fn parameter(&mut self, bare: Bare) -> Parsed<Pattern> {
        let pattern = self.atomic_pattern(bare)?;
        Ok(self.binder(pattern))
    }

    pub(super) fn let_pattern(&mut self) -> Parsed<Pattern> {
        let pattern = self.component()?;
        Ok(self.binder(pattern))
    }

    /// The left side of a row, and its arrow.
    pub(super) fn row_pattern(&mut self) -> Parsed<RawPatternId> {
        let start = self.at;
        let pattern = self.alternatives(Some(Before::Arrow))?;
        let pattern = self.annotate(start, pattern, Some(Before::Arrow))?;
        self.require(Kind::Arrow, Wanted::RowArrow)?;
        Ok(pattern)
    }

    /// `p` or `p : A`, where something other than an arrow ends it.
    fn component(&mut self) -> Parsed<RawPatternId> {
        let start = self.at;
        let pattern = self.alternatives(None)?;
        self.annotate(start, pattern, Some(Before::Other))
    }

    fn annotate(&mut self, start: usize, inner: RawPatternId, bare: Bare) -> Parsed<RawPatternId> {
        let Some(before) = bare.filter(|_| self.eat(Kind::Colon)) else {
            return Ok(inner);
        };
        let ty = self.type_before(before)?;
        Ok(self.pattern_from(start, RawPattern::Annotated(inner, ty)))
    }

    /// `p | q as x`, where an `as` names all the alternatives since the previous one.
    fn alternatives(&mut self, bare: Bare) -> Parsed<RawPatternId> {
        let (start, mut named) = (self.at, Vec::new());
        loop {
            let (run_start, mut run) = (self.at, vec![self.cell(bare)?]);
            while self.eat(Kind::Bar) {
                run.push(self.cell(bare)?);
            }
            let mut pattern = self.either(run_start, run);
            while self.at_as() {
                self.at += 1;
                if self.is_numeral(self.at) {
                    return self.expected(Wanted::Phrase("a variable"));
                }
                let name = self.lower("a variable")?;
                pattern = self.pattern_from(run_start, RawPattern::As(pattern, name));
            }
            named.push(pattern);
            if !self.eat(Kind::Bar) {
                return Ok(self.either(start, named));
            }
        }
    }

    fn either(&mut self, start: usize, alternatives: Vec<RawPatternId>) -> RawPatternId {
        match alternatives[..] {
            [only] => only,
            _ => self.pattern_from(start, RawPattern::Either(alternatives.into())),
        }
    }

    /// `as` is a keyword only between a pattern and a name.
    fn at_as(&self) -> bool {
        self.token_text(self.at) == "as" && matches!(self.ahead(1), Kind::Lower(_))
    }

    /// `p :: q`
    fn cell(&mut self, bare: Bare) -> Parsed<RawPatternId> {
        self.nested(|parser| {
            let start = parser.at;
            let head = parser.constructed(bare)?;
            if !parser.eat(Kind::Cons) {
                return Ok(head);
            }
            let tail = parser.cell(bare)?;
            Ok(parser.cons_pattern(head, tail, parser.span_from(start)))
        })
    }

    pub(super) fn cons_pattern(
        &mut self,
        head: RawPatternId,
        tail: RawPatternId,
        span: Span,
    ) -> RawPatternId {
        let fields = [(self.sugar("hd"), head), (self.sugar("tl"), tail)];
        let fields = fields.map(|(name, field)| (Name { name, span }, field));
        let cell = self.add_pattern(RawPattern::Fields(Brackets::Cell, fields.into()), span);
        self.add_pattern(RawPattern::Construct(self.sugar("Cons"), Some(cell)), span)
    }

    /// `C p`
    fn constructed(&mut self, bare: Bare) -> Parsed<RawPatternId> {
        let (start, Kind::Upper(name)) = (self.at, self.peek()) else {
            return self.atomic_pattern(bare);
        };
        self.at += 1;
        let at_payload = |parser: &Self| parser.at_pattern() && !parser.at_as();
        let payload = at_payload(self).then(|| self.atomic_pattern(bare));
        let payload = payload.transpose()?;
        if at_payload(self) && self.token_text(self.at) != "when" {
            return Err(Fault::SecondPayload(start).at(self.token_span(self.at)));
        }
        Ok(self.pattern_from(start, RawPattern::Construct(name, payload)))
    }

    fn atomic_pattern(&mut self, bare: Bare) -> Parsed<RawPatternId> {
        let start = self.at;
        let (pattern, bare) = match self.peek() {
            Kind::Wildcard => (RawPattern::Wildcard, bare),
            Kind::Lower(digits) if self.is_numeral(start) => (RawPattern::Numeral(digits), bare),
            Kind::Lower(name) => (RawPattern::Variable(name), bare),
            Kind::Upper(name) => (RawPattern::Construct(name, None), None),
            Kind::Character(_) | Kind::String(_) => return self.literal_pattern(),
            Kind::OpenParen => return self.tuple_pattern(),
            Kind::OpenBracket => return self.list_pattern(),
            Kind::OpenBrace => return self.record_pattern(),
            _ => return self.expected(Wanted::Phrase("a pattern")),
        };
        self.at += 1;
        let pattern = self.pattern_from(start, pattern);
        self.annotate(start, pattern, bare)
    }

    /// What stands between the next bracket and its `closer`, with commas in between.
    fn components(&mut self, closer: Kind, what: &'static str) -> Parsed<Vec<RawPatternId>> {
        let opener = self.at;
        self.at += 1;
        let mut components = Vec::new();
        while self.peek() != closer {
            components.push(self.component()?);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.require(closer, Wanted::EndOfPatterns(what, opener))?;
        Ok(components)
    }

    fn tuple_pattern(&mut self) -> Parsed<RawPatternId> {
        let opener = self.at;
        let components = self.components(Kind::CloseParen, "`,` or `)`")?;
        let pattern = match components[..] {
            [] => RawPattern::Unit,
            [only] => return Ok(only),
            _ => {
                let fields = components.into_iter().enumerate().map(|(index, field)| {
                    let (name, span) = (self.position_label(index), self.tree.pattern(field).1);
                    (Name { name, span }, field)
                });
                RawPattern::Fields(Brackets::Tuple, fields.collect())
            }
        };
        Ok(self.pattern_from(opener, pattern))
    }

    fn list_pattern(&mut self) -> Parsed<RawPatternId> {
        let opener = self.at;
        let elements = self.components(Kind::CloseBracket, "`,` or `]`")?;
        let whole = self.span_from(opener);
        // The list as a whole starts at its bracket, and each tail at its first element.
        let last = elements.last().map_or(opener, |_| self.at - 1);
        let mut list = self.pattern_from(last, RawPattern::Construct(self.sugar("Nil"), None));
        for (index, &head) in elements.iter().enumerate().rev() {
            let start = self.tree.pattern(head).1.start;
            let start = if index == 0 { whole.start } else { start };
            list = self.cons_pattern(head, list, Span { start, ..whole });
        }
        Ok(list)
    }

    fn record_pattern(&mut self) -> Parsed<RawPatternId> {
        let opener = self.at;
        self.at += 1;
        let mut fields = Vec::new();
        while self.peek() != Kind::CloseBrace {
            if matches!(self.peek(), Kind::Ellipsis | Kind::Wildcard) {
                return self.expected(Wanted::FieldPattern);
            }
            let label = self.lower("a field")?;
            self.require(Kind::Equals, Wanted::FieldSign)?;
            fields.push((label, self.component()?));
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.close(Kind::CloseBrace, "`;` or `}`", opener)?;
        Ok(self.pattern_from(opener, RawPattern::Fields(Brackets::Record, fields.into())))
    }
}
