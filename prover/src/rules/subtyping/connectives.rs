//! The rules for arrows, products and sums.

use smallvec::SmallVec;
use subcert_certificate::current::{NodeId, Rule};

use crate::derivation::{Failure, Goal, Inference, Outcome, Phase};
use crate::graph::{FieldsId, Has, Node};
use crate::rules::Rules;

/// A closed subtyping at least this heavy is cheaper to call than to derive twice.
const LEMMA_WEIGHT: u32 = 48;

/// A type this heavy shares its parts. It may equal the other side, and is too big to find out
/// part by part.
const SHARED_WEIGHT: u32 = 1 << 14;

/// The same when the other side looks light, as it does behind unknowns. No literal is this long.
const HUGE_WEIGHT: u32 = 1 << 20;

type Premises = SmallVec<[Goal; 2]>;

impl Rules<'_> {
    /// Decomposes two types that show their connectives.
    pub(super) fn connectives(&mut self, mut goal: Goal) -> Outcome<()> {
        let pair = (goal.left, goal.right);
        let weights = [goal.left, goal.right].map(|ty| self.graph.traits(ty).weight);
        let is_heavy = weights.iter().all(|&weight| weight >= SHARED_WEIGHT)
            || weights.iter().any(|&weight| weight >= HUGE_WEIGHT);
        if is_heavy && self.resolve(goal.left) == self.resolve(goal.right) {
            self.draft
                .steps
                .justify(goal.step, Inference::Rule(Rule::Reflexivity), &[]);
            return Ok(());
        }
        let is_lemma = [goal.left, goal.right].iter().all(|&ty| {
            self.graph.traits(ty).weight >= LEMMA_WEIGHT
                && !self.graph.has(ty, Has::PROVISIONAL | Has::WITNESS)
        });
        if goal.path.phase == Phase::Opening {
            goal.path.phase = Phase::Cutting;
        } else if is_lemma && self.derived.contains(&pair) {
            self.draft
                .steps
                .justify(goal.step, Inference::Circular(goal.origin), &[]);
            return Ok(());
        }
        let (rule, mut premises) = self.decompose(goal).ok_or(Failure::Clash {
            origin: goal.origin,
            left: goal.left,
            right: goal.right,
        })?;
        let steps: SmallVec<[_; 2]> = premises.iter().map(|premise| premise.step).collect();
        if rule == Rule::Arrow && self.strategy.is_eager() {
            // What is expected of a result says more about an unknown than what an argument offers.
            premises.reverse();
        }
        self.draft
            .steps
            .justify(goal.step, Inference::Rule(rule), &steps);
        premises
            .into_iter()
            .try_for_each(|premise| self.subtype(premise))?;
        if is_lemma {
            self.derived.insert(pair);
        }
        Ok(())
    }

    fn decompose(&mut self, goal: Goal) -> Option<(Rule, Premises)> {
        match (self.graph[goal.left], self.graph[goal.right]) {
            (Node::Arrow(accepted, result), Node::Arrow(given, wanted)) => {
                let argument = self.graph.bad_argument(goal.subject, given, wanted);
                let call = self.graph.add(Node::Apply(goal.subject, argument));
                let premises = [
                    self.part(goal, argument, given, accepted),
                    self.part(goal, call, result, wanted),
                ];
                Some((Rule::Arrow, premises.into()))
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
            ) => {
                let mut premises = Premises::new();
                if !self.widths_agree((offered, may_have_more), (wanted, allows_more)) {
                    return None;
                }
                for (label, right) in self.graph.copy_fields(wanted) {
                    let left = self.graph.field(offered, label)?;
                    let field = self.graph.add(Node::Project(goal.subject, label));
                    premises.push(self.part(goal, field, left, right));
                }
                Some((Rule::Product, premises))
            }
            (Node::Sum(offered), Node::Sum(allowed)) => {
                let mut premises = Premises::new();
                for (label, left) in self.graph.copy_fields(offered) {
                    let right = self.graph.field(allowed, label)?;
                    let payload = self.graph.payload(goal.subject, label);
                    premises.push(self.part(goal, payload, left, right));
                }
                Some((Rule::Sum, premises))
            }
            _ => None,
        }
    }

    /// Whether a product can be a subtype of another, provided that it has all its labels.
    pub(super) fn widths_agree(&self, left: (FieldsId, bool), right: (FieldsId, bool)) -> bool {
        let ((offered, may_have_more), (wanted, allows_more)) = (left, right);
        allows_more
            || !may_have_more && self.graph.fields(offered).len() == self.graph.fields(wanted).len()
    }

    fn part(&mut self, whole: Goal, subject: NodeId, left: NodeId, right: NodeId) -> Goal {
        self.draft.steps.restate(Goal {
            subject,
            left,
            right,
            ..whole
        })
    }
}
