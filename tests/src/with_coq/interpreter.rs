//! The interpreter that the theorem is about, against `subcert run`.

use std::fs;
use std::path::Path;

use rayon::prelude::*;
use serde_json::Value;
use subcert_certificate::current::{Node, decode};

use super::{corpus, proved, recheck};
use crate::support::Sandbox;

/// A value with the fields of each record sorted, since `run` keeps them in the source's order.
fn sorted_fields(value: &str) -> String {
    let mut open = vec![vec![String::new()]];
    for character in value.chars() {
        let piece = match character {
            '{' => {
                open.push(vec![String::new()]);
                continue;
            }
            ';' => {
                open.last_mut().unwrap().push(String::new());
                continue;
            }
            '}' => {
                let fields = open.pop().unwrap();
                let mut fields = Vec::from_iter(fields.iter().map(|field| field.trim()));
                fields.sort_unstable();
                format!("{{{}}}", fields.join("; "))
            }
            _ => character.to_string(),
        };
        open.last_mut()
            .unwrap()
            .last_mut()
            .unwrap()
            .push_str(&piece);
    }
    open.concat().concat()
}

/// Each `eval` prints the same text and gives the same value. Counts them.
fn compare(source: &Path, certificate: &Path) -> usize {
    let sandbox = Sandbox::with(&[]);
    let flags = ["--run", "--quiet", "--allow", "abort"].map(Path::new);
    let interpreted = recheck(&sandbox, flags.into_iter().chain([certificate])).success();
    let run = sandbox.subcert_with([Path::new("run"), source]).success();
    let (mut rest, name) = (run.stdout.as_str(), source.display());
    let (mut printed, mut evals) = (String::new(), 0);
    for line in interpreted.stdout.lines() {
        let result: Value = serde_json::from_str(line).unwrap();
        assert!(result["aborted"].is_null(), "{name}: {line}");
        printed += result["printed"].as_str().unwrap_or_default();
        let Some(value) = result["value"].as_str() else {
            continue;
        };
        // `run` gives the value a line of its own.
        if !printed.is_empty() && !printed.ends_with('\n') {
            printed.push('\n');
        }
        let Some(after) = rest.strip_prefix(&printed) else {
            panic!("{name}: the interpreter prints {printed:?}, and `run` goes on with {rest:?}");
        };
        let (shown, after) = after.split_once('\n').unwrap();
        let (shown, _type) = shown.split_once(" : ").unwrap();
        assert_eq!(sorted_fields(value), sorted_fields(shown), "{name}");
        (rest, printed, evals) = (after, String::new(), evals + 1);
    }
    assert_eq!(rest, printed, "{name}");
    evals
}

/// Whether `--run` would give up, as it builds every successor.
fn has_huge_numeral(certificate: &Path) -> bool {
    let nodes = decode(&fs::read(certificate).unwrap()).unwrap().nodes;
    nodes.iter().any(|node| match node {
        Node::Numeral { digits, .. } => !matches!(digits[..], [] | [0..=1_000_000]),
        _ => false,
    })
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn the_evals_of_the_corpus_print_and_give_the_same() {
    let mut programs = corpus();
    programs.retain(|(_, certificate)| !has_huge_numeral(certificate));
    let evals = programs
        .par_iter()
        .map(|(source, certificate)| compare(source, certificate));
    let evals: usize = evals.sum();
    println!("{evals} evals in {} programs", programs.len());
    assert!(evals > 100);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn the_order_of_evaluation_and_the_shapes_of_values_are_the_same() {
    let source = r#"
        eval (print("f"); fun x y → {}) (print("a")) (print("b"))
        eval {a = print("1"); b = print("2")}
        eval (fix x → S Z, fun x → x, [A, B (C D)], [], {b = A; a = (B, C)})
        eval case (fix x → print("unfolded"); S Z) of S n → n
        eval case A B of C → Z | other → other
        val unused = C abort
        eval (fun x → A) abort
    "#;
    let sandbox = proved(&[("a.typ", source)]);
    assert_eq!(
        compare(&sandbox.path("a.typ"), &sandbox.path("a.subcert")),
        6
    );
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn a_long_tuple_prints_from_left_to_right() {
    let components = Vec::from_iter((1..=12).map(|position| format!(r#"print("{position} ")"#)));
    let sandbox = proved(&[("a.typ", &format!("eval ({})", components.join(", ")))]);
    assert_eq!(
        compare(&sandbox.path("a.typ"), &sandbox.path("a.subcert")),
        1
    );
}

/// The one difference that docs/recheck.md gives: both spellings have one certificate.
#[test]
#[ignore = "needs Coq and OCaml"]
fn named_fields_run_in_the_order_of_their_labels() {
    let sandbox = proved(&[
        ("a.typ", r#"eval {a = print("a"); b = print("b")}"#),
        ("b.typ", r#"eval {b = print("b"); a = print("a")}"#),
    ]);
    sandbox.subcert("run b.typ").success().says("ba");
    assert_eq!(sandbox.read("a.subcert"), sandbox.read("b.subcert"));
    let run = recheck(&sandbox, ["b.subcert", "--run"]);
    run.success().says(r#""printed":"ab""#);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn both_stop_on_abort_and_keep_what_was_printed() {
    for (claim, value) in [
        (r#"eval print("before"); abort A"#, ""),
        (r#"eval print("before"); abort.l"#, ""),
        (r#"val x = print("before"); case abort of A → B"#, ""),
        (r#"eval print("before"); C abort"#, r#""value":"C abort","#),
    ] {
        let sandbox = proved(&[("a.typ", &format!("{claim}\neval print(\"later\")"))]);
        let run = sandbox.subcert("run a.typ").exits(1);
        assert_eq!(run.says("reached `abort`").stdout.trim_end(), "before");
        let run = recheck(&sandbox, ["a.subcert", "--run", "--allow", "abort"]).exits(1);
        assert_eq!(
            run.says("claim 0 stops on `abort`").stdout,
            format!("{{\"claim\":0,\"printed\":\"before\",{value}\"aborted\":true}}\n")
        );
    }
}
