//! A certificate holds equal terms once. Each claim is still shown in its own names, or says whose
//! it has.

use std::fs;

use super::proved;
use crate::support::{Run, Sandbox};

const PLUS: &str = r#"import "std/nat.typ"
val six : Nat = mul 2 3
val rec plus : Nat → Nat → Nat = fun n m → case n of Z → m | S k → S (plus k m)
val twice : Nat → Nat = fun z → plus z (add z z)"#;

const QUOT: &str = "type rec Nat = [Z | S of Nat]
val rec sub : Nat → Nat → Nat = fun m n → case (m, n) of (Z, _) | (S _, Z) → m | (S p, S q) → sub p q
val rec div : Nat → Nat → Nat = fun i j → case i of Z → Z | S h → S (S (div (sub h j) j))
val rec minus : Nat → Nat → Nat = fun n m → case (n, m) of (Z, _) | (S _, Z) → n | (S a, S b) → minus a b
val rec quot : Nat → Nat → Nat = fun x y → case x of Z → Z | S p → S (quot (minus p y) y)";

const SIDES: &str = r#"import "std/nat.typ"
val rec left : Nat → Nat = fun n → case n of Z → Z | S p → both p
and right : Nat → Nat = fun k → case k of Z → Z | S q → both q
and both : Nat → Nat = fun j → add (left j) (right j)"#;

const PAIR: &str = "type rec Nat = [Z | S of Nat]
val rec ack : Nat × Nat → Nat = fun pair →
  case pair of (0, n) → S n | (S p, 0) → ack (p, 1) | (S r, S q) → ack (r, ack (S r, q))";

fn show(sandbox: &Sandbox, arguments: &str) -> Run {
    let command = format!("show main.subcert {arguments}");
    sandbox.subcert(&command).success()
}

fn without_source(sandbox: Sandbox) -> Sandbox {
    fs::remove_file(sandbox.path("main.typ")).unwrap();
    sandbox
}

#[test]
fn a_twin_of_a_library_function() {
    let sandbox = proved(PLUS);
    show(&sandbox, "plus")
        .says("= fix plus → fun n m → case n of\n    | S k → S (plus k m)")
        .says("`plus` recurses on `n`.\n  - `plus k m` makes `n` smaller.\n\n")
        .says("S (plus₀ k₀ m₀)")
        .never_says("named as in");
    show(&sandbox, "twice").says("fun z → plus z (Nat.add z z)");
    show(&sandbox, "--format html")
        .says("`plus` recurses on `n`.")
        .says("`Nat.add` recurses on `m`.");

    show(&without_source(sandbox), "plus")
        .says("\nSome variables are named as in `Nat.add`")
        .says("- The variables of `plus` are named as in `Nat.add`");
}

#[test]
fn a_call_is_quoted_with_its_operators() {
    let sandbox = proved(
        r#"import "std/nat.typ"
val rec sum : Nat → Nat → Nat = fun n total → case n of Z → total | S p → 1 + sum (p / 2)
    (total + (n * 2))"#,
    );
    show(&sandbox, "sum").says("- `sum (p / 2) (total + (n * 2))` makes `n` smaller.");
    show(&without_source(sandbox), "sum").says("- `sum (Nat.div p 2) (Nat.add total ");
}

#[test]
fn a_member_that_the_proof_unfolds_keeps_its_names() {
    let sandbox = proved(
        r#"import "std/nat.typ"
val rec step : Nat → Nat → Nat = fun i n → if i < n then turn n (i + 1) else 0
and turn : Nat → Nat → Nat = fun i n → step n i"#,
    );
    show(&sandbox, "step").says(
        "- In `step`, reached from `turn`, at `turn n (i + 1)`, `i − n` of `turn` goes down, since `i < n` holds.",
    );
}

#[test]
fn a_twin_in_a_lemma() {
    let sandbox = proved(QUOT);
    let sentence = "`minus` returns nothing larger than its `n` here, by the lemma `minus~1 :";
    show(&sandbox, "quot")
        .says(sentence)
        .says("\nlemma minus~1 : ")
        .says("- `minus a b` makes")
        .never_says("sub~1");
    show(&sandbox, "minus~1").says("= fix minus → fun n m →");
    show(&sandbox, "sub~1").says("= fix sub → fun m n →");
    show(&sandbox, "--format html")
        .says(r#""address":"minus~1""#)
        .says(r#""address":"sub~1""#);
}

#[test]
fn a_helper_whose_names_are_lost_has_numbered_arguments() {
    let sized = QUOT.replacen("Nat → Nat → Nat", "Nat → Nat → [Z | S of Nat]", 1);
    let source = Vec::from_iter(sized.lines().filter(|line| !line.contains("div")));
    show(&without_source(proved(&source.join("\n"))), "quot")
        .says("`minus` returns nothing larger than its argument 1 here");
}

#[test]
fn twins_in_a_group() {
    let sandbox = proved(SIDES);
    show(&sandbox, "left")
        .says("val left : Nat → Nat\n  = fun n → case n of\n    | S p → both p\n")
        .says("- In `left`, `both p` makes `j` smaller than `n` was.")
        .says("- In `right`, `both q` makes `j` smaller than `k` was.")
        .says("- In `both`, `right j` makes `k` no larger than `j` was.")
        .says("right = (fun k → case k of")
        .never_says("@2.");
    show(&sandbox, "right")
        .says("val right : Nat → Nat\n  = fun k → case k of\n    | S q → both q\n");

    let sandbox = without_source(sandbox);
    show(&sandbox, "both").says("= fun j → Nat.add (left j) (right j)\n\nidentity");
    show(&sandbox, "right")
        .says("\nSome variables are named as in `left`")
        .says("- The variables of `right` are named as in `left`");
}

#[test]
fn a_member_that_is_no_function_shows_its_code() {
    let sandbox = proved(
        "type corec Stream = {} → {tail : Stream}
        val delay : ∀α.(να S.{} → {tail : S}) → να+1 S.{} → {tail : S} = fun s _ → {tail = s}
        val rec ping : Stream = fun _ → {tail = pong} and pong : Stream = delay ping",
    );
    for sandbox in [proved(&sandbox.text("main.typ")), without_source(sandbox)] {
        show(&sandbox, "pong").says("= delay ping\n");
        show(&sandbox, "ping")
            .says("= fun _ → {tail = pong}\n")
            .says("- In `ping`, `pong` is observed");
    }
}

#[test]
fn no_name_is_invented() {
    let sandbox = proved(PAIR);
    let summary = "`ack` recurses on `pair.1`, then on `pair.2`.";
    show(&sandbox, "ack")
        .says(summary)
        .says("let pair_1 = pair.1 in")
        .says("`ack (r, ack (S r, q))` makes `pair.1` smaller.")
        .never_says("value");
    show(&without_source(sandbox), "ack").says(summary);

    let own = "type rec Nat = [Z | S of Nat]
        val rec f : Nat → Nat = fun value → case value of Z → Z | S p → f p
        val rec g : [A | B of Nat] × Nat → Nat = fun (x, y) → case y of Z → Z | S p → g (x, p)";
    let sandbox = proved(own);
    show(&sandbox, "f").says("`f` recurses on `value`.");
    show(&without_source(sandbox), "f").says("`f` recurses on argument 1.");
}

#[test]
fn a_shared_branch_and_a_quantifier_keep_their_names() {
    let sandbox = proved(
        "type rec Nat = [Z | S of Nat]
        val rec f : Nat → Nat = fun n → case n of Z → Z | S p → f p
        val rec g : Nat → Nat = fun n → case n of Z → n | S q → g q
        val id : ∀A.A → A = fun a → a
        val same : ∀B.B → B = fun b → b",
    );
    show(&sandbox, "same").says("val same : ∀B.B → B\n  = fun b → b\n");
    show(&without_source(sandbox), "g")
        .says("| S q → g q")
        .never_says("named as in");
}
