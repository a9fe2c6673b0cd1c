//! Substitution and the other rewrites that keep a node's structure.

use std::mem;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::NodeId;

use super::{Graph, Has, Node, Sort};
use crate::support::{Memo, deeper};

/// A walk over so few nodes fits in the stack that is always kept free.
const SHALLOW: u32 = 24;

impl Graph {
    /// Rewrites `root` from the top down, without entering choice operators.
    ///
    /// `replace` sees each node with the number of binders of `sort` above it. It answers with the
    /// node's replacement, or with `None` to have its children rewritten.
    pub fn rewrite(
        &mut self,
        root: NodeId,
        sort: Sort,
        mut replace: impl FnMut(&mut Self, NodeId, u32) -> Option<NodeId>,
    ) -> NodeId {
        let mut memo = mem::take(&mut self.rewritten);
        memo.clear();
        let result = self.rewrite_below(root, sort, 0, &mut memo, &mut replace);
        self.rewritten = memo;
        result
    }

    fn rewrite_below(
        &mut self,
        id: NodeId,
        sort: Sort,
        depth: u32,
        memo: &mut Memo,
        replace: &mut impl FnMut(&mut Self, NodeId, u32) -> Option<NodeId>,
    ) -> NodeId {
        if let Some(replacement) = replace(self, id, depth) {
            return replacement;
        }
        let node = self[id];
        if let Some(known) = memo.get_at(id, depth).or(node.is_witness().then_some(id)) {
            return known;
        }
        let is_shallow = self.traits(id).weight <= SHALLOW;
        let mut rewrite_children = || {
            self.map_children(id, |graph, position, child| {
                let depth = depth + u32::from(node.binds(position) == Some(sort));
                graph.rewrite_below(child, sort, depth, memo, replace)
            })
        };
        let result = if is_shallow {
            rewrite_children()
        } else {
            deeper(rewrite_children)
        };
        memo.set_at(id, depth, result);
        result
    }

    /// The same node over what `map` makes of each child, given its position.
    #[inline(always)]
    fn map_children(
        &mut self,
        id: NodeId,
        mut map: impl FnMut(&mut Self, usize, NodeId) -> NodeId,
    ) -> NodeId {
        let (old, mut position) = (self[id], 0);
        let node = Self::map_node(self, id, |graph, child| {
            position += 1;
            map(graph, position - 1, child)
        });
        *self.unpaid_work.get_mut() += 2 + position as u64;
        if node == old {
            id
        } else {
            self.add_named(node, self.name(id))
        }
    }

    /// Replaces the free variables of one sort, which must all be in range, by closed values.
    pub fn substitute(&mut self, root: NodeId, sort: Sort, values: &[NodeId]) -> NodeId {
        self.rewrite(root, sort, |graph, id, depth| {
            let loose = graph.traits(id).loose(sort);
            if loose <= depth {
                return Some(id);
            }
            (graph[id] == sort.variable(loose - 1)).then(|| values[(loose - 1 - depth) as usize])
        })
    }

    /// The body of a closed binder, with `argument` for its variable.
    pub fn instantiate(&mut self, binder: NodeId, argument: NodeId) -> NodeId {
        let (sort, body) = match self[binder] {
            Node::Lambda(body) | Node::Fix(body) => (Sort::Term, body),
            Node::Forall(sort, body) | Node::Exists(sort, body, _) => (sort.into(), body),
            Node::Recursive { body, .. } => (Sort::Type, body),
            _ => return binder,
        };
        if let Some(&known) = self.instances.get(&(body, argument)) {
            return known;
        }
        let instance = self.substitute(body, sort, &[argument]);
        self.instances.insert((body, argument), instance);
        instance
    }

    /// The body of a closed `∀X` with a stand-in for `X`, which closes the fixpoints that mention it.
    pub fn open_generic(&mut self, forall: NodeId) -> NodeId {
        let stand_in = self.stand_in(forall);
        self.instantiate(forall, stand_in)
    }

    /// Puts the quantifier back, over what was made of [`Self::open_generic`].
    pub fn close_generic(&mut self, forall: NodeId, body: NodeId) -> NodeId {
        let stand_in = self.stand_in(forall);
        let body = self.abstract_over(body, Sort::Type, &[stand_in], Has::WITNESS);
        self.rebuild(forall, &[body])
    }

    fn stand_in(&mut self, of: NodeId) -> NodeId {
        let subject = self.add(Node::Abort);
        self.add(Node::TypeWitness { subject, of })
    }

    /// Turns each of `leaves` into the free variable with its position as index. Every leaf must
    /// have one of the flags `marked`.
    pub fn abstract_over(
        &mut self,
        root: NodeId,
        sort: Sort,
        leaves: &[NodeId],
        marked: Has,
    ) -> NodeId {
        let positions: FxHashMap<NodeId, u32> = leaves.iter().copied().zip(0..).collect();
        self.rewrite(root, sort, |graph, id, depth| {
            if !graph.has(id, marked) {
                return Some(id);
            }
            positions
                .get(&id)
                .map(|position| graph.add(sort.variable(depth + position)))
        })
    }

    /// Replaces some closed ordinals by others.
    pub fn replace_sizes(
        &mut self,
        root: NodeId,
        replacements: &FxHashMap<NodeId, NodeId>,
    ) -> NodeId {
        self.replace_leaves(root, Has::FINITE_SIZE, replacements)
    }

    /// Replaces some closed nodes, each of which has one of the flags `marked`, by others.
    pub fn replace_leaves(
        &mut self,
        root: NodeId,
        marked: Has,
        replacements: &FxHashMap<NodeId, NodeId>,
    ) -> NodeId {
        self.rewrite(root, Sort::Term, |graph, id, _| {
            if graph.has(id, marked) {
                replacements.get(&id).copied()
            } else {
                Some(id)
            }
        })
    }

    /// Turns the ordinal witnesses of ground types into free variables, in order of occurrence.
    pub fn abstract_ordinals(&mut self, types: [NodeId; 2]) -> ([NodeId; 2], Vec<NodeId>) {
        let mut ordinals = Vec::new();
        let open = types.map(|ty| {
            self.rewrite(ty, Sort::Ordinal, |graph, id, depth| {
                if !graph.has(id, Has::FINITE_SIZE) {
                    return Some(id);
                }
                graph[id].is_witness().then(|| {
                    let position = ordinals
                        .iter()
                        .position(|&known| known == id)
                        .unwrap_or_else(|| {
                            ordinals.push(id);
                            ordinals.len() - 1
                        });
                    graph.add(Node::OrdinalVar(depth + position as u32))
                })
            })
        });
        (open, ordinals)
    }

    /// The closed ordinals of a type that are neither ∞ nor successors, in order of occurrence.
    pub fn ordinals_in(&mut self, ty: NodeId) -> Vec<NodeId> {
        self.collect(ty, Has::FINITE_SIZE, |node| {
            matches!(
                node,
                Node::OrdinalWitness { .. }
                    | Node::Parameter { .. }
                    | Node::OpenParameter(..)
                    | Node::Size(_)
            )
        })
    }

    /// The type with all its sizes set to ∞.
    pub fn without_sizes(&mut self, ty: NodeId) -> NodeId {
        if !self.has(ty, Has::FINITE_SIZE) {
            return ty;
        }
        if let Some(known) = self.shapes.get(ty) {
            return known;
        }
        let shape = match self[ty] {
            Node::OrdinalVar(_)
            | Node::Successor(_)
            | Node::OrdinalWitness { .. }
            | Node::Parameter { .. }
            | Node::OpenParameter(..)
            | Node::Size(_) => self.infinity(),
            _ => {
                let mut parts = self.children(ty);
                deeper(|| {
                    parts
                        .iter_mut()
                        .for_each(|part| *part = self.without_sizes(*part))
                });
                self.rebuild(ty, &parts)
            }
        };
        self.shapes.set(ty, shape);
        shape
    }

    /// The distinct nodes of `root`, outside choice operators, that have one of the flags `marked`
    /// and that `is_wanted` accepts, from left to right.
    pub fn collect(
        &mut self,
        root: NodeId,
        marked: Has,
        is_wanted: impl Fn(Node) -> bool,
    ) -> Vec<NodeId> {
        let mut found = IndexSet::with_hasher(FxBuildHasher);
        self.rewrite(root, Sort::Term, |graph, id, _| {
            if !graph.has(id, marked) {
                return Some(id);
            }
            if is_wanted(graph[id]) {
                found.insert(id);
            }
            None
        });
        found.into_iter().collect()
    }
}
