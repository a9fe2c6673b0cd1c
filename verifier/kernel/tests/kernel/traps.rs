//! Whole forged certificates. Each is right in every respect but one.

use subcert_certificate::current::{Node, NodeId};

use crate::support::{Builder, assert_edits, assert_verdict, edited};

#[test]
fn a_successor_is_not_unfolded_without_variance() {
    assert_verdict(
        "macro F = X.[C : X → {} | D : X]
         let U = [C : (μκ F) → {} | D : μκ F]
         let x = εt(id, μκ+1 F, U)
         theorem μκ+1 F ⊂ U
           ⊢ x ∈ μκ+1 F ⊂ U  — mu_left(μκ F)
             ⊢ x ∈ U ⊂ U  — reflexivity",
        "WrongWitness",
    );
    assert_verdict(
        "let U = (νκ X.X → {}) → {}
         let x = εt(id, U, νκ+1 X.X → {})
         theorem U ⊂ νκ+1 X.X → {}
           ⊢ x ∈ U ⊂ νκ+1 X.X → {}  — nu_right(νκ X.X → {})
             ⊢ x ∈ U ⊂ U  — reflexivity",
        "WrongWitness",
    );
}

#[test]
fn a_successor_is_unfolded_through_monotonicity_only_if_covariant() {
    let script = |body: &str, conclusion: &str| {
        let at = |size: &str| format!("({})", body.replace('X', &format!("(μ{size} X.{body})")));
        let (stage, target) = (at("ω"), at("κ"));
        format!(
            "macro F = X.{body}
             let x = εt(id, μκ+1 F, {target})
             let ω = εo(x, μκ+1 F)
             let w = εt(λy.x y, {conclusion})
             theorem μκ+1 F ⊂ {target}
               ⊢ x ∈ μκ+1 F ⊂ {target}  — mu_left(μω F)
                 ⊢ x ∈ {stage} ⊂ {target}  — arrow"
        )
    };
    let covariant = "
                   ⊢ w ∈ {} ⊂ {}  — reflexivity
                   ⊢ x w ∈ μω F ⊂ μκ F  — monotonicity";
    let contravariant = "
                   ⊢ w ∈ μκ F ⊂ μω F  — monotonicity
                   ⊢ x w ∈ {} ⊂ {}  — reflexivity";
    assert_verdict(&(script("{} → X", "{}, μκ F") + covariant), "ok");
    assert_verdict(&(script("X → {}", "μκ F, {}") + contravariant), "NotAtMost");
}

#[test]
fn nested_binders_are_not_merged() {
    assert_verdict(
        "let L = μ∞ X.μ∞ Y.X → Y
         let R = μ∞ X.X → X
         theorem L ⊂ R
           ⊢ εt(id, L, R) ∈ L ⊂ R  — monotonicity",
        "Conclusion(Right)",
    );
}

/// Would prove that `Yx.x` has every type, if its last call decreased.
fn looping(sequent: &str, first_call: &str, context: &str, last_call: &str) -> String {
    format!(
        "let Ω = fix x.x
         sequent S = {sequent} ⊢ Ω : ∀X.X
         theorem Ω : ∀X.X
           ⊢ Ω : ∀X.X  — call(1; {first_call}; )
         block S
           {context} ⊢ Ω : ∀X.X  — fix
             {context} ⊢ Ω : ∀X.X  — call(1; {last_call})"
    )
}

#[test]
fn infinity_is_not_below_itself() {
    assert_verdict(&looping("; ; ∞", "", "", "; 0 > 0"), "WrongEntry");
    assert_verdict(&looping("; ; ∞", "", "", "; 0 ≥ 0"), "NotWellFounded");
    assert_verdict(&looping("α < ∞; ;", "∞", "", "S@0; 0 ≥ 0"), "NotBelow");
}

#[test]
fn an_arbitrary_ordinal_is_not_at_most_infinity() {
    assert_edits(
        "sequent S = α < ∞+1; ; ⊢ print : {}
         theorem print : {}
           ⊢ print : {}  — call(1; ∞; )
         block S
           ⊢ print : {}  — print",
        &[("call(1; ∞;", "call(1; κ;", "NotBelow")],
    );
}

#[test]
fn a_witness_is_below_its_bound_only_if_that_is_positive() {
    let descend = "εo(t, μS@0 N); 0 > 0";
    assert_verdict(&looping("α; ;", "∞", "", descend), "WrongEntry");
}

#[test]
fn a_block_starts_from_its_own_positives_only() {
    let descend = "εo(t, μS@0 N); 0 > 0";
    assert_verdict(&looping("α; ;", "∞", "S@0", descend), "BlockAssumes");
}

#[test]
fn a_call_proves_the_positives_of_its_callee() {
    let descend = "εo(t, μS@0 N); 0 > 0";
    assert_verdict(&looping("α; α;", "∞", "S@0", descend), "NotPositive");
}

#[test]
fn a_call_proves_the_bounds_of_its_callee() {
    assert_edits(
        "sequent S = α < κ+1; ; ⊢ μα N ⊂ μκ N
         theorem μτ N ⊂ μκ N
           ⊢ εt(id, μτ N, μκ N) ∈ μτ N ⊂ μκ N  — call(1; τ; )
         block S
           ⊢ εt(id, μS@0 N, μκ N) ∈ μS@0 N ⊂ μκ N  — monotonicity",
        &[("τ", "∞", "NotBelow")],
    );
}

#[test]
fn learning_needs_weakly_normal_terms() {
    let scripts = [
        "theorem {l = a} : {l : {}} ∨ κ
           ⊢ {l = a} : {l : {}} ∨ κ  — product_intro
             ⊢ {l = a} ∈ {l : {}} ∨ κ ⊂ {l : {}} ∨ κ  — reflexivity
             κ ⊢ a : {}  — RULE",
        "theorem K[a] : [K : {}] ∨ κ
           ⊢ K[a] : [K : {}] ∨ κ  — sum_intro
             ⊢ K[a] ∈ [K : {}] ∨ κ ⊂ [K : {}] ∨ κ  — reflexivity
             κ ⊢ a : {}  — RULE",
        "theorem abort a : B
           ⊢ abort a : B  — arrow_elim
             ⊢ abort : ({} → B) ∧ κ  — abort
             κ ⊢ a : {}  — RULE",
    ];
    for script in scripts {
        let with = |term: &str| format!("let a = {term}\n{}", edited(script, "RULE", term));
        assert_verdict(&with("abort"), "ok");
        assert_verdict(&with("print"), "NotWeaklyNormal");
    }
    for (branch, domain) in [("K", "A"), ("_", "[K : A]")] {
        let script = format!(
            "let c = case(abort; {branch} = abort.l)
             theorem c : B
               ⊢ c : B  — sum_elim
                 ⊢ abort : [K : A]  — abort
                 ⊢ abort.l : {domain} → B  — product_elim
                   ⊢ abort : {{l : {domain} → B; ..}}  — abort"
        );
        assert_edits(
            &script,
            &[("[K : A]  —", "[K : A] ∧ κ  —", "NotWeaklyNormal")],
        );
    }
}

#[test]
fn one_witness_does_not_serve_two_rules() {
    assert_verdict(
        "let x = εt(id, ∃X.X, ∀X.X)
         let W = εT(x, ∃X.X)
         theorem ∃X.X ⊂ ∀X.X
           ⊢ x ∈ ∃X.X ⊂ ∀X.X  — exists_left(W)
             ⊢ x ∈ W ⊂ ∀X.X  — forall_right(W)
               ⊢ x ∈ W ⊂ W  — reflexivity",
        "WrongWitness",
    );
}

#[test]
fn a_witness_has_the_subject_of_its_rule() {
    // The two fields of a pair would have one type.
    assert_verdict(
        "let L = {l : ∃X.X; m : ∃X.X}
         let R = ∃X.{l : X; m : X}
         let x = εt(id, L, R)
         let W = εT(x.l, ∃X.X)
         theorem L ⊂ R
           ⊢ x ∈ L ⊂ R  — exists_right(W)
             ⊢ x ∈ L ⊂ {l : W; m : W}  — product
               ⊢ x.l ∈ ∃X.X ⊂ W  — exists_left(W)
                 ⊢ x.l ∈ W ⊂ W  — reflexivity
               ⊢ x.m ∈ ∃X.X ⊂ W  — exists_left(W)
                 ⊢ x.m ∈ W ⊂ W  — reflexivity",
        "WrongWitness",
    );
}

#[test]
fn a_witness_has_the_bound_of_its_rule() {
    assert_verdict(
        "let x = εt(id, μ∞ X.A, μτ+1 X.A)
         let ω = εo(x, μτ X.A)
         theorem μ∞ X.A ⊂ μτ+1 X.A
           ⊢ x ∈ μ∞ X.A ⊂ μτ+1 X.A  — mu_left(μω X.A)
             ⊢ x ∈ A ⊂ μτ+1 X.A  — mu_right(μω X.A)
               ⊢ x ∈ A ⊂ A  — reflexivity",
        "WrongWitness",
    );
}

#[test]
fn parameters_are_the_witnesses_of_the_whole_sequent() {
    // The parameter of `T` is at most κ, and that of `S` is not.
    let mut builder = Builder::new(
        "sequent S = α; ; ⊢ μα N ⊂ μκ N
         sequent T = α < κ; ; ⊢ μα N ⊂ μκ N
         theorem μ∞ N ⊂ μκ N
           ⊢ εt(id, μ∞ N, μκ N) ∈ μ∞ N ⊂ μκ N  — call(1; ∞; )
         block S
           ⊢ εt(id, μT@0 N, μκ N) ∈ μT@0 N ⊂ μκ N  — monotonicity",
    );
    let foreign = builder.node("T@0");
    builder.blocks()[1].parameters = vec![foreign];
    assert_eq!(builder.verdict(), "WrongParameters");

    let sequent = builder.node("S");
    if let Node::Parameter { sequent: own, .. } = &mut builder.certificate.nodes[foreign.index()] {
        *own = sequent;
    }
    assert_eq!(builder.verdict(), "ForgedParameter");
}

#[test]
fn bounds_are_acyclic() {
    let mut builder = Builder::new("sequent S = α < α; α; ⊢ A ⊂ B");
    let sequent = builder.node("S");
    let bound = Some(NodeId(builder.certificate.nodes.len() as u32));
    builder.intern(Node::Parameter {
        sequent,
        index: 0,
        bound,
    });
    assert_eq!(builder.verdict(), "MissingNode");
}

#[test]
fn a_typing_is_not_generalised_over_its_term() {
    assert_verdict(
        "sequent S = ; ; ⊢ print : {}
         theorem fix x.x : {}
           ⊢ fix x.x : {}  — call(1; ; )
         block S
           ⊢ print : {}  — print",
        "Conclusion(Subject)",
    );
}

#[test]
fn a_matrix_is_a_claim() {
    assert_verdict(&looping("α; ;", "∞", "", "S@0; 0 > 0"), "WrongEntry");
    // The true entry is `0 ≥ 1`, and this is its transpose.
    assert_verdict(
        &looping("α, β; ;", "∞, ∞", "", "∞, S@0; 1 ≥ 0"),
        "WrongEntry",
    );
    assert_verdict(
        &looping("α, β; ;", "∞, ∞", "", "∞, S@0; 0 ≥ 1"),
        "NotWellFounded",
    );
}

#[test]
fn every_call_is_an_edge() {
    assert_verdict(
        "sequent S = ; ; ⊢ print : {}
         theorem print : {}
           ⊢ print : {}  — print
         block S
           ⊢ print : {}  — call(1; ; )
           ⊢ print : {}  — print",
        "NotWellFounded",
    );
}

#[test]
fn a_loop_that_is_not_idempotent_is_tested() {
    // Every power of this matrix is stronger than it, and it is not idempotent.
    let entries = "0 ≥ 0, 0 ≥ 1, 1 ≥ 1, 1 ≥ 2, 2 ≥ 2, 2 ≥ 3, 3 ≥ 0, 3 ≥ 3";
    let script = looping("; ; ∞, ∞, ∞, ∞", "", "", &format!("; {entries}"));
    assert_verdict(&script, "NotWellFounded");
}

#[test]
fn a_loop_that_changes_nothing_is_not_hidden_by_the_empty_path() {
    assert_verdict(&looping("α; ;", "∞", "", "S@0; 0 ≥ 0"), "NotWellFounded");
    assert_verdict(&looping("; ;", "", "", ";"), "NotWellFounded");
}

#[test]
fn a_proof_is_of_its_own_statement() {
    assert_edits(
        "theorem print : {}
           ⊢ print : {}  — print",
        &[
            (
                "theorem print : {}",
                "theorem print : []",
                "Conclusion(Type)",
            ),
            ("theorem print", "theorem fix x.x", "Conclusion(Subject)"),
        ],
    );
}

#[test]
fn a_definition_does_not_rest_on_itself() {
    assert_verdict(
        "theorem #0 : ∀X.X
           ⊢ #0 : ∀X.X  — definition",
        "LaterConstant",
    );
}

#[test]
fn the_empty_variant_is_not_below_everything() {
    assert_verdict(
        "theorem [] ⊂ A → B
           ⊢ εt(id, [], A → B) ∈ [] ⊂ A → B  — sum",
        "Conclusion(Right)",
    );
}
