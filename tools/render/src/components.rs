//! The strongly connected components of a graph that is given by its arcs.

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

/// The arcs within each strongly connected component that has some, in their order.
pub(crate) fn components<A: Copy, V: Eq + Hash>(
    arcs: &[A],
    ends: impl Fn(A) -> (V, V),
) -> Vec<Vec<A>> {
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    let mut vertices = FxHashMap::default();
    for &arc in arcs {
        let [from, to] = <[V; 2]>::from(ends(arc))
            .map(|vertex| *vertices.entry(vertex).or_insert_with(|| graph.add_node(())));
        graph.add_edge(from, to, ());
    }
    let mut component_of = vec![0; graph.node_count()];
    for (component, members) in kosaraju_scc(&graph).iter().enumerate() {
        for member in members {
            component_of[member.index()] = component;
        }
    }
    let mut found: Vec<Vec<A>> = Vec::new();
    let mut positions = FxHashMap::default();
    for (&arc, edge) in arcs.iter().zip(graph.raw_edges()) {
        let component = component_of[edge.source().index()];
        if component == component_of[edge.target().index()] {
            let position = *positions.entry(component).or_insert(found.len());
            found.resize_with(positions.len(), Vec::new);
            found[position].push(arc);
        }
    }
    found
}
