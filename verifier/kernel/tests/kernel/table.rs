//! Well-formedness of nodes, statements, claims and hints.

use subcert_certificate::current::{
    Abbreviation, BinderName, Claim, ClaimKind, Node, NodeId, TextId, TheoremId,
};
use subcert_kernel::Place;

use crate::support::{Builder, assert_verdict, check};

#[track_caller]
pub fn assert_nodes(expected: &str, nodes: &[&str]) {
    for node in nodes {
        assert_verdict(&format!("let n = {node}"), expected);
    }
}

#[test]
fn children_have_their_sorts() {
    #[rustfmt::skip]
    assert_nodes("WrongSort", &[
        "λx.A", "fix x.A", "A t", "t A", "{l = A}", "A.l", "K[A]",
        "case(A; K = t)", "case(t; K = A)", "case(t; _ = A)",
        "εt(id, t, A)", "εt(id, A, t)",
        "t → A", "A → t", "{l : t}", "[K : κ]", "∀X.t", "∃α.κ", "μA X.A", "νκ X.t",
        "t ∧ κ", "A ∧ A", "κ ∨ κ", "A ∨ t", "εT(A, ∀X.X)",
        "A+1", "εo(κ, ∀α.A)",
    ]);
}

#[test]
fn a_witness_opens_a_binder_of_its_sort() {
    assert_nodes("ok", &["εT(t, ∃X.X)", "εo(t, ∃α.A)", "εo(t, ν∞ N)"]);
    #[rustfmt::skip]
    assert_nodes("Shape", &[
        "εt(p, A, B)", "εt(fix x.x, A, B)",
        "εT(t, A)", "εT(t, ∀α.A)", "εT(t, μ∞ N)", "εo(t, A)", "εo(t, ∃X.X)",
    ]);
}

#[test]
fn witnesses_are_closed() {
    assert_nodes(
        "ok",
        &[
            "v0",
            "V3 → μo2 N",
            "λx.v4294967295",
            "εT(t, ∀X.∀α.μα Y.X → Y)",
        ],
    );
    #[rustfmt::skip]
    assert_nodes("Open", &[
        "λy.εt(λx.y x, A, B)", "εt(id, V0, B)", "εt(id, A, μo0 N)", "εt(λx.v4294967295, A, B)",
        "εT(v0, ∀X.X)", "εT(t, ∀X.V1)", "εT(t, ∀X.A ∧ o0)", "εo(t, ∀α.V0)", "εo(t, ∀α.A ∨ o1+1)",
        "εo(t, μo0 N)", "εo(t, μ∞ X.V1)", "εo(fix x.v1, μ∞ N)", "εT(case(t; K = v0), ∀X.X)",
        "εT(case(t; _ = v0), ∀X.X)", "εT(case(v0; K = t), ∀X.X)", "εT({l = K[v0.l]}, ∀X.X)",
    ]);
}

#[test]
fn labels_are_sorted_and_distinct() {
    #[rustfmt::skip]
    assert_nodes("Unsorted", &[
        "{m = t; l = t}", "{l = t; l = u}", "{l : A; l : B}", "[L : A | K : A]",
        "case(t; K = t; K = u)",
    ]);
}

#[test]
fn general_sequents_are_well_formed() {
    let cases = [
        ("α, β < α+1; β, κ; τ ⊢ t : ∀γ.A ∧ β ∧ γ", "ok"),
        ("α < o1; ; ⊢ t : A", "Open"),
        ("α; o1; ⊢ t : A", "Open"),
        ("α; ; α ⊢ t : A", "Open"),
        ("α; ; ⊢ v0 : A", "Open"),
        ("α; ; ⊢ t : V0", "Open"),
        ("α; ; ⊢ A ⊂ A ∧ o1", "Open"),
        ("α < A; ; ⊢ t : A", "WrongSort"),
        ("; A; ⊢ t : A", "WrongSort"),
        ("; ; A ⊢ t : A", "WrongSort"),
        ("; ; ⊢ A : A", "WrongSort"),
        ("; ; ⊢ t : t", "WrongSort"),
        ("; ; ⊢ t ⊂ A", "WrongSort"),
        ("; ; ⊢ A ⊂ t", "WrongSort"),
    ];
    for (sequent, expected) in cases {
        assert_verdict(&format!("sequent S = {sequent}"), expected);
    }
    let wide = |carried| format!("sequent S = α, β; ; {} ⊢ t : A", "κ, ".repeat(carried));
    assert_verdict(&wide(62), "ok");
    assert_verdict(&wide(63), "ArityLimit");
}

#[test]
fn a_parameter_has_the_bound_that_its_sequent_gives() {
    let cases = [
        ("S", 0, None, "ok"),
        ("S", 1, Some("S@0+1"), "ok"),
        ("S", 2, Some("κ+1"), "ok"),
        ("S", 0, Some("κ"), "ForgedParameter"),
        ("S", 1, None, "ForgedParameter"),
        ("S", 1, Some("S@0"), "ForgedParameter"),
        ("S", 1, Some("S@0+2"), "ForgedParameter"),
        ("S", 1, Some("S@2+1"), "ForgedParameter"),
        ("S", 1, Some("T@0+1"), "ForgedParameter"),
        ("S", 1, Some("κ+1"), "ForgedParameter"),
        ("S", 2, Some("κ"), "ForgedParameter"),
        ("S", 2, Some("τ+1"), "ForgedParameter"),
        ("S", 3, None, "ForgedParameter"),
        ("S", 1, Some("o0+1"), "Open"),
        ("S", 1, Some("A"), "WrongSort"),
        ("A", 0, None, "WrongSort"),
    ];
    for (sequent, index, bound, expected) in cases {
        let mut builder = Builder::new(
            "sequent S = α, β < α+1, γ < κ+1; ; ⊢ t : A
             sequent T = α; ; ⊢ t : A",
        );
        let (sequent, bound) = (
            builder.node(sequent),
            bound.map(|bound| builder.node(bound)),
        );
        builder.intern(Node::Parameter {
            sequent,
            index,
            bound,
        });
        assert_eq!(builder.verdict(), expected, "{index} {bound:?}");
    }
}

#[test]
fn a_repeat_is_seen_wherever_its_twin_stands() {
    let lambda = |body| Node::Lambda(NodeId(body));
    // The first of them stands just after its last child, or further on.
    let distinct = [Node::Abort, lambda(0), Node::Var(0), lambda(1), lambda(3)];
    for (first, twin) in distinct.iter().enumerate() {
        let mut certificate = subcert_certificate::current::Certificate::default();
        certificate.nodes.extend(distinct.iter().cloned());
        assert!(check(&certificate).is_ok());
        certificate.nodes.push(twin.clone());
        let refusal = check(&certificate).unwrap_err();
        let expected = format!("node 5: it repeats node {first}");
        assert_eq!(refusal.to_string(), expected);
    }
}

#[test]
fn references_go_backwards_and_nodes_are_distinct() {
    type Make = fn(&mut Builder, NodeId) -> Node;
    const NO_TEXT: TextId = TextId(52);
    let cases: [(Make, &str); 10] = [
        (|_, own| Node::Lambda(own), "MissingNode"),
        (|_, _| Node::Lambda(NodeId(u32::MAX)), "MissingNode"),
        (|b, _| Node::Lambda(b.node("v0")), "DuplicateNode"),
        (|_, _| Node::Print(NO_TEXT), "MissingText"),
        (|b, _| Node::Project(b.node("t"), NO_TEXT), "MissingText"),
        (|b, _| Node::Construct(NO_TEXT, b.node("t")), "MissingText"),
        (
            |b, _| Node::Sum(vec![(NO_TEXT, b.node("A"))]),
            "MissingText",
        ),
        (|b, _| Node::Context(vec![b.node("A")]), "WrongSort"),
        (|b, _| Node::Context(vec![b.node("o0")]), "Open"),
        (|_, _| Node::Constant(TheoremId(0)), "WrongTheorem"),
    ];
    for (make, expected) in cases {
        let mut builder = Builder::new("let n = o0");
        let own = NodeId(builder.certificate.nodes.len() as u32);
        let node = make(&mut builder, own);
        builder.certificate.nodes.push(node);
        assert_eq!(builder.verdict(), expected);
        assert_eq!(builder.refusal().place, Place::Node(own));
    }
}

#[test]
fn texts_are_sorted_and_distinct() {
    for text in ["z", "a"] {
        let mut builder = Builder::new("");
        builder.certificate.texts.push(text.into());
        assert_eq!(builder.verdict(), "Unsorted");
    }
}

const TWO_THEOREMS: &str = "
    theorem print : {}
      ⊢ print : {}  — print
    theorem A ⊂ A
      ⊢ εt(id, A, A) ∈ A ⊂ A  — reflexivity
";

#[test]
fn statements_are_well_formed() {
    let cases = [
        ("v0 : A", "Open"),
        ("t : V0", "Open"),
        ("A : A", "WrongSort"),
        ("t ⊂ A", "WrongSort"),
        ("A ⊂ t", "WrongSort"),
        ("εt(id, A, B) : A", "WitnessInTerm"),
        ("λx.{l = x εt(id, A, B)} : A", "WitnessInTerm"),
        ("#1 : A", "WrongTheorem"),
        ("t : εT(#2, ∃X.X)", "LaterConstant"),
        ("t : μεo(#2, ∃α.A) N", "LaterConstant"),
        ("#0 : εT(#0, ∃X.X)", "Empty"),
    ];
    for (statement, expected) in cases {
        assert_verdict(&format!("{TWO_THEOREMS}theorem {statement}"), expected);
    }
}

#[test]
fn claims_name_theorems_of_their_kind() {
    use ClaimKind::{Check, Eval, Val};
    let cases = [
        (Val(TextId(51)), 0, "ok"),
        (Eval, 0, "ok"),
        (Check, 1, "ok"),
        (Val(TextId(52)), 0, "MissingText"),
        (Val(TextId(0)), 1, "WrongTheorem"),
        (Eval, 1, "WrongTheorem"),
        (Check, 0, "WrongTheorem"),
        (Check, 2, "WrongTheorem"),
    ];
    for (kind, theorem, expected) in cases {
        let mut builder = Builder::new(TWO_THEOREMS);
        let (optional, theorem) = (false, TheoremId(theorem));
        builder.certificate.claims.push(Claim {
            kind,
            optional,
            theorem,
        });
        assert_eq!(builder.verdict(), expected, "{kind:?}");
    }
}

#[test]
fn binder_names_are_validated() {
    let cases: [(&[&str], u32, &str); 5] = [
        (&["id", "fix x.x", "∀X.X", "∃X.X", "ν∞ X.X"], 0, "ok"),
        (&["id", "id"], 0, "Unsorted"),
        (&["fix x.x", "id"], 0, "Unsorted"),
        (&["A"], 0, "Shape"),
        (&["id"], 52, "MissingText"),
    ];
    for (nodes, name, expected) in cases {
        let mut builder = Builder::new("");
        for node in nodes {
            let (node, name) = (builder.node(node), TextId(name));
            builder
                .certificate
                .hints
                .binders
                .push(BinderName { node, name });
        }
        assert_eq!(builder.verdict(), expected, "{nodes:?}");
    }
}

#[test]
fn abbreviations_are_validated() {
    type Forgery = fn(&mut Builder, &mut Abbreviation);
    let cases: [(Forgery, &str); 9] = [
        (|_, _| {}, "ok"),
        (|_, a| a.name = TextId(52), "MissingText"),
        (|_, a| a.ordinals[0] = TextId(52), "MissingText"),
        (|_, a| a.types[1] = TextId(52), "MissingText"),
        (|_, a| a.ordinals.clear(), "Open"),
        (|_, a| a.types.truncate(1), "Open"),
        (|b, a| a.body = b.node("t"), "WrongSort"),
        (|_, a| a.body = NodeId(u32::MAX), "MissingNode"),
        (|_, a| a.claims_before = 1, "Unsorted"),
    ];
    for (forge, expected) in cases {
        let mut builder = Builder::new("");
        let mut abbreviation = Abbreviation {
            name: TextId(0),
            ordinals: vec![TextId(1)],
            types: vec![TextId(2), TextId(3)],
            body: builder.node("(V0 → V1) ∧ o0"),
            claims_before: 0,
        };
        forge(&mut builder, &mut abbreviation);
        builder.certificate.hints.abbreviations.push(abbreviation);
        assert_eq!(builder.verdict(), expected);
    }
}
