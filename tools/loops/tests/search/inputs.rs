//! The inputs and observations that are found for each kind of type.

use std::sync::atomic::AtomicBool;

use crate::{are_typed_and_endless, counterexamples, load, loops_on, verdicts};

#[test]
fn strings() {
    loops_on(
        r#"val rec f : List(['"' | '\'']) → Nat = fun s →
             case s of '"' :: '\'' :: _ → f s | _ → 0"#,
        &[r#"f "\"\'""#],
    );
    loops_on(
        "val rec f : List([Unicode of Nat]) → Nat = fun s → case s of 'é' :: _ → f s | _ → 0",
        &[r#"f "é""#],
    );
}

#[test]
fn data() {
    loops_on(
        "val rec f : Nat × Nat → Nat = fun p →
           case p of (S a, _) → f (a, 2) | (a, S (S b)) → f (S a, b) | _ → 0",
        &["f (1, 0)"],
    );
    loops_on(
        "type rec Tree = [Leaf | Node of {left : Tree; key : Nat; right : Tree}]
         val rec f : Tree → Nat = fun t →
           case t of Leaf → 0 | Node n → if equal n.key 2 then f t else f n.left",
        &["f (Node {key = 2; left = Leaf; right = Leaf})"],
    );
}

#[test]
fn a_large_number_that_the_program_names() {
    loops_on(
        "val rec f : List(Nat) → Nat → Nat = fun l n → if less n 400 then sum l else f l n",
        &["f [] 400"],
    );
}

#[test]
fn functions_as_arguments() {
    loops_on(
        "val rec until : ∀A.(A → Bool) → (A → A) → A → A = fun done step x →
           if done x then x else until done step (step x)",
        &["until is_zero succ 1"],
    );
    loops_on(
        "val rec sort : ∀A.(A → A → Bool) → List(A) → List(A) = fun lt l →
           case l of [] → [] | x :: _ → sort lt (filter (fun y → if lt x y then Fls else Tru) l)",
        &["sort less [0]"],
    );
    loops_on(
        "val rec f : (∀A.A → A) → Nat → Nat = fun id n → f id (id n)",
        &["f (fun x → x) 0"],
    );
}

#[test]
fn a_function_that_loops_is_no_input() {
    let source = "val rec bad : Bool → Bool = fun b → bad b
                  val wrap : Bool → Bool = fun b → bad b
                  val rec up : (Bool → Bool) → Nat → Bool = fun test n →
                    if equal n (mul n n) then test Tru else up test (mod (mul n n) n)";
    loops_on(source, &["bad Tru"]);
}

#[test]
fn local_functions_and_groups() {
    loops_on(
        "val f : Nat → Nat = fun n →
           let rec go i = if equal i n then i else go (S (S i)) in go 0",
        &["f 1"],
    );
    loops_on(
        "val rec ping : Nat → Nat = fun n → case n of Z → 0 | S _ → pong n
         and pong : Nat → Nat = fun n → ping n",
        &["ping 1", "pong 1"],
    );
    loops_on("val x : Nat = let rec go n = go (S n) in go 0", &["x"]);
}

#[test]
fn observations_of_streams() {
    loops_on(
        "val rec s : Stream.Stream(Nat) = fun _ → (0, fun _ → (1, fun _ → Stream.drop 2 s {}))",
        &["((s {}).2 {}).2 {}"],
    );
    loops_on(
        "val rec keep : Stream.Stream(Nat) → Stream.Stream(Nat) = fun s _ →
           let (x, rest) = s {} in if is_zero x then keep rest {} else (x, keep rest)",
        &["keep (fix again → fun _ → (0, again)) {}"],
    );
    loops_on("val rec n : Nat = add n 1", &["case n of _ → {}"]);
}

#[test]
fn a_missing_signature_is_inferred() {
    for (source, expected) in [
        (
            "val rec f l = case l of [] → 0 | x :: r → if is_zero x then f r else f l",
            "f [1]",
        ),
        (
            "val rec f (b : Bool) n = f b (case n of Z → n | S p → p)",
            "f Tru 0",
        ),
        (
            "val rec f x = case x of Stop → 0 | Go r → f (Go {next = r.next})",
            "f (Go {next = 0})",
        ),
    ] {
        assert_eq!(counterexamples(source)[0].term, expected);
        are_typed_and_endless(source, &[expected]);
    }
}

#[test]
fn a_type_with_no_value_has_no_input() {
    loops_on("val rec f : [] → Nat = fun x → f x", &[]);
    loops_on("val rec f : (∀A.A) → Nat = fun x → f x", &[]);
    loops_on("val rec f : (μX.[C of X]) → Nat = fun x → f x", &[]);
}

#[test]
fn flagged_claims_are_not_searched() {
    loops_on(
        "!val rec f : {} → {} = fun x → f x ?val rec g : {} → {} = fun x → g x",
        &[],
    );
}

#[test]
fn a_cancelled_search_says_nothing() {
    let program = load("val rec f : {} → {} = fun x → f x");
    let (mut revised, cancel) = (verdicts(&program), AtomicBool::new(true));
    assert_eq!(
        subcert_loops::revise(&program, &mut revised, Some(&cancel)),
        []
    );
    assert_eq!(revised, verdicts(&program));
}
