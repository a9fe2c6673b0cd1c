//! The types that unknowns stand for so far.

use subcert_certificate::NodeId;

use super::Fuel;
use crate::graph::{Graph, Has, Node, UnknownId};
use crate::support::{Key, Memo, deeper};

#[derive(Default)]
pub struct Solutions {
    /// By unknown, up to the last that was ever solved.
    types: Vec<Option<NodeId>>,
    resolved: Memo,
}

impl Solutions {
    pub fn get(&self, unknown: UnknownId) -> Option<NodeId> {
        *self.types.get(unknown.position())?
    }

    /// For the store of unknowns alone, which knows what to wake and how to undo.
    pub fn set(&mut self, unknown: UnknownId, solution: Option<NodeId>) {
        if self.types.len() <= unknown.position() {
            self.types.resize(unknown.position() + 1, None);
        }
        self.types[unknown.position()] = solution;
        self.resolved.clear();
    }

    /// The type itself, or what it stands for if it is a solved unknown.
    pub fn head(&self, graph: &Graph, mut ty: NodeId) -> NodeId {
        while let Some(solution) = graph.as_unknown(ty).and_then(|unknown| self.get(unknown)) {
            ty = solution;
        }
        ty
    }

    /// The head of the type, below the ordinals that it says are positive.
    pub fn bare(&self, graph: &Graph, ty: NodeId) -> NodeId {
        let mut ty = self.head(graph, ty);
        while let Node::And(inner, _) = graph[ty] {
            ty = self.head(graph, inner);
        }
        ty
    }

    /// The type with its solved unknowns replaced, outside choice operators.
    pub fn resolve(&mut self, graph: &mut Graph, fuel: &Fuel, ty: NodeId) -> NodeId {
        let ty = self.head(graph, ty);
        if !graph.has(ty, Has::UNKNOWN) || graph.as_unknown(ty).is_some() {
            return ty;
        }
        if let Some(known) = self.resolved.get(ty) {
            return known;
        }
        fuel.charge(2);
        let node =
            deeper(|| Graph::map_node(graph, ty, |graph, part| self.resolve(graph, fuel, part)));
        let resolved = graph.add_named(node, graph.name(ty));
        self.resolved.set(ty, resolved);
        resolved
    }
}
