//! Decides whether a certificate that is already there may stay, so that an archive does not
//! change with the wording of its sources or with the version of the prover.

use std::path::Path;

use subcert::Matched;
use subcert::current::Certified;
use subcert_certificate::Encoding;
use subcert_language::Source;
use subcert_verifier::driver::{contradicts, read_certificate};

/// A certificate just proved from `program`.
pub struct Fresh<'a> {
    pub program: &'a Source,
    pub certified: &'a Certified,
    pub matched: &'a [Matched],
    pub bytes: &'a [u8],
}

impl Fresh<'_> {
    /// Whether the file at `path` verifies against the source, in the same encoding, and proves
    /// the same statements: no `?` claim fewer, no other inferred type, and no type under the name
    /// that the source gives to another.
    pub fn adds_nothing_to(&self, path: &Path) -> bool {
        let is_file = path.metadata().is_ok_and(|metadata| metadata.is_file());
        let Some(bytes) = is_file.then(|| read_certificate(path).ok()).flatten() else {
            return false;
        };
        bytes == self.bytes
            || Encoding::of(&bytes) == Encoding::of(self.bytes)
                && Certified::decode(&bytes).is_ok_and(|old| self.is_covered_by(&old))
    }

    fn is_covered_by(&self, old: &Certified) -> bool {
        let Ok(old_matched) = old.match_reading(self.program) else {
            return false;
        };
        let (old, new) = (old.certificate(), self.certified.certificate());
        if contradicts(old, (self.program, &old_matched)) {
            return false;
        }
        let (Some(old_identities), Some(new_identities)) = (old.identities(), new.identities())
        else {
            return false;
        };
        new.claims.iter().zip(self.matched).all(|(claim, pair)| {
            old_matched
                .binary_search_by_key(&pair.claim, |old| old.claim)
                .is_ok_and(|at| {
                    old_identities[old.claims[at].theorem.index()]
                        == new_identities[claim.theorem.index()]
                })
        })
    }
}
