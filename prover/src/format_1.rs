//! The prover whose certificates are always in format 1.

use subcert_certificate::Certificate;
use subcert_syntax::{ClaimId, Program};

use crate::{Control, Verdict, current};

/// A [`current::Prover`] that stays in format 1: no proof uses an index.
pub struct Prover(current::Prover);

/// A [`current::Outcome`] of format 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Present unless some claim failed. The kernel has not checked it.
    pub certificate: Option<Certificate>,
    /// One for each claim of the program.
    pub verdicts: Vec<Verdict>,
}

impl Default for Prover {
    fn default() -> Self {
        Self::new()
    }
}

impl Prover {
    /// A prover that has proved nothing.
    pub fn new() -> Self {
        Self(current::Prover::in_format_1())
    }

    /// See [`current::Prover::forget_from`].
    pub fn forget_from(&mut self, claim: ClaimId) {
        self.0.forget_from(claim);
    }

    /// See [`current::Prover::prove`].
    pub fn prove(&mut self, program: &Program, control: &Control) -> Outcome {
        let outcome = self.0.prove(program, control);
        let certificate = outcome.certificate.map(Certificate::try_from).transpose();
        Outcome {
            certificate: certificate.expect("the search was kept to format 1"),
            verdicts: outcome.verdicts,
        }
    }
}
