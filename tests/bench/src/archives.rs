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
    let earlier = options.first_release.as_deref();
    // The first release has no `import`.
    let mut rows = vec![
        (INCLUDING_ARCHIVE, "`include` the lists", earlier, None),
        (IMPORTING_ARCHIVE, "`import` the lists", None, None),
    ];
    if let Some(checkout) = &options.checkout {
        let library = Some(checkout.join("lib"));
        rows.push((
            INCLUDING_ARCHIVE,
            "`include` the reference's lists",
            earlier,
            library,
        ));
    }
    for (workload, kind, earlier, library) in rows {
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
        if kind.starts_with("`import`") {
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
