//! Each counterexample is checked from outside: the prover must find it well typed, and the
//! evaluator must not get to its end.

mod inputs;
mod mutants;
mod recurrences;
mod terminating;

use subcert_evaluator::{Evaluator, Stop};
use subcert_loops::Counterexample;
use subcert_prover::current::Prover;
use subcert_prover::{Control, Verdict};
use subcert_syntax::{ClaimId, ClaimKind, Diagnostic, Loader, Program};

const PRELUDE: &str = r#"import "std/nat.typ" import "std/list.typ" import "std/stream.typ" as Stream
"#;

fn load(source: &str) -> Program {
    let loaded = Loader::new().load_text("a.typ", &format!("{PRELUDE}{source}"));
    loaded.unwrap_or_else(|error| panic!("{source}\n{error}"))
}

fn verdicts(program: &Program) -> Vec<Verdict> {
    Prover::new().prove(program, &Control::default()).verdicts
}

/// A reason for which a claim is searched, whatever the prover makes of it.
fn doubt() -> Diagnostic {
    match verdicts(&load("val rec f : {} → {} = fun x → f x")).pop() {
        Some(Verdict::Failed(reason)) => reason,
        other => panic!("{other:?}"),
    }
}

/// Whether each `eval term`, after the source, has a type. The test fails if one of them ends.
fn are_typed_and_endless(source: &str, terms: &[&str]) -> bool {
    let evals = String::from_iter(terms.iter().map(|term| format!("\neval {term}")));
    let program = load(&format!("{source}{evals}"));
    let control = subcert_evaluator::Control {
        steps: Some(30_000),
        cancel: None,
    };
    let (mut evaluator, verdicts) = (Evaluator::new(), verdicts(&program));
    let mut is_typed = true;
    for (id, claim) in (0..).map(ClaimId).zip(program.claims()) {
        let ran = evaluator.run(&program, id, &mut std::io::sink(), &control);
        if let ClaimKind::Eval { .. } = claim.kind {
            // A `val` that has no value is one that ran out of steps itself.
            let is_endless = matches!(ran, Err(Stop::OutOfSteps | Stop::Undefined(_)));
            assert!(
                is_endless,
                "{source}\n{}",
                program.sources().snippet(claim.span)
            );
            is_typed &= matches!(verdicts[id.index()], Verdict::Proved { .. });
        } else {
            assert!(matches!(ran, Ok(_) | Err(Stop::OutOfSteps)), "{source}");
        }
    }
    is_typed
}

fn counterexamples(source: &str) -> Vec<Counterexample> {
    let program = load(source);
    subcert_loops::revise(&program, &mut verdicts(&program), None)
}

#[track_caller]
fn loops_on(source: &str, expected: &[&str]) {
    let terms: Vec<String> = counterexamples(source)
        .into_iter()
        .map(|it| it.term)
        .collect();
    assert_eq!(terms, expected, "{source}");
    assert!(are_typed_and_endless(source, expected), "{source}");
}
