//! The variables that the translation of a match brings in.

use super::terms::Local;
use super::{Resolved, Resolver};
use crate::tree::{RawTermId, Slot, Variable};
use crate::{Binding, Symbol, Term, TermId};

impl Resolver<'_> {
    fn with_slot(
        &mut self,
        slot: Slot,
        level: u32,
        resolve: impl FnOnce(&mut Self) -> Resolved<TermId>,
    ) -> Resolved<TermId> {
        let outer = self.slots.insert(slot, level);
        let term = resolve(self);
        self.slots.extend(outer.map(|level| (slot, level)));
        term
    }

    pub(super) fn bind_slot(
        &mut self,
        slot: Slot,
        it: Variable,
        body: RawTermId,
    ) -> Resolved<Term> {
        Ok(Term::Lambda {
            binding: it.binding,
            annotation: it.annotation.map(|ty| self.annotation(ty)).transpose()?,
            body: self.with_slot(slot, self.term_binders, |this| this.body(None, body))?,
        })
    }

    /// `let slot = value in body`, unless the value is a variable already.
    pub(super) fn hold(
        &mut self,
        slot: Slot,
        binding: Binding,
        value: RawTermId,
        body: RawTermId,
    ) -> Resolved<TermId> {
        let (span, value) = (self.place, self.term(value)?);
        if let Term::Var(index) = *self.program.term(value) {
            return self.with_slot(slot, self.term_binders - 1 - index, |this| this.term(body));
        }
        let function = self.bind_slot(slot, Variable::new(binding, None), body)?;
        let function = self.add_term(function, span);
        Ok(self.add_term(Term::Apply(function, value), span))
    }

    pub(super) fn alias(&mut self, names: &[(Symbol, Slot)], body: RawTermId) -> Resolved<TermId> {
        self.spend(names.len())?;
        let outside = self.environment.variables.len();
        for &(name, slot) in names {
            let variable = Local::Variable(self.slots[&slot]);
            self.environment.variables.push(Some(name), variable);
        }
        let body = self.term(body)?;
        self.environment.variables.truncate(outside);
        Ok(body)
    }
}
