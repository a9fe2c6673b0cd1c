//! From classes back to types.
//!
//! Classes that lead to each other are solved by elimination, as the members of a `type rec` are.
//! Unfolding one of the types then gives the others again, which is what [layers] need.
//!
//! [layers]: crate::graph::Graph::resize_layers

use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use subcert_certificate::{Fixpoint, NodeId};

use super::{Authority, CODOMAIN, ClassId, DOMAIN, Head, Unifier};
use crate::derivation::Outcome;
use crate::graph::{Graph, Has, Node, Sort};
use crate::unknowns::Guesser;

/// Classes that lead to each other, or one that is on no cycle.
struct Component {
    members: Vec<ClassId>,
    is_cyclic: bool,
}

impl Unifier {
    /// The classes within `roots` that their uses may not show whole: the recursive ones, and the
    /// variants that may have more constructors. Each comes before those that it only holds.
    pub fn incomplete(&mut self, guesser: &mut Guesser, roots: &[ClassId]) -> Vec<ClassId> {
        let mut found = Vec::new();
        for component in self.components(guesser, roots).into_iter().rev() {
            let is_open = |class| self.classes[class].head == Head::Variant { is_closed: false };
            let members = component.members.into_iter();
            found.extend(members.filter(|&class| component.is_cyclic || is_open(class)));
        }
        found
    }

    /// Whether the class is nothing but what its uses show, or a container on a cycle of such.
    pub fn is_undefined(&mut self, class: ClassId) -> bool {
        self.classes[class].parent.is_none() && self.classes[class].authority != Authority::Ground
    }

    /// A type for each of `roots`, with an unknown for each class that is free.
    pub fn spell(&mut self, guesser: &mut Guesser, roots: &[ClassId]) -> Outcome<Vec<NodeId>> {
        let mut types = FxHashMap::default();
        for Component { members, is_cyclic } in self.components(guesser, roots) {
            let mut variables = Vec::new();
            for &class in members.iter().filter(|_| is_cyclic) {
                variables.push(guesser.unknowns.fresh(guesser.graph));
                types.insert(class, variables[variables.len() - 1]);
            }
            let mut sides = Vec::new();
            for &class in &members {
                sides.push(self.one_level(guesser, class, &types));
            }
            if is_cyclic {
                // Only a variant can end a value.
                let fixpoint = match members.iter().any(|&class| self.may_end(class)) {
                    true => Fixpoint::Mu,
                    false => Fixpoint::Nu,
                };
                guesser.eliminate(fixpoint, &variables, &mut sides)?;
            }
            types.extend(members.into_iter().zip(sides));
            guesser.draft.fuel.spend(guesser.graph, 1)?;
        }
        Ok(roots.iter().map(|&root| types[&self.find(root)]).collect())
    }

    fn may_end(&self, class: ClassId) -> bool {
        let class = &self.classes[class];
        matches!(class.head, Head::Variant { .. }) || class.authority == Authority::Generic
    }

    /// The components of the classes within `roots`, each after those that it holds. In one, the
    /// containers come last, so that they are eliminated first and stay as they are written.
    fn components(&mut self, guesser: &mut Guesser, roots: &[ClassId]) -> Vec<Component> {
        let mut reached: IndexSet<ClassId> = roots.iter().map(|&root| self.find(root)).collect();
        let (mut graph, mut links) = (DiGraph::<(), ()>::new(), Vec::new());
        while let Some(&class) = reached.get_index(graph.node_count()) {
            let from = graph.add_node(());
            for (_, part) in self.dependencies(guesser, class) {
                links.push((from, NodeIndex::new(reached.insert_full(part).0)));
            }
        }
        graph.extend_with_edges(links);
        let component = |nodes: Vec<NodeIndex>| {
            let mut members = Vec::from_iter(nodes.iter().map(|node| reached[node.index()]));
            members.sort_by_key(|&class| {
                let is_variant = matches!(self.classes[class].head, Head::Variant { .. });
                (self.classes[class].authority, !is_variant, class)
            });
            let is_cyclic = nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]);
            Component { members, is_cyclic }
        };
        kosaraju_scc(&graph).into_iter().map(component).collect()
    }

    /// The parts of an inferred class, or the parameters of a generic one with their unknowns.
    fn dependencies(
        &mut self,
        guesser: &mut Guesser,
        class: ClassId,
    ) -> Vec<(Option<NodeId>, ClassId)> {
        let mut parts = Vec::new();
        match (self.classes[class].authority, self.classes[class].node) {
            (Authority::Inferred, _) => {
                self.open(guesser, class);
                parts.extend(self.classes[class].parts.values().map(|&part| (None, part)));
            }
            (Authority::Generic, Some(ty)) => {
                let is_unknown = |node| matches!(node, Node::Unknown(_));
                for unknown in guesser.graph.collect(ty, Has::UNKNOWN, is_unknown) {
                    parts.push((Some(unknown), self.class_of(guesser, unknown)));
                }
            }
            _ => {}
        }
        for part in &mut parts {
            part.1 = self.find(part.1);
        }
        parts
    }

    /// The type of a class, over the `types` of those that it depends on.
    fn one_level(
        &mut self,
        guesser: &mut Guesser,
        class: ClassId,
        types: &FxHashMap<ClassId, NodeId>,
    ) -> NodeId {
        let parts = self.dependencies(guesser, class).into_iter();
        let parts = parts.map(|(unknown, part)| (unknown, types[&part]));
        let (class, graph) = (&self.classes[class], &mut *guesser.graph);
        if let Some(ty) = class.node {
            let values = parts.filter_map(|(unknown, value)| Some((unknown?, value)));
            return replace(graph, ty, &values.collect());
        }
        let labels = class.parts.keys().copied();
        let fields = Vec::from_iter(labels.zip(parts.map(|part| part.1)));
        match class.head {
            Head::Arrow => graph.arrow(fields[DOMAIN.index()].1, fields[CODOMAIN.index()].1),
            Head::Record { is_extensible } => graph.product(&fields, is_extensible),
            Head::Variant { .. } => graph.sum(&fields),
            Head::Free | Head::Unopened(_) | Head::Abstract => guesser.unknowns.fresh(graph),
        }
    }
}

impl Guesser<'_, '_> {
    /// Solves the equations `variables[i] = sides[i]` in place, from the last to the first.
    pub fn eliminate(
        &mut self,
        fixpoint: Fixpoint,
        variables: &[NodeId],
        sides: &mut [NodeId],
    ) -> Outcome<()> {
        let graph = &mut *self.graph;
        for (index, &variable) in variables.iter().enumerate().rev() {
            let body = graph.abstract_over(sides[index], Sort::Type, &[variable], Has::UNKNOWN);
            if body != sides[index] {
                let infinity = graph.infinity();
                sides[index] = graph.recursive(fixpoint, infinity, body);
            }
            let solution = FxHashMap::from_iter([(variable, sides[index])]);
            for side in &mut sides[..index] {
                *side = replace(graph, *side, &solution);
                self.draft.fuel.spend(graph, 1)?;
            }
        }
        let mut solutions = FxHashMap::default();
        for (&variable, side) in variables.iter().zip(sides) {
            *side = replace(graph, *side, &solutions);
            solutions.insert(variable, *side);
            self.draft.fuel.spend(graph, 1)?;
        }
        Ok(())
    }
}

fn replace(graph: &mut Graph, ty: NodeId, values: &FxHashMap<NodeId, NodeId>) -> NodeId {
    graph.replace_leaves(ty, Has::UNKNOWN, values)
}
