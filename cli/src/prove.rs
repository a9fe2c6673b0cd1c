//! The `prove` command, and the part of it that `check` shares.

mod linked;
mod plan;
pub mod saving;
mod task;
mod text;

use std::path::PathBuf;

use rayon::prelude::*;
use subcert::{Failure, Message, Status};
use subcert_linker::module_of;
use subcert_verifier::driver::console;
use subcert_verifier::driver::outcome::{FileReport, Outcome, Report};
use subcert_verifier::driver::report::{self, Basis};
use subcert_verifier::driver::verify::SharedFlags;

use crate::files;
use plan::Job;
pub use plan::Plan;
use saving::Saving;
use task::{Caches, Task};

pub const EXAMPLES: &str = "Examples:
  subcert prove sort.typ                write sort.subcert
  subcert prove sort.typ --format json  write sort.subcert.json
  subcert prove main.typ -I ../lib      find included files there too
  subcert prove proofs/                 certify every source in a folder, each beside itself";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Sources, or folders to certify as archives
    #[arg(required = true, value_name = "FILE.typ|DIR")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    saving: Saving,
    /// Print a report in JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    crate::workers::start(arguments.shared.jobs);
    let request = Request {
        paths: &arguments.paths,
        include: &arguments.shared.include,
        saving: Some(&arguments.saving),
        json: arguments.json,
        is_last: true,
    };
    let plan = check_usage(arguments).and_then(|()| Plan::new(&request));
    let mut report = plan.map(|plan| carry_out(&request, plan));
    if let (Ok(report), true) = (&mut report, arguments.saving.is_to_standard_output()) {
        for file in report.files.iter_mut().filter(|file| !file.text.is_empty()) {
            console::note(std::mem::take(&mut file.text).trim_end());
        }
    }
    report::publish(report, arguments.json)
}

fn check_usage(arguments: &Arguments) -> Result<(), Failure> {
    let beside = "there, each certificate is written beside its source";
    let message = match &arguments.paths[..] {
        _ if arguments.saving.output.is_none() => return Ok(()),
        [_, _, ..] => Message::error("-o cannot go with several paths").note(beside),
        [path] if path.is_dir() => {
            Message::error(format!("-o cannot go with the folder {}", path.display())).note(beside)
        }
        _ if arguments.json && arguments.saving.is_to_standard_output() => Message::error(
            "the certificate and the --json report cannot both go to standard output",
        )
        .help("name a file with `-o`; for a certificate in JSON, pass `--format json`"),
        _ => return Ok(()),
    };
    Err(Failure::invalid(message))
}

/// What `prove` or `check` is asked to do.
pub struct Request<'a> {
    pub paths: &'a [PathBuf],
    pub include: &'a [PathBuf],
    /// None if nothing is to be written.
    pub saving: Option<&'a Saving>,
    pub json: bool,
    /// The process ends after it, which frees memory sooner than dropping does.
    pub is_last: bool,
}

/// Proves the sources of the plan, and saves their certificates if that is asked for.
pub fn carry_out(request: &Request, plan: Plan) -> Report {
    let Plan { jobs, mut coverage } = plan;
    let is_alone = matches!(request.paths, [path] if !path.is_dir());
    let caches = Caches::default();
    let run = |job| {
        Task {
            request,
            job,
            is_alone,
            caches: &caches,
        }
        .run()
    };
    let mut linked = linked::prove(request, &jobs, &caches);
    let done = |job: &Job| match linked.is_empty() {
        true => None,
        false => linked.remove(&module_of(&job.source)),
    };
    let done = Vec::from_iter(jobs.iter().map(done));
    let mut reports = match is_alone {
        true => Vec::from_iter(
            jobs.iter()
                .zip(done)
                .map(|(job, done)| done.unwrap_or_else(|| run(job))),
        ),
        false => prove_each(&jobs, done, run),
    };
    // The modules that were proved only because others import them.
    let is_news = |files: &Vec<FileReport>| {
        !(files.iter()).all(|it| matches!(it.outcome, Outcome::Unchanged | Outcome::Checked))
    };
    reports.splice(0..0, linked.into_values().filter(is_news));
    if request.is_last {
        std::mem::forget(caches);
    }
    if request
        .saving
        .is_some_and(|saving| !saving.is_to_standard_output())
    {
        let outputs = jobs.iter().flat_map(|job| &job.outputs);
        files::sweep(outputs.map(|(path, _)| path.as_path()));
    }
    let counted: Vec<&FileReport> = (reports.iter())
        .filter_map(|files| files.iter().find(|file| text::is_proved(file)))
        .collect();
    coverage.include(reports.iter().flatten());
    let basis = Basis::new(reports.iter().flatten(), counted.iter().copied(), coverage);
    let summary = match is_alone {
        true => String::new(),
        false => text::summary(&reports, &counted, &basis, request.saving.is_some()),
    };
    Report {
        files: reports.into_iter().flatten().collect(),
        basis,
        failure: None,
        summary,
    }
}

/// In parallel, under a progress bar, but for those that are `done`.
fn prove_each<'j>(
    jobs: &'j [Job],
    done: Vec<Option<Vec<FileReport>>>,
    run: impl Fn(&'j Job) -> Vec<FileReport> + Sync,
) -> Vec<Vec<FileReport>> {
    console::with_progress("proving", "files", |progress| {
        progress.set(0, jobs.len());
        let results = jobs.par_iter().zip(done).with_max_len(1);
        let results = results.map(|(job, done)| done.unwrap_or_else(|| run(job)));
        results.inspect(|_| progress.advance()).collect()
    })
}
