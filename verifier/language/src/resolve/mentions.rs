//! The terms inside a claim, in the order in which its imported definitions are linked.
//!
//! Certificates depend on that order, so it follows only what they state: the types of the
//! statement, then the term, with fields and branches sorted, and the `u` of `let x = u in t`
//! before `t`. Annotations come last.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::table::for_each_child;
use super::{Resolved, Resolver};
use crate::{ClaimKind, Program, Symbol, Term, TermId, Type, TypeId};

#[derive(Clone, Copy)]
pub(super) enum Part {
    Term(TermId),
    Type(TypeId),
}

impl Part {
    pub fn of(kind: ClaimKind) -> Vec<Self> {
        match kind {
            ClaimKind::Val {
                ty: Some(ty), term, ..
            } => vec![Self::Type(ty), Self::Term(term)],
            ClaimKind::Check { left, right } => vec![Self::Type(left), Self::Type(right)],
            ClaimKind::Val { term, .. } | ClaimKind::Eval { term } => vec![Self::Term(term)],
        }
    }
}

impl Resolver<'_> {
    /// Every term in these parts, each before its own subterms. Ranks are left out.
    pub(super) fn subterms(&mut self, parts: Vec<Part>) -> Resolved<Vec<TermId>> {
        let (mut later, mut pending) = (VecDeque::from(parts), Vec::new());
        let (mut seen, mut terms) = (FxHashSet::default(), Vec::new());
        while let Some(part) = pending.pop().or_else(|| later.pop_front()) {
            let height = pending.len();
            match part {
                Part::Term(term) => {
                    terms.push(term);
                    let visit = &mut |inner| pending.push(Part::Term(inner));
                    if let Some(annotation) = self.program.visit_subterms(term, visit) {
                        later.push_back(Part::Type(annotation));
                        if let Term::SuchThat(it) = self.program.term(term) {
                            pending.truncate(pending.len() - it.ranks.len());
                        }
                    }
                }
                Part::Type(ty) if self.facts(ty).has_term && seen.insert(ty) => {
                    let shape = self.program.ty(ty);
                    if let Type::Witness { subject, .. } | Type::Projection { subject, .. } = *shape
                    {
                        pending.push(Part::Term(subject));
                    }
                    for_each_child(shape, |child| pending.push(Part::Type(child)));
                }
                Part::Type(_) => {}
            }
            pending[height..].reverse();
        }
        self.spend(seen.len() + terms.len() / 16)?;
        Ok(terms)
    }
}

impl Program {
    /// Visits the parts of a term in order, its ranks last, and returns its annotation.
    pub fn visit_subterms(&self, term: TermId, visit: &mut impl FnMut(TermId)) -> Option<TypeId> {
        let mut push = |terms: &[TermId]| terms.iter().copied().for_each(&mut *visit);
        let sorted = |items: &[(Symbol, TermId)]| -> Vec<TermId> {
            let mut items = items.to_vec();
            items.sort_unstable_by_key(|&(label, _)| self.text(label));
            items.into_iter().map(|(_, item)| item).collect()
        };
        match *self.term(term) {
            Term::Var(_) | Term::Constant(_) | Term::Numeral(_) | Term::Print(_) | Term::Abort => {}
            Term::Project(only, _) | Term::Construct(_, only) | Term::Fix { body: only, .. } => {
                push(&[only])
            }
            Term::Apply(function, argument) if self.is_lambda(function) => {
                push(&[argument, function])
            }
            Term::Apply(function, argument) => push(&[function, argument]),
            Term::Record(ref fields) => push(&sorted(fields)),
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                push(&[scrutinee]);
                push(&sorted(branches));
                push(default.as_slice());
            }
            Term::Lambda {
                annotation, body, ..
            } => {
                push(&[body]);
                return annotation;
            }
            Term::Ascribe(inner, ty) => {
                push(&[inner]);
                return Some(ty);
            }
            Term::SuchThat(ref it) => {
                push(&[it.body]);
                push(it.subject.as_slice());
                push(&it.ranks);
                return Some(it.pattern);
            }
        }
        None
    }

    fn is_lambda(&self, mut term: TermId) -> bool {
        loop {
            term = match *self.term(term) {
                Term::Ascribe(inner, _) => inner,
                Term::SuchThat(ref it) => it.body,
                ref shape => return matches!(shape, Term::Lambda { .. }),
            };
        }
    }
}
