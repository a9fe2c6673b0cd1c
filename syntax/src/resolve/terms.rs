//! Names in terms.

use super::types::{Role, Variable};
use super::{Failure, Resolved, Resolver};
use crate::tree::{Name, Parameters, RawTerm, RawTermId, RawTypeId};
use crate::{ClaimId, ClaimKind, LocalId, Span, SuchThat, Symbol, Term, TermId, with_stack};

impl Resolver<'_> {
    pub(super) fn add_term(&mut self, term: Term, span: Span) -> TermId {
        self.program.terms.push((term, span));
        TermId(self.program.terms.len() as u32 - 1)
    }

    pub(super) fn term(&mut self, raw: RawTermId) -> Resolved<TermId> {
        let (shape, span) = self.tree.term(raw);
        let outer = std::mem::replace(&mut self.place, *span);
        self.descend()?;
        let term = with_stack(|| self.term_shape(shape, *span))?;
        self.depth -= 1;
        self.place = outer;
        Ok(self.add_term(term, *span))
    }

    fn term_shape(&mut self, shape: &RawTerm, span: Span) -> Resolved<Term> {
        Ok(match *shape {
            RawTerm::Named(name) => self.variable(Name { name, span })?,
            RawTerm::Hidden(index) => Term::Var(index),
            RawTerm::Lambda(variable, body) => Term::Lambda {
                binding: variable.binding,
                annotation: variable
                    .annotation
                    .map(|ty| self.annotation(ty))
                    .transpose()?,
                body: self.body(Some(variable.binding.name), body)?,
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
            RawTerm::Project(record, label) => match self.qualified(record, label, span) {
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
            RawTerm::SuchThat {
                ref variables,
                subject,
                pattern,
                body,
            } => Term::SuchThat(Box::new(self.such_that(variables, subject, pattern, body)?)),
        })
    }

    fn annotation(&mut self, ty: RawTypeId) -> Resolved<crate::TypeId> {
        self.whole_type(ty, Role::Annotation)
    }

    fn body(&mut self, variable: Option<Symbol>, body: RawTermId) -> Resolved<TermId> {
        self.environment.variables.push(variable, ());
        let body = self.term(body)?;
        self.environment.variables.pop();
        Ok(body)
    }

    fn such_that(
        &mut self,
        variables: &Parameters,
        subject: Option<RawTermId>,
        pattern: RawTypeId,
        body: RawTermId,
    ) -> Resolved<SuchThat> {
        let outside = self.environment.type_variables.len();
        let such_that = SuchThat {
            ordinals: self.locals(&variables.ordinals)?,
            types: self.locals(&variables.types)?,
            names: [&variables.ordinals[..], &variables.types].concat(),
            subject: subject.map(|subject| self.term(subject)).transpose()?,
            pattern: self.annotation(pattern)?,
            body: self.term(body)?,
        };
        self.environment.type_variables.truncate(outside);
        Ok(such_that)
    }

    fn locals(&mut self, names: &[Symbol]) -> Resolved<Vec<LocalId>> {
        self.spend(names.len())?;
        let declare = |&name| {
            let local = LocalId(self.locals);
            self.locals += 1;
            self.environment
                .type_variables
                .push(Some(name), Variable::Local(local));
            local
        };
        Ok(names.iter().map(declare).collect())
    }

    /// A bound variable or a constant.
    pub(super) fn variable(&mut self, name: Name) -> Resolved<Term> {
        let variables = &self.environment.variables;
        match variables.position(name.name) {
            Some(position) => Ok(Term::Var((variables.len() - 1 - position) as u32)),
            None => self.constant(name).map(Term::Constant),
        }
    }

    pub(super) fn constant(&mut self, name: Name) -> Resolved<ClaimId> {
        self.global_value(name)?
            .ok_or_else(|| self.unknown_value(name))
    }

    fn unknown_value(&self, name: Name) -> Failure {
        let known = self
            .environment
            .variables
            .names()
            .chain(self.global_values());
        let mut error = self.unknown("name", name, known);
        let text = self.program.text(name.name);
        let flagged = self.program.claims.iter().rfind(
            |claim| matches!(claim.kind, ClaimKind::Val { name: defined, .. } if defined == name.name),
        );
        if let Some(claim) = flagged {
            error = error.label(claim.span, "a `!val` or `?val` does not bind its name");
        } else if self.defining == Some(name.name) {
            error.help = vec![format!(
                "to call `{text}` in its own body, write `val rec {text}`"
            )];
        } else if text.bytes().all(|byte| byte.is_ascii_digit()) {
            error.help.clear();
            error = error.note("there are no number literals: digits are a name like any other");
        } else if text == "print" {
            error.help = vec!["`print` takes a string literal: `print(\"…\")`".into()];
        }
        error.into()
    }
}
