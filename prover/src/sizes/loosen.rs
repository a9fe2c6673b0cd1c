//! Replacing the sizes of a type by variables, so that choosing a shape commits to no size.

use subcert_certificate::NodeId;

use crate::graph::{Has, Node, Side};
use crate::search::{ContextId, Search};
use crate::table::deeper;

/// Each occurrence gets its own variable, so a larger type would cost its size as a tree.
const HEAVIEST_LOOSENED: u32 = 2048;

/// Which sizes to replace.
#[derive(Clone, Copy)]
enum Selection {
    /// Those that could differ in a supertype (from the left) or a subtype (from the right).
    Movable(Side),
    All,
    Infinite,
}

impl Search<'_> {
    /// The shape of a bound from `side` of an unknown, or from no side in particular.
    pub fn loosen_sizes(&mut self, ty: NodeId, side: Option<Side>, context: ContextId) -> NodeId {
        let ty = self.resolve(ty);
        self.loosen(ty, side.map_or(Selection::All, Selection::Movable), context)
    }

    /// An annotation, with a variable wherever it states no size.
    pub fn open_infinite_sizes(&mut self, ty: NodeId, context: ContextId) -> NodeId {
        self.loosen(ty, Selection::Infinite, context)
    }

    fn loosen(&mut self, ty: NodeId, selection: Selection, context: ContextId) -> NodeId {
        let relevant = if self.sizes_matter {
            Has::FIXPOINT
        } else {
            Has::FINITE_SIZE
        };
        let node = self.graph[ty];
        if !self.graph.has(ty, relevant)
            || node.is_witness()
            || self.graph.traits(ty).weight > HEAVIEST_LOOSENED
        {
            return ty;
        }
        self.charge(2);
        let mut parts = self.graph.children(ty);
        if let Node::Recursive { fixpoint, size, .. } = node
            && self.graph.traits(size).is_closed()
        {
            let is_infinite = self.graph.is_infinite(size);
            let is_selected = match selection {
                // Nothing is above μ at ∞, nor below ν at ∞.
                Selection::Movable(side) => {
                    !is_infinite || self.sizes_matter && !side.is_inductive(fixpoint)
                }
                Selection::All => !is_infinite || self.sizes_matter,
                Selection::Infinite => is_infinite,
            };
            if is_selected {
                parts[0] = self.fresh_size(context);
            }
        }
        for (position, part) in parts.iter_mut().enumerate() {
            let selection = match selection {
                Selection::Movable(side) => {
                    Selection::Movable(side.reversed_if(node.reverses(position)))
                }
                same => same,
            };
            *part = deeper(|| self.loosen(*part, selection, context));
        }
        match node {
            Node::And(..) if !matches!(selection, Selection::Infinite) => parts[0],
            _ => self.graph.rebuild(ty, &parts),
        }
    }
}
