//! Omitted fields, dead branches and cases on an argument: one forgery per side condition.

use crate::rules::table;
use crate::support::{assert_edits, assert_verdict};

#[test]
fn an_omitted_field_is_weakly_normal() {
    table(
        "let a = t
        let b = u
        let c = u
        let r = {k = a; l = b; m = c}
        ⊢ r : C  — product_intro
          ⊢ r ∈ {l : B; ..} ∨ κ ⊂ C  — assume
          κ ⊢ b : B  — assume",
        &[
            ("a = t", "a = p", "Untyped"),
            ("c = u", "c = p", "Untyped"),
            ("c = u", "c = {l = p}", "Untyped"),
            ("b = u", "b = p", "NotWeaklyNormal"),
            ("; ..}", "}", "Labels"),
            ("{l : B", "{n : B", "Labels"),
            ("{l : B", "{l : B; n : B", "Labels"),
            ("{l : B", "{k : B", "Premise(1, Subject)"),
            ("{l : B; ", "{", "ExtraPremise(1)"),
            (" ∨ κ", "", "PremiseAssumes"),
        ],
    );
}

#[test]
fn a_typed_field_need_not_be_weakly_normal() {
    table(
        "let r = {k = t; l = p}
        ⊢ r : C  — product_intro
          ⊢ r ∈ {l : B; ..} ⊂ C  — assume
          ⊢ p : B  — assume",
        &[("k = t", "k = p", "Untyped")],
    );
}

#[test]
fn a_dead_branch_is_weakly_normal() {
    table(
        "let f = t
        let h = t
        ⊢ case(p; K = f; L = u; M = h) : C  — sum_elim
          ⊢ p : [L : B] ∧ κ  — assume
          κ ⊢ u : B → C  — assume",
        &[
            ("f = t", "f = p", "Untyped"),
            ("h = t", "h = fix x.x", "Untyped"),
            ("[L : B]", "[L : B | O : B]", "Labels"),
            ("[L : B]", "[L : B | M : []]", "MissingPremise"),
            ("[L : B]", "[]", "ExtraPremise(1)"),
            (" ∧ κ", "", "PremiseAssumes"),
        ],
    );
}

#[test]
fn a_default_is_dead_only_if_nothing_is_left_for_it() {
    assert_edits(
        "let d = u
         theorem case(abort; K = abort; L = abort; _ = d) : C
           ⊢ case(abort; K = abort; L = abort; _ = d) : C  — sum_elim
             ⊢ abort : [L : B]  — abort
             ⊢ abort : B → C  — abort",
        &[
            ("d = u", "d = p", "Untyped"),
            ("[L : B]", "[L : B | M : B]", "MissingPremise"),
        ],
    );
}

#[test]
fn an_unreachable_default_may_still_be_typed() {
    assert_edits(
        "let e = case(abort; _ = abort.l)
         theorem e : C
           ⊢ e : C  — sum_elim
             ⊢ abort : []  — abort
             ⊢ abort.l : [] → C  — product_elim
               ⊢ abort : {l : [] → C; ..}  — abort",
        &[("[] → C", "[] → D", "Premise(1, Type)")],
    );
}

#[test]
fn cases() {
    table(
        "let O = ∀X.X
        ⊢ p : ([K : A | L : B] ∧ κ) → C  — sum_elim
          ⊢ p : O → C  — assume
          κ ⊢ p : [K : A] → C  — assume
          κ ⊢ p : [L : B] → C  — assume",
        &[
            ("O → C", "O → D", "Premise(0, Type)"),
            ("O → C", "O", "Premise(0, Type)"),
            ("∀X.X", "[]", "Premise(0, Type)"),
            ("∀X.X", "∃X.X", "Premise(0, Type)"),
            ("⊢ p : O", "κ ⊢ p : O", "PremiseAssumes"),
            (" ∧ κ", "", "PremiseAssumes"),
            ("∧ κ", "∧ κ ∧ ι", "ok"),
            ("∧ κ", "∨ κ", "Conclusion(Type)"),
            ("∧ κ) → C", "∧ κ)", "Conclusion(Type)"),
            ("[K : A | L : B]", "{K : A; L : B}", "Conclusion(Type)"),
            ("| L : B]", "| L : B | M : B]", "MissingPremise"),
            (" | L : B]", "]", "ExtraPremise(2)"),
            ("[K : A] → C", "[K : B] → C", "Premise(1, Type)"),
            ("[L : B] → C", "[K : A] → C", "Premise(2, Type)"),
            ("[L : B] → C", "[L : B] → D", "Premise(2, Type)"),
        ],
    );
}

#[test]
fn cases_under_fields_and_payloads() {
    table(
        "let O = ∀X.X
        ⊢ p : {k : D; l : [P : D | Q : [K : A | L : B] ∧ κ]; m : A} → C  — sum_elim
          ⊢ p : {k : D; l : [P : D | Q : O]; m : A} → C  — assume
          κ ⊢ p : {k : D; l : [P : D | Q : [K : A]]; m : A} → C  — assume
          κ ⊢ p : {k : D; l : [P : D | Q : [L : B]]; m : A} → C  — assume",
        &[
            ("m : A}", "m : A; ..}", "ok"),
            ("O]; m : A", "O]; m : O", "Premise(0, Type)"),
            ("O]; m : A", "O]; n : A", "Premise(0, Type)"),
            ("O]; m : A", "O]; m : A; ..", "Premise(0, Type)"),
            ("Q : O", "Q : [K : A | L : B] ∧ κ", "Premise(0, Type)"),
            ("A]]; m : A", "A]]; m : O", "Premise(1, Type)"),
            ("P : D | Q : [L", "Q : [L", "Premise(2, Type)"),
        ],
    );
}

#[test]
fn the_hole_of_cases_is_under_nothing_else() {
    for (around, verdict) in [
        ("{l : □}", "ok"),
        ("[P : □]", "ok"),
        ("A → □", "Conclusion(Type)"),
        ("□ → A", "Conclusion(Type)"),
        ("μ∞ Y.{h : □; l : Y}", "Conclusion(Type)"),
        ("ν∞ Y.{h : □; l : Y}", "Conclusion(Type)"),
        ("∀Y.□", "Conclusion(Type)"),
        ("∃Y.□", "Conclusion(Type)"),
        ("□ ∨ κ", "Conclusion(Type)"),
        ("{l : □} ∧ κ", "Conclusion(Type)"),
    ] {
        let [whole, none, left, right] = ["[K : A | L : B]", "(∀X.X)", "[K : A]", "[L : B]"]
            .map(|filling| around.replace('□', filling));
        let script = format!(
            "theorem abort : ({whole}) → C
               ⊢ abort : ({whole}) → C  — sum_elim
                 ⊢ abort : ({none}) → C  — abort
                 ⊢ abort : ({left}) → C  — abort
                 ⊢ abort : ({right}) → C  — abort"
        );
        assert_verdict(&script, verdict);
    }
}
