//! One run of a program, which ends early if a call is made again before it has returned.
//!
//! Evaluation is deterministic, so such a call would be made a third time, and so on for ever. A run
//! that has not looked into a variable is also the run of every value in its place.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use subcert_language::TermId;

use crate::budget::{Bounded, Fuel, Limit};
use crate::machine::{Call, Event, Machine, Thread};
use crate::values::Value;

/// What looking a call up and remembering it cost, in steps.
const COST_OF_CALL: usize = 4;

/// A call that has not returned, with the term that made it.
#[derive(Clone, Copy, Debug)]
pub struct Pending {
    pub call: Call,
    pub place: Option<TermId>,
}

pub enum Ending {
    Finished(Value),
    /// It cannot go on without the value of this variable.
    Needs(Value),
    /// It needed the value of `abort`, or got stuck.
    Stopped,
    /// The pending calls, outermost first. The last is also an earlier one.
    Repeats(Vec<Pending>),
    /// The calls that were pending when its fuel ran out, or a number was too large.
    Unfinished(Vec<Pending>),
}

/// Runs threads, and shares the results of calls among them.
#[derive(Default)]
pub struct Runner {
    results: IndexMap<Call, Value, FxBuildHasher>,
    pending: IndexMap<Call, Option<TermId>, FxBuildHasher>,
}

impl Runner {
    /// The calls that have returned, in that order.
    pub fn results(&self) -> impl Iterator<Item = (Call, Value)> {
        self.results.iter().map(|(&call, &result)| (call, result))
    }

    pub fn run(&mut self, machine: &mut Machine, thread: Thread, fuel: &Fuel) -> Ending {
        machine.drop_threads();
        self.pending.clear();
        (self.drive(machine, thread, fuel)).unwrap_or_else(|_| Ending::Unfinished(self.trace()))
    }

    fn trace(&self) -> Vec<Pending> {
        let pending = |(&call, &place)| Pending { call, place };
        self.pending.iter().map(pending).collect()
    }

    fn drive(&mut self, machine: &mut Machine, mut thread: Thread, fuel: &Fuel) -> Bounded<Ending> {
        loop {
            match machine.run(&mut thread, fuel)? {
                Event::Finished(value) => return Ok(Ending::Finished(value)),
                Event::Inspects(variable) if machine.values.remainder(variable).is_some() => {
                    return Err(Limit::Size);
                }
                Event::Inspects(variable) => return Ok(Ending::Needs(variable)),
                Event::Stops => return Ok(Ending::Stopped),
                Event::Aborts => {}
                Event::Returns(result) => {
                    let returned = self.pending.pop();
                    (self.results).extend(returned.map(|(call, _)| (call, result)));
                }
                Event::Calls(call, place) => {
                    fuel.burn(COST_OF_CALL)?;
                    if let Some(&result) = self.results.get(&call) {
                        thread.resume(result);
                    } else if self.pending.contains_key(&call) {
                        let mut trace = self.trace();
                        trace.push(Pending { call, place });
                        return Ok(Ending::Repeats(trace));
                    } else {
                        self.pending.insert(call, place);
                        thread.watch();
                        machine.enter(&mut thread, call, fuel)?;
                    }
                }
            }
        }
    }
}
