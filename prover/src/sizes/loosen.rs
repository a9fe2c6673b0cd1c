//! Replacing the sizes of a type by variables, so that choosing a shape commits to no size.

use subcert_certificate::NodeId;

use crate::derivation::{ContextId, Draft};
use crate::graph::{Graph, Has, Node, Side};
use crate::support::deeper;

/// Each occurrence gets its own variable, so a larger type would cost its size as a tree.
const HEAVIEST_LOOSENED: u32 = 2048;

/// Which sizes to replace.
#[derive(Clone, Copy)]
pub enum Selection {
    /// Those that could differ in a supertype (from the left) or a subtype (from the right).
    Movable(Side),
    All,
    /// Those that an annotation leaves unstated.
    Infinite,
}

/// The type, which must be resolved, with a new variable for each selected size.
pub fn loosen(
    graph: &mut Graph,
    draft: &mut Draft,
    ty: NodeId,
    selection: Selection,
    context: ContextId,
) -> NodeId {
    let node = graph[ty];
    if !graph.has(ty, what_loosens(draft)) || node.is_witness() || draft.fuel.left() == 0 {
        return ty;
    }
    let is_layered = draft.sizes.are_layered();
    if is_layered && matches!(node, Node::Recursive { .. }) && graph.traits(ty).is_closed() {
        return graph.resize_layers(ty, |graph, layer| {
            new_size(graph, draft, layer, selection, context)
        });
    }
    if !is_layered && graph.traits(ty).weight > HEAVIEST_LOOSENED {
        return ty;
    }
    draft.fuel.charge(2);
    let mut parts = graph.children(ty);
    if matches!(node, Node::Recursive { .. }) {
        parts[0] = new_size(graph, draft, ty, selection, context);
    }
    for (position, part) in parts.iter_mut().enumerate() {
        let selection = match selection {
            Selection::Movable(side) => {
                Selection::Movable(side.reversed_if(node.reverses(position)))
            }
            same => same,
        };
        *part = deeper(|| loosen(graph, draft, *part, selection, context));
    }
    match node {
        Node::And(..) if !matches!(selection, Selection::Infinite) => parts[0],
        _ => graph.rebuild(ty, &parts),
    }
}

/// A new variable for the size of a fixpoint if that is selected, and otherwise the size itself.
fn new_size(
    graph: &mut Graph,
    draft: &mut Draft,
    ty: NodeId,
    selection: Selection,
    context: ContextId,
) -> NodeId {
    let Node::Recursive { fixpoint, size, .. } = graph[ty] else {
        return ty;
    };
    let is_infinite = graph.is_infinite(size);
    let is_selected = match selection {
        // Nothing is above μ at ∞, nor below ν at ∞.
        Selection::Movable(side) => {
            !is_infinite || draft.sizes.matter() && !side.is_inductive(fixpoint)
        }
        Selection::All => !is_infinite || draft.sizes.matter(),
        Selection::Infinite => is_infinite,
    };
    match is_selected && graph.traits(size).is_closed() {
        true => draft.sizes.fresh(graph, context),
        false => size,
    }
}

/// [`loosen`] leaves a type that does not have this as it is.
pub fn what_loosens(draft: &Draft) -> Has {
    if draft.sizes.matter() {
        Has::FIXPOINT
    } else {
        Has::FINITE_SIZE
    }
}
