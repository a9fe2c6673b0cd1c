//! Matches a type against the body of an abbreviation.

use std::mem::discriminant;

use rustc_hash::FxHashSet;
use subcert_certificate::{Certificate, Field, Node, NodeId};

use crate::facts::{Facts, Sort, children, variable};

/// Small matches are not worth a table of visited pairs.
const STEPS_BEFORE_MEMO: usize = 64;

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
        let summary = facts.of(node);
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
    pub(crate) certificate: &'c Certificate,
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
    ) -> Option<Vec<Argument>> {
        let mut arguments: Vec<Argument> = Vec::new();
        self.walk((pattern, target, depth), |matcher, pattern, node, depth| {
            if depth.closes(pattern, matcher.facts) {
                return Some(pattern == node);
            }
            let (sort, index) = variable(matcher.node(pattern)?)?;
            let found = Argument {
                sort,
                parameter: index - depth.of(sort),
                node,
                depth,
            };
            let summary = matcher.facts.of(node);
            let escapes = |sort| !summary.free(sort).none_below(depth.of(sort));
            if escapes(Sort::Type) || escapes(Sort::Ordinal) {
                return Some(false);
            }
            let is_same =
                |known: &&Argument| (known.sort, known.parameter) == (sort, found.parameter);
            if let Some(&known) = arguments.iter().find(is_same) {
                return Some(matcher.agree(known, found));
            }
            arguments.push(found);
            Some(true)
        })
        .then_some(arguments)
    }

    /// Whether two arguments are equal once each is taken out of its binders.
    fn agree(&mut self, left: Argument, right: Argument) -> bool {
        if left.depth == right.depth {
            return left.node == right.node;
        }
        self.walk(
            (left.node, right.node, Depth::default()),
            |matcher, a, b, inner| {
                if inner.closes(a, matcher.facts) || inner.closes(b, matcher.facts) {
                    return Some(a == b);
                }
                let (sort, i) = variable(matcher.node(a)?)?;
                let (other, j) = variable(matcher.node(b)?)?;
                let outside = |index: u32, depth: Depth| index.checked_sub(depth.of(sort));
                Some(sort == other && outside(i, left.depth) == outside(j, right.depth))
            },
        )
    }

    /// Compares two nodes in step, down to the pairs on which `decide` has a verdict.
    fn walk(
        &mut self,
        start: (NodeId, NodeId, Depth),
        mut decide: impl FnMut(&mut Self, NodeId, NodeId, Depth) -> Option<bool>,
    ) -> bool {
        let mut pending = vec![start];
        let mut visited = FxHashSet::default();
        let mut steps = 0;
        while let Some(pair @ (a, b, depth)) = pending.pop() {
            steps += 1;
            if steps > STEPS_BEFORE_MEMO && !visited.insert(pair) {
                continue;
            }
            match decide(self, a, b, depth) {
                Some(true) => continue,
                Some(false) => return false,
                None => {}
            }
            let (Some(a), Some(b)) = (self.node(a), self.node(b)) else {
                return false;
            };
            let cost = 1 + fields(a).len();
            if *self.fuel < cost {
                return false;
            }
            *self.fuel -= cost;
            if !same_head(a, b) {
                return false;
            }
            let pairs = children(a).zip(children(b));
            pending.extend(pairs.map(|((a, binder), (b, _))| (a, b, depth.under(binder))));
        }
        true
    }

    fn node(&self, id: NodeId) -> Option<&'c Node> {
        self.certificate.nodes.get(id.index())
    }
}

/// The fields or constructors of a type.
pub(crate) fn fields(node: &Node) -> &[Field] {
    match node {
        Node::Product { fields, .. } | Node::Sum(fields) => fields,
        _ => &[],
    }
}

/// Whether two compound types or ordinals differ in their children at most.
pub(crate) fn same_head(a: &Node, b: &Node) -> bool {
    let same_kind = match (a, b) {
        (Node::Product { extensible: a, .. }, Node::Product { extensible: b, .. }) => a == b,
        (Node::Forall(a, _), Node::Forall(b, _)) | (Node::Exists(a, _), Node::Exists(b, _)) => {
            a == b
        }
        (Node::Recursive { fixpoint: a, .. }, Node::Recursive { fixpoint: b, .. }) => a == b,
        (Node::Arrow(..) | Node::Sum(_) | Node::And(..) | Node::Or(..) | Node::Successor(_), _) => {
            discriminant(a) == discriminant(b)
        }
        _ => false,
    };
    let label = |field: &Field| field.0;
    same_kind && fields(a).iter().map(label).eq(fields(b).iter().map(label))
}
