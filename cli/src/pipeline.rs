//! From a program to a checked certificate, for every command that proves.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use subcert::current::Certified;
use subcert::{Failure, Matched, Message, Program};
use subcert_language::Source;
use subcert_prover::current::{Outcome, Prover};
use subcert_prover::{Control, Verdict};
use subcert_syntax::{ClaimId, Queries};
use subcert_verifier::driver::console;

/// In the proofs of one certificate. At the usual 11 bytes each, they overfill the largest binary file.
const MOST_NODES_AND_STEPS: usize = 12_500_000;

/// A checked certificate, and the claim of the source for each of its own.
pub type Proof = (Certified, Vec<Matched>);

/// The warnings of a program, for its author.
pub fn warnings(program: &Program) -> Vec<Message> {
    [Message::warnings(program), lints(program, ClaimId(0))].concat()
}

/// The lints of the claims from `first` on.
pub fn lints(program: &Program, first: ClaimId) -> Vec<Message> {
    let located = |lint| Message::located(&lint, program.sources()).warning();
    program.lints(first).into_iter().map(located).collect()
}

/// Proves a program and has the result checked. Where that fails, it looks for loops.
pub fn certify(program: &Program) -> Result<Proof, Failure> {
    check(program, search(program))
}

/// [`certify`], with other work done `meanwhile`: it starts once the verdicts are known, and its flag
/// is set once the kernel has spoken.
pub fn certify_beside<T: Send>(
    program: &Program,
    meanwhile: impl FnOnce(&[Verdict], &AtomicBool) -> T + Send,
) -> Result<(Proof, T), Failure> {
    let (mut prover, is_checked) = (Prover::new(), AtomicBool::new(false));
    let verdicts = with_progress(|control| prover.decide(program, control));
    let conclude = || {
        let proof = check(program, prover.prove_once(program, &Control::default()));
        is_checked.store(true, Relaxed);
        proof
    };
    let (proof, other) = rayon::join(conclude, || meanwhile(&verdicts, &is_checked));
    Ok((proof?, other))
}

fn check(program: &Program, mut outcome: Outcome) -> Result<Proof, Failure> {
    subcert_loops::revise(program, &mut outcome.verdicts, None);
    subcert::certify(program, outcome)
}

/// Runs the prover under a progress bar.
pub fn search(program: &Program) -> Outcome {
    with_progress(|control| Prover::new().prove_once(program, control))
}

/// [`search`], for a certificate that is to be written.
pub fn search_to_save(program: &Source) -> Result<Outcome, Failure> {
    with_progress(|control| search_within_limit(program, control))
}

/// Gives up as soon as the proofs are too large to be written, before they take more memory.
pub fn search_within_limit(program: &Source, control: &Control) -> Result<Outcome, Failure> {
    let outcome = Prover::new().prove_within(program, control, MOST_NODES_AND_STEPS);
    outcome.ok_or_else(|| {
        let text = format!(
            "the certificate would be past the limit of {MOST_NODES_AND_STEPS} nodes and steps"
        );
        Failure::invalid(Message::error(text).help("split the source"))
    })
}

fn with_progress<T>(search: impl FnOnce(&Control) -> T) -> T {
    console::with_progress("proving", "claims", |progress| {
        let report = |done, total| progress.set(done, total);
        let control = Control {
            cancel: None,
            progress: Some(&report),
        };
        search(&control)
    })
}
