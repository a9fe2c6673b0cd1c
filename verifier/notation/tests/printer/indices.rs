//! The nodes of format 2, and the printer of format 1.

use subcert_certificate::current::{Fact, Facts, Node, NodeId, Relation, decode};
use subcert_notation::{ELLIPSIS, Style};

use crate::table::Table;

impl Table {
    fn linear(&mut self, constant: i32, terms: &[(i32, NodeId)], divisor: u32) -> NodeId {
        let terms = terms.into();
        self.add(Node::Linear {
            constant,
            terms,
            divisor,
        })
    }

    /// A node with the ordinal variables 0 and 1 named `α` and `β`.
    fn show_over(&mut self, node: NodeId, style: Style) -> String {
        let [a, b] = [0, 1].map(|index| self.add(Node::OrdinalVar(index)));
        let mut printer = self.printer();
        printer.options.style = style;
        printer.name(a, "α").name(b, "β").node(node)
    }
}

#[test]
fn a_linear_node_shows_where_it_is_cut() {
    let mut table = Table::default();
    let [a, b] = [0, 1].map(|index| table.add(Node::OrdinalVar(index)));
    let (inner, next) = (
        table.linear(-1, &[(1, a)], 1),
        table.add(Node::Successor(a)),
    );
    for (node, expected) in [
        (table.linear(0, &[], 1), "0"),
        (table.linear(-3, &[], 1), "[-3]"),
        (table.linear(3, &[], 2), "[3/2]"),
        (table.linear(0, &[(1, a)], 1), "[α]"),
        (table.linear(0, &[(1, a)], 2), "[α/2]"),
        (table.linear(1, &[(1, a)], 2), "[(α + 1)/2]"),
        (table.linear(5, &[(-2, a), (1, b)], 1), "[5 - 2·α + β]"),
        (table.linear(-5, &[(-1, a), (0, b)], 1), "[-α + 0·β - 5]"),
        (table.linear(0, &[(1, b), (-1, inner)], 1), "[β - [α - 1]]"),
        (table.linear(0, &[(2, next)], 1), "[2·(α+1)]"),
        (table.add(Node::Successor(inner)), "[α - 1]+1"),
        (
            table.linear(i32::MIN, &[(i32::MIN, a)], 1),
            "[-2147483648·α - 2147483648]",
        ),
    ] {
        assert_eq!(table.show_over(node, Style::Text), expected);
    }
}

#[test]
fn a_proposition_is_written_as_one_where_it_is_tested() {
    let mut table = Table::default();
    let [a, b] = [0, 1].map(|index| table.add(Node::OrdinalVar(index)));
    let less = table.add(Node::comparison(a, Relation::Less, b));
    let at_most = table.add(Node::comparison(a, Relation::AtMost, b));
    let (not, unit) = (table.add(Node::negation(a)), table.product(&[]));
    let context = table.add(Node::Context(vec![less, at_most, not, a]));
    assert_eq!(
        table.show_over(context, Style::Text),
        "⟨α < β⟩, ⟨α ≤ β⟩, ⟨not α⟩, α"
    );
    let indexed = table.add(Node::At(unit, less));
    let guarded = table.add(Node::And(indexed, at_most));
    assert_eq!(table.show_over(guarded, Style::Text), "{}(β - α) ∧ ⟨α ≤ β⟩");
    assert!(table.show_over(guarded, Style::Latex).is_ascii());
}

#[test]
fn a_family_is_folded_only_if_its_numbers_agree() {
    let mut table = Table::default();
    let family = |table: &mut Table, element: Node, step: i32| {
        let (own, n) = (table.add(Node::TypeVar(0)), table.add(Node::OrdinalVar(0)));
        let (index, element) = (table.linear(-step, &[(1, n)], 1), table.add(element));
        let (rest, unit) = (table.add(Node::At(own, index)), table.product(&[]));
        let (guarded, size) = (
            table.add(Node::And(element, index)),
            table.add(Node::Infinity),
        );
        let cell = table.product(&[("1", guarded), ("2", rest)]);
        let body = table.add(Node::Conditional(n, cell, unit));
        let family = table.add(Node::Family(body));
        table.mu(size, family)
    };
    let pattern = family(&mut table, Node::TypeVar(1), 1);
    table.define("Vec", &[], &["A"], pattern);
    let (vector, three) = (
        family(&mut table, Node::Sum(vec![]), 1),
        table.linear(3, &[], 1),
    );
    let applied = table.add(Node::At(vector, three));
    assert_eq!(table.show(applied), "Vec([])(3)");
    let other = family(&mut table, Node::Sum(vec![]), 2);
    assert_eq!(
        table.show(other),
        "μX.λα.α ? ([] ∧ [α - 2]) × X(α - 2) : {}"
    );
}

#[test]
fn a_numeral_is_written_in_base_ten() {
    let mut table = Table::default();
    let mut show = |labels: [&str; 2], digits: &[u32]| {
        let ([zero, successor], digits) = (labels.map(|it| table.text(it)), digits.into());
        let node = table.add(Node::Numeral {
            zero,
            successor,
            digits,
        });
        table.show(node)
    };
    for number in [0, 9, 1_000_000_000, 1 << 32, 10_u128.pow(27) + 1, u128::MAX] {
        let digits = (0..4)
            .map(|at| number >> (32 * at))
            .take_while(|&rest| rest > 0);
        let digits = Vec::from_iter(digits.map(|rest| rest as u32));
        assert_eq!(show(["Z", "S"], &digits), number.to_string());
    }
    assert_eq!(show(["S", "Z"], &[12]), "Z^12 S");
    assert_eq!(show(["Z", "S"], &[1; 1_041]), ELLIPSIS);
}

#[test]
fn each_fact_is_an_inequality() {
    let mut table = Table::default();
    let size = table.add(Node::Infinity);
    let third = table.linear(-1, &[(1, size)], 3);
    let facts = Facts(vec![
        (1, Fact::Positive, size),
        (2, Fact::Zero, size),
        (1, Fact::AtLeast, third),
        (1, Fact::AtMost, third),
    ]);
    assert_eq!(
        table.printer().inequalities(&facts),
        "(1 ≤ ∞) + 2·(∞ ≤ 0) + (∞ - 1 ≤ 3·[(∞ - 1)/3] + 2) + (3·[(∞ - 1)/3] ≤ ∞ - 1) is absurd"
    );
}

#[test]
fn the_printer_of_format_1_prints_the_same() {
    let file = include_bytes!("../../../../certificate/tests/golden/format-1.subcert");
    let (first, current) = (
        subcert_certificate::decode(file).unwrap(),
        decode(file).unwrap(),
    );
    let mut old = subcert_notation::Printer::new(&first);
    let mut new = subcert_notation::current::Printer::new(&current);
    for style in [Style::Text, Style::Latex] {
        (old.options.style, new.options.style) = (style, style);
        for position in 0..first.claims.len() {
            assert_eq!(old.claim(position), new.claim(position));
            assert_eq!(old.mentions(), new.mentions());
            assert_eq!(old.definitions(), new.definitions());
            assert_eq!(old.addresses().of(position), new.addresses().of(position));
        }
    }
    assert_eq!(old.name(NodeId(0), "x").node(NodeId(0)), "x");
}
