//! Checks that one node is an instance of another, without building anything.
//!
//! What is substituted is always closed, and the pattern has no other free variable. So no
//! variable is captured, and no index is shifted.

use foldhash::HashSet;
use subcert_certificate::{Field, Node, NodeId};

use crate::refusal::{Reason, Result, ensure};
use crate::table::{Sort, Table};
use crate::work::Meter;

/// The work of remembering a pair of nodes, and of looking at one.
const MEMO_WORK: usize = 256;
const PAIR_WORK: usize = 8;

/// What replaces the free variables of a pattern.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Values<'a> {
    /// For the variable 0 of this node's sort.
    One(NodeId),
    /// For the first ordinal variables.
    Ordinals(&'a [NodeId]),
}

/// A pattern, what should be its instance, and the number of binders crossed.
type Pair = (NodeId, NodeId, u32);

/// Remembers the pairs that it has met, from step to step. It assumes that they matched, so it must
/// not be used again after a mismatch: each one is a refusal.
#[derive(Default)]
pub(crate) struct Matcher<'a> {
    met: HashSet<(Pair, Values<'a>)>,
    pending: Vec<Pair>,
}

impl<'a> Matcher<'a> {
    /// Whether `actual` is `pattern[variables := values]`.
    pub fn is_instance(
        &mut self,
        table: &Table,
        (pattern, values): (NodeId, Values<'a>),
        actual: NodeId,
        meter: &mut Meter,
    ) -> Result<bool> {
        let (sort, list) = match &values {
            Values::One(value) => (table.facts(*value)?.sort, std::slice::from_ref(value)),
            Values::Ordinals(list) => (Sort::Ordinal, *list),
        };
        self.pending.push((pattern, actual, 0));
        while let Some(pair @ (pattern, actual, depth)) = self.pending.pop() {
            ensure!(meter.charge(PAIR_WORK), Reason::WorkLimit);
            let matches = match table.node(pattern)? {
                _ if table.facts(pattern)?.scope.get(sort as usize) <= Some(&depth) => {
                    pattern == actual
                }
                Node::Var(index) | Node::TypeVar(index) | Node::OrdinalVar(index) => {
                    list.get(index.saturating_sub(depth) as usize) == Some(&actual)
                }
                _ if !self.met.insert((pair, values)) => true,
                node => {
                    ensure!(meter.charge(MEMO_WORK), Reason::WorkLimit);
                    self.descend(node, table.node(actual)?, sort, depth)
                }
            };
            if !matches {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the two nodes agree but for their children, which are left to compare.
    fn descend(&mut self, pattern: &Node, actual: &Node, sort: Sort, depth: u32) -> bool {
        use Node::*;
        let mut pair = |a: &NodeId, b: &NodeId, binds: Option<Sort>| {
            let depth = depth + u32::from(binds == Some(sort));
            self.pending.push((*a, *b, depth));
            true
        };
        let mut fields = |a: &[Field], b: &[Field]| {
            let mut both = a.iter().zip(b);
            a.len() == b.len() && both.all(|((k, a), (l, b))| k == l && pair(a, b, None))
        };
        match (pattern, actual) {
            (Record(a), Record(b)) | (Sum(a), Sum(b)) => fields(a, b),
            (
                Product {
                    fields: a,
                    extensible: x,
                },
                Product {
                    fields: b,
                    extensible: y,
                },
            ) => x == y && fields(a, b),
            (
                Case {
                    scrutinee: t,
                    branches: a,
                    default: d,
                },
                Case {
                    scrutinee: u,
                    branches: b,
                    default: e,
                },
            ) => {
                fields(a, b)
                    && pair(t, u, None)
                    && d.is_some() == e.is_some()
                    && d.iter().zip(e).all(|(d, e)| pair(d, e, None))
            }
            (Lambda(a), Lambda(b)) | (Fix(a), Fix(b)) => pair(a, b, Some(Sort::Term)),
            (Project(a, k), Project(b, l)) | (Construct(k, a), Construct(l, b)) => {
                k == l && pair(a, b, None)
            }
            (Apply(a, c), Apply(b, d))
            | (Arrow(a, c), Arrow(b, d))
            | (And(a, c), And(b, d))
            | (Or(a, c), Or(b, d)) => pair(a, b, None) && pair(c, d, None),
            (Forall(x, a), Forall(y, b)) | (Exists(x, a), Exists(y, b)) => {
                x == y && pair(a, b, Some((*x).into()))
            }
            (
                Recursive {
                    fixpoint: x,
                    size: k,
                    body: a,
                },
                Recursive {
                    fixpoint: y,
                    size: l,
                    body: b,
                },
            ) => x == y && pair(k, l, None) && pair(a, b, Some(Sort::Type)),
            (Successor(a), Successor(b)) => pair(a, b, None),
            _ => false,
        }
    }
}
