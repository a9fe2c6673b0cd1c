//! The occurs check. No choice operator may be defined through itself, so it looks everywhere:
//! inside witnesses, solutions, sizes, guards and the sequents of blocks.

use subcert_certificate::NodeId;

use crate::graph::{Has, Node};
use crate::search::Search;

impl Search<'_> {
    /// Whether the ground form of `root` will be built from a provisional node that `is_target` accepts.
    pub fn depends_on(&mut self, root: NodeId, is_target: impl Fn(&Self, Node) -> bool) -> bool {
        if !self.graph.has(root, Has::PROVISIONAL) {
            return false;
        }
        self.visited.clear();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if !self.graph.has(id, Has::PROVISIONAL) || self.visited.get(id).is_some() {
                continue;
            }
            self.visited.set(id, id);
            self.charge(1);
            let node = self.graph[id];
            if is_target(self, node) {
                return true;
            }
            match node {
                Node::Unknown(unknown) => pending.extend(self.solution(unknown)),
                Node::Size(variable) => self.sizes.push_ingredients(variable, &mut pending),
                Node::OpenParameter(hypothesis, _) | Node::Scheme(hypothesis) => {
                    self.push_sequent_parts(hypothesis, &mut pending)
                }
                Node::Guarded(inner, guard) => {
                    pending.push(inner);
                    pending.extend(self.guards[guard].members.iter().flatten());
                }
                _ => pending.extend(self.graph.children(id)),
            }
        }
        false
    }
}
