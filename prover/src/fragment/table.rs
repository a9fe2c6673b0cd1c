//! Copying a theorem out of a node table that is no graph, such as that of the search for measures.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Node, NodeId, TextId, Theorem, TheoremId};
use subcert_language::ClaimId;

use super::links::Builder;
use super::renumber::{edit_blocks, edit_node};
use super::{Proof, SymbolId, TypeFacts};
use crate::support::deeper;

/// Distinct nodes, with what their texts and constants are in the program. Fields must be in the
/// order of their labels' texts, as in a certificate.
pub struct ForeignTable<'t> {
    pub node: &'t dyn Fn(NodeId) -> &'t Node,
    pub symbol: &'t dyn Fn(TextId) -> SymbolId,
    /// An original claim.
    pub claim: &'t dyn Fn(TheoremId) -> ClaimId,
    /// The name of the variable that a node binds, if it has one.
    pub name: &'t dyn Fn(NodeId) -> Option<SymbolId>,
}

impl ForeignTable<'_> {
    /// A theorem over these nodes, with only those that it reaches. `lemmas` must come before it.
    pub fn proof(&self, mut theorem: Theorem, lemmas: Vec<Arc<Proof>>) -> Proof {
        let [_, ty] = theorem.statement.parts();
        let ty = TypeFacts {
            is_record: matches!((self.node)(ty), Node::Product { .. }),
            ..TypeFacts::default()
        };
        let (mut builder, mut copies) = (Builder::default(), FxHashMap::default());
        (theorem.statement).edit(|id| self.copy(id, &mut builder, &mut copies));
        let statement_nodes = copies.len();
        edit_blocks(&mut theorem.blocks, &mut |id| {
            self.copy(id, &mut builder, &mut copies)
        });
        Proof {
            fragment: builder.finish(),
            theorem: Arc::new(theorem),
            statement_nodes,
            ty,
            lemmas,
            is_self_contained: false,
        }
    }

    fn copy(
        &self,
        id: NodeId,
        builder: &mut Builder,
        copies: &mut FxHashMap<NodeId, NodeId>,
    ) -> NodeId {
        if let Some(&known) = copies.get(&id) {
            return known;
        }
        let entry = match (self.node)(id).clone() {
            Node::Constant(theorem) => builder.constant((self.claim)(theorem)),
            mut node => {
                let copy = &mut |child| self.copy(child, builder, copies);
                deeper(|| edit_node(&mut node, copy, &mut |text| text));
                builder.own(node, self.symbol)
            }
        };
        let copy = builder.push(entry, (self.name)(id));
        copies.insert(id, copy);
        copy
    }
}
