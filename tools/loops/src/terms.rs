//! Reading the terms of a program.

use subcert_language::{ClaimId, ClaimKind, Program, Term, TermId, TypeId};

/// The term of a `val` or an `eval`.
pub fn term_of(program: &Program, claim: ClaimId) -> Option<TermId> {
    match program.claim(claim).kind {
        ClaimKind::Val { term, .. } | ClaimKind::Eval { term } => Some(term),
        ClaimKind::Check { .. } => None,
    }
}

/// The type that is written for a `val`.
pub fn declared_type(program: &Program, claim: ClaimId) -> Option<TypeId> {
    match program.claim(claim).kind {
        ClaimKind::Val { ty, .. } => ty,
        ClaimKind::Check { .. } | ClaimKind::Eval { .. } => None,
    }
}

/// A term without the annotations around it.
pub fn bare(program: &Program, mut term: TermId) -> TermId {
    loop {
        match program.term(term) {
            Term::Ascribe(inner, _) => term = *inner,
            Term::SuchThat(such_that) => term = such_that.body,
            _ => return term,
        }
    }
}

/// The body of a term that is a λ.
pub fn lambda_body(program: &Program, term: TermId) -> Option<TermId> {
    match *program.term(bare(program, term)) {
        Term::Lambda { body, .. } => Some(body),
        _ => None,
    }
}

/// A term and all its subterms, each with the number of variables that are bound on the way to it.
pub fn subterms(program: &Program, root: TermId) -> impl Iterator<Item = (TermId, u32)> {
    let mut pending = vec![(root, 0)];
    std::iter::from_fn(move || {
        let (term, depth) = pending.pop()?;
        let mut visit = |part: TermId| pending.push((part, depth));
        match *program.term(term) {
            Term::Var(_) | Term::Constant(_) | Term::Numeral(_) | Term::Print(_) | Term::Abort => {}
            Term::Lambda { body, .. } | Term::Fix { body, .. } => pending.push((body, depth + 1)),
            Term::Project(part, _) | Term::Construct(_, part) | Term::Ascribe(part, _) => {
                visit(part)
            }
            Term::SuchThat(ref such_that) => visit(such_that.body),
            Term::Apply(function, argument) => [function, argument].into_iter().for_each(visit),
            Term::Record(ref fields) => fields.iter().for_each(|field| visit(field.1)),
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                let branches = branches.iter().map(|branch| branch.1);
                branches.chain(default).chain([scrutinee]).for_each(visit);
            }
        }
        Some((term, depth))
    })
}

/// The definitions that a term names.
pub fn constants(program: &Program, root: TermId) -> impl Iterator<Item = ClaimId> {
    subterms(program, root).filter_map(|(term, _)| match *program.term(term) {
        Term::Constant(claim) => Some(claim),
        _ => None,
    })
}
