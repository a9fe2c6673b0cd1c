//! The `and` groups of a program.

use subcert_language::{Binding, ClaimId, ClaimKind, Program, Symbol, Term};

/// What makes a claim a member of a group: its term is `group.label`, or `group.label {}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Membership {
    /// The claim of the group's record.
    pub group: ClaimId,
    pub label: Symbol,
    /// Whether the definition is no `fun`, so that its field is `fun _ → …`.
    pub is_delayed: bool,
}

pub(crate) fn members(program: &Program, claim: ClaimId) -> Option<&[Binding]> {
    match program.claim(claim).kind {
        ClaimKind::Val { term, .. } => program.members(term),
        _ => None,
    }
}

pub(crate) fn membership(program: &Program, claim: ClaimId) -> Option<Membership> {
    let ClaimKind::Val { term, .. } = program.claim(claim).kind else {
        return None;
    };
    let (field, is_delayed) = match *program.term(term) {
        Term::Apply(field, _) => (field, true),
        _ => (term, false),
    };
    let &Term::Project(record, label) = program.term(field) else {
        return None;
    };
    // No source can name a group's record, so only its members mention it.
    let &Term::Constant(group) = program.term(record) else {
        return None;
    };
    members(program, group).map(|_| Membership {
        group,
        label,
        is_delayed,
    })
}
