//! The part that many certificates start with, merged once.
//!
//! A copy of it takes an allocation for most steps. So a certificate that has been saved is cut back
//! to this part, and becomes the start of another.

use subcert_certificate::{Certificate, Node, TextId, Theorem};

use super::assemble::Parts;
use super::renumber::edit_labels;
use crate::support::Spares;

pub struct Beginning {
    parts: Parts,
    /// Those of its nodes, in order. Each certificate numbers them anew.
    texts: Vec<TextId>,
    spares: Spares<Spare>,
}

struct Spare {
    nodes: Vec<Node>,
    theorems: Vec<Theorem>,
}

impl Beginning {
    pub fn new(mut parts: Parts) -> Self {
        let mut texts = Vec::new();
        edit_labels(&mut parts.nodes.all, &parts.nodes.labelled, &mut |text| {
            texts.push(text);
            text
        });
        Self {
            parts,
            texts,
            spares: Spares::default(),
        }
    }

    /// The most nodes that it holds, with its spares.
    pub fn most_nodes(&self) -> usize {
        self.parts.nodes.all.len() * (1 + self.spares.capacity())
    }

    /// Its parts, to go on from.
    pub fn lend(&self) -> Parts {
        let spare = self.spares.take();
        let Spare { nodes, theorems } = spare.unwrap_or_else(|| Spare {
            nodes: self.parts.nodes.all.clone(),
            theorems: self.parts.theorems.clone(),
        });
        Parts {
            nodes: self.parts.nodes.copied_with(nodes),
            theorems,
            register: self.parts.register.clone(),
        }
    }

    /// Keeps what it can of a certificate that was made from its parts.
    pub fn take_back(&self, certificate: Certificate) {
        let (mut nodes, mut theorems) = (certificate.nodes, certificate.theorems);
        // One long source must not leave its room behind for good.
        if nodes.len() > 2 * self.parts.nodes.all.len() {
            return;
        }
        nodes.truncate(self.parts.nodes.all.len());
        theorems.truncate(self.parts.theorems.len());
        let mut texts = self.texts.iter().copied();
        let mut original = |text| texts.next().unwrap_or(text);
        edit_labels(&mut nodes, &self.parts.nodes.labelled, &mut original);
        self.spares.keep(Spare { nodes, theorems });
    }
}
