//! The `and` groups of a program.

use crate::{Binding, ClaimId, ClaimKind, Program, Symbol, Term, TermId};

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

impl Program {
    /// The names of the members, if the term is the `fix r → {…}` of a `val rec` or `let rec`
    /// group. They are in the order of the fields, each of which is a λ.
    pub fn members(&self, fixpoint: TermId) -> Option<&[Binding]> {
        self.groups.get(&fixpoint).map(|members| &**members)
    }

    /// The names of the members, if the claim is the record of a group.
    pub fn group(&self, claim: ClaimId) -> Option<&[Binding]> {
        match self.claim(claim).kind {
            ClaimKind::Val { term, .. } => self.members(term),
            _ => None,
        }
    }

    /// The group that a claim is a member of.
    pub fn membership(&self, claim: ClaimId) -> Option<Membership> {
        let ClaimKind::Val { term, .. } = self.claim(claim).kind else {
            return None;
        };
        let (field, is_delayed) = match *self.term(term) {
            Term::Apply(field, _) => (field, true),
            _ => (term, false),
        };
        let &Term::Project(record, label) = self.term(field) else {
            return None;
        };
        // No source can name a group's record, so only its members mention it.
        let &Term::Constant(group) = self.term(record) else {
            return None;
        };
        self.group(group).map(|_| Membership {
            group,
            label,
            is_delayed,
        })
    }
}
