//! What programs print and give.

use std::sync::atomic::AtomicBool;

use subcert_evaluator::{Control, Evaluator, Stop};
use subcert_syntax::{ClaimId, Loader, Program};

const NUMBERS: &str = "
    val rec double = fun n → case n of Z → Z | S m → S (S (double m))
    val twice = fun f x → f (f x)
    val 1024 = fun n → twice (twice (twice double)) (twice double n)
    val rec even = fun n → case n of Z → Tru | S m → if even m then Fls else Tru
";

fn load(source: &str) -> Program {
    Loader::new().load_text("test.typ", source).unwrap()
}

/// Runs every claim, and gives what was printed and the last value.
fn run_under(program: &Program, control: &Control) -> (String, Result<String, Stop>) {
    let (mut evaluator, mut printed) = (Evaluator::new(), Vec::new());
    let last = (0..program.claims().len() as u32).try_fold(String::new(), |_, claim| {
        Ok(evaluator
            .run(program, ClaimId(claim), &mut printed, control)?
            .show(100))
    });
    (String::from_utf8(printed).unwrap(), last)
}

fn run(source: &str) -> (String, Result<String, Stop>) {
    run_under(&load(source), &Control::default())
}

#[track_caller]
fn gives(source: &str, value: &str) {
    assert_eq!(run(source).1.unwrap(), value, "{source:.200}");
}

#[test]
fn effects_come_in_subml_order() {
    for (source, printed) in [
        (r#"eval (print("f"); λx.x) print("a")"#, "af"),
        (r#"eval (λx y.x) print("1") print("2")"#, "21"),
        (r#"eval {b = print("1"); a = print("2")}"#, "12"),
        (r#"eval [print("1"), print("2")]"#, "12"),
        (
            r#"eval case (print("s"); B) of A → print("a") | B → print("b")"#,
            "sb",
        ),
        (r#"val x = print("x") eval (x, x)"#, "x"),
        (r#"val x = print("x") val x = print("x")"#, "xx"),
        (r#"val rec x = print("never") eval x"#, ""),
        (r#"val rec f = print("u"); λx.x eval f A eval f B"#, "uu"),
    ] {
        assert_eq!(run(source).0, printed, "{source}");
    }
}

#[test]
fn the_components_of_a_scrutinee_are_evaluated_once_and_in_order() {
    let source = r#"eval case ((print("1"); A), print("2"), (print("3"); B)) of
                    | (_, _, A) → X | (A, _, B) as all → (all, all)"#;
    let (printed, value) = run(source);
    assert_eq!(printed, "123");
    assert_eq!(value.unwrap(), "((A, {}, B), (A, {}, B))");
}

#[test]
fn the_members_of_a_group_call_each_other() {
    let group =
        "even n = case n of 0 → yes | S p → odd p and odd n = case n of 0 → no | S p → even p";
    gives(
        &format!("val yes = Y val no = N val rec {group} eval (even 7, odd 7)"),
        "(N, Y)",
    );
    gives(
        &format!("eval (fun yes no → let rec {group} in (even 7, odd 7)) Y N"),
        "(N, Y)",
    );
    // One that is no function is evaluated at each use, and its definition is a use.
    let delayed = r#"val rec a = print("a"); A and f x = (a, a) eval f B"#;
    assert_eq!(run(delayed).0, "aaa");
}

#[test]
fn variables_are_found_through_lets_branches_and_functions() {
    gives(
        "eval (λa b.let c = C in λd.λe.(e, d, c, b, a)) A B D E",
        "(E, D, C, B, A)",
    );
    gives(
        "eval let a = A in (let b = B in b, case S a of S x → let y = x in y, a)",
        "(B, A, A)",
    );
    gives(
        "eval let (x, y) = (A, B) in let {f = g} = {f = λ_.(y, x)} in g {}",
        "(B, A)",
    );
    gives("val x = A val f = λ_.x val x = B eval (f {}, x)", "(A, B)");
    gives(
        "eval let X such that _ : X in ((λx.x : X) (A : X) : X)",
        "A",
    );
}

#[test]
fn a_case_of_a_case_passes_on_only_the_result() {
    let outer = |inner| format!("eval case (case {inner} of A _ → B | C _ → D) of B x → x | y → y");
    gives(&outer("A (E, F)"), "{}");
    gives(&outer("C (E, F)"), "D");
}

#[test]
fn a_default_branch_gets_the_whole_value() {
    gives("eval case B C of A → A | x → x", "B C");
    gives("eval case fix x → B C of A → A | x → x", "B C");
}

#[test]
fn wide_records_and_cases_are_searched() {
    let fields: String = (0..50).rev().map(|n| format!("l{n} = C{n};")).collect();
    let branches: String = (0..50).map(|n| format!("| C{n} → D{n}")).collect();
    gives(&format!("eval case {{{fields}}}.l17 of {branches}"), "D17");
}

#[test]
fn a_fixpoint_unfolds_when_it_is_taken_apart() {
    gives("val rec r = {a = A; r = r} eval r.r.r.a", "A");
    gives(
        "val rec n = S n eval case n of S m → case m of S _ → Two",
        "Two",
    );
    gives("eval (λa.(fix x → fix y → (a, x)).2.1) A", "A");
}

#[test]
fn a_million_nested_calls_need_no_stack() {
    gives(
        &format!("{NUMBERS} eval even (S (1024 (1024 (S Z))))"),
        "Fls",
    );
}

#[test]
fn definitions_survive_collections() {
    let source = "val kept = (λx.(x, λ_.x)) [A, B] eval even (1024 (twice (twice double) (twice double (S Z))))";
    gives(
        &format!("{NUMBERS} {source} eval (kept.1, kept.2 {{}})"),
        "([A, B], [A, B])",
    );
}

#[test]
fn deep_terms_are_compiled() {
    gives(
        &format!("eval let x = A in {}x", "let y = x in ".repeat(20_000)),
        "A",
    );
    gives(
        &format!("eval case [{}] of x::_ → x", "A,".repeat(20_000)),
        "A",
    );
}

#[test]
fn values_are_shown_as_source() {
    for value in [
        "{}",
        "[]",
        "S (S Z)",
        "S [A, (B, {x = C})]",
        "{1 = A}",
        "Cons {hd = A; tl = B}",
    ] {
        gives(&format!("eval {value}"), value);
    }
    gives("eval (λx.x, fix x → S x, abort)", "(<fun>, <fix>, abort)");
}

#[test]
fn a_value_that_unfolds_exponentially_is_cut_short() {
    let source = format!("eval let x = A in {}x", "let x = (x, x) in ".repeat(60));
    let shown = run(&source).1.unwrap();
    assert!(shown.ends_with('…') && shown.len() < 110, "{shown}");
}

#[test]
fn abort_stops_whatever_takes_it_apart() {
    for usage in ["x A", "x.l", "case x of A → A | _ → B"] {
        let program = load(&format!("val x = abort\neval {usage}"));
        let Err(Stop::Aborted(span)) = run_under(&program, &Control::default()).1 else {
            panic!()
        };
        assert_eq!(program.sources().place(span), "test.typ:1:9");
    }
}

#[test]
fn an_abort_that_is_not_needed_is_still_known() {
    for (term, met, inside) in [
        ("λx.abort", false, false),
        ("(λx.A) abort", true, false),
        ("[A, S abort]", true, true),
    ] {
        let (program, mut evaluator) = (load(&format!("eval {term}")), Evaluator::new());
        let value = evaluator
            .run(&program, ClaimId(0), &mut Vec::new(), &Control::default())
            .unwrap();
        assert_eq!(
            (value.abort_met().is_some(), value.abort_inside().is_some()),
            (met, inside)
        );
    }
}

#[test]
fn ill_typed_terms_are_stuck() {
    for term in [
        "{} A",
        "(λx.x).l",
        "{a = A}.b",
        "{}.a",
        "case A of B → B",
        "case {} of _ → A",
    ] {
        assert!(
            matches!(run(&format!("eval {term}")).1, Err(Stop::Stuck(_))),
            "{term}"
        );
    }
}

#[test]
fn a_loop_ends_with_its_budget_or_on_request() {
    let budget = |steps| Control {
        steps: Some(steps),
        cancel: None,
    };
    let cancelled = Control {
        steps: None,
        cancel: Some(&AtomicBool::new(true)),
    };
    for term in [
        "(λx.x x) (λx.x x)",
        "(fix x → x).l",
        "(fix f → λx.S (f x)) Z",
    ] {
        let program = load(&format!("eval {term}"));
        assert!(matches!(
            run_under(&program, &budget(10_000)).1,
            Err(Stop::OutOfSteps)
        ));
        assert!(matches!(
            run_under(&program, &cancelled).1,
            Err(Stop::Cancelled)
        ));
    }
    let two_calls = load("val f = λx.x eval f (f A)");
    assert!(run_under(&two_calls, &budget(2)).1.is_ok());
    assert!(matches!(
        run_under(&two_calls, &budget(1)).1,
        Err(Stop::OutOfSteps)
    ));
}

#[test]
fn a_forgotten_definition_has_no_value() {
    let (program, mut evaluator) = (load("val x = A eval x"), Evaluator::new());
    let (output, control) = (&mut Vec::new(), &Control::default());
    evaluator
        .run(&program, ClaimId(0), output, control)
        .unwrap();
    evaluator.forget_from(ClaimId(0));
    assert!(matches!(
        evaluator.run(&program, ClaimId(1), output, control),
        Err(Stop::Undefined(_))
    ));
}

#[test]
fn a_label_is_cut_where_a_value_is() {
    let tail = "a".repeat(1000);
    gives(&format!("eval B C{tail}"), &format!("B C{}…", &tail[..97]));
    gives(
        &format!("eval {{{tail} = A}}"),
        &format!("{{{}…", &tail[..99]),
    );
}
