//! Merkle identities of statements.

use std::collections::HashMap;
use std::fmt;

use crate::current::{Atom, Certificate, Node, NodeId, Statement, TextId};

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
    /// This is `None` only if a statement holds a dangling or forward reference, or numerals past
    /// [`MAX_SPELLINGS`], and so never for a certificate that the kernel accepts.
    pub fn identities(&self) -> Option<Vec<Identity>> {
        let text = |text: &String| digest(&[&[TEXT], text.as_bytes()].concat());
        let mut digests = Digests {
            texts: self.texts.iter().map(text).collect(),
            nodes: vec![None; self.nodes.len()],
            theorems: Vec::with_capacity(self.theorems.len()),
            chains: HashMap::new(),
            input: Vec::new(),
        };
        for theorem in &self.theorems {
            digests.reach(&self.nodes, theorem.statement.parts())?;
            let identity = digests.statement(theorem.statement)?;
            digests.theorems.push(identity);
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

/// Up to this number, a numeral has the digest of the chain of constructors that it denotes. So a
/// statement keeps the identity that it has in format 1, where such chains are written out.
const LONGEST_CHAIN: u32 = 100_000;

/// The most pairs of constructors that the numerals of a certificate may use. A chain is long to
/// hash, and one serves all the numerals of a pair.
pub const MAX_SPELLINGS: usize = 16;

struct Digests {
    texts: Vec<Identity>,
    nodes: Vec<Option<Identity>>,
    theorems: Vec<Identity>,
    /// By the labels of zero and of the successor, the digests of the first numerals.
    chains: HashMap<(TextId, TextId), Vec<Identity>>,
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
                self.nodes[id.index()] = Some(self.node(node)?);
            } else if self.nodes[id.index()].is_none() {
                stack.push((id, true));
                let earlier = node.children().filter(|&child| child < id);
                stack.extend(earlier.map(|child| (child, false)));
            }
        }
        Some(())
    }

    fn node(&mut self, node: &Node) -> Option<Identity> {
        if let Node::Numeral {
            zero,
            successor,
            ref digits,
        } = *node
            && let [] | [1..=LONGEST_CHAIN] = digits[..]
        {
            return self.chain(zero, successor, digits.first().map_or(0, |&n| n as usize));
        }
        self.start(node)?;
        self.finish(node.children())
    }

    /// Starts the input with the node's tag and head.
    fn start(&mut self, node: &Node) -> Option<()> {
        self.input.clear();
        self.input.push(node.tag());
        for atom in node.head() {
            match atom {
                Atom::Number(number) | Atom::Variable(number) => {
                    self.input.extend(number.to_le_bytes());
                }
                Atom::Text(id) => self.input.extend(self.texts.get(id.index())?.0),
                Atom::Theorem(id) => self.input.extend(self.theorems.get(id.index())?.0),
            }
        }
        Some(())
    }

    /// Ends the input with the digests of `children`, and hashes it.
    fn finish(&mut self, children: impl Iterator<Item = NodeId>) -> Option<Identity> {
        for id in children {
            self.input.extend(self.nodes.get(id.index())?.as_ref()?.0);
        }
        Some(digest(&self.input))
    }

    fn statement(&mut self, statement: Statement) -> Option<Identity> {
        self.input = vec![STATEMENT];
        self.input.extend(statement.tag().to_le_bytes());
        self.finish(statement.parts().into_iter())
    }

    /// The digest of `successor (… (zero {}))`, with `count` successors.
    fn chain(&mut self, zero: TextId, successor: TextId, count: usize) -> Option<Identity> {
        let mut chain = self.chains.remove(&(zero, successor)).unwrap_or_default();
        if self.chains.len() >= MAX_SPELLINGS {
            return None;
        }
        while chain.len() <= count {
            let (label, payload) = match chain.last() {
                Some(&previous) => (successor, previous),
                None => (zero, self.node(&Node::Record(Vec::new()))?),
            };
            self.start(&Node::Construct(label, NodeId(0)))?;
            self.input.extend(payload.0);
            chain.push(digest(&self.input));
        }
        let identity = chain[count];
        self.chains.insert((zero, successor), chain);
        Some(identity)
    }
}
