//! Proofs detached from their graphs, so that they can cross threads, be kept, and be merged into
//! a certificate.

mod assemble;
mod digests;
mod extract;
mod import;
mod labels;
mod links;
mod nodes;
mod projection;
mod relocate;
mod renumber;
mod shared;
mod table;
mod texts;

use std::sync::Arc;

use subcert_certificate::current::{NodeId, Theorem};
use subcert_language::Abbreviation;

pub use assemble::Assembler;
pub use digests::{SharedDigests, TypeDigests};
pub use extract::{Extractor, translate};
pub use labels::{Labels, SymbolId};
use links::{ClaimLink, Linked, Links, TypeLink};
pub use relocate::Relocation;
pub use shared::SharedTypes;
pub use table::ForeignTable;

/// A node table of its own. It reaches the program only through its links, so it moves to another
/// program without being copied.
#[derive(Clone)]
pub struct Fragment {
    table: Arc<Table>,
    links: Links,
}

#[derive(Clone, Default)]
struct Table {
    entries: Vec<Entry>,
    /// The nodes whose variables have names, in order.
    binders: Vec<NodeId>,
}

#[derive(Clone)]
enum Entry {
    Own(Linked),
    Constant(ClaimLink),
    /// A large type.
    Shared(TypeLink),
}

impl Fragment {
    /// The symbol that names the variable of a binder.
    fn name(&self, id: NodeId) -> Option<SymbolId> {
        Some(self.links.names[self.table.binders.binary_search(&id).ok()?])
    }
}

/// A theorem over a fragment. A copy shares its nodes and steps.
#[derive(Clone)]
pub struct Proof {
    fragment: Fragment,
    theorem: Arc<Theorem>,
    /// The statement only uses this many of the first nodes.
    statement_nodes: usize,
    ty: TypeFacts,
    /// The proofs that must come before it in a certificate.
    lemmas: Vec<Arc<Proof>>,
    /// Whether its search saw only its claim, and the types of the definitions that this uses.
    pub is_self_contained: bool,
}

/// What other claims ask of a theorem's type.
#[derive(Clone, Copy, Default)]
struct TypeFacts {
    is_record: bool,
    is_large: bool,
    /// Its place among the shared types, once it has been given one.
    shared: Option<NodeId>,
}

impl Proof {
    pub fn node_count(&self) -> usize {
        self.fragment.table.entries.len()
    }

    pub fn step_count(&self) -> usize {
        self.theorem.blocks.iter().map(|it| it.steps.len()).sum()
    }

    /// Whether its statement has a `numeral` node.
    pub fn states_numeral(&self) -> bool {
        let entries = &self.fragment.table.entries[..self.statement_nodes];
        (entries.iter()).any(|entry| matches!(entry, Entry::Own(node) if node.is_numeral()))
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
