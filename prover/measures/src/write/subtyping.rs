//! Subtypings between closed types, directed by their nodes.

use subcert_certificate::current::{Fixpoint, Judgment, Node, NodeId, Rule};

use super::Writer;
use super::steps::{Context, DraftId, branch, subtyping, typing};
use crate::support::{Label, Outcome, Stop, deeper, labelled};

pub const NO_SUBTYPING: Stop = Stop::Unwritten("a subtyping does not hold");

/// Two `ν`s that are out of step would be unfolded in turns for ever.
const MOST_UNFOLDED: usize = 16;

/// A subject, and the two types.
pub type Goal = (NodeId, NodeId, NodeId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hand {
    Left,
    Right,
}

impl Writer<'_> {
    pub fn reflexivity(&mut self, subject: NodeId, ty: NodeId) -> Outcome<DraftId> {
        self.step(subtyping(subject, ty, ty), Rule::Reflexivity, &[])
    }

    /// Goes on from a typing or a subtyping, by a subtyping about the same subject.
    pub fn then(&mut self, first: DraftId, second: DraftId) -> Outcome<DraftId> {
        let (subject, ty) = self.ends(second);
        match self.judgment(first) {
            _ if self.is_reflexivity(second) => Ok(first),
            _ if self.is_reflexivity(first) => Ok(second),
            Judgment::Typing { .. } => {
                self.step(typing(subject, ty), Rule::Subsume, &[first, second])
            }
            Judgment::Subtyping { left, .. } => self.step(
                subtyping(subject, left, ty),
                Rule::Transitivity,
                &[first, second],
            ),
        }
    }

    pub fn cast(&mut self, context: &Context, step: DraftId, ty: NodeId) -> Outcome<DraftId> {
        let (subject, own) = self.ends(step);
        let inclusion = self.subtype(context, (subject, own, ty))?;
        self.then(step, inclusion)
    }

    /// `ε_{x∈domain}(function x ∉ codomain)`, the argument of the rule `arrow`.
    pub fn argument(&mut self, function: NodeId, domain: NodeId, codomain: NodeId) -> NodeId {
        let variable = self.add(Node::Var(0));
        let applied = self.add(Node::Apply(function, variable));
        let function = self.add(Node::Lambda(applied));
        self.add(Node::TermWitness {
            function,
            domain,
            codomain,
        })
    }

    pub fn identity(&mut self) -> NodeId {
        let variable = self.add(Node::Var(0));
        self.add(Node::Lambda(variable))
    }

    /// The subject of the rule `sum`, for one constructor.
    pub fn payload(&mut self, scrutinee: NodeId, label: Label) -> NodeId {
        let branches = vec![(label, self.identity())];
        self.add(Node::Case {
            scrutinee,
            branches,
            default: None,
        })
    }

    /// A step whose one premise has other types.
    fn through(&mut self, (t, a, b): Goal, rule: Rule, premise: DraftId) -> Outcome<DraftId> {
        self.step(subtyping(t, a, b), rule, &[premise])
    }

    /// Takes the leading `∀`s of a step's type at these values.
    pub fn instantiate(&mut self, step: DraftId, values: &[NodeId]) -> Outcome<DraftId> {
        let (subject, mut ty) = self.ends(step);
        let types = Vec::from_iter(values.iter().map(|&value| {
            let opened = self.table.open(ty, value);
            std::mem::replace(&mut ty, opened)
        }));
        let mut inclusion = self.reflexivity(subject, ty)?;
        for (&general, &instance) in types.iter().zip(values).rev() {
            inclusion = self.through(
                (subject, general, ty),
                Rule::ForallLeft { instance },
                inclusion,
            )?;
        }
        self.then(step, inclusion)
    }

    /// Opens so many leading `∃`s of a step's type, and gives their witnesses.
    pub fn unpacked(&mut self, step: DraftId, count: usize) -> Outcome<(DraftId, Vec<NodeId>)> {
        let ((subject, mut ty), mut layers) = (self.ends(step), Vec::new());
        for _ in 0..count {
            let (witness, opened) = self.table.witness(subject, ty);
            layers.push((std::mem::replace(&mut ty, opened), witness));
        }
        let mut inclusion = self.reflexivity(subject, ty)?;
        for &(packed, witness) in layers.iter().rev() {
            inclusion = self.through(
                (subject, packed, ty),
                Rule::ExistsLeft { witness },
                inclusion,
            )?;
        }
        Ok((
            self.then(step, inclusion)?,
            layers.into_iter().map(|layer| layer.1).collect(),
        ))
    }

    /// Takes the leading `∃`s on the right at these values, and goes on with what is left.
    pub fn exists_right(
        &mut self,
        (t, a, b): Goal,
        values: &[NodeId],
        rest: &mut dyn FnMut(&mut Self, NodeId) -> Outcome<DraftId>,
    ) -> Outcome<DraftId> {
        let Some((&instance, others)) = values.split_first() else {
            return rest(self, b);
        };
        let opened = self.table.open(b, instance);
        let premise = self.exists_right((t, a, opened), others, rest)?;
        self.through((t, a, b), Rule::ExistsRight { instance }, premise)
    }

    /// The step that reduces the conditional on one hand, whose test holds or not.
    pub fn reduction(
        &mut self,
        (t, a, b): Goal,
        hand: Hand,
        holds: bool,
        premise: DraftId,
    ) -> Outcome<DraftId> {
        let (ty, rule) = if hand == Hand::Left {
            (a, Rule::ReduceLeft)
        } else {
            (b, Rule::ReduceRight)
        };
        let (test, _) = self.side_of(ty, holds)?;
        let fact = if holds {
            test
        } else {
            self.add(Node::negation(test))
        };
        self.step_with(subtyping(t, a, b), rule, &[(premise, &[])], &[fact])
    }

    /// The test of a conditional, and one of its sides.
    pub fn side_of(&self, conditional: NodeId, holds: bool) -> Outcome<(NodeId, NodeId)> {
        match self.table[conditional] {
            Node::Conditional(test, yes, no) => Ok((test, if holds { yes } else { no })),
            _ => Err(NO_SUBTYPING),
        }
    }

    /// Splits on the conditional on one hand, and goes on with each side that can be.
    pub fn reduce(
        &mut self,
        context: &Context,
        goal: Goal,
        hand: Hand,
        rest: &mut dyn FnMut(&mut Self, &Context, Goal, bool) -> Outcome<DraftId>,
    ) -> Outcome<DraftId> {
        let (t, a, b) = goal;
        let ty = if hand == Hand::Left { a } else { b };
        let (test, _) = self.side_of(ty, true)?;
        branch(self, context, test, &mut |this, context, holds| {
            let (_, side) = this.side_of(ty, holds)?;
            let premise = rest(
                this,
                context,
                if hand == Hand::Left {
                    (t, side, b)
                } else {
                    (t, a, side)
                },
                holds,
            )?;
            this.reduction(goal, hand, holds, premise)
        })
    }

    /// Reduces conditionals on one hand, as long as the type there is not `wanted`.
    pub fn select(
        &mut self,
        context: &Context,
        goal: Goal,
        (hand, wanted): (Hand, NodeId),
        step: DraftId,
    ) -> Outcome<DraftId> {
        match wanted == if hand == Hand::Left { goal.1 } else { goal.2 } {
            true => Ok(step),
            false => self.reduce(context, goal, hand, &mut |this, context, goal, _| {
                this.select(context, goal, (hand, wanted), step)
            }),
        }
    }

    /// Goes on under the guards of the type on the right.
    pub fn assuming(
        &mut self,
        context: &Context,
        goal @ (t, a, b): Goal,
        rest: &mut dyn FnMut(&mut Self, &Context, Goal) -> Outcome<DraftId>,
    ) -> Outcome<DraftId> {
        let Node::Or(inner, guard) = self.table[b] else {
            return rest(self, context, goal);
        };
        let premise = self.assuming(&context.with(&[guard]), (t, a, inner), rest)?;
        self.step_with(
            subtyping(t, a, b),
            Rule::OrRight,
            &[(premise, &[guard])],
            &[],
        )
    }

    pub fn subtype(&mut self, context: &Context, goal: Goal) -> Outcome<DraftId> {
        deeper(|| self.by_connectives(context, goal))
    }

    fn by_connectives(&mut self, context: &Context, goal: Goal) -> Outcome<DraftId> {
        let ((t, a, b), bottom) = (goal, self.bottom());
        let rest: &mut dyn FnMut(&mut Self, &Context, Goal, bool) -> _ =
            &mut |this, context, goal, _| this.subtype(context, goal);
        match (self.table[a].clone(), self.table[b].clone()) {
            _ if a == b => self.reflexivity(t, a),
            _ if a == bottom => {
                let premise = self.reflexivity(t, b)?;
                self.through(goal, Rule::ForallLeft { instance: b }, premise)
            }
            _ if self.types.elements.contains_key(&b) => self.as_element(context, goal),
            (_, Node::Forall(..)) => {
                let (witness, opened) = self.table.witness(t, b);
                let premise = self.subtype(context, (t, a, opened))?;
                self.through(goal, Rule::ForallRight { witness }, premise)
            }
            (_, Node::Or(..)) => self.assuming(context, goal, &mut Self::subtype),
            (Node::Or(inner, guard), _) => {
                let premise = self.subtype(context, (t, inner, b))?;
                let step = self.step_with(
                    subtyping(t, a, b),
                    Rule::OrLeft,
                    &[(premise, &[])],
                    &[guard],
                )?;
                self.justify(context, &[guard], step)
            }
            (Node::Conditional(..), _) => self.reduce(context, goal, Hand::Left, rest),
            (_, Node::Conditional(..)) => self.reduce(context, goal, Hand::Right, rest),
            (Node::Exists(..), right) => {
                // Two unfoldings of one family have their quantifiers in the same places.
                let (witness, opened) = self.table.witness(t, a);
                let is_alike =
                    matches!(right, Node::Exists(..)) && !self.types.by_packed.contains_key(&b);
                let same = Vec::from_iter(is_alike.then_some(witness));
                let premise = self.exists_right((t, opened, b), &same, &mut |this, b| {
                    this.subtype(context, (t, opened, b))
                })?;
                self.through(goal, Rule::ExistsLeft { witness }, premise)
            }
            (Node::Forall(..), _) => self.forget_contract(context, goal),
            (Node::At(..), _) | (_, Node::At(..) | Node::Exists(..)) => {
                self.by_measures(context, goal)
            }
            (Node::Recursive { .. }, _) | (_, Node::Recursive { .. }) => {
                self.by_fixpoints(context, goal)
            }
            (left, right) => self.by_parts(context, goal, left, right),
        }
    }

    fn by_parts(
        &mut self,
        context: &Context,
        (t, a, b): Goal,
        left: Node,
        right: Node,
    ) -> Outcome<DraftId> {
        let (rule, goals) = match (left, right) {
            (Node::Arrow(a1, b1), Node::Arrow(a2, b2)) => {
                let argument = self.argument(t, a2, b2);
                (
                    Rule::Arrow,
                    vec![
                        (argument, a2, a1),
                        (self.add(Node::Apply(t, argument)), b1, b2),
                    ],
                )
            }
            (
                Node::Product {
                    fields: given,
                    extensible: has_more,
                },
                Node::Product { fields, extensible },
            ) if extensible || (!has_more && given.len() == fields.len()) => {
                let goal = |(label, ty)| {
                    Some((
                        self.add(Node::Project(t, label)),
                        *labelled(&given, label)?,
                        ty,
                    ))
                };
                (
                    Rule::Product,
                    fields
                        .into_iter()
                        .map(goal)
                        .collect::<Option<_>>()
                        .ok_or(NO_SUBTYPING)?,
                )
            }
            (Node::Sum(given), Node::Sum(allowed)) => {
                let goal =
                    |(label, ty)| Some((self.payload(t, label), ty, *labelled(&allowed, label)?));
                (
                    Rule::Sum,
                    given
                        .into_iter()
                        .map(goal)
                        .collect::<Option<_>>()
                        .ok_or(NO_SUBTYPING)?,
                )
            }
            _ => return Err(NO_SUBTYPING),
        };
        let premises = goals.into_iter().map(|goal| self.subtype(context, goal));
        let premises = premises.collect::<Outcome<Vec<_>>>()?;
        self.step(subtyping(t, a, b), rule, &premises)
    }

    /// A function with a contract, where a plain one is asked for.
    fn forget_contract(&mut self, context: &Context, (t, a, b): Goal) -> Outcome<DraftId> {
        let contract = self.types.contracts.get(&a).cloned().ok_or(NO_SUBTYPING)?;
        let measures = self.measures_of_arguments(t, b, &contract.parameters)?;
        let start = self.reflexivity(t, a)?;
        let instance = self.instantiate(start, &measures)?;
        self.cast(context, instance, b)
    }

    /// Whether a size is `∞`, or a successor of it.
    fn is_infinite(&self, mut size: NodeId) -> bool {
        while let Node::Successor(inner) = self.table[size] {
            size = inner;
        }
        self.table[size] == Node::Infinity
    }

    /// The same fixpoint at another size.
    pub fn resized(&mut self, ty: NodeId, size: NodeId) -> NodeId {
        match self.table[ty] {
            Node::Recursive { fixpoint, body, .. } => self.add(Node::Recursive {
                fixpoint,
                size,
                body,
            }),
            _ => ty,
        }
    }

    /// The size of a fixpoint, its stage at `∞` or at the witness for a subject, and its body there.
    pub fn stage(
        &mut self,
        ty: NodeId,
        subject: Option<NodeId>,
    ) -> Outcome<(NodeId, NodeId, NodeId)> {
        let Node::Recursive { size, .. } = self.table[ty] else {
            return Err(NO_SUBTYPING);
        };
        let inner = match subject {
            Some(subject) => self.add(Node::OrdinalWitness { subject, of: ty }),
            None if self.is_infinite(size) => self.add(Node::Infinity),
            None => return Err(NO_SUBTYPING),
        };
        let stage = self.resized(ty, inner);
        Ok((size, stage, self.table.open(ty, stage)))
    }

    pub fn mu_left(
        &mut self,
        (t, a, b): Goal,
        rest: &mut dyn FnMut(&mut Self, NodeId) -> Outcome<DraftId>,
    ) -> Outcome<DraftId> {
        let (size, stage, body) = self.stage(a, Some(t))?;
        let premise = rest(self, body)?;
        self.step_with(
            subtyping(t, a, b),
            Rule::MuLeft { stage },
            &[(premise, &[size])],
            &[],
        )
    }

    /// Sizes are only ever forgotten: the right of a `μ`, and the left of a `ν`, must be `∞`.
    fn by_fixpoints(&mut self, context: &Context, goal: Goal) -> Outcome<DraftId> {
        let (t, a, b) = goal;
        let kind = |ty: NodeId| match self.table[ty] {
            Node::Recursive {
                fixpoint,
                size,
                body,
            } => Some((fixpoint, self.is_infinite(size), body)),
            _ => None,
        };
        match (kind(a), kind(b)) {
            (Some((Fixpoint::Mu, _, own)), Some((Fixpoint::Mu, true, other)))
            | (Some((Fixpoint::Nu, true, own)), Some((Fixpoint::Nu, _, other)))
                if own == other =>
            {
                self.step(subtyping(t, a, b), Rule::Monotonicity, &[])
            }
            // No sum on the way round need be a `μ`, so the induction must be on this record.
            (Some((Fixpoint::Mu, ..)), _) if matches!(self.table[b], Node::Product { .. }) => {
                let any = self.with_any_measures(b)?;
                let step = self.by_induction(context, (t, a, any))?;
                self.cast(context, step, b)
            }
            (Some((Fixpoint::Mu, ..)), _) if self.table.has_index(b) => {
                self.mu_left(goal, &mut |this, body| this.subtype(context, (t, body, b)))
            }
            (Some((Fixpoint::Mu, ..)), _) => self.by_induction(context, goal),
            (Some((Fixpoint::Nu, ..)), Some((Fixpoint::Nu, ..))) => Err(NO_SUBTYPING),
            (Some((Fixpoint::Nu, ..)), _) => {
                let (_, stage, body) = self.stage(a, None)?;
                self.unfolded += 1;
                (self.unfolded <= MOST_UNFOLDED)
                    .then_some(())
                    .ok_or(NO_SUBTYPING)?;
                let premise = self.subtype(context, (t, body, b))?;
                self.unfolded -= 1;
                self.through(goal, Rule::NuLeft { stage }, premise)
            }
            (_, Some((Fixpoint::Nu, ..))) => {
                let (_, stage, body) = self.stage(b, Some(t))?;
                let premise = self.subtype(context, (t, a, body))?;
                self.through(goal, Rule::NuRight { stage }, premise)
            }
            _ => {
                let (_, stage, body) = self.stage(b, None)?;
                let premise = self.subtype(context, (t, a, body))?;
                self.through(goal, Rule::MuRight { stage }, premise)
            }
        }
    }
}
