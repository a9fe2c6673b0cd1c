//! The `verify` command.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::ClaimKind;
use subcert_notation::Printer;

use crate::archive::{self, Entry};
use crate::console::{self, count};
use crate::report::{self, FileReport, Outcome, Report, Verdict};
use crate::{Assumption, Certified, Failure, Matched, Message, Status, certified, printable};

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
    /// Print a report in JSON
    #[arg(long)]
    json: bool,
    /// Do not list what was proved
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    shared: SharedFlags,
}

/// The end of `--help`, for a command that is typed as `name`.
pub fn help(name: &str) -> String {
    format!(
        "Examples:
  {name} sort.subcert                    list what a certificate proves
  {name} sort.subcert --source sort.typ  and require that it is about this source
  {name} proofs/ --allow abort           check every source in a folder

{EXIT_STATUSES}"
    )
}

pub const EXIT_STATUSES: &str = "Exit status:
  0  all holds
  1  a claim is unproved, or a certificate is refused, damaged or stale
  2  usage, an unreadable file, a syntax or scope error, or a source past a limit
  3  an internal error";

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    console::start_workers(arguments.shared.jobs);
    report::publish(verify_all(arguments), arguments.json)
}

/// One certificate to check.
struct Task<'a> {
    certificate: PathBuf,
    /// The folder that was named, and the certificate's entry in it.
    archived: Option<(&'a Path, &'a Entry)>,
}

fn verify_all(arguments: &Arguments) -> Result<Report, Failure> {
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
        archives.push(path.is_dir().then(|| archive::discover(path)).transpose()?);
    }
    let mut tasks = Vec::new();
    for (path, entries) in arguments.paths.iter().zip(&archives) {
        let Some(entries) = entries else {
            tasks.push(Task {
                certificate: path.clone(),
                archived: None,
            });
            continue;
        };
        for entry in entries {
            tasks.extend(entry.formats().into_iter().map(|format| Task {
                certificate: format.path_beside(&entry.source),
                archived: Some((path, entry)),
            }));
        }
    }
    let files: Vec<FileReport> = console::with_progress("verifying", "certificates", |progress| {
        progress.set(0, tasks.len());
        let reports = tasks
            .par_iter()
            .map(|task| verify_one(task, arguments, tasks.len() == 1));
        reports.inspect(|_| progress.advance(tasks.len())).collect()
    });
    let alone = matches!(tasks[..], [Task { archived: None, .. }]);
    let summary = if alone {
        String::new()
    } else {
        summary(&files)
    };
    Ok(Report { files, summary })
}

fn verify_one(task: &Task, arguments: &Arguments, last: bool) -> FileReport {
    let archived_source = task.archived.map(|(_, entry)| &entry.source);
    let source_path = archived_source
        .or(arguments.source.as_ref())
        .map(PathBuf::as_path);
    let mut report = FileReport::new(source_path, &task.certificate, Outcome::Verified);
    let name = task.certificate.display();
    let refuse = |report: FileReport, outcome, failure: Failure| {
        if failure.status != Status::Refused {
            return report.failed(outcome, failure);
        }
        let named = task.archived.map(|(folder, _)| folder).or(source_path);
        let fix = |message: Message| match named {
            Some(path) => message.help(format!("run `subcert prove {}`", path.display())),
            None => message,
        };
        let context = match outcome {
            Outcome::Missing => format!("{name} is missing"),
            Outcome::Stale => format!("{name} is stale"),
            Outcome::Refused => format!("{name} is refused"),
            _ => name.to_string(),
        };
        report.failed(
            outcome,
            failure.map(|message| fix(message.within(&context))),
        )
    };
    if let Some((_, entry)) = task.archived {
        if !entry.source_exists {
            return report.failed(
                Outcome::Orphaned,
                Failure::refused(entry.orphan(&task.certificate)),
            );
        }
        if entry.certificates.is_empty() {
            let cause = Message::error(format!("{} has no certificate", entry.source.display()));
            return refuse(report, Outcome::Missing, Failure::refused(cause));
        }
    }

    let check = || {
        if task.archived.is_some() {
            archive::require_regular(&task.certificate)
                .map_err(|failure| (Outcome::Error, failure))?;
        }
        let decoded =
            certified::read(&task.certificate).and_then(|bytes| certified::decode(&bytes));
        let certificate = decoded.map_err(|failure| (Outcome::Damaged, failure))?;
        Certified::check(certificate).map_err(|failure| (Outcome::Refused, failure))
    };
    let load = || match task.archived {
        Some((_, entry)) => Some(entry.load(&arguments.shared.include)),
        None => source_path.map(|path| archive::load(path, &arguments.shared.include)),
    };
    let (source, certified) = rayon::join(load, check);
    let source = match source.transpose() {
        Ok(source) => source,
        Err(failure) => return report.failed(Outcome::Error, failure),
    };
    let certified = match certified {
        Ok(certified) => certified,
        Err((outcome, failure)) => return refuse(report, outcome, failure),
    };
    let matched = match source
        .as_ref()
        .map(|source| certified.match_source(source))
        .transpose()
    {
        Ok(matched) => matched,
        Err(failure) => return refuse(report, Outcome::Stale, failure),
    };

    let mut allowed = arguments.allow.clone();
    allowed.extend(
        task.archived
            .iter()
            .flat_map(|(_, entry)| &entry.settings.allow),
    );
    if arguments.json {
        report.claims = report::claims(&certified, source.as_ref().zip(matched.as_deref()), false);
        for claim in &mut report.claims {
            if !claim
                .assumptions
                .iter()
                .all(|assumption| allowed.contains(assumption))
            {
                claim.verdict = Verdict::Failed;
            }
        }
    }
    if let Err(failure) = certified.require_only(&allowed) {
        let help = "pass `--allow abort` to accept that";
        let reword =
            |message: Message| message.within(format_args!("{name} is refused")).help(help);
        return report.failed(Outcome::Refused, failure.map(reword));
    }
    report.proved = certified.certificate().claims.len();
    if !arguments.json {
        if !arguments.quiet {
            report.text = listing(&certified, matched.as_deref(), task.archived.is_some());
        }
        if !(arguments.quiet && task.archived.is_some()) {
            report.text += &verdict_line(&report, &certified);
        }
    }
    if last {
        // The process is about to end, which frees them sooner.
        std::mem::forget((certified, source));
    }
    report
}

/// The statements, each after the abbreviations that it uses, without the repeats that including a
/// file again makes. In `brief`, only the definitions whose type the source does not give.
fn listing(certified: &Certified, matched: Option<&[Matched]>, brief: bool) -> String {
    let certificate = certified.certificate();
    let mut printer = None;
    let (mut latest, mut unnamed) = (FxHashMap::default(), FxHashSet::default());
    let mut text = String::new();
    for (position, claim) in certificate.claims.iter().enumerate() {
        let inferred = claim.kind != ClaimKind::Eval
            && matched.is_some_and(|matched| matched[position].inferred);
        let is_repeat = match claim.kind {
            ClaimKind::Val(name) => {
                latest.insert((name, claim.optional), claim.theorem) == Some(claim.theorem)
            }
            _ => !unnamed.insert((claim.theorem, claim.optional)),
        };
        if is_repeat || brief && !inferred {
            continue;
        }
        let printer = printer.get_or_insert_with(|| Printer::new(certificate));
        let statement = printer.claim(position);
        for definition in printer.definitions() {
            text.extend([&definition.text, "\n"]);
        }
        text += &statement;
        if inferred {
            text += "  (* inferred *)";
        }
        for assumption in certified.assumptions(position) {
            let _ = write!(text, "  (* assumes {assumption} *)");
        }
        text.push('\n');
    }
    text
}

fn verdict_line(report: &FileReport, certified: &Certified) -> String {
    let mut line = format!(
        "verified {}: {}",
        report.certificate,
        count(report.proved, "claim")
    );
    line += &match &report.source {
        Some(source) => format!(", as in {source}"),
        None => ", not compared with a source".to_owned(),
    };
    let aborting = certified.assuming(Assumption::Abort).count();
    if aborting > 0 {
        line += &format!("; {aborting} may abort");
    }
    format!("{}\n", printable(&line))
}

fn summary(files: &[FileReport]) -> String {
    let with = |outcome| files.iter().filter(|file| file.outcome == outcome).count();
    let claims = count(files.iter().map(|file| file.proved).sum(), "claim");
    let mut line = format!(
        "verified {}, {claims}",
        count(with(Outcome::Verified), "certificate")
    );
    for (outcome, word) in [
        (Outcome::Missing, "missing"),
        (Outcome::Stale, "stale"),
        (Outcome::Damaged, "damaged"),
        (Outcome::Orphaned, "orphaned"),
        (Outcome::Refused, "refused"),
        (Outcome::Error, "not checked"),
    ] {
        if with(outcome) > 0 {
            line += &format!("; {} {word}", with(outcome));
        }
    }
    line + "\n"
}
