//! Positivity and the order on syntactic ordinals.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};
use subcert_certificate::current::{Node, NodeId, Relation, Sort};

use crate::refusal::{Place, Reason::*, Refusal, Result, ensure, wrong_sort};
use crate::table::{Table, numbered};
use crate::work::Meter;

/// The work of following one bound.
const BOUND_WORK: usize = 64;

/// `base + successors`, which need not be in the table. Each successor is a node, so they are few.
#[derive(Clone, Copy)]
pub(crate) struct Ordinal {
    base: NodeId,
    successors: i32,
}

impl From<NodeId> for Ordinal {
    fn from(base: NodeId) -> Ordinal {
        let successors = 0;
        Ordinal { base, successors }
    }
}

impl Ordinal {
    fn plus(self, more: i32) -> Ordinal {
        let successors = self.successors.saturating_add(more);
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
    /// By node: the same ordinal, on a base that is no successor.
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
            Node::Successor(inner) => self.strip(inner).plus(1),
            _ => id.into(),
        });
        if let Node::Context(ref members) = *node {
            self.contexts.insert(id, self.assume(members));
        } else if let Node::Parameter {
            sequent,
            index,
            bound,
        } = *node
        {
            match (
                self.table.sequent(sequent)?.bounds.get(index as usize),
                bound,
            ) {
                (Some(None), None) => {}
                (Some(&Some(a)), Some(b)) if self.is_own_instance(sequent, a, b)? => {}
                _ => return Err(ForgedParameter),
            }
        }
        Ok(())
    }

    /// Whether `actual` is `declared` with the parameters of `sequent` in place of its variables.
    fn is_own_instance(&self, sequent: NodeId, declared: NodeId, actual: NodeId) -> Result<bool> {
        let (declared, actual) = (self.strip(declared), self.strip(actual));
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

    /// The same ordinal, on a base that is no successor.
    fn strip(&self, ordinal: impl Into<Ordinal>) -> Ordinal {
        let ordinal = ordinal.into();
        let base = self.ordinals.get(ordinal.base.index());
        base.map_or(ordinal, |base| base.plus(ordinal.successors))
    }

    /// `pattern[α := arguments]`, for a variable or a closed ordinal under any successors.
    pub fn instantiate(&self, pattern: NodeId, arguments: &[NodeId]) -> Result<Ordinal> {
        let outer = self.strip(pattern);
        let Node::OrdinalVar(index) = *self.table.node(outer.base)? else {
            self.table.scoped(outer.base, Sort::Ordinal, [0; 3])?;
            return Ok(outer);
        };
        let argument = arguments.get(index as usize).ok_or(Open(pattern))?;
        Ok(Ordinal::from(*argument).plus(outer.successors))
    }

    fn rank(&self, id: NodeId) -> Option<u32> {
        Some(self.families.get(id.index())?.start)
    }

    pub fn assume(&self, members: &[NodeId]) -> Assumed {
        let mut ranks: Vec<u32> = members.iter().filter_map(|&id| self.rank(id)).collect();
        ranks.sort_unstable();
        Assumed(ranks)
    }

    /// Assumes `patterns[α := arguments]`. Successors are left out, being positive anyway, and so
    /// is a pattern that no call could instantiate.
    pub fn assume_instances(&self, patterns: &[NodeId], arguments: &[NodeId]) -> Assumed {
        let instances = patterns
            .iter()
            .flat_map(|&id| self.instantiate(id, arguments));
        let members = instances.filter(|it| it.successors == 0).map(|it| it.base);
        self.assume(&Vec::from_iter(members))
    }

    /// Whether the linear node `proposition` is itself a member of `assumed`.
    pub fn holds(&self, assumed: &Assumed, proposition: Node) -> bool {
        let rank = self.rank(self.table.find(proposition));
        rank.is_some_and(|rank| assumed.0.binary_search(&rank).is_ok())
    }

    pub fn context(&self, id: NodeId) -> Result<&Assumed> {
        self.contexts.get(&id).ok_or(wrong_sort(id, Sort::Context))
    }

    /// Whether `ordinal` is a successor, `∞`, a member of `assumed`, or transitively the bound of
    /// a member.
    pub fn is_positive(&self, assumed: &Assumed, ordinal: impl Into<Ordinal>) -> bool {
        let ordinal = self.strip(ordinal);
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
    ///
    /// Or else `κ` is linear, and `⟨κ < τ⟩`, or `⟨κ ≤ τ⟩`, is assumed.
    pub fn derives(
        &self,
        assumed: &Assumed,
        (small, relation, large): (NodeId, Relation, Ordinal),
        meter: &mut Meter,
    ) -> Result<bool> {
        if matches!(self.table.node(small)?, Node::Linear { .. })
            && large.successors == 0
            && self.holds(assumed, Node::comparison(small, relation, large.base))
        {
            return Ok(true);
        }
        // The question is whether `small ≤ large`, as successors are added to either.
        let mut small = self.strip(small).plus((relation == Relation::Less).into());
        let mut large = self.strip(large);
        loop {
            ensure!(meter.charge(BOUND_WORK), WorkLimit);
            if small.base == large.base {
                return Ok(small.successors <= large.successors);
            }
            let Some(bound) = bound(self.table, small.base) else {
                return Ok(false);
            };
            small = self.strip(bound).plus(small.successors);
            large = large.plus(self.is_positive(assumed, bound).into());
        }
    }

    /// Whether `∞ ≤ id`. As `∞` has no bound, it must be the base of `id`.
    pub fn reaches_infinity(&self, id: NodeId) -> bool {
        self.is_infinity(self.strip(id).base)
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
#[expect(
    clippy::arithmetic_side_effects,
    reason = "there are at most 2²⁴ ranks"
)]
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
