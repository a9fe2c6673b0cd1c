use std::cell::RefCell;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    Binder, Certificate, Claim, ClaimKind, Field, Fixpoint, Node, NodeId, Statement, TextId,
    Theorem, TheoremId,
};
use subcert_syntax::{Loader, Program};

use crate::{Difference, Matched, Mismatch, WORK_LIMIT, match_claims_within};

const TEXTS: [&str; 8] = ["A", "B", "S", "Z", "a", "b", "x", "y"];

pub fn text(text: &str) -> TextId {
    TextId(TEXTS.iter().position(|&known| known == text).unwrap() as u32)
}

pub fn fields(fields: &[(&str, NodeId)]) -> Vec<Field> {
    fields
        .iter()
        .map(|&(label, node)| (text(label), node))
        .collect()
}

pub fn program(source: &str) -> Program {
    Loader::new()
        .load_text("test.typ", source)
        .unwrap_or_else(|error| panic!("{source}: {error}"))
}

/// A table without duplicates, as the kernel requires.
#[derive(Default)]
pub struct Table(RefCell<(Vec<Node>, FxHashMap<Node, NodeId>)>);

/// A claim, with `true` for `?`.
pub type Stated = (ClaimKind, bool, Statement);

pub fn val(name: &str, term: NodeId, ty: NodeId) -> Stated {
    (
        ClaimKind::Val(text(name)),
        false,
        Statement::Typing { term, ty },
    )
}

pub fn eval(term: NodeId, ty: NodeId) -> Stated {
    (ClaimKind::Eval, false, Statement::Typing { term, ty })
}

pub fn check(left: NodeId, right: NodeId) -> Stated {
    (
        ClaimKind::Check,
        false,
        Statement::Subtyping { left, right },
    )
}

pub fn optional((kind, _, statement): Stated) -> Stated {
    (kind, true, statement)
}

impl Table {
    pub fn add(&self, node: Node) -> NodeId {
        let (nodes, ids) = &mut *self.0.borrow_mut();
        *ids.entry(node.clone()).or_insert_with(|| {
            nodes.push(node);
            NodeId(nodes.len() as u32 - 1)
        })
    }

    /// The term `{}`.
    pub fn nothing(&self) -> NodeId {
        self.add(Node::Record(Vec::new()))
    }

    /// The type `{}`.
    pub fn unit(&self) -> NodeId {
        self.product(&[], false)
    }

    /// The type `[label]`.
    pub fn tag(&self, label: &str) -> NodeId {
        self.sum(&[(label, self.unit())])
    }

    pub fn sum(&self, constructors: &[(&str, NodeId)]) -> NodeId {
        self.add(Node::Sum(fields(constructors)))
    }

    pub fn product(&self, components: &[(&str, NodeId)], extensible: bool) -> NodeId {
        self.add(Node::Product {
            fields: fields(components),
            extensible,
        })
    }

    pub fn arrow(&self, domain: NodeId, codomain: NodeId) -> NodeId {
        self.add(Node::Arrow(domain, codomain))
    }

    pub fn type_var(&self, index: u32) -> NodeId {
        self.add(Node::TypeVar(index))
    }

    pub fn forall(&self, body: NodeId) -> NodeId {
        self.add(Node::Forall(Binder::Type, body))
    }

    pub fn for_sizes(&self, body: NodeId) -> NodeId {
        self.add(Node::Forall(Binder::Ordinal, body))
    }

    pub fn recursive(&self, fixpoint: Fixpoint, size: NodeId, body: NodeId) -> NodeId {
        self.add(Node::Recursive {
            fixpoint,
            size,
            body,
        })
    }

    /// `μ size X.[A of X]`
    pub fn mu(&self, size: NodeId) -> NodeId {
        self.recursive(Fixpoint::Mu, size, self.sum(&[("A", self.type_var(0))]))
    }

    /// Each claim gets a theorem of its own.
    pub fn certificate(&self, claims: &[Stated]) -> Certificate {
        let claim = |(index, &(kind, optional, _))| Claim {
            kind,
            optional,
            theorem: TheoremId(index),
        };
        let theorem = |&(_, _, statement): &Stated| Theorem {
            statement,
            blocks: Vec::new(),
        };
        Certificate {
            texts: TEXTS.map(String::from).into(),
            nodes: self.0.borrow().0.clone(),
            theorems: claims.iter().map(theorem).collect(),
            claims: (0..).zip(claims).map(claim).collect(),
            ..Certificate::default()
        }
    }

    pub fn compare(&self, source: &str, claims: &[Stated]) -> Result<Vec<Matched>, Mismatch> {
        compare(source, &self.certificate(claims), WORK_LIMIT)
    }

    /// For a source of one claim: whether its type was inferred.
    pub fn single(&self, source: &str, claim: Stated) -> Result<bool, Difference> {
        let outcome = self.compare(source, &[claim]);
        outcome
            .map(|matched| matched[0].inferred)
            .map_err(|mismatch| mismatch.difference)
    }

    /// Compares the type that `val x` declares.
    pub fn declared(&self, source: &str, ty: NodeId) -> Result<bool, Difference> {
        self.single(&format!("{source} = {{}}"), val("x", self.nothing(), ty))
    }
}

pub fn compare(
    source: &str,
    certificate: &Certificate,
    limit: u64,
) -> Result<Vec<Matched>, Mismatch> {
    match_claims_within(&program(source), certificate, limit)
}
