//! The recursive functions of one theorem, executed until their summaries are stable.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Search;
use super::demand::Demand;
use super::executor::{Executor, Findings, Path, Return};
use super::graph::{Calls, blocks_of};
use super::summary::Summary;
use super::values::Interface;
use crate::plan::{Argument, Frame, Goal, Instance, InstanceId, Operation, Plan, Trace};
use crate::program::{Binding, ExprId, SortId, VariableId};
use crate::shapes::{Contract, Relation, Shape, variables};
use crate::support::{Arena, Label, Outcome, Stop, TOO_LARGE};

const MOST_INSTANCES: usize = 48;

/// What a theorem says of its term.
pub enum Root {
    Plain(SortId),
    /// The strongest contract that is found.
    Contract(Interface),
}

/// What is known so far of an instance.
struct Progress {
    summary: Option<Summary>,
    origins: Vec<u64>,
    findings: Findings,
    is_stale: bool,
}

pub struct Unit {
    demand: Rc<Demand>,
    instances: Arena<InstanceId, Instance>,
    progress: Arena<InstanceId, Progress>,
    /// Whether summaries have the form that is written, in which a call may give `abort`.
    is_published: bool,
    /// The constants that the lemma is about, and their parts. Only these get instances of their own.
    pub constants: Vec<Shape>,
    inlinable: FxHashMap<ExprId, Vec<Label>>,
    captures: FxHashMap<ExprId, Rc<[VariableId]>>,
}

impl Unit {
    pub fn new(demand: Rc<Demand>) -> Self {
        let body = &demand.body;
        let fixpoints =
            Vec::from_iter(body.exprs.ids().filter(|&it| body.fixpoint(it) == Some(it)));
        let annotated = Vec::from_iter(demand.stated.iter().map(|it| it.0));
        Self {
            instances: Arena::default(),
            progress: Arena::default(),
            is_published: false,
            constants: Vec::new(),
            inlinable: fixpoints
                .iter()
                .map(|&fix| (fix, body.inlinable(fix, &annotated)))
                .collect(),
            captures: fixpoints
                .iter()
                .map(|&fix| (fix, body.captures(fix).into()))
                .collect(),
            demand,
        }
    }

    pub fn inlines(&self, fix: ExprId, member: Label) -> bool {
        self.inlinable[&fix].contains(&member)
    }

    pub fn captures(&self, fix: ExprId) -> Rc<[VariableId]> {
        self.captures[&fix].clone()
    }

    /// The contract so far, and the origin of each case of its summary.
    pub fn contract(&self, instance: InstanceId) -> (&Contract, &[u64]) {
        (
            &self.instances[instance].contract,
            &self.progress[instance].origins,
        )
    }

    /// The instance with these shapes. The summary of a new one is empty.
    pub fn instance(
        &mut self,
        fix: ExprId,
        captured: Vec<(VariableId, Shape)>,
        mut contract: Contract,
        is_summarised: bool,
    ) -> Outcome<InstanceId> {
        let is_it = |it: &Instance| {
            let (own, other) = (&it.contract, &contract);
            (it.fix, own.member, &own.parameters, &it.captured)
                == (fix, other.member, &other.parameters, &captured)
        };
        if let Some(known) = self.instances.ids().find(|&id| is_it(&self.instances[id])) {
            return Ok(known);
        }
        if self.instances.len() >= MOST_INSTANCES {
            return Err(TOO_LARGE);
        }
        contract.summary = is_summarised.then(|| Rc::new(Relation::provisional(Vec::new())));
        self.progress.push(Progress {
            summary: None,
            origins: Vec::new(),
            findings: Findings::default(),
            is_stale: true,
        });
        Ok(self.instances.push(Instance {
            fix,
            captured,
            contract,
            trace: Rc::default(),
        }))
    }

    /// The argument for the theorem, and the shape that it gives to the term.
    pub fn solve(mut self, search: &mut Search, root: &Root) -> Outcome<(Argument, Shape)> {
        if let Root::Contract(interface) = root {
            let constants = interface.parameters.iter().flat_map(Shape::constants);
            self.constants = constants.cloned().collect();
        }
        let (trace, findings, shape) = self.stabilise(search, root)?;
        let instances = self.instances.iter().zip(self.progress.iter());
        let instances = instances
            .map(|(it, progress)| Calls::new(&it.trace, &progress.findings, it.contract.width));
        let body = self.demand.body.clone();
        let start = Calls::new(&trace, &findings, 0);
        let blocks = blocks_of(&body, start, instances.collect(), search.fuel)?;
        let argument = Argument {
            body,
            root: Rc::new(trace),
            instances: self.instances,
            blocks,
        };
        Ok((argument, shape))
    }

    /// Executes the root and the instances until no summary changes, and gives the root's last execution.
    fn stabilise(&mut self, search: &mut Search, root: &Root) -> Outcome<(Trace, Findings, Shape)> {
        loop {
            let known = self.instances.len();
            let (trace, findings, shape) = self.execute_root(search, root)?;
            if known == self.instances.len() && !self.is_published && known > 0 {
                self.is_published = true;
                for id in self.instances.ids() {
                    self.publish(search, id)?;
                }
            } else if self.last_stale().is_none() {
                return Ok((trace, findings, shape));
            }
            while let Some(id) = self.last_stale() {
                self.update(search, id)?;
            }
            if findings.summaries.is_empty() && self.is_published {
                return Ok((trace, findings, shape));
            }
        }
    }

    /// An inner function comes after its outer one, and is made stable first.
    fn last_stale(&self) -> Option<InstanceId> {
        self.progress.ids().rfind(|&id| self.progress[id].is_stale)
    }

    fn execute_root(
        &mut self,
        search: &mut Search,
        root: &Root,
    ) -> Outcome<(Trace, Findings, Shape)> {
        let demand = self.demand.clone();
        let (body, mut executor) = (&demand.body, Executor::new(search, self, &demand));
        let is_outer = |&it: &VariableId| matches!(body.variables[it].binding, Binding::Outer(_));
        let outer = Vec::from_iter(body.variables.ids().filter(is_outer));
        let whole = match *root {
            Root::Plain(sort) => sort,
            Root::Contract(_) => body[body.root].sort,
        };
        let goal = executor.goal(whole, false)?;
        let start = executor.bind_outer(&outer, Path::new(0), &|this, path| {
            let Root::Contract(interface) = root else {
                return this.check(body.root, &[], goal, path);
            };
            let made: (Shape, Operation) = this.function(body.root, interface, true, &path)?;
            this.trace.goals[goal] = Goal::Shape(made.0.clone());
            this.define(path, None, made, &|this, _, value| {
                this.plan(Plan::Return(value, goal, Vec::new()))
            })
        })?;
        executor.trace.start = Some(start);
        let Goal::Shape(shape) = executor.trace.goals[goal].clone() else {
            return Err(Stop::Unsupported);
        };
        Ok((executor.trace, executor.findings, shape))
    }

    /// Executes an instance, and gives the paths by which it returns.
    fn execute(&mut self, search: &mut Search, id: InstanceId) -> Outcome<Vec<Return>> {
        let demand = self.demand.clone();
        let Instance {
            fix,
            captured,
            contract,
            ..
        } = self.instances[id].clone();
        let mut executor = Executor::new(search, self, &demand);
        for (variable, shape) in captured {
            let value = executor.value(shape);
            executor.variables[variable] = Some(value);
            executor.trace.captured.push(value);
        }
        let goal = executor.goal(contract.result, contract.summary.is_some())?;
        if let Some(relation) = contract.summary {
            executor.trace.goals[goal] = Goal::Related(relation, variables(0..contract.width));
            executor.findings.summaries.push(id);
        }
        let arguments = contract.parameters.into_iter().map(Frame::Argument);
        let frames = Vec::from_iter(
            contract
                .member
                .map(Frame::Field)
                .into_iter()
                .chain(arguments),
        );
        executor.trace.start =
            Some(executor.unroll(fix, &frames, goal, Path::new(contract.width))?);
        let returns = std::mem::take(&mut executor.sinks[goal].returns);
        let (trace, findings) = (executor.trace, executor.findings);
        self.instances[id].trace = Rc::new(trace);
        self.progress[id].findings = findings;
        Ok(returns)
    }

    fn update(&mut self, search: &mut Search, id: InstanceId) -> Outcome<()> {
        self.progress[id].is_stale = false;
        let returns = self.execute(search, id)?;
        let (instance, progress) = (&self.instances[id], &mut self.progress[id]);
        let Some(current) = &instance.contract.summary else {
            return Ok(());
        };
        let is_new = progress.summary.is_none();
        if is_new {
            search.offers.has_summaries = true;
            let shapes = instance
                .captured
                .iter()
                .map(|it| &it.1)
                .chain(&instance.contract.parameters);
            let shapes = Vec::from_iter(shapes);
            let inputs = shapes
                .iter()
                .flat_map(|shape| search.measures.roles(shape))
                .collect();
            let result = search.template(instance.contract.result)?;
            let outputs = search.measures.roles(&result);
            let partitions = search.measures.partitions(&shapes)?;
            let summary = Summary::new(search.rung.keys, inputs, partitions, outputs, result);
            progress.summary = Some(summary);
        }
        let published = (self.is_published && !is_new).then_some(&**current);
        let summary = progress.summary.as_mut().ok_or(Stop::Unsupported)?;
        if summary.add(&returns, published, search.fuel)? || is_new {
            self.publish(search, id)?;
        }
        Ok(())
    }

    /// Gives an instance's summary to the executions that use it.
    fn publish(&mut self, search: &mut Search, id: InstanceId) -> Outcome<()> {
        let Some(summary) = &self.progress[id].summary else {
            return Ok(());
        };
        let (relation, origins) = match self.is_published {
            true => (summary.published(search.fuel)?, Vec::new()),
            false => summary.provisional(),
        };
        self.instances[id].contract.summary = Some(Rc::new(relation));
        self.progress[id].origins = origins;
        for reader in self.progress.ids() {
            let progress = &mut self.progress[reader];
            progress.is_stale |= progress.findings.summaries.contains(&id);
        }
        Ok(())
    }
}
