//! The rules I, I⁺, G and G⁺, and what `abort` taints.

use subcert_certificate::TheoremId;

use crate::support::{Builder, assert_edits, check};

const CALL: &str = "
    sequent S = α, β < α+1; β, α+1, τ; κ ⊢ (μβ N) → A ⊂ (μβ N) → A
    let L = (μS@1 N) → A
    steps
      σ ⊢ t ∈ (μτ N) → A ⊂ (μτ N) → A  — call(1; κ, τ; )
    block S
      S@1, S@0+1, κ ⊢ εt(id, L, L) ∈ L ⊂ L  — reflexivity
";

#[test]
fn a_call_is_an_instance_of_its_callee() {
    assert_edits(
        CALL,
        &[
            ("t ∈ (μτ N)", "t ∈ (μκ N)", "Conclusion(Left)"),
            ("⊂ (μτ N)", "⊂ (μκ N)", "Conclusion(Right)"),
            ("t ∈ (μτ N) → A ⊂", "t :", "Conclusion(Form)"),
            ("call(1;", "call(0;", "WrongCallee"),
            ("call(1;", "call(2;", "WrongCallee"),
            ("κ, τ; )", "κ; )", "ArgumentCount"),
            ("κ, τ; )", "κ, τ, τ; )", "ArgumentCount"),
            ("κ, τ; )", "A, τ; )", "WrongSort"),
            ("κ, τ; )", "o0, τ; )", "Open"),
            ("κ, τ; )", "τ, τ; )", "ok"),
            ("κ, τ; )", "σ, τ; )", "NotBelow"),
            ("σ ⊢ t", "κ ⊢ t", "NotPositive"),
            ("α+1, τ;", "α+1, τ, ι;", "NotPositive"),
            ("κ, τ; )", "κ, τ; 0 ≥ 0)", "WrongEntry"),
            (
                "τ; )",
                "τ; )\n        ⊢ abort : A  — abort",
                "ExtraPremise(0)",
            ),
        ],
    );
}

#[test]
fn a_block_concludes_its_sequent_at_its_parameters() {
    assert_edits(
        CALL,
        &[
            ("S@1, S@0+1, κ ⊢", "⊢", "ok"),
            ("S@0+1, κ ⊢", "S@0 ⊢", "BlockAssumes"),
            ("S@0+1, κ ⊢", "σ ⊢", "BlockAssumes"),
            ("L = (μS@1", "L = (μS@0", "Conclusion(Left)"),
            ("εt(id, L, L)", "t", "Conclusion(Subject)"),
            ("εt(id, L, L)", "εt(t, L, L)", "Conclusion(Subject)"),
            ("εt(id, L, L)", "εt(id, A, L)", "Conclusion(Subject)"),
            ("εt(id, L, L)", "εt(id, L, A)", "Conclusion(Subject)"),
            (
                "εt(id, L, L) ∈ L ⊂ L  — reflexivity",
                "abort : L  — abort",
                "Conclusion(Form)",
            ),
            ("; κ ⊢", "; εo(#0, ∀α.A) ⊢", "LaterConstant"),
        ],
    );
}

#[test]
fn a_sequent_uses_only_earlier_constants() {
    assert_edits(
        "sequent S = ; ; εo(t, ∀α.A) ⊢ print : {}
         theorem print : {}
           ⊢ print : {}  — call(1; ; )
         block S
           ⊢ print : {}  — print",
        &[("εo(t,", "εo(#0,", "LaterConstant")],
    );
}

#[test]
fn the_root_concludes_the_statement_from_nothing() {
    assert_edits(
        "theorem A ⊂ A
           ∞, κ+1 ⊢ εt(id, A, A) ∈ A ⊂ A  — reflexivity",
        &[
            ("κ+1", "κ", "BlockAssumes"),
            ("theorem A ⊂ A", "theorem B ⊂ A", "Conclusion(Left)"),
            ("theorem A ⊂ A", "theorem A ⊂ B", "Conclusion(Right)"),
            ("theorem A ⊂ A", "theorem t : A", "Conclusion(Form)"),
            ("εt(id, A, A)", "t", "Conclusion(Subject)"),
        ],
    );
}

#[test]
fn headings_are_checked() {
    type Forgery = fn(&mut Builder);
    let forgeries: [(Forgery, &str); 9] = [
        (|b| b.blocks().clear(), "Empty"),
        (|b| b.blocks()[1].steps.clear(), "Empty"),
        (
            |b| b.blocks()[0].sequent = Some(b.node("S")),
            "MisplacedSequent",
        ),
        (
            |b| b.blocks()[0].parameters = vec![b.node("κ")],
            "WrongParameters",
        ),
        (|b| b.blocks()[1].sequent = Some(b.node("κ")), "WrongSort"),
        (|b| b.blocks()[1].parameters.reverse(), "WrongParameters"),
        (|b| b.blocks()[1].parameters.truncate(1), "WrongParameters"),
        (
            |b| b.blocks()[1].parameters[0] = b.node("κ"),
            "WrongParameters",
        ),
        (
            |b| b.blocks()[1].steps[0].context = b.node("κ"),
            "WrongSort",
        ),
    ];
    for (forge, expected) in forgeries {
        let mut builder = Builder::new(CALL);
        forge(&mut builder);
        assert_eq!(builder.verdict(), expected);
    }
    let mut builder = Builder::new(CALL);
    let second_root = builder.blocks()[0].clone();
    builder.blocks().push(second_root);
    assert_eq!(builder.verdict(), "MisplacedSequent");
}

#[test]
fn rows_and_columns_count_parameters_then_carried_ordinals() {
    assert_edits(
        "sequent S = α; α; κ ⊢ print : {}
         sequent T = α; ; τ ⊢ print : {}
         steps
           ⊢ print : {}  — call(1; ∞; )
         block S
           S@0 ⊢ print : {}  — call(2; εo(t, μS@0 N); 0 > 0, 1 ≥ 1)
         block T
           ⊢ print : {}  — print",
        &[
            ("0 > 0", "0 ≥ 0", "ok"),
            ("0 > 0", "0 ≥ 1", "WrongEntry"),
            ("1 ≥ 1", "1 ≥ 0", "WrongEntry"),
            ("1 ≥ 1", "1 > 1", "WrongEntry"),
            ("1 ≥ 1", "2 ≥ 1", "WrongEntry"),
            ("1 ≥ 1", "1 ≥ 2", "WrongEntry"),
            ("0 > 0, 1 ≥ 1", "1 ≥ 1, 0 > 0", "Unsorted"),
            ("0 > 0", "0 > 0, 0 ≥ 0", "Unsorted"),
        ],
    );
}

#[test]
fn a_carried_ordinal_keeps_the_size_of_an_enclosing_function() {
    // `f` calls its local `g`, which calls `f` on something smaller than the argument of `f`.
    assert_edits(
        "sequent F = α; ; ⊢ print : {}
         let φ = F@0
         sequent G = ; φ; φ ⊢ print : {}
         steps
           ⊢ print : {}  — call(1; ∞; )
         block F
           φ ⊢ print : {}  — call(2; ; 0 ≥ 0)
           ⊢ print : {}  — print
         block G
           φ ⊢ print : {}  — call(1; εo(t, μφ N); 0 > 0)",
        &[("; ; 0 ≥ 0", "; ; ", "NotWellFounded")],
    );
}

#[test]
fn calls_stay_within_their_theorem() {
    let script = format!("{}{}", crate::figures::MUNU, crate::figures::MUNU);
    assert_edits(&script, &[]);
    let (start, end) = script.rsplit_once("1 > 1").unwrap();
    let refusal = Builder::new(&format!("{start}1 ≥ 1{end}")).refusal();
    assert_eq!(refusal.place.theorem(), Some(TheoremId(1)));
}

#[test]
fn abort_is_tracked_through_dependencies() {
    // The constants come before the terms that they stand for in the table.
    let builder = Builder::new(
        "let early = {l = #2; m = #0}
         theorem print : {}
           ⊢ print : {}  — print
         theorem abort : A → B
           ⊢ abort : A → B  — abort
         theorem {l = #1} : {l : A → B}
           ⊢ {l = #1} : {l : A → B}  — product_intro
             ⊢ {l = #1} ∈ {l : A → B} ⊂ {l : A → B}  — reflexivity
             ⊢ #1 : A → B  — definition
         theorem #2 : {l : A → B}
           ⊢ #2 : {l : A → B}  — definition
         theorem #0 : {}
           ⊢ #0 : {}  — definition
         let W = εT(#3, ∃X.X)
         theorem W ⊂ W
           ⊢ εt(id, W, W) ∈ W ⊂ W  — reflexivity",
    );
    let checked = check(&builder.certificate).unwrap();
    let aborts = [0, 1, 2, 3, 4, 5].map(|id| checked.uses_abort(TheoremId(id)));
    assert_eq!(aborts, [false, true, true, true, false, true]);

    let checked = check(&Builder::new(crate::figures::MUNU).certificate).unwrap();
    assert!(!checked.uses_abort(TheoremId(0)));
}
