//! Loops in which no call repeats.

use crate::loops_on;

#[test]
fn an_argument_that_grows() {
    loops_on(
        "val rec from : Nat → List(Nat) = fun n → n :: from (S n)",
        &["from 0"],
    );
    loops_on(
        "val rec f : Nat → (Nat → Nat) → Nat = fun n k → case n of Z → 0 | S _ → f n (fun x → k (S x))",
        &["f 1 succ"],
    );
}

#[test]
fn parity() {
    loops_on(
        "val rec f : Nat → Nat = fun n → if even n then n else f (S (S n))",
        &["f 1"],
    );
}

#[test]
fn a_bound_that_runs_away() {
    loops_on(
        "val rec f : Nat → Nat → Nat = fun i n → if less i n then f (S i) (S n) else i",
        &["f 0 1"],
    );
    loops_on(
        "val rec f : Nat → Nat → Nat = fun i n → if equal i n then i else f (S i) n",
        &["f 1 0"],
    );
}

#[test]
fn a_product_with_a_constant() {
    loops_on(
        "val rec f : Nat → Nat → Nat = fun i n → if less i n then f (S i) (mul n 2) else i",
        &["f 0 1"],
    );
}

#[test]
fn a_work_list_that_never_drains() {
    loops_on(
        "val rec drain : ∀A.List(A) → Nat = fun l →
           case l of [] → 0 | x :: rest → S (drain (append (map (fun y → y) rest) [x, x]))",
        &["drain [0]"],
    );
}

#[test]
fn a_stream_with_no_next_element() {
    loops_on(
        "val rec small : Nat → Stream.Stream(Nat) = fun n _ →
           if less n 2 then (n, small (S n)) else small (S n) {}",
        &["small 2 {}"],
    );
}

#[test]
fn a_counter_that_steps_over_its_bound() {
    loops_on(
        "val f : Nat → Nat = fun n →
           let rec up i = if equal i 100 then n else up (add i 7) in up 0",
        &["f 0"],
    );
}

#[test]
fn a_bound_that_is_too_large_to_build() {
    for round in ["go i n", "go i (n + 1)"] {
        let body = format!("if i < 1000000 then {round} else n");
        loops_on(
            &format!("val rec go : Nat → Nat → Nat = fun i n → {body}"),
            &["go 0 0"],
        );
    }
    let ends_or_not = "val rec go : Nat → Nat = fun i → if i == 1000000 then i else go (i + 3)";
    loops_on(ends_or_not, &[]);
}

#[test]
fn a_square_that_only_grows() {
    loops_on(
        "val rec f : Nat → Nat = fun n → if less n 2 then n else f (mul n n)",
        &["f 2"],
    );
}
