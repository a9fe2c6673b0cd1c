//! Horn clauses, by symbolic execution. Calls of recursive functions become atoms, and all else is
//! evaluated.
//!
//! A *context* is the set of calls that have one skeleton. It has a predicate for each way in which
//! they can end, over their data and that of the result. If its function is on the seed's cycle, it
//! also has one for the calls that the seed leads to.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Seed;
use super::skeleton::{Constants, Skeletons};
use super::sorts::{Productions, Sort, Sorts};
use crate::budget::{Bounded, Fuel, Limit};
use crate::machine::{Call, Event, Machine, Thread};
use crate::values::{Head, MOST_DEPTH, Value};

const MOST_PREDICATES: usize = 200;

/// A position among [`System::signatures`].
pub type Predicate = usize;

/// It has no argument, and holds if the seed ends.
pub const GOAL: Predicate = 0;

#[derive(Clone)]
pub struct Atom {
    pub predicate: Predicate,
    pub arguments: Vec<Value>,
}

/// `head` holds if all of `body` does.
pub struct Clause {
    pub head: Atom,
    pub body: Vec<Atom>,
}

pub struct Signature {
    pub sorts: Vec<Sort>,
    /// Whether it holds of the calls that are made, rather than of how they end.
    pub is_entry: bool,
}

pub struct System {
    pub signatures: Vec<Signature>,
    pub clauses: Vec<Clause>,
    pub sorts: Sorts,
}

/// The skeleton of a result, or none for a run that stops on `abort` or gets stuck.
type End = Option<Value>;

#[derive(Clone)]
struct Context {
    parameters: Vec<Sort>,
    entry: Option<Predicate>,
    ends: IndexMap<End, Predicate, FxBuildHasher>,
}

/// One way through the body of a function, so far.
#[derive(Clone)]
struct Path {
    thread: Thread,
    /// What the matches have told of the variables.
    known: FxHashMap<Value, Value>,
    body: Vec<Atom>,
}

/// The context whose paths are being followed, with a variable for each of its gaps.
struct Caller {
    context: usize,
    parameters: Vec<Value>,
}

struct Explorer<'a, 'p> {
    machine: &'a mut Machine<'p>,
    fuel: &'a Fuel,
    seed: &'a Seed,
    skeletons: Skeletons,
    /// By the skeletons of the function and of its argument.
    contexts: IndexMap<[Value; 2], Context, FxBuildHasher>,
    /// The sort of each variable.
    variables: FxHashMap<Value, Sort>,
    system: System,
}

/// The clauses of a seed. They are written again until that finds no new sort or predicate, since
/// only then has every case been followed.
pub fn of(
    machine: &mut Machine,
    seed: &Seed,
    constants: Constants,
    fuel: &Fuel,
) -> Bounded<System> {
    let gap = machine.values.fresh_variable();
    let mut explorer = Explorer {
        machine,
        fuel,
        seed,
        skeletons: Skeletons { gap, constants },
        contexts: IndexMap::default(),
        variables: FxHashMap::default(),
        system: System {
            signatures: Vec::new(),
            clauses: Vec::new(),
            sorts: Sorts::default(),
        },
    };
    explorer.declare(Vec::new(), false)?;
    let progress = |system: &System| (system.signatures.len(), system.sorts.version);
    loop {
        let before = progress(&explorer.system);
        explorer.explore_all()?;
        if progress(&explorer.system) == before {
            return Ok(explorer.system);
        }
    }
}

impl Explorer<'_, '_> {
    fn explore_all(&mut self) -> Bounded<()> {
        self.system.clauses.clear();
        self.machine.drop_threads();
        self.follow(None, Thread::new(self.seed.call, &[]), Vec::new())?;
        let mut next = 0;
        while next < self.contexts.len() {
            self.explore(next)?;
            next += 1;
        }
        Ok(())
    }

    fn explore(&mut self, position: usize) -> Bounded<()> {
        let (&skeletons, context) = self.contexts.get_index(position).expect("it exists");
        let entry = context.entry;
        let parameters = self.fresh_variables(&context.parameters.clone());
        let (values, data) = (&mut self.machine.values, &mut parameters.iter().copied());
        let [function, argument] = skeletons.map(|it| self.skeletons.fill(values, it, data));
        let call = Call::Apply(function, argument);
        let mut thread = Thread::new(call, &[]);
        self.machine.enter(&mut thread, call, self.fuel)?;
        let entered = entry.map(|predicate| Atom {
            predicate,
            arguments: parameters.clone(),
        });
        let caller = Caller {
            context: position,
            parameters,
        };
        self.follow(Some(&caller), thread, Vec::from_iter(entered))
    }

    /// Follows a thread along all its paths. The seed's own has no caller.
    fn follow(&mut self, caller: Option<&Caller>, thread: Thread, body: Vec<Atom>) -> Bounded<()> {
        let mut paths = vec![Path {
            thread,
            known: FxHashMap::default(),
            body,
        }];
        while let Some(mut path) = paths.pop() {
            match self.machine.run(&mut path.thread, self.fuel)? {
                Event::Finished(result) => self.end(caller, &path, Some(result))?,
                Event::Aborts | Event::Stops => self.end(caller, &path, None)?,
                Event::Inspects(variable) => match self.cases(&path, variable) {
                    None => self.end(caller, &path, None)?,
                    Some(cases) => {
                        for case in cases {
                            let mut fork = self.fork(&path)?;
                            fork.known.insert(variable, case);
                            fork.thread.resume(case);
                            paths.push(fork);
                        }
                    }
                },
                Event::Calls(call, _) if self.machine.recursive_function(call).is_some() => {
                    paths.extend(self.call(caller, &path, call)?);
                }
                Event::Calls(call, _) => {
                    self.machine.enter(&mut path.thread, call, self.fuel)?;
                    paths.push(path);
                }
                Event::Returns(_) => unreachable!("no call is watched"),
            }
        }
        Ok(())
    }

    fn fork(&mut self, path: &Path) -> Bounded<Path> {
        (self.fuel).burn(4 + path.thread.height() + path.known.len() + path.body.len())?;
        Ok(path.clone())
    }

    fn fresh_variables(&mut self, sorts: &[Sort]) -> Vec<Value> {
        let fresh = |&sort: &Sort| {
            let variable = self.machine.values.fresh_variable();
            self.variables.insert(variable, sort);
            variable
        };
        sorts.iter().map(fresh).collect()
    }

    /// The sort of a variable. The rest of a large numeral is taken to be any number.
    fn sort_of(&mut self, variable: Value) -> Option<Sort> {
        let (values, sorts) = (&mut self.machine.values, &mut self.system.sorts);
        if !self.variables.contains_key(&variable) && values.remainder(variable).is_some() {
            let (numbers, unit) = (sorts.fresh(), values.unit());
            let (Head::Record(empty), payload) = (
                values.head(unit),
                sorts.admit_variant(numbers, values.zero)?,
            ) else {
                unreachable!("the unit is a record");
            };
            sorts.admit_record(payload, empty, 0);
            let predecessors = sorts.admit_variant(numbers, values.successor)?;
            sorts.merge(numbers, predecessors);
            self.variables.insert(variable, numbers);
        }
        self.variables.get(&variable).copied()
    }

    /// The outermost layers that a variable can have, unless it can be anything.
    fn cases(&mut self, path: &Path, variable: Value) -> Option<Vec<Value>> {
        if let Some(&known) = path.known.get(&variable) {
            return Some(vec![known]);
        }
        let sort = self.sort_of(variable)?;
        let layers = match self.system.sorts.productions(sort) {
            Productions::Opaque => return None,
            Productions::Empty => Vec::new(),
            Productions::Record(layout, fields) => vec![(Head::Record(*layout), fields.clone())],
            Productions::Variants(payloads) => (payloads.iter())
                .map(|(&label, &payload)| (Head::Variant(label), vec![payload]))
                .collect(),
        };
        let build = |(head, sorts): (Head, Vec<Sort>)| {
            let parts = self.fresh_variables(&sorts);
            self.machine.values.make(head, &parts)
        };
        Some(layers.into_iter().map(build).collect())
    }

    fn resolved(&mut self, path: &Path, value: Value) -> Bounded<Value> {
        let known = |variable| path.known.get(&variable).copied();
        self.machine.values.substitute(value, &known, self.fuel)
    }

    /// Makes each sort hold its value.
    fn admit(&mut self, path: &Path, data: &[Value], sorts: &[Sort]) -> Bounded<()> {
        let mut pending: Vec<(Value, Sort)> = data.iter().copied().zip(sorts.to_vec()).collect();
        while let Some((value, sort)) = pending.pop() {
            self.fuel.burn(2)?;
            let value = *path.known.get(&value).unwrap_or(&value);
            let own = self.sort_of(value);
            let (values, sorts) = (&self.machine.values, &mut self.system.sorts);
            let parts = values.parts(value).iter().copied();
            match (values.head(value), own) {
                _ if sorts.is_opaque(sort) => {}
                (Head::Variant(label), _) => {
                    pending.extend(parts.zip(sorts.admit_variant(sort, label)))
                }
                (Head::Record(layout), _) => {
                    let fields = sorts.admit_record(sort, layout, parts.len());
                    pending.extend(parts.zip(fields));
                }
                (_, Some(own)) => sorts.merge(own, sort),
                (_, None) => sorts.make_opaque(sort),
            }
        }
        Ok(())
    }

    fn declare(&mut self, sorts: Vec<Sort>, is_entry: bool) -> Bounded<Predicate> {
        let predicate = self.system.signatures.len();
        self.system.signatures.push(Signature { sorts, is_entry });
        (predicate < MOST_PREDICATES)
            .then_some(predicate)
            .ok_or(Limit::Size)
    }

    fn fresh_sorts(&mut self, count: usize) -> Vec<Sort> {
        (0..count).map(|_| self.system.sorts.fresh()).collect()
    }

    /// The context of a call, and the call's data.
    fn context_of(&mut self, call: Call) -> Bounded<(Context, Vec<Value>)> {
        let (Call::Apply(function, argument), Some(lambda)) =
            (call, self.machine.recursive_function(call))
        else {
            unreachable!("only recursive functions have contexts");
        };
        let (mut key, mut data) = ([function, argument], Vec::new());
        for value in &mut key {
            *value =
                (self.skeletons).split(&mut self.machine.values, *value, &mut data, self.fuel)?;
        }
        if !self.contexts.contains_key(&key) {
            let parameters = self.fresh_sorts(data.len());
            let is_on_cycle = self.seed.cycle.contains(&lambda);
            let entry = is_on_cycle.then(|| self.declare(parameters.clone(), true));
            let context = Context {
                parameters,
                entry: entry.transpose()?,
                ends: IndexMap::default(),
            };
            self.contexts.insert(key, context);
        }
        Ok((self.contexts[&key].clone(), data))
    }

    /// The paths on from a call, one for each skeleton that its result can have.
    fn call(&mut self, caller: Option<&Caller>, path: &Path, call: Call) -> Bounded<Vec<Path>> {
        let (context, data) = self.context_of(call)?;
        self.admit(path, &data, &context.parameters)?;
        if let Some(entry) = context.entry {
            self.add_clause(entry, data.clone(), path)?;
        }
        let mut forks = Vec::new();
        for (end, predicate) in context.ends {
            let sorts = self.system.signatures[predicate].sorts[data.len()..].to_vec();
            let results = self.fresh_variables(&sorts);
            let mut fork = self.fork(path)?;
            fork.body.push(Atom {
                predicate,
                arguments: [&data[..], &results].concat(),
            });
            if let Some(skeleton) = end {
                let values = &mut self.machine.values;
                let result = (self.skeletons).fill(values, skeleton, &mut results.into_iter());
                fork.thread.resume(result);
                forks.push(fork);
            } else {
                self.end(caller, &fork, None)?;
            }
        }
        Ok(forks)
    }

    /// Records that a path ends, with a result or without.
    fn end(&mut self, caller: Option<&Caller>, path: &Path, result: Option<Value>) -> Bounded<()> {
        let Some(caller) = caller else {
            return self.add_clause(GOAL, Vec::new(), path);
        };
        let (values, mut data) = (&mut self.machine.values, Vec::new());
        let skeletons = Skeletons {
            constants: Constants::Abstracted,
            ..self.skeletons
        };
        let end = result.map(|result| skeletons.split(values, result, &mut data, self.fuel));
        let end = end.transpose()?;
        if !self.contexts[caller.context].ends.contains_key(&end) {
            let results = self.fresh_sorts(data.len());
            let sorts = [&self.contexts[caller.context].parameters[..], &results].concat();
            let predicate = self.declare(sorts, false)?;
            self.contexts[caller.context].ends.insert(end, predicate);
        }
        let predicate = self.contexts[caller.context].ends[&end];
        let sorts = self.system.signatures[predicate].sorts[caller.parameters.len()..].to_vec();
        self.admit(path, &data, &sorts)?;
        self.add_clause(predicate, [&caller.parameters[..], &data].concat(), path)
    }

    fn add_clause(&mut self, head: Predicate, arguments: Vec<Value>, path: &Path) -> Bounded<()> {
        let mut clause = Clause {
            head: Atom {
                predicate: head,
                arguments,
            },
            body: path.body.clone(),
        };
        let atoms = clause.body.iter_mut().chain([&mut clause.head]);
        for argument in atoms.flat_map(|atom| &mut atom.arguments) {
            *argument = self.resolved(path, *argument)?;
            if self.machine.values.traits(*argument).depth > MOST_DEPTH {
                return Err(Limit::Size);
            }
        }
        self.system.clauses.push(clause);
        Ok(())
    }
}
