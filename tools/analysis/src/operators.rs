//! The name that an operator or a `let*` stands for, as a word at the place of its sign.

use subcert_language::{Binding, ClaimId, Symbol, Term, TermId};

use crate::Reading;

impl Reading {
    /// Those of the text.
    pub(crate) fn operators(&self) -> impl Iterator<Item = Binding> {
        self.own_claims().flat_map(|claim| self.operators_of(claim))
    }

    pub(crate) fn operator_at(&self, offset: u32) -> Option<Binding> {
        let claims = self.claims_around(offset);
        let mut operators = claims.flat_map(|claim| self.operators_of(claim));
        operators.find(|it| (it.span.start..it.span.end).contains(&offset))
    }

    /// The functions that a claim applies, where no word is written for them.
    fn operators_of(&self, claim: ClaimId) -> Vec<Binding> {
        let program = &self.program;
        // Each term to visit, with how many of the binders are around it.
        let mut pending = Vec::from_iter(self.term_of(claim).map(|term| (term, 0)));
        let (mut binders, mut found) = (Vec::new(), Vec::new());
        while let Some((term, depth)) = pending.pop() {
            binders.truncate(depth);
            match *program.term(term) {
                Term::Lambda { binding, .. } | Term::Fix { binding, .. } => {
                    binders.push(binding.name);
                }
                Term::Apply(function, _) if self.words_in(program.span(function)).is_empty() => {
                    let span = program.span(function);
                    let name = self.name_in_scope(function, &binders);
                    found.extend(name.map(|name| Binding { name, span }));
                }
                _ => {}
            }
            program.visit_subterms(term, &mut |part| pending.push((part, binders.len())));
        }
        found
    }

    fn name_in_scope(&self, term: TermId, binders: &[Symbol]) -> Option<Symbol> {
        let program = &self.program;
        match *program.term(term) {
            Term::Var(index) => binders.iter().nth_back(index as usize).copied(),
            Term::Constant(claim) => program.symbol(self.snippet(program.claim(claim).span)),
            // A member of the group that is being defined.
            Term::Project(_, label) => Some(label),
            _ => None,
        }
    }
}
