//! subcert against itself: on more input, on more threads, and on almost nothing.

use anyhow::Result;

use crate::table::{self, Table};
use crate::tools::{Tools, certificate_of};
use crate::workloads::{CASE, CLOSURE, DEFINITIONS, LETS, LIST, SMALL};
use crate::{Options, Rows};

pub fn growth(tools: &Tools, options: &Options) -> Result<Table<5>> {
    let mut table = Table::new(["growth", "small", "ten times larger", "time", "memory"]);
    for (rows, what, [small, large]) in [
        (Rows::Definitions, "recursive definitions", DEFINITIONS),
        (Rows::List, "elements of a list", LIST),
        (Rows::Lets, "nested `let`s", LETS),
        (Rows::Case, "constructors in a `case`", CASE),
    ] {
        if !options.wants(rows) {
            continue;
        }
        let what = format!("{} {what}", small.size);
        let (small, large) = (small.write(tools.scratch())?, large.write(tools.scratch())?);
        let proving = tools.measure([&mut tools.prove(&small), &mut tools.prove(&large)])?;
        let verifying = tools.measure([
            &mut tools.verify(&small, &[]),
            &mut tools.verify(&large, &[]),
        ])?;
        for (command, [small, large]) in [("prove", proving), ("verify", verifying)] {
            table.push([
                format!("`{command}`, {what}"),
                table::cost(small),
                table::cost(large),
                table::ratio(large.time_over(small)),
                table::ratio(large.memory_over(small)),
            ]);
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
            table::time(one.time),
            table::time(two.time),
            table::ratio(one.time_over(two)),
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
        table.push([
            name.into(),
            table::time(idle.time),
            table::time(working.time),
        ]);
    }
    Ok(table)
}
