//! Proving all the claims of a program, each distinct one once, in parallel.
//!
//! A claim needs only the types of the definitions that it uses. So it waits for those whose types
//! are inferred, and for nothing else.

mod cache;
mod conclude;
mod digests;
mod failure;
mod mentions;
mod pass;
mod relocate;
mod revise;

use subcert_language::{ClaimId, Program};

use crate::current::Outcome;
use crate::{Control, Verdict};
pub use cache::ProofCache;
use conclude::{conclude, conclude_and_free, judge_all};
use pass::{ClaimTable, Pass};
pub use revise::{Reviser, Revision};

/// How many claims are searched for between two looks at the size of the proofs.
const CLAIMS_AT_ONCE: usize = 1 << 10;

/// Proves programs, and remembers its proofs for as long as the program only grows.
#[derive(Default)]
pub struct Prover {
    claim_table: ClaimTable,
}

impl Prover {
    /// A prover that has proved nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// One whose proofs use no node and no rule of a later format.
    pub(crate) fn in_format_1() -> Self {
        let mut prover = Self::new();
        prover.claim_table.is_format_1 = true;
        prover
    }

    /// Forgets this claim and all later ones, because the program has dropped them.
    pub fn forget_from(&mut self, claim: ClaimId) {
        self.claim_table.infos.truncate(claim.index());
        self.claim_table.results.truncate(claim.index());
    }

    /// Searches for the proofs that it does not have yet, on the current rayon pool.
    ///
    /// The program must start with the claims that the prover remembers.
    pub fn prove(&mut self, program: &Program, control: &Control) -> Outcome {
        let (pass, _) = self.search(program, control, usize::MAX);
        conclude(&pass.environment())
    }

    /// The verdicts that [`Self::prove`] gives, without the work of merging the proofs.
    pub fn decide(&mut self, program: &Program, control: &Control) -> Vec<Verdict> {
        let (pass, _) = self.search(program, control, usize::MAX);
        let verdicts = judge_all(&pass.environment(), |_| true);
        verdicts.into_iter().flatten().collect()
    }

    /// [`Self::prove`], in less memory: each proof is given up as it goes into the certificate.
    pub fn prove_once(mut self, program: &Program, control: &Control) -> Outcome {
        conclude_and_free(self.search(program, control, usize::MAX).0)
    }

    /// [`Self::prove_once`], or none as soon as the proofs together have more than `most` nodes and steps.
    pub fn prove_within(
        mut self,
        program: &Program,
        control: &Control,
        most: usize,
    ) -> Option<Outcome> {
        let (pass, size) = self.search(program, control, most);
        (size <= most).then(|| conclude_and_free(pass))
    }

    /// Also gives the size of the new proofs, and stops once that is more than `most`.
    fn search<'p>(
        &'p mut self,
        program: &'p Program,
        control: &Control<'p>,
        most: usize,
    ) -> (Pass<'p>, usize) {
        let (mut pass, mut size) = (Pass::new(program, &mut self.claim_table, control), 0);
        for wave in pass.waves() {
            for claims in wave.chunks(CLAIMS_AT_ONCE) {
                pass.search(claims);
                size += pass.size_of_proofs(claims);
                if size > most {
                    return (pass, size);
                }
            }
            pass.end_wave(&wave);
        }
        (pass, size)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use subcert_syntax::Loader;

    use super::*;

    #[test]
    fn a_search_stops_once_its_proofs_are_too_large() {
        let claims = (0..3 * CLAIMS_AT_ONCE).map(|it| format!("val v{it} : [C{it}] = C{it}\n"));
        let program = Loader::new()
            .load_text("a.typ", &String::from_iter(claims))
            .unwrap();
        let decided = AtomicUsize::new(0);
        let control = Control {
            cancel: None,
            progress: Some(&|done, _| _ = decided.fetch_max(done, Relaxed)),
        };
        assert!(
            Prover::new()
                .prove_within(&program, &control, 100)
                .is_none()
        );
        assert_eq!(decided.load(Relaxed), CLAIMS_AT_ONCE);
        let outcome = Prover::new().prove_within(&program, &control, 1_000_000);
        assert!(outcome.unwrap().certificate.is_some());
    }
}
