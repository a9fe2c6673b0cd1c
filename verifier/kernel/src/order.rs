//! Positivity and the order on syntactic ordinals.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};
use subcert_certificate::{Node, NodeId, Relation};

use crate::refusal::{Place, Reason::*, Refusal, Result, ensure};
use crate::table::{Sort, Table, numbered};
use crate::work::Meter;

/// The work of following one bound.
const BOUND_WORK: usize = 64;

/// `base + successors`, where `base` is not a successor. Each successor is a node, so they are few.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Ordinal {
    base: NodeId,
    successors: i32,
}

impl Ordinal {
    fn plus(self, more: i32) -> Ordinal {
        let successors = self.successors + more;
        Ordinal { successors, ..self }
    }
}

/// A set of ordinals assumed to be positive, as their sorted ranks (see [`Order::families`]).
#[derive(PartialEq)]
pub(crate) struct Assumed(Vec<u32>);

/// The empty set of assumptions.
pub(crate) const NOTHING: &Assumed = &Assumed(Vec::new());

/// The ordinals of a table, indexed so that no question walks a chain of successors, and
/// positivity walks no chain of bounds.
pub(crate) struct Order<'a> {
    pub table: &'a Table<'a>,
    /// By node. One that is no successor is its own base.
    ordinals: Vec<Ordinal>,
    /// Hang each witness below its bound, and rank this forest in preorder. The family of `κ` is
    /// the range of the ranks of `κ` itself, first, and of all that it transitively bounds.
    families: Vec<Range<u32>>,
    contexts: HashMap<NodeId, Assumed>,
}

impl<'a> Order<'a> {
    pub fn new(table: &'a Table<'a>) -> Result<Self, Refusal> {
        let mut order = Order {
            table,
            ordinals: Vec::with_capacity(table.facts.len()),
            families: families(table),
            contexts: HashMap::new(),
        };
        for (id, node) in numbered(&table.certificate.nodes) {
            order.add(id, node).map_err(|r| r.at(Place::Node(id)))?;
        }
        Ok(order)
    }

    fn add(&mut self, id: NodeId, node: &Node) -> Result {
        self.ordinals.push(match *node {
            Node::Successor(inner) => self.ordinal(inner).plus(1),
            _ => self.ordinal(id),
        });
        match *node {
            Node::Context(ref members) => _ = self.contexts.insert(id, self.assume(members)),
            Node::Parameter { sequent, index, .. } => {
                let declared = self.table.sequent(sequent)?.bounds.get(index as usize);
                match (declared, bound(self.table, id)) {
                    (Some(None), None) => {}
                    (Some(&Some(a)), Some(b)) if self.is_own_instance(sequent, a, b)? => {}
                    _ => return Err(ForgedParameter),
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether `actual` is `declared` with the parameters of `sequent` in place of its variables.
    fn is_own_instance(&self, sequent: NodeId, declared: NodeId, actual: NodeId) -> Result<bool> {
        let (declared, actual) = (self.ordinal(declared), self.ordinal(actual));
        let same_base = match *self.table.node(declared.base)? {
            Node::OrdinalVar(index) => self.is_parameter(actual.base, sequent, index)?,
            _ => declared.base == actual.base,
        };
        Ok(same_base && declared.successors == actual.successors)
    }

    pub fn is_parameter(&self, id: NodeId, of: NodeId, position: u32) -> Result<bool> {
        Ok(matches!(*self.table.node(id)?,
            Node::Parameter { sequent, index, .. } if (sequent, index) == (of, position)))
    }

    pub fn ordinal(&self, id: NodeId) -> Ordinal {
        let (base, successors) = (id, 0);
        let found = self.ordinals.get(id.index()).copied();
        found.unwrap_or(Ordinal { base, successors })
    }

    /// `pattern[α := arguments]`, which need not be in the table.
    pub fn instantiate(&self, pattern: NodeId, arguments: &[NodeId]) -> Result<Ordinal> {
        let outer = self.ordinal(pattern);
        let Node::OrdinalVar(index) = *self.table.node(outer.base)? else {
            return Ok(outer);
        };
        let argument = arguments.get(index as usize).ok_or(Open(pattern))?;
        Ok(self.ordinal(*argument).plus(outer.successors))
    }

    pub fn assume(&self, members: &[NodeId]) -> Assumed {
        let rank = |id: &NodeId| Some(self.families.get(id.index())?.start);
        let mut ranks: Vec<u32> = members.iter().filter_map(rank).collect();
        ranks.sort_unstable();
        Assumed(ranks)
    }

    /// Assumes `patterns[α := arguments]`. Successors are left out, being positive anyway.
    pub fn assume_instances(&self, patterns: &[NodeId], arguments: &[NodeId]) -> Result<Assumed> {
        let mut members = Vec::new();
        for &pattern in patterns {
            let ordinal = self.instantiate(pattern, arguments)?;
            members.extend((ordinal.successors == 0).then_some(ordinal.base));
        }
        Ok(self.assume(&members))
    }

    pub fn context(&self, id: NodeId) -> Result<&Assumed> {
        self.contexts.get(&id).ok_or(WrongSort(id, Sort::Context))
    }

    /// Whether `ordinal` is a successor, `∞`, a member of `assumed`, or transitively the bound of
    /// a member.
    pub fn is_positive(&self, assumed: &Assumed, ordinal: Ordinal) -> bool {
        let has_member = |family: &Range<u32>| {
            let first = assumed.0.partition_point(|&rank| rank < family.start);
            assumed.0.get(first).is_some_and(|&rank| rank < family.end)
        };
        let family = self.families.get(ordinal.base.index());
        ordinal.successors > 0 || self.is_infinity(ordinal.base) || family.is_some_and(has_member)
    }

    pub fn is_infinity(&self, id: NodeId) -> bool {
        matches!(self.table.node(id), Ok(Node::Infinity))
    }

    /// Whether `assumed ⊢ small < large`, or `small ≤ large`: `κ ≤ᵢ τ` for `i` = 1, or 0.
    ///
    /// ```text
    ///  i ≤ 0       κ ≤ᵢ₊₁ τ       κ ≤ᵢ₋₁ τ       κ ≤ᵢ₋₁ τ    κ positive       κ ≤ᵢ τ
    /// ────────    ──────────     ──────────     ────────────────────────    ────────────
    ///  κ ≤ᵢ κ      κ+1 ≤ᵢ τ       κ ≤ᵢ τ+1             ε_{α<κ} ≤ᵢ τ          ε_{α<κ} ≤ᵢ τ
    /// ```
    pub fn derives(
        &self,
        assumed: &Assumed,
        (mut small, relation, large): (Ordinal, Relation, Ordinal),
        meter: &mut Meter,
    ) -> Result<bool> {
        let mut i = i32::from(relation == Relation::Less) - large.successors;
        loop {
            ensure!(meter.charge(BOUND_WORK), WorkLimit);
            i += small.successors;
            if small.base == large.base {
                return Ok(i <= 0);
            }
            let Some(bound) = bound(self.table, small.base) else {
                return Ok(false);
            };
            small = self.ordinal(bound);
            i -= i32::from(self.is_positive(assumed, small));
        }
    }

    /// Whether `∞ ≤ id`. As `∞` has no bound, it must be the base of `id`.
    pub fn reaches_infinity(&self, id: NodeId) -> bool {
        self.is_infinity(self.ordinal(id).base)
    }
}

/// The bound of an ordinal witness, which is always an earlier node.
fn bound(table: &Table, id: NodeId) -> Option<NodeId> {
    match *table.certificate.nodes.get(id.index())? {
        Node::Parameter { bound, .. } => bound,
        Node::OrdinalWitness { of, .. } => match *table.node(of).ok()? {
            Node::Recursive { size, .. } => Some(size),
            _ => None,
        },
        _ => None,
    }
}

#[expect(clippy::indexing_slicing, reason = "a bound is a node of the table")]
fn families(table: &Table) -> Vec<Range<u32>> {
    let count = table.facts.len();
    let is_ordinal = |id: &usize| table.facts[*id].sort == Sort::Ordinal;
    // Ordinals without a bound hang below one more root, at `count`.
    let parent = |id: usize| bound(table, NodeId(id as u32)).map_or(count, NodeId::index);
    let links = (0..count).filter(is_ordinal).map(|id| (id, parent(id)));
    let mut families = vec![0..1; count + 1];
    // Children first: each family is placed after what its parent's holds so far.
    for (id, parent) in links.clone().rev() {
        let offset = families[parent].end;
        families[parent].end += families[id].end;
        families[id] = offset..families[parent].end;
    }
    // Parents first: the places become absolute.
    for (id, parent) in links {
        let origin = families[parent].start;
        families[id] = origin + families[id].start..origin + families[id].end;
    }
    families
}
