//! The bytes that certificates have in common when they start alike.

use super::wire::{Wire, write_bytes};
use crate::{Certificate, Node, Theorem};

/// The encoding of some first nodes and theorems. It leaves out the nodes that hold texts, since
/// each certificate numbers those in its own way.
#[derive(Debug, Default)]
pub struct EncodedPrefix {
    node_count: usize,
    node_bytes: Vec<u8>,
    gaps: Vec<Gap>,
    theorem_count: usize,
    theorem_sections: Vec<u8>,
}

/// A node that is left out, and how many bytes come before it.
#[derive(Debug)]
struct Gap {
    node: usize,
    offset: usize,
}

impl EncodedPrefix {
    pub fn new(prefix: &Certificate) -> Self {
        let mut encoded = Self {
            node_count: prefix.nodes.len(),
            theorem_count: prefix.theorems.len(),
            ..Self::default()
        };
        for (position, node) in prefix.nodes.iter().enumerate() {
            match node.has_texts() {
                true => encoded.gaps.push(Gap {
                    node: position,
                    offset: encoded.node_bytes.len(),
                }),
                false => write_node(node, &mut encoded.node_bytes),
            }
        }
        write_sections(&prefix.theorems, &mut encoded.theorem_sections);
        encoded
    }

    pub(super) fn size(&self) -> usize {
        self.node_bytes.len() + self.theorem_sections.len()
    }

    pub(super) fn write_nodes(&self, nodes: &[Node], out: &mut Vec<u8>) {
        nodes.len().write(out);
        let mut copied = 0;
        for gap in &self.gaps {
            out.extend_from_slice(&self.node_bytes[copied..gap.offset]);
            write_node(&nodes[gap.node], out);
            copied = gap.offset;
        }
        out.extend_from_slice(&self.node_bytes[copied..]);
        for node in &nodes[self.node_count..] {
            node.write(out);
        }
    }

    pub(super) fn write_theorems(&self, theorems: &[Theorem], out: &mut Vec<u8>) {
        out.extend_from_slice(&self.theorem_sections);
        write_sections(&theorems[self.theorem_count..], out);
    }
}

/// `Wire::write` is large, and always inlined.
fn write_node(node: &Node, out: &mut Vec<u8>) {
    node.write(out);
}

fn write_sections(theorems: &[Theorem], out: &mut Vec<u8>) {
    let mut section = Vec::new();
    for theorem in theorems {
        section.clear();
        theorem.write(&mut section);
        write_bytes(&section, out);
    }
}
