//! What a node mentions, computed on demand and once.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::current::{
    self as certified, Binder, Node, NodeId, Scope, TextId, TheoremId,
};

use crate::table::Table;

/// The three kinds of variable, whose de Bruijn indices are counted apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Term,
    Type,
    Ordinal,
}

impl From<Binder> for Sort {
    fn from(binder: Binder) -> Self {
        match binder {
            Binder::Type => Sort::Type,
            Binder::Ordinal => Sort::Ordinal,
        }
    }
}

/// The free variables of one sort. For large indices it may hold more than are really free.
#[derive(Clone, Copy, Default)]
pub(crate) struct Free {
    /// Bit `i` is the variable `i`; the sign bit stands for all the remaining ones.
    bits: i64,
    /// One more than the largest index.
    pub(crate) bound: u32,
}

impl Free {
    pub(crate) const ALL: Free = Free {
        bits: -1,
        bound: u32::MAX,
    };

    fn only(index: u32) -> Self {
        Self {
            bits: 1 << index.min(63),
            bound: index.saturating_add(1),
        }
    }

    pub(crate) fn may_contain(self, index: u32) -> bool {
        index < self.bound && self.bits >> index.min(63) & 1 == 1
    }

    pub(crate) fn none_below(self, count: u32) -> bool {
        self.bound == 0 || (count < 64 && self.bits.trailing_zeros() >= count)
    }

    fn include(&mut self, child: Free, binders: u32) {
        let bound = child.bound.saturating_sub(binders);
        let possible = if bound < 63 { (1 << bound) - 1 } else { -1 };
        self.bits |= child.bits >> binders & possible;
        self.bound = self.bound.max(bound);
    }
}

/// What one node mentions. A witness is printed as a name, so it counts as a closed leaf.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    free: [Free; 3],
    /// A Bloom filter of the constants.
    constants: u64,
    /// The nodes other than variables, as a tree.
    pub(crate) size: u32,
}

impl Summary {
    pub(crate) fn free(&self, sort: Sort) -> Free {
        self.free[sort as usize]
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.free.iter().all(|free| free.bound == 0)
    }

    pub(crate) fn may_use(&self, constant: TheoremId) -> bool {
        self.constants & constant_bit(constant) != 0
    }
}

fn constant_bit(constant: TheoremId) -> u64 {
    1 << (FxBuildHasher.hash_one(constant) % 64)
}

/// The sort and index of a variable.
pub(crate) fn variable(node: &Node) -> Option<(Sort, u32)> {
    match *node {
        Node::Var(index) => Some((Sort::Term, index)),
        Node::TypeVar(index) => Some((Sort::Type, index)),
        Node::OrdinalVar(index) => Some((Sort::Ordinal, index)),
        _ => None,
    }
}

/// The children that share the variables of a node, each with the sort of variable bound around it.
#[inline]
pub(crate) fn children(node: &Node) -> impl DoubleEndedIterator<Item = (NodeId, Option<Sort>)> {
    node.typed_children().filter_map(|child| {
        let bound = match child.scope {
            Scope::Same => None,
            Scope::Under(certified::Sort::Term) => Some(Sort::Term),
            Scope::Under(certified::Sort::Type) => Some(Sort::Type),
            Scope::Under(certified::Sort::Ordinal) => Some(Sort::Ordinal),
            _ => return None,
        };
        Some((child.node, bound))
    })
}

const UNKNOWN: u32 = 0;

pub(crate) struct Facts<'c> {
    table: Table<'c>,
    /// By node: a position in `summaries`, or [`UNKNOWN`]. Few nodes are ever printed.
    slots: Vec<u32>,
    summaries: Vec<Summary>,
    pending: Vec<NodeId>,
    offsets: FxHashMap<NodeId, (NodeId, u32)>,
    payload_votes: Option<FxHashMap<TextId, i64>>,
}

impl<'c> Facts<'c> {
    pub(crate) fn new(table: Table<'c>) -> Self {
        Self {
            table,
            slots: vec![UNKNOWN; table.node_count()],
            // The first is for what the table lacks.
            summaries: vec![Summary::default()],
            pending: Vec::new(),
            offsets: FxHashMap::default(),
            payload_votes: None,
        }
    }

    pub(crate) fn treat_as_closed(&mut self, id: NodeId) {
        self.record(id, Summary::default());
    }

    #[inline]
    pub(crate) fn of(&mut self, id: NodeId) -> &Summary {
        if self.slots.get(id.index()) == Some(&UNKNOWN) {
            self.compute(id);
        }
        &self.summaries[self.slots.get(id.index()).map_or(0, |&slot| slot as usize)]
    }

    fn known(&self, id: NodeId) -> Option<&Summary> {
        let &slot = self.slots.get(id.index())?;
        (slot != UNKNOWN).then(|| &self.summaries[slot as usize])
    }

    fn record(&mut self, id: NodeId, summary: Summary) {
        if let Some(slot) = self.slots.get_mut(id.index()) {
            *slot = self.summaries.len() as u32;
            self.summaries.push(summary);
        }
    }

    #[inline(never)]
    fn compute(&mut self, root: NodeId) {
        let mut pending = std::mem::take(&mut self.pending);
        pending.push(root);
        while let Some(&id) = pending.last() {
            let waiting = pending.len();
            if self.known(id).is_none() {
                let summary = self.summarise(id, &mut pending);
                if pending.len() > waiting {
                    continue;
                }
                self.record(id, summary);
            }
            pending.pop();
        }
        self.pending = pending;
    }

    /// The result is only right if no child had to be added to `missing`.
    fn summarise(&self, id: NodeId, missing: &mut Vec<NodeId>) -> Summary {
        let mut summary = Summary::default();
        let Some(node) = self.table.node(id) else {
            return summary;
        };
        match (variable(node), node) {
            (Some((sort, index)), _) => summary.free[sort as usize] = Free::only(index),
            (_, &Node::Constant(theorem)) => summary.constants = constant_bit(theorem),
            _ => summary.size = 1,
        }
        for (child, binds) in children(node).filter(|&(child, _)| child < id) {
            let Some(known) = self.known(child) else {
                missing.push(child);
                continue;
            };
            for sort in [Sort::Term, Sort::Type, Sort::Ordinal] {
                let binders = u32::from(binds == Some(sort));
                summary.free[sort as usize].include(known.free(sort), binders);
            }
            summary.constants |= known.constants;
            summary.size = summary.size.saturating_add(known.size);
        }
        summary
    }

    /// An ordinal as `base + offset`, or a term as that many `S` over `base`. The base is no successor.
    pub(crate) fn offset(&mut self, mut id: NodeId) -> (NodeId, u32) {
        let mut chain = Vec::new();
        let (base, mut offset) = loop {
            match (self.offsets.get(&id), self.table.node(id)) {
                (Some(&known), _) => break known,
                (None, Some(&Node::Successor(inner))) if inner < id => {
                    chain.push(id);
                    id = inner;
                }
                (None, Some(&Node::Construct(label, inner)))
                    if inner < id && self.table.text(label) == "S" =>
                {
                    chain.push(id);
                    id = inner;
                }
                _ => break (id, 0),
            }
        };
        for id in chain.into_iter().rev() {
            offset += 1;
            self.offsets.insert(id, (base, offset));
        }
        (base, offset)
    }

    /// Whether most variants give this constructor a payload other than `{}`. Erasure leaves no
    /// other way to tell `C _ → t` from `C → t`.
    pub(crate) fn has_payload(&mut self, constructor: TextId) -> bool {
        let table = self.table;
        let votes = self.payload_votes.get_or_insert_with(|| {
            let mut votes = FxHashMap::default();
            for node in table.nodes() {
                let Node::Sum(constructors) = node else {
                    continue;
                };
                for &(label, payload) in constructors {
                    let is_bare = is_unit(table.node(payload));
                    *votes.entry(label).or_default() += if is_bare { -1 } else { 1 };
                }
            }
            votes
        });
        votes.get(&constructor).is_some_and(|&votes| votes > 0)
    }
}

/// Whether a node is the term or the type `{}`.
pub(crate) fn is_unit(node: Option<&Node>) -> bool {
    match node {
        Some(Node::Record(fields)) => fields.is_empty(),
        Some(Node::Product { fields, extensible }) => fields.is_empty() && !extensible,
        _ => false,
    }
}
