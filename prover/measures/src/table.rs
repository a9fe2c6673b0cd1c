//! The nodes of the theorems under construction, hash-consed, with binding and substitution.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::current::{Binder, Node, NodeId, Scope, Sort, TextId};

use crate::support::deeper;

/// A variable with this index or more is a placeholder: a binder has yet to be put around it.
const PLACEHOLDERS: u32 = 1 << 30;

/// What a node holds outside its witnesses.
#[derive(Clone, Copy, Default)]
struct Traits {
    /// How many variables of terms, types and ordinals must be in scope.
    scope: [u32; 3],
    has_placeholder: bool,
    has_index: bool,
}

/// Distinct nodes, each after its children. Labels are numbered in the order of their texts.
#[derive(Default)]
pub struct Table {
    nodes: IndexSet<Node, FxBuildHasher>,
    traits: Vec<Traits>,
    names: FxHashMap<NodeId, TextId>,
    placeholders: u32,
    /// The nodes that have been looked up since this was last asked for.
    lookups: usize,
}

/// What a rewriting does with a node.
pub(crate) enum Edit {
    Become(NodeId),
    Descend,
}

impl Index<NodeId> for Table {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

fn variable(sort: Sort, index: u32) -> Node {
    match sort {
        Sort::Term => Node::Var(index),
        Sort::Type => Node::TypeVar(index),
        _ => Node::OrdinalVar(index),
    }
}

impl Table {
    /// The place of a node whose children are in the table.
    pub fn add(&mut self, node: Node) -> NodeId {
        self.lookups += 1;
        let (position, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.traits.push(self.traits_of(&self.nodes[position]));
        }
        NodeId(position as u32)
    }

    pub(crate) fn take_lookups(&mut self) -> usize {
        std::mem::take(&mut self.lookups)
    }

    fn traits_of(&self, node: &Node) -> Traits {
        let mut traits = Traits::default();
        match *node {
            Node::Var(index) | Node::TypeVar(index) | Node::OrdinalVar(index) => match index {
                PLACEHOLDERS.. => traits.has_placeholder = true,
                _ => traits.scope[node.sort() as usize] = index + 1,
            },
            Node::At(..) => traits.has_index = true,
            _ => {}
        }
        for child in node.typed_children() {
            let mut own = self.traits[child.node.index()];
            match child.scope {
                Scope::Same => {}
                Scope::Under(sort) => {
                    own.scope[sort as usize] = own.scope[sort as usize].saturating_sub(1);
                }
                _ => continue,
            }
            traits.scope = std::array::from_fn(|sort| traits.scope[sort].max(own.scope[sort]));
            traits.has_placeholder |= own.has_placeholder;
            traits.has_index |= own.has_index;
        }
        traits
    }

    /// Names the variable of a binder, unless it has a name.
    pub fn set_name(&mut self, binder: NodeId, name: TextId) {
        self.names.entry(binder).or_insert(name);
    }

    /// The name of a binder's variable. A substitution keeps it.
    pub fn name(&self, binder: NodeId) -> Option<TextId> {
        self.names.get(&binder).copied()
    }

    pub(crate) fn is_closed(&self, id: NodeId) -> bool {
        self.traits[id.index()].scope == [0; 3]
    }

    /// How many variables of a sort must be in scope.
    pub(crate) fn scope(&self, id: NodeId, sort: Sort) -> usize {
        self.traits[id.index()].scope[sort as usize] as usize
    }

    /// Whether a family is applied in it.
    pub(crate) fn has_index(&self, id: NodeId) -> bool {
        self.traits[id.index()].has_index
    }

    /// Rebuilds a node outside its witnesses. `edit` is told how many binders of `sort` it is under.
    pub(crate) fn rewrite(
        &mut self,
        id: NodeId,
        sort: Sort,
        edit: &mut dyn FnMut(&mut Self, NodeId, u32) -> Edit,
    ) -> NodeId {
        self.rewrite_at((id, 0), sort, edit, &mut FxHashMap::default())
    }

    fn rewrite_at(
        &mut self,
        (id, depth): (NodeId, u32),
        sort: Sort,
        edit: &mut dyn FnMut(&mut Self, NodeId, u32) -> Edit,
        done: &mut FxHashMap<(NodeId, u32), NodeId>,
    ) -> NodeId {
        if let Edit::Become(other) = edit(self, id, depth) {
            return other;
        }
        if let Some(&known) = done.get(&(id, depth)) {
            return known;
        }
        let mut node = self[id].clone();
        let mut children = Vec::from_iter(node.typed_children()).into_iter();
        let rewritten = |child: NodeId| {
            let depth = match children.next().map(|it| it.scope) {
                Some(Scope::Same) => depth,
                Some(Scope::Under(bound)) => depth + u32::from(bound == sort),
                _ => return child,
            };
            deeper(|| self.rewrite_at((child, depth), sort, edit, done))
        };
        node.edit(rewritten, |text| text);
        let copy = self.add(node);
        if let Some(name) = self.name(id) {
            self.set_name(copy, name);
        }
        done.insert((id, depth), copy);
        copy
    }

    /// `id` with the closed `values[i]` for each free variable `i` of a sort.
    pub(crate) fn substitute(&mut self, id: NodeId, sort: Sort, values: &[NodeId]) -> NodeId {
        self.rewrite(id, sort, &mut |table, id, depth| match table[id] {
            _ if table.scope(id, sort) <= depth as usize => Edit::Become(id),
            Node::Var(index) | Node::TypeVar(index) | Node::OrdinalVar(index) => {
                Edit::Become(values[(index - depth) as usize])
            }
            _ => Edit::Descend,
        })
    }

    /// The witness that opens a quantifier at a subject, and the body with it.
    pub(crate) fn witness(&mut self, subject: NodeId, of: NodeId) -> (NodeId, NodeId) {
        let witness = self.add(match self[of] {
            Node::Forall(Binder::Type, _) | Node::Exists(Binder::Type, _) => {
                Node::TypeWitness { subject, of }
            }
            _ => Node::OrdinalWitness { subject, of },
        });
        (witness, self.open(of, witness))
    }

    /// The body of a closed binder, with `value` for its variable.
    pub(crate) fn open(&mut self, binder: NodeId, value: NodeId) -> NodeId {
        let (Some(sort), Some(body)) = (self[binder].binds(), self[binder].children().last())
        else {
            return binder;
        };
        self.substitute(body, sort, &[value])
    }

    /// A variable that no binder binds yet.
    pub(crate) fn placeholder(&mut self, sort: Sort) -> NodeId {
        self.placeholders += 1;
        self.add(variable(sort, PLACEHOLDERS + self.placeholders))
    }

    pub(crate) fn placeholders(&mut self, count: usize) -> Vec<NodeId> {
        (0..count)
            .map(|_| self.placeholder(Sort::Ordinal))
            .collect()
    }

    /// `id` with the variable `i` for each `placeholders[i]`.
    pub(crate) fn close(&mut self, id: NodeId, sort: Sort, placeholders: &[NodeId]) -> NodeId {
        self.rewrite(id, sort, &mut |table, id, depth| match placeholders
            .iter()
            .position(|&it| it == id)
        {
            Some(index) => Edit::Become(table.add(variable(sort, depth + index as u32))),
            None if table.traits[id.index()].has_placeholder => Edit::Descend,
            None => Edit::Become(id),
        })
    }

    /// Puts `body` under one binder for each placeholder, the first outermost.
    pub(crate) fn bind(
        &mut self,
        placeholders: &[NodeId],
        body: NodeId,
        binder: impl Fn(Binder, NodeId) -> Node,
    ) -> NodeId {
        placeholders.iter().rev().fold(body, |body, &placeholder| {
            let (kind, sort) = match self[placeholder].sort() {
                Sort::Type => (Binder::Type, Sort::Type),
                _ => (Binder::Ordinal, Sort::Ordinal),
            };
            let body = self.close(body, sort, &[placeholder]);
            self.add(binder(kind, body))
        })
    }
}
