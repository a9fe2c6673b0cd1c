//! How a fragment refers to its program: through tables of links, which alone change when the
//! fragment moves to another program.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Field, Node, NodeId, TextId};
use subcert_language::ClaimId;

use super::renumber::edit_node;
use super::{Entry, Fragment, Labels, SymbolId, Table};

/// A node of a fragment. It is no constant, and its texts are positions among [`Links::texts`].
#[derive(Clone)]
pub struct Linked(Node);

/// A position among [`Links::claims`].
#[derive(Clone, Copy)]
pub struct ClaimLink(usize);

/// A position among [`Links::types`].
#[derive(Clone, Copy)]
pub struct TypeLink(usize);

/// What a table refers to.
#[derive(Clone, Default)]
pub struct Links {
    pub texts: Vec<SymbolId>,
    /// By binder.
    pub names: Vec<SymbolId>,
    pub claims: Vec<ClaimId>,
    /// Shared types.
    pub types: Vec<NodeId>,
}

impl Linked {
    /// Replaces its children.
    pub fn edit(&mut self, child: impl FnMut(NodeId) -> NodeId) {
        self.0.edit(child, |link| link);
    }

    pub fn is_numeral(&self) -> bool {
        matches!(self.0, Node::Numeral { .. })
    }

    pub fn children(&self) -> impl Iterator<Item = NodeId> {
        self.0.children()
    }
}

impl Links {
    pub fn claim(&self, link: ClaimLink) -> ClaimId {
        self.claims[link.0]
    }

    pub fn shared(&self, link: TypeLink) -> NodeId {
        self.types[link.0]
    }

    /// A copy of a node, with other children, and with a text for each of its symbols.
    #[inline(always)]
    pub fn resolve(
        &self,
        Linked(node): &Linked,
        mut child: impl FnMut(NodeId) -> NodeId,
        mut text: impl FnMut(SymbolId) -> TextId,
    ) -> Node {
        let mut node = node.clone();
        edit_node(&mut node, &mut child, &mut |link| {
            text(self.texts[link.index()])
        });
        node
    }

    /// The type of the field `label`, if the node is a product. It must have that field.
    pub fn field(&self, Linked(node): &Linked, label: TextId, labels: &Labels) -> Option<NodeId> {
        let Node::Product { fields, .. } = node else {
            return None;
        };
        let is_before = |field: &Field| labels.rank(self.texts[field.0.index()]) < label;
        Some(fields[fields.partition_point(is_before)].1)
    }
}

/// A fragment under construction.
#[derive(Default)]
pub struct Builder {
    pub(super) table: Table,
    links: Links,
    /// By the text of the node table that is being copied, its link.
    texts: FxHashMap<TextId, TextId>,
}

impl Builder {
    /// Links a node that is no constant, and whose children are in the fragment.
    #[inline(always)]
    pub(super) fn own(&mut self, mut node: Node, symbol: impl Fn(TextId) -> SymbolId) -> Entry {
        let link = |text| {
            *self.texts.entry(text).or_insert_with(|| {
                self.links.texts.push(symbol(text));
                TextId(self.links.texts.len() as u32 - 1)
            })
        };
        node.edit(|child| child, link);
        Entry::Own(Linked(node))
    }

    pub(super) fn constant(&mut self, claim: ClaimId) -> Entry {
        self.links.claims.push(claim);
        Entry::Constant(ClaimLink(self.links.claims.len() - 1))
    }

    pub(super) fn shared(&mut self, ty: NodeId) -> Entry {
        self.links.types.push(ty);
        Entry::Shared(TypeLink(self.links.types.len() - 1))
    }

    /// Adds an entry, with the name of its variable if it is a binder that has one.
    #[inline]
    pub(super) fn push(&mut self, entry: Entry, name: Option<SymbolId>) -> NodeId {
        let id = NodeId(self.table.entries.len() as u32);
        self.table.entries.push(entry);
        if let Some(name) = name {
            self.table.binders.push(id);
            self.links.names.push(name);
        }
        id
    }

    pub fn finish(self) -> Fragment {
        Fragment {
            table: Arc::new(self.table),
            links: self.links,
        }
    }
}
