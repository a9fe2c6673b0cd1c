//! `B = A[X := U]`, through every kind of node.

use crate::support::{Builder, assert_edits, edited};

/// `instance` is accepted as an instance in `script`, and none of `others` is.
#[track_caller]
fn assert_only(script: &str, instance: &str, others: &[&str]) {
    let verdict = |text| Builder::new(&edited(script, "INSTANCE", text)).local_verdict();
    assert_eq!(verdict(instance), "ok", "{instance}");
    for other in others {
        assert!(verdict(other).starts_with("Premise(0"), "{other}");
    }
}

#[track_caller]
fn term(body: &str, instance: &str, others: &[&str]) {
    let script = format!(
        "let f = fix x.{body}
         steps
           ⊢ f : A  — fix
             ⊢ INSTANCE : A  — assume"
    );
    assert_only(&script, instance, others);
}

#[track_caller]
pub fn quantified(ty: &str, value: &str, instance: &str, others: &[&str]) {
    let script = format!(
        "steps
           ⊢ t ∈ {ty} ⊂ D  — forall_left({value})
             ⊢ t ∈ INSTANCE ⊂ D  — assume"
    );
    assert_only(&script, instance, others);
}

#[test]
fn in_terms() {
    term("x", "f", &["t"]);
    term("t", "t", &["f"]);
    term("x x", "f f", &["f t", "t f", "f"]);
    term("λy.x y", "λy.f y", &["λy.f f", "λy.y y", "fix y.f y"]);
    term(
        "fix y.λz.y x z",
        "fix y.λz.y f z",
        &["fix y.λz.f f z", "λy.λz.y f z"],
    );
    term("x.l", "f.l", &["f.m", "t.l", "l[f]"]);
    term("K[x]", "K[f]", &["L[f]", "K[t]", "f.K"]);
    term(
        "{l = x; m = t}",
        "{l = f; m = t}",
        &[
            "{l = f}",
            "{l = f; n = t}",
            "{l = f; m = u}",
            "{l = f; m = t; n = t}",
        ],
    );
    term(
        "case(x; K = x; _ = x)",
        "case(f; K = f; _ = f)",
        &[
            "case(t; K = f; _ = f)",
            "case(f; K = t; _ = f)",
            "case(f; L = f; _ = f)",
            "case(f; K = f; _ = t)",
            "case(f; K = f)",
            "case(f; _ = f)",
        ],
    );
    term(
        "case(x; K = x)",
        "case(f; K = f)",
        &["case(f; K = f; _ = f)"],
    );
}

#[test]
fn in_types() {
    let ty =
        |body: &str, instance, others| quantified(&format!("∀X.{body}"), "A", instance, others);
    ty("X → X", "A → A", &["A → B", "B → A", "A"]);
    ty(
        "{l : X}",
        "{l : A}",
        &["{l : A; ..}", "{m : A}", "{l : B}", "{}", "[l : A]"],
    );
    ty("{l : X; ..}", "{l : A; ..}", &["{l : A}"]);
    ty(
        "[K : X]",
        "[K : A]",
        &["[L : A]", "[K : B]", "[K : A | L : A]", "{K : A}"],
    );
    ty(
        "∀Y.X → Y",
        "∀Y.A → Y",
        &["∀Y.A → A", "∀Y.Y → Y", "∃Y.A → Y"],
    );
    ty("∃Y.X", "∃Y.A", &["∃α.A", "∀Y.A", "∃Y.Y"]);
    ty(
        "∀α.X ∧ α",
        "∀α.A ∧ α",
        &["∀α.A ∨ α", "∀α.A ∧ κ", "∀α.B ∧ α"],
    );
    ty("X ∨ κ", "A ∨ κ", &["A ∧ κ", "A ∨ τ", "B ∨ κ"]);
    ty(
        "μκ Y.X → Y",
        "μκ Y.A → Y",
        &["νκ Y.A → Y", "μτ Y.A → Y", "μκ Y.A → A"],
    );
}

#[test]
fn in_ordinals() {
    let ty =
        |body: &str, instance, others| quantified(&format!("∀α.{body}"), "κ", instance, others);
    ty("μα+2 N", "μκ+2 N", &["μκ+1 N", "μκ+3 N", "μτ+2 N"]);
    ty(
        "∃β.(μα N) ∧ β",
        "∃β.(μκ N) ∧ β",
        &["∃β.(μβ N) ∧ β", "∃β.(μκ N) ∧ κ"],
    );
    ty(
        "∀X.ν∞ Y.X ∨ α",
        "∀X.ν∞ Y.X ∨ κ",
        &["∀X.ν∞ Y.Y ∨ κ", "∀X.ν∞ Y.X ∨ τ"],
    );
}

/// A type of many copies of `ty`, which is heavy enough for the memo.
fn heavy(ty: &str) -> String {
    format!("({}A)", format!("({ty}) → ").repeat(30))
}

#[test]
fn the_memo_tells_values_apart() {
    let script = format!(
        "let Body = ∀X.{}
         let Instance = {}
         steps
           ⊢ t ∈ Body ⊂ Instance  — forall_left(A)
             ⊢ t ∈ Instance ⊂ Instance  — reflexivity
           ⊢ t ∈ Body ⊂ Instance  — forall_left(A )
             ⊢ t ∈ Instance ⊂ Instance  — reflexivity",
        heavy("X"),
        heavy("A"),
    );
    assert_edits(&script, &[("(A )", "(B)", "Premise(0, Left)")]);
}

#[test]
fn the_memo_tells_depths_apart() {
    // The node `H` is sized by β outside the quantifier, and by α inside it.
    let [pattern, outer, inner] = ["μo1 N", "μS@1 N", "μS@0 N"].map(heavy);
    let [at_kappa, at_tau] = ["μκ N", "μτ N"].map(heavy);
    let script = format!(
        "let H = {pattern}
         let K = {at_kappa}
         let T = {at_tau}
         sequent S = α, β; ; ⊢ abort : H → ∀γ.H
         steps
           ⊢ abort : T → ∀γ.K  — call(1; κ, τ; )
         block S
           ⊢ abort : {outer} → ∀γ.{inner}  — abort"
    );
    let forged = ["T → ∀γ.T", "K → ∀γ.K"].map(|to| ("T → ∀γ.K", to, "Conclusion(Type)"));
    assert_edits(&script, &forged);
}
