//! Definitions joined by `and`, which stand for the fixpoint of one record.

use super::flat::Pattern;
use super::terms::Within;
use super::{Parsed, Parser};
use crate::token::Kind;
use crate::tree::{RawMember, RawTerm, RawTermId, RawType, RawTypeId, Subject, Variable};
use crate::{Fault, Span};

/// `variable = term`
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub variable: Variable,
    pub term: RawTermId,
    /// That of the term, with its parentheses.
    pub span: Span,
}

impl Parser<'_> {
    fn is_and_name(&self, at: usize) -> bool {
        matches!(self.kind_at(at + 1), Kind::Lower(_)) && self.token_text(at) == "and"
    }

    /// Where the sign is, if `and f p q =` or `and f p q :` stands at `at`. Of two such `and`s
    /// before one sign, the first is the function of that name.
    pub fn member_sign(&self, mut at: usize) -> Option<usize> {
        if !self.is_and_name(at) {
            return None;
        }
        at += 1;
        loop {
            match self.kind_at(at) {
                Kind::Equals | Kind::Colon => return Some(at),
                kind if kind.opens() => at = self.closer(at),
                kind if kind.starts_pattern() && !self.is_and_name(at) => {}
                _ => return None,
            }
            at += 1;
        }
    }

    /// No application that ends a definition can be followed by `=` or `:`.
    pub(super) fn at_next_member(&self, within: Within) -> bool {
        within == Within::Definition && self.member_sign(self.at).is_some()
    }

    /// Whether a member starts at `at`, in a place where `and f : A` could also be two parameters.
    /// The `=` after the type tells them apart.
    pub(super) fn starts_whole_member(&self, at: usize) -> bool {
        use Kind::*;
        let Some(mut at) = self.member_sign(at) else {
            return false;
        };
        loop {
            match self.kind_at(at) {
                Equals => return true,
                With => at += 2,
                kind if kind.opens() => at = self.closer(at),
                Semicolon | Bar | Fun | Lambda | Fix | Let | In | End => return false,
                kind if kind.closes() || kind.starts_command() || self.is_and_name(at) => {
                    return false;
                }
                _ => {}
            }
            at += 1;
        }
    }

    /// Whether an `and` follows, which only a recursive definition allows.
    pub(super) fn at_another_definition(
        &self,
        recursive: bool,
        keyword: &'static str,
    ) -> Parsed<bool> {
        let found = self.at_next_member(Within::Definition);
        if found && !recursive {
            return Err(Fault::NotRecursive(keyword).at(self.token_span(self.at)));
        }
        Ok(found)
    }

    /// Reads the other members. Gives `{f : A; g : B}` and `fix r → {f = t; g = u}`.
    pub(super) fn group(
        &mut self,
        start: usize,
        limit: Option<u32>,
        first: Definition,
    ) -> Parsed<(RawTypeId, RawTermId)> {
        let mut members = vec![self.member(first)];
        while self.at_next_member(Within::Definition) {
            self.at += 1;
            let definition = self.definition()?;
            members.push(self.member(definition));
        }
        let fields = members
            .iter()
            .map(|it| (it.name, self.field_type(it)))
            .collect();
        let (fields, span) = (self.distinct("name", fields)?, self.span_from(start));
        let ty = self
            .tree
            .add_type(RawType::Product(self.sorted(fields), false), span);
        let whole = self.sugar("group").at(members[0].name.span);
        let record = RawTerm::Group(whole, limit, members.into());
        Ok((ty, self.add_term(record, span)))
    }

    /// A term that is no function is delayed, so that building the record evaluates nothing.
    fn member(&mut self, definition: Definition) -> RawMember {
        let (name, ty) = (definition.variable.binding, definition.variable.annotation);
        let (mut field, is_delayed) = (definition.term, !self.is_function(definition.term));
        if is_delayed {
            let unit = self.unit_pattern(name.span);
            field = self.lambda(unit, field, definition.span);
        }
        RawMember {
            name,
            ty,
            field,
            is_delayed,
        }
    }

    fn is_function(&self, mut term: RawTermId) -> bool {
        loop {
            term = match self.tree.term(term).0 {
                RawTerm::Ascribe(inner, _) | RawTerm::SuchThat(.., inner) => inner,
                RawTerm::Open(_, inner) => inner,
                RawTerm::Lambda(..)
                | RawTerm::Destructure(..)
                | RawTerm::Match(Subject::Argument(_), _) => return true,
                _ => return false,
            };
        }
    }

    fn field_type(&mut self, member: &RawMember) -> RawTypeId {
        let span = member.name.span;
        let hole = || self.tree.add_type(RawType::Hole, span);
        let ty = member.ty.unwrap_or_else(hole);
        if !member.is_delayed {
            return ty;
        }
        let unit = self.tree.add_unit_type(span);
        self.tree.add_type(RawType::Arrow(unit, ty), span)
    }

    /// `let r = (record : ty) in let f = r.f in let g = r.g in body`
    pub(super) fn bind_group(
        &mut self,
        ty: RawTypeId,
        record: RawTermId,
        mut body: RawTermId,
        span: Span,
    ) -> RawTermId {
        let members = self.tree.members(record).to_vec();
        for (earlier, member) in (0..members.len() as u32).zip(&members).rev() {
            let binding = member.name;
            let whole = self.add_term(RawTerm::Hidden(earlier), binding.span);
            let mut value = self.add_term(RawTerm::Project(whole, binding.name), binding.span);
            if member.is_delayed {
                let unit = self.add_term(RawTerm::Record(Box::default()), binding.span);
                value = self.add_term(RawTerm::Apply(value, unit), binding.span);
            }
            let variable = Variable::new(binding, member.ty);
            body = self.bind(Pattern::Variable(variable), value, body, span);
        }
        let binding = self.sugar("group").at(members[0].name.span);
        let function = self.add_term(RawTerm::Destructure(binding, body), span);
        let record = self.ascribe(record, Some(ty));
        self.add_term(RawTerm::Apply(function, record), span)
    }
}
