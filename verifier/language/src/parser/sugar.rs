//! What each piece of sugar stands for.

use super::Parser;
use super::flat::Pattern;
use crate::tree::{RawRow, RawTerm, RawTermId, RawTypeId, Subject, Variable};
use crate::{Span, Symbol};

/// The names that sugar brings in. Those from `cell` on show variables that have no name.
pub(super) const SUGAR: &str =
    "_ Nil Cons hd tl Tru Fls Z S cell tuple record value shared group equal";

impl Parser<'_> {
    pub(super) fn sugar(&self, name: &'static str) -> Symbol {
        self.symbols.sugar(name)
    }

    /// The label of a tuple's component. Labels count from 1.
    pub(super) fn position_label(&mut self, index: usize) -> Symbol {
        self.symbols.intern(&(index + 1).to_string())
    }

    /// `_ : {}`, which stands for a missing pattern.
    pub(super) fn unit_pattern(&mut self, span: Span) -> Pattern {
        let unit = self.tree.add_unit_type(span);
        Pattern::Variable(Variable::new(self.sugar("_").at(span), Some(unit)))
    }

    /// `λpattern.body`, where `λ{a = x; b = y}.t` is `λr.(λy.(λx.t) r.a) r.b`.
    pub(super) fn lambda(&mut self, pattern: Pattern, body: RawTermId, span: Span) -> RawTermId {
        let (whole, fields) = match pattern {
            Pattern::Variable(variable) => {
                return self.add_term(RawTerm::Lambda(variable, body), span);
            }
            Pattern::Fields(whole, fields) => (whole, fields),
            Pattern::Nested(pattern, ty) => {
                let row = RawRow::new(pattern, body, span);
                return self.add_term(RawTerm::Match(Subject::Argument(ty), [row].into()), span);
            }
        };
        let numbered = (0..fields.len() as u32).rev().zip(&fields);
        let body = numbered.fold(body, |body, (later, &(label, variable))| {
            let record = self.add_term(RawTerm::Hidden(later), whole.span);
            let field = self.add_term(RawTerm::Project(record, label), variable.binding.span);
            self.bind(Pattern::Variable(variable), field, body, span)
        });
        self.add_term(RawTerm::Destructure(whole, body), span)
    }

    /// `let pattern = value in body` is `(λpattern.body) value`.
    pub(super) fn bind(
        &mut self,
        pattern: Pattern,
        value: RawTermId,
        body: RawTermId,
        span: Span,
    ) -> RawTermId {
        if let Pattern::Nested(pattern, ty) = pattern {
            let subject = Subject::Term(self.ascribe(value, ty));
            let row = RawRow::new(pattern, body, span);
            return self.add_term(RawTerm::Match(subject, [row].into()), span);
        }
        let function = self.lambda(pattern, body, span);
        self.add_term(RawTerm::Apply(function, value), span)
    }

    /// `head :: tail` is `Cons {hd = head; tl = tail}`.
    pub(super) fn cons(&mut self, head: RawTermId, tail: RawTermId, span: Span) -> RawTermId {
        let fields = [(self.sugar("hd"), head), (self.sugar("tl"), tail)];
        let cell = self.add_term(RawTerm::Record(fields.into()), span);
        self.add_term(RawTerm::Construct(self.sugar("Cons"), Some(cell)), span)
    }

    /// `case condition of Tru → yes | Fls → no`. Each branch has the place of its sign, and its own.
    pub(super) fn choose(
        &mut self,
        condition: RawTermId,
        branches: [(RawTermId, Span, Span); 2],
        span: Span,
    ) -> RawTermId {
        let [yes, no] = branches.map(|(body, keyword, whole)| {
            let pattern = self.unit_pattern(keyword);
            self.lambda(pattern, body, whole)
        });
        let branches = [(self.sugar("Tru"), yes), (self.sugar("Fls"), no)];
        self.add_term(RawTerm::Case(condition, branches.into(), None), span)
    }

    /// `(term : ty)`, if there is a type.
    pub(super) fn ascribe(&mut self, term: RawTermId, ty: Option<RawTypeId>) -> RawTermId {
        let span = self.tree.term(term).1;
        ty.map_or(term, |ty| self.add_term(RawTerm::Ascribe(term, ty), span))
    }

    /// `head argument`, where a constructor takes its first argument as its payload.
    pub(super) fn apply(&mut self, head: RawTermId, argument: RawTermId, span: Span) -> RawTermId {
        let term = match self.tree.term(head).0 {
            RawTerm::Construct(name, None) => RawTerm::Construct(name, Some(argument)),
            _ => RawTerm::Apply(head, argument),
        };
        self.add_term(term, span)
    }
}
