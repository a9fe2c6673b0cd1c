//! The evaluator, beside OCaml's bytecode on the same programs.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::table::{self, Table};
use crate::targets::Target;
use crate::tools::Tools;
use crate::{Options, Rows};

/// Each is in `programs`, as `.typ` and as `.ml`.
const PROGRAMS: [(&str, &str); 4] = [
    ("fib", "`fib 30`"),
    ("sieve", "a sieve of lists, to 20,000"),
    ("queens", "the eight queens, 30 times"),
    ("trees", "60 trees of depth 14"),
];

/// Without `ocamlc`, its columns are empty.
pub fn measure(tools: &Tools, options: &Options) -> Result<Table<4>> {
    let mut table = Table::new(["evaluation", "OCaml's bytecode", "subcert", "slower"]);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("programs");
    for (name, what) in PROGRAMS
        .into_iter()
        .filter(|_| options.wants(Rows::Evaluation))
    {
        let [source, twin] = ["typ", "ml"].map(|extension| format!("{name}.{extension}"));
        for file in [&source, &twin] {
            fs::copy(folder.join(file), tools.scratch().join(file))?;
        }
        let mut ours = tools.subcert(&["run", "--unchecked", "--quiet", &source]);
        let mut compiler = Command::new("ocamlc");
        compiler
            .args(["-o", name, &twin])
            .current_dir(tools.scratch());
        let compiled = compiler.status().ok();
        ensure!(
            compiled.is_none_or(|it| it.success()),
            "ocamlc refused {twin}"
        );
        let mut theirs = compiled.map(|_| tools.job(&tools.scratch().join(name), &[]));

        let costs = tools.measure_all([&mut ours].into_iter().chain(&mut theirs))?;
        let (cost, bytecode) = (&costs[0], costs.get(1));
        let mut row = [what.into(), String::new(), table::cost(cost), String::new()];
        if let Some((theirs, bytecode)) = theirs.zip(bytecode) {
            let agree = fs::read(&ours.stdout)? == fs::read(&theirs.stdout)?;
            ensure!(agree, "{source} and {twin} print different results");
            let slower = cost.time_over(bytecode);
            (row[1], row[3]) = (table::cost(bytecode), table::ratios(slower));
            let target = format!("{what}: slower than OCaml's bytecode");
            tools
                .targets
                .hold(&target, slower.median, Target::AtMost(5.0));
        }
        table.push(row);
    }
    Ok(table)
}
