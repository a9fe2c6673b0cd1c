//! Proving all the claims of a program, each distinct one once, in parallel.
//!
//! A claim needs only the types of the definitions that it uses. So it waits for those whose types
//! are inferred, and for nothing else.

mod cache;
mod carry;
mod conclude;
mod digests;
mod memory;
mod mentions;
mod pass;
mod recheck;
mod revise;

use std::sync::atomic::{AtomicUsize, Ordering};

use subcert_syntax::{ClaimId, Program};

use crate::fragment::Labels;
use crate::{Control, Outcome, Verdict};
pub use cache::ProofCache;
use conclude::{conclude, judge_all};
use pass::{Ledger, Pass};
pub use revise::{Reviser, Revision};

/// Proves programs, and remembers its proofs for as long as the program only grows.
#[derive(Default)]
pub struct Prover {
    ledger: Ledger,
}

impl Prover {
    /// A prover that has proved nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets this claim and all later ones, because the program has dropped them.
    pub fn forget_from(&mut self, claim: ClaimId) {
        self.ledger.surveys.truncate(claim.index());
        self.ledger.findings.truncate(claim.index());
    }

    /// Searches for the proofs that it does not have yet, on the current rayon pool.
    ///
    /// The program must start with the claims that the prover remembers.
    pub fn prove(&mut self, program: &Program, control: &Control) -> Outcome {
        conclude(&self.search(program, control).environment())
    }

    /// [`Self::prove`], but for the certificate.
    #[doc(hidden)]
    pub fn decide(&mut self, program: &Program, control: &Control) -> Vec<Verdict> {
        let verdicts = judge_all(&self.search(program, control).environment(), |_| true);
        verdicts.into_iter().flatten().collect()
    }

    /// The rest of [`Self::prove`], for the program that was just decided.
    #[doc(hidden)]
    pub fn conclude(&self, program: &Program) -> Outcome {
        conclude(&self.ledger.environment(program, &Labels::new(program)))
    }

    fn search<'p>(&'p mut self, program: &'p Program, control: &Control<'p>) -> Pass<'p> {
        let mut pass = Pass::new(program, &mut self.ledger, control.cancel);
        let waves = pass.waves();
        let (done, total) = (AtomicUsize::new(0), waves.iter().map(Vec::len).sum());
        for wave in &waves {
            pass.search(wave, || {
                if let Some(report) = control.progress {
                    report(done.fetch_add(1, Ordering::Relaxed) + 1, total);
                }
            });
            pass.end_wave(wave);
        }
        pass
    }
}
