//! What the search of one claim may know of the rest of the program.

use std::sync::atomic::AtomicBool;

use subcert_language::{ClaimId, ClaimKind, Program, Symbol, TypeId};
use subcert_syntax::{Diagnostic, Membership};

use super::ClaimInfo;
use crate::fragment::{Labels, Proof, SharedTypes};
use crate::support::FuelShare;

/// What the search found for a claim, whatever its flag.
#[derive(Clone)]
pub enum SearchResult {
    Proved(Proof),
    /// A member of a group, whose proof is one projection from the theorem of the group.
    Projected(Membership),
    /// With the reason, if some claim with this content must hold.
    Unproved(Option<Diagnostic>),
    Cancelled,
}

/// The type of an earlier `val`.
pub enum Definition<'e> {
    Declared(TypeId),
    /// That of the proof, or of this field of it.
    Inferred(&'e Proof, Option<Symbol>),
    /// Its type was to be inferred, and was not.
    Unproved,
}

/// How a [`Term::Numeral`](subcert_language::Term::Numeral) is written in a certificate.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Spelling {
    #[default]
    Digits,
    Chain,
    /// The first few `S`, around `abort`. It has every type that the chain has, so it tells cheaply
    /// whether the chain is worth a search. No certificate holds it.
    Prefix,
}

pub struct Environment<'e> {
    pub program: &'e Program,
    pub labels: &'e Labels<'e>,
    pub shared: &'e SharedTypes,
    /// By claim; only originals have entries.
    pub infos: &'e [ClaimInfo],
    pub results: &'e [Option<SearchResult>],
    /// Whether a proof must do without the nodes and rules of later formats.
    pub is_format_1: bool,
    /// The claim that is being tried again, with another spelling of its numerals.
    pub respelled: Option<(ClaimId, Spelling)>,
    pub cancel: Option<&'e AtomicBool>,
    /// Its share of fuel, if other searches run beside it.
    pub fuel_share: Option<&'e FuelShare<'e>>,
}

impl Environment<'_> {
    /// The spelling of a claim's numerals. A lemma must state the very term that its proof does.
    pub fn spelling(&self, claim: ClaimId) -> Spelling {
        let has_chains = self.infos[claim.index()].has_two_spellings()
            && matches!(&self.results[claim.index()], Some(SearchResult::Proved(proof)) if !proof.states_numeral());
        match self.respelled {
            Some((retried, spelling)) if retried == claim => spelling,
            _ if self.is_format_1 || has_chains => Spelling::Chain,
            _ => Spelling::Digits,
        }
    }

    pub fn definition(&self, claim: ClaimId) -> Definition<'_> {
        let original = self.program.claim(claim).original;
        match (
            self.program.claim(original).kind,
            &self.results[original.index()],
        ) {
            (ClaimKind::Val { ty: Some(ty), .. }, _)
                if !self.infos[original.index()].is_inferred =>
            {
                Definition::Declared(ty)
            }
            (_, Some(SearchResult::Proved(proof))) => Definition::Inferred(proof, None),
            (_, Some(SearchResult::Projected(member))) => match self.definition(member.group) {
                Definition::Inferred(proof, _) => Definition::Inferred(proof, Some(member.label)),
                _ => Definition::Unproved,
            },
            _ => Definition::Unproved,
        }
    }
}
