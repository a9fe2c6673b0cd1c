//! The search for an input: lazy narrowing, the smallest first.
//!
//! A probe is a definition with some arguments and observations, in which holes stand for what has
//! not been chosen yet. Its run tells what to choose next, so no two probes differ only in a part
//! that the program ignores.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use subcert_language::{ClaimId, TermId};

use crate::budget::{Bounded, Budget, Fuel, RUNS};
use crate::inputs::Inputs;
use crate::machine::{Call, Elimination, Machine, Thread};
use crate::recurrence;
use crate::run::{Ending, Pending, Runner};
use crate::types::{Shape, Type};
use crate::values::{Head, Value, Values};

/// The steps of a probe's first run. One that needs more is run again later, with more.
const FIRST_STEPS: u64 = 12_000;
const MORE_STEPS: u64 = 6;
const COST_OF_WAITING: u32 = 8;

/// A probe with a large number has at least so many steps for each of its constructors.
const STEPS_OF_NODE: u64 = 150;

/// What queueing a probe costs, in steps.
const COST_OF_PROBE: usize = 12;

#[derive(Clone)]
pub struct Probe {
    pub claim: ClaimId,
    pub uses: Vec<Elimination>,
    /// The type of its result.
    ty: Type,
    /// About the number of bits that it took to choose it.
    cost: u32,
    steps: u64,
}

/// How a probe is known to run for ever.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// The last pending call is also an earlier one.
    Repeat,
    /// The pending call at this position has no way to end.
    Recurrence(usize),
}

pub struct Loop {
    /// It has no hole.
    pub probe: Probe,
    /// The outermost first.
    pub pending: Vec<Pending>,
    pub evidence: Evidence,
}

pub struct Search<'a, 'p> {
    pub machine: Machine<'p>,
    pub runner: Runner,
    pub inputs: Inputs,
    /// The λs of the claims that are not proved. Every loop passes through one.
    suspects: &'a FxHashSet<TermId>,
    /// By cost, then in order of arrival.
    queue: BTreeMap<(u32, usize), Probe>,
    arrivals: usize,
    /// The calls for which no recurrence was proved.
    tried: FxHashSet<Call>,
}

impl<'a, 'p> Search<'a, 'p> {
    pub fn new(machine: Machine<'p>, suspects: &'a FxHashSet<TermId>) -> Self {
        Self {
            inputs: Inputs::new(&machine.values),
            machine,
            runner: Runner::default(),
            suspects,
            queue: BTreeMap::new(),
            arrivals: 0,
            tried: FxHashSet::default(),
        }
    }

    /// Adds a definition to those whose inputs are tried.
    pub fn start(&mut self, claim: ClaimId, ty: Type) {
        self.push(Probe {
            claim,
            uses: Vec::new(),
            ty,
            cost: 0,
            steps: FIRST_STEPS,
        });
    }

    fn push(&mut self, probe: Probe) {
        self.arrivals += 1;
        (self.queue).insert((probe.cost, self.arrivals), probe);
    }

    /// A loop of a definition that has none yet.
    pub fn next_loop(&mut self, budget: &Budget) -> Option<Loop> {
        while let Some((_, probe)) = self.queue.pop_first().filter(|_| !budget.is_spent()) {
            // A probe that passes a limit is dropped.
            if let Ok(Some(found)) = self.try_probe(probe, budget) {
                (self.queue).retain(|_, other| other.claim != found.probe.claim);
                return Some(found);
            }
        }
        None
    }

    fn run(&mut self, probe: &Probe, fuel: &Fuel) -> Ending {
        let thread = Thread::new(Call::Constant(probe.claim), &probe.uses);
        fuel.lend(probe.steps, || {
            self.runner.run(&mut self.machine, thread, fuel)
        })
    }

    fn try_probe(&mut self, probe: Probe, budget: &Budget) -> Bounded<Option<Loop>> {
        let fuel = &budget.runs;
        fuel.burn(COST_OF_PROBE)?;
        let mut ending = self.run(&probe, fuel);
        match ending {
            Ending::Stopped => return Ok(None),
            Ending::Finished(result) => return self.observe(&probe, result, fuel).map(|()| None),
            Ending::Needs(hole) => return self.narrow(&probe, hole, fuel).map(|()| None),
            Ending::Repeats(_) | Ending::Unfinished(_) => {}
        }
        // What is reported is a term with no hole, and the calls of that very term.
        let defaults = |hole| self.inputs.default_of(hole);
        let closed = fill(&probe, &defaults, &mut self.machine.values, fuel)?;
        if closed.uses != probe.uses {
            ending = self.run(&closed, fuel);
        }
        let shown = match ending {
            Ending::Repeats(pending) => Some((Evidence::Repeat, pending)),
            Ending::Unfinished(pending) => (self.endless_call(&pending, budget))
                .map(|position| (Evidence::Recurrence(position), pending)),
            _ => None,
        };
        if shown.is_none() && probe.steps < RUNS {
            self.push(Probe {
                cost: probe.cost + COST_OF_WAITING,
                steps: probe.steps * MORE_STEPS,
                ..probe
            });
        }
        Ok(shown.map(|(evidence, pending)| Loop {
            probe: closed,
            pending,
            evidence,
        }))
    }

    /// The position of a pending call that is proved never to end.
    fn endless_call(&mut self, pending: &[Pending], budget: &Budget) -> Option<usize> {
        let seeds = recurrence::seeds(&self.machine, pending, self.suspects);
        let mut new = seeds
            .into_iter()
            .filter(|seed| self.tried.insert(seed.call));
        let proved = new.find(|seed| recurrence::never_ends(&mut self.machine, seed, budget));
        proved.map(|seed| seed.start)
    }

    /// Queues the ways to fill a hole.
    fn narrow(&mut self, probe: &Probe, hole: Value, fuel: &Fuel) -> Bounded<()> {
        let fillings = (self.inputs).fillings(hole, &mut self.machine.values, fuel)?;
        let plain = fillings.iter().filter(|it| it.surcharge == 0).count();
        let bits = plain.max(2).next_power_of_two().ilog2();
        for filling in fillings {
            fuel.burn(COST_OF_PROBE)?;
            let chosen = |variable| (variable == hole).then_some(filling.value);
            let mut narrowed = fill(probe, &chosen, &mut self.machine.values, fuel)?;
            narrowed.cost += bits + filling.surcharge;
            let size = self.machine.values.traits(filling.value).size;
            narrowed.steps = narrowed.steps.max(STEPS_OF_NODE * u64::from(size));
            self.push(narrowed);
        }
        Ok(())
    }

    /// Queues the uses of a result that may run more of the program.
    fn observe(&mut self, probe: &Probe, result: Value, fuel: &Fuel) -> Bounded<()> {
        let (values, mut ty) = (&mut self.machine.values, probe.ty);
        if !values.traits(result).has_code {
            return Ok(());
        }
        while let Shape::Recursive(..) = self.inputs.types.shape(ty) {
            fuel.burn(1)?;
            ty = self.inputs.types.unfold(ty, fuel)?;
        }
        let uses: Vec<(Elimination, Type)> = match self.inputs.types.shape(ty).clone() {
            Shape::Arrow(domain, codomain) => {
                let argument = self.inputs.any(domain, values, fuel)?;
                Vec::from_iter(argument.map(|argument| (Elimination::Apply(argument), codomain)))
            }
            Shape::Record { fields, .. } => (fields.into_iter())
                .map(|(label, ty)| (Elimination::Project(label), ty))
                .collect(),
            Shape::Variant(row) => {
                let is_possible = |label| match values.head(result) {
                    Head::Variant(found) => found == label,
                    _ => true,
                };
                let payloads = row.into_iter().filter(|entry| is_possible(entry.0));
                let is_delayed = matches!(values.head(result), Head::Fixpoint(_));
                (is_delayed.then_some((Elimination::Match, ty)).into_iter())
                    .chain(payloads.map(|(label, ty)| (Elimination::Payload(label), ty)))
                    .collect()
            }
            _ => Vec::new(),
        };
        let bits = uses.len().max(2).next_power_of_two().ilog2();
        for (elimination, ty) in uses {
            fuel.burn(COST_OF_PROBE + probe.uses.len())?;
            self.push(Probe {
                uses: [&probe.uses[..], &[elimination]].concat(),
                ty,
                cost: probe.cost + bits,
                ..*probe
            });
        }
        Ok(())
    }
}

/// A probe with values in some of its holes.
fn fill(
    probe: &Probe,
    filling: &dyn Fn(Value) -> Option<Value>,
    values: &mut Values,
    fuel: &Fuel,
) -> Bounded<Probe> {
    let mut filled = probe.clone();
    for elimination in &mut filled.uses {
        if let Elimination::Apply(argument) = elimination {
            *argument = values.substitute(*argument, filling, fuel)?;
        }
    }
    Ok(filled)
}
