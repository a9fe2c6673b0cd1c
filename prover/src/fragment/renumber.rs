//! Editing the indices in a certificate's data, to move it from one table to another.

use subcert_certificate::current::{Block, Node, NodeId, TextId};

/// [`Node::edit`], but the branches of a `case` come before its scrutinee. Nodes are numbered in the
/// order of these visits, and a source must keep the certificate that it has.
#[inline(always)]
pub fn edit_node(
    node: &mut Node,
    child: &mut impl FnMut(NodeId) -> NodeId,
    text: &mut impl FnMut(TextId) -> TextId,
) {
    let Node::Case {
        scrutinee,
        branches,
        default,
    } = node
    else {
        return node.edit(child, text);
    };
    for (label, branch) in branches {
        (*branch, *label) = (child(*branch), text(*label));
    }
    *scrutinee = child(*scrutinee);
    *default = default.map(child);
}

/// Edits the texts of the nodes at these positions.
pub fn edit_labels(nodes: &mut [Node], at: &[NodeId], text: &mut impl FnMut(TextId) -> TextId) {
    for position in at {
        nodes[position.index()].edit(|child| child, &mut *text);
    }
}

pub fn edit_blocks(blocks: &mut [Block], node: &mut impl FnMut(NodeId) -> NodeId) {
    blocks.iter_mut().for_each(|block| block.edit(&mut *node));
}
