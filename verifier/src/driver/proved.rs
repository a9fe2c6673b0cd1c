//! What an accepted certificate proves of one file.

use std::ops::Range;

use subcert_language::{ClaimId, ClaimKind, Expectation, Member};

pub use crate::certified::Matching;
use crate::current::Certified;
use crate::{Assumption, Failure};

/// The claims of one file. They are all those of the certificate, unless that was linked from many
/// modules.
#[derive(Clone)]
pub struct Proved<'a> {
    pub certified: &'a Certified,
    pub matching: Option<Matching<'a>>,
    /// Among the certificate's claims.
    pub positions: Range<usize>,
    /// Among the source's claims.
    claims: Range<u32>,
}

impl<'a> Proved<'a> {
    pub fn whole(certified: &'a Certified, matching: Option<Matching<'a>>) -> Self {
        Self {
            certified,
            matching,
            positions: 0..certified.certificate().claims.len(),
            claims: 0..matching.map_or(0, |(source, _)| source.claims().len() as u32),
        }
    }

    /// The share of one member of a linked archive.
    pub fn of_member(certified: &'a Certified, matching: Matching<'a>, member: &Member) -> Self {
        let Range { start, end } = member.claims;
        let position = |claim| (matching.1).partition_point(|it| it.claim.index() < claim);
        Self {
            certified,
            matching: Some(matching),
            positions: position(start)..position(end),
            claims: start as u32..end as u32,
        }
    }

    pub fn source_claims(&self) -> impl Iterator<Item = ClaimId> + use<> {
        self.claims.clone().map(ClaimId)
    }

    /// The positions of the claims that a listing shows.
    pub fn listed(&self) -> impl Iterator<Item = usize> {
        (self.positions.clone()).filter(|&position| self.certified.is_listed(position))
    }

    /// The positions of the imported definitions, which a listing only counts.
    pub fn imported(&self) -> impl Iterator<Item = usize> {
        (self.positions.clone()).filter(|&position| self.certified.is_imported(position))
    }

    /// Requires that no claim assumes more than is `allowed`.
    pub fn require_only(&self, allowed: &[Assumption]) -> Result<(), Failure> {
        (self.certified).require_only_among(self.positions.clone(), allowed)
    }

    /// Whether this claim is only promised for call by value.
    pub fn is_call_by_value_only(&self, position: usize) -> bool {
        let theorem = self.certified.certificate().claims[position].theorem;
        self.certified.is_call_by_value_only(theorem)
    }

    /// Whether the certificate chose the type of this claim. An `eval` has no way to state one.
    pub fn is_inferred(&self, position: usize) -> bool {
        self.matching.is_some_and(|(source, matched)| {
            let pair = matched[position];
            pair.inferred && !matches!(source.claim(pair.claim).kind, ClaimKind::Eval { .. })
        })
    }

    /// The source's claims whose type the certificate chose.
    pub fn inferred(&self) -> impl Iterator<Item = ClaimId> {
        let positions = self.listed().filter(|&position| self.is_inferred(position));
        positions.filter_map(|position| Some(self.matching?.1[position].claim))
    }

    /// Where the certificate proves a claim of the source.
    pub fn position(&self, claim: ClaimId) -> Option<usize> {
        let (_, matched) = self.matching?;
        matched.binary_search_by_key(&claim, |it| it.claim).ok()
    }

    /// The source's own claims with this flag that the certificate does not hold.
    pub fn unproved(&self, flag: Expectation) -> impl Iterator<Item = ClaimId> {
        self.source_claims().filter(move |&id| {
            self.matching.is_some_and(|(source, _)| {
                let claim = source.claim(id);
                claim.expectation == flag && !source.is_provisional(claim)
            }) && self.position(id).is_none()
        })
    }
}
