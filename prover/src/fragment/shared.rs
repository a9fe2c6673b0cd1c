//! The large types of a program, kept once for all its claims. A copy in each would cost a square
//! when every type holds the one before it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use subcert_certificate::{NodeId, TextId};
use subcert_language::TypeId;

use super::{Labels, Proof, SymbolId};
use crate::graph::{Adoption, Graph, Store};

/// It grows only between waves of claims, so what a search finds in it is no matter of timing.
#[derive(Clone, Default)]
pub struct SharedTypes {
    store: Option<Arc<Store>>,
    written: FxHashMap<TypeId, NodeId>,
    /// By label of the store, its symbol.
    symbols: Vec<SymbolId>,
    /// `x.X` tells types apart by the names of their ∃ binders, and the store does not.
    takes_existentials: bool,
}

impl SharedTypes {
    /// The size, as a tree, from which a type is worth sharing.
    pub const LARGE: u32 = 256;

    pub fn new(takes_existentials: bool) -> Self {
        Self {
            takes_existentials,
            ..Self::default()
        }
    }

    /// Those after the first `count`.
    pub(super) fn after(&self, count: usize) -> impl Iterator<Item = NodeId> {
        self.store
            .iter()
            .flat_map(move |store| store.ids().skip(count))
    }

    /// The symbols that these types may hold.
    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        self.symbols.iter().copied()
    }

    /// An empty graph over these types.
    pub fn graph(&self) -> Graph {
        Graph::new(self.store.clone())
    }

    /// A large type of the source, if it is here.
    pub fn written(&self, ty: TypeId) -> Option<NodeId> {
        self.written.get(&ty).copied()
    }

    /// Takes in types of the source that have been read into a graph over these.
    pub fn add_written(&mut self, graph: Graph, labels: &Labels, types: Vec<(TypeId, NodeId)>) {
        let (own, mut copies) = (graph.into_own(), FxHashMap::default());
        for (ty, node) in types {
            let shared = self.adopt(labels, node, (&own, &Some), &mut copies);
            self.written.extend(shared.map(|shared| (ty, shared)));
        }
    }

    /// Takes in the type that a proof has inferred, if it is large.
    pub fn add_inferred(&mut self, labels: &Labels, proof: &mut Proof) {
        if proof.ty.is_large && proof.ty.shared.is_none() {
            let mut graph = self.graph();
            let ty = proof.import_type(&mut graph, labels, false, None);
            let from = (&graph.into_own(), &Some as &dyn Fn(_) -> _);
            proof.ty.shared = self.adopt(labels, ty, from, &mut FxHashMap::default());
        }
    }

    /// Takes in a type of another program, given where its symbols are in this one. `copies` is a
    /// memo for that program.
    pub fn add_from(
        &mut self,
        labels: &Labels,
        (other, ty): (&Self, NodeId),
        symbol: impl Fn(SymbolId) -> Option<SymbolId>,
        copies: &mut FxHashMap<NodeId, Option<NodeId>>,
    ) -> Option<NodeId> {
        let label = |old: TextId| Some(labels.rank(symbol(other.symbols[old.index()])?));
        self.adopt(labels, ty, (other.store.as_ref()?, &label), copies)
    }

    /// The same types in the same places, for a program that has grown. None if one of them may no
    /// longer be shared.
    pub fn grown(mut self, labels: &Labels, takes_existentials: bool) -> Option<Self> {
        let (mut grown, mut copies) = (Self::new(takes_existentials), FxHashMap::default());
        for ty in self.after(0) {
            grown.add_from(labels, (&self, ty), Some, &mut copies)?;
        }
        grown.written = std::mem::take(&mut self.written);
        Some(grown)
    }

    fn adopt(
        &mut self,
        labels: &Labels,
        ty: NodeId,
        (from, label): (&Store, &dyn Fn(TextId) -> Option<TextId>),
        copies: &mut FxHashMap<NodeId, Option<NodeId>>,
    ) -> Option<NodeId> {
        let store = self.store.get_or_insert_with(|| {
            self.symbols = labels.symbols().to_vec();
            Arc::new(Store::shared())
        });
        let mut adoption = Adoption {
            from,
            label,
            takes_existentials: self.takes_existentials,
            copies,
        };
        Arc::make_mut(store).adopt(ty, &mut adoption)
    }
}
