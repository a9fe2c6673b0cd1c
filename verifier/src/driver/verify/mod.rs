//! The `verify` command.

mod batches;
mod strict;
mod task;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use subcert_linker::module_of;

use super::archive::{self, Coverage, Format};
use super::console::{self, Progress};
use super::linked;
use super::outcome::{FileReport, Report};
use super::reader::Reader;
use super::report::{self, Basis, text};
use crate::{Assumption, Failure, Message, Status};
use batches::Batches;
use task::Task;

/// The flags of every command that reads a source.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct SharedFlags {
    /// Look for included files in DIR too
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Use N threads [default: one per core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Certificates in either encoding, or folders to check as archives
    #[arg(required = true, value_name = "CERT|DIR")]
    paths: Vec<PathBuf>,
    /// Require that the certificate states exactly the claims of this file
    #[arg(long, value_name = "FILE.typ")]
    source: Option<PathBuf>,
    /// Accept claims that rest on this assumption
    #[arg(long, value_name = "ASSUMPTION")]
    allow: Vec<Assumption>,
    /// Refuse assumptions, inferred types, open `?` claims, excluded sources and warnings,
    /// whatever is allowed
    #[arg(long)]
    strict: bool,
    /// Print a report in JSON
    #[arg(long)]
    json: bool,
    /// Do not list what was proved
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    pub shared: SharedFlags,
}

/// The end of `--help`, for a command that is typed as `name`.
pub fn help(name: &str) -> String {
    format!(
        "Examples:
  {name} sort.subcert                    list what a certificate proves
  {name} sort.subcert --source sort.typ  and require that it is about this source
  {name} proofs/ --allow abort           check every source in a folder
  {name} proofs/ --strict                and accept nothing that is assumed or left out

{EXIT_STATUSES}"
    )
}

pub const EXIT_STATUSES: &str = "Exit status:
  0  all holds
  1  a claim is unproved, or a certificate is refused, damaged or stale
  2  usage, an unreadable file, a syntax or scope error, or a source past a limit
  3  an internal error";

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    report::publish(verify_all(arguments), arguments.json)
}

/// Requires that each source of a folder has a valid certificate, whatever that assumes.
pub fn require_fresh(folder: &Path, shared: &SharedFlags) -> Result<(), Failure> {
    let report = verify_all(&Arguments {
        paths: vec![folder.into()],
        source: None,
        allow: vec![Assumption::Abort],
        strict: false,
        json: false,
        quiet: true,
        shared: shared.clone(),
    })?;
    match report.status() {
        Status::Success => Ok(()),
        status => Err(Failure::new(
            status,
            report.files.into_iter().flat_map(|it| it.messages),
        )),
    }
}

fn verify_all(arguments: &Arguments) -> Result<Report, Failure> {
    let mut coverage = Coverage::default();
    let mut archives = Vec::new();
    for path in &arguments.paths {
        if path.is_dir() && arguments.source.is_some() {
            let message = Message::error(format!(
                "--source cannot go with the folder {}",
                path.display()
            ));
            return Err(Failure::invalid(message.note(
                "there, each certificate is checked against the source beside it",
            )));
        }
        archives.push(
            path.is_dir()
                .then(|| archive::discover(path, &mut coverage))
                .transpose()?,
        );
    }
    let reader = arguments.source.as_ref().map(|source| {
        let settings = archive::settings_of(source, &mut coverage)?;
        Ok(Reader::new(settings.as_deref(), &arguments.shared.include))
    });
    let mut tasks = Vec::new();
    for (path, entries) in arguments.paths.iter().zip(&archives) {
        let Some(entries) = entries else {
            tasks.push(Task {
                arguments,
                certificate: path.clone(),
                archived: None,
                reader: reader.as_ref(),
            });
            continue;
        };
        for entry in entries {
            tasks.extend(entry.formats().into_iter().map(|format| Task {
                arguments,
                certificate: format.path_beside(&entry.source),
                archived: Some((path, entry)),
                reader: None,
            }));
        }
    }
    let files: Vec<FileReport> = console::with_progress("verifying", "certificates", |progress| {
        progress.set(0, tasks.len());
        let linked = verify_linked(&tasks, progress);
        let run = |(task, report): (&Task, Option<FileReport>)| {
            report.unwrap_or_else(|| {
                let report = task.run(tasks.len() == 1);
                progress.advance();
                report
            })
        };
        tasks.par_iter().zip(linked).map(run).collect()
    });
    coverage.include(&files);
    let failure = strict::excluded(&coverage).filter(|_| arguments.strict);
    let basis = Basis::new(files.iter(), &files, coverage);
    let mut summary = basis.coverage.lines(!arguments.quiet && failure.is_none());
    if !matches!(tasks[..], [Task { archived: None, .. }]) {
        summary += &text::summary(&files, &basis, failure.is_some());
    }
    Ok(Report {
        files,
        basis,
        failure,
        summary,
    })
}

/// By task: its report, if it is one of the linked certificates of a linked archive.
fn verify_linked(tasks: &[Task], progress: &Progress) -> Vec<Option<FileReport>> {
    let mut reports = Vec::from_iter(tasks.iter().map(|_| None));
    for format in Format::ALL {
        // By settings file, the tasks of each module.
        let mut archives = BTreeMap::<_, (_, BTreeMap<_, _>)>::new();
        for (position, task) in tasks.iter().enumerate() {
            if let Some((_, entry)) = task.archived
                && entry.settings.linked
                && entry.certificates.contains(&format)
                && task.certificate == format.path_beside(&entry.source)
            {
                let archive = archives.entry(module_of(&entry.settings.path()));
                let (_, modules) = archive.or_insert((&entry.settings, BTreeMap::new()));
                modules.insert(module_of(&entry.source), position);
            }
        }
        for (settings, positions) in archives.into_values() {
            // If the rest of the archive cannot be listed, each certificate is verified alone.
            let members = linked::members(settings).unwrap_or_default();
            let reader = Reader::new(Some(settings), &tasks[0].arguments.shared.include);
            let own = positions.iter().map(|(it, &at)| (it.clone(), &tasks[at]));
            for (module, report) in Batches::run(reader, format, members, own.collect(), progress) {
                reports[positions[&module]] = Some(report);
            }
        }
    }
    reports
}
