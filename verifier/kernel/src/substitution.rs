//! Checks that one node is an instance of another, without building anything.
//!
//! What is substituted is always closed, and the pattern has no other free variable. So no
//! variable is captured, and no index is shifted.

use foldhash::HashSet;
use subcert_certificate::current::Node::*;
use subcert_certificate::current::{NodeId, Scope, Sort};

use crate::refusal::{Reason::WorkLimit, Result, ensure};
use crate::table::Table;
use crate::work::Meter;

/// The work of looking a pair of nodes up in the memo, and of looking at one.
const MEMO_WORK: usize = 192;
const PAIR_WORK: usize = 32;

/// A pattern of this weight is walked again sooner than it is looked up.
const LIGHT: u8 = 24;

/// A memo of more pairs no longer fits a cache. It costs more, and is dropped after its walk.
const LARGE_MEMO: usize = 1 << 16;

/// This many pairs take 140 MB.
const FULL_MEMO: usize = 3_500_000;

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

/// Remembers the pairs that it has met, from step to step. It takes them to have matched, so it
/// must not be used again after a mismatch: each one is a refusal.
#[derive(Default)]
pub(crate) struct Matcher<'a> {
    /// The questions that made the memo large. They outlive it.
    costly: HashSet<(Pair, Values<'a>)>,
    met: HashSet<(Pair, Values<'a>)>,
    pending: Vec<Pair>,
}

impl<'a> Matcher<'a> {
    /// Whether `actual` is `pattern[variables := values]`. It is slower if inlined into the rules.
    #[inline(never)]
    pub fn is_instance(
        &mut self,
        table: &Table,
        (actual, pattern, values): (NodeId, NodeId, Values<'a>),
        meter: &mut Meter,
    ) -> Result<bool> {
        let (sort, list) = match &values {
            Values::One(value) => (table.facts(*value)?.sort, std::slice::from_ref(value)),
            Values::Ordinals(list) => (Sort::Ordinal, *list),
        };
        let question = ((pattern, actual, 0), values);
        if !self.costly.contains(&question) {
            self.pending.push(question.0);
        }
        while let Some(pair @ (pattern, actual, depth)) = self.pending.pop() {
            ensure!(meter.charge(PAIR_WORK), WorkLimit);
            let facts = table.facts(pattern)?;
            let is_untouched = facts.scope.get(sort as usize) <= Some(&depth);
            let matches = match table.node(pattern)? {
                _ if is_untouched => pattern == actual,
                Var(index) | TypeVar(index) | OrdinalVar(index) => {
                    list.get(index.saturating_sub(depth) as usize) == Some(&actual)
                }
                _ if facts.weight > LIGHT && self.recall((pair, values), meter)? => true,
                pattern => pattern.pair_children(table.node(actual)?, |a, b| {
                    let crossed = u32::from(a.scope == Scope::Under(sort));
                    self.pending
                        .push((a.node, b, depth.saturating_add(crossed)));
                }),
            };
            if !matches {
                return Ok(false);
            }
        }
        if self.met.len() > LARGE_MEMO {
            self.met = HashSet::default();
            self.costly.insert(question);
        }
        Ok(true)
    }

    /// Whether `question` has been met before. From now on it has.
    fn recall(&mut self, question: (Pair, Values<'a>), meter: &mut Meter) -> Result<bool> {
        let factor = if self.met.len() > LARGE_MEMO { 4 } else { 1 };
        ensure!(meter.charge(MEMO_WORK.saturating_mul(factor)), WorkLimit);
        ensure!(self.met.len() < FULL_MEMO, WorkLimit);
        Ok(!self.met.insert(question))
    }
}
