//! Hints and strings that try to make a statement read as another.

use subcert_certificate::current::{Binder, Node, NodeId};
use subcert_notation::{Style, escape};

use crate::table::Table;

#[test]
fn a_binder_never_captures() {
    let mut t = Table::default();
    let (inner, outer) = (t.add(Node::TypeVar(0)), t.add(Node::TypeVar(1)));
    let cast = t.add(Node::Arrow(outer, inner));
    let once = t.named("X", Node::Exists(Binder::Type, cast));
    let ty = t.forall("X", once);
    assert_eq!(t.show(ty), "∀X.∃X1.X → X1");
    t.text("X1");
    assert_eq!(t.show(ty), "∀X.∃X2.X → X2");
}

#[test]
fn a_variable_far_out_is_not_captured_either() {
    let mut t = Table::default();
    let (near, far) = (t.add(Node::Var(0)), t.add(Node::Var(100)));
    let body = t.add(Node::Apply(far, near));
    let mut term = t.named("x", Node::Lambda(body));
    for _ in 0..99 {
        term = t.named("y", Node::Lambda(term));
    }
    let term = t.named("x", Node::Lambda(term));
    let text = t.show(term);
    assert!(
        text.starts_with("fun x ") && text.ends_with(" x1 → x x1"),
        "{text}"
    );
}

#[test]
fn a_binder_is_not_named_like_an_abbreviation() {
    let mut t = Table::default();
    let (nat, own) = (t.nat(), t.add(Node::TypeVar(0)));
    t.define("Nat", &[], &[], nat);
    let body = t.add(Node::Arrow(own, nat));
    let ty = t.forall("Nat", body);
    assert_eq!(t.show(ty), "∀Nat1.Nat1 → Nat");
}

#[test]
fn constants_are_told_from_variables_and_from_each_other() {
    let mut t = Table::default();
    let (unit, own) = (t.product(&[]), t.add(Node::Var(0)));
    let (first, second) = (t.val("f", unit), t.val("f", unit));
    let body = t.record(&[("1", first), ("2", second), ("3", own)]);
    let term = t.named("f", Node::Lambda(body));
    assert_eq!(t.show(term), "fun f1 → (f@1, f, f1)");
    assert_eq!(t.printer().at(1).node(term), "fun f1 → (f, f@2, f1)");
}

#[test]
fn names_that_are_not_identifiers_are_ignored_or_quoted() {
    let mut t = Table::default();
    let own = t.add(Node::TypeVar(0));
    let ty = t.forall("X.X → X", own);
    t.define("{} → {}", &[], &[], ty);
    t.val("safe : {}\nval g", ty);
    let mut printer = t.printer();
    assert_eq!(printer.claim(0), r#"val "safe : {}\nval g" : ∀X.X"#);
    assert_eq!(printer.addresses().of(0), "@1");

    let variant = t.sum(&[("A | B", ty), ("lower", ty)]);
    assert_eq!(t.show(variant), r#"["A | B" of ∀X.X | "lower" of ∀X.X]"#);
    let record = t.product(&[("01", ty), ("in", ty)]);
    assert_eq!(t.show(record), r#"{01 : ∀X.X; "in" : ∀X.X}"#);
}

#[test]
fn ill_formed_abbreviations_are_ignored() {
    let mut t = Table::default();
    let (unit, parameter) = (t.product(&[]), t.add(Node::TypeVar(0)));
    let (open, closed) = (t.sum(&[("K", parameter)]), t.sum(&[("K", unit)]));
    t.define("Anything", &[], &["A"], parameter);
    t.define("Unbound", &[], &[], open);
    t.define("Unused", &[], &["A", "B"], open);
    t.define("Dangling", &[], &[], NodeId(u32::MAX));
    assert_eq!(t.show(closed), "[K]");
}

#[test]
fn a_constructor_that_is_applied_keeps_its_payload() {
    let mut t = Table::default();
    let unit = t.record(&[]);
    let (bare, argument) = (t.construct("K", unit), t.construct("Nil", unit));
    let (applied, tagged) = (
        t.add(Node::Apply(bare, argument)),
        t.construct("K", argument),
    );
    assert_eq!([t.show(applied), t.show(tagged)], ["K {} []", "K []"]);
}

#[test]
fn strings_stay_text() {
    let mut t = Table::default();
    let text = t.text("é\"\\\n\u{1b}[2J\u{202e}\u{200b}\u{3164}$%");
    let term = t.add(Node::Print(text));
    assert_eq!(
        t.show(term),
        r#"print("é\"\\\n\u{1b}[2J\u{202e}\u{200b}\u{3164}$%")"#
    );

    let mut printer = t.printer();
    printer.options.style = Style::Latex;
    let latex = printer.node(term);
    assert!(
        latex.is_ascii() && !latex.contains(['$', '%', '\n', '"']),
        "{latex}"
    );
    assert_eq!(
        escape::latex(r"\input{x}"),
        r"\mbox{\ttfamily {\char92}input{\char123}x{\char125}}"
    );
}
