//! Proofs detached from their graphs, so that they can cross threads, be kept, and be merged into
//! a certificate.

mod assemble;
mod assumption;
mod extract;
mod import;
mod labels;
mod projection;
mod relocate;
mod renumber;

use std::sync::Arc;

use subcert_certificate as certificate;
use subcert_certificate::{BinderName, NodeId, Theorem};
use subcert_syntax::Abbreviation;

pub use assemble::Assembler;
pub use extract::Extractor;
pub use labels::Labels;
pub use relocate::Relocation;
pub use renumber::nodes_of_rule;

/// A node table of its own. Its texts are the program's symbols, and its constants are claims.
#[derive(Clone, Default)]
pub struct Fragment {
    nodes: Vec<certificate::Node>,
    /// In the order of the nodes.
    names: Vec<BinderName>,
}

/// A theorem over a fragment.
#[derive(Clone)]
pub struct Proof {
    fragment: Fragment,
    theorem: Theorem,
    /// The statement only uses this many of the first nodes.
    statement_nodes: usize,
    /// The proofs that must come before it in a certificate.
    lemmas: Vec<Arc<Proof>>,
    /// Whether the kernel has accepted it, in this version of the program or an earlier one.
    pub is_checked: bool,
}

impl Proof {
    pub fn node_count(&self) -> usize {
        self.fragment.nodes.len()
    }
}

impl Drop for Proof {
    /// A chain of lemmas can be longer than the stack is deep.
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.lemmas);
        while let Some(lemma) = pending.pop() {
            if let Some(mut last) = Arc::into_inner(lemma) {
                pending.append(&mut last.lemmas);
            }
        }
    }
}

/// Type definitions of the source, each with its body in a fragment.
pub struct Glossary<'p> {
    fragment: Fragment,
    entries: Vec<(&'p Abbreviation, NodeId)>,
}
