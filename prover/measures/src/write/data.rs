//! Subtypings of data: finding the measures of a value, forgetting them, folding and unfolding.

use subcert_certificate::current::{Judgment, Node, NodeId, Relation, Rule};

use super::Writer;
use super::induction::Purpose;
use super::relations::Packing;
use super::steps::{Context, Decision, DraftId, branch, subtyping};
use super::subtyping::{Goal, Hand, NO_SUBTYPING};
use crate::program::SortId;
use crate::shapes::Shape;
use crate::support::{Label, Outcome, deeper, labelled};

type Inner<'k, 'w> = &'k mut dyn FnMut(&mut Writer<'w>, NodeId) -> Outcome<DraftId>;

impl<'w> Writer<'w> {
    /// The measures that a value of a sum has, if it has any: the witnesses that say so.
    pub fn measures_of(&mut self, subject: NodeId, sum: SortId) -> Outcome<Vec<NodeId>> {
        let (mut ty, mut measures) = (self.packed(sum)?, Vec::new());
        while let Node::Exists(..) = self.table[ty] {
            let (witness, opened) = self.table.witness(subject, ty);
            measures.push(witness);
            ty = opened;
        }
        Ok(measures)
    }

    /// The same for each part of a shape that is data, and that `is_new` accepts.
    pub fn measures_in(
        &mut self,
        subject: NodeId,
        shape: &Shape,
        is_new: &dyn Fn(&Shape) -> bool,
    ) -> Outcome<Vec<NodeId>> {
        let (Shape::Record { fields, .. } | Shape::Variant(fields)) = shape else {
            return match *shape {
                Shape::Data(sum, _) if is_new(shape) => self.measures_of(subject, sum),
                _ => Ok(Vec::new()),
            };
        };
        let mut measures = Vec::new();
        for (label, part) in fields {
            let own = match shape {
                Shape::Record { .. } => self.add(Node::Project(subject, *label)),
                _ => self.payload(subject, *label),
            };
            measures.extend(deeper(|| self.measures_in(own, part, is_new))?);
        }
        Ok(measures)
    }

    /// The measures of the arguments that the rule `arrow` gives a function of a plain type.
    pub fn measures_of_arguments(
        &mut self,
        mut function: NodeId,
        mut ty: NodeId,
        parameters: &[Shape],
    ) -> Outcome<Vec<NodeId>> {
        let mut measures = Vec::new();
        for parameter in parameters {
            let Node::Arrow(domain, codomain) = self.table[ty] else {
                return Err(NO_SUBTYPING);
            };
            let argument = self.argument(function, domain, codomain);
            measures.extend(self.measures_in(argument, parameter, &|_| true)?);
            (function, ty) = (self.add(Node::Apply(function, argument)), codomain);
        }
        Ok(measures)
    }

    /// A goal with data on one hand, or "some measures" on the right.
    pub fn by_measures(&mut self, context: &Context, goal: Goal) -> Outcome<DraftId> {
        let (t, a, b) = goal;
        if let Some(data) = self.as_data(b) {
            let (own, step) = match self.measures_of(t, data.sum)? == data.measures
                && self.as_data(a).is_none_or(|it| it.sum != data.sum)
            {
                true => self.witnessed(context, t, a, data.sum)?,
                false => self.measured_data(context, t, a, data.sum)?,
            };
            let ty = self.data(data.sum, &own)?;
            let own = self.as_data(ty).ok_or(NO_SUBTYPING)?;
            let same = self.at(context, t, [&own.indices, &data.indices], &mut |this, u| {
                this.reflexivity(u, data.head)
            })?;
            return self.then(step, same);
        }
        let Some(&sum) = self.types.by_packed.get(&b) else {
            return self
                .as_data(a)
                .ok_or(NO_SUBTYPING)
                .and_then(|_| self.by_induction(context, goal));
        };
        match self.table[a].clone() {
            Node::Sum(constructors) if constructors.len() != 1 => {
                let mut premises = Vec::new();
                for constructor in constructors {
                    let only = self.add(Node::Sum(vec![constructor]));
                    premises.push(self.subtype(context, (t, only, b))?);
                }
                self.step(subtyping(t, a, b), Rule::Constructors, &premises)
            }
            Node::Sum(only) => {
                let tests = self.tests_of(context, t, sum, only[0])?;
                self.by_constructor(context, goal, sum, &tests)
            }
            Node::At(..) | Node::Recursive { .. } => self.by_induction(context, goal),
            _ => Err(NO_SUBTYPING),
        }
    }

    /// The nodes that decide which equations a value of one constructor has.
    fn tests_of(
        &mut self,
        context: &Context,
        t: NodeId,
        sum: SortId,
        (label, payload): (Label, NodeId),
    ) -> Outcome<Vec<NodeId>> {
        let constructor = self.measures.constructor(sum, label)?;
        let Some(exception) = &constructor.exception else {
            return Ok(Vec::new());
        };
        let (tests, template) = (exception.tests.clone(), constructor.payload.clone());
        let subject = self.payload(t, label);
        let (parts, _) = self.measured(context, subject, payload, &template)?;
        self.propositions(&tests, &parts)
    }

    /// That a value of one constructor has some measures, however these tests turn out.
    fn by_constructor(
        &mut self,
        context: &Context,
        goal @ (t, a, _): Goal,
        sum: SortId,
        tests: &[NodeId],
    ) -> Outcome<DraftId> {
        let Some((&test, others)) = tests.split_first() else {
            let (measures, step) = self.measured_data(context, t, a, sum)?;
            return self.exists_right(goal, &measures, &mut |_, _| Ok(step));
        };
        branch(self, context, test, &mut |this, context, holds| {
            this.by_constructor(context, goal, sum, if holds { others } else { &[] })
        })
    }

    /// The branch of a constructor's equations that the context gives to a payload with these measures.
    fn branch_of(
        &mut self,
        context: &Context,
        (sum, label): (SortId, Label),
        parts: &[NodeId],
    ) -> Outcome<Option<usize>> {
        let exception = &self.measures.constructor(sum, label)?.exception;
        let tests = exception.as_ref().map_or(Vec::new(), |it| it.tests.clone());
        for (position, test) in self.propositions(&tests, parts)?.into_iter().enumerate() {
            match self.decide(context, test)? {
                Decision::Known(true, ..) => {}
                Decision::Known(false, ..) => return Ok(Some(position)),
                Decision::Open => return Ok(None),
            }
        }
        Ok(Some(tests.len()))
    }

    /// That a value has some measures, and so those of [`Self::measures_of`].
    fn witnessed(
        &mut self,
        context: &Context,
        t: NodeId,
        a: NodeId,
        sum: SortId,
    ) -> Outcome<(Vec<NodeId>, DraftId)> {
        let packed = self.packed(sum)?;
        let some = self.subtype(context, (t, a, packed))?;
        let (step, measures) =
            self.unpacked(some, self.measures.width(self.measures.family_of(sum)))?;
        Ok((measures, step))
    }

    /// The measures that a type shows, and that it is below the data with those.
    fn measured_data(
        &mut self,
        context: &Context,
        t: NodeId,
        a: NodeId,
        sum: SortId,
    ) -> Outcome<(Vec<NodeId>, DraftId)> {
        if let Some(data) = self.as_data(a).filter(|data| data.sum == sum) {
            let infinity = self.add(Node::Infinity);
            let whole = self.resized(data.head, infinity);
            let same = [&data.indices[..]; 2];
            let step = self.at(context, t, same, &mut |this, u| {
                this.subtype(context, (u, data.head, whole))
            })?;
            return Ok((data.measures, step));
        }
        if a == self.bottom() {
            let zeros =
                vec![self.linear(0, &[]); self.measures.width(self.measures.family_of(sum))];
            let ty = self.data(sum, &zeros)?;
            return Ok((zeros, self.subtype(context, (t, a, ty))?));
        }
        let Node::Sum(ref only) = self.table[a] else {
            return self.witnessed(context, t, a, sum);
        };
        let [(label, own)] = only[..] else {
            return self.witnessed(context, t, a, sum);
        };
        let template = self.measures.constructor(sum, label)?.payload.clone();
        let subject = self.payload(t, label);
        let (parts, payload) = deeper(|| self.measured(context, subject, own, &template))?;
        let variant = self.add(Node::Sum(vec![(label, self.ends(payload).1)]));
        let step = match variant == a {
            true => self.reflexivity(t, a)?,
            false => self.step(subtyping(t, a, variant), Rule::Sum, &[payload])?,
        };
        let Some(branch) = self.branch_of(context, (sum, label), &parts)? else {
            return self.witnessed(context, t, a, sum);
        };
        let guarded = self.fold(t, (sum, label, branch), parts)?;
        let mut ty = self.ends(guarded).1;
        while let Node::Or(inner, _) = self.table[ty] {
            ty = inner;
        }
        let folded = self.cast(context, guarded, ty)?;
        let data = self.as_data(ty).ok_or(NO_SUBTYPING)?;
        Ok((data.measures, self.then(step, folded)?))
    }

    /// The same for a template.
    pub fn measured(
        &mut self,
        context: &Context,
        t: NodeId,
        a: NodeId,
        template: &Shape,
    ) -> Outcome<(Vec<NodeId>, DraftId)> {
        match (template, self.table[a].clone()) {
            (&Shape::Data(sum, _), _) => self.measured_data(context, t, a, sum),
            (
                &Shape::Record {
                    ref fields,
                    extensible,
                },
                Node::Product {
                    fields: given,
                    extensible: has_more,
                },
            ) if extensible || (!has_more && given.len() == fields.len()) => {
                let (mut measures, mut premises, mut types) = (Vec::new(), Vec::new(), Vec::new());
                for &(label, ref part) in fields {
                    let subject = self.add(Node::Project(t, label));
                    let own = labelled(&given, label);
                    let (own, premise) =
                        self.measured(context, subject, *own.ok_or(NO_SUBTYPING)?, part)?;
                    measures.extend(own);
                    types.push((label, self.ends(premise).1));
                    premises.push(premise);
                }
                let b = self.add(Node::Product {
                    fields: types,
                    extensible,
                });
                let step = if a == b {
                    self.reflexivity(t, a)
                } else {
                    self.step(subtyping(t, a, b), Rule::Product, &premises)
                };
                Ok((measures, step?))
            }
            _ => {
                let template = template.numbered(&mut 0);
                let measures = match a == self.bottom() {
                    true => vec![self.linear(0, &[]); template.width()],
                    false => self.measures_in(t, &template, &|_| true)?,
                };
                let b = self.shape(&template, &measures)?;
                Ok((measures, self.subtype(context, (t, a, b))?))
            }
        }
    }

    /// The rule `at` for each pair of indices, which are equal. `inner` gets the tagged subject.
    fn at(
        &mut self,
        context: &Context,
        t: NodeId,
        [left, right]: [&[NodeId]; 2],
        inner: Inner<'_, 'w>,
    ) -> Outcome<DraftId> {
        let (Some((&own, left)), Some((&other, right))) = (left.split_last(), right.split_last())
        else {
            return inner(self, t);
        };
        let tagged = self.add(Node::Indexed(t, own));
        let premise = self.at(context, tagged, [left, right], inner)?;
        let Judgment::Subtyping {
            left: a, right: b, ..
        } = self.judgment(premise)
        else {
            return Err(NO_SUBTYPING);
        };
        let (a, b) = (self.add(Node::At(a, own)), self.add(Node::At(b, other)));
        if a == b {
            return self.reflexivity(t, a);
        }
        let pairs = [(own, other), (other, own)]
            .into_iter()
            .filter(|_| own != other);
        let needs =
            Vec::from_iter(pairs.map(|(x, y)| self.add(Node::comparison(x, Relation::AtMost, y))));
        let step = self.step_with(subtyping(t, a, b), Rule::At, &[(premise, &[])], &needs)?;
        self.justify(context, &needs, step)
    }

    /// Applies `λn₁…nₖ. A` to its indices, on one hand. Gives the step, and the instance of `A`.
    fn beta(
        &mut self,
        t: NodeId,
        family: NodeId,
        indices: &[NodeId],
        hand: Hand,
    ) -> Outcome<(DraftId, NodeId)> {
        let Some((&index, others)) = indices.split_first() else {
            return Ok((self.reflexivity(t, family)?, family));
        };
        let redex = self.add(Node::At(family, index));
        let opened = self.table.open(family, index);
        let first = self.at(&Context::default(), t, [others; 2], &mut |this, u| {
            let premise = this.reflexivity(u, opened)?;
            match hand {
                Hand::Left => this.step(subtyping(u, redex, opened), Rule::ReduceLeft, &[premise]),
                Hand::Right => {
                    this.step(subtyping(u, opened, redex), Rule::ReduceRight, &[premise])
                }
            }
        })?;
        let (rest, body) = self.beta(t, opened, others, hand)?;
        Ok((
            if hand == Hand::Left {
                self.then(first, rest)?
            } else {
                self.then(rest, first)?
            },
            body,
        ))
    }

    /// Unfolds the data on the left, at the stage before its own.
    pub fn data_left(&mut self, context: &Context, (t, a, b): Goal) -> Outcome<DraftId> {
        let data = self.as_data(a).ok_or(NO_SUBTYPING)?;
        let (size, ..) = self.stage(data.head, Some(t))?;
        // `mu_left` learns that the size is positive, but only under `at`. So split on that first.
        let empty = self.add(Node::negation(size));
        let (mut sides, indices) = (Vec::new(), &data.indices[..]);
        for is_empty in [false, true] {
            let mut family = data
                .indices
                .iter()
                .fold(b, |body, _| self.add(Node::Family(body)));
            let unfolded = self.at(context, t, [indices; 2], &mut |this, u| {
                if !is_empty {
                    (.., family) = this.stage(data.head, Some(u))?;
                }
                this.mu_left((u, data.head, family), &mut |this, body| match is_empty {
                    true => this.absurd(
                        &Context::default().with(&[size, empty]),
                        subtyping(u, body, family),
                    ),
                    false => this.reflexivity(u, body),
                })
            })?;
            let (applied, body) = self.beta(t, family, indices, Hand::Left)?;
            let whole = self.then(unfolded, applied)?;
            sides.push(self.cast(context, whole, if is_empty { body } else { b })?);
            if !self.needs(sides[0]).contains(&size) {
                return Ok(sides[0]);
            }
        }
        self.either(size, [sides[0], sides[1]])
    }

    /// Goes on from data to the relation of its constructors, and gives the inputs of that.
    pub fn unfold(&mut self, step: DraftId) -> Outcome<(DraftId, Vec<NodeId>)> {
        let (t, ty) = self.ends(step);
        let data = self.as_data(ty).ok_or(NO_SUBTYPING)?;
        let (purpose, width) = (Purpose::Unfolding(data.sum), data.measures.len());
        let block = match self.known_block(purpose) {
            Some(block) => block,
            None => {
                let placeholders = self.table.placeholders(width);
                let (left, right) = self.data_and_tree(data.sum, &placeholders)?;
                self.general(
                    (purpose, Vec::new()),
                    &placeholders,
                    [left, right],
                    &mut |this, goal, _| this.data_left(&Context::default(), goal),
                )?
            }
        };
        let call = self.call_general(t, block, data.measures, 0)?;
        Ok((
            self.then(step, call)?,
            data.indices[data.indices.len() - width..].to_vec(),
        ))
    }

    fn data_and_tree(&mut self, sum: SortId, measures: &[NodeId]) -> Outcome<(NodeId, NodeId)> {
        let inputs = Vec::from_iter(
            measures
                .iter()
                .map(|&measure| self.linear(0, &[(1, measure)])),
        );
        let relation = self.measures.unfolding(sum, self.fuel)?;
        Ok((
            self.data(sum, measures)?,
            self.tree(&relation, &relation.tree, &inputs)?,
        ))
    }

    /// That a constructor, on a payload with these measures, has the measures of one branch of its
    /// equations, or fails the guards of that.
    fn fold(
        &mut self,
        t: NodeId,
        (sum, label, branch): (SortId, Label, usize),
        parts: Vec<NodeId>,
    ) -> Outcome<DraftId> {
        let purpose = Purpose::Folding(sum, label, branch);
        if let Some(block) = self.known_block(purpose) {
            return self.call_general(t, block, parts, 0);
        }
        let constructor = self.measures.constructor(sum, label)?;
        let placeholders = self.table.placeholders(parts.len());
        let variant = Shape::Variant(vec![(label, constructor.payload.clone())]);
        let (guards, equations) = constructor.branches().swap_remove(branch);
        let data = self.shape(&Shape::Data(sum, equations.to_vec()), &placeholders)?;
        let guards = self.propositions(&guards, &placeholders)?;
        let sides = [
            self.shape(&variant, &placeholders)?,
            self.guarded(data, &guards),
        ];
        let block = self.general(
            (purpose, Vec::new()),
            &placeholders,
            sides,
            &mut |this, goal, parts| {
                this.assuming(&Context::default(), goal, &mut |this, context, goal| {
                    this.fold_payload(context, goal, &variant, parts)
                })
            },
        )?;
        self.call_general(t, block, parts, 0)
    }

    /// The left is a variant over these parts, and the right is data.
    fn fold_payload(
        &mut self,
        context: &Context,
        (t, a, b): Goal,
        variant: &Shape,
        parts: &[NodeId],
    ) -> Outcome<DraftId> {
        let data = self.as_data(b).ok_or(NO_SUBTYPING)?;
        let relation = self.measures.unfolding(data.sum, self.fuel)?;
        let (_, tree) = self.data_and_tree(data.sum, &data.measures)?;
        let inputs = &data.indices[data.indices.len() - data.measures.len()..];
        let packed = self.pack(
            context,
            (t, a, tree),
            &Packing {
                relation: &relation,
                inputs,
                outputs: parts,
                shape: variant,
            },
        )?;
        let (_, stage, family) = self.stage(data.head, None)?;
        let (applied, body) = self.beta(t, family, &data.indices, Hand::Right)?;
        let selected = self.select(context, (t, a, body), (Hand::Right, tree), packed)?;
        let folded = self.at(context, t, [&data.indices; 2], &mut |this, u| {
            let premise = this.reflexivity(u, family)?;
            this.step(
                subtyping(u, family, data.head),
                Rule::MuRight { stage },
                &[premise],
            )
        })?;
        let unfolded = self.then(selected, applied)?;
        self.then(unfolded, folded)
    }
}
