//! The rule `arithmetic`: one forgery per side condition, and its sums against real numbers.

use subcert_certificate::current::{Fact, Node, NodeId, Rule};

use crate::rules::table;
use crate::support::{Builder, accepts_without_sample, assert_edits, assert_verdict, check};

#[test]
fn an_absurd_case_is_closed() {
    table(
        "let L = ⟨τ - κ⟩
        let M = ⟨κ - τ + 1⟩
        steps
        L, M ⊢ t : A  — arithmetic(1 positive L, 1 at_most L, 1 positive M, 1 at_most M)",
        &[
            ("L, M ⊢", "L ⊢", "NotPositive"),
            ("L, M ⊢", "M ⊢", "NotPositive"),
            ("τ + 1⟩", "τ + 2⟩", "NoContradiction"),
            ("1 at_most L", "0 at_most L", "PositiveCoefficient"),
            ("1 at_most L", "2 at_most L", "PositiveCoefficient"),
            ("1 positive L, ", "", "NoContradiction"),
            ("⟨τ - κ⟩", "⟨ι - κ⟩", "PositiveCoefficient"),
            ("⟨τ - κ⟩", "⟨τ - 2·κ⟩", "ok"),
            ("⟨τ - κ⟩", "⟨2·τ - κ - τ + 0·ι⟩", "ok"),
            ("1 at_most L", "1 at_most κ", "Shape"),
            ("1 at_most L", "1 at_least κ+1", "Shape"),
            ("(1 positive L", "(0 at_least ⟨o0⟩, 1 positive L", "Open"),
            ("(1 positive L", "(0 positive A, 1 positive L", "WrongSort"),
            (
                "(1 positive L",
                "(0 positive ι, 1 positive L",
                "NotPositive",
            ),
            ("(1 positive L", "(0 zero ι, 1 positive L", "MissingPremise"),
        ],
    );
}

#[test]
fn no_facts_are_no_contradiction() {
    assert_verdict("steps\n  ⊢ t : A  — arithmetic()", "NoContradiction");
}

#[test]
fn a_fact_is_learned() {
    table(
        "let L = ⟨κ + 1⟩
        ⊢ t ∈ A ⊂ B  — arithmetic(1 zero L, 1 at_least L)
          L ⊢ t ∈ A ⊂ B  — assume",
        &[
            ("κ + 1", "κ", "NoContradiction"),
            ("κ + 1", "1 - κ", "PositiveCoefficient"),
            ("κ + 1", "κ + 1 / 2", "PositiveCoefficient"),
            ("L ⊢", "κ ⊢", "PremiseAssumes"),
            ("1 zero L", "1 positive L", "NotPositive"),
        ],
    );
}

#[test]
fn a_case_is_split_in_the_order_of_the_facts() {
    table(
        "let L = ⟨1 - κ⟩
        ⊢ t : A  — arithmetic(1 zero κ, 1 at_least L, 1 zero L)
          κ ⊢ t : A  — assume
          L ⊢ t : A  — assume",
        &[
            ("κ ⊢", "κ, L ⊢", "PremiseAssumes"),
            ("L ⊢", "κ ⊢", "PremiseAssumes"),
            ("1 zero κ", "0 zero κ", "PositiveCoefficient"),
            ("1 - κ", "0 - κ", "NoContradiction"),
        ],
    );
}

#[test]
fn a_node_is_at_most_its_form_only_if_it_is_not_cut() {
    // If it could, this would show `κ - 1 < κ` even of `κ = 0`.
    table(
        "let L = ⟨κ - 0⟩
        let G = ⟨κ - L + 1⟩
        ⊢ t : A  — arithmetic(1 zero G, 1 at_least G, 1 at_most L)
          G ⊢ t : A  — assume",
        &[
            ("κ - 0", "κ - 1", "NotPositive"),
            ("κ - 0", "κ - ι", "NotPositive"),
            ("κ - 0", "2·κ - κ", "NotPositive"),
            ("κ - 0", "κ + 0·ι", "ok"),
            ("κ - 0", "κ + 1", "NoContradiction"),
        ],
    );
}

#[test]
fn a_quotient_is_rounded_down() {
    // If `κ ≥ 3` then `κ/3 ≥ 1`.
    table(
        "let H = ⟨κ - 2⟩
        let Q = ⟨κ / 3⟩
        steps
        H ⊢ t : A  — arithmetic(1 positive H, 1 at_most H, 1 at_least Q, 3 zero Q)
          Q ⊢ t : A  — assume",
        &[
            ("κ - 2", "κ - 1", "NoContradiction"),
            ("3 zero", "2 zero", "PositiveCoefficient"),
        ],
    );
    // If `κ/3 ≥ 1` then `κ ≥ 3`.
    table(
        "let H = ⟨κ - 2⟩
        let Q = ⟨κ / 3⟩
        steps
        Q ⊢ t : A  — arithmetic(3 positive Q, 1 at_most Q, 1 at_least H, 1 zero H)
          H ⊢ t : A  — assume",
        &[
            ("κ - 2", "κ - 3", "NoContradiction"),
            ("3 positive", "4 positive", "PositiveCoefficient"),
        ],
    );
}

#[test]
fn sums_do_not_wrap_around() {
    // In 64 bits, the constant of these facts would be negative, and so would the coefficient.
    let thrice = |fact: &str| format!("4294967295 {fact}, ").repeat(3);
    for (node, fact, expected) in [
        ("⟨2147483647⟩", "at_most L", "NoContradiction"),
        ("⟨-2147483648⟩", "at_least L", "PositiveCoefficient"),
        ("⟨2147483647·κ⟩", "at_most L", "PositiveCoefficient"),
        ("⟨0 / 4294967295⟩", "at_least L", "PositiveCoefficient"),
    ] {
        let script = format!(
            "let L = {node}
             steps
               ⊢ t : A  — arithmetic({})",
            thrice(fact)
        );
        assert_eq!(Builder::new(&script).verdict(), expected, "{node}");
    }
}

#[test]
fn a_fact_is_about_earlier_constants() {
    assert_edits(
        "let k = εo(t, ∀α.A)
         theorem print : {}
           ⊢ print : {}  — arithmetic(1 zero ⟨1⟩, 1 at_least ⟨1⟩, 0 at_least ⟨k⟩)
             ⊢ print : {}  — print",
        &[("k = εo(t,", "k = εo(#0,", "LaterConstant")],
    );
}

#[test]
fn many_sums_of_a_wide_node_reach_the_limit() {
    let mut builder = Builder::new("steps\n  ⊢ t : A  — arithmetic()");
    let terms = vec![(0, builder.node("κ")); 100_000];
    let wide = builder.intern(Node::Linear {
        constant: 0,
        terms,
        divisor: 1,
    });
    for fact in [Fact::AtLeast, Fact::AtMost] {
        builder.blocks()[0].steps[0].rule = Rule::arithmetic(vec![(1, fact, wide); 200]);
        let refusal = check(&builder.certificate).unwrap_err();
        assert_eq!(refusal.reason, subcert_kernel::Reason::WorkLimit);
    }
}

/// The value of an ordinal, when the two atoms have these values.
fn value(builder: &Builder, id: NodeId, atoms: [(NodeId, i64); 2]) -> i64 {
    match &builder.certificate.nodes[id.index()] {
        Node::Linear {
            constant,
            terms,
            divisor,
        } => {
            let terms = terms
                .iter()
                .map(|&(c, id)| i64::from(c) * value(builder, id, atoms));
            (i64::from(*constant) + terms.sum::<i64>()).max(0) / i64::from(*divisor)
        }
        _ => atoms.iter().find(|atom| atom.0 == id).unwrap().1,
    }
}

#[test]
fn no_numbers_satisfy_a_context_that_is_shown_absurd() {
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(2), 0);
    let mut builder = Builder::new("steps\n  ⊢ t : A  — arithmetic()");
    let (start, [x, y]) = (
        builder.certificate.clone(),
        ["κ", "ι"].map(|it| builder.node(it)),
    );
    for _ in 0..4000 {
        builder.certificate = start.clone();
        let nodes = &mut builder.certificate.nodes;
        let (mut ordinals, mut facts) = (vec![x, y], Vec::new());
        for _ in 0..2 {
            let terms = ordinals
                .iter()
                .map(|&id| (random.i32(-2..=1), id))
                .collect();
            let (constant, divisor) = (random.i32(-2..=2), random.u32(1..=2));
            let id = NodeId(nodes.len() as u32);
            nodes.push(Node::Linear {
                constant,
                terms,
                divisor,
            });
            ordinals.push(id);
            let all = [Fact::Positive, Fact::AtLeast, Fact::AtMost];
            let weighted = all.map(|fact| (random.u32(0..=2), fact, id));
            facts.extend(weighted.into_iter().filter(|fact| fact.0 > 0));
        }
        let members = ordinals.split_off(random.usize(2..=3));
        let context = NodeId(nodes.len() as u32);
        nodes.push(Node::Context(members.clone()));
        let step = &mut builder.blocks()[0].steps[0];
        (step.context, step.rule) = (context, Rule::arithmetic(facts));
        if accepts_without_sample(&builder.certificate) {
            accepted += 1;
            for atoms in (0..36).map(|n| [(x, n / 6), (y, n % 6)]) {
                assert!(members.iter().any(|&id| value(&builder, id, atoms) == 0));
            }
        }
    }
    assert!(accepted > 100, "{accepted}");
}
