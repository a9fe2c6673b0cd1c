//! Runs a term on small samples. The results only guide the search, so nothing rests on them.

use subcert_certificate::current::{Node, NodeId, TheoremId};
use subcert_linear::Fuel;

use crate::support::{Arena, Label, Outcome, Stop, deeper, ids, labelled, relabel};
use crate::{Definitions, Table};

/// The work of one step.
const STEP_WORK: usize = 8;

ids!(DatumId, ScopeId);

#[derive(Clone)]
pub enum Datum {
    Record(Vec<(Label, DatumId)>),
    Variant(Label, DatumId),
    /// A `λ`, or a fixpoint that is still folded.
    Closure(NodeId, Option<ScopeId>),
}

pub struct Interpreter<'i> {
    pub table: &'i mut Table,
    definitions: &'i mut dyn Definitions,
    fuel: &'i Fuel,
    data: Arena<DatumId, Datum>,
    /// A variable without a value must not be used.
    scopes: Arena<ScopeId, (Option<DatumId>, Option<ScopeId>)>,
    constants: Vec<(TheoremId, DatumId)>,
}

impl<'i> Interpreter<'i> {
    pub fn new(table: &'i mut Table, definitions: &'i mut dyn Definitions, fuel: &'i Fuel) -> Self {
        let (data, scopes, constants) = (Arena::default(), Arena::default(), Vec::new());
        Self {
            table,
            definitions,
            fuel,
            data,
            scopes,
            constants,
        }
    }

    pub fn datum(&mut self, datum: Datum) -> DatumId {
        self.data.push(datum)
    }

    /// The number that a term gives, if the variable of this index has this value.
    pub fn count(&mut self, term: NodeId, variable: Option<(usize, DatumId)>) -> Outcome<i64> {
        let scope = variable.map(|(index, value)| {
            let own = self.scopes.push((Some(value), None));
            (0..index).fold(own, |outer, _| self.scopes.push((None, Some(outer))))
        });
        let number = self.evaluate(term, scope)?;
        self.length(number)
    }

    /// The number that a closed function gives for these numbers.
    pub fn apply_to_numbers(&mut self, function: NodeId, numbers: &[i64]) -> Outcome<i64> {
        let [zero, successor] = self.definitions.numerals().ok_or(Stop::Unsupported)?;
        let mut result = self.evaluate(function, None)?;
        let unit = self.datum(Datum::Record(Vec::new()));
        for &number in numbers {
            let least = self.datum(Datum::Variant(zero, unit));
            let argument =
                (0..number).fold(least, |it, _| self.datum(Datum::Variant(successor, it)));
            result = self.apply(result, argument)?;
        }
        self.length(result)
    }

    fn length(&mut self, mut number: DatumId) -> Outcome<i64> {
        let mut constructors = 0;
        loop {
            match self.forced(number)? {
                Datum::Variant(_, inner) => (number, constructors) = (inner, constructors + 1),
                Datum::Record(fields) if fields.is_empty() && constructors > 0 => {
                    return Ok(constructors - 1);
                }
                _ => return Err(Stop::Unsupported),
            }
        }
    }

    fn forced(&mut self, mut id: DatumId) -> Outcome<Datum> {
        loop {
            self.fuel.burn(STEP_WORK)?;
            match self.data[id] {
                Datum::Closure(node, outer) if matches!(self.table[node], Node::Fix(_)) => {
                    id = self.enter(node, id, outer)?;
                }
                ref datum => return Ok(datum.clone()),
            }
        }
    }

    fn enter(
        &mut self,
        binder: NodeId,
        value: DatumId,
        outer: Option<ScopeId>,
    ) -> Outcome<DatumId> {
        let body = self.table[binder]
            .children()
            .next()
            .ok_or(Stop::Unsupported)?;
        let scope = self.scopes.push((Some(value), outer));
        self.evaluate(body, Some(scope))
    }

    fn apply(&mut self, function: DatumId, argument: DatumId) -> Outcome<DatumId> {
        match self.forced(function)? {
            Datum::Closure(lambda, outer) => self.enter(lambda, argument, outer),
            _ => Err(Stop::Unsupported),
        }
    }

    fn evaluate(&mut self, term: NodeId, scope: Option<ScopeId>) -> Outcome<DatumId> {
        self.fuel.burn(STEP_WORK)?;
        deeper(|| self.step(term, scope))
    }

    fn step(&mut self, term: NodeId, scope: Option<ScopeId>) -> Outcome<DatumId> {
        let datum = match self.table[term].clone() {
            Node::Lambda(_) | Node::Fix(_) => Datum::Closure(term, scope),
            Node::Record(fields) => {
                Datum::Record(relabel(&fields, |&it| self.evaluate(it, scope))?)
            }
            Node::Construct(label, payload) => {
                Datum::Variant(label, self.evaluate(payload, scope)?)
            }
            Node::Print(_) => Datum::Record(Vec::new()),
            Node::Var(index) => {
                let own = std::iter::successors(scope, |&it| self.scopes[it].1).nth(index as usize);
                return own
                    .and_then(|it| self.scopes[it].0)
                    .ok_or(Stop::Unsupported);
            }
            Node::Apply(function, argument) => {
                let argument = self.evaluate(argument, scope)?;
                let function = self.evaluate(function, scope)?;
                return self.apply(function, argument);
            }
            Node::Project(record, label) => {
                let record = self.evaluate(record, scope)?;
                let Datum::Record(fields) = self.forced(record)? else {
                    return Err(Stop::Unsupported);
                };
                return labelled(&fields, label).copied().ok_or(Stop::Unsupported);
            }
            Node::Case {
                scrutinee,
                branches,
                default,
            } => {
                let whole = self.evaluate(scrutinee, scope)?;
                let Datum::Variant(label, payload) = self.forced(whole)? else {
                    return Err(Stop::Unsupported);
                };
                let named = labelled(&branches, label).map(|&branch| (branch, payload));
                let (branch, argument) = named
                    .or(default.map(|it| (it, whole)))
                    .ok_or(Stop::Unsupported)?;
                let branch = self.evaluate(branch, scope)?;
                return self.apply(branch, argument);
            }
            Node::Constant(constant) => return self.constant(constant),
            _ => return Err(Stop::Unsupported),
        };
        Ok(self.datum(datum))
    }

    fn constant(&mut self, constant: TheoremId) -> Outcome<DatumId> {
        if let Some(&(_, known)) = self.constants.iter().find(|it| it.0 == constant) {
            return Ok(known);
        }
        let term = self
            .definitions
            .term(self.table, constant)
            .ok_or(Stop::Unsupported)?;
        let value = self.evaluate(term, None)?;
        self.constants.push((constant, value));
        Ok(value)
    }
}
