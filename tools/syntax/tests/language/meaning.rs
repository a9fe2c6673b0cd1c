//! The shape of the program that the prover is given.

use subcert_syntax::{ClaimId, ClaimKind, Expectation, OrdinalBase, Program, Term, Type, TypeId};

use crate::{ends_with_a_repeat, load};

fn last_val(program: &Program) -> (Option<TypeId>, &Term) {
    match program.claims().last().unwrap().kind {
        ClaimKind::Val { ty, term, .. } => (ty, program.term(term)),
        other => panic!("not a val: {other:?}"),
    }
}

fn declared(program: &Program) -> &Type {
    program.ty(last_val(program).0.unwrap())
}

#[test]
fn a_recursive_val_is_a_fixpoint() {
    let program = load("val rec[2] f : {} = fun x → f");
    let Term::Fix {
        limit: Some(2),
        body,
        ..
    } = *last_val(&program).1
    else {
        panic!()
    };
    let Term::Lambda {
        annotation: None,
        body,
        ..
    } = *program.term(body)
    else {
        panic!()
    };
    assert_eq!(*program.term(body), Term::Var(1));
    assert_eq!(program.sources().snippet(program.claims()[0].span), "f");
    assert_eq!(program.sources().place(program.span(body)), "test.typ:1:29");
}

#[test]
fn flags_are_not_binders_or_holes() {
    let program = load("check {} ⊆ ? ?val x = A !check ?X.X < !X.X !val y = A ?check ? ⊆ ?");
    let flags: Vec<_> = program
        .claims()
        .iter()
        .map(|claim| claim.expectation)
        .collect();
    use Expectation::*;
    assert_eq!(flags, [Holds, Either, Fails, Fails, Either]);
}

#[test]
fn a_flagged_val_binds_nothing() {
    let program = load("val x = A !val x = B ?val x = C val y = x");
    assert_eq!(*last_val(&program).1, Term::Constant(ClaimId(0)));
}

#[test]
fn labels_of_types_are_sorted_by_bytes() {
    let program = load(&format!("val x : {} = A", ["{}"; 11].join(" × ")));
    let Type::Product { fields, .. } = declared(&program) else {
        panic!()
    };
    let labels: Vec<_> = fields
        .iter()
        .map(|&(label, _)| program.text(label))
        .collect();
    assert_eq!(labels[..4], ["1", "10", "11", "2"]);
}

#[test]
fn the_first_parameter_is_variable_zero() {
    let program = load("type F(α, β, X, Y) = X → μβ R.Y");
    let Type::Arrow(domain, codomain) = *program.ty(program.abbreviations()[0].body) else {
        panic!()
    };
    let Type::Recursive { size, body, .. } = *program.ty(codomain) else {
        panic!()
    };
    assert_eq!(*program.ty(domain), Type::Var(0));
    assert_eq!(
        (size.base, program.ty(body)),
        (OrdinalBase::Var(1), &Type::Var(2))
    );
}

#[test]
fn holes_are_distinct_even_through_an_abbreviation() {
    for ty in [
        "? → ?",
        "H → H",
        "? → H",
        "H → ?",
        "(μ¿ X.X) → μ¿ X.X",
        "O → O",
    ] {
        let program = load(&format!("type H = ? type O = μ¿ X.X val x : {ty} = A"));
        assert!(
            matches!(declared(&program), Type::Arrow(left, right) if left != right),
            "{ty}"
        );
        assert!(program.abbreviations().is_empty());
    }
}

#[test]
fn a_dot_is_left_to_the_prover_only_when_the_type_is_unknown() {
    for (definition, known) in [("m : ∃X.X", true), ("m : ∃X.X × ?", false), ("m", false)] {
        let program = load(&format!("val {definition} = A val x = (A : m.X)"));
        let Term::Ascribe(_, ty) = *last_val(&program).1 else {
            panic!()
        };
        match program.ty(ty) {
            Type::Witness { .. } => assert!(known),
            Type::Projection { .. } => assert!(!known),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn an_epsilon_may_mention_a_parameter_that_is_closed_at_its_use() {
    let program =
        load("val c = A type E(Y) = εX(c ∈ X × Y) check {} ⊆ E([]) check {} ⊆ εX(c ∈ X × [])");
    assert!(ends_with_a_repeat(&program));
}

#[test]
fn originals_follow_what_names_refer_to() {
    let program = load("val a = A val b = a val a = A !val b = a val a = B val b = a val c = a");
    let originals: Vec<_> = program
        .claims()
        .iter()
        .map(|claim| claim.original.0)
        .collect();
    assert_eq!(originals, [0, 1, 0, 1, 4, 5, 6]);
}

#[test]
fn strings_have_four_escapes() {
    let program = load(r#"val x = print("a\n\t\"\\ (* é")"#);
    let Term::Print(text) = *last_val(&program).1 else {
        panic!()
    };
    assert_eq!(program.text(text), "a\n\t\"\\ (* é");
}
