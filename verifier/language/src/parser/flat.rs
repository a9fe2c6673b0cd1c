//! Flat patterns, whose parts are variables. They need no decision tree: each is a λ.

use rustc_hash::FxHashSet;

use super::Parser;
use crate::tree::{
    RawPattern, RawPatternId, RawRow, RawTerm, RawTermId, RawTypeId, Subject, Variable,
};
use crate::{Binding, Symbol};

/// What a λ binds.
pub(super) enum Pattern {
    Variable(Variable),
    /// A record or a tuple: a name for the whole, and a variable for each field.
    Fields(Binding, Vec<(Symbol, Variable)>),
    /// One that is not flat, and the type written for the whole.
    Nested(RawPatternId, Option<RawTypeId>),
}

/// What a numeral is in a flat pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Digits {
    Name,
    Number,
}

impl Parser<'_> {
    /// The pattern of a `fun` or a `let`.
    pub(super) fn binder(&mut self, pattern: RawPatternId) -> Pattern {
        self.flat(pattern, Digits::Name).unwrap_or_else(|| {
            let (pattern, ty) = self.without_type(pattern);
            Pattern::Nested(pattern, ty)
        })
    }

    /// Whether a row with this pattern is the last of its `case`.
    pub(super) fn is_default(&self, pattern: RawPatternId) -> bool {
        self.flat_variable(pattern, Digits::Number).is_some()
    }

    /// A `case` whose branches are its rows, if they are flat and their constructors differ.
    pub(super) fn case_of(&mut self, scrutinee: RawTermId, rows: Vec<RawRow>) -> RawTerm {
        let mut seen = FxHashSet::default();
        let flat = rows.iter().map(|row| {
            self.flat_branch(row.pattern)
                .filter(|&(constructor, _)| seen.insert(constructor))
        });
        let Some(flat) = flat.collect::<Option<Vec<_>>>() else {
            return RawTerm::Match(Subject::Term(scrutinee), rows.into());
        };
        let (mut branches, mut default) = (Vec::new(), None);
        for ((constructor, pattern), row) in flat.into_iter().zip(rows) {
            let branch = self.lambda(pattern, row.body, row.span);
            match constructor {
                Some(constructor) => branches.push((constructor, branch)),
                None => default = Some(branch),
            }
        }
        RawTerm::Case(scrutinee, branches.into(), default)
    }

    /// A default branch has no constructor.
    fn flat_branch(&mut self, pattern: RawPatternId) -> Option<(Option<Symbol>, Pattern)> {
        let (constructor, payload) = match self.tree.pattern(pattern).0 {
            RawPattern::Construct(name, payload) => (name, payload),
            RawPattern::Numeral(digits) if self.symbols.text(digits) == "0" => {
                (self.sugar("Z"), None)
            }
            _ => {
                let variable = self.flat_variable(pattern, Digits::Number)?;
                return Some((None, Pattern::Variable(variable)));
            }
        };
        let payload = match payload {
            Some(payload) => self.flat(payload, Digits::Number)?,
            None => self.unit_pattern(self.tree.pattern(pattern).1),
        };
        Some((Some(constructor), payload))
    }

    fn flat(&mut self, pattern: RawPatternId, digits: Digits) -> Option<Pattern> {
        match *self.tree.pattern(pattern) {
            (RawPattern::Unit, span) => Some(self.unit_pattern(span)),
            (RawPattern::Fields(brackets, ref fields), span) => {
                let whole = self.sugar(brackets.whole()).at(span);
                let field = |&(label, it): &(Binding, _)| {
                    Some((label.name, self.flat_variable(it, digits)?))
                };
                let fields = fields.iter().map(field).collect::<Option<_>>()?;
                Some(Pattern::Fields(whole, fields))
            }
            _ => self.flat_variable(pattern, digits).map(Pattern::Variable),
        }
    }

    fn flat_variable(&self, pattern: RawPatternId, digits: Digits) -> Option<Variable> {
        let (pattern, annotation) = self.without_type(pattern);
        let (shape, span) = self.tree.pattern(pattern);
        let name = match *shape {
            RawPattern::Wildcard => self.sugar("_"),
            RawPattern::Variable(name) => name,
            RawPattern::Numeral(name) if digits == Digits::Name => name,
            _ => return None,
        };
        Some(Variable::new(name.at(*span), annotation))
    }

    fn without_type(&self, pattern: RawPatternId) -> (RawPatternId, Option<RawTypeId>) {
        match self.tree.pattern(pattern).0 {
            RawPattern::Annotated(inner, ty) => (inner, Some(ty)),
            _ => (pattern, None),
        }
    }
}
