//! The occurs check. No choice operator may be defined through itself, so it looks everywhere:
//! inside witnesses, solutions, sizes, guards and the sequents of blocks.

use subcert_certificate::NodeId;

use super::{ContextId, Draft};
use crate::graph::{Graph, Has, HypothesisId, Node};

impl Draft<'_> {
    /// Whether the ground form of `root` will be built from a provisional node that `is_target` accepts.
    pub fn depends_on(
        &self,
        graph: &Graph,
        root: NodeId,
        mut is_target: impl FnMut(Node) -> bool,
    ) -> bool {
        if !graph.has(root, Has::PROVISIONAL) {
            return false;
        }
        let mut visited = self.visited.borrow_mut();
        visited.clear();
        let mut pending = Vec::with_capacity(32);
        pending.push(root);
        while let Some(id) = pending.pop() {
            if !graph.has(id, Has::PROVISIONAL) || visited.get(id).is_some() {
                continue;
            }
            visited.set(id, id);
            self.fuel.charge(1);
            let node = graph[id];
            if is_target(node) {
                return true;
            }
            match node {
                Node::Unknown(unknown) => pending.extend(self.solutions.get(unknown)),
                Node::Size(variable) => self.sizes.push_ingredients(variable, &mut pending),
                Node::OpenParameter(hypothesis, _) | Node::Scheme(hypothesis) => {
                    self.push_sequent_parts(graph, hypothesis, &mut pending)
                }
                Node::Guarded(inner, guard) => {
                    pending.push(inner);
                    pending.extend(self.contexts.guarded_by(guard));
                }
                _ => graph.for_each_child(node, |child| {
                    if graph.has(child, Has::PROVISIONAL) {
                        pending.push(child);
                    }
                }),
            }
        }
        false
    }

    /// What a block's parameters are witnesses of, and so depend on.
    fn push_sequent_parts(&self, graph: &Graph, block: HypothesisId, parts: &mut Vec<NodeId>) {
        let hypothesis = &self.blocks[block];
        let recursion = &self.blocks[hypothesis.recursion];
        parts.extend([hypothesis.ty, recursion.site.node]);
        parts.extend(
            hypothesis
                .parameters
                .iter()
                .filter_map(|parameter| parameter.bound),
        );
        parts.extend(&recursion.carried);
        for fact in self
            .contexts
            .facts_since(ContextId::empty(), recursion.site.context)
        {
            parts.extend(self.ordinals_of(graph, fact));
        }
    }
}
