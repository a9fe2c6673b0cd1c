//! Nested patterns and numerals. Certificates state their translations, so these never change.

use subcert_syntax::{ClaimKind, Program, Term, TermId};

use crate::grammar::{all, same_term};
use crate::limits::{is_past, numbered};
use crate::{ends_with_a_repeat, load, refuse};

/// Within `λx y z.`
fn same_body(left: &str, right: &str) -> bool {
    same_term(&format!("λx y z.{left}"), &format!("λx y z.{right}"))
}

#[test]
fn a_match_is_a_tree_of_flat_cases() {
    all(
        same_body,
        &[
            (
                "case x of S (S n) → n | _ → a",
                "case x of S p → (case p of S n → n | _ → a) | _ → a",
            ),
            (
                "case (x, y) of (Z, n) → n | (m, Z) → m | (S m, S n) → f m n",
                "case x of Z → y | S m → (case y of Z → x | S n → f m n)",
            ),
            (
                "case (x, y) of (_, Z) → a | (Z, _) → b | _ → c",
                "case y of Z → a | _ → (case x of Z → b | _ → c)",
            ),
            (
                "case (x, y) of (Z, _) → a | (_, Z) → b | (S m, n) → f m n",
                "case x of Z → a | S m → (case y of Z → b | _ → f m y)",
            ),
            (
                "case (x, y) of (P, _) → a | (_, Z) → b | (_, S _) → c",
                "case x of P → a | _ → (case y of Z → b | S _ → c)",
            ),
            ("case x of P n | Q n → n", "case x of P n → n | Q n → n"),
            ("case x of (P | Q) as v → v", "case x of P → x | Q → x"),
            ("case x of P as v | Q as v → v", "case x of P → x | Q → x"),
            (
                "case x of P | Q → a | v → v",
                "case x of P → a | Q → a | v → v",
            ),
            (
                "case x of P (u, _, Z) → u",
                "case x of P p → let u = p.1 in let w = p.3 in case w of Z → u",
            ),
            (
                "case x of [u] → u",
                "case x of Cons p → let u = p.hd in let t = p.tl in case t of [] → u",
            ),
            (
                "case x of 2 → a",
                "case x of S p → case p of S q → case q of Z → a",
            ),
            (
                "case x of {l = {m = u}} → u",
                "let p = x.l in let u = p.m in u",
            ),
        ],
    );
}

#[test]
fn a_scrutinee_is_evaluated_once_and_built_only_if_named() {
    all(
        same_body,
        &[
            ("case f x of P | Q → a", "case f x of P → a | Q → a"),
            ("case f x of P as v → v", "let v = f x in case v of P → v"),
            (
                "case (f x, y, a) of (u, Z, _) → u",
                "let u = f x in let _ = a in case y of Z → u",
            ),
            (
                "case (x, y) of (Z, _) → a | p → p",
                "case x of Z → a | _ → let p = (x, y) in p",
            ),
        ],
    );
}

#[test]
fn functions_and_definitions_take_nested_patterns() {
    all(
        same_body,
        &[
            (
                "fun (S n) m → f n m",
                "fun v → case v of S n → fun m → f n m",
            ),
            ("fun (S n : A) → n", "fun (v : A) → case v of S n → n"),
            ("let S n = f x in n", "case f x of S n → n"),
            ("let (u, S n) = (x, y) in f u n", "case y of S n → f x n"),
            ("let g u (v, w) = u in g", "let g = fun u (v, w) → u in g"),
            ("let g u : A = u in g", "let g = fun u → (u : A) in g"),
            ("let rec g u = g u in g", "let rec g = fun u → g u in g"),
        ],
    );
    assert!(ends_with_a_repeat(&load(
        "val g [u] {l = v} = v val g = fun [u] {l = v} → v"
    )));
}

#[test]
fn digits_are_a_number_unless_something_binds_them() {
    all(
        same_body,
        &[
            ("(0, 2, 002)", "(Z, S (S Z), S (S Z))"),
            ("fun 2 → 2", "fun v → v"),
            ("let (0, 1) = x in 1", "let (u, v) = x in v"),
            ("fun 2 → case x of 2 → 2", "fun v → case x of S (S Z) → v"),
            ("case x of S 0 → a", "case x of S Z → a"),
            ("fun (S 0) → a", "fun (S Z) → a"),
        ],
    );
    assert!(!ends_with_a_repeat(&load(
        "eval 1 val 1 = A eval S Z eval 1"
    )));
    is_past("too many digits", &format!("eval 1{}", "0".repeat(10_000)));
    is_past(
        "too many digits",
        &format!("eval case A of 1{} → A", "0".repeat(10_000)),
    );
    let padded = refuse("eval case A of 0100001 → A").to_string();
    assert!(padded.contains("cannot start with 0"), "{padded}");
}

#[test]
fn a_large_numeral_and_a_code_point_are_compared() {
    let equal = "let equal = (fix equal → fun m n → case m of
        | Z _ → (case n of Z _ → Tru | S _ → Fls)
        | S m → (case n of Z _ → Fls | S n → equal m n)
        : (μN.[Z | S of N]) → (μN.[Z | S of N]) → [Tru | Fls])";
    for (rows, tree) in [
        ("100001 → a", "case equal x 100001 of Tru _ → a"),
        (
            "100002 → a | 100001 → b | n → f n",
            "case equal x 100002 of Tru _ → a | Fls _ → (case equal x 100001 of Tru _ → b | Fls _ → f x)",
        ),
        (
            "0 → a | 100001 → b | S p → p",
            "case x of Z → a | S p → (case equal x 100001 of Tru _ → b | Fls _ → p)",
        ),
        (
            "'€' → a | 'e' → b | _ → c",
            "case x of Unicode n → (case equal n 8364 of Tru _ → a | Fls _ → c) | 'e' → b | _ → c",
        ),
    ] {
        let (source, result) = (format!("case x of {rows}"), format!("{equal} in {tree}"));
        assert!(same_body(&source, &result), "{rows}");
    }
    let dead = refuse("eval case A of '€' → A | '€' → B").to_string();
    assert!(dead.contains("can never match"), "{dead}");
}

#[test]
fn as_is_still_a_name() {
    all(
        same_body,
        &[
            ("case x of u :: as → as", "case x of u :: v → v"),
            ("case x of P as → as | as → as", "case x of P v → v | v → v"),
            ("fun u as v → as", "fun u w v → w"),
            ("fun (u, v) as w → as", "fun (u, v) t w → t"),
        ],
    );
}

#[test]
fn only_a_variable_ends_an_inner_case() {
    all(
        same_body,
        &[(
            "case x of P → case y of S Z → a | v → b | Q → c",
            "case x of P → (case y of S Z → a | v → b) | Q → c",
        )],
    );
}

fn parts(program: &Program, term: TermId) -> Vec<TermId> {
    match *program.term(term) {
        Term::Lambda { body: part, .. }
        | Term::Fix { body: part, .. }
        | Term::Project(part, _)
        | Term::Construct(_, part) => vec![part],
        Term::Apply(function, argument) => vec![function, argument],
        Term::Record(ref fields) => fields.iter().map(|field| field.1).collect(),
        Term::Case {
            scrutinee,
            ref branches,
            default,
        } => branches
            .iter()
            .map(|branch| branch.1)
            .chain([scrutinee])
            .chain(default)
            .collect(),
        _ => Vec::new(),
    }
}

fn size(term: &str) -> usize {
    let program = load(&format!("eval {term}"));
    let ClaimKind::Eval { term } = program.claims()[0].kind else {
        unreachable!()
    };
    let (mut pending, mut nodes) = (vec![term], 0);
    while let Some(term) = pending.pop() {
        pending.extend(parts(&program, term));
        nodes += 1;
    }
    nodes
}

#[test]
fn a_large_body_is_shared_unless_it_is_recursive_and_the_rest_fits() {
    let large = |name: &str, count| format!("({}{name})", format!("{name}, ").repeat(count));
    let rows = |last: &str| {
        format!(
            "{}| _ → {last}",
            numbered(12, |n| format!("| P{n} (Q v) → a "))
        )
    };
    let flat = |last: &str| {
        format!(
            "{}| _ → {last}",
            numbered(12, |n| format!(
                "| P{n} p → (case p of Q v → a | _ → {last}) "
            ))
        )
    };
    let (fits, too_large) = (large("y", 700), large("y", 800));
    assert!(same_body(
        &format!("case x of {}", rows(&fits)),
        &format!("case x of {}", flat(&fits))
    ));
    assert!(same_body(
        &format!("case x of {}", rows(&too_large)),
        &format!("let k = fun _ → {too_large} in case x of {}", flat("k {}")),
    ));
    let (recursive, plain) = (large("g", 40), large("u", 2_000));
    let alternatives = numbered(12, |n| format!("| P{n} u "));
    assert!(same_body(
        &format!("fix g → case x of {alternatives} → {plain} | Q | R → {recursive}"),
        &format!(
            "fix g → let k = fun u → {plain} in case x of {} | Q → {recursive} | R → {recursive}",
            numbered(12, |n| format!("| P{n} u → k u ")),
        ),
    ));
}

#[test]
fn nested_matches_do_not_multiply() {
    let nest = "case x of P x | Q x → ".repeat(60);
    assert!(size(&format!("λx.{nest} x")) < 25_000);
}

#[test]
fn repeated_subtrees_are_shared() {
    assert!(size(&format!("λx.case x of ({}_) → A", "P | Q, ".repeat(60))) < 2_000);
}

#[test]
fn a_repeated_numeral_counts_for_its_size() {
    assert!(
        size(&format!(
            "λx.case x of {} → 5000",
            numbered(100, |n| format!("| P{n} "))
        )) < 6_000
    );
}

#[test]
fn fifty_rows_of_six_columns_stay_small() {
    let mut state = 1_u32;
    let mut cell = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ["_", "_", "_", "P", "Q", "R", "S Z", "S (S _)"][(state >> 29) as usize]
    };
    // The last column keeps each row from being hidden by those above it.
    let rows: String = (0..50)
        .map(|n| format!("| ({}, T{n}) → U{n} ", [(); 5].map(|()| cell()).join(", ")))
        .collect();
    let nodes = size(&format!("λx.case x of {rows} | _ → V"));
    assert!(nodes < 40_000, "{nodes}");
}

#[test]
fn deep_patterns_load() {
    load("eval λx.case x of 5000 → A | _ → B");
    load(&format!("eval λx.case x of [{}] → A", "_,".repeat(5_000)));
    load(&format!(
        "eval λx.case x of {}y{} → y",
        "S (".repeat(5_000),
        ")".repeat(5_000)
    ));
}

#[test]
fn an_exponential_match_is_refused() {
    // The first row has the left half tested first, and each other row then waits for the right.
    let row = |n| {
        numbered(60, |column| {
            if column % 30 == n { "P, " } else { "_, " }.into()
        })
    };
    let first = format!("{}{}", "P | Q, ".repeat(30), "R, ".repeat(30));
    let rows = numbered(30, |n| format!("| ({}) → A ", row(n)));
    is_past(
        "too many steps",
        &format!("eval λx.case x of ({first}) → A {rows} | _ → B"),
    );
}
