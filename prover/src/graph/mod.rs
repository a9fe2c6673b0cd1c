//! The hash-consed graph of terms, types and ordinals of one claim.

mod build;
mod node;
mod rewrite;
mod traits;

use std::ops::Index;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};
use subcert_certificate::{Field, GeneralSequent, NodeId, Statement, TextId};

pub use node::{
    FieldsId, GuardId, HypothesisId, ListId, Node, SequentId, Side, SizeId, Sort, UnknownId,
};
pub use traits::{Has, Traits};

use crate::table::{Key, Memo};

/// The children of a node, in a fixed order.
pub type Children = SmallVec<[NodeId; 4]>;

/// Equal nodes have equal indices, and a node's children come before it.
#[derive(Default)]
pub struct Graph {
    nodes: IndexSet<Node, FxBuildHasher>,
    traits: Vec<Traits>,
    fields: IndexSet<Rc<[Field]>, FxBuildHasher>,
    lists: IndexSet<Rc<[NodeId]>, FxBuildHasher>,
    sequents: IndexSet<GeneralSequent, FxBuildHasher>,
    /// By binder and argument: the same type is unfolded again and again.
    instances: FxHashMap<(NodeId, NodeId), NodeId>,
    shapes: Memo<NodeId>,
    rewritten: Memo<(u32, NodeId)>,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl Graph {
    /// A graph with room for a typical claim, which spares it the first few rehashes.
    pub fn new() -> Self {
        const TYPICAL_NODES: usize = 448;
        Self {
            nodes: IndexSet::with_capacity_and_hasher(TYPICAL_NODES, FxBuildHasher),
            traits: Vec::with_capacity(TYPICAL_NODES),
            fields: IndexSet::with_capacity_and_hasher(TYPICAL_NODES / 8, FxBuildHasher),
            ..Self::default()
        }
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        let (position, is_new) = self.nodes.insert_full(node);
        let id = NodeId(position as u32);
        if is_new {
            let children = self.children(id);
            let traits = Traits::of(node, children.iter().map(|&child| self.traits(child)));
            self.traits.push(traits);
        }
        id
    }

    /// Adds a binder, and remembers the first name that it is given.
    pub fn add_named(&mut self, node: Node, name: Option<TextId>) -> NodeId {
        let id = self.add(node);
        let known = &mut self.traits[id.index()].name;
        *known = known.or(name);
        id
    }

    pub fn traits(&self, id: NodeId) -> Traits {
        self.traits[id.index()]
    }

    /// Whether the node has any of the flags.
    pub fn has(&self, id: NodeId, flags: Has) -> bool {
        self.traits[id.index()].has.intersects(flags)
    }

    pub fn add_fields(&mut self, sorted: &[Field]) -> FieldsId {
        let known = self.fields.get_index_of(sorted);
        FieldsId::at(known.unwrap_or_else(|| self.fields.insert_full(sorted.into()).0))
    }

    pub fn fields(&self, id: FieldsId) -> Rc<[Field]> {
        Rc::clone(&self.fields[id.position()])
    }

    pub fn field(&self, id: FieldsId, label: TextId) -> Option<NodeId> {
        let fields = &self.fields[id.position()];
        let position = fields.binary_search_by_key(&label, |field| field.0).ok()?;
        Some(fields[position].1)
    }

    pub fn add_context(&mut self, ordinals: &[NodeId]) -> NodeId {
        let known = self.lists.get_index_of(ordinals);
        let list = known.unwrap_or_else(|| self.lists.insert_full(ordinals.into()).0);
        self.add(Node::Context(ListId::at(list)))
    }

    pub fn list(&self, id: ListId) -> Rc<[NodeId]> {
        Rc::clone(&self.lists[id.position()])
    }

    pub fn add_sequent(&mut self, sequent: GeneralSequent) -> NodeId {
        let id = SequentId::at(self.sequents.insert_full(sequent).0);
        self.add(Node::Sequent(id))
    }

    pub fn sequent(&self, id: SequentId) -> &GeneralSequent {
        &self.sequents[id.position()]
    }

    pub fn children(&self, id: NodeId) -> Children {
        let components = |fields: FieldsId| self.fields[fields.position()].iter().map(|f| f.1);
        match self[id] {
            Node::Lambda(only)
            | Node::Project(only, _)
            | Node::Construct(_, only)
            | Node::Fix(only)
            | Node::Forall(_, only)
            | Node::Exists(_, only, _)
            | Node::Successor(only)
            | Node::Guarded(only, _) => smallvec![only],
            Node::Apply(first, second)
            | Node::Arrow(first, second)
            | Node::And(first, second)
            | Node::Or(first, second) => smallvec![first, second],
            Node::Recursive { size, body, .. } => smallvec![size, body],
            Node::TypeWitness { subject, of } | Node::OrdinalWitness { subject, of } => {
                smallvec![subject, of]
            }
            Node::TermWitness {
                function,
                domain,
                codomain,
            } => smallvec![function, domain, codomain],
            Node::Record(fields) | Node::Product { fields, .. } | Node::Sum(fields) => {
                components(fields).collect()
            }
            Node::Case {
                scrutinee,
                branches,
                default,
            } => components(branches)
                .chain([scrutinee])
                .chain(default)
                .collect(),
            Node::Parameter { sequent, bound, .. } => [sequent].into_iter().chain(bound).collect(),
            Node::Context(list) => self.lists[list.position()].iter().copied().collect(),
            Node::Sequent(sequent) => {
                let sequent = self.sequent(sequent);
                let (Statement::Typing {
                    term: left,
                    ty: right,
                }
                | Statement::Subtyping { left, right }) = sequent.statement;
                let ordinals = sequent.bounds.iter().flatten();
                let ordinals = ordinals.chain(&sequent.positives).chain(&sequent.carried);
                ordinals.copied().chain([left, right]).collect()
            }
            _ => Children::new(),
        }
    }

    /// The same node over other children, given in the order of [`Self::children`].
    pub fn rebuild(&mut self, id: NodeId, parts: &[NodeId]) -> NodeId {
        let mut node = self[id];
        match &mut node {
            Node::Lambda(only)
            | Node::Project(only, _)
            | Node::Construct(_, only)
            | Node::Fix(only)
            | Node::Forall(_, only)
            | Node::Exists(_, only, _)
            | Node::Successor(only)
            | Node::Guarded(only, _) => *only = parts[0],
            Node::Apply(first, second)
            | Node::Arrow(first, second)
            | Node::And(first, second)
            | Node::Or(first, second)
            | Node::Recursive {
                size: first,
                body: second,
                ..
            }
            | Node::TypeWitness {
                subject: first,
                of: second,
            }
            | Node::OrdinalWitness {
                subject: first,
                of: second,
            } => {
                (*first, *second) = (parts[0], parts[1]);
            }
            Node::TermWitness {
                function,
                domain,
                codomain,
            } => (*function, *domain, *codomain) = (parts[0], parts[1], parts[2]),
            Node::Record(fields) | Node::Product { fields, .. } | Node::Sum(fields) => {
                *fields = self.relabel(*fields, parts);
            }
            Node::Case {
                scrutinee,
                branches,
                default,
            } => {
                let count = self.fields[branches.position()].len();
                *branches = self.relabel(*branches, parts);
                (*scrutinee, *default) = (parts[count], parts.get(count + 1).copied());
            }
            // Parameters, contexts and sequents are built ground, and never rewritten.
            _ => {}
        }
        self.add_named(node, self.traits(id).name)
    }

    fn relabel(&mut self, fields: FieldsId, parts: &[NodeId]) -> FieldsId {
        let labels = self.fields[fields.position()].iter().map(|field| field.0);
        let fields: SmallVec<[Field; 8]> = labels.zip(parts.iter().copied()).collect();
        self.add_fields(&fields)
    }
}
