//! subcert against itself: on more input, on more threads, and on almost nothing.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::measure::Job;
use crate::table::{self, Table};
use crate::targets::LINEAR;
use crate::tools::{Tools, certificate_of};
use crate::workloads::{
    CASE, CHAIN, CLOSURE, DEFINITIONS, DIAMOND, FAILURES, GROUP, IMPORTS, LEMMAS, LETS, LIST,
    MATCH, SMALL,
};
use crate::{Options, Rows};

const SHOWN: [&str; 4] = ["html", "graphml", "latex", "dot"];

pub fn growth(tools: &Tools, options: &Options) -> Result<Table<6>> {
    let mut table = Table::new([
        "growth",
        "small",
        "ten times larger",
        "time",
        "memory",
        "output",
    ]);
    let mut worst = [0.0_f64; 3];
    for (rows, what, [small, large]) in [
        (Rows::Definitions, "recursive definitions", DEFINITIONS),
        (Rows::List, "elements of a list", LIST),
        (Rows::Lets, "nested `let`s", LETS),
        (Rows::Case, "constructors in a `case`", CASE),
        (Rows::Match, "constructors in a nested match", MATCH),
        (Rows::Group, "members of an `and` group", GROUP),
        (Rows::Lemmas, "helpers that need lemmas", LEMMAS),
        (Rows::Imports, "imports in a chain", IMPORTS),
        (Rows::Diamond, "levels of a diamond of imports", DIAMOND),
        (Rows::Chain, "types in a chain", CHAIN),
        (Rows::Failures, "claims that fail", FAILURES),
    ] {
        if !options.wants(rows) {
            continue;
        }
        let what = format!("{} {what}", small.size);
        let sources = [small.write(tools.scratch())?, large.write(tools.scratch())?];
        let mut add = |command: &str, job: &dyn Fn(&Path) -> Job| -> Result<()> {
            let mut jobs = sources.each_ref().map(|source| job(source));
            let [small, large] = tools.measure(jobs.each_mut())?;
            let [short, long] = jobs.map(|job| match job.status {
                0 => fs::metadata(job.outputs.first().unwrap_or(&job.stdout)),
                _ => fs::metadata(job.stderr),
            });
            let output = long?.len() as f64 / short?.len() as f64;
            let time = large.time_over(&small);
            let ratios = [time.median, large.memory_over(&small), output];
            // The output of the others is steeper where node positions come to take five bytes.
            let held = if rows == Rows::Chain { 3 } else { 2 };
            for (worst, ratio) in worst.iter_mut().zip(ratios).take(held) {
                *worst = worst.max(ratio);
            }
            let [_, memory, output] = ratios.map(table::ratio);
            table.push([
                format!("`{command}`, {what}"),
                table::cost(&small),
                table::cost(&large),
                table::ratios(time),
                memory,
                output,
            ]);
            Ok(())
        };
        if rows == Rows::Failures {
            let failing = |source: &Path| Job {
                status: 1,
                ..tools.prove(source)
            };
            add("prove", &failing)?;
            continue;
        }
        add("prove", &|source| tools.prove(source))?;
        add("verify", &|source| tools.verify(source, &[]))?;
        for format in SHOWN.iter().filter(|_| rows == Rows::Chain) {
            add(&format!("show --format {format}"), &|source| {
                let mut job = tools.subcert(&["show", "--format", format]);
                job.command.arg(certificate_of(source));
                job
            })?;
        }
    }
    for (what, ratio) in ["time", "memory", "a chain's output"]
        .into_iter()
        .zip(worst)
    {
        if ratio > 0.0 {
            tools
                .targets
                .hold(&format!("the largest growth in {what}"), ratio, LINEAR);
        }
    }
    Ok(table)
}

pub fn parallelism(tools: &Tools, options: &Options) -> Result<Table<4>> {
    let mut table = Table::new(["`verify`", "`--jobs 1`", "`--jobs 2`", "faster"]);
    for (rows, what, workload) in [
        (Rows::Jobs, "recursive definitions", DEFINITIONS[1]),
        (
            Rows::Closure,
            "permuted arguments: one large closure",
            CLOSURE,
        ),
    ] {
        if !options.wants(rows) {
            continue;
        }
        let source = workload.write(tools.scratch())?;
        tools.prove(&source).run()?;
        let on_threads = |count| tools.verify(&source, &["--jobs", count]);
        let [one, two] = tools.measure([&mut on_threads("1"), &mut on_threads("2")])?;
        table.push([
            format!("{} {what}", workload.size),
            table::times(&one),
            table::times(&two),
            table::ratios(one.time_over(&two)),
        ]);
    }
    Ok(table)
}

pub fn startup(tools: &Tools, options: &Options) -> Result<Table<3>> {
    let mut table = Table::new(["start-up", "`--version`", "verifying one definition"]);
    if !options.wants(Rows::Startup) {
        return Ok(table);
    }
    let source = SMALL.write(tools.scratch())?;
    tools.prove(&source).run()?;
    let mut standalone = tools.subcert_verify(&[]);
    standalone.command.arg(certificate_of(&source));
    for (name, mut idle, mut working) in [
        (
            "`subcert`",
            tools.subcert(&["--version"]),
            tools.verify(&source, &[]),
        ),
        (
            "`subcert-verify`",
            tools.subcert_verify(&["--version"]),
            standalone,
        ),
    ] {
        let [idle, working] = tools.measure([&mut idle, &mut working])?;
        table.push([name.into(), table::times(&idle), table::times(&working)]);
    }
    Ok(table)
}
