//! Each term and type of a list matches its own node, and none of the others.

use subcert_certificate::current::{Binder, Fixpoint, Node, NodeId, TheoremId};

use super::builder::{Table, check, compare, eval, fields, program, text, val};
use crate::Difference;

#[test]
fn terms() {
    let t = Table::default();
    let n = |node| t.add(node);
    let (x, y) = (n(Node::Var(1)), n(Node::Var(0)));
    let record = |parts: &[(&str, NodeId)]| n(Node::Record(fields(parts)));
    // Under a branch's own binder.
    let (to_x, to_y) = (n(Node::Lambda(n(Node::Var(2)))), n(Node::Lambda(x)));
    let case = |scrutinee, branches: &[(&str, NodeId)], default| {
        n(Node::Case {
            scrutinee,
            branches: fields(branches),
            default,
        })
    };
    let terms = [
        (
            &["x", "(x : {})", "let X such that x : X in (x : X)"][..],
            x,
        ),
        (&["y"], y),
        (&["fun z → x", "fun (other : {}) → x"], to_x),
        (&["fun z → y"], to_y),
        (
            &["fix z → fun w → z", "fix[2] z → fun w → z"],
            n(Node::Fix(to_y)),
        ),
        (&["fun z → fun w → z"], n(Node::Lambda(to_y))),
        (&["fix z → fun w → y"], n(Node::Fix(to_x))),
        (&["x y"], n(Node::Apply(x, y))),
        (&["x x"], n(Node::Apply(x, x))),
        (&["y y"], n(Node::Apply(y, y))),
        (&["{}"], record(&[])),
        (&["{a = x}"], record(&[("a", x)])),
        (&["{b = x}"], record(&[("b", x)])),
        (
            &["{a = x; b = y}", "{b = y; a = x}"],
            record(&[("a", x), ("b", y)]),
        ),
        (&["{a = y; b = x}"], record(&[("a", y), ("b", x)])),
        (&["{a = x; b = x}"], record(&[("a", x), ("b", x)])),
        (&["x.a"], n(Node::Project(x, text("a")))),
        (&["x.b"], n(Node::Project(x, text("b")))),
        (&["y.a"], n(Node::Project(y, text("a")))),
        (&["A x"], n(Node::Construct(text("A"), x))),
        (&["B x"], n(Node::Construct(text("B"), x))),
        (&["A y"], n(Node::Construct(text("A"), y))),
        (&["case x of A z → x"], case(x, &[("A", to_x)], None)),
        (&["case y of A z → x"], case(y, &[("A", to_x)], None)),
        (&["case x of B z → x"], case(x, &[("B", to_x)], None)),
        (&["case x of A z → y"], case(x, &[("A", to_y)], None)),
        (
            &["case x of B z → y | A z → x"],
            case(x, &[("A", to_x), ("B", to_y)], None),
        ),
        (
            &["case x of A z → x | z → x"],
            case(x, &[("A", to_x)], Some(to_x)),
        ),
        (
            &["case x of A z → x | z → y"],
            case(x, &[("A", to_x)], Some(to_y)),
        ),
        (&["a"], n(Node::Constant(TheoremId(0)))),
        (&["b"], n(Node::Constant(TheoremId(1)))),
        (&["print(\"a\")"], n(Node::Print(text("a")))),
        (&["print(\"b\")"], n(Node::Print(text("b")))),
        (&["abort"], n(Node::Abort)),
    ];
    let strangers = ["{c = x}", "x.c", "C x", "print(\"c\")"];
    let (nothing, unit, abort) = (t.nothing(), t.unit(), n(Node::Abort));
    for &(spellings, node) in &terms {
        let body = n(Node::Lambda(n(Node::Lambda(node))));
        let claims = [
            val("a", nothing, unit),
            val("b", abort, unit),
            eval(body, unit),
        ];
        for spelling in terms.iter().flat_map(|term| term.0).chain(&strangers) {
            let source = format!("val a = {{}} val b = abort eval fun x y → {spelling}");
            match t
                .compare(&source, &claims)
                .map_err(|mismatch| mismatch.difference)
            {
                Ok(_) => assert!(
                    spellings.contains(spelling),
                    "{spelling} passed for {spellings:?}"
                ),
                Err(Difference::Term(..)) => assert!(!spellings.contains(spelling), "{spelling}"),
                Err(other) => panic!("{spelling}: {other:?}"),
            }
        }
    }
}

#[test]
fn types() {
    let t = Table::default();
    let n = |node| t.add(node);
    let (x, y, unit) = (t.type_var(1), t.type_var(0), t.unit());
    let (alpha, beta, infinity) = (
        n(Node::OrdinalVar(1)),
        n(Node::OrdinalVar(0)),
        n(Node::Infinity),
    );
    let next = |size| n(Node::Successor(size));
    let own = t.sum(&[("A", y)]);
    let some = |binder, body| n(Node::Exists(binder, body));
    let witness = |subject, of| n(Node::TypeWitness { subject, of });
    let types = [
        ("X", x),
        ("Y", y),
        ("X → Y", t.arrow(x, y)),
        ("X → X", t.arrow(x, x)),
        ("Y → Y", t.arrow(y, y)),
        ("{}", unit),
        ("{a : X}", t.product(&[("a", x)], false)),
        ("{a : X; ...}", t.product(&[("a", x)], true)),
        ("{a : Y}", t.product(&[("a", y)], false)),
        ("{b : X}", t.product(&[("b", x)], false)),
        ("{b : Y; a : X}", t.product(&[("a", x), ("b", y)], false)),
        ("[A of X]", t.sum(&[("A", x)])),
        ("[A of Y]", own),
        ("[B of X]", t.sum(&[("B", x)])),
        ("[A of X | B]", t.sum(&[("A", x), ("B", unit)])),
        ("∀Z.Z", t.forall(y)),
        ("∀Z.Y", t.forall(x)),
        ("∃Z.Z", some(Binder::Type, y)),
        ("∃Z.Y", some(Binder::Type, x)),
        ("∀γ.Y", t.for_sizes(y)),
        ("∃γ.Y", some(Binder::Ordinal, y)),
        ("μZ.[A of Z]", t.mu(infinity)),
        (
            "μZ.[A of Y]",
            t.recursive(Fixpoint::Mu, infinity, t.sum(&[("A", x)])),
        ),
        ("νZ.[A of Z]", t.recursive(Fixpoint::Nu, infinity, own)),
        ("μ α Z.[A of Z]", t.mu(alpha)),
        ("μ β Z.[A of Z]", t.mu(beta)),
        ("μ α+1 Z.[A of Z]", t.mu(next(alpha))),
        ("μ α+2 Z.[A of Z]", t.mu(next(next(alpha)))),
        ("εZ({} ∈ Z)", witness(t.nothing(), some(Binder::Type, y))),
        ("εZ({} ∉ Z)", witness(t.nothing(), t.forall(y))),
        (
            "εZ(abort ∈ Z)",
            witness(n(Node::Abort), some(Binder::Type, y)),
        ),
    ];
    for (spelled, node) in types {
        let closed = t.for_sizes(t.for_sizes(t.forall(t.forall(node))));
        for (spelling, _) in types {
            let outcome = t.declared(&format!("val x : ∀α.∀β.∀X.∀Y.{spelling}"), closed);
            let expected = (spelling == spelled).then_some(false);
            assert_eq!(outcome.ok(), expected, "{spelling} against {spelled}");
        }
    }
}

#[test]
fn the_leftmost_difference_is_named() {
    let t = Table::default();
    let (abort, nothing) = (t.add(Node::Abort), t.nothing());
    let source = "eval {b = B; a = A}";
    let record = t.add(Node::Record(fields(&[("a", abort), ("b", nothing)])));
    let Err(Difference::Term(term, node)) = t.single(source, eval(record, t.unit())) else {
        panic!("the terms differ");
    };
    let program = program(source);
    assert_eq!(
        (program.sources().snippet(program.span(term)), node),
        ("A", abort)
    );
}

#[test]
fn depth_needs_no_stack() {
    let t = Table::default();
    let (mut term, mut ty) = (t.nothing(), t.unit());
    for _ in 0..20_000 {
        (term, ty) = (t.add(Node::Lambda(term)), t.arrow(t.unit(), ty));
    }
    let source = format!(
        "val x : {}{{}} = {}{{}}",
        "{} → ".repeat(20_000),
        "fun y → ".repeat(20_000)
    );
    assert_eq!(t.single(&source, val("x", term, ty)), Ok(false));
}

/// A type of 2¹⁸ leaves, in fifty claims with and without a hole beside it or at its leaves.
#[test]
fn shared_types_are_compared_once() {
    let t = Table::default();
    let mut source = "type T0(X) = X\n".to_owned();
    let mut big = t.unit();
    for level in 1..=18 {
        source += &format!("type T{level}(X) = T{0}(X) → T{0}(X)\n", level - 1);
        big = t.arrow(big, big);
    }
    source += "check T18(?) ⊂ {}\n";
    source += &"check T18({}) ⊂ ?\n".repeat(50);
    let certificate = t.certificate(&[check(big, t.unit()); 51]);
    assert!(compare(&source, &certificate, 400).is_ok());
    let exhausted = compare(&source, &certificate, 200).unwrap_err();
    assert_eq!(exhausted.difference, Difference::TooMuchWork);
}

#[test]
fn a_number_matches_in_every_spelling_and_no_other_does() {
    let t = Table::default();
    let over = |label, count, base| {
        (0..count).fold(base, |less, _| t.add(Node::Construct(text(label), less)))
    };
    let spelled = |zero, successor, digits: &[u32]| {
        t.add(Node::Numeral {
            zero: text(zero),
            successor: text(successor),
            digits: digits.to_vec(),
        })
    };
    let numeral = |digits| spelled("Z", "S", digits);
    let zero = over("Z", 1, t.nothing());
    let classes = [
        (
            &["0", "Z", "(Z ({} : {}) : [Z])"][..],
            vec![zero, numeral(&[])],
        ),
        (
            &["2", "S (S Z)"],
            vec![
                over("S", 2, zero),
                numeral(&[2]),
                over("S", 1, numeral(&[1])),
            ],
        ),
        (
            &["300", "0300", "S 299"],
            vec![
                over("S", 300, zero),
                numeral(&[300]),
                over("S", 44, numeral(&[256])),
            ],
        ),
        (&["301"], vec![over("S", 301, zero), numeral(&[301])]),
        (
            &["4294967296", "S 4294967295"],
            vec![numeral(&[0, 1]), over("S", 2, numeral(&[u32::MAX - 1]))],
        ),
        (&["18446744073709551916"], vec![numeral(&[300, 0, 1])]),
        (
            &["S (S (Z A))", "S (S {})", "A 300", "Z 0", "Z 300"],
            vec![],
        ),
        (
            &[],
            vec![
                spelled("A", "S", &[300]),
                spelled("Z", "A", &[300]),
                over("S", 300, t.nothing()),
                over("S", 300, over("Z", 1, zero)),
                over("S", 299, over("A", 1, zero)),
            ],
        ),
    ];
    for (own, (sources, _)) in classes.iter().enumerate() {
        for (other, (_, nodes)) in classes.iter().enumerate() {
            for (source, &node) in sources
                .iter()
                .flat_map(|it| nodes.iter().map(move |node| (it, node)))
            {
                let outcome = t.single(&format!("eval {source}"), eval(node, t.unit()));
                assert_eq!(outcome.is_ok(), own == other, "{source} and {node:?}");
            }
        }
    }
}

#[test]
fn a_chain_that_ends_on_another_constructor_is_no_number() {
    let t = Table::default();
    let matches = |label| {
        let end = t.add(Node::Construct(text(label), t.nothing()));
        let chain = (0..300).fold(end, |less, _| t.add(Node::Construct(text("S"), less)));
        t.single("eval 300", eval(chain, t.unit())).is_ok()
    };
    assert!(matches("Z") && !matches("A"));
}
