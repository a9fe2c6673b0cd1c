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

use crate::Control;
use crate::current::Outcome;
pub use cache::ProofCache;
use conclude::{conclude, conclude_and_free};
use pass::{ClaimTable, Pass};
pub use revise::{Reviser, Revision};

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
        self.claim_table.surveys.truncate(claim.index());
        self.claim_table.findings.truncate(claim.index());
    }

    /// Searches for the proofs that it does not have yet, on the current rayon pool.
    ///
    /// The program must start with the claims that the prover remembers.
    pub fn prove(&mut self, program: &Program, control: &Control) -> Outcome {
        conclude(&self.search(program, control).environment())
    }

    /// [`Self::prove`], in less memory: each proof is given up as it goes into the certificate.
    pub fn prove_once(mut self, program: &Program, control: &Control) -> Outcome {
        conclude_and_free(self.search(program, control))
    }

    fn search<'p>(&'p mut self, program: &'p Program, control: &Control<'p>) -> Pass<'p> {
        let mut pass = Pass::new(program, &mut self.claim_table, control);
        for wave in pass.waves() {
            pass.search(&wave);
            pass.end_wave(&wave);
        }
        pass
    }
}
