//! The hash-consed graph of terms, types and ordinals of one claim.
//!
//! Large types are not copied into it. They lie in a store that all the graphs of a program share.

mod build;
mod layers;
mod node;
mod rewrite;
mod store;
mod traits;

use std::cell::Cell;
use std::ops::Index;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use subcert_certificate::{Field, GeneralSequent, NodeId, TextId};

pub use node::{
    DigitsId, FieldsId, GuardId, HypothesisId, ListId, Node, SequentId, Side, SizeId, Sort,
    UnknownId,
};
pub use store::{Adoption, Store, is_shared};
pub use traits::{Has, Traits};

use crate::support::{Interner, Key, Lists, Memo, ShortHash};
use node::Slot;

/// The fuel that a new node costs, beside one unit per child. So fuel bounds memory too.
const NODE_COST: u64 = 8;

/// The children of a node, in a fixed order.
pub type Children = SmallVec<[NodeId; 6]>;

/// A copy of some fields, which leaves the graph free to grow.
pub type Fields = SmallVec<[Field; 4]>;

/// Equal nodes have equal indices.
pub struct Graph {
    own: Store,
    shared: Option<Arc<Store>>,
    /// What this claim calls the variables of shared binders.
    shared_names: FxHashMap<NodeId, TextId>,
    lists: Lists<NodeId>,
    sequents: Interner<GeneralSequent>,
    digits: Interner<Box<[u32]>>,
    /// By binder and argument: the same type is unfolded again and again.
    instances: FxHashMap<(NodeId, NodeId), NodeId>,
    shapes: Memo,
    rewritten: Memo,
    /// The work done since the search last paid for it.
    unpaid_work: Cell<u64>,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.entry(id).0
    }
}

impl AsMut<Self> for Graph {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl Graph {
    /// A graph with room for a typical claim, which spares it the first few rehashes.
    pub fn new(shared: Option<Arc<Store>>) -> Self {
        const TYPICAL_NODES: usize = 448;
        Self {
            own: Store::with_capacity(TYPICAL_NODES),
            shared,
            shared_names: FxHashMap::default(),
            lists: Lists::with_capacity(TYPICAL_NODES / 32),
            sequents: Interner::with_capacity(0),
            digits: Interner::with_capacity(0),
            instances: FxHashMap::with_capacity_and_hasher(TYPICAL_NODES / 8, FxBuildHasher),
            shapes: Memo::default(),
            rewritten: Memo::default(),
            unpaid_work: Cell::new(0),
        }
    }

    /// The nodes that it does not share.
    pub fn into_own(self) -> Store {
        self.own
    }

    #[inline(always)]
    fn entry(&self, id: NodeId) -> &(Node, Traits) {
        self.own.get(id).unwrap_or_else(|| self.shared_entry(id))
    }

    #[cold]
    fn shared_entry(&self, id: NodeId) -> &(Node, Traits) {
        let entry = self.shared.as_ref().and_then(|shared| shared.get(id));
        entry.expect("a node is the graph's own, or shared")
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        let hash = ShortHash::of(&node);
        let known = self.own.find(hash, node);
        let known = known.or_else(|| self.shared.as_ref()?.find(hash, node));
        known.unwrap_or_else(|| self.add_new(hash, node))
    }

    #[inline(always)]
    fn add_new(&mut self, hash: ShortHash, node: Node) -> NodeId {
        let (mut traits, mut position) = (Traits::default(), 0);
        self.for_each_child(
            node,
            #[inline(always)]
            |child| {
                traits.add_child(node, position, self.traits(child));
                position += 1;
            },
        );
        *self.unpaid_work.get_mut() += NODE_COST + position as u64;
        self.own.push(hash, node, traits.completed(node))
    }

    /// Adds a binder, and remembers the first name that it is given.
    #[inline]
    pub fn add_named(&mut self, node: Node, name: Option<TextId>) -> NodeId {
        let id = self.add(node);
        match (name, self.own.traits_mut(id)) {
            (None, _) => {}
            (Some(name), Some(traits)) => _ = traits.name.get_or_insert(name),
            (Some(name), None) => _ = self.shared_names.entry(id).or_insert(name),
        }
        id
    }

    /// What the source calls the variable that this node binds.
    #[inline]
    pub fn name(&self, id: NodeId) -> Option<TextId> {
        match self.own.get(id) {
            Some(entry) => entry.1.name,
            None => (self.shared_names.get(&id).copied()).or(self.shared_entry(id).1.name),
        }
    }

    /// The work done since the last call, for the search to pay for.
    pub fn take_unpaid_work(&self) -> u64 {
        self.unpaid_work.take()
    }

    #[inline(always)]
    pub fn traits(&self, id: NodeId) -> Traits {
        self.entry(id).1
    }

    /// Whether the node has any of the flags.
    #[inline]
    pub fn has(&self, id: NodeId, flags: Has) -> bool {
        self.entry(id).1.has.intersects(flags)
    }

    pub fn add_fields(&mut self, sorted: &[Field]) -> FieldsId {
        let hash = ShortHash::of(sorted);
        let known = self.own.find_fields(hash, sorted);
        let known = known.or_else(|| self.shared.as_ref()?.find_fields(hash, sorted));
        known.unwrap_or_else(|| self.own.push_fields(hash, sorted))
    }

    #[inline]
    pub fn fields(&self, id: FieldsId) -> &[Field] {
        let fields = (self.own.fields(id)).or_else(|| self.shared.as_ref()?.fields(id));
        fields.expect("fields are the graph's own, or shared")
    }

    pub fn copy_fields(&self, id: FieldsId) -> Fields {
        Fields::from_slice(self.fields(id))
    }

    pub fn field(&self, id: FieldsId, label: TextId) -> Option<NodeId> {
        let fields = self.fields(id);
        let position = fields.binary_search_by_key(&label, |field| field.0).ok()?;
        Some(fields[position].1)
    }

    pub fn add_context(&mut self, ordinals: &[NodeId]) -> NodeId {
        let list = ListId::at(self.lists.intern(ordinals));
        self.add(Node::Context(list))
    }

    pub fn list(&self, id: ListId) -> &[NodeId] {
        self.lists.get(id.position()).unwrap_or_default()
    }

    pub fn add_sequent(&mut self, sequent: GeneralSequent) -> NodeId {
        let id = SequentId::at(self.sequents.intern(sequent));
        self.add(Node::Sequent(id))
    }

    pub fn sequent(&self, id: SequentId) -> &GeneralSequent {
        &self.sequents.values[id.position()]
    }

    pub fn add_numeral(&mut self, zero: TextId, successor: TextId, digits: &[u32]) -> NodeId {
        let digits = DigitsId::at(self.digits.intern(digits.into()));
        self.add(Node::Numeral {
            zero,
            successor,
            digits,
        })
    }

    /// In base 2³², least significant first.
    pub fn digits(&self, id: DigitsId) -> &[u32] {
        &self.digits.values[id.position()]
    }

    #[inline]
    pub fn children(&self, id: NodeId) -> Children {
        let mut children = Children::new();
        self.for_each_child(self[id], |child| children.push(child));
        children
    }

    #[inline(always)]
    pub fn for_each_child(&self, mut node: Node, mut visit: impl FnMut(NodeId)) {
        node.for_each_slot(
            #[inline(always)]
            |slot| match slot {
                Slot::Child(child) => visit(*child),
                Slot::Fields(fields) => {
                    for field in self.fields(*fields) {
                        visit(field.1);
                    }
                }
                Slot::List(list) => self.list(list).iter().copied().for_each(&mut visit),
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
        let node = Self::map_node(self, id, |_, _| {
            *parts.split_off_first().expect("a part for each child")
        });
        self.add_named(node, self.name(id))
    }

    /// The node at `id` over what `map` makes of each child, in one walk. `holder` has the graph.
    #[inline(always)]
    pub fn map_node<H: AsMut<Self>>(
        holder: &mut H,
        id: NodeId,
        mut map: impl FnMut(&mut H, NodeId) -> NodeId,
    ) -> Node {
        let mut node = holder.as_mut()[id];
        node.for_each_slot(
            #[inline(always)]
            |slot| match slot {
                Slot::Child(child) => *child = map(holder, *child),
                Slot::Fields(fields) => {
                    let mut edited = holder.as_mut().copy_fields(*fields);
                    for field in &mut edited {
                        field.1 = map(holder, field.1);
                    }
                    *fields = holder.as_mut().add_fields(&edited);
                }
                // Contexts and sequents are built ground, and never rewritten.
                Slot::List(_) | Slot::Sequent(_) => {}
            },
        );
        node
    }
}
