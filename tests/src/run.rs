//! `subcert run`.

use std::io::Read;
use std::process::Stdio;

use crate::support::{NAT, Run, Sandbox, binary};

/// `power n` is two to the `n`, and `twenty` is 20.
pub const POWERS: &str = "
val rec power : Nat → Nat = fun n → case n of Z → S Z | S p → let half = power p in add half half
val five : Nat = S (S (S (S (S Z))))
val twenty : Nat = add (add five five) (add five five)
";

fn run(flags: &str, source: &str) -> Run {
    let sandbox = Sandbox::with(&[("a.typ", &format!("{NAT}{source}"))]);
    let run = sandbox.subcert(&format!("run a.typ {flags}"));
    assert!(!sandbox.exists("a.subcert"));
    run
}

#[test]
fn each_eval_shows_its_value_and_type_on_a_line_of_its_own() {
    let source = r#"eval add (S Z) (S Z) eval (print("a"); {}) eval add"#;
    let shown = "S (S Z) : Nat\na\n{} : {}\n<fun> : Nat → Nat → Nat\n";
    assert_eq!(run("", source).success().stdout, shown);
}

#[test]
fn quiet_prints_exactly_what_the_program_does() {
    let source = "val x = print(\"1\\t\") eval (fun a b → Z) print(\"3\") print(\"2\x1b\")";
    assert_eq!(run("--quiet", source).success().transcript(), "1\t2\x1b3");
}

#[test]
fn a_repeated_include_runs_again() {
    let main = r#"include "b.typ" include "b.typ""#;
    let sandbox = Sandbox::with(&[
        ("a.typ", main),
        ("in/b.typ", r#"val b = print("b") eval print("c")"#),
    ]);
    assert_eq!(
        sandbox.subcert("run a.typ -q -I in").success().stdout,
        "bcbc"
    );
}

#[test]
fn only_proved_claims_run() {
    let source = r#"!val a : Nat = print("a") ?val b : Nat = print("b") ?val c : {} = print("c")"#;
    assert_eq!(run("-q", source).success().stdout, "c");
}

#[test]
fn nothing_runs_unless_everything_holds() {
    let source = r#"eval print("early") val rec loop : Nat → Nat = fun n → loop n"#;
    assert_eq!(run("", source).exits(1).says("loop").stdout, "");
    assert_eq!(run("", r#"eval print("early") eval ("#).exits(2).stdout, "");
}

#[test]
fn abort_is_reported_with_its_place() {
    let pred = "val pred : Nat → Nat = fun n → case n of Z → abort | S p → p\n";
    for term in ["pred Z", "add (pred Z) Z", "S (pred Z)"] {
        let source = format!("{pred}eval print(\"before\") eval {term} eval print(\"after\")");
        let run = run("-q", &source)
            .exits(1)
            .says("`abort`")
            .says("a.typ:6:46");
        assert_eq!(run.stdout, "before");
    }
    run("", &format!("{pred}eval pred (S Z)"))
        .success()
        .never_says("abort");
    run("", &format!("{pred}eval (fun _ → Z) (pred Z)"))
        .success()
        .says("warning")
        .says("a.typ:6:46");
}

#[test]
fn a_million_nested_calls_are_no_trouble() {
    let source = format!("{POWERS} eval add (power twenty) Z");
    let shown = run("", &source).success().stdout;
    assert!(shown.starts_with("S (S (S") && shown.ends_with("… : Nat\n") && shown.len() < 10_000);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let chatter = r#"val rec chatter : Nat → {} = fun n →
        case n of Z → print("chatter") | S p → (chatter p; chatter p)"#;
    let source = format!("{NAT}{POWERS}{chatter} eval chatter (power twenty)");
    let sandbox = Sandbox::with(&[("a.typ", &source)]);
    let mut command = sandbox.command(binary("subcert"));
    command
        .args(["run", "a.typ"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 7])
        .unwrap();
    assert_eq!(
        Run::from(child.wait_with_output().unwrap())
            .success()
            .stderr,
        ""
    );
}

#[test]
fn the_output_is_the_same_whether_or_not_claims_run_during_the_check() {
    let long = "x".repeat(70_000);
    let source = format!(
        "{POWERS} eval print(\"a\") eval power five val b = print(\"b\") \
         eval print(\"{long}\") eval (fun x → Z) abort eval print(\"c\")"
    );
    let alone = run("--jobs 1", &source).success();
    assert!(
        alone.stdout.starts_with("a\n{} : {}\nS (S ") && alone.stdout.contains(&format!("b{long}"))
    );
    assert!(run("--jobs 2", &source).transcript() == alone.transcript());
}

#[test]
fn unchecked_runs_what_is_not_proved() {
    let source = "val rec f : Nat → Nat = fun n → case n of Z → Z | S _ → f n
                  !val g : Nat = {} {}
                  eval f Z";
    run("", source).exits(1).says("`f 1` runs for ever");
    let ran = run("--unchecked", source).success();
    assert_eq!(ran.says("nothing is certified").stdout, "Z\n");
}

#[test]
fn unchecked_says_why_a_term_is_stuck() {
    for (term, cause) in [
        ("add A Z", "no row matches `A`"),
        ("add {} Z", "`{}` is matched, and has no constructor"),
        ("(S Z) Z", "`1` is applied, and is no function"),
        ("{a = Z}.b", "`{a = 0}` has no field `b`"),
    ] {
        let ran = run("--unchecked", &format!("eval {term}")).exits(1);
        ran.says("the program is stuck").says(cause);
    }
}
