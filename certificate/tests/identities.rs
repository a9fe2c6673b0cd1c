//! Identities follow what a statement means, and nothing else.

use std::collections::HashSet;

use subcert_certificate::current::{
    Binder, Certificate, Fixpoint, GeneralSequent, Identity, MAX_SPELLINGS, Node, NodeId,
    Statement, TextId, Theorem, TheoremId, decode,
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

fn linear(constant: i32, terms: &[(i32, NodeId)], divisor: u32) -> Node {
    let terms = terms.into();
    Node::Linear {
        constant,
        terms,
        divisor,
    }
}

fn numeral(zero: TextId, successor: TextId, digits: &[u32]) -> Node {
    let digits = digits.into();
    Node::Numeral {
        zero,
        successor,
        digits,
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
fn those_of_format_2_are_frozen() {
    let golden = decode(include_bytes!("golden/format-2.subcert")).unwrap();
    let identities = golden.identities().unwrap();
    let frozen = include_str!("golden/format-2.identities").lines();
    assert!(identities.iter().map(Identity::to_string).eq(frozen));
}

#[test]
fn the_heads_of_format_2_are_as_specified() {
    let hash = |parts: &[&[u8]]| *blake3::hash(&parts.concat()).as_bytes();
    let numbers = |all: &[i32]| Vec::from_iter(all.iter().flat_map(|it| it.to_le_bytes()));
    let (s, z, infinity) = (hash(&[b"\xFFS"]), hash(&[b"\xFFZ"]), hash(&[&[23]]));
    let term = hash(&[&[34], &z, &s, &numbers(&[1, 100_001])]);
    let index = hash(&[&[29], &numbers(&[-5, 2, 3, -1, 7]), &infinity, &infinity]);
    let nodes = vec![
        Node::Infinity,
        numeral(TextId(1), TextId(0), &[100_001]),
        linear(-5, &[(3, NodeId(0)), (-1, NodeId(0))], 7),
    ];
    let identities = certificate(&["S", "Z"], nodes, vec![typing(1, 2)]).identities();
    let expected = hash(&[&[0xFE], &numbers(&[0]), &term, &index]);
    assert_eq!(identities, Some(vec![Identity(expected)]));
}

#[test]
fn a_small_numeral_has_the_identity_of_its_chain() {
    let (successor, zero) = (TextId(0), TextId(1));
    let mut nodes = vec![
        EMPTY,
        Node::Record(vec![]),
        Node::Construct(zero, NodeId(1)),
    ];
    nodes.extend((2..100_003).map(|below| Node::Construct(successor, NodeId(below))));
    let mut theorems = Vec::new();
    for number in [7, 0, 100_000, 1, 100_001] {
        theorems.extend([typing(number + 2, 0), typing(nodes.len() as u32, 0)]);
        nodes.push(numeral(
            zero,
            successor,
            &[number][..number.min(1) as usize],
        ));
    }
    let all = certificate(&["S", "Z"], nodes, theorems)
        .identities()
        .unwrap();
    let agree = Vec::from_iter(all.chunks(2).map(|pair| pair[0] == pair[1]));
    assert_eq!(agree, [true, true, true, true, false]);
}

/// A caller may ask for identities before the kernel has seen the certificate.
#[test]
fn there_are_none_for_numerals_of_too_many_spellings() {
    let spelled = |count: u32| {
        let (mut nodes, texts) = (vec![EMPTY], vec![""; count as usize]);
        for digit in [1, 2] {
            nodes.extend((0..count).map(|text| numeral(TextId(text), TextId(0), &[digit])));
        }
        let theorems = Vec::from_iter((1..nodes.len() as u32).map(|term| typing(term, 0)));
        certificate(&texts, nodes, theorems).identities()
    };
    assert!(spelled(MAX_SPELLINGS as u32).is_some());
    assert_eq!(spelled(MAX_SPELLINGS as u32 + 1), None);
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
        linear(0, &[], 1), linear(1, &[], 1), linear(-1, &[], 1), linear(0, &[], 2),
        linear(0, &[(1, a)], 1), linear(0, &[(2, a)], 1), linear(0, &[(1, b)], 1),
        linear(0, &[(1, a), (0, a)], 1), Node::Family(a), Node::At(a, b), Node::Indexed(a, b),
        Node::Conditional(a, a, b), Node::Conditional(a, b, a),
        numeral(k, l, &[]), numeral(l, k, &[]), numeral(k, l, &[1]), numeral(k, l, &[0, 1]),
        numeral(l, l, &[0, 1]), numeral(k, k, &[0, 1]), numeral(k, l, &[1, 1]),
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
