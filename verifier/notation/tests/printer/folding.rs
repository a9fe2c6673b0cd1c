use subcert_certificate::current::{Node, NodeId};
use subcert_notation::Style;

use crate::table::Table;

/// A table with `Nat`, `List(A)` and `SList(α, A)`, and the ordinal `∞`.
fn with_lists() -> (Table, NodeId) {
    let mut t = Table::default();
    let nat = t.nat();
    t.define("Nat", &[], &[], nat);
    let (infinity, size, element) = (
        t.add(Node::Infinity),
        t.add(Node::OrdinalVar(0)),
        t.add(Node::TypeVar(1)),
    );
    let (list, sized) = (t.list(infinity, element), t.list(size, element));
    t.define("List", &[], &["A"], list);
    t.define("SList", &["α"], &["A"], sized);
    (t, infinity)
}

#[test]
fn the_most_specific_abbreviation_wins_and_then_the_latest() {
    let (mut t, infinity) = with_lists();
    let (nat, longer) = (t.nat(), t.add(Node::Successor(infinity)));
    let numbers = t.list(infinity, nat);
    let rows = t.list(longer, numbers);
    assert_eq!(t.show(rows), "SList(∞+1, List(Nat))");
    t.define("Row", &[], &[], numbers);
    t.define("Vector", &[], &[], numbers);
    assert_eq!(t.show(rows), "SList(∞+1, Vector)");
}

#[test]
fn an_argument_leaves_the_binders_of_the_abbreviation() {
    let (mut t, infinity) = with_lists();
    let (inside, outside) = (t.add(Node::TypeVar(1)), t.add(Node::TypeVar(0)));
    let list = t.list(infinity, inside);
    let head = t.add(Node::Arrow(list, outside));
    let ty = t.forall("B", head);
    assert_eq!(t.show(ty), "∀B.List(B) → B");

    let own = t.list(infinity, outside);
    assert_eq!(t.show(own), "μX.[Cons of {hd : X; tl : X} | Nil]");
}

#[test]
fn a_repeated_parameter_needs_equal_arguments_at_any_depth() {
    let mut t = Table::default();
    let [v0, v1, v2] = [0, 1, 2].map(|index| t.add(Node::TypeVar(index)));
    let shape = |t: &mut Table, outer, inner| {
        let (outer, inner) = (t.sum(&[("K", outer)]), t.sum(&[("K", inner)]));
        let quantified = t.forall("Q", inner);
        t.add(Node::Arrow(outer, quantified))
    };
    let body = shape(&mut t, v0, v1);
    t.define("Twice", &[], &["A"], body);
    let [pair0, pair1, pair2] = [v0, v1, v2].map(|v| t.product(&[("1", v), ("2", v)]));
    for (inner, expected) in [
        (pair1, "∀A B.Twice(B × B)"),
        (pair2, "∀A B.[K of B × B] → ∀Q.[K of A × A]"),
    ] {
        let instance = shape(&mut t, pair0, inner);
        let once = t.forall("B", instance);
        let closed = t.forall("A", once);
        assert_eq!(t.show(closed), expected);
    }
}

#[test]
fn a_claim_sees_only_the_abbreviations_in_force() {
    let mut t = Table::default();
    let unit = t.product(&[]);
    let (old, new) = (t.sum(&[("Old", unit)]), t.sum(&[("New", unit)]));
    let both = t.add(Node::Arrow(old, new));
    t.val("a", both);
    t.define("T", &[], &[], old);
    t.val("b", both);
    t.define("T", &[], &[], new);
    t.val("c", both);
    t.define("T", &[], &[], new);
    t.val("d", both);

    let mut printer = t.printer();
    let mut listing = Vec::new();
    for position in 0..4 {
        let claim = printer.claim(position);
        listing.extend(
            printer
                .definitions()
                .into_iter()
                .map(|definition| definition.text),
        );
        listing.push(claim);
    }
    let expected = [
        "val a : [Old] → [New]",
        "type T = [Old]",
        "val b : T → [New]",
        "type T = [New]",
        "val c : [Old] → T",
        "val d : [Old] → T",
    ];
    assert_eq!(listing, expected);
}

#[test]
fn definitions_come_after_those_that_they_use() {
    let (mut t, infinity) = with_lists();
    let nat = t.nat();
    let numbers = t.list(infinity, nat);
    t.define("Row", &[], &[], numbers);
    let mut printer = t.printer();
    assert_eq!(printer.node(numbers), "Row");
    let texts: Vec<_> = printer
        .definitions()
        .into_iter()
        .map(|definition| definition.text)
        .collect();
    let expected = [
        "type Nat = μX.[S of X | Z]",
        "type List(A) = μX.[Cons of {hd : A; tl : X} | Nil]",
        "type Row = List(Nat)",
    ];
    assert_eq!(texts, expected);
}

#[test]
fn thousands_of_similar_abbreviations_are_all_found() {
    let mut t = Table::default();
    let (parameter, unit) = (t.add(Node::TypeVar(0)), t.product(&[]));
    let shape = |t: &mut Table, n: usize, argument| {
        let tagged = t.sum(&[(&format!("C{n}"), argument)]);
        t.add(Node::Arrow(argument, tagged))
    };
    let mut instances = Vec::new();
    for n in 0..10_000 {
        let body = shape(&mut t, n, parameter);
        t.define(&format!("T{n}"), &[], &["A"], body);
        instances.push(shape(&mut t, n, unit));
    }
    let mut printer = t.printer();
    for (n, instance) in instances.into_iter().enumerate() {
        assert_eq!(printer.node(instance), format!("T{n}({{}})"));
    }
}

#[test]
fn latex_lowers_sizes_and_takes_tex_names() {
    let (mut t, infinity) = with_lists();
    let (nat, longer) = (t.nat(), t.add(Node::Successor(infinity)));
    let list = t.list(longer, nat);
    let mut printer = t.printer();
    printer.options.style = Style::Latex;
    printer.tex_name(subcert_notation::Named::Abbreviation(0), r"\mathbb{N}");
    assert_eq!(
        printer.node(list),
        r"\mathrm{SList}_{\infty +1}({\mathbb{N}})"
    );
}

#[test]
fn an_abbreviation_is_shown_at_another_size() {
    let (mut t, infinity) = with_lists();
    let (nat, size) = (t.nat(), t.add(Node::Successor(infinity)));
    let Node::Recursive { body, .. } = t.certificate.nodes[nat.index()] else {
        unreachable!()
    };
    let sized = t.mu(size, body);
    let list = t.list(size, sized);
    assert_eq!(t.show(list), "SList(∞+1, Nat[∞+1])");

    t.certificate.hints.abbreviations.pop();
    assert_eq!(t.show(list), "List[∞+1](Nat[∞+1])");
}
