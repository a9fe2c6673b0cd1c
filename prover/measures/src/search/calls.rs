//! Calls of the functions that are not inlined: values, constants and recursive functions.

use subcert_linear::Affine;

use super::executor::{Executor, Head, Next, Path, Term};
use crate::plan::{Callee, Frame, Goal, GoalId, Operation, Plan, PlanId, Site, ValueId};
use crate::program::{Binding, ExprId, Form, Kind, SortId, VariableId};
use crate::shapes::{Contract, Shape};
use crate::support::{Label, Outcome, Stop};

/// A callee, and what it gives for its arguments.
struct Resolved {
    callee: Callee,
    result: Goal,
    /// See [`Executor::unpack`].
    origins: Vec<u64>,
}

type NextCall<'k, 's, 'a> = &'k dyn Fn(&mut Executor<'s, 'a>, Path, Resolved) -> Outcome<PlanId>;

/// A function before it is resolved: its member if it is a group, and its arguments.
#[derive(Clone, Copy)]
struct Application<'f> {
    head: ExprId,
    member: Option<Label>,
    arguments: &'f [Shape],
    is_wanted: bool,
}

impl<'s, 'a> Executor<'s, 'a> {
    /// Whether the head of an application has a type of its own, and is not executed in place.
    pub fn is_call(&mut self, expr: ExprId) -> bool {
        let (head, member) = self.body.group_and_member(self.body.spine(expr).0);
        match (&self.body[head].kind, self.body.fixpoint(head), member) {
            (_, Some(fix), Some(member)) => !self.unit.inlines(fix, member),
            (&Kind::Variable(variable), ..) => !self.is_shared(variable),
            (kind, ..) => !matches!(kind, Kind::Lambda(..) | Kind::Case { .. } | Kind::Abort),
        }
    }

    /// A call inside an expression.
    pub fn call(&mut self, expr: ExprId, path: Path, next: Next<'_, 's, 'a>) -> Outcome<PlanId> {
        let ((whole, arguments), is_wanted) = (self.body.spine(expr), self.demand.exprs[expr]);
        let (head, member) = self.body.group_and_member(whole);
        self.evaluate_all(&arguments, &[], path, &|this, path, values| {
            let known = match (&this.body[head].kind, this.body.fixpoint(head)) {
                (_, Some(fix)) => Some(Head::Recursive(fix, member)),
                (Kind::Constant(_), _) => {
                    Some(Head::Closed(this.body[whole].node, this.body[whole].sort))
                }
                (&Kind::Variable(variable), _) => this.variables[variable].map(Head::Value),
                _ => None,
            };
            let term = known
                .filter(|_| is_wanted)
                .map(|head| Term::Call(head, values.to_vec()));
            if let Some(known) = term.as_ref().and_then(|term| path.known(term)) {
                return next(this, path, known);
            }
            let arguments = &values
                .iter()
                .map(|&it| this.shape(it))
                .collect::<Outcome<Vec<_>>>()?;
            let application = Application {
                head,
                member,
                arguments,
                is_wanted,
            };
            this.resolve(application, path, &|this, path, resolved| {
                let remember = |this: &mut Self, mut path: Path, value| {
                    path.terms.extend(term.clone().map(|term| (term, value)));
                    next(this, path, value)
                };
                let (value, then) =
                    this.receive(path, &resolved.result, &resolved.origins, &remember)?;
                let (callee, arguments) = (resolved.callee, values.to_vec());
                this.plan(Plan::Let(
                    value,
                    Operation::Call {
                        head: whole,
                        callee,
                        arguments,
                    },
                    then,
                ))
            })
        })
    }

    /// A call whose result is that of the whole term.
    pub fn tail_call(
        &mut self,
        head: ExprId,
        frames: &[Frame],
        goal: GoalId,
        path: Path,
    ) -> Outcome<PlanId> {
        let (mut member, mut arguments) = (None, Vec::new());
        for frame in frames {
            match frame {
                Frame::Field(label) if arguments.is_empty() => member = Some(*label),
                Frame::Field(_) => return Err(Stop::Unsupported),
                Frame::Argument(shape) => arguments.push(shape.clone()),
            }
        }
        let (arguments, is_wanted) = (&arguments[..], self.sinks[goal].measured.is_some());
        self.resolve(
            Application {
                head,
                member,
                arguments,
                is_wanted,
            },
            path,
            &|this, path, resolved| {
                let finish = |this: &mut Self, path, value| this.finish(goal, path, value);
                let (result, then) =
                    this.receive(path, &resolved.result, &resolved.origins, &finish)?;
                let (callee, frames) = (resolved.callee, frames.len());
                this.plan(Plan::Tail {
                    head,
                    callee,
                    frames,
                    result,
                    then,
                })
            },
        )
    }

    fn resolve(
        &mut self,
        application: Application,
        mut path: Path,
        next: NextCall<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let Application {
            head,
            member,
            arguments,
            is_wanted,
        } = application;
        if let Some(fix) = self.body.fixpoint(head) {
            return self.capture(
                &self.unit.captures(fix),
                &[],
                path,
                &|this, path, captured| {
                    let resolved = this.recursive(fix, application, captured, &path)?;
                    next(this, path, resolved)
                },
            );
        }
        let Kind::Constant(constant) = self.body[head].kind else {
            return self.evaluate(head, path, &|this, path, value| {
                let resolved = match this.shape(value)? {
                    Shape::Function(contract, captured) => {
                        let own = this.measures_for(&contract, arguments)?;
                        let callee = Callee::Value(value, own.clone());
                        this.by_contract(callee, &contract, [captured, own].concat(), is_wanted)
                    }
                    Shape::Plain(sort) => {
                        this.plainly(Callee::Value(value, Vec::new()), sort, arguments)?
                    }
                    _ => this.plainly(
                        Callee::Value(value, Vec::new()),
                        this.body[head].sort,
                        arguments,
                    )?,
                };
                next(this, path, resolved)
            });
        };
        let sort = self.body[head].sort;
        let lemma = match is_wanted {
            true => self.search.lemma(constant, member, sort, arguments)?,
            false => None,
        };
        path.helpers.extend(is_wanted.then_some(constant));
        let resolved = match lemma {
            Some(lemma) => {
                let contract = self.search.lemmas[lemma].contract.clone();
                let own = self.measures_for(&contract, arguments)?;
                self.by_contract(Callee::Lemma(lemma, own.clone()), &contract, own, true)
            }
            None => {
                let (.., sort) = self.search.helper(constant, member, sort)?;
                self.plainly(Callee::Constant(member), sort, arguments)?
            }
        };
        next(self, path, resolved)
    }

    fn measures_for(&self, contract: &Contract, arguments: &[Shape]) -> Outcome<Vec<Affine>> {
        if arguments.len() != contract.parameters.len() {
            return Err(Stop::Unsupported);
        }
        let mut measures = Vec::new();
        for (argument, parameter) in arguments.iter().zip(&contract.parameters) {
            measures.extend(self.search.measures.indices(argument, parameter)?);
        }
        Ok(measures)
    }

    fn by_contract(
        &self,
        callee: Callee,
        contract: &Contract,
        inputs: Vec<Affine>,
        is_wanted: bool,
    ) -> Resolved {
        let result = match &contract.summary {
            Some(relation) if is_wanted => Goal::Related(relation.clone(), inputs),
            _ => Goal::Shape(Shape::Plain(contract.result)),
        };
        Resolved {
            callee,
            result,
            origins: Vec::new(),
        }
    }

    fn plainly(&self, callee: Callee, sort: SortId, arguments: &[Shape]) -> Outcome<Resolved> {
        let applied = |function, _| match self.search.sorts[function] {
            Form::Arrow(_, result) => Ok(result),
            _ => Err(Stop::Unsupported),
        };
        Ok(Resolved {
            callee,
            result: Goal::Shape(Shape::Plain(arguments.iter().try_fold(sort, applied)?)),
            origins: Vec::new(),
        })
    }

    /// Goes on with the values of the captured variables, measured if they are wanted.
    fn capture(
        &mut self,
        variables: &[VariableId],
        done: &[ValueId],
        path: Path,
        next: super::values::NextAll<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let Some(&variable) = variables.get(done.len()) else {
            return next(self, path, done);
        };
        let rest = |this: &mut Self, path, value| {
            this.capture(variables, &[done, &[value]].concat(), path, next)
        };
        let value = self.variables[variable].ok_or(Stop::Unsupported)?;
        match self.demand.variables[variable] {
            true => self.measure(path, value, self.body.variables[variable].sort, &rest),
            false => rest(self, path, value),
        }
    }

    fn recursive(
        &mut self,
        fix: ExprId,
        application: Application,
        captured: &[ValueId],
        path: &Path,
    ) -> Outcome<Resolved> {
        let Application {
            member,
            arguments,
            is_wanted,
            ..
        } = application;
        let code = self.body.code(fix, member).ok_or(Stop::Unsupported)?;
        let (sorts, result) = self.search.sorts.uncurried(self.body[code].sort);
        let signature = self.demand.signature(fix, member);
        let mut width = 0;
        let mut measures = Vec::new();
        let mut pass = |this: &mut Self, shape: &Shape, sort: SortId, is_wanted: bool| {
            let template = match is_wanted && this.unit.constants.contains(shape) {
                true => shape.clone(),
                false => this.search.parameter(shape, sort, is_wanted)?,
            };
            measures.extend(this.search.measures.indices(shape, &template)?);
            Outcome::Ok(template.numbered(&mut width))
        };
        let (mut outer, mut parameters) = (Vec::new(), Vec::new());
        for (&variable, &value) in self.unit.captures(fix).iter().zip(captured) {
            let (shape, sort) = (self.shape(value)?, self.body.variables[variable].sort);
            outer.push((
                variable,
                pass(self, &shape, sort, self.demand.variables[variable])?,
            ));
        }
        if sorts.len() != arguments.len() {
            return Err(Stop::Unsupported);
        }
        for (position, (shape, sort)) in arguments.iter().zip(sorts).enumerate() {
            parameters.push(pass(self, shape, sort, signature.wants(position))?);
        }
        let contract = Contract {
            member,
            captured: outer.iter().map(|it| it.1.width()).sum(),
            parameters,
            width,
            result,
            summary: None,
        };
        let is_summarised = signature.result && self.search.template(result)?.width() > 0;
        let instance = self.unit.instance(fix, outer, contract, is_summarised)?;
        let (captured, arguments) = (captured.to_vec(), measures.clone());
        self.findings.sites.push((application.head, path.clone()));
        let callee = Callee::Site(self.trace.sites.push(Site {
            instance,
            captured,
            arguments,
        }));
        self.findings
            .summaries
            .extend(is_wanted.then_some(instance));
        let (contract, origins) = self.unit.contract(instance);
        let origins = origins.to_vec();
        Ok(Resolved {
            origins,
            ..self.by_contract(callee, contract, measures, is_wanted)
        })
    }

    /// Evaluates these outer variables, and goes on.
    pub fn bind_outer(
        &mut self,
        variables: &[VariableId],
        path: Path,
        next: &dyn Fn(&mut Self, Path) -> Outcome<PlanId>,
    ) -> Outcome<PlanId> {
        let Some((&variable, others)) = variables.split_first() else {
            return next(self, path);
        };
        let Binding::Outer(definition) = self.body.variables[variable].binding else {
            return self.bind_outer(others, path, next);
        };
        let rest = |this: &mut Self, path, value| {
            this.variables[variable] = Some(value);
            this.bind_outer(others, path, next)
        };
        let sort = self.body[definition].sort;
        if !self.demand.variables[variable] {
            return self.evaluate(definition, path, &rest);
        }
        self.constant(definition, path, &|this, path, value| {
            this.measure(path, value, sort, &rest)
        })
    }

    /// Evaluates a closed term whose measures are wanted. A constant gets them from its definition.
    pub fn constant(
        &mut self,
        head: ExprId,
        path: Path,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let sort = self.body[head].sort;
        let Kind::Constant(constant) = self.body[head].kind else {
            return self.evaluate(head, path, next);
        };
        // Several cases would each need a block of their own for every function that captures it.
        if let Some(lemma) = self.search.lemma(constant, None, sort, &[])?
            && let Some(relation) = self.search.lemmas[lemma].contract.summary.clone()
            && relation.alternatives.len() == 1
        {
            let goal = Goal::Related(relation, Vec::new());
            let (value, then) = self.receive(path, &goal, &[], next)?;
            let call = Operation::Call {
                head,
                callee: Callee::Lemma(lemma, Vec::new()),
                arguments: Vec::new(),
            };
            return self.plan(Plan::Let(value, call, then));
        }
        self.define(
            path,
            None,
            (Shape::Plain(sort), Operation::Axiom(head)),
            next,
        )
    }
}
