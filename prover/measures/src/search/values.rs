//! Evaluating a term to a value.

use std::rc::Rc;

use subcert_certificate::current::Node;
use subcert_linear::{Affine, Polyhedron};

use super::executor::{Executor, Next, Path, Term};
use super::integers::{self, Integers};
use super::summary::pieces;
use crate::plan::{Frame, Goal, GoalId, Operation, Plan, PlanId, ValueId};
use crate::program::{ExprId, Form, Kind, SortId};
use crate::shapes::{Contract, Piece, Relation, Shape, variables};
use crate::support::{Label, Outcome, Stop, deeper, labelled, relabel};

/// The rest of an execution, given several values.
pub type NextAll<'k, 's, 'a> =
    &'k dyn Fn(&mut Executor<'s, 'a>, Path, &[ValueId]) -> Outcome<PlanId>;

/// A numeral that is one node is known to be at least this.
pub const LEAST_NUMERAL: usize = 2;

/// Of deeper data only the sort is kept: shapes are copied at each constructor, and by recursion.
const DEEPEST_SHAPE: usize = 1_100;

/// The work of one constructor of a chain, with the copies that are made of it.
const CHAIN_WORK: usize = 100;

/// The type to give a function.
pub struct Interface {
    pub member: Option<Label>,
    /// Templates.
    pub parameters: Vec<Shape>,
    pub result: SortId,
    /// Whether its summary may speak of the atoms that it captures.
    pub captures: bool,
}

impl<'s, 'a> Executor<'s, 'a> {
    pub fn evaluate(
        &mut self,
        expr: ExprId,
        path: Path,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        deeper(|| self.evaluate_here(expr, path, next))
    }

    fn evaluate_here(
        &mut self,
        expr: ExprId,
        path: Path,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let (body, is_wanted) = (self.body, self.demand.exprs[expr]);
        let (sort, axiom) = (body[expr].sort, Operation::Axiom(expr));
        match body[expr].kind {
            Kind::Variable(variable)
                if body.fixpoint(expr).is_none() && !self.is_shared(variable) =>
            {
                next(
                    self,
                    path,
                    self.variables[variable].ok_or(Stop::Unsupported)?,
                )
            }
            Kind::Abort => self.define(path, None, (Shape::Neutral, axiom), next),
            Kind::Chain(ref labels) if labels.len() < DEEPEST_SHAPE => {
                self.search.fuel.burn(CHAIN_WORK * labels.len())?;
                let (fields, extensible) = (Vec::new(), false);
                let around = |rest, &label| Shape::Variant(vec![(label, rest)]);
                let shape = labels
                    .iter()
                    .rfold(Shape::Record { fields, extensible }, around);
                self.define(
                    path,
                    Some(Term::Chain(body[expr].node)),
                    (shape, axiom),
                    next,
                )
            }
            Kind::Numeral => {
                let Node::Numeral { successor, .. } = self.search.table[body[expr].node] else {
                    return Err(Stop::Unsupported);
                };
                let above = |rest, _| Shape::Variant(vec![(successor, rest)]);
                let shape = (0..LEAST_NUMERAL).fold(Shape::Plain(sort), above);
                self.define(path, None, (shape, axiom), next)
            }
            Kind::Constant(_) if is_wanted && self.search.sorts.is_function(sort) => {
                self.closure(expr, path, next)
            }
            Kind::Constant(_) if is_wanted => self.constant(expr, path, next),
            Kind::Given | Kind::Constant(_) | Kind::Chain(_) => {
                self.define(path, None, (Shape::Plain(sort), axiom), next)
            }
            Kind::Construct(label, payload) => {
                self.evaluate(payload, path, &|this, path, value| {
                    let shape = Shape::Variant(vec![(label, this.shape(value)?)]);
                    let made = (shape, Operation::Construct(label, value));
                    this.define_data(expr, path, Term::Construct(label, value), made, next)
                })
            }
            Kind::Record(ref fields) => {
                let parts = Vec::from_iter(fields.iter().map(|field| (None, field.1)));
                self.evaluate_all(&parts, &[], path, &|this, path, values| {
                    let values =
                        Vec::from_iter(fields.iter().map(|it| it.0).zip(values.iter().copied()));
                    let (fields, extensible) = (relabel(&values, |&it| this.shape(it))?, false);
                    let made = (
                        Shape::Record { fields, extensible },
                        Operation::Record(values.clone()),
                    );
                    this.define_data(expr, path, Term::Record(values), made, next)
                })
            }
            Kind::Project(record, label)
                if !(body.is_group(record) && self.search.sorts.is_function(sort)) =>
            {
                self.evaluate(record, path, &|this, path, value| {
                    let made = (this.field(value, label)?, Operation::Project(value, label));
                    this.define(path, Some(Term::Project(value, label)), made, next)
                })
            }
            Kind::Lambda(..) => self.closure(expr, path, next),
            _ if self.search.sorts.is_function(sort) => self.closure(expr, path, next),
            Kind::Apply(..) if self.demand.traversals.contains_key(&expr) => {
                self.traverse(expr, path, next)
            }
            Kind::Apply(..) if self.is_call(expr) => self.call(expr, path, next),
            Kind::Apply(..) | Kind::Case { .. } => self.nested(expr, is_wanted, path, next),
            Kind::Fix(..) if body.code(expr, None).is_none() => {
                self.nested(expr, false, path, next)
            }
            _ => Err(Stop::Unsupported),
        }
    }

    /// Makes the value of a constructor or a record, and forgets its shape if that is too deep.
    fn define_data(
        &mut self,
        expr: ExprId,
        path: Path,
        term: Term,
        made: (Shape, Operation),
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let (sort, written) = (self.body[expr].sort, self.body[expr].data_depth);
        let forget = |this: &mut Self, path, value| {
            this.define(
                path,
                None,
                (Shape::Plain(sort), Operation::Cast(value)),
                next,
            )
        };
        let is_too_deep = made.0.depth().max(written) > DEEPEST_SHAPE;
        self.define(
            path,
            Some(term),
            made,
            if is_too_deep { &forget } else { next },
        )
    }

    /// Evaluates expressions in order, each perhaps as the argument of a function.
    pub fn evaluate_all(
        &mut self,
        exprs: &[(Option<ExprId>, ExprId)],
        done: &[ValueId],
        path: Path,
        next: NextAll<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let rest = |this: &mut Self, path, value| {
            this.evaluate_all(exprs, &[done, &[value]].concat(), path, next)
        };
        match exprs.get(done.len()) {
            Some(&(Some(function), expr)) => self.argument(function, expr, path, &rest),
            Some(&(None, expr)) => self.evaluate(expr, path, &rest),
            None => next(self, path, done),
        }
    }

    /// Evaluates an argument. If it is wanted, it gets the measures of the function's parameter.
    pub fn argument(
        &mut self,
        function: ExprId,
        expr: ExprId,
        path: Path,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        match self.search.sorts[self.body[function].sort] {
            Form::Arrow(domain, _) if self.demand.exprs[expr] => {
                self.evaluate(expr, path, &|this, path, value| {
                    this.measure(path, value, domain, next)
                })
            }
            _ => self.evaluate(expr, path, next),
        }
    }

    fn field(&self, record: ValueId, label: Label) -> Outcome<Shape> {
        let field = match self.shape(record)? {
            Shape::Record { fields, .. } => labelled(&fields, label).cloned(),
            Shape::Plain(sort) => self.search.sorts.part(sort, label).map(Shape::Plain),
            Shape::Neutral => Some(Shape::Neutral),
            _ => None,
        };
        field.ok_or(Stop::Unsupported)
    }

    /// Goes on with a value at a shape that shows all the measures of a sort.
    pub fn measure(
        &mut self,
        mut path: Path,
        value: ValueId,
        sort: SortId,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let term = Term::Measured(value, sort);
        let next = &|this: &mut Self, path, value| this.settle(path, value, sort, next);
        if let Some(known) = path.known(&term) {
            return next(self, path, known);
        }
        let (own, template) = (self.shape(value)?, self.search.template(sort)?);
        // A subtype, as `Nat` is of `Int`, gets the measures of the larger type by its constructor.
        if let (Shape::Data(narrow, indices), Shape::Data(wide, _)) = (&own, &template)
            && narrow != wide
            && self.search.sorts.component(*wide).is_empty()
        {
            let relation = self.search.measures.unfolding(*narrow, self.search.fuel)?;
            let next = |this: &mut Self, path, value| this.measure(path, value, sort, next);
            return self.unpack(path, value, (&relation, indices), &[], &next);
        }
        match self.opened(&own, &template, &mut path)? {
            shape if shape == own => next(self, path, value),
            shape => self.define(path, Some(term), (shape, Operation::Cast(value)), next),
        }
    }

    /// A shape with new atoms wherever a template has measures that this one does not show.
    fn opened(&self, shape: &Shape, template: &Shape, path: &mut Path) -> Outcome<Shape> {
        match (shape, template) {
            (_, Shape::Plain(_)) | (Shape::Neutral, _) => Ok(shape.clone()),
            (Shape::Data(own, _), Shape::Data(sum, _)) if own == sum => Ok(shape.clone()),
            (Shape::Variant(only), Shape::Data(sum, _)) if only.len() == 1 => {
                let payload = &self.search.measures.constructor(*sum, only[0].0)?.payload;
                shape.map_parts(|own| deeper(|| self.opened(own, payload, path)))
            }
            (Shape::Record { fields: own, .. }, Shape::Record { fields, .. }) => {
                let mut parts = own.iter().map(|field| labelled(fields, field.0));
                shape.map_parts(|own| match parts.next().flatten() {
                    Some(part) => self.opened(own, part, path),
                    None => Ok(own.clone()),
                })
            }
            _ => path.fresh(template),
        }
    }

    /// A `let`, a `case` or an inlined call inside an expression. Its paths meet again in a summary.
    fn nested(
        &mut self,
        expr: ExprId,
        is_wanted: bool,
        mut path: Path,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let goal = self.goal(self.body[expr].sort, is_wanted)?;
        let plan = self.check(expr, &[], goal, path.clone())?;
        for &helper in self.sinks[goal]
            .returns
            .iter()
            .flat_map(|it| &it.path.helpers)
        {
            if !path.helpers.contains(&helper) {
                path.helpers.push(helper);
            }
        }
        self.summarise(goal, &path, &[], true)?;
        let (value, then) = self.receive(path, &self.trace.goals[goal].clone(), &[], next)?;
        self.plan(Plan::Let(value, Operation::Nested(expr, goal, plan), then))
    }

    /// Relates the results that a goal has received to the atoms of its parameters, which follow `start`,
    /// and if it `captures`, to the earlier ones that its paths speak of. Gives these earlier ones.
    fn summarise(
        &mut self,
        goal: GoalId,
        start: &Path,
        parameters: &[Shape],
        captures: bool,
    ) -> Outcome<Vec<Affine>> {
        let Some(sort) = self.sinks[goal].measured else {
            return Ok(Vec::new());
        };
        let fuel = self.search.fuel;
        let returns = std::mem::take(&mut self.sinks[goal].returns);
        let learned = if captures { start.facts.len() } else { 0 };
        let forms = || {
            returns
                .iter()
                .flat_map(|it| it.path.facts[learned..].iter().chain(&it.outputs))
        };
        let is_mentioned =
            |&atom: &usize| captures && forms().any(|form| form.coefficient(atom) != 0);
        let captured = Vec::from_iter(
            (0..start.atoms())
                .filter(is_mentioned)
                .map(Affine::variable),
        );
        let end = start.atoms() + parameters.iter().map(Shape::width).sum::<usize>();
        let inputs = [&captured[..], &variables(start.atoms()..end)].concat();
        let template = self.search.template(sort)?;
        let (roles, mut all) = (self.search.measures.roles(&template), Vec::new());
        let given = parameters
            .iter()
            .flat_map(|it| self.search.measures.roles(it));
        let integers = Integers::among((captured.len()..).zip(given), &roles);
        self.search.offers.has_signs |= integers.is_arithmetic;
        let is_by_sign = integers.is_arithmetic && self.search.rung.signs;
        let roles = if is_by_sign {
            integers::by_sign(&roles)
        } else {
            roles
        };
        for it in &returns {
            // What was known before is left out, or the summary would only hold where that does.
            let region = Polyhedron::new(it.path.atoms(), &it.path.facts[learned..], fuel)?;
            all.extend(pieces(&region, &inputs, (&it.outputs, &roles), fuel)?);
        }
        integers.widen(&mut all);
        if is_by_sign {
            all = integers::join_linear(all, inputs.len(), &template, fuel)?;
        } else if integers.is_arithmetic {
            Piece::join(&mut all, |class| class);
        }
        let relation = Relation::summarise(inputs.len(), &template, all, fuel)?;
        self.trace.goals[goal] = Goal::Related(Rc::new(relation), inputs);
        Ok(captured)
    }

    /// A function as a value. It gets a contract if it is wanted.
    fn closure(&mut self, code: ExprId, path: Path, next: Next<'_, 's, 'a>) -> Outcome<PlanId> {
        let (sorts, result) = self.search.sorts.uncurried(self.body[code].sort);
        let (signature, mut parameters) = (self.demand.signature(code, None), Vec::new());
        for (position, &sort) in sorts.iter().enumerate() {
            parameters.push(match signature.wants(position) {
                true => self.search.template(sort)?,
                false => Shape::Plain(sort),
            });
        }
        let (member, captures) = (None, true);
        let interface = Interface {
            member,
            parameters,
            result,
            captures,
        };
        let made = self.function(code, &interface, self.demand.exprs[code], &path)?;
        self.define(path, None, made, next)
    }

    /// Executes a function on unknown arguments.
    pub fn function(
        &mut self,
        code: ExprId,
        interface: &Interface,
        is_wanted: bool,
        path: &Path,
    ) -> Outcome<(Shape, Operation)> {
        let mut inner = path.clone();
        let mut frames = Vec::from_iter(interface.member.map(Frame::Field));
        for template in &interface.parameters {
            frames.push(Frame::Argument(inner.fresh(template)?));
        }
        let goal = self.goal(interface.result, is_wanted)?;
        let plan = self.check(code, &frames, goal, inner)?;
        let captured = self.summarise(goal, path, &interface.parameters, interface.captures)?;
        let shape = match &self.trace.goals[goal] {
            Goal::Shape(_) => Shape::Plain(self.body[code].sort),
            Goal::Related(relation, _) => {
                let mut width = captured.len();
                let contract = Contract {
                    member: interface.member,
                    captured: captured.len(),
                    parameters: interface
                        .parameters
                        .iter()
                        .map(|it| it.numbered(&mut width))
                        .collect(),
                    width,
                    result: interface.result,
                    summary: Some(relation.clone()),
                };
                Shape::Function(Rc::new(contract), captured)
            }
        };
        Ok((
            shape,
            Operation::Closure {
                code,
                frames,
                goal,
                plan,
            },
        ))
    }
}
