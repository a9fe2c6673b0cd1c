//! Merkle identities of statements.

use std::fmt;

use crate::{Certificate, Field, Node, NodeId, Statement, TextId};

/// A blake3 digest of what a theorem states, and of every definition that the statement uses.
///
/// It does not depend on the proof, on names, on hints or on positions in the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity(pub [u8; 32]);

/// In 64 hexadecimal digits; a precision, as in `{:.12}`, keeps the first few.
impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&blake3::Hash::from_bytes(self.0).to_hex())
    }
}

impl Certificate {
    /// The identity of each theorem.
    ///
    /// This is `None` only if a statement holds a dangling or forward reference, and so never for
    /// a certificate that the kernel accepts.
    pub fn identities(&self) -> Option<Vec<Identity>> {
        let text = |text: &String| digest(&[&[TEXT], text.as_bytes()].concat());
        let mut digests = Digests {
            texts: self.texts.iter().map(text).collect(),
            nodes: vec![None; self.nodes.len()],
            theorems: Vec::with_capacity(self.theorems.len()),
            input: Vec::new(),
        };
        for theorem in &self.theorems {
            digests.reach(&self.nodes, theorem.statement.parts())?;
            digests.input = vec![STATEMENT];
            digests.statement(theorem.statement)?;
            digests.theorems.push(digest(&digests.input));
        }
        Some(digests.theorems)
    }
}

/// The first byte hashed tells a text and a statement from a node, which starts with its tag.
const TEXT: u8 = 0xFF;
const STATEMENT: u8 = 0xFE;

fn digest(bytes: &[u8]) -> Identity {
    Identity(blake3::hash(bytes).into())
}

struct Digests {
    texts: Vec<Identity>,
    nodes: Vec<Option<Identity>>,
    theorems: Vec<Identity>,
    /// The bytes of the item being hashed.
    input: Vec<u8>,
}

impl Digests {
    /// Hashes `roots` and all that lies below them, children first.
    fn reach(&mut self, nodes: &[Node], roots: [NodeId; 2]) -> Option<()> {
        let mut stack = Vec::from(roots.map(|root| (root, false)));
        while let Some((id, children_done)) = stack.pop() {
            let node = nodes.get(id.index())?;
            if children_done {
                self.input.clear();
                self.describe(node)?;
                self.nodes[id.index()] = Some(digest(&self.input));
            } else if self.nodes[id.index()].is_none() {
                stack.push((id, true));
                let earlier = node.children().filter(|&child| child < id);
                stack.extend(earlier.map(|child| (child, false)));
            }
        }
        Some(())
    }

    /// Writes the node's tag, its numbers, its labels, then its children.
    fn describe(&mut self, node: &Node) -> Option<()> {
        self.input.push(tag(node));
        match node {
            Node::Var(index)
            | Node::TypeVar(index)
            | Node::OrdinalVar(index)
            | Node::Parameter { index, .. } => self.number(*index as usize),
            Node::Project(_, text) | Node::Construct(text, _) | Node::Print(text) => {
                self.text(*text)?;
            }
            Node::Record(fields)
            | Node::Sum(fields)
            | Node::Case {
                branches: fields, ..
            } => self.labels(fields)?,
            Node::Product { fields, extensible } => {
                self.number(usize::from(*extensible));
                self.labels(fields)?;
            }
            Node::Constant(theorem) => self.input.extend(self.theorems.get(theorem.index())?.0),
            Node::Forall(binder, _) | Node::Exists(binder, _) => self.number(*binder as usize),
            Node::Recursive { fixpoint, .. } => self.number(*fixpoint as usize),
            Node::Sequent(sequent) => {
                self.number(sequent.bounds.len());
                for bound in &sequent.bounds {
                    self.number(usize::from(bound.is_some()));
                }
                self.number(sequent.positives.len());
                self.number(statement_tag(sequent.statement));
            }
            _ => {}
        }
        node.children().try_for_each(|child| self.node(child))
    }

    fn statement(&mut self, statement: Statement) -> Option<()> {
        self.number(statement_tag(statement));
        let parts = statement.parts();
        parts.into_iter().try_for_each(|part| self.node(part))
    }

    fn labels(&mut self, fields: &[Field]) -> Option<()> {
        self.number(fields.len());
        fields.iter().try_for_each(|&(label, _)| self.text(label))
    }

    fn number(&mut self, number: usize) {
        self.input.extend((number as u32).to_le_bytes());
    }

    fn text(&mut self, id: TextId) -> Option<()> {
        self.input.extend(self.texts.get(id.index())?.0);
        Some(())
    }

    fn node(&mut self, id: NodeId) -> Option<()> {
        self.input.extend(self.nodes.get(id.index())?.as_ref()?.0);
        Some(())
    }
}

fn statement_tag(statement: Statement) -> usize {
    match statement {
        Statement::Typing { .. } => 0,
        Statement::Subtyping { .. } => 1,
    }
}

/// The node's tag in the binary encoding.
fn tag(node: &Node) -> u8 {
    match node {
        Node::Var(_) => 0,
        Node::Lambda(_) => 1,
        Node::Apply(..) => 2,
        Node::Record(_) => 3,
        Node::Project(..) => 4,
        Node::Construct(..) => 5,
        Node::Case { .. } => 6,
        Node::Fix(_) => 7,
        Node::Constant(_) => 8,
        Node::Print(_) => 9,
        Node::Abort => 10,
        Node::TermWitness { .. } => 11,
        Node::TypeVar(_) => 12,
        Node::Arrow(..) => 13,
        Node::Product { .. } => 14,
        Node::Sum(_) => 15,
        Node::Forall(..) => 16,
        Node::Exists(..) => 17,
        Node::Recursive { .. } => 18,
        Node::And(..) => 19,
        Node::Or(..) => 20,
        Node::TypeWitness { .. } => 21,
        Node::OrdinalVar(_) => 22,
        Node::Infinity => 23,
        Node::Successor(_) => 24,
        Node::OrdinalWitness { .. } => 25,
        Node::Parameter { .. } => 26,
        Node::Context(_) => 27,
        Node::Sequent(_) => 28,
    }
}
