//! The fixpoints within a recursive type that induction on it must follow.
//!
//! Mutually recursive types are nested fixpoints, and each member holds the earlier ones as closed
//! parts. A cycle through the members unfolds some outermost one, and meets on its way only types
//! that hold that one. So a size for each such *layer* is enough to show that every cycle descends.
//! All the occurrences of a layer share its size, since they can be exponentially many.

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;

use super::{Graph, Has, Node};
use crate::support::deeper;

struct Resizing<F> {
    size_of: F,
    /// By type, and whether it lies within a fixpoint that [nests](Graph::nests).
    done: FxHashMap<(NodeId, bool), NodeId>,
}

impl Graph {
    /// The closed recursive type `ty`, with the size that `size_of` gives to each of its layers.
    /// `size_of` sees each layer once, and `ty` itself first.
    pub fn resize_layers(
        &mut self,
        ty: NodeId,
        size_of: impl FnMut(&mut Self, NodeId) -> NodeId,
    ) -> NodeId {
        let done = FxHashMap::default();
        Resizing { size_of, done }.part(self, ty, false)
    }

    /// Whether the variable of a closed fixpoint occurs within another fixpoint.
    pub fn nests(&self, fixpoint: NodeId) -> bool {
        matches!(self[fixpoint], Node::Recursive { body, .. } if self.has(body, Has::OPEN_FIXPOINT))
    }

    /// Whether a fixpoint only names another, as the member `Block = List(Stmt)` of a group does.
    pub fn is_alias(&self, ty: NodeId) -> bool {
        matches!(self[ty], Node::Recursive { body, .. } if matches!(self[body], Node::Recursive { .. }))
            && self.is_contractive(ty)
    }
}

impl<F: FnMut(&mut Graph, NodeId) -> NodeId> Resizing<F> {
    fn part(&mut self, graph: &mut Graph, ty: NodeId, is_nested: bool) -> NodeId {
        // A choice operator shows no fixpoint, so none is entered.
        let may_hold_layer = graph.has(ty, Has::FIXPOINT)
            && (!is_nested || graph.has(ty, Has::NESTING | Has::FINITE_SIZE));
        if !may_hold_layer {
            return ty;
        }
        if let Some(&known) = self.done.get(&(ty, is_nested)) {
            return known;
        }
        let resized = deeper(|| self.new_part(graph, ty, is_nested));
        self.done.insert((ty, is_nested), resized);
        resized
    }

    fn new_part(&mut self, graph: &mut Graph, ty: NodeId, mut is_nested: bool) -> NodeId {
        let (node, mut parts) = (graph[ty], graph.children(ty));
        if matches!(node, Node::Recursive { .. }) && graph.traits(ty).is_closed() {
            let nests = graph.nests(ty);
            if nests && is_nested {
                return self.part(graph, ty, false);
            }
            // No cycle through a member returns to a list or a number that the member holds.
            if !is_nested || !graph.is_infinite(parts[0]) {
                parts[0] = (self.size_of)(graph, ty);
            }
            is_nested |= nests;
        }
        for (position, part) in parts.iter_mut().enumerate() {
            if !node.reverses(position) {
                *part = self.part(graph, *part, is_nested);
            }
        }
        graph.rebuild(ty, &parts)
    }
}
