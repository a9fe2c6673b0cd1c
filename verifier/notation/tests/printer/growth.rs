//! Long chains of types, on which the printer's fuel must not run out, and shared types.

use subcert_certificate::current::{Node, NodeId};
use subcert_notation::current::Printer;

use crate::table::Table;

const LINKS: usize = 2000;

fn definitions(printer: &mut Printer) -> Vec<String> {
    let all = printer.definitions().into_iter();
    all.map(|definition| definition.text).collect()
}

/// `Tn(A) = [C of Tn-1(A)]`, which all look alike. Returns each at `{}`.
fn chain_with_parameter(t: &mut Table) -> Vec<NodeId> {
    let (mut body, mut instance) = (t.add(Node::TypeVar(0)), t.product(&[]));
    let link = |n| {
        let label = if n == 0 { "Z" } else { "C" };
        (body, instance) = (t.sum(&[(label, body)]), t.sum(&[(label, instance)]));
        t.define(&format!("T{n}"), &[], &["A"], body);
        instance
    };
    (0..LINKS).map(link).collect()
}

#[test]
fn every_link_of_a_chain_with_a_parameter_is_folded() {
    let mut t = Table::default();
    let instances = chain_with_parameter(&mut t);
    let mut printer = t.printer();
    for (n, &instance) in instances.iter().enumerate() {
        assert_eq!(printer.node(instance), format!("T{n}({{}})"));
    }
    for (n, text) in definitions(&mut printer).iter().enumerate().skip(1) {
        assert_eq!(*text, format!("type T{n}(A) = [C of T{}(A)]", n - 1));
    }
}

#[test]
fn every_link_of_a_chain_of_recursive_types_is_an_equation() {
    let mut t = Table::default();
    let (own, size, mut ty) = (
        t.add(Node::TypeVar(0)),
        t.add(Node::Infinity),
        t.product(&[]),
    );
    for n in 0..LINKS {
        let (name, body) = (format!("T{n}"), t.sum(&[("C", ty), ("D", own)]));
        let fixpoint = subcert_certificate::Fixpoint::Mu;
        ty = t.named(
            &name,
            Node::Recursive {
                fixpoint,
                size,
                body,
            },
        );
        t.define(&name, &[], &[], ty);
    }
    let mut printer = t.printer();
    printer.node(ty);
    let all = definitions(&mut printer);
    assert_eq!(all.len(), LINKS);
    assert!(all.iter().all(|text| text.starts_with("type rec ")));
}

/// A variant that is too long to repeat, with `payload` in it.
fn long(t: &mut Table, payload: NodeId) -> NodeId {
    let (unit, labels) = (
        t.product(&[]),
        ["A", "B", "C"].map(|letter| letter.repeat(200)),
    );
    t.sum(&[
        (&labels[0], unit),
        (&labels[1], unit),
        (&labels[2], payload),
    ])
}

fn sharing(t: &Table) -> Printer<'_> {
    let mut printer = t.printer();
    printer.options.share = true;
    printer
}

#[test]
fn a_long_type_is_named_only_if_it_is_closed_and_repeated() {
    let mut t = Table::default();
    let (unit, variable) = (t.product(&[]), t.add(Node::TypeVar(0)));
    let (closed, open) = (long(&mut t, unit), long(&mut t, variable));
    let twice = t.add(Node::Arrow(open, open));
    let polymorphic = t.forall("X", twice);
    t.val("a", closed);
    t.val("f", polymorphic);
    for position in 0..2 {
        assert_eq!(sharing(&t).claim(position), t.printer().claim(position));
    }
    t.val("b", closed);
    let mut printer = sharing(&t);
    assert_eq!(printer.claim(0), "val a : Type_1");
    assert_eq!(
        definitions(&mut printer),
        [format!("type Type_1 = {}", t.show(closed))]
    );
    assert_eq!(printer.claim(2), "val b : Type_1");
    assert!(printer.definitions().is_empty());
}

#[test]
fn a_shared_type_is_defined_between_what_it_uses_and_what_uses_it() {
    let mut t = Table::default();
    let nat = t.nat();
    let shared = long(&mut t, nat);
    let (early, late) = (t.sum(&[("E", shared)]), t.sum(&[("L", shared)]));
    for (name, body) in [("Early", early), ("Nat", nat), ("Late", late)] {
        t.define(name, &[], &[], body);
    }
    let function = t.add(Node::Arrow(early, late));
    t.val("f", function);
    let mut printer = sharing(&t);
    assert_eq!(printer.claim(0), "val f : Early → Late");
    let mut defined = Vec::new();
    for definition in printer.definitions() {
        let name = |at: &subcert_notation::Mention| definition.text[at.bytes.clone()].to_owned();
        let names = Vec::from_iter(definition.mentions.iter().map(name));
        assert!(
            names[1..].iter().all(|name| defined.contains(name)),
            "{names:?}"
        );
        defined.push(names[0].clone());
    }
    // `Early` cannot use a type that mentions `Nat`.
    assert_eq!(defined, ["Type_2", "Early", "Nat", "Type_1", "Late"]);
}
