//! Local subtyping: applies rules to a goal until it is closed, waits on an unknown, or is left to
//! a block.

mod congruence;
mod connectives;
mod fixpoints;

use subcert_certificate::current::{Binder, NodeId, Rule};

pub use fixpoints::Visit;

use crate::derivation::{Fact, Failure, Goal, Inference, Outcome, Phase};
use crate::graph::{Node, Side};
use crate::rules::Rules;
use crate::support::deeper;
use crate::unknowns::Task;

/// Instantiating can feed on itself without end, as in `F ⊂ F → F → F` for an impredicative `F`.
/// Real goals nest a handful of runs.
const MOST_INSTANTIATIONS: u8 = 14;

/// The cost of one rule, against one visit of a node.
const RULE_COST: u64 = 8;

/// What a rule leaves to do.
enum Next {
    Goal(Goal),
    Done,
}

impl Rules<'_> {
    pub(in crate::rules) fn subtype(&mut self, mut goal: Goal) -> Outcome<()> {
        deeper(|| {
            while let Next::Goal(premise) = self.apply_rule(goal)? {
                goal = premise;
            }
            Ok(())
        })
    }

    fn apply_rule(&mut self, goal: Goal) -> Outcome<Next> {
        let goal = self.focus_on(goal)?;
        if goal.left == goal.right {
            self.draft
                .steps
                .justify(goal.step, Inference::Rule(Rule::Reflexivity), &[]);
            return Ok(Next::Done);
        }
        if let Some(side) = self.side_that_only_adds_positives(goal)
            && let Some(premise) = self.discharge(goal, side, true)
        {
            return Ok(Next::Goal(premise));
        }
        if let Some(premise) = self
            .learn(goal, Side::Right)
            .or_else(|| self.learn(goal, Side::Left))
        {
            return Ok(Next::Goal(premise));
        }
        let waits = self
            .graph
            .as_unknown(goal.left)
            .or(self.graph.as_unknown(goal.right))
            .is_some();
        // An unknown may itself be quantified, so a bound is more useful unopened.
        let keeps_quantifiers = waits && !self.strategy.is_eager();
        if !keeps_quantifiers
            && !self.is_ready_to_cut(goal)
            && let Some(premise) = self
                .open(goal, Side::Right)
                .or_else(|| self.open(goal, Side::Left))
        {
            return Ok(Next::Goal(premise));
        }
        if let Some(premise) = self
            .discharge(goal, Side::Right, waits)
            .or_else(|| self.discharge(goal, Side::Left, waits))
        {
            return Ok(Next::Goal(premise));
        }
        if waits {
            if let Some(premise) = self.bound_that_says_nothing(goal) {
                return Ok(Next::Goal(premise));
            }
            self.suspend(Task::Subtype(goal))?;
            return Ok(Next::Done);
        }
        let is_recursive = |ty| matches!(self.graph[ty], Node::Recursive { .. });
        let unfolds = (is_recursive(goal.left) || is_recursive(goal.right))
            && (self.is_ready_to_cut(goal) || !self.hides_same_fixpoint(goal));
        if unfolds {
            return self.recursive_types(goal);
        }
        for side in [Side::Left, Side::Right] {
            if let Some(premise) = self.instantiate(goal, side)? {
                return Ok(Next::Goal(premise));
            }
        }
        self.connectives(goal).map(|()| Next::Done)
    }

    /// In `A ⊂ A ∧ γ` and `A ∨ γ ⊂ A`, the type `A` is best left as it is.
    fn side_that_only_adds_positives(&self, goal: Goal) -> Option<Side> {
        [Side::Right, Side::Left].into_iter().find(|&side| {
            let mut ty = goal.on(side);
            while let (Side::Right, Node::And(inner, _)) | (Side::Left, Node::Or(inner, _)) =
                (side, self.graph[ty])
            {
                ty = self.head(inner);
                if ty == goal.on(side.opposite()) {
                    return true;
                }
            }
            false
        })
    }

    /// `? ⊂ ∃X.X` and `∀X.X ⊂ ?` hold whatever the unknown is. Where inference made that type, it
    /// stands for a quantifier, and must leave the unknown as free as one would.
    fn bound_that_says_nothing(&mut self, goal: Goal) -> Option<Goal> {
        let side = [Side::Left, Side::Right].into_iter().find(|&side| {
            self.graph.is_extreme(side, goal.on(side)) && self.graph.name(goal.on(side)).is_none()
        })?;
        let instance = goal.on(side.opposite());
        let rule = match side {
            Side::Left => Rule::ForallLeft { instance },
            Side::Right => Rule::ExistsRight { instance },
        };
        let premise = goal.with(side, instance);
        Some(self.draft.steps.reduce(Inference::Rule(rule), premise))
    }

    fn focus_on(&mut self, goal: Goal) -> Outcome<Goal> {
        self.draft.fuel.focus_on(goal.origin);
        self.spend(RULE_COST)?;
        Ok(Goal {
            left: self.head(goal.left),
            right: self.head(goal.right),
            ..goal
        })
    }

    /// Applies the rules of one side until it shows a connective, or no rule can go on. The other
    /// side is not looked at, so the caller may choose it afterwards.
    pub(in crate::rules) fn expose(&mut self, mut goal: Goal, side: Side) -> Outcome<Goal> {
        loop {
            goal = self.focus_on(goal)?;
            let ty = goal.on(side);
            goal = if matches!(self.graph[ty], Node::Recursive { .. }) {
                if !self.graph.is_contractive(ty) {
                    return Ok(goal);
                }
                self.unfold(goal, side)
            } else if let Some(premise) = self
                .learn(goal, side)
                .or_else(|| self.open(goal, side))
                .or_else(|| self.discharge(goal, side, false))
            {
                premise
            } else if let Some(premise) = self.instantiate(goal, side)? {
                premise
            } else {
                return Ok(goal);
            };
        }
    }

    /// `∧_l` and `∨_r`, which add to the context. A scheme is opened as early, so that it never
    /// becomes the bound of an unknown.
    fn learn(&mut self, goal: Goal, side: Side) -> Option<Goal> {
        let (inner, fact, inference) = match (side, self.graph[goal.on(side)]) {
            (Side::Left, Node::Scheme(hypothesis)) => {
                return Some(self.instantiate_scheme(goal, hypothesis));
            }
            (Side::Left, Node::And(inner, size)) => {
                (inner, Fact::Positive(size), Inference::Rule(Rule::AndLeft))
            }
            (Side::Right, Node::Or(inner, size)) => {
                (inner, Fact::Positive(size), Inference::Rule(Rule::OrRight))
            }
            (Side::Right, Node::Guarded(inner, guard)) => {
                (inner, Fact::Guard(guard), Inference::Guard(side))
            }
            _ => return None,
        };
        let context = self.draft.contexts.assume(self.graph, goal.context, fact);
        Some(self.draft.steps.reduce(
            inference,
            Goal {
                context,
                ..goal.with(side, inner)
            },
        ))
    }

    /// `∧_r` and `∨_l`, which draw on the context: they come after the other side has added to it.
    fn discharge(&mut self, goal: Goal, side: Side, other_waits: bool) -> Option<Goal> {
        if !other_waits && self.will_learn(goal, side.opposite())
            || side == Side::Right && self.guard_waits(goal)
        {
            return None;
        }
        let (inner, inference) = match (side, self.graph[goal.on(side)]) {
            (Side::Right, Node::And(inner, size)) => {
                self.require_positive(goal.context, size, goal.origin);
                (inner, Inference::Rule(Rule::AndRight))
            }
            (Side::Left, Node::Or(inner, size)) => {
                self.require_positive(goal.context, size, goal.origin);
                (inner, Inference::Rule(Rule::OrLeft))
            }
            (Side::Left, Node::Guarded(inner, guard)) => {
                self.draft.contexts.use_guard(guard, goal.context);
                (inner, Inference::Guard(side))
            }
            _ => return None,
        };
        Some(self.draft.steps.reduce(inference, goal.with(side, inner)))
    }

    /// Whether a guard on the right has more to learn from the left: from a type that is still
    /// unknown, or from a μ that must be unfolded for the size of its parts.
    fn guard_waits(&self, goal: Goal) -> bool {
        self.under_guard(goal.right).is_some_and(|inner| {
            match (self.graph[goal.left], self.graph[inner]) {
                (Node::Unknown(unknown), inner) => {
                    self.unknowns.is_reserved(unknown)
                        || self.strategy.focus.guards_guesses && !matches!(inner, Node::Unknown(_))
                }
                _ if self.graph.is_alias(goal.left) && !self.graph.is_alias(inner) => true,
                (Node::Recursive { fixpoint, .. }, Node::Recursive { size, .. }) => {
                    Side::Left.is_inductive(fixpoint)
                        && matches!(self.graph[size], Node::Successor(_))
                        && self.graph.is_contractive(goal.left)
                }
                _ => false,
            }
        })
    }

    /// Whether the side is a recursive type that teaches a positivity when the other needs one.
    fn will_learn(&self, goal: Goal, side: Side) -> bool {
        let Node::Recursive { fixpoint, .. } = self.graph[goal.on(side)] else {
            return false;
        };
        match self.graph[goal.on(side.opposite())] {
            Node::And(inner, _) | Node::Or(inner, _) | Node::Guarded(inner, _) => {
                side.is_inductive(fixpoint)
                    && !matches!(
                        self.graph[self.head(inner)],
                        Node::Recursive { .. } | Node::Unknown(_) | Node::And(..)
                    )
            }
            _ => false,
        }
    }

    /// `∀_r` and `∃_l`, which lose nothing.
    fn open(&mut self, goal: Goal, side: Side) -> Option<Goal> {
        let ty = goal.on(side);
        let rule: fn(NodeId) -> Rule = match (side, self.graph[ty]) {
            (Side::Right, Node::Forall(..)) => |witness| Rule::ForallRight { witness },
            (Side::Left, Node::Exists(..)) => |witness| Rule::ExistsLeft { witness },
            _ => return None,
        };
        let witness = self.witness_of(goal.subject, ty);
        self.draft.provenance.add_place(witness, goal.origin.span);
        let body = self.graph.instantiate(ty, witness);
        Some(
            self.draft
                .steps
                .reduce(Inference::Rule(rule(witness)), goal.with(side, body)),
        )
    }

    /// `∀_l` and `∃_r`, each with a new variable, for a whole run of quantifiers.
    fn instantiate(&mut self, mut goal: Goal, side: Side) -> Outcome<Option<Goal>> {
        let first = goal.step;
        loop {
            let ty = goal.on(side);
            let (sort, rule): (_, fn(NodeId) -> Rule) = match (side, self.graph[ty]) {
                (Side::Left, Node::Forall(sort, _)) => {
                    (sort, |instance| Rule::ForallLeft { instance })
                }
                (Side::Right, Node::Exists(sort, ..)) => {
                    (sort, |instance| Rule::ExistsRight { instance })
                }
                _ => break,
            };
            self.spend(RULE_COST)?;
            let instance = if self.graph.is_extreme(side, ty) && goal.path.phase != Phase::Direct {
                goal.on(side.opposite())
            } else {
                self.unknowns
                    .fresh_of_sort(self.graph, &mut self.draft, sort, goal.context)
            };
            if sort == Binder::Type && goal.path.phase == Phase::Unfolded {
                goal.path.phase = Phase::Cutting;
            }
            let body = self.graph.instantiate(ty, instance);
            goal = self
                .draft
                .steps
                .reduce(Inference::Rule(rule(instance)), goal.with(side, body));
        }
        if goal.step == first {
            return Ok(None);
        }
        goal.path.instantiations += 1;
        if goal.path.instantiations > MOST_INSTANTIATIONS {
            return Err(Failure::TooDeep(goal.origin));
        }
        Ok(Some(goal))
    }

    /// Whether instantiating one side shows the other's fixpoint, as in `∀A.List(A) ⊂ List(Nat)`.
    fn hides_same_fixpoint(&self, goal: Goal) -> bool {
        let (mut left, mut right) = (goal.left, goal.right);
        while let Node::Forall(_, body) = self.graph[left] {
            left = body;
        }
        while let Node::Exists(_, body, _) = self.graph[right] {
            right = body;
        }
        (left, right) != (goal.left, goal.right)
            && matches!(
                (self.graph[left], self.graph[right]),
                (
                    Node::Recursive { .. },
                    Node::Recursive { .. } | Node::TypeVar(_)
                ) | (Node::TypeVar(_), _)
            )
    }
}
