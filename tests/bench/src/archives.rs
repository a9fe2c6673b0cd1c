//! Folders of many sources.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::measure::Job;
use crate::table::{self, Table};
use crate::targets::{LINEAR, Target};
use crate::tools::Tools;
use crate::workloads::{IMPORTING_ARCHIVE, INCLUDING_ARCHIVE, LINKED_DEEP, LINKED_WIDE};
use crate::{Options, Rows};

pub fn measure(tools: &Tools, options: &Options) -> Result<Table<5>> {
    let mut table = Table::new([
        "archive",
        "the release's `prove`",
        "`prove`",
        "`verify`",
        "certificates",
    ]);
    if !options.wants(Rows::Archive) {
        return Ok(table);
    }
    let mut rows = vec![
        (INCLUDING_ARCHIVE, "`include` the lists", None),
        (IMPORTING_ARCHIVE, "`import` the lists", None),
    ];
    if let Some(checkout) = &options.checkout {
        let library = Some(checkout.join("lib"));
        rows.push((
            INCLUDING_ARCHIVE,
            "`include` the reference's lists",
            library,
        ));
    }
    for (workload, kind, library) in rows {
        let what = format!("{} files that {kind}", workload.size);
        let folder = workload.write(tools.scratch())?;
        if let Some(library) = library {
            fs::create_dir(folder.join("lib"))?;
            for file in ["list.typ", "nat.typ", "prelude.typ"] {
                fs::copy(library.join(file), folder.join("lib").join(file))?;
            }
            // Only the files of three lines are to be proved.
            fs::write(folder.join("subcert.toml"), "roots = [\"f*.typ\"]\n")?;
        }
        let mut proving = tools.prove(&folder);
        let mut released = tools.as_released(&proving);
        let costs = tools.measure_all([&mut proving].into_iter().chain(&mut released))?;
        // The certificates that are left must not be the release's.
        proving.run()?;
        let [verifying] = tools.measure([&mut verify(tools, &folder)])?;
        let bytes = size_of_outputs(&proving)?;
        if kind.starts_with("`import`") {
            tools.targets.hold(
                &format!("{what}: certificates"),
                bytes as f64,
                Target::Under(6_000_000),
            );
        }
        table.push([
            what,
            costs.get(1).map(table::cost).unwrap_or_default(),
            table::cost(&costs[0]),
            table::cost(&verifying),
            table::size(bytes),
        ]);
    }
    Ok(table)
}

/// A linked archive of 200 modules, and one of ten times as many.
pub fn linked(tools: &Tools, options: &Options) -> Result<Table<4>> {
    let mut table = Table::new(["linked archive", "`prove`", "`verify`", "certificates"]);
    if !options.wants(Rows::Linked) {
        return Ok(table);
    }
    for (shape, [small, large]) in [("layers of 10", LINKED_DEEP), ("20 layers", LINKED_WIDE)] {
        let folders = [small.write(tools.scratch())?, large.write(tools.scratch())?];
        let mut provers = folders.each_ref().map(|folder| tools.prove(folder));
        let proving = tools.measure(provers.each_mut())?;
        let mut verifiers = folders.each_ref().map(|folder| verify(tools, folder));
        let verifying = tools.measure(verifiers.each_mut())?;
        let bytes = [size_of_outputs(&provers[0])?, size_of_outputs(&provers[1])?];
        for (at, workload) in [small, large].iter().enumerate() {
            table.push([
                format!("{} modules in {shape}", workload.size),
                table::cost(&proving[at]),
                table::cost(&verifying[at]),
                table::size(bytes[at]),
            ]);
        }
        let times = [&proving, &verifying].map(|[small, large]| large.time_over(small));
        let growth = bytes[1] as f64 / bytes[0] as f64;
        table.push([
            "growth".into(),
            table::ratios(times[0]),
            table::ratios(times[1]),
            table::ratio(growth),
        ]);
        for (what, figure, target) in [
            ("200 modules", bytes[0] as f64, Target::Under(8_000_000)),
            ("growth in bytes", growth, LINEAR),
            ("growth of `prove`", times[0].median, LINEAR),
            ("growth of `verify`", times[1].median, LINEAR),
            (
                "memory of `verify`",
                verifying[1].memory as f64,
                Target::Under(2_000_000_000),
            ),
        ] {
            (tools.targets).hold(&format!("linked, {shape}: {what}"), figure, target);
        }
    }
    Ok(table)
}

fn verify(tools: &Tools, folder: &Path) -> Job {
    let mut job = tools.subcert(&["verify", "--quiet"]);
    job.command.arg(folder);
    job
}

fn size_of_outputs(job: &Job) -> Result<u64> {
    let size = |path| Ok(fs::metadata(path)?.len());
    job.outputs.iter().map(size).sum()
}
