//! A discrimination tree of the bodies of abbreviations, so that a type meets only the few that
//! look like it.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::current::{Node, NodeId};

use crate::facts::{Facts, children, variable};
use crate::matching::{Depth, fields};
use crate::table::Table;

/// The tree looks at this many nodes of a body, and at this many children of each.
const PATH_LENGTH: usize = 24;
const CHILDREN: usize = 4;

/// Where a path leads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct State(u32);

impl State {
    pub(crate) const ROOT: Self = Self(0);
    /// The roots for the bodies `F` of the abbreviations of `μX.F` and of `νX.F`.
    pub(crate) const MU_ROOT: Self = Self(1);
    pub(crate) const NU_ROOT: Self = Self(2);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Which edges leave a state. Most have just one.
#[derive(Clone, Copy, Default)]
struct Exits {
    parameter: Option<State>,
    has_exact: bool,
    has_head: bool,
    is_end: bool,
}

pub(crate) struct Lookalikes<'c> {
    table: Table<'c>,
    /// By state.
    exits: Vec<Exits>,
    /// The edges for parts without parameters, which only that very node matches.
    exact: FxHashMap<(State, NodeId), State>,
    heads: FxHashMap<(State, Head), State>,
    /// By root and type, the part of `reached` with the ends of the paths that look like it.
    searches: FxHashMap<(State, NodeId), Range<u32>>,
    reached: Vec<State>,
    pending: Vec<NodeId>,
}

impl<'c> Lookalikes<'c> {
    pub(crate) fn new(table: Table<'c>) -> Self {
        Self {
            table,
            exits: vec![Exits::default(); State::NU_ROOT.index() + 1],
            exact: FxHashMap::default(),
            heads: FxHashMap::default(),
            searches: FxHashMap::default(),
            reached: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// Adds the path of `body` from `state`, and returns its end.
    pub(crate) fn insert(
        &mut self,
        mut state: State,
        body: NodeId,
        depth: Depth,
        facts: &mut Facts,
    ) -> State {
        let mut pending = Vec::with_capacity(PATH_LENGTH);
        pending.push((body, depth));
        for _ in 0..PATH_LENGTH {
            let Some((id, depth)) = pending.pop() else {
                break;
            };
            let fresh = State(self.exits.len() as u32);
            let exits = &mut self.exits[state.index()];
            state = match self.table.node(id).filter(|_| !depth.closes(id, facts)) {
                None => {
                    exits.has_exact = true;
                    *self.exact.entry((state, id)).or_insert(fresh)
                }
                Some(node) if variable(node).is_some() => *exits.parameter.get_or_insert(fresh),
                Some(node) => {
                    let inner = children(node).take(CHILDREN);
                    pending.extend(inner.map(|(child, binder)| (child, depth.under(binder))));
                    exits.has_head = true;
                    *self.heads.entry((state, head(node))).or_insert(fresh)
                }
            };
            if state == fresh {
                self.exits.push(Exits::default());
            }
        }
        self.exits[state.index()].is_end = true;
        state
    }

    /// Where the path goes from `state` for a part that is `ty` itself.
    pub(crate) fn exactly(&self, state: State, ty: NodeId) -> Option<State> {
        self.exact.get(&(state, ty)).copied()
    }

    /// The ends of the paths from `root` that have parameters and look like `ty`.
    pub(crate) fn of(&mut self, root: State, ty: NodeId, fuel: &mut usize) -> &[State] {
        let found = self.searches.get(&(root, ty)).cloned().unwrap_or_else(|| {
            let start = self.reached.len() as u32;
            self.follow_head(root, ty, fuel);
            let found = start..self.reached.len() as u32;
            self.searches.insert((root, ty), found.clone());
            found
        });
        &self.reached[found.start as usize..found.end as usize]
    }

    /// Notes the ends of the paths that the pending nodes follow from `state`.
    fn search(&mut self, state: State, fuel: &mut usize) {
        let Some(left) = fuel.checked_sub(1) else {
            return;
        };
        *fuel = left;
        let exits = self.exits[state.index()];
        if exits.is_end {
            self.reached.push(state);
        }
        let Some(id) = self.pending.pop() else {
            return;
        };
        if exits.has_exact
            && let Some(next) = self.exactly(state, id)
        {
            self.search(next, fuel);
        }
        if let Some(next) = exits.parameter {
            self.search(next, fuel);
        }
        if exits.has_head {
            self.follow_head(state, id, fuel);
        }
        self.pending.push(id);
    }

    fn follow_head(&mut self, state: State, id: NodeId, fuel: &mut usize) {
        if let Some(node) = self.table.node(id)
            && variable(node).is_none()
            && let Some(&next) = self.heads.get(&(state, head(node)))
        {
            let height = self.pending.len();
            for (child, _) in children(node).take(CHILDREN) {
                self.pending.push(child);
            }
            self.search(next, fuel);
            self.pending.truncate(height);
        }
    }
}

/// A hash of a node without its children. Collisions only cost a failed match.
type Head = u32;

fn head(node: &Node) -> Head {
    let mut hasher = FxBuildHasher.build_hasher();
    let fields = fields(node);
    (discriminant(node), fields.len()).hash(&mut hasher);
    for (label, _) in &fields[..fields.len().min(CHILDREN)] {
        label.hash(&mut hasher);
    }
    fields.last().map(|field| field.0).hash(&mut hasher);
    hasher.finish() as Head
}
