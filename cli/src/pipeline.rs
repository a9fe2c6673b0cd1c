//! From a program to a checked certificate, for every command that proves.

use subcert::{Assumption, Certified, Failure, Message, Program};
use subcert_prover::{Control, Outcome, Prover, Verdict};
use subcert_verifier::console;

/// Runs the prover under a progress bar. [`subcert::certify`] takes it from there.
pub fn search(program: &Program) -> Outcome {
    conclude(decide(program).0, program)
}

/// The first half of [`search`].
pub fn decide(program: &Program) -> (Prover, Vec<Verdict>) {
    console::with_progress("proving", "claims", |progress| {
        let mut control = Control::default();
        let report = |done, total| progress.set(done, total);
        control.progress = Some(&report);
        let mut prover = Prover::new();
        let verdicts = prover.decide(program, &control);
        (prover, verdicts)
    })
}

/// The second half: the proofs are merged into a certificate.
pub fn conclude(prover: Prover, program: &Program) -> Outcome {
    let outcome = prover.conclude(program);
    // A process proves one file this way, and its end frees the memory sooner.
    std::mem::forget(prover);
    outcome
}

/// The warning for the claims that assume more than is `allowed`, if there are any.
pub fn assumption_warning(certified: &Certified, allowed: &[Assumption]) -> Option<Message> {
    let Failure { mut messages, .. } = certified.require_only(allowed).err()?;
    messages.pop().map(Message::warning)
}
