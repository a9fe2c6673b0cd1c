//! From a program to a checked certificate, for every command that proves.

use subcert::current::Certified;
use subcert::{Failure, Matched, Message, Program};
use subcert_prover::Control;
use subcert_prover::current::{Outcome, Prover};
use subcert_syntax::{ClaimId, Queries};
use subcert_verifier::driver::console;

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
pub fn certify(program: &Program) -> Result<(Certified, Vec<Matched>), Failure> {
    let mut outcome = search(program);
    subcert_loops::revise(program, &mut outcome.verdicts, None);
    subcert::certify(program, outcome)
}

/// Runs the prover under a progress bar.
pub fn search(program: &Program) -> Outcome {
    console::with_progress("proving", "claims", |progress| {
        let report = |done, total| progress.set(done, total);
        let control = Control {
            cancel: None,
            progress: Some(&report),
        };
        Prover::new().prove_once(program, &control)
    })
}
