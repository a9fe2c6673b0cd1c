//! Tables that are small, but huge or deep when written out.

use subcert_certificate::current::{Node, NodeId};
use subcert_notation::{ELLIPSIS, Style};

use crate::table::Table;

fn repeat(
    t: &mut Table,
    start: NodeId,
    times: usize,
    wrap: impl Fn(&mut Table, NodeId) -> NodeId,
) -> NodeId {
    (0..times).fold(start, |inner, _| wrap(t, inner))
}

fn double(t: &mut Table, ty: NodeId) -> NodeId {
    t.add(Node::Arrow(ty, ty))
}

#[test]
fn exponential_sharing_is_cut() {
    let mut t = Table::default();
    let unit = t.product(&[]);
    let ty = repeat(&mut t, unit, 200, double);
    let mut printer = t.printer();
    printer.options.limit = 1000;
    let text = printer.node(ty);
    assert!(printer.elided() && text.contains(ELLIPSIS) && text.len() < 5000);
    assert_eq!(text.matches('(').count(), text.matches(')').count());
}

#[test]
fn exponential_abbreviations_are_matched_without_unfolding() {
    let mut t = Table::default();
    let (parameter, nat) = (t.add(Node::TypeVar(0)), t.nat());
    let (body, instance) = (
        repeat(&mut t, parameter, 200, double),
        repeat(&mut t, nat, 200, double),
    );
    t.define("Huge", &[], &["A"], body);
    assert_eq!(t.show(instance), "Huge(μX.[S of X | Z])");
}

#[test]
fn deep_terms_need_no_deep_stack() {
    let mut t = Table::default();
    let (unit, own) = (t.record(&[]), t.add(Node::Var(0)));
    let number = repeat(&mut t, unit, 50_000, |t, inner| t.construct("S", inner));
    let fixpoints = repeat(&mut t, own, 50_000, |t, inner| t.add(Node::Fix(inner)));
    let print = move || {
        let mut printer = t.printer();
        printer.options.limit = usize::MAX;
        [number, fixpoints].map(|term| printer.node(term))
    };
    let thread = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(print);
    assert!(
        thread
            .unwrap()
            .join()
            .unwrap()
            .iter()
            .all(|text| text.contains(ELLIPSIS))
    );
}

#[test]
fn long_lists_and_offsets_are_not_deep() {
    let mut t = Table::default();
    let (unit, infinity) = (t.record(&[]), t.add(Node::Infinity));
    let nil = t.construct("Nil", unit);
    let list = repeat(&mut t, nil, 10_000, |t, tail| {
        let cell = t.record(&[("hd", unit), ("tl", tail)]);
        t.construct("Cons", cell)
    });
    assert_eq!(t.show(list), format!("[{}]", ["{}"; 10_000].join(", ")));
    let size = repeat(&mut t, infinity, 10_000, |t, inner| {
        t.add(Node::Successor(inner))
    });
    assert_eq!(t.show(size), "∞+10000");
}

#[test]
fn many_huge_phrases_exhaust_the_printer() {
    let mut t = Table::default();
    let label = "A".repeat(256);
    let unit = t.product(&[]);
    let leaf = t.sum(&[(&label, unit)]);
    let ty = repeat(&mut t, leaf, 30, double);
    let mut printer = t.printer();
    let lengths: Vec<_> = (0..2000).map(|_| printer.node(ty).len()).collect();
    assert!(lengths[0] > 60_000 && lengths[1999] < 1000 && printer.exhausted());
}

#[test]
fn what_grows_to_the_left_or_when_escaped_is_cut_too() {
    let mut t = Table::default();
    let (start, label, string) = (
        t.add(Node::Abort),
        t.text(&"a".repeat(200)),
        t.text(&"😀".repeat(5000)),
    );
    let terms = [
        repeat(&mut t, start, 5000, |t, inner| {
            t.add(Node::Apply(inner, start))
        }),
        repeat(&mut t, start, 5000, |t, inner| {
            t.add(Node::Project(inner, label))
        }),
        t.add(Node::Print(string)),
    ];
    let mut printer = t.printer();
    printer.options.limit = 100;
    for style in [Style::Text, Style::Latex] {
        printer.options.style = style;
        for term in terms {
            let text = printer.node(term);
            assert!(printer.elided() && text.len() < 1200, "{text}");
        }
    }
}
