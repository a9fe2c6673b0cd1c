//! Showing that a value is allowed by a relation, and learning which of its cases a value is in.

use subcert_certificate::current::Relation::AtMost;
use subcert_certificate::current::{Judgment, Node, NodeId};

use super::Writer;
use super::steps::{Context, Decision, DraftId, branch, subtyping};
use super::subtyping::{Goal, Hand};
use crate::shapes::{Case, Relation, Shape, Tree};
use crate::support::{Outcome, deeper};

/// A value of a case's shape, with the measures that it has.
pub struct Packing<'p> {
    pub relation: &'p Relation,
    pub inputs: &'p [NodeId],
    pub outputs: &'p [NodeId],
    pub shape: &'p Shape,
}

type Rest<'u, S> = &'u dyn Fn(&mut S, &Context, usize, DraftId) -> Outcome<Option<DraftId>>;

/// A value whose type is a relation, and the judgment to derive from it.
pub struct Unpacking<'u, S> {
    pub relation: &'u Relation,
    pub inputs: &'u [NodeId],
    pub judgment: Judgment,
    /// Goes on in one alternative, with the outputs as new atoms. Gives nothing for a dead one.
    pub rest: Rest<'u, S>,
}

impl Writer<'_> {
    /// The goal's left is the value's own type, and its right that of the relation.
    pub fn pack(&mut self, context: &Context, goal: Goal, packing: &Packing) -> Outcome<DraftId> {
        self.pack_in(context, goal, packing, &packing.relation.tree)
    }

    fn pack_in(
        &mut self,
        context: &Context,
        goal: Goal,
        packing: &Packing,
        tree: &Tree,
    ) -> Outcome<DraftId> {
        match tree {
            Tree::Test(_, sides) => self.reduce(
                context,
                goal,
                Hand::Right,
                &mut |this, context, goal, holds| {
                    this.pack_in(context, goal, packing, &sides[usize::from(!holds)])
                },
            ),
            Tree::Leaf(alternatives) => {
                let cases = packing.relation.alternatives[alternatives.clone()]
                    .iter()
                    .filter_map(|it| it.case);
                let cases = Vec::from_iter(cases.map(|case| &packing.relation.cases[case]));
                self.pack_leaf(context, goal, packing, &cases)
            }
        }
    }

    /// Takes a case that must hold. If there is none, splits on a constraint of one that may.
    fn pack_leaf(
        &mut self,
        context: &Context,
        goal: Goal,
        packing: &Packing,
        cases: &[&Case],
    ) -> Outcome<DraftId> {
        let (atoms, mut open) = ([packing.inputs, packing.outputs].concat(), None);
        'cases: for (position, case) in cases
            .iter()
            .enumerate()
            .filter(|it| it.1.shape == *packing.shape)
        {
            let mut undecided = None;
            for fact in self.propositions(&Vec::from_iter(case.constraints().cloned()), &atoms)? {
                match self.decide(context, fact)? {
                    Decision::Known(true, ..) => {}
                    Decision::Known(false, ..) => continue 'cases,
                    Decision::Open => undecided = undecided.or(Some(fact)),
                }
            }
            match undecided {
                None => return self.pack_case(context, goal, packing, (position, cases)),
                some => open = open.or(some),
            }
        }
        match open {
            Some(fact) => branch(self, context, fact, &mut |this, context, _| {
                deeper(|| this.pack_leaf(context, goal, packing, cases))
            }),
            None => self.absurd(context, subtyping(goal.0, goal.1, goal.2)),
        }
    }

    /// Each free output is given its own value, which the clamps then leave as it is.
    fn pack_case(
        &mut self,
        context: &Context,
        (t, a, b): Goal,
        packing: &Packing,
        (position, cases): (usize, &[&Case]),
    ) -> Outcome<DraftId> {
        let free = cases[position]
            .outputs
            .iter()
            .zip(packing.outputs)
            .filter(|it| it.0.value().is_none());
        let free = Vec::from_iter(free.map(|it| *it.1));
        let selector = Vec::from_iter((cases.len() > 1).then(|| self.linear(position as i32, &[])));
        self.exists_right((t, a, b), &selector, &mut |this, choice| {
            let own = this.part_of_choice(choice, position, cases.len())?;
            let step = this.exists_right((t, a, own), &free, &mut |this, b| {
                let clamped = this.outputs(cases[position], packing.inputs, &free)?;
                let pairs =
                    Vec::from_iter(clamped.into_iter().zip(packing.outputs.iter().copied()));
                this.with_equations(context, (t, a, b), &pairs)
            })?;
            this.select(context, (t, a, choice), (Hand::Right, own), step)
        })
    }

    /// Learns that each clamped output is the real one before the next is looked into. Proving all
    /// at once would split on every clamp in every case of the others.
    fn with_equations(
        &mut self,
        context: &Context,
        goal: Goal,
        pairs: &[(NodeId, NodeId)],
    ) -> Outcome<DraftId> {
        let [(clamped, real), others @ ..] = pairs else {
            return self.subtype(context, goal);
        };
        if clamped == real || others.is_empty() {
            return self.with_equations(context, goal, others);
        }
        let facts = [(clamped, real), (real, clamped)]
            .map(|(&a, &b)| self.add(Node::comparison(a, AtMost, b)));
        let mut inner = context.with(&facts);
        inner.atoms.push(*clamped);
        let step = self.with_equations(&inner, goal, others)?;
        self.justify(context, &facts, step)
    }

    /// Goes on from a step whose type is a conditional, to the side that the context has.
    fn reduced(&mut self, step: DraftId, holds: bool) -> Outcome<DraftId> {
        let (t, ty) = self.ends(step);
        let (_, side) = self.side_of(ty, holds)?;
        let premise = self.reflexivity(t, side)?;
        let reduction = self.reduction((t, ty, side), Hand::Left, holds, premise)?;
        self.then(step, reduction)
    }
}

impl<'w, S: AsMut<Writer<'w>>> Unpacking<'_, S> {
    /// Splits on the conditional that a step ends with.
    fn split(
        &self,
        state: &mut S,
        context: &Context,
        step: DraftId,
        side: &mut dyn FnMut(&mut S, &Context, DraftId, bool) -> Outcome<DraftId>,
    ) -> Outcome<DraftId> {
        let writer = state.as_mut();
        let (test, _) = writer.side_of(writer.ends(step).1, true)?;
        branch(state, context, test, &mut |state, context, holds| {
            let step = state.as_mut().reduced(step, holds)?;
            side(state, context, step, holds)
        })
    }

    pub fn tree(
        &self,
        state: &mut S,
        context: &Context,
        step: DraftId,
        tree: &Tree,
    ) -> Outcome<DraftId> {
        match tree {
            Tree::Test(_, sides) => {
                self.split(state, context, step, &mut |state, context, step, holds| {
                    self.tree(state, context, step, &sides[usize::from(!holds)])
                })
            }
            Tree::Leaf(alternatives) => {
                let (step, _) = state
                    .as_mut()
                    .unpacked(step, usize::from(alternatives.len() > 1))?;
                self.choice(
                    state,
                    context,
                    step,
                    (alternatives.start, alternatives.end - 1),
                )
            }
        }
    }

    fn choice(
        &self,
        state: &mut S,
        context: &Context,
        step: DraftId,
        (first, last): (usize, usize),
    ) -> Outcome<DraftId> {
        if first == last {
            return self.alternative(state, context, step, first);
        }
        self.split(
            state,
            context,
            step,
            &mut |state, context, step, is_last| match is_last {
                true => self.alternative(state, context, step, last),
                false => self.choice(state, context, step, (first, last - 1)),
            },
        )
    }

    /// Learns the bounds of each output. Each is proved from its clamps and the outputs before it.
    fn alternative(
        &self,
        state: &mut S,
        context: &Context,
        mut step: DraftId,
        alternative: usize,
    ) -> Outcome<DraftId> {
        let (writer, mut inner, mut learned) = (state.as_mut(), context.clone(), Vec::new());
        if let Some(case) = self.relation.alternatives[alternative].case {
            let case = &self.relation.cases[case];
            let free;
            (step, free) = writer.unpacked(
                step,
                case.outputs
                    .iter()
                    .filter(|it| it.value().is_none())
                    .count(),
            )?;
            let outputs = writer.outputs(case, self.inputs, &free)?;
            let atoms = [self.inputs, &outputs].concat();
            for (bounds, output) in case.outputs.iter().zip(outputs) {
                let facts = writer.propositions(&bounds.constraints, &atoms)?;
                let next = inner.with(&facts);
                learned.push((std::mem::replace(&mut inner, next), facts));
                inner.atoms.push(output);
            }
        }
        let rest = deeper(|| (self.rest)(state, &inner, alternative, step))?;
        let writer = state.as_mut();
        let rest = rest.map_or_else(|| writer.absurd(&inner, self.judgment), Ok)?;
        learned
            .iter()
            .rev()
            .try_fold(rest, |step, (context, facts)| {
                writer.justify(context, facts, step)
            })
    }
}
