//! Terms and types for the tests of the layers, which know no source text.

use subcert_certificate::current::{Fixpoint, Node, NodeId, TextId, TheoremId};

use crate::{Definitions, Table};

/// The labels, in the order of their texts.
pub const TEXTS: [&str; 8] = ["Cons", "Fls", "Nil", "S", "Tru", "Z", "hd", "tl"];
pub const CONS: TextId = TextId(0);
pub const FLS: TextId = TextId(1);
pub const NIL: TextId = TextId(2);
pub const S: TextId = TextId(3);
pub const TRU: TextId = TextId(4);
pub const Z: TextId = TextId(5);
pub const HD: TextId = TextId(6);
pub const TL: TextId = TextId(7);

/// By constant: its term and its type.
pub struct Constants(Vec<(NodeId, NodeId)>);

impl Definitions for Constants {
    fn ty(&mut self, _: &mut Table, constant: TheoremId) -> Option<NodeId> {
        Some(self.0.get(constant.index())?.1)
    }

    fn term(&mut self, _: &mut Table, constant: TheoremId) -> Option<NodeId> {
        Some(self.0.get(constant.index())?.0)
    }

    fn numerals(&self) -> Option<[TextId; 2]> {
        Some([Z, S])
    }
}

/// A term or a type as a tree.
pub struct Tree(Node, Vec<Tree>);

const HOLE: NodeId = NodeId(0);

fn holes<const N: usize>(items: [(TextId, Tree); N]) -> (Vec<(TextId, NodeId)>, Vec<Tree>) {
    items
        .into_iter()
        .map(|(label, tree)| ((label, HOLE), tree))
        .unzip()
}

impl Tree {
    pub fn add_to(self, table: &mut Table) -> NodeId {
        let (mut node, mut children) = (self.0, self.1.into_iter());
        node.edit(|_| children.next().unwrap().add_to(table), |text| text);
        table.add(node)
    }
}

pub fn var(index: u32) -> Tree {
    Tree(Node::Var(index), Vec::new())
}

pub fn fun(body: Tree) -> Tree {
    Tree(Node::Lambda(HOLE), vec![body])
}

pub fn fix(body: Tree) -> Tree {
    Tree(Node::Fix(HOLE), vec![body])
}

pub fn call<const N: usize>(function: Tree, arguments: [Tree; N]) -> Tree {
    let apply = |function, argument| Tree(Node::Apply(HOLE, HOLE), vec![function, argument]);
    arguments.into_iter().fold(function, apply)
}

pub fn successor(number: Tree) -> Tree {
    Tree(Node::Construct(S, HOLE), vec![number])
}

pub fn bare(constructor: TextId) -> Tree {
    Tree(
        Node::Construct(constructor, HOLE),
        vec![Tree(Node::Record(Vec::new()), Vec::new())],
    )
}

/// Each branch binds its payload.
pub fn case<const N: usize>(scrutinee: Tree, branches: [(TextId, Tree); N]) -> Tree {
    let (branches, bodies) = holes(branches);
    let node = Node::Case {
        scrutinee: HOLE,
        branches,
        default: None,
    };
    Tree(
        node,
        [scrutinee]
            .into_iter()
            .chain(bodies.into_iter().map(fun))
            .collect(),
    )
}

fn product<const N: usize>(fields: [(TextId, Tree); N]) -> Tree {
    let (fields, types) = holes(fields);
    Tree(
        Node::Product {
            fields,
            extensible: false,
        },
        types,
    )
}

fn sum<const N: usize>(constructors: [(TextId, Tree); N]) -> Tree {
    let (constructors, types) = holes(constructors);
    Tree(Node::Sum(constructors), types)
}

fn mu(body: impl FnOnce(Tree) -> Tree) -> Tree {
    let node = Node::Recursive {
        fixpoint: Fixpoint::Mu,
        size: HOLE,
        body: HOLE,
    };
    Tree(
        node,
        vec![
            Tree(Node::Infinity, Vec::new()),
            body(Tree(Node::TypeVar(0), Vec::new())),
        ],
    )
}

pub fn arrow(domain: Tree, codomain: Tree) -> Tree {
    Tree(Node::Arrow(HOLE, HOLE), vec![domain, codomain])
}

pub fn nat() -> Tree {
    mu(|own| sum([(S, own), (Z, product([]))]))
}

pub fn list(element: Tree) -> Tree {
    mu(|own| {
        sum([
            (CONS, product([(HD, element), (TL, own)])),
            (NIL, product([])),
        ])
    })
}

/// `less`, as the only constant.
pub fn with_less(table: &mut Table) -> Constants {
    let on_m = case(
        var(2),
        [(S, call(var(4), [var(0), var(1)])), (Z, bare(TRU))],
    );
    let term = fix(fun(fun(case(var(0), [(S, on_m), (Z, bare(FLS))]))));
    let ty = arrow(
        nat(),
        arrow(nat(), sum([(FLS, product([])), (TRU, product([]))])),
    );
    Constants(vec![(term.add_to(table), ty.add_to(table))])
}

/// `fix f i n → if less i n then f next n else i`, where `next` is made of `i`.
pub fn counter(table: &mut Table, next: impl FnOnce(Tree) -> Tree) -> (NodeId, NodeId) {
    let test = call(
        Tree(Node::Constant(TheoremId(0)), Vec::new()),
        [var(1), var(0)],
    );
    let body = case(
        test,
        [(FLS, var(2)), (TRU, call(var(3), [next(var(2)), var(1)]))],
    );
    (
        fix(fun(fun(body))).add_to(table),
        arrow(nat(), arrow(nat(), nat())).add_to(table),
    )
}
