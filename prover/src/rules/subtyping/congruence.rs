//! Two recursive types built alike, such as `List(U)` and `List(Nat)`, are related part by part.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use subcert_certificate::NodeId;

use super::fixpoints::UNSOLVED;
use crate::derivation::{Goal, Inference, Outcome};
use crate::graph::{Has, Node, Side, Sort};
use crate::rules::Rules;
use crate::support::deeper;

/// A lighter pair is cheaper to align again than to remember.
const REMEMBERED_WEIGHT: u32 = 64;

/// What a congruence comes down to.
#[derive(Default)]
struct Conditions {
    /// Closed parts, as subtype and supertype.
    types: Vec<(NodeId, NodeId)>,
    /// Recursive types whose sizes must compare.
    sizes: Vec<(NodeId, NodeId)>,
    /// The heavy pairs that these account for. Mutually recursive types repeat them very often.
    aligned: IndexSet<(NodeId, NodeId), FxBuildHasher>,
}

impl Rules<'_> {
    /// If the two sides are built alike, constrains their parts and says so.
    pub(super) fn relate_congruent(&mut self, goal: Goal) -> Outcome<bool> {
        let mut conditions = Conditions::default();
        if !self.align(goal.left, goal.right, &mut conditions)? {
            return Ok(false);
        }
        for types in conditions.sizes {
            self.compare_sizes(goal.context, types, goal.origin);
        }
        // As in an exploration, no unknown of the goal may take a witness made here.
        let subject = self.graph.counterexample(goal.left, goal.right);
        self.draft
            .steps
            .justify(goal.step, Inference::Circular(goal.origin), &[]);
        conditions.types.sort_unstable();
        conditions.types.dedup();
        for (left, right) in conditions.types {
            let part = self.draft.steps.restate(Goal {
                subject,
                left,
                right,
                ..goal
            });
            self.subtype(part)?;
        }
        Ok(true)
    }

    fn align_parts(
        &mut self,
        left: NodeId,
        right: NodeId,
        conditions: &mut Conditions,
    ) -> Outcome<bool> {
        if left == right {
            return Ok(true);
        }
        let is_heavy = self.graph.traits(left).weight >= REMEMBERED_WEIGHT;
        if is_heavy && !conditions.aligned.insert((left, right)) {
            return Ok(true);
        }
        if !self.graph.traits(left).is_closed() || !self.graph.traits(right).is_closed() {
            return deeper(|| self.align(left, right, conditions));
        }
        if !is_heavy || !deeper(|| self.align_layer(left, right, conditions))? {
            conditions.types.push((left, right));
        }
        Ok(true)
    }

    /// Aligns closed parts too, if sizes may be all that differs: as goals of their own, the layers
    /// that they share would be related once for each. Adds no condition if it fails.
    fn align_layer(
        &mut self,
        left: NodeId,
        right: NodeId,
        conditions: &mut Conditions,
    ) -> Outcome<bool> {
        let is_unsolved = |ty| self.graph.has(ty, UNSOLVED);
        if !self.draft.sizes.are_layered() || !is_unsolved(left) && !is_unsolved(right) {
            return Ok(false);
        }
        let lengths = (
            conditions.types.len(),
            conditions.sizes.len(),
            conditions.aligned.len(),
        );
        let is_aligned = self.align(left, right, conditions)?;
        if !is_aligned {
            conditions.types.truncate(lengths.0);
            conditions.sizes.truncate(lengths.1);
            conditions.aligned.truncate(lengths.2);
        }
        Ok(is_aligned)
    }

    fn align(&mut self, left: NodeId, right: NodeId, conditions: &mut Conditions) -> Outcome<bool> {
        self.spend(1)?;
        let pairs: Option<Vec<(NodeId, NodeId)>> = match (self.graph[left], self.graph[right]) {
            (Node::Arrow(accepted, result), Node::Arrow(given, wanted)) => {
                Some(vec![(given, accepted), (result, wanted)])
            }
            (
                Node::Product {
                    fields: offered,
                    extensible: may_have_more,
                },
                Node::Product {
                    fields: wanted,
                    extensible: allows_more,
                },
            ) if self.widths_agree((offered, may_have_more), (wanted, allows_more)) => {
                let wanted = self.graph.fields(wanted);
                wanted
                    .iter()
                    .map(|&(label, ty)| Some((self.graph.field(offered, label)?, ty)))
                    .collect()
            }
            (Node::Sum(offered), Node::Sum(allowed)) => {
                let offered = self.graph.fields(offered);
                offered
                    .iter()
                    .map(|&(label, ty)| Some((ty, self.graph.field(allowed, label)?)))
                    .collect()
            }
            (Node::Forall(sort, left), Node::Forall(other, right))
            | (Node::Exists(sort, left, _), Node::Exists(other, right, _)) => {
                (sort == other).then(|| vec![(left, right)])
            }
            (
                Node::Recursive {
                    fixpoint,
                    size,
                    body,
                },
                Node::Recursive {
                    fixpoint: other,
                    size: other_size,
                    body: other_body,
                },
            ) if fixpoint == other => {
                if size != other_size {
                    if !self.graph.traits(size).is_closed()
                        || !self.graph.traits(other_size).is_closed()
                    {
                        return Ok(false);
                    }
                    conditions.sizes.push((left, right));
                }
                let mut pairs = vec![(body, other_body)];
                // Where the variable occurs negatively, the goal comes back the other way round.
                if body != other_body && self.occurs_negatively(body, 0, Side::Right) {
                    pairs.push((other_body, body));
                }
                Some(pairs)
            }
            _ => None,
        };
        let Some(pairs) = pairs else {
            return Ok(false);
        };
        for (left, right) in pairs {
            if !self.align_parts(left, right, conditions)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the type variable `index` occurs on the left in `ty`, which itself is on `side`.
    fn occurs_negatively(&mut self, ty: NodeId, index: u32, side: Side) -> bool {
        let node = self.graph[ty];
        let cannot = self.graph.traits(ty).loose(Sort::Type) <= index
            || side == Side::Right && !self.graph.has(ty, Has::NEGATIVE_VARIABLE);
        if cannot || self.spend(2).is_err() {
            return false;
        }
        node == Node::TypeVar(index)
            || self
                .graph
                .children(ty)
                .into_iter()
                .enumerate()
                .any(|(position, part)| {
                    let index = index + u32::from(node.binds(position) == Some(Sort::Type));
                    deeper(|| {
                        self.occurs_negatively(
                            part,
                            index,
                            side.reversed_if(node.reverses(position)),
                        )
                    })
                })
    }
}
