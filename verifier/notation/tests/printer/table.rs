//! Builds node tables, with whatever hints a test wants to tell.

use std::collections::HashMap;

use subcert_certificate::current::{
    Abbreviation, Binder, BinderName, Certificate, Claim, ClaimKind, Field, Fixpoint, Node, NodeId,
    Statement, TextId, Theorem, TheoremId,
};
use subcert_notation::current::Printer;

#[derive(Default)]
pub struct Table {
    pub certificate: Certificate,
    nodes: HashMap<Node, NodeId>,
    texts: HashMap<String, TextId>,
}

impl Table {
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.certificate)
    }

    pub fn show(&self, node: NodeId) -> String {
        self.printer().node(node)
    }

    pub fn text(&mut self, text: &str) -> TextId {
        *self.texts.entry(text.to_owned()).or_insert_with(|| {
            self.certificate.texts.push(text.to_owned());
            TextId(self.certificate.texts.len() as u32 - 1)
        })
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        *self.nodes.entry(node).or_insert_with_key(|node| {
            self.certificate.nodes.push(node.clone());
            NodeId(self.certificate.nodes.len() as u32 - 1)
        })
    }

    pub fn named(&mut self, name: &str, node: Node) -> NodeId {
        let (name, node) = (self.text(name), self.add(node));
        let hints = &mut self.certificate.hints.binders;
        if hints.last().is_none_or(|last| last.node < node) {
            hints.push(BinderName { node, name });
        }
        node
    }

    pub fn fields(&mut self, fields: &[(&str, NodeId)]) -> Vec<Field> {
        fields
            .iter()
            .map(|&(label, node)| (self.text(label), node))
            .collect()
    }

    pub fn product(&mut self, fields: &[(&str, NodeId)]) -> NodeId {
        let fields = self.fields(fields);
        self.add(Node::Product {
            fields,
            extensible: false,
        })
    }

    pub fn sum(&mut self, constructors: &[(&str, NodeId)]) -> NodeId {
        let constructors = self.fields(constructors);
        self.add(Node::Sum(constructors))
    }

    pub fn record(&mut self, fields: &[(&str, NodeId)]) -> NodeId {
        let fields = self.fields(fields);
        self.add(Node::Record(fields))
    }

    pub fn construct(&mut self, label: &str, payload: NodeId) -> NodeId {
        let label = self.text(label);
        self.add(Node::Construct(label, payload))
    }

    pub fn forall(&mut self, name: &str, body: NodeId) -> NodeId {
        self.named(name, Node::Forall(Binder::Type, body))
    }

    pub fn mu(&mut self, size: NodeId, body: NodeId) -> NodeId {
        let fixpoint = Fixpoint::Mu;
        self.add(Node::Recursive {
            fixpoint,
            size,
            body,
        })
    }

    pub fn nat(&mut self) -> NodeId {
        let (own, unit, size) = (
            self.add(Node::TypeVar(0)),
            self.product(&[]),
            self.add(Node::Infinity),
        );
        let body = self.sum(&[("S", own), ("Z", unit)]);
        self.mu(size, body)
    }

    /// `element` is under the binder of the list.
    pub fn list(&mut self, size: NodeId, element: NodeId) -> NodeId {
        let (own, unit) = (self.add(Node::TypeVar(0)), self.product(&[]));
        let cell = self.product(&[("hd", element), ("tl", own)]);
        let body = self.sum(&[("Cons", cell), ("Nil", unit)]);
        self.mu(size, body)
    }

    pub fn define(&mut self, name: &str, ordinals: &[&str], types: &[&str], body: NodeId) {
        let abbreviation = Abbreviation {
            name: self.text(name),
            ordinals: ordinals.iter().map(|name| self.text(name)).collect(),
            types: types.iter().map(|name| self.text(name)).collect(),
            body,
            claims_before: self.certificate.claims.len() as u32,
        };
        self.certificate.hints.abbreviations.push(abbreviation);
    }

    /// Claims `val name : ty`, and returns the constant.
    pub fn val(&mut self, name: &str, ty: NodeId) -> NodeId {
        let theorem = TheoremId(self.certificate.theorems.len() as u32);
        let (kind, term) = (ClaimKind::Val(self.text(name)), self.add(Node::Abort));
        self.certificate.theorems.push(Theorem {
            statement: Statement::Typing { term, ty },
            blocks: Vec::new(),
        });
        self.certificate.claims.push(Claim {
            kind,
            optional: false,
            theorem,
        });
        self.add(Node::Constant(theorem))
    }
}
