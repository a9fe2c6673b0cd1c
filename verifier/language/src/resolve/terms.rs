//! Names in terms.

use super::types::{Role, Variable};
use super::{Resolved, Resolver};
use crate::tree::{Name, Namespace, Parameters, RawTerm, RawTermId, RawTypeId};
use crate::{ClaimId, Fault, Limit, LocalId, Numeral, Span, SuchThat, Symbol, Term, TermId};
use crate::{limits, numeral};

/// What a name bound inside a term stands for. A level counts the binders around its own.
#[derive(Clone, Copy, Debug)]
pub(super) enum Local {
    Variable(u32),
    /// A field of the group's record that is bound at this level, and whether it is delayed.
    Member(u32, bool),
}

impl Resolver<'_> {
    pub(super) fn add_term(&mut self, term: Term, span: Span) -> TermId {
        self.program.terms.push((term, span));
        TermId(self.program.terms.len() as u32 - 1)
    }

    pub(super) fn term(&mut self, raw: RawTermId) -> Resolved<TermId> {
        let (shape, span) = self.tree.term(raw);
        self.descend(*span, |this| this.term_shape(shape, *span))
    }

    fn term_shape(&mut self, shape: &RawTerm, span: Span) -> Resolved<TermId> {
        let term = match *shape {
            RawTerm::Named(name) => self.named(Name { name, span })?,
            RawTerm::Numeral(name) => self.numeral(Name { name, span }, Numeral::LAST_ASCII)?,
            RawTerm::Open(module, body) => return self.open(module, body),
            RawTerm::Decreasing(ref ranks, hole, body) => {
                self.such_that(&Parameters::default(), None, hole, ranks, body)?
            }
            RawTerm::Hidden(index) => Term::Var(index),
            RawTerm::Lambda(it, body) => Term::Lambda {
                binding: it.binding,
                annotation: it.annotation.map(|ty| self.annotation(ty)).transpose()?,
                body: self.body(Some(it.binding.name), body)?,
            },
            RawTerm::Destructure(binding, body) => Term::Lambda {
                binding,
                annotation: None,
                body: self.body(None, body)?,
            },
            // Of two errors in `let x = u in t`, the one to report is in `u`.
            RawTerm::Apply(function, argument) if self.tree.term(function).1 == span => {
                let argument = self.term(argument)?;
                Term::Apply(self.term(function)?, argument)
            }
            RawTerm::Apply(function, argument) => {
                Term::Apply(self.term(function)?, self.term(argument)?)
            }
            RawTerm::Record(ref fields) => Term::Record(self.labelled(fields, Self::term)?),
            RawTerm::Project(record, label) => match self.qualified(record, label.at(span))? {
                Some(name) => Term::Constant(self.constant(name)?),
                None => Term::Project(self.term(record)?, label),
            },
            RawTerm::Construct(name, Some(payload)) => Term::Construct(name, self.term(payload)?),
            RawTerm::Construct(name, None) => {
                Term::Construct(name, self.add_term(Term::Record(Box::default()), span))
            }
            RawTerm::Case(scrutinee, ref branches, default) => Term::Case {
                scrutinee: self.term(scrutinee)?,
                branches: self.labelled(branches, Self::term)?,
                default: default.map(|branch| self.term(branch)).transpose()?,
            },
            RawTerm::Fix(binding, limit, body) => Term::Fix {
                binding,
                limit,
                body: self.body(Some(binding.name), body)?,
            },
            RawTerm::Print(text) => Term::Print(text),
            RawTerm::Abort => Term::Abort,
            RawTerm::Ascribe(term, ty) => Term::Ascribe(self.term(term)?, self.annotation(ty)?),
            RawTerm::SuchThat(ref variables, subject, pattern, body) => {
                self.such_that(variables, subject, pattern, &[], body)?
            }
            RawTerm::Group(binding, limit, ref members) => {
                return self.group(binding, limit, members, span);
            }
            RawTerm::Match(..) | RawTerm::Equal => unreachable!("the parser replaces it"),
            RawTerm::Translated(term, ref decisions) => {
                self.program.matches.insert(span, decisions.clone());
                return self.term(term);
            }
            RawTerm::Slot(slot) => self.variable_at(self.slots[&slot]),
            RawTerm::Bind(slot, variable, body) => self.bind_slot(slot, variable, body)?,
            RawTerm::Hold(slot, name, value, body) => return self.hold(slot, name, value, body),
            RawTerm::Alias(ref names, body) => return self.alias(names, body),
        };
        Ok(self.add_term(term, span))
    }

    pub(super) fn annotation(&mut self, ty: RawTypeId) -> Resolved<crate::TypeId> {
        self.whole_type(ty, Role::Annotation)
    }

    pub(super) fn body(&mut self, variable: Option<Symbol>, body: RawTermId) -> Resolved<TermId> {
        let local = Local::Variable(self.term_binders);
        self.environment.variables.push(variable, local);
        self.term_binders += 1;
        let body = self.term(body)?;
        self.term_binders -= 1;
        self.environment.variables.pop();
        Ok(body)
    }

    fn such_that(
        &mut self,
        variables: &Parameters,
        subject: Option<RawTermId>,
        pattern: RawTypeId,
        ranks: &[RawTermId],
        body: RawTermId,
    ) -> Resolved<Term> {
        let outside = self.environment.type_variables.len();
        let such_that = SuchThat {
            ordinals: self.locals(&variables.ordinals)?,
            types: self.locals(&variables.types)?,
            names: [&variables.ordinals[..], &variables.types].concat(),
            subject: subject.map(|subject| self.subject(subject)).transpose()?,
            pattern: self.annotation(pattern)?,
            ranks: Resolved::from_iter(ranks.iter().map(|&rank| self.term(rank)))?,
            body: self.term(body)?,
        };
        self.environment.type_variables.truncate(outside);
        Ok(Term::SuchThat(Box::new(such_that)))
    }

    /// The `x` of `such that x : A`.
    fn subject(&mut self, raw: RawTermId) -> Resolved<TermId> {
        let &(RawTerm::Named(name), span) = self.tree.term(raw) else {
            return self.term(raw);
        };
        let variable = self.variable(Name { name, span })?;
        Ok(self.add_term(variable, span))
    }

    fn locals(&mut self, names: &[Symbol]) -> Resolved<Vec<LocalId>> {
        self.spend(names.len())?;
        let declare = |&name| {
            let local = LocalId(self.locals);
            self.locals += 1;
            let scope = &mut self.environment.type_variables;
            scope.push(Some(name), Variable::Local(local));
            local
        };
        Ok(names.iter().map(declare).collect())
    }

    pub(super) fn variable_at(&self, level: u32) -> Term {
        Term::Var(self.term_binders - 1 - level)
    }

    /// A name in a term.
    fn named(&mut self, name: Name) -> Resolved<Term> {
        let name = self.in_opened(name, Namespace::Value)?;
        match self.environment.variables.get(name.name) {
            Some(Local::Member(level, is_delayed)) => {
                Ok(self.member(self.variable_at(level), name, is_delayed))
            }
            None if numeral::is_numeral(self.program.text(name.name))
                && self.global_value(name)?.is_none() =>
            {
                self.numeral(name, Numeral::LONGEST_CHAIN)
            }
            _ => self.variable(name),
        }
    }

    /// `S (… Z)`
    fn numeral(&mut self, Name { name, span }: Name, longest_chain: u32) -> Resolved<Term> {
        let [zero, successor] = ["Z", "S"].map(|name| self.program.symbols.sugar(name));
        let text = self.program.text(name);
        let Some(value) = text.parse().ok().filter(|&it: &u32| it <= longest_chain) else {
            if text.trim_start_matches('0').len() > limits::NUMERAL_DIGITS {
                return Err(Limit::Digits.at(span));
            }
            let digits = numeral::digits(text);
            self.spend(text.len())?;
            return Ok(Term::Numeral(Numeral {
                zero,
                successor,
                digits,
            }));
        };
        self.spend(value as usize)?;
        let zero = Term::Construct(zero, self.add_term(Term::Record(Box::default()), span));
        Ok((0..value).fold(zero, |less, _| {
            Term::Construct(successor, self.add_term(less, span))
        }))
    }

    /// A bound variable or a constant.
    pub(super) fn variable(&mut self, name: Name) -> Resolved<Term> {
        let name = self.in_opened(name, Namespace::Value)?;
        match self.environment.variables.get(name.name) {
            Some(Local::Variable(level)) => Ok(self.variable_at(level)),
            Some(Local::Member(..)) => Err(Fault::TypeOfMember(name.name).at(name.span)),
            None => self.constant(name).map(Term::Constant),
        }
    }

    pub(super) fn constant(&mut self, name: Name) -> Resolved<ClaimId> {
        self.global_value(name)?
            .ok_or_else(|| Fault::UnknownValue(name.name).at(name.span))
    }
}
