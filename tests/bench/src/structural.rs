//! How long the programs take that are guaranteed to be proved.

#[path = "../../structural/mod.rs"]
mod programs;

use std::fs;
use std::time::Duration;

use anyhow::Result;

use crate::table::{self, Table};
use crate::targets::Target;
use crate::tools::Tools;
use crate::{Options, Rows};
use programs::{ARGUMENTS, FOLDS, HELPERS, MATCHES, STREAMS, TRAVERSALS};

const SEEDS: u64 = 200;

/// Each program is proved once. One that is not proved stops the benchmark.
pub fn measure(tools: &Tools, options: &Options) -> Result<Table<4>> {
    let mut table = Table::new(["structural recursion", "programs", "median", "slowest"]);
    if !options.wants(Rows::Structural) {
        return Ok(table);
    }
    let (source, mut slowest) = (tools.scratch().join("structural.typ"), Duration::ZERO);
    for (what, generate) in [
        ("traversals of 2 to 8 types", TRAVERSALS),
        ("6 to 20 registers", ARGUMENTS),
        ("folds over a record's children", FOLDS),
        ("helpers with no type variable", HELPERS),
        ("helpers on streams", STREAMS),
        ("matches with no signature", MATCHES),
    ] {
        let mut times = Vec::new();
        for seed in 0..SEEDS {
            fs::write(&source, generate(&mut fastrand::Rng::with_seed(seed)))?;
            times.push(tools.prove(&source).run()?.time().median);
        }
        times.sort_unstable();
        let [median, last] = [times[times.len() / 2], times[times.len() - 1]];
        slowest = slowest.max(last);
        let [median, last] = [median, last].map(table::time);
        table.push([what.into(), SEEDS.to_string(), median, last]);
    }
    let (what, target) = (
        "the slowest structural recursion",
        Target::Within(Duration::from_secs(1)),
    );
    tools.targets.hold(what, slowest.as_secs_f64(), target);
    Ok(table)
}
