//! What each piece of sugar stands for.

use super::Parser;
use super::flat::Pattern;
use crate::symbols::Symbols;
use crate::tree::{Brackets, RawRow, RawTerm, RawTermId, RawType, RawTypeId, Subject, Variable};
use crate::{Binding, Span, Symbol};

/// The names that sugar brings in.
pub(crate) struct Names {
    pub wildcard: Symbol,
    pub nil: Symbol,
    pub cons: Symbol,
    pub head: Symbol,
    pub tail: Symbol,
    pub truth: Symbol,
    pub falsity: Symbol,
    pub zero: Symbol,
    pub successor: Symbol,
    /// How variables that the source does not name are shown.
    pub cell: Symbol,
    pub tuple: Symbol,
    pub record: Symbol,
    pub value: Symbol,
    pub shared: Symbol,
    pub group: Symbol,
}

impl Names {
    pub fn new(symbols: &mut Symbols) -> Self {
        Self {
            wildcard: symbols.intern("_"),
            nil: symbols.intern("Nil"),
            cons: symbols.intern("Cons"),
            head: symbols.intern("hd"),
            tail: symbols.intern("tl"),
            truth: symbols.intern("Tru"),
            falsity: symbols.intern("Fls"),
            zero: symbols.intern("Z"),
            successor: symbols.intern("S"),
            cell: symbols.intern("cell"),
            tuple: symbols.intern("tuple"),
            record: symbols.intern("record"),
            value: symbols.intern("value"),
            shared: symbols.intern("shared"),
            group: symbols.intern("group"),
        }
    }

    /// How a value is shown that a pattern takes apart.
    pub fn of_whole(&self, brackets: Brackets) -> Symbol {
        match brackets {
            Brackets::Tuple => self.tuple,
            Brackets::Record => self.record,
            Brackets::Cell => self.cell,
        }
    }
}

impl Parser<'_> {
    /// The label of a tuple's component. Labels count from 1.
    pub(super) fn position_label(&mut self, index: usize) -> Symbol {
        match "123456789".get(index..=index) {
            Some(digit) => self.symbols.intern(digit),
            None => self.symbols.intern(&(index + 1).to_string()),
        }
    }

    pub(super) fn unit_type(&mut self, span: Span) -> RawTypeId {
        let unit = RawType::Product {
            fields: Box::default(),
            extensible: false,
        };
        self.add_type(unit, span)
    }

    /// `_ : {}`, which stands for a missing pattern.
    pub(super) fn unit_pattern(&mut self, span: Span) -> Pattern {
        let name = self.names.wildcard;
        Pattern::Variable(Variable {
            binding: Binding { name, span },
            annotation: Some(self.unit_type(span)),
        })
    }

    /// `λpattern.body`, where `λ{a = x; b = y}.t` is `λr.(λy.(λx.t) r.a) r.b`.
    pub(super) fn lambda(
        &mut self,
        pattern: Pattern,
        mut body: RawTermId,
        span: Span,
    ) -> RawTermId {
        let (whole, fields) = match pattern {
            Pattern::Variable(variable) => {
                return self.add_term(RawTerm::Lambda(variable, body), span);
            }
            Pattern::Fields(whole, fields) => (whole, fields),
            Pattern::Nested(pattern, ty) => {
                let rows = [RawRow {
                    pattern,
                    body,
                    span,
                }];
                return self.add_term(RawTerm::Match(Subject::Argument(ty), rows.into()), span);
            }
        };
        for (later, &(label, variable)) in (0..fields.len() as u32).rev().zip(&fields) {
            let record = self.add_term(RawTerm::Hidden(later), whole.span);
            let field = self.add_term(RawTerm::Project(record, label), variable.binding.span);
            body = self.bind(Pattern::Variable(variable), field, body, span);
        }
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
            let rows = [RawRow {
                pattern,
                body,
                span,
            }];
            return self.add_term(RawTerm::Match(subject, rows.into()), span);
        }
        let function = self.lambda(pattern, body, span);
        self.add_term(RawTerm::Apply(function, value), span)
    }

    /// `head :: tail` is `Cons {hd = head; tl = tail}`.
    pub(super) fn cons(&mut self, head: RawTermId, tail: RawTermId, span: Span) -> RawTermId {
        let fields = [(self.names.head, head), (self.names.tail, tail)];
        let cell = self.add_term(RawTerm::Record(fields.into()), span);
        self.add_term(RawTerm::Construct(self.names.cons, Some(cell)), span)
    }

    /// `(term : ty)`, if there is a type.
    pub(super) fn ascribe(&mut self, term: RawTermId, ty: Option<RawTypeId>) -> RawTermId {
        let span = self.tree.term(term).1;
        ty.map_or(term, |ty| self.add_term(RawTerm::Ascribe(term, ty), span))
    }

    /// `function argument`, where a constructor takes its first argument as its payload.
    pub(super) fn apply(
        &mut self,
        function: RawTermId,
        argument: RawTermId,
        span: Span,
    ) -> RawTermId {
        let term = match self.tree.term(function).0 {
            RawTerm::Construct(name, None) => RawTerm::Construct(name, Some(argument)),
            _ => RawTerm::Apply(function, argument),
        };
        self.add_term(term, span)
    }
}
