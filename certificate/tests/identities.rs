//! Identities follow what a statement means, and nothing else.

use std::collections::HashSet;

use subcert_certificate::{
    Binder, Certificate, Fixpoint, GeneralSequent, Identity, Node, NodeId, Statement, TextId,
    Theorem, TheoremId, decode,
};

fn typing(term: u32, ty: u32) -> Theorem {
    let (term, ty, blocks) = (NodeId(term), NodeId(ty), Vec::new());
    Theorem {
        statement: Statement::Typing { term, ty },
        blocks,
    }
}

fn certificate(texts: &[&str], nodes: Vec<Node>, theorems: Vec<Theorem>) -> Certificate {
    let texts = texts.iter().map(|&text| text.into()).collect();
    Certificate {
        texts,
        nodes,
        theorems,
        ..Certificate::default()
    }
}

const EMPTY: Node = Node::Sum(Vec::new());

/// `a = print(text)`, then `b = a`.
fn two_definitions(text: &str) -> Vec<Identity> {
    let nodes = vec![Node::Constant(TheoremId(0)), Node::Print(TextId(0)), EMPTY];
    let theorems = vec![typing(1, 2), typing(0, 2)];
    certificate(&[text], nodes, theorems).identities().unwrap()
}

#[test]
fn they_cover_the_definitions_used() {
    let (before, after) = (two_definitions("x"), two_definitions("y"));
    assert_ne!(before[0], after[0]);
    assert_ne!(before[1], after[1]);
    assert_ne!(before[0], before[1]);
}

#[test]
fn they_do_not_depend_on_positions() {
    let nodes = vec![
        EMPTY,
        Node::Abort,
        Node::Print(TextId(1)),
        Node::Constant(TheoremId(1)),
    ];
    let theorems = vec![typing(1, 0), typing(2, 0), typing(3, 0)];
    let moved = certificate(&["a", "x"], nodes, theorems)
        .identities()
        .unwrap();
    assert_eq!(moved[1..], two_definitions("x"));
}

#[test]
fn they_do_not_depend_on_lemmas() {
    let nodes = vec![
        Node::Constant(TheoremId(1)),
        Node::Print(TextId(0)),
        EMPTY,
        Node::TypeVar(0),
        Node::Exists(Binder::Type, NodeId(3)),
    ];
    let lemma = typing(1, 4);
    let theorems = vec![lemma.clone(), typing(1, 2), lemma, typing(0, 2)];
    let all = certificate(&["x"], nodes, theorems).identities().unwrap();
    assert_eq!([all[1], all[3]][..], two_definitions("x"));
}

#[test]
fn those_of_format_1_are_frozen_and_ignore_proofs_names_and_hints() {
    let mut golden = decode(include_bytes!("golden/format-1.subcert")).unwrap();
    golden.claims.clear();
    golden.hints = Default::default();
    golden
        .theorems
        .iter_mut()
        .for_each(|theorem| theorem.blocks.clear());
    let identities = golden.identities().unwrap();
    let frozen = include_str!("golden/format-1.identities").lines();
    assert!(identities.iter().map(Identity::to_string).eq(frozen));
    assert_eq!(
        format!("{:.8}", identities[0]),
        identities[0].to_string()[..8]
    );
}

#[test]
fn they_tell_similar_nodes_apart() {
    let (a, b, k, l) = (NodeId(0), NodeId(1), TextId(0), TextId(1));
    let product = |extensible| Node::Product {
        fields: vec![(k, a)],
        extensible,
    };
    let case = |branches, default| Node::Case {
        scrutinee: a,
        branches,
        default,
    };
    let recursive = |fixpoint| Node::Recursive {
        fixpoint,
        size: a,
        body: b,
    };
    let parameter = |index, bound| Node::Parameter {
        sequent: a,
        index,
        bound,
    };
    let sequent = |bounds: &[_], positives: &[_], carried: &[_]| {
        let (bounds, positives, carried) = (bounds.into(), positives.into(), carried.into());
        let statement = typing(0, 1).statement;
        Node::Sequent(Box::new(GeneralSequent {
            bounds,
            positives,
            carried,
            statement,
        }))
    };
    #[rustfmt::skip]
    let similar = [
        Node::Var(0), Node::Var(1), Node::TypeVar(0), Node::OrdinalVar(0),
        Node::Lambda(a), Node::Fix(a), Node::Apply(a, b), Node::Apply(b, a), Node::Arrow(a, b),
        Node::Project(a, k), Node::Project(a, l), Node::Construct(k, a),
        Node::Record(vec![(k, a)]), Node::Sum(vec![(k, a)]), Node::Sum(vec![(l, a)]),
        product(true), product(false), case(vec![], Some(a)), case(vec![(k, a)], None),
        Node::Forall(Binder::Type, a), Node::Forall(Binder::Ordinal, a),
        Node::Exists(Binder::Type, a), recursive(Fixpoint::Mu), recursive(Fixpoint::Nu),
        parameter(0, None), parameter(1, None), parameter(0, Some(a)),
        sequent(&[Some(a), None], &[], &[]), sequent(&[None, Some(a)], &[], &[]),
        sequent(&[None, None], &[a], &[]), sequent(&[None, None], &[], &[a]),
    ];
    let identity = |node: &Node| {
        let nodes = vec![Node::Abort, Node::Infinity, node.clone()];
        certificate(&["k", "l"], nodes, vec![typing(2, 0)])
            .identities()
            .unwrap()
    };
    assert_eq!(
        similar.iter().map(identity).collect::<HashSet<_>>().len(),
        similar.len()
    );
}

#[test]
fn deep_and_shared_nodes_are_hashed_once() {
    let doubled = (0..100_000).map(|n| Node::Arrow(NodeId(n), NodeId(n)));
    let nodes = [EMPTY].into_iter().chain(doubled).collect();
    let identities = certificate(&[], nodes, vec![typing(0, 100_000); 1000]).identities();
    assert_eq!(identities.map(|all| all.len()), Some(1000));
}

#[test]
fn an_ill_formed_statement_has_none() {
    let ill_formed = [
        Node::Lambda(NodeId(0)),
        Node::Lambda(NodeId(9)),
        Node::Print(TextId(0)),
        Node::Constant(TheoremId(0)),
    ];
    for node in ill_formed {
        assert_eq!(
            certificate(&[], vec![node], vec![typing(0, 0)]).identities(),
            None
        );
    }
}
