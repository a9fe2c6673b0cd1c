//! The nodes and rules of indexed types, and their clause of the order: one forgery per condition.

use crate::rules::table;
use crate::substitution::quantified;
use crate::support::{assert_edits, assert_verdict};
use crate::table::assert_nodes;

#[test]
fn the_new_nodes_are_well_formed() {
    #[rustfmt::skip]
    let cases: [(&str, &[&str]); 5] = [
        ("ok", &[
            "⟨⟩", "⟨-2147483648·κ + ⟨o0⟩ + (∞+1) / 4294967295⟩", "A!⟨o3⟩", "if(o0, V0, B)", "p^κ",
            "εT(t, ∀X.Λα.if(α, X!⟨α - 1⟩, A))",
        ]),
        ("WrongSort", &[
            "⟨A⟩", "⟨κ - t⟩", "Λα.α", "Λα.t", "t!⟨1⟩", "κ!⟨1⟩", "A!A", "if(A, A, B)", "if(κ, t, B)",
            "if(κ, A, κ)", "A^κ", "t^A", "(Λα.A)+1", "⟨1⟩ → A", "t^κ → A",
        ]),
        ("Shape", &["A!κ", "Λα.A!α", "A!(⟨1⟩+1)", "εo(t, Λα.A)"]),
        ("ZeroDivisor", &["⟨κ / 0⟩"]),
        ("Open", &[
            "λx.x^κ", "t^o0", "t^⟨o0⟩", "εT(t, ∀X.Λα.V1)", "εT(t, ∀X.Λα.A ∧ o1)",
            "εT(t, ∀X.A!⟨o0⟩)", "εT(t, ∀X.if(o0, A, B))", "εT(t, ∀X.if(κ, A, V1))",
        ]),
    ];
    for (expected, nodes) in cases {
        assert_nodes(expected, nodes);
    }
}

#[test]
fn a_tagged_term_is_not_in_a_theorem_nor_weakly_normal() {
    assert_verdict("theorem λx.t^∞ : A", "WitnessInTerm");
    table(
        "let a = t
        ⊢ {l = a} : C  — product_intro
          ⊢ {l = a} ∈ {..} ⊂ C  — assume",
        &[("a = t", "a = t^κ", "Untyped")],
    );
}

#[test]
fn an_instance_has_the_same_numbers() {
    quantified(
        "∀α.A!⟨2·α - ι + 1 / 3⟩",
        "κ",
        "A!⟨2·κ - ι + 1 / 3⟩",
        &[
            "A!⟨3·κ - ι + 1 / 3⟩",
            "A!⟨2·κ + ι + 1 / 3⟩",
            "A!⟨2·κ - ι + 2 / 3⟩",
            "A!⟨2·κ - ι + 1 / 2⟩",
            "A!⟨2·κ + 1 / 3⟩",
            "A!⟨2·κ - ι + 0·ι + 1 / 3⟩",
            "A!⟨2·τ - ι + 1 / 3⟩",
            "A!⟨0 - ι + 2·κ + 1 / 3⟩",
            "A ∧ ⟨2·κ - ι + 1 / 3⟩",
        ],
    );
}

#[test]
fn a_family_binds_an_ordinal_and_no_type() {
    quantified(
        "∀α.Λβ.if(α, A!⟨β⟩, B ∧ α)",
        "κ",
        "Λβ.if(κ, A!⟨β⟩, B ∧ κ)",
        &[
            "Λβ.if(κ, A!⟨κ⟩, B ∧ κ)",
            "Λβ.if(β, A!⟨β⟩, B ∧ κ)",
            "Λβ.if(κ, B ∧ κ, A!⟨β⟩)",
            "∀β.if(κ, A!⟨β⟩, B ∧ κ)",
        ],
    );
    quantified("∀X.Λβ.X!⟨β⟩", "B", "Λβ.B!⟨β⟩", &["Λβ.A!⟨β⟩"]);
}

/// Runs the table of `reduce_left` and that of `reduce_right`, for the reduction of the type `R` to
/// the type `S`. The verdict `wrong` means that the premise has another type on that side.
#[track_caller]
fn reductions(lets: &str, context: &str, edits: &[(&str, &str, &str)]) {
    for (rule, sides, part) in [("left", "□ ⊂ D", "Left"), ("right", "D ⊂ □", "Right")] {
        let [redex, reduct] = ["R", "S"].map(|ty| sides.replace('□', ty));
        let script = format!(
            "{lets}
             steps
               {context} ⊢ t ∈ {redex}  — reduce_{rule}
                 ⊢ t ∈ {reduct}  — assume"
        );
        let wrong = format!("Premise(0, {part})");
        let expect = |verdict| if verdict == "wrong" { &*wrong } else { verdict };
        let edits = edits
            .iter()
            .map(|&(from, to, verdict)| (from, to, expect(verdict)));
        table(&script, &Vec::from_iter(edits));
    }
}

#[test]
fn reduce_left() {
    table(
        "
        ⊢ t ∈ if(∞, A, B) ⊂ if(∞, C, D)  — reduce_left
          ⊢ t ∈ A ⊂ if(∞, C, D)  — assume",
        &[("A ⊂ if(∞, C, D)", "A ⊂ C", "Premise(0, Right)")],
    );
}

#[test]
fn reduce_right() {
    table(
        "
        ⊢ t ∈ if(∞, A, B) ⊂ if(∞, C, D)  — reduce_right
          ⊢ t ∈ if(∞, A, B) ⊂ C  — assume",
        &[("if(∞, A, B) ⊂ C", "A ⊂ C", "Premise(0, Left)")],
    );
}

#[test]
fn a_family_is_applied() {
    reductions(
        "let R = (Λα.A ∧ α)!⟨κ⟩
         let S = A ∧ ⟨κ⟩",
        "",
        &[
            ("A ∧ ⟨κ⟩", "A ∧ κ", "wrong"),
            ("A ∧ ⟨κ⟩", "R", "wrong"),
            ("Λα", "∀α", "Irreducible"),
            ("(Λα.A ∧ α)!⟨κ⟩", "Λα.A ∧ α", "Irreducible"),
            ("(Λα.A ∧ α)", "(μ∞ X.Λα.A ∧ α)", "Irreducible"),
        ],
    );
}

#[test]
fn a_conditional_takes_its_first_branch_if_its_test_is_positive() {
    reductions(
        "let R = if(κ, A, B)
         let S = A",
        "τ",
        &[
            ("S = A", "S = B", "wrong"),
            ("if(κ", "if(σ", "Irreducible"),
            ("if(κ", "if(⟨1⟩", "Irreducible"),
            ("if(κ", "if(σ+1", "ok"),
            ("τ ⊢", "⟨1 - κ⟩ ⊢", "wrong"),
            ("τ ⊢", "⟨1 - κ⟩, κ ⊢", "ok"),
        ],
    );
}

#[test]
fn a_conditional_takes_its_second_branch_if_the_negation_is_assumed() {
    reductions(
        "let R = if(κ, A, B)
         let S = B",
        "⟨1 - κ⟩",
        &[
            ("S = B", "S = A", "wrong"),
            ("⟨1 - κ⟩ ⊢", "⊢", "Irreducible"),
            ("⟨1 - κ⟩", "⟨2 - κ⟩", "Irreducible"),
            ("⟨1 - κ⟩", "⟨1 + κ⟩", "Irreducible"),
            ("⟨1 - κ⟩", "⟨1 - τ⟩", "Irreducible"),
            ("⟨1 - κ⟩", "⟨1 - κ / 2⟩", "Irreducible"),
            ("⟨1 - κ⟩", "εo(t, μ⟨1 - κ⟩ X.X)", "Irreducible"),
            ("⟨1 - κ⟩", "⟨1 - κ⟩, κ", "ok"),
        ],
    );
}

#[test]
fn at() {
    table(
        "let a = ⟨κ⟩
        let b = ⟨τ + 1⟩
        steps
        ⟨b - a + 1⟩, ⟨a - b + 1⟩ ⊢ t ∈ A!a ⊂ B!b  — at
          ⊢ t^a ∈ A ⊂ B  — assume",
        &[
            ("⟨b - a + 1⟩, ", "", "NotAtMost"),
            (", ⟨a - b + 1⟩", "", "NotAtMost"),
            ("t^a", "t^b", "Premise(0, Subject)"),
            ("t^a", "u^a", "Premise(0, Subject)"),
            ("t^a", "t", "Premise(0, Subject)"),
            ("A!a", "A ∧ a", "Conclusion(Left)"),
            ("B!b", "B ∧ b", "Conclusion(Right)"),
            (
                "⟨b - a + 1⟩, ⟨a - b + 1⟩ ⊢ t ∈ A!a ⊂ B!b",
                "⊢ t ∈ A!a ⊂ B!a",
                "ok",
            ),
        ],
    );
}

#[test]
fn constructors() {
    table(
        "
        ⊢ t ∈ [K : A | L : B] ⊂ C  — constructors
          ⊢ t ∈ [K : A] ⊂ C  — assume
          ⊢ t ∈ [L : B] ⊂ C  — assume",
        &[
            ("| L : B]", "| L : B | M : []]", "MissingPremise"),
            (" | L : B]", "]", "ExtraPremise(1)"),
            ("∈ [L : B]", "∈ [L : A]", "Premise(1, Left)"),
            ("∈ [L : B]", "∈ [K : A]", "Premise(1, Left)"),
            ("[K : A | L : B]", "{K : A; L : B}", "Conclusion(Left)"),
            ("[K : A | L : B]", "[K : A | L : B] ∧ κ", "Conclusion(Left)"),
        ],
    );
    table("\n        ⊢ t ∈ [] ⊂ C  — constructors", &[]);
}

#[test]
fn an_assumed_comparison_orders_a_linear_node() {
    assert_edits(
        "let a = ⟨ι⟩
         let b = κ
         let F = μa N
         steps
           ⟨b - a⟩ ⊢ t ∈ [S : F] ⊂ μb N  — mu_right(F)
             ⊢ t ∈ [S : F] ⊂ [S : F | Z : {}]  — sum
               ⊢ case(t; S = id) ∈ F ⊂ F  — reflexivity",
        &[
            ("b = κ", "b = κ+1", "ok"),
            // `|∞|` is 1, so a comparison says nothing of an ordinal that may be infinite.
            ("a = ⟨ι⟩", "a = ι", "NotBelow"),
            ("a = ⟨ι⟩", "a = ⟨ι⟩+1", "NotBelow"),
            ("⟨b - a⟩", "⟨b - a + 1⟩", "NotBelow"),
            ("⟨b - a⟩", "⟨a - b⟩", "NotBelow"),
            ("⟨b - a⟩", "⟨0 - a + b⟩", "NotBelow"),
            ("⟨b - a⟩", "⟨2·b - a⟩", "NotBelow"),
            ("⟨b - a⟩", "⟨b - a / 2⟩", "NotBelow"),
            ("⟨b - a⟩", "⟨τ - a⟩", "NotBelow"),
            ("⟨b - a⟩", "εo(t, μ⟨b - a⟩ X.X)", "NotBelow"),
        ],
    );
}

#[test]
fn a_rank_decreases_by_an_assumed_comparison() {
    assert_edits(
        "sequent S = α; ; ⊢ print : {}
         let r = S@0
         let e = ⟨r - 1⟩
         theorem print : {}
           ⊢ print : {}  — call(1; ∞; )
         block S
           ⟨r - e⟩ ⊢ print : {}  — call(1; e; 0 > 0)
           ⊢ print : {}  — print",
        &[
            ("⟨r - e⟩", "", "WrongEntry"),
            ("⟨r - e⟩", "⟨r - e + 1⟩", "WrongEntry"),
            ("0 > 0", "0 ≥ 0", "WrongEntry"),
            (
                "⟩ ⊢ print : {}  — call(1; e; 0 > 0)",
                " + 1⟩ ⊢ print : {}  — call(1; e; 0 ≥ 0)",
                "NotWellFounded",
            ),
        ],
    );
}

#[test]
fn a_bound_is_met_by_a_comparison_with_that_very_node() {
    assert_edits(
        "sequent S = α, β < α; ; ⊢ print : {}
         let e = ⟨ι⟩
         steps
           ⟨κ - e⟩ ⊢ print : {}  — call(1; κ, e; )
         block S
           ⊢ print : {}  — print",
        &[("κ, e;", "τ, e;", "NotBelow"), ("< α", "< α+1", "NotBelow")],
    );
}

#[test]
fn no_linear_node_over_parameters_is_a_bound_or_a_positive() {
    assert_edits(
        "sequent S = α; ⟨κ⟩; ⊢ print : {}
         steps
           ⟨κ⟩ ⊢ print : {}  — call(1; κ; )
         block S
           ⊢ print : {}  — print",
        &[
            ("α; ⟨κ⟩;", "α; ⟨α⟩;", "Open"),
            ("α; ⟨κ⟩;", "α; ⟨α⟩+1;", "Open"),
        ],
    );
    assert_edits(
        "sequent S = α; ⟨α⟩; ⊢ print : {}
         steps
           ⊢ print : {}  — print
         block S
           ⊢  print : {}  — print",
        &[
            ("⊢  print", "⟨(S@0)⟩ ⊢ print", "BlockAssumes"),
            ("α; ⟨α⟩;", "α, β < ⟨α⟩; ;", "Open"),
        ],
    );
}
