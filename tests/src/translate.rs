//! `subcert translate`.

use expect_test::expect;

use crate::support::{Run, Sandbox};

const NUMBERS: &str = "(format TRS)\n(fun |0| 0) (fun s 1) (fun f 2) (fun g 1)\n";

fn translate(problem: &str) -> Run {
    Sandbox::with(&[("a.ari", problem)]).subcert("translate a.ari")
}

fn check(program: &str) -> Run {
    Sandbox::with(&[("a.typ", program)]).subcert("check a.typ")
}

#[test]
fn sorts_become_types_and_rules_become_rows() {
    let problem = "; Counts the leaves of a forest.
        (format TRS)
        (fun node 1) (fun nil 0) (fun |::| 2) (fun |0| 0) (fun s 1) (fun unused 3)
        (fun + 2) (fun leaves 1) (fun Leaves 1) (fun |leaves'| 1) (fun first 1) (fun one 0)
        (rule (leaves (node ts)) (Leaves ts))
        (rule (Leaves nil) one)
        (rule (Leaves (|::| t ts)) (+ (leaves t) (Leaves ts)))
        (rule (+ |0| y) y :cost 0)
        (rule (+ (s x) y) (s (+ x y)) :cost 0)
        (rule one (s |0|))
        (rule (first (|::| t ts)) t)
        (rule (|leaves'| ts) (leaves (first ts)))";
    let program = translate(problem).success().stdout;
    expect![[r#"
        type rec T1 = [C0 | Cs of T1]
        type rec T0 = [Cnode of T2]
        and T2 = [Cnil | Ccoloncolon of T0 × T2]

        val rec plus' : T1 → T1 → T1 = fun x0 x1 →
          case (x0, x1) of
          | (C0, v0) → v0
          | (Cs (v0), v1) → Cs (plus' v0 v1)

        val one' : {} → T1 = fun _ → Cs (C0)

        val first' : T2 → T0 = fun x0 →
          case x0 of
          | Ccoloncolon (v0, v1) → v0
          | _ → abort

        val rec leaves' : T0 → T1 = fun x0 →
          case x0 of
          | Cnode (v0) → leaves2' v0
        and leaves2' : T2 → T1 = fun x0 →
          case x0 of
          | Cnil → one' {}
          | Ccoloncolon (v0, v1) → plus' (leaves' v0) (leaves2' v1)

        val leaves3' : T2 → T1 = fun v0 → leaves' (first' v0)
    "#]]
    .assert_eq(&program);
    check(&program).success();
}

#[test]
fn a_sort_with_no_finite_value_gets_a_constant() {
    let problem = "(format TRS) (fun up 1) (fun s 1) (rule (up x) (up (s x)))";
    let program = translate(problem)
        .success()
        .says("[Cs of T0 | BaseT0]")
        .stdout;
    check(&program).exits(1).says("`up' BaseT0` runs for ever");
}

#[test]
fn only_a_match_that_misses_a_case_ends_in_abort() {
    let rules = "(rule (f |0| y) y) (rule (f (s x) (s y)) (f x y)) (rule (f (s |0|) |0|) |0|)";
    translate(&format!("{NUMBERS}{rules}"))
        .success()
        .says("_ → abort");
    let whole = translate(&format!("{NUMBERS}{rules} (rule (f (s (s x)) |0|) x)"));
    check(&whole.success().never_says("abort").stdout).success();
}

#[test]
fn a_system_that_is_no_functional_program_is_refused_with_its_rule() {
    for (rule, cause) in [
        ("(rule (f x x) x)", "not left-linear: `x` occurs twice"),
        (
            "(rule (f (g x) y) x)",
            "matches on `g`, which is no constructor",
        ),
        ("(rule (g (s x)) x)", "overlaps an earlier one"),
        ("(rule (f x y) z)", "`z` occurs only on the right"),
        ("(rule x (g x))", "left side of this rule is a variable"),
        (
            "(rule (f x) x)",
            "`f` has arity 2, and this rule gives it 1",
        ),
        ("(rule (f x y) (x y))", "applies `x`, which is not declared"),
        ("(rule (f x y) ())", "does not start with a symbol"),
        ("(rule (f x y) x (= y |0|))", "with no condition"),
    ] {
        let refused = translate(&format!("{NUMBERS}(rule (g x) x)\n{rule}")).exits(2);
        let refused = refused.says("a.ari:4: ").says(cause).says(rule);
        assert_eq!(refused.stdout, "");
    }
}

#[test]
fn a_text_that_is_no_plain_system_is_refused() {
    for (problem, cause) in [
        ("", "has no `(format TRS)`"),
        ("(fun f 1)", "starts with `(format TRS)`"),
        ("(format CTRS oriented)", "only `(format TRS)`"),
        ("(format TRS) (fun f 2 :theory AC)", "with no attribute"),
        ("(format TRS) (fun f -1)", "(fun NAME ARITY)"),
        (
            "(format TRS) (fun f 1) (fun |f| 2)",
            "`f` is declared twice",
        ),
        ("(format TRS) (sort Nat)", "a `format`, a `fun` or a `rule`"),
        ("(format TRS)\n(fun f 1", "a.ari:2: a `(` is not closed"),
        ("(format TRS))", "a `)` closes nothing"),
        ("(format TRS) (fun |f 1)", "a `|` is not closed"),
        (&"(".repeat(100_000), "nested too deep"),
    ] {
        translate(problem).exits(2).says(cause);
    }
    let missing = Sandbox::with(&[]).subcert("translate a.ari");
    missing.exits(2).says("cannot read");
}
