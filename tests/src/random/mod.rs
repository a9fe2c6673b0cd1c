//! Seeded property tests of the prover, the kernel and the evaluator together.
//!
//! `SUBCERT_ROUNDS=100` makes them a hundred times longer, and `SUBCERT_SEED=n` starts them from
//! another seed. A failure shows the program that caused it.

mod counters;
mod execution;
mod explanations;
mod game;
mod measures;
mod mutants;
mod patterns;
mod programs;
mod rewriting;
mod structural;
mod subtyping;
#[cfg(target_os = "linux")]
mod trees;
mod trial;

use std::env;

use rayon::prelude::*;

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// The results of `count` trials for each round, each with a generator of its own.
fn trials<T: Send>(count: u64, trial: impl Fn(&mut fastrand::Rng) -> T + Sync) -> Vec<T> {
    let first = setting("SUBCERT_SEED", 0);
    let seeds = first..first + count * setting("SUBCERT_ROUNDS", 1);
    seeds
        .into_par_iter()
        .map(|seed| trial(&mut fastrand::Rng::with_seed(seed)))
        .collect()
}

/// Any one of `items`.
fn pick<'a, T>(rng: &mut fastrand::Rng, items: &'a [T]) -> &'a T {
    &items[rng.usize(..items.len())]
}

fn chance(rng: &mut fastrand::Rng, percent: u8) -> bool {
    rng.u8(..100) < percent
}

/// Fails with the shortest few of `findings`, if there are any.
#[track_caller]
fn assert_none(findings: impl IntoIterator<Item = String>) {
    let mut findings = Vec::from_iter(findings);
    let count = findings.len();
    findings.sort_by_key(String::len);
    findings.truncate(5);
    assert!(
        count == 0,
        "{count} findings, among them:\n\n{}",
        findings.join("\n\n")
    );
}
