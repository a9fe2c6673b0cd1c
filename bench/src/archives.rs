//! Folders of many small sources that share a library.

use std::fs;

use anyhow::Result;

use crate::table::{self, Table};
use crate::targets::Target;
use crate::tools::Tools;
use crate::workloads::{IMPORTING_ARCHIVE, INCLUDING_ARCHIVE};
use crate::{Options, Rows};

pub fn measure(tools: &Tools, options: &Options) -> Result<Table<5>> {
    let mut table = Table::new([
        "archive",
        "the first release",
        "`prove`",
        "`verify`",
        "certificates",
    ]);
    if !options.wants(Rows::Archive) {
        return Ok(table);
    }
    // The first release has no `import`.
    for (workload, verb, earlier) in [
        (
            INCLUDING_ARCHIVE,
            "include",
            options.first_release.as_deref(),
        ),
        (IMPORTING_ARCHIVE, "import", None),
    ] {
        let what = format!("{} files that `{verb}` the lists", workload.size);
        let folder = workload.write(tools.scratch())?;
        let mut proving = tools.prove(&folder);
        let (earlier, proving) = match earlier {
            Some(binary) => {
                let [earlier, now] = tools.measure([
                    &mut tools.prove_with(&binary.canonicalize()?, &folder),
                    &mut proving,
                ])?;
                tools.targets.hold(
                    &format!("{what}: faster than the first release"),
                    earlier.time_over(now),
                    Target::AtLeast(5.0),
                );
                (Some(earlier), now)
            }
            None => (None, tools.measure([&mut proving])?[0]),
        };
        let mut verifying = tools.subcert(&["verify", "--quiet"]);
        verifying.command.arg(&folder);
        let [verifying] = tools.measure([&mut verifying])?;
        let mut bytes = 0;
        for certificate in &tools.prove(&folder).outputs {
            bytes += fs::metadata(certificate)?.len();
        }
        if verb == "import" {
            tools.targets.hold(
                &format!("{what}: certificates"),
                bytes as f64,
                Target::Under(6_000_000),
            );
        }
        table.push([
            what,
            earlier.map(table::cost).unwrap_or_default(),
            table::cost(proving),
            table::cost(verifying),
            table::size(bytes),
        ]);
    }
    Ok(table)
}
