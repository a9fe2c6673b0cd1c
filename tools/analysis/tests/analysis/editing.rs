//! Only what has changed is searched for again.

use std::sync::atomic::AtomicBool;

use subcert_analysis::{Analyser, Input};

use crate::{DIVISION, Folder, NAT, titles, with};

/// The claims that are searched for in the last version. It must come out as it does afresh.
#[track_caller]
fn searched(versions: &[&str]) -> Vec<String> {
    let mut analyser = Analyser::new();
    for text in versions {
        analyser.analyse(&Input::new(text)).unwrap();
    }
    let analysis = analyser.latest().unwrap();
    with(versions.last().unwrap(), |fresh, _| {
        assert_eq!(analysis.diagnostics(), fresh.diagnostics());
        assert_eq!(analysis.claims(), fresh.claims());
    });
    analysis.searched().into_iter().map(String::from).collect()
}

#[track_caller]
fn after(text: &str, old: &str, new: &str) -> Vec<String> {
    assert!(text.contains(old));
    searched(&[text, &text.replacen(old, new, 1)])
}

#[test]
fn a_claim_that_moves_keeps_its_proof() {
    let mut lines: Vec<&str> = DIVISION.lines().collect();
    let next = lines.remove(3);
    lines.splice(1..1, ["(* first *)", "val aaa = {zzz = Aaa}", next]);
    assert_eq!(searched(&[DIVISION, &lines.join("\n\n")]), ["aaa"]);
}

#[test]
fn a_body_matters_only_to_those_with_lemmas_about_it() {
    assert_eq!(after(DIVISION, "a of Z → Z", "a of Z → b"), ["quotient"]);
    assert_eq!(after(DIVISION, "n → S n", "n → S (S n)"), ["next"]);
    assert_eq!(after(DIVISION, "S p → p", "S p → Z"), ["pred", "quotient"]);
    assert_eq!(
        after(DIVISION, "S p → p", "S p → S (S p)"),
        ["pred", "quotient"]
    );
}

#[test]
fn a_type_matters_to_those_that_use_it() {
    assert_eq!(
        after(DIVISION, "next : Nat → Nat", "next : Nat → [S of Nat]"),
        ["next", "twice"]
    );
    let text = "type T = [A]\nval a : T = A\nval b : {} = {}";
    assert_eq!(after(text, "[A]", "[A | B]"), ["a"]);
}

#[test]
fn an_inferred_type_matters_only_if_it_changes() {
    let text = "val a = (fun x → x) A\nval b : [A] = a";
    assert_eq!(after(text, "(fun x → x) A", "(fun y → y) A"), ["a"]);
    assert_eq!(after(text, "x) A", "x) B"), ["a", "b"]);
}

#[test]
fn a_new_proof_may_use_old_groups_and_abstract_types() {
    let text = format!(
        "{NAT}val rec even n = case n of Z → Tru | S p → odd p and odd n = case n of Z → Fls | S p → even p
val m : ∃X.{{zero : X; next : X → X}} = {{zero = Z; next = fun n → S n}}
val zero : m.X = m.zero
val user = (odd 1, zero)"
    );
    assert_eq!(after(&text, "odd 1", "even 2"), ["user"]);
}

#[test]
fn namesakes_are_not_confused() {
    let text = "val a : [A | B] = A\nval first : [A | B] = a\nval a : [A | B] = B\nval second : [A | B] = a";
    searched(&[
        text,
        &text.replacen("val a : [A | B] = A", "val a : [A | B] = B", 1),
    ]);
    assert_eq!(after(text, "= B", "= (fun x → x) B"), ["a"]);
}

#[test]
fn a_failure_moves_with_its_claim() {
    let text =
        format!("{NAT}val a = {{}}\nval rec f : Nat → Nat = fun n → f n\n!val g : Nat = {{}}");
    assert_eq!(after(&text, "val a = {}", "\n\nval a = A"), ["a"]);
    assert_eq!(after(&text, "n → f n", "n →\n  f n"), ["f"]);
    assert_eq!(after(&text, "!val", "val"), ["g"]);
}

#[test]
fn proofs_outlive_a_spell_of_errors() {
    let broken: Vec<String> = (0..30)
        .map(|count| DIVISION.replacen("[Z", &"(".repeat(count), 1))
        .collect();
    let mut versions = vec![DIVISION];
    versions.extend(broken.iter().map(String::as_str).chain([DIVISION]));
    assert_eq!(searched(&versions), [""; 0]);
}

#[test]
fn an_imported_file_is_read_again() {
    let mut analyser = Analyser::new();
    let mut faults = |imported| {
        let (files, mut input) = (
            [("a.typ", imported)],
            Input::new("import \"a.typ\"\nval b : [A] = a"),
        );
        let folder = Folder(&files);
        input.files = &folder;
        titles(analyser.analyse(&input).unwrap())
    };
    assert_eq!(faults("val a : [A] = A"), [""; 0]);
    assert_eq!(faults("val a : [B] = B"), ["2: `b` is not well typed"]);
}

#[test]
fn a_cancelled_analysis_loses_nothing() {
    let (mut analyser, cancel) = (Analyser::new(), AtomicBool::new(true));
    analyser.analyse(&Input::new(DIVISION)).unwrap();
    let text = format!("{DIVISION}val new : Nat = twice Z");
    let mut input = Input::new(&text);
    input.cancel = Some(&cancel);
    assert!(analyser.analyse(&input).is_err());
    assert!(analyser.latest().is_none());
    let analysis = analyser.analyse(&Input::new(&text)).unwrap();
    assert_eq!(analysis.searched(), ["new"]);
    assert!(analysis.certificate(Some(&cancel)).is_err());
}
