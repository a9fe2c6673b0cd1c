//! Decides whether a certificate states what a source claims. `verify --source` trusts this
//! crate: a valid proof of another statement passes the kernel, and is refused only here.
//!
//! The certificate must have passed the kernel, so its indices are in range, its texts and
//! fields are sorted, and equal nodes have equal indices.
//!
//! ```
//! use subcert_certificate::current::Certificate;
//! use subcert_matcher::{Difference, current::match_claims};
//! use subcert_syntax::Loader;
//!
//! let source = Loader::new().load_text("a.typ", "val unit = {}")?;
//! let mismatch = match_claims(&source, &Certificate::default()).unwrap_err();
//! assert_eq!(mismatch.difference, Difference::Heading);
//! # Ok::<(), subcert_syntax::LoadError>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod compare;
#[cfg(feature = "format-1")]
mod format_1;
mod holes;
mod numbers;
mod signature;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use subcert_certificate::current::{self as certified, Certificate, NodeId, Statement, Theorem};
use subcert_language::{Claim, ClaimId, ClaimKind, Expectation, Source, TermId, TypeId};

use compare::Comparer;
#[cfg(feature = "format-1")]
pub use format_1::match_claims;

/// The most comparisons for one certificate. An honest one needs one per node of the source.
pub const WORK_LIMIT: u64 = 1 << 26;

/// A claim of the source that the certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matched {
    /// The claim of the source.
    pub claim: ClaimId,
    /// The source leaves all or part of the type open, so it is the certificate's choice.
    pub inferred: bool,
}

/// How two things that should be the same differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Difference {
    /// In the command, the name or the `?` flag, or one of the two claims is absent.
    Heading,
    /// At these subterms.
    Term(TermId, NodeId),
    /// At these parts of the types.
    Type(TypeId, NodeId),
    /// One hole is filled in two ways.
    Hole,
    /// All claims agree, but the certificate also proves something that is no lemma about them.
    UnclaimedTheorem,
    /// [`WORK_LIMIT`] was reached, or the limit on the memory of one comparison.
    TooMuchWork,
}

/// The first place where a certificate and a source part ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// None if the source has ended.
    pub claim: Option<ClaimId>,
    /// Among the certificate's claims; their number if the certificate has ended.
    pub position: usize,
    /// What differs there.
    pub difference: Difference,
}

/// The entry point for every version of the format.
pub mod current {
    use super::{Certificate, Matched, Mismatch, Source, WORK_LIMIT, match_claims_within};

    /// Pairs each claim of the certificate, in order, with the claim of the source that it proves.
    /// Of the source's claims, those with `!` are left out, and those with `?` may be. The
    /// certificate may also hold lemmas, which give other types to the terms that it claims.
    ///
    /// Only `subcert-language` makes a [`Source`]. A `subcert_syntax::Program` dereferences to one.
    ///
    /// # Panics
    /// It may, if the kernel would refuse `certificate`.
    pub fn match_claims(
        program: &Source,
        certificate: &Certificate,
    ) -> Result<Vec<Matched>, Mismatch> {
        match_claims_within(program, certificate, WORK_LIMIT)
    }
}

fn match_claims_within(
    program: &Source,
    certificate: &Certificate,
    work_limit: u64,
) -> Result<Vec<Matched>, Mismatch> {
    let comparer = &mut Comparer::new(program, certificate, work_limit);
    let mut matched = Vec::with_capacity(certificate.claims.len());
    // A `?` claim that was passed over although it has the next certified claim's heading.
    let mut near_miss = None;
    for (id, claim) in (0..).map(ClaimId).zip(program.claims()) {
        if claim.expectation == Expectation::Fails {
            continue;
        }
        let position = matched.len();
        let outcome = match certificate.claims.get(position) {
            Some(certified) => match_claim(comparer, (id, claim), certified),
            None => Err(Difference::Heading),
        };
        match outcome {
            Ok(inferred) => {
                comparer.define(id, certificate.claims[position].theorem);
                matched.push(Matched {
                    claim: id,
                    inferred,
                });
                near_miss = None;
            }
            Err(difference) => {
                let mismatch = Mismatch {
                    claim: Some(id),
                    position,
                    difference,
                };
                if claim.expectation == Expectation::Holds {
                    return Err(near_miss.unwrap_or(mismatch));
                }
                if difference != Difference::Heading {
                    near_miss = Some(mismatch);
                }
            }
        }
    }
    let extra = |difference| Mismatch {
        claim: None,
        position: matched.len(),
        difference,
    };
    if matched.len() != certificate.claims.len() {
        return Err(near_miss.unwrap_or(extra(Difference::Heading)));
    }
    if !states_only_claims_and_lemmas(certificate) {
        return Err(extra(Difference::UnclaimedTheorem));
    }
    Ok(matched)
}

/// Whether every theorem that no claim names is a lemma: a typing of a claimed theorem's term.
fn states_only_claims_and_lemmas(certificate: &Certificate) -> bool {
    let term = |theorem: &Theorem| match theorem.statement {
        Statement::Typing { term, .. } => Some(term),
        Statement::Subtyping { .. } => None,
    };
    let mut is_claimed = vec![false; certificate.theorems.len()];
    let mut claimed_terms = HashSet::new();
    for claim in &certificate.claims {
        is_claimed[claim.theorem.index()] = true;
        claimed_terms.extend(term(&certificate.theorems[claim.theorem.index()]));
    }
    let is_lemma = |theorem| term(theorem).is_some_and(|term| claimed_terms.contains(&term));
    let mut theorems = certificate.theorems.iter().zip(is_claimed);
    theorems.all(|(theorem, is_claimed)| is_claimed || is_lemma(theorem))
}

/// On success, says whether the certificate chose part of the type.
fn match_claim(
    comparer: &mut Comparer,
    (id, claim): (ClaimId, &Claim),
    certified: &certified::Claim,
) -> Result<bool, Difference> {
    if certified.optional != (claim.expectation == Expectation::Either) {
        return Err(Difference::Heading);
    }
    let statement = comparer.certificate().theorems[certified.theorem.index()].statement;
    match (claim.kind, certified.kind, statement) {
        (
            ClaimKind::Val {
                name,
                ty: declared,
                term: source,
            },
            certified::ClaimKind::Val(text),
            Statement::Typing { term, ty },
        ) if comparer.text(name) == Some(text) => {
            let inferred = match declared {
                Some(declared) => comparer.declared_type(declared, ty)?,
                None => true,
            };
            comparer.term(source, term)?;
            Ok(inferred && !comparer.is_spelled_out(id, ty))
        }
        (
            ClaimKind::Eval { term: source },
            certified::ClaimKind::Eval,
            Statement::Typing { term, .. },
        ) => comparer.term(source, term).map(|()| true),
        (
            ClaimKind::Check {
                left: below,
                right: above,
            },
            certified::ClaimKind::Check,
            Statement::Subtyping { left, right },
        ) => comparer.types(&[(above, right), (below, left)]),
        _ => Err(Difference::Heading),
    }
}
