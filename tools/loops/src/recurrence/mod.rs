//! A proof that a call never ends, though none of the calls that it makes may repeat.
//!
//! Symbolic execution turns the call into Horn [clauses], which hold of every call that it
//! leads to and of every way in which one of those can end. Their least model is then approximated
//! from above, by [polyhedra](model) over [measures] of the data. If even that has no end for the
//! first call, there is none. Reaching `abort` counts as an end, and so does getting stuck.

mod clauses;
mod measures;
mod model;
mod skeleton;
mod sorts;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use subcert_language::TermId;

use crate::budget::{Bounded, Budget};
use crate::machine::{Call, Machine};
use crate::run::Pending;
use measures::{Family, Measures};
use skeleton::Constants;

/// The fuel of one attempt at the clauses, and of one at their model.
const FUEL_OF_CLAUSES: u64 = 200_000;
const FUEL_OF_MODEL: u64 = 3_000_000;

/// How often a function must be pending to be suspected of going on for ever.
const LEAST_ROUNDS: usize = 3;

/// By this round, a loop has often left its first, irregular steps behind.
const SETTLED_ROUND: usize = 6;

/// A call of a long run, which may be one that never ends.
pub struct Seed {
    pub call: Call,
    /// The position of the first pending call of its function, which ends only if this one does.
    pub start: usize,
    /// The functions that the run goes round. Only the calls that the seed leads to are considered
    /// of these. Any other function is a helper, and is summarised for all its arguments.
    cycle: FxHashSet<TermId>,
}

/// Calls of the outermost `suspects` that are pending many times over. Early ones have small data,
/// and the last may be past every bound that the program tests.
pub fn seeds(machine: &Machine, pending: &[Pending], suspects: &FxHashSet<TermId>) -> Vec<Seed> {
    let mut rounds = IndexMap::<TermId, Vec<usize>, FxBuildHasher>::default();
    for (position, entry) in pending.iter().enumerate() {
        if let Some(function) = machine.recursive_function(entry.call) {
            rounds.entry(function).or_default().push(position);
        }
    }
    let (mut seeds, mut end) = (Vec::new(), 0);
    for (function, positions) in &rounds {
        // A function that starts before the end of the last cycle is a part of that cycle.
        if positions.len() < LEAST_ROUNDS || !suspects.contains(function) || positions[0] < end {
            continue;
        }
        end = positions[positions.len() - 1];
        let is_between = |at: &usize| (positions[0]..=end).contains(at);
        let cycle = rounds.iter().filter(|(_, at)| at.iter().any(is_between));
        let cycle: FxHashSet<TermId> = cycle.map(|(&function, _)| function).collect();
        let chosen = [
            positions.first(),
            positions.get(SETTLED_ROUND),
            positions.last(),
        ];
        seeds.extend(chosen.into_iter().flatten().map(|&position| Seed {
            call: pending[position].call,
            start: positions[0],
            cycle: cycle.clone(),
        }));
    }
    seeds
}

/// Whether the call is proved to run for ever. The cheapest abstractions come first.
pub fn never_ends(machine: &mut Machine, seed: &Seed, budget: &Budget) -> bool {
    let mut attempt = |constants, families: &[Family]| {
        let (steps, operations) = (&budget.clauses, &budget.arithmetic);
        let written = steps.lend(FUEL_OF_CLAUSES, || {
            clauses::of(machine, seed, constants, steps)
        });
        let Ok(system) = written else {
            return false;
        };
        let mut tried = Vec::new();
        let mut can_end = |family| -> Bounded<bool> {
            let measures = Measures::new(&system, family, operations)?;
            if tried.contains(&measures.of_predicates) {
                return Ok(true);
            }
            tried.push(measures.of_predicates.clone());
            model::derives_goal(&system, &machine.values, &measures, operations)
        };
        (families.iter())
            .any(|&family| operations.lend(FUEL_OF_MODEL, || can_end(family)) == Ok(false))
    };
    attempt(
        Constants::Abstracted,
        &[Family::None, Family::Lengths, Family::Counts],
    ) || attempt(Constants::Kept, &[Family::Lengths])
}
