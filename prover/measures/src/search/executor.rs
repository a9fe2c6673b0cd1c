//! The state of a symbolic execution, and how a path forks on a relation.
//!
//! Evaluation is in continuation-passing style: where a value has several cases, the rest of the
//! term is executed once for each. `control` handles terms that wait for frames, `values` those
//! that are evaluated, and `calls` the functions that are not inlined.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use subcert_certificate::current::{NodeId, TheoremId};
use subcert_linear::{Affine, Fuel, Polyhedron};

use super::Search;
use super::demand::Demand;
use super::refutation::StatedRanks;
use super::unit::Unit;
use crate::plan::{
    Goal, GoalId, InstanceId, Operation, Plan, PlanId, SiteId, Trace, UseId, ValueId,
};
use crate::program::{Body, ExprId, SortId, VariableId};
use crate::shapes::{Case, Relation, Shape, substitute_all, variables};
use crate::support::{Arena, Label, Outcome, Stop, TOO_LARGE, deeper};

const MOST_PLANS: usize = 20_000;

/// The work of one step of a plan, beside its arithmetic.
const STEP_WORK: usize = 400;

/// Equal terms are one value, so that they have the same measures.
#[derive(Clone, PartialEq, Eq)]
pub enum Term {
    Chain(NodeId),
    Construct(Label, ValueId),
    Record(Vec<(Label, ValueId)>),
    Project(ValueId, Label),
    Measured(ValueId, SortId),
    Call(Head, Vec<ValueId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Value(ValueId),
    Closed(NodeId, SortId),
    Recursive(ExprId, Option<Label>),
}

/// What is known at one point of an execution.
#[derive(Clone)]
pub struct Path {
    pub region: Polyhedron,
    /// The constraints of the region, in the order learned.
    pub facts: Vec<Affine>,
    pub terms: Vec<(Term, ValueId)>,
    /// A hash of the branches taken, and of the cases of helpers.
    pub trail: u64,
    /// The origin of the case in which the last recursive call has ended, if there has been one.
    pub origin: Option<u64>,
    /// The helpers whose results have been measured, or could not be.
    pub helpers: Vec<TheoremId>,
}

impl Path {
    pub fn new(atoms: usize) -> Self {
        Self {
            region: Polyhedron::orthant(atoms),
            facts: Vec::new(),
            terms: Vec::new(),
            trail: 0,
            origin: None,
            helpers: Vec::new(),
        }
    }

    pub fn atoms(&self) -> usize {
        self.region.variables()
    }

    /// A template, over new atoms.
    pub fn fresh(&mut self, template: &Shape) -> Outcome<Shape> {
        let mut next = self.atoms();
        let shape = template.numbered(&mut next);
        while self.atoms() < next {
            self.region.add_variable()?;
        }
        Ok(shape)
    }

    /// The shape of a value that is in a case, over new atoms of which the case holds.
    pub fn assume(&mut self, case: &Case, inputs: &[Affine], fuel: &Fuel) -> Outcome<Shape> {
        let (start, shape) = (self.atoms(), self.fresh(&case.shape)?);
        let values = [inputs, &variables(start..self.atoms())].concat();
        for constraint in case.constraints() {
            let fact = constraint.substitute(&values)?;
            self.region.meet(&fact, fuel)?;
            self.facts.extend((!fact.is_trivial()).then_some(fact));
        }
        Ok(shape)
    }

    /// Whether a constraint holds, if the path tells.
    pub fn decides(&self, test: &Affine) -> Option<bool> {
        let fails = self.region.excludes(test).then_some(false);
        fails.or(self.region.excludes(&test.complement()).then_some(true))
    }

    pub fn known(&self, term: &Term) -> Option<ValueId> {
        self.terms
            .iter()
            .rev()
            .find(|it| it.0 == *term)
            .map(|it| it.1)
    }

    pub fn branch(&self, label: Option<Label>) -> Self {
        let mut path = self.clone();
        path.trail = FxBuildHasher.hash_one((self.trail, label, 1));
        path
    }
}

/// A path that has reached its goal with a value of these measures.
pub struct Return {
    pub path: Path,
    pub outputs: Vec<Affine>,
}

/// Where the paths of a term end.
pub struct Sink {
    /// The sort of the result, if its measures are wanted.
    pub measured: Option<SortId>,
    pub returns: Vec<Return>,
}

/// The local function that a `let` is being executed for.
#[derive(Clone)]
pub struct Sharing {
    pub path: Path,
    pub uses: Vec<UseId>,
}

/// The rest of an execution, given a value.
pub type Next<'k, 's, 'a> = &'k dyn Fn(&mut Executor<'s, 'a>, Path, ValueId) -> Outcome<PlanId>;

/// What an execution found, beside its plan.
#[derive(Default)]
pub struct Findings {
    /// The head of each call of a recursive function, and what is known there.
    pub sites: Arena<SiteId, (ExprId, Path)>,
    pub stated: Option<StatedRanks>,
    /// The instances whose summaries it used.
    pub summaries: Vec<InstanceId>,
}

pub struct Executor<'s, 'a> {
    pub search: &'s mut Search<'a>,
    pub unit: &'s mut Unit,
    pub demand: &'s Demand,
    pub body: &'s Body,
    pub trace: Trace,
    pub findings: Findings,
    pub sinks: Arena<GoalId, Sink>,
    /// No function is inlined in itself, so a variable has one value at a time.
    pub variables: Arena<VariableId, Option<ValueId>>,
    pub sharings: Arena<VariableId, Option<Sharing>>,
}

impl<'s, 'a> Executor<'s, 'a> {
    pub fn new(search: &'s mut Search<'a>, unit: &'s mut Unit, demand: &'s Demand) -> Self {
        Self {
            search,
            unit,
            demand,
            body: &demand.body,
            trace: Trace::default(),
            findings: Findings::default(),
            sinks: Arena::default(),
            variables: demand.body.variables.map(|_| None),
            sharings: demand.body.variables.map(|_| None),
        }
    }

    pub fn plan(&mut self, plan: Plan) -> Outcome<PlanId> {
        self.search.fuel.burn(STEP_WORK)?;
        let fits = self.trace.plans.len() < MOST_PLANS;
        fits.then(|| self.trace.plans.push(plan)).ok_or(TOO_LARGE)
    }

    pub fn value(&mut self, shape: Shape) -> ValueId {
        self.trace.values.push(Some(shape))
    }

    pub fn shape(&self, value: ValueId) -> Outcome<Shape> {
        self.trace.values[value].clone().ok_or(Stop::Unsupported)
    }

    /// A goal for a result of this sort. It is plain until its relation is known.
    pub fn goal(&mut self, sort: SortId, is_wanted: bool) -> Outcome<GoalId> {
        let is_measured = is_wanted && self.search.template(sort)?.width() > 0;
        self.sinks.push(Sink {
            measured: is_measured.then_some(sort),
            returns: Vec::new(),
        });
        Ok(self.trace.goals.push(Goal::Shape(Shape::Plain(sort))))
    }

    /// Makes a value, unless the path has that term already.
    pub fn define(
        &mut self,
        mut path: Path,
        term: Option<Term>,
        (shape, operation): (Shape, Operation),
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        if let Some(known) = term.as_ref().and_then(|term| path.known(term)) {
            return next(self, path, known);
        }
        let value = self.value(shape);
        path.terms.extend(term.map(|term| (term, value)));
        let then = deeper(|| next(self, path, value))?;
        self.plan(Plan::Let(value, operation, then))
    }

    /// Forks the path on a constraint that it leaves open.
    pub fn split(
        &mut self,
        path: &Path,
        test: &Affine,
        next: &dyn Fn(&mut Self, Path) -> Outcome<PlanId>,
    ) -> Outcome<PlanId> {
        let mut side = |fact: Affine| {
            let mut own = path.clone();
            own.region.meet(&fact, self.search.fuel)?;
            own.facts.push(fact);
            deeper(|| next(self, own))
        };
        let sides = [side(test.clone())?, side(test.complement())?];
        self.plan(Plan::Split(test.clone(), sides))
    }

    /// Goes on with a value whose type is a goal, once for each of its cases.
    pub fn receive(
        &mut self,
        path: Path,
        goal: &Goal,
        origins: &[u64],
        next: Next<'_, 's, 'a>,
    ) -> Outcome<(ValueId, PlanId)> {
        match goal {
            Goal::Shape(shape) => {
                let value = self.value(shape.clone());
                Ok((value, deeper(|| next(self, path, value))?))
            }
            Goal::Related(relation, inputs) => {
                let value = self.trace.values.push(None);
                Ok((
                    value,
                    self.unpack(path, value, (relation, inputs), origins, next)?,
                ))
            }
        }
    }

    /// Forks the path. `origins` has one for each case, if this is the result of a recursive call.
    pub fn unpack(
        &mut self,
        path: Path,
        value: ValueId,
        (relation, inputs): (&Rc<Relation>, &[Affine]),
        origins: &[u64],
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let (fuel, mut alternatives) = (self.search.fuel, Vec::new());
        for alternative in &relation.alternatives {
            let facts = substitute_all(&alternative.tests, inputs)?;
            let Some(region) = path.region.within(&facts, fuel)? else {
                alternatives.push(None);
                continue;
            };
            fuel.burn(20 * (path.facts.len() + path.terms.len()))?;
            let mut own = Path {
                region,
                ..path.clone()
            };
            let mut shape = Shape::Neutral;
            own.facts
                .extend(facts.into_iter().filter(|fact| !fact.is_trivial()));
            if let Some(position) = alternative.case {
                shape = own.assume(&relation.cases[position], inputs, fuel)?;
                match origins.get(position) {
                    Some(&origin) => own.origin = Some(origin),
                    None => own.trail = FxBuildHasher.hash_one((own.trail, position, 2)),
                }
            }
            if own.region.is_empty() {
                alternatives.push(None);
                continue;
            }
            let value = self.value(shape);
            alternatives.push(Some((value, deeper(|| next(self, own, value))?)));
        }
        self.plan(Plan::Unpack {
            value,
            relation: relation.clone(),
            inputs: inputs.to_vec(),
            alternatives,
        })
    }
}
