//! Every program of the kinds that docs/prover.md guarantees is proved, and the kernel agrees.

#[path = "../../structural/mod.rs"]
mod programs;

use subcert_prover::Verdict;

use super::trial::Trial;
use super::{assert_none, trials};
use programs::{ARGUMENTS, FOLDS, Generator, HELPERS, MATCHES, STREAMS, TRAVERSALS};

#[track_caller]
fn assert_all_proved(count: u64, generate: Generator) {
    let findings = trials(count, |rng| {
        let (program, mut trial) = (generate(rng), Trial::new());
        trial.add(&program).expect(&program);
        let fault = trial.prove().map_or_else(Some, |verdicts| {
            verdicts.into_iter().find_map(|verdict| match verdict {
                Verdict::Failed(diagnostic) => Some(diagnostic.message.clone()),
                _ => None,
            })
        });
        fault.map(|fault| format!("{fault}\n{program}"))
    });
    assert_none(findings.into_iter().flatten());
}

#[test]
fn traversals_of_mutually_recursive_types() {
    assert_all_proved(12, TRAVERSALS);
}

#[test]
fn a_counter_beside_many_arguments() {
    assert_all_proved(8, ARGUMENTS);
}

#[test]
fn folds_over_the_children_of_a_record() {
    assert_all_proved(12, FOLDS);
}

#[test]
fn helpers_with_no_type_variable() {
    assert_all_proved(16, HELPERS);
}

#[test]
fn helpers_that_read_streams_ahead() {
    assert_all_proved(16, STREAMS);
}

#[test]
fn exhaustive_matches_with_no_signature() {
    assert_all_proved(40, MATCHES);
}
