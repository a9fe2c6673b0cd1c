//! The inputs that pass each limit at the highest cost in memory.

mod certificates;
mod sources;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::measure::{Cost, Job};
use crate::table::{self, Table};
use crate::targets::Target;
use crate::tools::Tools;
use crate::{Options, Rows};

/// The address space that each command is given, in the kilobytes of `ulimit -v`.
const ADDRESS_SPACE: u32 = 4_000_000;

/// Writes a file. It is never held in memory, since a child starts with its parent's peak.
type Generator = fn(&mut dyn Write) -> io::Result<()>;

/// An input, and how it must be refused.
struct Case {
    what: &'static str,
    files: &'static [(&'static str, Generator)],
    /// The arguments of `subcert`. Those of `verify` are also given to `subcert-verify`.
    arguments: &'static [&'static str],
    status: i32,
    message: &'static str,
}

pub fn measure(tools: &Tools, options: &Options) -> Result<Table<3>> {
    let mut table = Table::new(["refusals", "`subcert`", "`subcert-verify`"]);
    if !options.wants(Rows::Refusals) {
        return Ok(table);
    }
    let is_chosen = |case: &&Case| (options.refusal.iter()).all(|word| case.what.contains(word));
    let mut highest = 0;
    for case in sources::CASES
        .iter()
        .chain(certificates::CASES)
        .filter(is_chosen)
    {
        let folder = tempfile::tempdir_in(tools.scratch())?;
        for (name, generate) in case.files {
            let mut out = BufWriter::new(File::create(folder.path().join(name))?);
            generate(&mut out).and_then(|()| out.flush())?;
        }
        let mut cost = |job| -> Result<String> {
            let cost = case.refuse(job, folder.path()).context(case.what)?;
            highest = cost.memory.max(highest);
            Ok(table::cost(&cost))
        };
        let whole = cost(tools.subcert(case.arguments))?;
        let standalone = match case.arguments {
            ["verify", arguments @ ..] => cost(tools.subcert_verify(arguments))?,
            _ => String::new(),
        };
        eprintln!("{}: {whole} {standalone}", case.what);
        table.push([case.what.into(), whole, standalone]);
    }
    let what = "the most memory that a refusal takes";
    (tools.targets).hold(what, highest as f64, Target::Under(2_000_000_000));
    Ok(table)
}

impl Case {
    /// Runs the job once, on two threads. Any other end than the expected one is no figure.
    fn refuse(&self, mut job: Job, folder: &Path) -> Result<Cost> {
        if cfg!(target_os = "linux") {
            let mut shell = Command::new("sh");
            shell
                .arg("-c")
                .arg(format!("ulimit -v {ADDRESS_SPACE} && exec \"$0\" \"$@\""));
            shell
                .arg(job.command.get_program())
                .args(job.command.get_args());
            job.command = shell;
        }
        job.command.args(["--jobs", "2"]).current_dir(folder);
        job.status = self.status;
        let cost = job.run()?;
        let said = fs::read_to_string(&job.stderr)?;
        ensure!(
            said.contains(self.message),
            "expected {:?} in:\n{said}",
            self.message
        );
        Ok(cost)
    }
}

fn repeat(out: &mut dyn Write, piece: impl AsRef<[u8]>, times: usize) -> io::Result<()> {
    (0..times).try_for_each(|_| out.write_all(piece.as_ref()))
}
