//! A name that is written once may be in any number of claims and messages.

use subcert_prover::current::Prover;
use subcert_prover::{Control, Verdict};

use crate::support::Sandbox;

/// `15.typ` runs this text 32,768 times.
fn repeated(text: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[("0.typ", text)]);
    for level in 0..15 {
        let twice = format!("include \"{level}.typ\"\n").repeat(2);
        sandbox.write(&format!("{}.typ", level + 1), twice);
    }
    sandbox
}

#[test]
fn a_fault_under_a_long_name_is_reported_once_however_often_it_is_included() {
    let sandbox = repeated(&format!("val {} : [A] = B", "a".repeat(1 << 20)));
    let run = sandbox.subcert("check 15.typ").exits(1);
    assert_eq!(run.stderr.matches("error:").count(), 1);
    assert!(run.stderr.len() < 4_000, "{}", run.stderr.len());
    run.says("a…`").says("32768 of 32768 claims failed");
}

#[test]
fn a_long_name_may_be_that_of_many_claims_and_types() {
    let name = "a".repeat(1 << 20);
    let sandbox = repeated(&format!("type T{name} = [A] val {name} : T{name} = A"));
    sandbox.subcert("prove 15.typ").success();
    let run = sandbox
        .subcert("verify 15.subcert --source 15.typ")
        .success();
    assert!(run.stdout.len() < 1 << 20, "{}", run.stdout.len());
    run.says("32768 claims");
    sandbox
        .subcert("show 15.subcert b")
        .exits(2)
        .says("no claim `b`");
}

#[test]
fn a_message_cuts_long_names() {
    let (upper, lower) = ("A".repeat(100_000), "a".repeat(100_000));
    for (definitions, fault) in [
        (format!("val c = {upper}"), "val x : [B] = c"),
        (format!("val f = fun r → r.{lower}"), "val x = f {b = B}"),
        (
            format!("type T = [{upper} | B]"),
            "val x = fun (c : T) → case c of B → B",
        ),
        (
            format!("type T = [{upper} | B]"),
            "val x = fun (c : T) → case (c, c) of (B, B) → B",
        ),
        (
            format!("type N = μX.[Z | S of X] val rec f : N → N = fun {lower} →"),
            &format!("f {lower}"),
        ),
        (
            format!("type N = μX.[Z | S of X] val x : N → N = {upper}"),
            "",
        ),
        (format!("type T = ∀{upper}.{upper}"), "val x : T = B"),
        (format!("val c : ∃{upper}.{upper} = B"), "val x : [B] = c"),
        (
            format!("val {lower} : ∃X.X = B type T = {lower}.X"),
            "val x : T = B",
        ),
    ] {
        let text = format!("{definitions}\n{fault}");
        let program = subcert::Loader::new().load_text("a.typ", &text).unwrap();
        let outcome = Prover::new().prove(&program, &Control::default());
        let Some(Verdict::Failed(reason)) = outcome.verdicts.last() else {
            panic!("`{fault:.80}` does not fail")
        };
        let reason = format!("{reason:?}");
        assert!(
            reason.len() < 4_000 && reason.contains('…'),
            "{fault:.80}: {reason:.4000}"
        );
    }
}
