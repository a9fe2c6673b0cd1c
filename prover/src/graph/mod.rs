//! The hash-consed graph of terms, types and ordinals of one claim.

mod build;
mod interner;
mod node;
mod rewrite;
mod traits;

use std::cell::Cell;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use subcert_certificate::{Field, GeneralSequent, NodeId, TextId};

pub use node::{
    FieldsId, GuardId, HypothesisId, ListId, Node, SequentId, Side, SizeId, Sort, UnknownId,
};
pub use traits::{Has, Traits};

use crate::support::{Key, Memo};
use interner::Interner;
use node::Slot;

/// The fuel that a new node costs, beside one unit per child. So fuel bounds memory too.
const NODE_COST: u64 = 8;

/// The children of a node, in a fixed order.
pub type Children = SmallVec<[NodeId; 6]>;

/// Equal nodes have equal indices, and a node's children come before it.
pub struct Graph {
    nodes: Interner<Node>,
    traits: Vec<Traits>,
    fields: Interner<Rc<[Field]>>,
    lists: Interner<Rc<[NodeId]>>,
    sequents: Interner<GeneralSequent>,
    /// By binder and argument: the same type is unfolded again and again.
    instances: FxHashMap<(NodeId, NodeId), NodeId>,
    shapes: Memo,
    rewritten: Memo,
    /// The work done since the search last paid for it.
    unpaid_work: Cell<u64>,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        self.nodes.get(id.index())
    }
}

impl Graph {
    /// A graph with room for a typical claim, which spares it the first few rehashes.
    pub fn new() -> Self {
        const TYPICAL_NODES: usize = 448;
        Self {
            nodes: Interner::with_capacity(TYPICAL_NODES),
            traits: Vec::with_capacity(TYPICAL_NODES),
            fields: Interner::with_capacity(TYPICAL_NODES / 4),
            lists: Interner::with_capacity(TYPICAL_NODES / 32),
            sequents: Interner::with_capacity(0),
            instances: FxHashMap::with_capacity_and_hasher(TYPICAL_NODES / 8, FxBuildHasher),
            shapes: Memo::default(),
            rewritten: Memo::default(),
            unpaid_work: Cell::new(0),
        }
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        let (position, is_new) = self.nodes.intern(&node, || node);
        if is_new {
            let (mut traits, mut position) = (Traits::default(), 0);
            self.for_each_child(node, |child| {
                traits.add_child(node, position, self.traits[child.index()]);
                position += 1;
            });
            self.traits.push(traits.completed(node));
            *self.unpaid_work.get_mut() += NODE_COST + position as u64;
        }
        NodeId(position as u32)
    }

    /// Adds a binder, and remembers the first name that it is given.
    pub fn add_named(&mut self, node: Node, name: Option<TextId>) -> NodeId {
        let id = self.add(node);
        let known = &mut self.traits[id.index()].name;
        *known = known.or(name);
        id
    }

    /// The work done since the last call, for the search to pay for.
    pub fn take_unpaid_work(&self) -> u64 {
        self.unpaid_work.take()
    }

    pub fn traits(&self, id: NodeId) -> Traits {
        self.traits[id.index()]
    }

    /// Whether the node has any of the flags.
    pub fn has(&self, id: NodeId, flags: Has) -> bool {
        self.traits[id.index()].has.intersects(flags)
    }

    pub fn add_fields(&mut self, sorted: &[Field]) -> FieldsId {
        FieldsId::at(self.fields.intern(sorted, || sorted.into()).0)
    }

    pub fn fields(&self, id: FieldsId) -> Rc<[Field]> {
        Rc::clone(self.fields.get(id.position()))
    }

    pub fn field(&self, id: FieldsId, label: TextId) -> Option<NodeId> {
        let fields = self.fields.get(id.position());
        let position = fields.binary_search_by_key(&label, |field| field.0).ok()?;
        Some(fields[position].1)
    }

    pub fn add_context(&mut self, ordinals: &[NodeId]) -> NodeId {
        let list = ListId::at(self.lists.intern(ordinals, || ordinals.into()).0);
        self.add(Node::Context(list))
    }

    pub fn list(&self, id: ListId) -> Rc<[NodeId]> {
        Rc::clone(self.lists.get(id.position()))
    }

    pub fn add_sequent(&mut self, sequent: &GeneralSequent) -> NodeId {
        let id = SequentId::at(self.sequents.intern(sequent, || sequent.clone()).0);
        self.add(Node::Sequent(id))
    }

    pub fn sequent(&self, id: SequentId) -> &GeneralSequent {
        self.sequents.get(id.position())
    }

    #[inline]
    pub fn children(&self, id: NodeId) -> Children {
        let mut children = Children::new();
        self.for_each_child(self[id], |child| children.push(child));
        children
    }

    #[inline]
    fn for_each_child(&self, mut node: Node, mut visit: impl FnMut(NodeId)) {
        node.for_each_slot(
            #[inline(always)]
            |slot| match slot {
                Slot::Child(child) => visit(*child),
                Slot::Fields(fields) => {
                    let fields = self.fields.get(fields.position());
                    fields.iter().for_each(|field| visit(field.1));
                }
                Slot::List(list) => self
                    .lists
                    .get(list.position())
                    .iter()
                    .copied()
                    .for_each(&mut visit),
                Slot::Sequent(sequent) => {
                    let sequent = self.sequent(sequent);
                    let ordinals = sequent
                        .bounds
                        .iter()
                        .flatten()
                        .chain(&sequent.positives)
                        .chain(&sequent.carried);
                    ordinals
                        .copied()
                        .chain(sequent.statement.parts())
                        .for_each(&mut visit);
                }
            },
        );
    }

    /// The same node over other children, given in the order of [`Self::children`].
    pub fn rebuild(&mut self, id: NodeId, mut parts: &[NodeId]) -> NodeId {
        let mut node = self[id];
        node.for_each_slot(
            #[inline(always)]
            |slot| match slot {
                Slot::Child(child) => (*child, parts) = (parts[0], &parts[1..]),
                Slot::Fields(fields) => {
                    let mut edited =
                        SmallVec::<[Field; 8]>::from_slice(self.fields.get(fields.position()));
                    edited
                        .iter_mut()
                        .zip(parts)
                        .for_each(|(field, &part)| field.1 = part);
                    (*fields, parts) = (self.add_fields(&edited), &parts[edited.len()..]);
                }
                // Contexts and sequents are built ground, and never rewritten.
                Slot::List(_) | Slot::Sequent(_) => {}
            },
        );
        self.add_named(node, self.traits(id).name)
    }
}
