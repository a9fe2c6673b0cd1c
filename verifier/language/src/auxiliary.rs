//! Claims that the source implies but does not write. Their names, which no identifier can be,
//! are all that marks them, so that a certificate tells them apart without its source.

use crate::{Claim, ClaimKind, Expectation, Program};

/// A kind of `val` that is in a program only for the sake of others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Auxiliary {
    /// A definition of an imported file. Its name has a dot: `List.map`.
    Imported,
    /// The record of the functions of an `and` group. Its name has a space: `even and odd`.
    /// A group with a flag has no members, and is the source's own claim `even,odd`.
    Group,
}

impl Auxiliary {
    /// What a `val` of this name is, unless it is one of the source's own.
    pub fn of(name: &str) -> Option<Self> {
        let imported = name.contains('.').then_some(Self::Imported);
        name.contains(' ').then_some(Self::Group).or(imported)
    }
}

impl Program {
    /// Whether a claim is an imported definition that is there only for a `!` claim or a rank. It
    /// is marked `!` so as to stay out of the certificate, and must be proved all the same.
    pub fn is_provisional(&self, claim: &Claim) -> bool {
        claim.expectation == Expectation::Fails && self.auxiliary(claim).is_some()
    }

    /// What a claim is, unless it is one of the source's own.
    pub fn auxiliary(&self, claim: &Claim) -> Option<Auxiliary> {
        match claim.kind {
            ClaimKind::Val { name, .. } => self.symbols.auxiliary(name),
            _ => None,
        }
    }
}
