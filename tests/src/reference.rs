//! The library and tests of the SubML prototype, unchanged:
//!
//!     SUBML_CHECKOUT=path/to/subml cargo test --release -- --ignored reference
//!
//! The checkout must hold the two files that its `tests/munu.ml` generates.

use std::collections::HashSet;

use serde_json::Value;

use crate::support::{Run, Sandbox, binary};
use crate::with_coq::recheck;

/// Proves and verifies a file of the checkout. Counts the `val`, `check` and `eval` claims that
/// must hold, then the claims that must fail, of those written below `folder`.
fn certify(file: &str, folder: &str) -> [usize; 4] {
    let checkout = std::env::var_os("SUBML_CHECKOUT").expect("SUBML_CHECKOUT is not set");
    let sandbox = Sandbox::with(&[]);
    let run = |before: &[&str], after: &[&str]| {
        let mut command = sandbox.command(binary("subcert"));
        command
            .current_dir(&checkout)
            .args(before)
            .arg(sandbox.path("out.subcert"));
        Run::of(command.args(after)).success()
    };
    let report = run(&["prove", "-o"], &[file, "--json"]).json();
    run(&["verify"], &["--source", file, "--allow", "abort"]);
    let claims = report["files"][0]["claims"].as_array().unwrap();
    let count = |fields: &[(&str, &str)]| {
        let counts = |claim: &&Value| {
            claim["file"].as_str().unwrap().contains(folder)
                && fields.iter().all(|&(field, value)| claim[field] == value)
        };
        // A file may be included many times.
        let place = |claim: &Value| ["file", "line", "name"].map(|field| claim[field].to_string());
        claims
            .iter()
            .filter(counts)
            .map(place)
            .collect::<HashSet<_>>()
            .len()
    };
    let holding = |kind| {
        count(&[
            ("kind", kind),
            ("expectation", "holds"),
            ("verdict", "proved"),
        ])
    };
    [
        holding("val"),
        holding("check"),
        holding("eval"),
        count(&[("verdict", "refused")]),
    ]
}

#[test]
#[ignore = "needs SUBML_CHECKOUT"]
fn library() {
    assert_eq!(certify("all_libs.typ", ""), [600, 28, 82, 10]);
}

#[test]
#[ignore = "needs SUBML_CHECKOUT"]
fn tests() {
    let [vals, checks, _, refused] = certify("all_tests.typ", "tests/");
    assert_eq!([vals, checks, refused], [14, 251, 316]);
}

#[test]
#[ignore = "needs SUBML_CHECKOUT, Coq and OCaml"]
fn the_proved_checker_accepts_both_suites() {
    let checkout = std::env::var_os("SUBML_CHECKOUT").expect("SUBML_CHECKOUT is not set");
    let sandbox = Sandbox::with(&[]);
    for file in ["all_libs.typ", "all_tests.typ"] {
        let mut prove = sandbox.command(binary("subcert"));
        prove.current_dir(&checkout).args(["prove", file, "-o"]);
        Run::of(prove.arg(sandbox.path("out.subcert"))).success();
        let run = recheck(&sandbox, ["out.subcert", "--allow", "abort"]);
        run.success().says("rechecked out.subcert");
    }
}
