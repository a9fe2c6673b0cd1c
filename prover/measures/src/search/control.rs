//! Executing a term that waits for its frames, as on a Krivine machine.

use super::executor::{Executor, Next, Path, Return, Sharing};
use crate::plan::{Frame, GoalId, Operation, Plan, PlanId, Use, ValueId};
use crate::program::{Binding, ExprId, Form, Kind, VariableId};
use crate::shapes::Shape;
use crate::support::{Outcome, Stop, deeper, labelled};

fn pushed(frame: Frame, frames: &[Frame]) -> Vec<Frame> {
    [&[frame], frames].concat()
}

impl<'s, 'a> Executor<'s, 'a> {
    /// The plan by which an expression, given its frames, ends in the goal.
    pub fn check(
        &mut self,
        expr: ExprId,
        frames: &[Frame],
        goal: GoalId,
        path: Path,
    ) -> Outcome<PlanId> {
        self.note_ranks(expr);
        deeper(|| self.step(expr, frames, goal, path))
    }

    fn step(
        &mut self,
        expr: ExprId,
        frames: &[Frame],
        goal: GoalId,
        path: Path,
    ) -> Outcome<PlanId> {
        let body = self.body;
        let plan = match (&body[expr].kind, frames) {
            (Kind::Abort, _) => Plan::Abort,
            (&Kind::Lambda(variable, inner), [Frame::Argument(shape), rest @ ..]) => {
                let value = self.value(shape.clone());
                self.variables[variable] = Some(value);
                Plan::Lambda(variable, value, self.check(inner, rest, goal, path)?)
            }
            (&Kind::Apply(function, argument), _)
                if !frames.is_empty() || !self.demand.traversals.contains_key(&expr) =>
            {
                if let Kind::Lambda(variable, inner) = body[function].kind
                    && self.is_shared(variable)
                {
                    return self.share(variable, inner, frames, goal, path);
                }
                return self.argument(function, argument, path, &|this, path, value| {
                    let frames = pushed(Frame::Argument(this.shape(value)?), frames);
                    let then = this.check(function, &frames, goal, path)?;
                    this.plan(Plan::Apply(value, then))
                });
            }
            (&Kind::Case { scrutinee, .. }, _) => {
                return self.evaluate(scrutinee, path, &|this, path, value| {
                    this.examine(
                        path,
                        value,
                        this.demand.exprs[scrutinee],
                        &|this, path, value| this.select(expr, value, frames, goal, path),
                    )
                });
            }
            (&Kind::Project(group, label), [_, ..]) if body.is_group(group) => Plan::Project(
                self.check(group, &pushed(Frame::Field(label), frames), goal, path)?,
            ),
            (Kind::Record(fields), [Frame::Field(label), rest @ ..]) => {
                let field = labelled(fields, *label).ok_or(Stop::Unsupported)?;
                Plan::Field(self.check(*field, rest, goal, path)?)
            }
            (&Kind::Variable(variable), [_, ..]) if self.is_shared(variable) => {
                return self.reuse(variable, frames, goal, path);
            }
            _ => match body.fixpoint(expr) {
                Some(fix) if self.is_unrolled(expr, fix, frames) => {
                    return self.unroll(fix, frames, goal, path);
                }
                _ if frames.is_empty() => {
                    return self.evaluate(expr, path, &|this, path, value| {
                        this.finish(goal, path, value)
                    });
                }
                _ => return self.tail_call(expr, frames, goal, path),
            },
        };
        self.plan(plan)
    }

    /// Whether a fixpoint is typed in place: a group as a value, or a member that is inlined.
    fn is_unrolled(&mut self, expr: ExprId, fix: ExprId, frames: &[Frame]) -> bool {
        match frames.first() {
            Some(Frame::Field(member)) => self.unit.inlines(fix, *member),
            Some(Frame::Argument(_)) => false,
            None => expr == fix && self.body.code(fix, None).is_none(),
        }
    }

    pub fn unroll(
        &mut self,
        fix: ExprId,
        frames: &[Frame],
        goal: GoalId,
        path: Path,
    ) -> Outcome<PlanId> {
        let Kind::Fix(variable, inner) = self.body[fix].kind else {
            return Err(Stop::Unsupported);
        };
        let then = self.check(inner, frames, goal, path)?;
        self.plan(Plan::Unroll(variable, then))
    }

    /// Ends a path with a value.
    pub fn finish(&mut self, goal: GoalId, path: Path, value: ValueId) -> Outcome<PlanId> {
        let (Some(sort), false) = (
            self.sinks[goal].measured,
            self.shape(value)? == Shape::Neutral,
        ) else {
            return self.plan(Plan::Return(value, goal, Vec::new()));
        };
        self.measure(path, value, sort, &|this, path, value| {
            let template = this.search.template(sort)?;
            let outputs = this
                .search
                .measures
                .indices(&this.shape(value)?, &template)?;
            let plan = this.plan(Plan::Return(value, goal, outputs.clone()));
            this.sinks[goal].returns.push(Return { path, outputs });
            plan
        })
    }

    /// Goes on with a scrutinee as a variant: of one constructor, if its measures tell.
    fn examine(
        &mut self,
        path: Path,
        value: ValueId,
        is_wanted: bool,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let constructors = match self.shape(value)? {
            Shape::Variant(_) => return next(self, path, value),
            Shape::Data(sum, indices) => {
                let relation = self.search.measures.unfolding(sum, self.search.fuel)?;
                let next = |this: &mut Self, path, value| this.examine(path, value, false, next);
                return self.unpack(path, value, (&relation, &indices), &[], &next);
            }
            Shape::Plain(sum) if is_wanted => {
                let next = |this: &mut Self, path, value| this.examine(path, value, false, next);
                return self.measure(path, value, sum, &next);
            }
            Shape::Plain(sum) => match &self.search.sorts[sum] {
                Form::Sum(constructors) => constructors
                    .iter()
                    .map(|it| (it.0, Shape::Plain(it.1)))
                    .collect(),
                _ => return Err(Stop::Unsupported),
            },
            Shape::Neutral => Vec::new(),
            Shape::Record { .. } | Shape::Function(..) => return Err(Stop::Unsupported),
        };
        self.define(
            path,
            None,
            (Shape::Variant(constructors), Operation::Cast(value)),
            next,
        )
    }

    /// Executes the branches of a `case` that its scrutinee, a variant, can take.
    fn select(
        &mut self,
        case: ExprId,
        value: ValueId,
        frames: &[Frame],
        goal: GoalId,
        path: Path,
    ) -> Outcome<PlanId> {
        let (
            Kind::Case {
                branches, default, ..
            },
            Shape::Variant(constructors),
        ) = (&self.body[case].kind, self.shape(value)?)
        else {
            return Err(Stop::Unsupported);
        };
        let (mut plans, mut rest) = (Vec::new(), Vec::new());
        for (label, payload) in constructors {
            match labelled(branches, label) {
                Some(&branch) => {
                    let frames = pushed(Frame::Argument(payload), frames);
                    plans.push(self.check(branch, &frames, goal, path.branch(Some(label)))?);
                }
                None => rest.push((label, payload)),
            }
        }
        if !rest.is_empty() {
            let frames = pushed(Frame::Argument(Shape::Variant(rest)), frames);
            plans.push(self.check(
                default.ok_or(Stop::Unsupported)?,
                &frames,
                goal,
                path.branch(None),
            )?);
        }
        self.plan(Plan::Match(value, plans))
    }

    /// Whether a local function is executed at each use, since what is known there may matter.
    pub fn is_shared(&self, variable: VariableId) -> bool {
        matches!(self.body.variables[variable].binding, Binding::Local(code)
            if self.body[code].recurses || self.demand.signature(code, None).result)
    }

    fn share(
        &mut self,
        variable: VariableId,
        inner: ExprId,
        frames: &[Frame],
        goal: GoalId,
        path: Path,
    ) -> Outcome<PlanId> {
        self.sharings[variable] = Some(Sharing {
            path: path.clone(),
            uses: Vec::new(),
        });
        let then = self.check(inner, frames, goal, path)?;
        let uses = self.sharings[variable]
            .take()
            .ok_or(Stop::Unsupported)?
            .uses;
        self.plan(Plan::Share(variable, uses, then))
    }

    fn reuse(
        &mut self,
        variable: VariableId,
        frames: &[Frame],
        goal: GoalId,
        mut path: Path,
    ) -> Outcome<PlanId> {
        let (Binding::Local(code), Some(sharing)) = (
            self.body.variables[variable].binding,
            &self.sharings[variable],
        ) else {
            return Err(Stop::Unsupported);
        };
        let atoms = path.atoms() - sharing.path.atoms();
        let facts = path.facts[sharing.path.facts.len()..].to_vec();
        path.terms.truncate(sharing.path.terms.len());
        let (frames, plan) = (frames.to_vec(), self.check(code, frames, goal, path)?);
        let own = self.trace.uses.push(Use {
            atoms,
            facts,
            frames,
            goal,
            plan,
        });
        self.sharings[variable]
            .iter_mut()
            .for_each(|sharing| sharing.uses.push(own));
        self.plan(Plan::Use(variable, own))
    }
}
