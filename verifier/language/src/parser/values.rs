//! Definitions of values.

use super::flat::Pattern;
use super::groups::Definition;
use super::terms::Within;
use super::types::Before;
use super::{Parsed, Parser};
use crate::token::Kind;
use crate::tree::{RawClaim, RawTerm, RawTermId, Variable};
use crate::{Limit, limits};

impl Parser<'_> {
    pub(super) fn val(&mut self) -> Parsed<RawClaim> {
        let recursive = self.eat(Kind::Rec);
        let limit = self.unrollings()?;
        let tex_name = self.tex_name();
        let start = self.at;
        let first = self.definition()?;
        if self.at_another_definition(recursive, "val")? {
            let (ty, record) = self.group(start, limit, first)?;
            return Ok(RawClaim::Group(tex_name, ty, record));
        }
        let (name, ty) = (first.variable.binding, first.variable.annotation);
        let mut term = first.term;
        if recursive {
            term = self.add_term(RawTerm::Fix(name, limit, term), first.span);
        }
        Ok(RawClaim::Val(name, tex_name, ty, term))
    }

    /// `f : A = t`, or `f p q : B = t`, which is `f = fun p q → (t : B)`. The type is optional.
    pub(super) fn definition(&mut self) -> Parsed<Definition> {
        let binding = self.lower("a name")?;
        let first_parameter = self.at;
        let mut parameters = Vec::new();
        while self.at_pattern() {
            parameters.push((self.at, self.parameter(None)?));
        }
        let annotation = self.annotation()?;
        if parameters.is_empty() {
            return self.definition_of(Variable::new(binding, annotation));
        }
        self.expect(Kind::Equals, "`=`")?;
        let body = self.function_body(Within::Definition)?;
        let body = self.ascribe(body, annotation);
        Ok(Definition {
            variable: Variable::new(binding, None),
            term: self.lambdas(parameters, body),
            span: self.span_from(first_parameter),
        })
    }

    fn definition_of(&mut self, variable: Variable) -> Parsed<Definition> {
        let start = self.at + 1;
        Ok(Definition {
            variable,
            term: self.defining_term()?,
            span: self.span_from(start),
        })
    }

    fn defining_term(&mut self) -> Parsed<RawTermId> {
        self.expect(Kind::Equals, "`=`")?;
        self.term(Within::Definition)
    }

    pub(super) fn local_definition(&mut self, within: Within) -> Parsed<RawTermId> {
        let start = self.at;
        self.at += 1;
        if self.eat(Kind::Rec) {
            return self.local_recursion(start, within);
        }
        if self.eat(Kind::Times) {
            return self.monadic_let(start, within);
        }
        // SubML lets a count stand here, and ignores it.
        if self.ahead(1) == Kind::Minus
            || self.is_numeral(self.at + 1) && self.ahead(2) == Kind::CloseBracket
        {
            self.unrollings()?;
        }
        let (pattern, value) = match self.peek() {
            Kind::Equals => {
                let unit = self.unit_pattern(self.token_span(start));
                (unit, self.defining_term()?)
            }
            Kind::Lower(_) if self.ahead(1).starts_pattern() => {
                let Definition { variable, term, .. } = self.definition()?;
                (Pattern::Variable(variable), term)
            }
            _ => {
                let pattern = self.let_pattern()?;
                let value = self.defining_term()?;
                match pattern {
                    Pattern::Variable(variable) => {
                        (pattern, self.ascribe(value, variable.annotation))
                    }
                    _ => (pattern, value),
                }
            }
        };
        self.at_another_definition(false, "let")?;
        let body = self.local_body(start, within)?;
        Ok(self.bind(pattern, value, body, self.span_from(start)))
    }

    /// `let* p = t in u` is `bind t (fun p → u)`.
    fn monadic_let(&mut self, start: usize, within: Within) -> Parsed<RawTermId> {
        let (bind, parameter) = (self.name_of_sign("bind", self.span_from(start)), self.at);
        let pattern = self.let_pattern()?;
        let value = self.defining_term()?;
        let partial = self.apply(bind, value, self.span_from(start));
        let body = self.local_body(start, within)?;
        let function = self.lambda(pattern, body, self.span_from(parameter));
        Ok(self.apply(partial, function, self.span_from(start)))
    }

    fn local_recursion(&mut self, start: usize, within: Within) -> Parsed<RawTermId> {
        let limit = self.unrollings()?;
        let name = self.at;
        let first = match self.peek() {
            Kind::Lower(_) => self.definition()?,
            _ => {
                let variable = self.variable(Before::Other)?;
                self.definition_of(variable)?
            }
        };
        if self.at_another_definition(true, "let")? {
            let (ty, record) = self.group(name, limit, first)?;
            let body = self.local_body(start, within)?;
            return Ok(self.bind_group(ty, record, body, self.span_from(start)));
        }
        let (variable, pattern) = (first.variable, Pattern::Variable(first.variable));
        let fix = RawTerm::Fix(variable.binding, limit, first.term);
        let fix = self.add_term(fix, first.span);
        let value = self.ascribe(fix, variable.annotation);
        let body = self.local_body(start, within)?;
        Ok(self.bind(pattern, value, body, self.span_from(start)))
    }

    fn local_body(&mut self, start: usize, within: Within) -> Parsed<RawTermId> {
        self.close(Kind::In, "`in`", start)?;
        self.term(within)
    }

    /// The optional `[n]` after `rec` or `fix`.
    pub fn unrollings(&mut self) -> Parsed<Option<u32>> {
        let start = self.at;
        if !self.eat(Kind::OpenBracket) {
            return Ok(None);
        }
        self.eat(Kind::Minus); // SubML ignores the sign.
        let count = self.number()?;
        self.close(Kind::CloseBracket, "`]`", start)?;
        if count > limits::UNROLLINGS {
            return Err(Limit::Unrollings.at(self.span_from(start)));
        }
        Ok(Some(count))
    }
}
