//! The order in which types, and functions, can be defined.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Definitions that all use each other, or one on its own.
pub struct Group {
    pub members: Vec<usize>,
    pub is_recursive: bool,
}

/// The groups of some definitions, given those that each uses. First come those that use no other
/// group, then those that use only these, and so on. In each layer, lone definitions come first.
pub fn groups(uses: &[Vec<usize>]) -> Vec<Group> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = uses.iter().map(|_| graph.add_node(())).collect();
    for (&user, used) in nodes.iter().zip(uses) {
        graph.extend_with_edges(used.iter().map(|&it| (user, nodes[it])));
    }
    // It is 0 until the definition has its group.
    let mut levels = vec![0; uses.len()];
    let mut groups = Vec::new();
    for component in kosaraju_scc(&graph) {
        let mut members: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        members.sort_unstable();
        let used = members.iter().flat_map(|&member| &uses[member]);
        let used: Vec<usize> = used.map(|&it| levels[it]).collect();
        let level = 1 + used.iter().max().unwrap_or(&0);
        members.iter().for_each(|&member| levels[member] = level);
        groups.push(Group {
            members,
            is_recursive: used.contains(&0),
        });
    }
    groups.sort_by_key(|group| {
        (
            levels[group.members[0]],
            group.members.len() > 1,
            group.members[0],
        )
    });
    groups
}
