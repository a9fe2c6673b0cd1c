//! Measures subcert as whole processes, and prints the figures as Markdown tables.
//! `docs/performance.md` gives the method.

mod archives;
mod comparison;
mod editing;
mod evaluation;
mod measure;
mod refusals;
mod scaling;
mod strength;
mod structural;
mod table;
mod targets;
mod tools;
mod workloads;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use tools::Tools;

/// Measures subcert as whole processes, and prints the figures as Markdown tables.
#[derive(Parser)]
struct Options {
    /// The rows to measure, separated by commas [default: all]
    #[arg(long, value_delimiter = ',')]
    only: Vec<Rows>,
    /// The folder of subcert and subcert-verify [default: build them in release mode]
    #[arg(long, value_name = "DIR")]
    binaries: Option<PathBuf>,
    /// The reference's binary, to measure beside subcert
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// The reference's checkout, with its generated tests, for the rows library and tests
    #[arg(long, value_name = "DIR")]
    checkout: Option<PathBuf>,
    /// The output of the reference's `munu.ml 4`, to replace the generated μ/ν pairs
    #[arg(long, value_name = "FILE")]
    munu4: Option<PathBuf>,
    /// The last release's subcert, to measure beside this one
    #[arg(long, value_name = "FILE")]
    released: Option<PathBuf>,
    /// Only count the proofs and the loops that are found in a checkout of TPDB-ARI
    #[arg(long, value_name = "DIR", conflicts_with = "programs")]
    tpdb: Option<PathBuf>,
    /// The same, for the programs of this folder
    #[arg(long, value_name = "DIR")]
    programs: Option<PathBuf>,
    /// Of the refusals, only those whose name holds this text
    #[arg(long, value_name = "TEXT")]
    refusal: Option<String>,
    /// Repeat each command for about this long
    #[arg(long, value_name = "MS", default_value_t = 1000)]
    time: u64,
    /// Only write the generated workloads to this folder
    #[arg(long, value_name = "DIR")]
    write_workloads: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Rows {
    /// Running and verifying the reference's library, and the size of its certificate
    Library,
    /// Proving the reference's tests
    Tests,
    /// Proving 6,144 alternating μ/ν pairs
    Alternation,
    /// Growth with the number of recursive definitions
    Definitions,
    /// Growth with the length of a list literal
    List,
    /// Growth with the depth of nested lets
    Lets,
    /// Growth with the width of a case
    Case,
    /// Growth with the width of a nested match
    Match,
    /// Growth with the size of an `and` group
    Group,
    /// Growth with a chain of helpers that need lemmas
    Lemmas,
    /// Growth with a chain of imports
    Imports,
    /// Growth with the depth of a diamond of imports
    Diamond,
    /// Growth with a chain of types, in every format of `show` too
    Chain,
    /// Growth with the number of claims that fail
    Failures,
    /// Proving random structural recursions, of each kind that is guaranteed
    Structural,
    /// Proving and verifying 1,000 small files
    Archive,
    /// Proving and verifying linked archives of 200 and 2,000 modules
    Linked,
    /// One thread against two, on a large certificate
    Jobs,
    /// One thread against two, on one large closure
    Closure,
    /// Verifying a small certificate, against only starting the process
    Startup,
    /// Running four programs, beside OCaml's bytecode if `ocamlc` is there
    Evaluation,
    /// The language server's diagnostics, after an edit to a 2,000-line file
    Edit,
    /// The language server's memory, over 10,000 edits
    Session,
    /// The memory of inputs that are past a limit. It takes some minutes, and 2 GB
    Refusals,
}

impl Options {
    fn wants(&self, rows: Rows) -> bool {
        self.only.is_empty() || self.only.contains(&rows)
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(folder) = &options.write_workloads {
        let all = workloads::ALL.concat();
        return all
            .iter()
            .try_for_each(|workload| workload.write(folder).map(drop));
    }
    let tools = Tools::new(&options)?;
    if let Some(folder) = &options.programs {
        print!("{}", strength::of_folder(&tools, folder)?);
        return Ok(());
    }
    if let Some(checkout) = &options.tpdb {
        print!("{}", strength::of_database(&tools, checkout)?);
        return Ok(());
    }
    print!("{}", comparison::measure(&tools, &options)?);
    print!("{}", scaling::growth(&tools, &options)?);
    print!("{}", structural::measure(&tools, &options)?);
    print!("{}", archives::measure(&tools, &options)?);
    print!("{}", archives::linked(&tools, &options)?);
    print!("{}", scaling::parallelism(&tools, &options)?);
    print!("{}", scaling::startup(&tools, &options)?);
    print!("{}", evaluation::measure(&tools, &options)?);
    print!("{}", editing::latency(&tools, &options)?);
    print!("{}", editing::memory(&tools, &options)?);
    print!("{}", refusals::measure(&tools, &options)?);
    print!("{}", tools.targets.table());
    Ok(())
}
