//! Matches a type against the body of an abbreviation.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use subcert_certificate::current::{Field, Node, NodeId, Scope};

use crate::deeper;
use crate::facts::{Facts, Sort, Summary, children, variable};
use crate::table::Table;

/// A pattern of this size is matched sooner than it is looked up.
const SMALL: u32 = 32;
/// The fuel for remembering a match, which bounds the memory that they take.
const MEMO_COST: usize = 8;

/// A part of a pattern, a part of a type, and the binders around both.
type Pair = (NodeId, NodeId, Depth);
/// The outcome of each match of a whole pattern, or of a large part of one.
pub(crate) type Memo = FxHashMap<Pair, Option<Arguments>>;
pub(crate) type Arguments = SmallVec<[Argument; 2]>;

/// How many binders of each sort have been crossed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Depth {
    pub(crate) types: u32,
    pub(crate) ordinals: u32,
}

impl Depth {
    pub(crate) fn of(self, sort: Sort) -> u32 {
        match sort {
            Sort::Term => 0,
            Sort::Type => self.types,
            Sort::Ordinal => self.ordinals,
        }
    }

    pub(crate) fn under(self, binder: Option<Sort>) -> Self {
        Self {
            types: self.types + u32::from(binder == Some(Sort::Type)),
            ordinals: self.ordinals + u32::from(binder == Some(Sort::Ordinal)),
        }
    }

    /// Whether these binders bind every variable of `node`.
    pub(crate) fn closes(self, node: NodeId, facts: &mut Facts) -> bool {
        self.binds_all(facts.of(node))
    }

    fn binds_all(self, summary: &Summary) -> bool {
        summary.free(Sort::Type).bound <= self.types
            && summary.free(Sort::Ordinal).bound <= self.ordinals
    }
}

/// What a parameter stands for: a node found under binders that it does not use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Argument {
    pub(crate) sort: Sort,
    pub(crate) parameter: u32,
    pub(crate) node: NodeId,
    pub(crate) depth: Depth,
}

pub(crate) struct Matcher<'a, 'c> {
    pub(crate) table: &'a Table<'c>,
    pub(crate) memo: &'a mut Memo,
    pub(crate) facts: &'a mut Facts<'c>,
    /// A match that runs out of it fails.
    pub(crate) fuel: &'a mut usize,
}

impl<'c> Matcher<'_, 'c> {
    /// The values of the free variables of `pattern` that make it `target`, both at `depth`.
    pub(crate) fn arguments(
        &mut self,
        pattern: NodeId,
        target: NodeId,
        depth: Depth,
    ) -> Option<Arguments> {
        self.remembered((pattern, target, depth), Self::extend)
    }

    /// What `work` finds for `pair`, which it is asked just once.
    fn remembered(
        &mut self,
        pair: Pair,
        work: fn(&mut Self, &mut Arguments, Pair) -> Option<()>,
    ) -> Option<Arguments> {
        if let Some(known) = self.memo.get(&pair) {
            return known.clone();
        }
        self.spend(MEMO_COST)?;
        let mut arguments = Arguments::new();
        let matched = work(self, &mut arguments, pair);
        // A match that failed for want of fuel may succeed later.
        self.spend(1 + arguments.len())?;
        let result = matched.map(|()| arguments);
        self.memo.insert(pair, result.clone());
        result
    }

    /// Adds what a part of a pattern asks of its variables to what the other parts have asked.
    fn extend(&mut self, arguments: &mut Arguments, pair: Pair) -> Option<()> {
        let (pattern, node, depth) = pair;
        let summary = self.facts.of(pattern);
        let size = summary.size;
        if depth.binds_all(summary) {
            return (pattern == node).then_some(());
        }
        if let Some((sort, index)) = variable(self.table.node(pattern)?) {
            let summary = self.facts.of(node);
            let escapes = |sort| !summary.free(sort).none_below(depth.of(sort));
            if escapes(Sort::Type) || escapes(Sort::Ordinal) {
                return None;
            }
            let parameter = index - depth.of(sort);
            return self.add(
                arguments,
                Argument {
                    sort,
                    parameter,
                    node,
                    depth,
                },
            );
        }
        if size <= SMALL {
            return self.extend_by_children(arguments, pair);
        }
        (size <= self.facts.of(node).size).then_some(())?;
        // An abbreviation that uses another holds all of its body, and would match it again.
        let found = deeper(|| self.remembered(pair, Self::extend_by_children))?;
        found.iter().try_for_each(|&one| self.add(arguments, one))
    }

    fn extend_by_children(&mut self, arguments: &mut Arguments, (a, b, depth): Pair) -> Option<()> {
        let (pattern, target) = self.alike(a, b)?;
        let mut pairs = children(pattern).rev().zip(children(target).rev());
        pairs.try_for_each(|((part, binder), (found, _))| {
            // Only a table that the kernel would refuse has a cycle.
            (part < a).then_some(())?;
            self.extend(arguments, (part, found, depth.under(binder)))
        })
    }

    fn add(&mut self, arguments: &mut Arguments, found: Argument) -> Option<()> {
        let is_same =
            |known: &&Argument| (known.sort, known.parameter) == (found.sort, found.parameter);
        match arguments.iter().find(is_same) {
            Some(&known) => self.agree(known, found)?,
            None => arguments.push(found),
        }
        Some(())
    }

    /// Succeeds if two arguments are equal once each is taken out of its binders.
    fn agree(&mut self, left: Argument, right: Argument) -> Option<()> {
        if left.depth == right.depth {
            return (left.node == right.node).then_some(());
        }
        let mut pending = Vec::new();
        let mut visited = FxHashSet::default();
        let mut pair = (left.node, right.node, Depth::default());
        loop {
            let (a, b, inner) = pair;
            let variables = (variable(self.table.node(a)?), variable(self.table.node(b)?));
            if inner.closes(a, self.facts) || inner.closes(b, self.facts) {
                (a == b).then_some(())?;
            } else if let (Some((sort, i)), Some((other, j))) = variables {
                let outside = |index: u32, depth: Depth| index.checked_sub(depth.of(sort));
                (sort == other && outside(i, left.depth) == outside(j, right.depth))
                    .then_some(())?;
            } else if visited.insert(pair) {
                let (a, b) = self.alike(a, b)?;
                let pairs = children(a).zip(children(b));
                pending.extend(pairs.map(|((a, binder), (b, _))| (a, b, inner.under(binder))));
            }
            match pending.pop() {
                Some(next) => pair = next,
                None => return Some(()),
            }
        }
    }

    /// Two nodes, if they differ in their children at most.
    fn alike(&mut self, a: NodeId, b: NodeId) -> Option<(&'c Node, &'c Node)> {
        let (a, b) = (self.table.node(a)?, self.table.node(b)?);
        self.spend(1 + width(a))?;
        same_head(a, b).then_some((a, b))
    }

    fn spend(&mut self, cost: usize) -> Option<()> {
        *self.fuel = self.fuel.saturating_sub(cost);
        (*self.fuel > 0).then_some(())
    }
}

/// The fields or constructors of a type.
pub(crate) fn fields(node: &Node) -> &[Field] {
    match node {
        Node::Product { fields, .. } | Node::Sum(fields) => fields,
        _ => &[],
    }
}

/// How long the list that a node holds is.
fn width(node: &Node) -> usize {
    match node {
        Node::Linear { terms, .. } => terms.len(),
        _ => fields(node).len(),
    }
}

/// Whether two nodes differ at most in their [`children`]. Two witnesses never do.
pub(crate) fn same_head(a: &Node, b: &Node) -> bool {
    a.same_head(b) && a.typed_children().all(|child| child.scope != Scope::Closed)
}
