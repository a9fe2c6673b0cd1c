//! Proves SubML programs well typed and total, with checkable certificates.
//!
//! ```
//! use subcert::current::Certified;
//! use subcert::Loader;
//!
//! let source = "type Nat = μN.[Z | S of N]
//!               val rec double : Nat → Nat = fun n → case n of Z → Z | S p → S (S (double p))";
//! let program = Loader::new().load_text("double.typ", source)?;
//! let bytes = subcert::current::prove(&program)?.certificate().to_binary();
//!
//! // Elsewhere, trusting nothing of the above:
//! let certified = Certified::decode(&bytes)?;
//! certified.match_source(&program)?;
//! certified.require_only(&[])?;
//!
//! let looping = Loader::new().load_text("loop.typ", "val rec f : {} → {} = fun x → f x")?;
//! assert!(subcert::current::prove(&looping).is_err());
//! assert!(certified.match_source(&looping).is_err());
//! # Ok::<(), subcert::Failure>(())
//! ```
//!
//! `prove` and `Certified` at the root of the crate are the same, but stay in format 1.
//! To verify only, depend on `subcert-verifier`, which holds no prover.

#![warn(missing_docs)]

use rustc_hash::FxHashSet;
use subcert_certificate::current::Certificate;
use subcert_prover::current::Outcome;
use subcert_prover::{Control, Prover, Verdict};

pub use subcert_syntax::{Loader, Program};
pub use subcert_verifier::{Assumption, Certified, Failure, Matched, Message, Status};

/// [`current::prove`], within format 1: no proof uses an index.
pub fn prove(program: &Program) -> Result<Certified, Failure> {
    let mut outcome = Prover::new().prove(program, &Control::default());
    subcert_loops::revise(program, &mut outcome.verdicts, None);
    let certificate = outcome.certificate.map(Certificate::from);
    certify_parts(program, certificate, &outcome.verdicts)?
        .0
        .try_into()
}

/// Proving and verifying with every version of the format, as the commands do.
pub mod current {
    use subcert_prover::{Control, current::Prover};
    pub use subcert_verifier::current::Certified;

    use crate::{Failure, Program, certify};

    /// Proves every claim of `program`, and has the kernel check the result. A failure has a
    /// message for each claim that is not as its flag says. The work is done on the current rayon
    /// pool. The certificate is in format 1 whenever that suffices.
    pub fn prove(program: &Program) -> Result<Certified, Failure> {
        let mut outcome = Prover::new().prove(program, &Control::default());
        subcert_loops::revise(program, &mut outcome.verdicts, None);
        certify(program, outcome).map(|(certified, _)| certified)
    }
}

/// Turns what the prover found into what `verify --source` would accept, or into messages.
#[doc(hidden)]
pub fn certify(
    program: &Program,
    outcome: Outcome,
) -> Result<(current::Certified, Vec<Matched>), Failure> {
    certify_parts(program, outcome.certificate, &outcome.verdicts)
}

fn certify_parts(
    program: &Program,
    certificate: Option<Certificate>,
    verdicts: &[Verdict],
) -> Result<(current::Certified, Vec<Matched>), Failure> {
    let Some(certificate) = certificate else {
        // A file that is included twice has each of its faults twice.
        let mut seen = FxHashSet::default();
        let claims = program.claims().iter().zip(verdicts);
        let messages = claims.filter_map(|(claim, verdict)| {
            let Verdict::Failed(fault) = verdict else {
                return None;
            };
            let place = fault.labels.first().map(|label| label.span);
            let is_new = seen.insert((claim.original, &fault.message, place));
            is_new.then(|| Message::located(fault, program.sources()))
        });
        return Err(Failure::new(Status::Refused, messages));
    };
    let certified = current::Certified::check_fresh(certificate)?;
    let matched = (certified.match_source(program)).map_err(|failure| {
        failure.into_internal("the prover's certificate is not about the source")
    })?;
    Ok((certified, matched))
}
