//! Where nodes are kept: in the graph of one claim, or in the store that all the graphs share.

use rustc_hash::FxHashMap;
use subcert_certificate::{Field, NodeId, TextId};

use super::node::Slot;
use super::{FieldsId, Node, Traits};
use crate::support::{Key, Lists, Positions, SPARSE, ShortHash, deeper};

/// Distinct nodes with their traits, and the lists of fields that they refer to.
#[derive(Clone)]
pub struct Store {
    /// The index of its first node, and of its first list.
    first: usize,
    entries: Vec<(Node, Traits)>,
    positions: Positions,
    fields: Lists<Field>,
}

/// The copying of types from one store into the shared one.
pub struct Adoption<'a> {
    /// What is not there is in the shared store already.
    pub from: &'a Store,
    /// None for a label that is gone. It keeps their order.
    pub label: &'a dyn Fn(TextId) -> Option<TextId>,
    pub takes_existentials: bool,
    pub copies: &'a mut FxHashMap<NodeId, Option<NodeId>>,
}

pub fn is_shared(id: NodeId) -> bool {
    id.index() >= SPARSE
}

impl Store {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        Self {
            first: 0,
            entries: Vec::with_capacity(nodes),
            positions: Positions::with_capacity(nodes),
            fields: Lists::with_capacity(nodes / 4),
        }
    }

    /// An empty store to share.
    pub fn shared() -> Self {
        Self {
            first: SPARSE,
            ..Self::with_capacity(0)
        }
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (self.first as u32..(self.first + self.entries.len()) as u32).map(NodeId)
    }

    #[inline(always)]
    pub(super) fn get(&self, id: NodeId) -> Option<&(Node, Traits)> {
        self.entries.get(id.index().wrapping_sub(self.first))
    }

    #[inline]
    pub(super) fn traits_mut(&mut self, id: NodeId) -> Option<&mut Traits> {
        let position = id.index().wrapping_sub(self.first);
        self.entries.get_mut(position).map(|entry| &mut entry.1)
    }

    #[inline(always)]
    pub(super) fn find(&self, hash: ShortHash, node: Node) -> Option<NodeId> {
        let position = self.positions.find(hash, |at| self.entries[at].0 == node)?;
        Some(NodeId((self.first + position) as u32))
    }

    /// Adds a node that was not found.
    #[inline(always)]
    pub(super) fn push(&mut self, hash: ShortHash, node: Node, traits: Traits) -> NodeId {
        self.entries.push((node, traits));
        NodeId((self.first + self.positions.push(hash)) as u32)
    }

    #[inline]
    pub(super) fn fields(&self, id: FieldsId) -> Option<&[Field]> {
        self.fields.get(id.position().wrapping_sub(self.first))
    }

    #[inline]
    pub(super) fn find_fields(&self, hash: ShortHash, sorted: &[Field]) -> Option<FieldsId> {
        Some(FieldsId::at(self.first + self.fields.find(hash, sorted)?))
    }

    #[inline]
    pub(super) fn push_fields(&mut self, hash: ShortHash, sorted: &[Field]) -> FieldsId {
        FieldsId::at(self.first + self.fields.push(hash, sorted))
    }

    /// Copies a type, unless some part of it means something only to one claim.
    pub fn adopt(&mut self, id: NodeId, adoption: &mut Adoption) -> Option<NodeId> {
        let Some(&(node, traits)) = adoption.from.get(id) else {
            return Some(id);
        };
        if let Some(&known) = adoption.copies.get(&id) {
            return known;
        }
        let copy = deeper(|| self.adopt_new(node, traits, adoption));
        adoption.copies.insert(id, copy);
        copy
    }

    fn adopt_new(
        &mut self,
        mut node: Node,
        mut traits: Traits,
        adoption: &mut Adoption,
    ) -> Option<NodeId> {
        let mut is_whole = match node {
            Node::TypeVar(_) | Node::Arrow(..) | Node::Product { .. } | Node::Sum(_) => true,
            Node::Forall(..) | Node::Recursive { .. } => true,
            Node::OrdinalVar(_) | Node::Infinity | Node::Successor(_) => true,
            Node::Exists(_, _, None) => adoption.takes_existentials,
            _ => false,
        };
        node.for_each_slot(|slot| {
            is_whole = is_whole
                && match slot {
                    Slot::Child(id) => self.adopt(*id, adoption).map(|copy| *id = copy),
                    Slot::Fields(id) => self.adopt_fields(*id, adoption).map(|copy| *id = copy),
                    Slot::List(_) | Slot::Sequent(_) => None,
                }
                .is_some();
        });
        traits.name = traits.name.and_then(adoption.label);
        let hash = ShortHash::of(&node);
        is_whole.then(|| (self.find(hash, node)).unwrap_or_else(|| self.push(hash, node, traits)))
    }

    fn adopt_fields(&mut self, id: FieldsId, adoption: &mut Adoption) -> Option<FieldsId> {
        let Some(fields) = adoption.from.fields(id) else {
            return Some(id);
        };
        let copy =
            |&(label, ty): &Field| Some(((adoption.label)(label)?, self.adopt(ty, adoption)?));
        let copies: Vec<Field> = fields.iter().map(copy).collect::<Option<_>>()?;
        let hash = ShortHash::of(&copies[..]);
        Some((self.find_fields(hash, &copies)).unwrap_or_else(|| self.push_fields(hash, &copies)))
    }
}
