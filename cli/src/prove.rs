//! The `prove` command.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use subcert::{Assumption, Failure, Message, Program, Status};
use subcert_certificate::{Encoding, MAX_BINARY_BYTES, MAX_JSON_BYTES};
use subcert_prover::{Control, Prover, Verdict};
use subcert_syntax::{Auxiliary, ClaimId, SourceFile};
use subcert_verifier::archive::{self, Entry, Format};
use subcert_verifier::console::{self, count};
use subcert_verifier::printable;
use subcert_verifier::report::{self, ClaimReport, FileReport, Outcome, Report};
use subcert_verifier::verify::SharedFlags;

use crate::keep::Fresh;
use crate::{files, pipeline};

pub const EXAMPLES: &str = "Examples:
  subcert prove sort.typ                write sort.subcert
  subcert prove sort.typ --format json  write sort.subcert.json
  subcert prove main.typ -I ../lib      find included files there too
  subcert prove proofs/                 certify every source in a folder, each beside itself";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A source, or a folder to certify as an archive
    #[arg(value_name = "FILE.typ|DIR")]
    path: PathBuf,
    /// Write the certificate here [default: beside the source]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// How to encode it [default: json if OUT ends in .json, otherwise binary]
    #[arg(long)]
    format: Option<Format>,
    /// Replace a certificate even if it is up to date
    #[arg(long)]
    force: bool,
    /// Print a report in JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    console::start_workers(arguments.shared.jobs);
    let report = if arguments.path.is_dir() {
        prove_archive(arguments)
    } else {
        Ok(prove_file(arguments))
    };
    report::publish(report, arguments.json)
}

/// A source, and where its certificates go.
struct Task<'a> {
    arguments: &'a Arguments,
    source: &'a Path,
    outputs: Vec<(PathBuf, Format)>,
    allowed: &'a [Assumption],
}

fn prove_file(arguments: &Arguments) -> Report {
    let (source, named) = (&arguments.path, arguments.output.as_ref());
    let ends_in_json = named.is_some_and(|path| path.extension().is_some_and(|end| end == "json"));
    let format = arguments.format.unwrap_or(if ends_in_json {
        Format::Json
    } else {
        Format::Binary
    });
    let output = named.cloned().unwrap_or_else(|| format.path_beside(source));
    let task = Task {
        arguments,
        source,
        outputs: vec![(output, format)],
        allowed: &[],
    };
    let files = match archive::load(source, &arguments.shared.include) {
        Ok(program) => {
            let files = task.finish(&program, pipeline::search(&program));
            std::mem::forget(program);
            files
        }
        Err(failure) => vec![task.failed(failure)],
    };
    Report {
        files,
        summary: String::new(),
    }
}

fn prove_archive(arguments: &Arguments) -> Result<Report, Failure> {
    if arguments.output.is_some() {
        let message = Message::error(format!(
            "-o cannot go with the folder {}",
            arguments.path.display()
        ));
        return Err(Failure::invalid(
            message.note("there, each certificate is written beside its source"),
        ));
    }
    let entries = archive::discover(&arguments.path)?;
    let reports: Vec<Vec<FileReport>> = console::with_progress("proving", "files", |progress| {
        progress.set(0, entries.len());
        let reports = entries
            .par_iter()
            .with_max_len(1)
            .map(|entry| prove_entry(entry, arguments));
        reports
            .inspect(|_| progress.advance(entries.len()))
            .collect()
    });
    Ok(Report {
        summary: summary(&reports),
        files: reports.into_iter().flatten().collect(),
    })
}

fn prove_entry(entry: &Entry, arguments: &Arguments) -> Vec<FileReport> {
    // Every certificate that is there is kept fresh, since `verify` looks at them all.
    let mut formats = entry.certificates.clone();
    match arguments.format {
        _ if !entry.source_exists => {}
        Some(format) if !formats.contains(&format) => formats.push(format),
        _ => formats = entry.formats(),
    }
    let outputs = formats
        .into_iter()
        .map(|format| (format.path_beside(&entry.source), format));
    if !entry.source_exists {
        let orphan = |(path, _): (PathBuf, _)| FileReport {
            messages: vec![entry.orphan(&path).warning()],
            ..FileReport::new(Some(&entry.source), &path, Outcome::Orphaned)
        };
        return outputs.map(orphan).collect();
    }
    let task = Task {
        arguments,
        source: &entry.source,
        outputs: outputs.collect(),
        allowed: &entry.settings.allow,
    };
    let mut reports = match entry.load(&arguments.shared.include) {
        Ok(program) => task.finish(&program, Prover::new().prove(&program, &Control::default())),
        Err(failure) => vec![task.failed(failure)],
    };
    for report in &mut reports {
        if report.outcome == Outcome::Unchanged {
            report.text.clear();
        }
    }
    reports
}

impl Task<'_> {
    /// Checks what the prover found and saves it. One report per certificate, or one failure.
    fn finish(&self, program: &Program, outcome: subcert_prover::Outcome) -> Vec<FileReport> {
        let verdicts: Vec<report::Verdict> = outcome.verdicts.iter().map(reported).collect();
        let (certified, matched) = match subcert::certify(program, outcome) {
            Ok(proof) => proof,
            Err(failure) => return vec![self.unproved(program, &verdicts, failure)],
        };
        let mut reports = Vec::new();
        for (path, format) in &self.outputs {
            let bytes = match format {
                Format::Binary => certified.certificate().to_binary(),
                Format::Json => certified.certificate().to_json().into_bytes(),
            };
            let fresh = Fresh {
                program,
                certified: &certified,
                matched: &matched,
                bytes: &bytes,
            };
            let mut report = FileReport::new(Some(self.source), path, Outcome::Written);
            match self.save(&fresh, path) {
                Ok(outcome) => report.outcome = outcome,
                Err(failure) => {
                    reports.push(report.failed(Outcome::Error, failure));
                    continue;
                }
            }
            let warning = pipeline::assumption_warning(&certified, self.allowed);
            let explain = |warning: Message| {
                warning
                    .within(self.source.display())
                    .help("`verify` will need `--allow abort`")
            };
            report.messages.extend(warning.map(explain));
            if self.arguments.json {
                report.claims = report::claims(&certified, Some((program, &matched)), true);
            }
            report.count_claims(&certified);
            report.text = success_line(&report, &shown_verdicts(program, &verdicts).1);
            reports.push(report);
        }
        if self.source == self.arguments.path {
            // The process is about to end, which frees it sooner.
            std::mem::forget(certified);
        }
        reports
    }

    fn save(&self, fresh: &Fresh, path: &Path) -> Result<Outcome, Failure> {
        files::protect(
            path,
            fresh.program.sources().files().filter_map(SourceFile::path),
        )?;
        if !self.arguments.force && fresh.adds_nothing_to(path) {
            return Ok(Outcome::Unchanged);
        }
        let limit = match Encoding::of(fresh.bytes) {
            Some(Encoding::Json) => MAX_JSON_BYTES,
            _ => MAX_BINARY_BYTES,
        };
        if fresh.bytes.len() > limit {
            let text = format!(
                "{} would be past the limit of {limit} bytes",
                path.display()
            );
            return Err(Failure::invalid(
                Message::error(text).help("split the source"),
            ));
        }
        match self.arguments.output {
            Some(_) => files::write_named(path, fresh.bytes)?,
            None => files::replace(path, fresh.bytes)?,
        }
        Ok(Outcome::Written)
    }

    fn failed(&self, failure: Failure) -> FileReport {
        FileReport::new(Some(self.source), &self.outputs[0].0, Outcome::Error)
            .failed(Outcome::Unproved, failure)
    }

    fn unproved(
        &self,
        program: &Program,
        verdicts: &[report::Verdict],
        failure: Failure,
    ) -> FileReport {
        let mut report = self.failed(failure);
        let (claims, verdicts) = shown_verdicts(program, verdicts);
        let cause = if report.outcome == Outcome::Unproved {
            let failed = number_of(report::Verdict::Failed, &verdicts);
            format!("{failed} of {} failed", count(verdicts.len(), "claim"))
        } else if report.status == Status::Invalid {
            "past a limit".to_owned()
        } else {
            "internal error".to_owned()
        };
        let source = self.source.to_string_lossy();
        report.text = format!("{}: {cause}; nothing was written\n", printable(&source));
        if self.arguments.json && report.outcome == Outcome::Unproved {
            let claim = |(id, verdict)| ClaimReport::from_source(program, id, verdict);
            report.claims = claims.into_iter().zip(verdicts).map(claim).collect();
        }
        report
    }
}

/// The source's own claims, and the imported definitions that failed. A member of an `and` group
/// stands or falls with the group's record.
fn shown_verdicts(
    program: &Program,
    verdicts: &[report::Verdict],
) -> (Vec<ClaimId>, Vec<report::Verdict>) {
    let mut verdicts = verdicts.to_vec();
    let mut shown = (Vec::new(), Vec::new());
    for (id, claim) in (0..).map(ClaimId).zip(program.claims()) {
        if let Some(group) = program.membership(id).map(|member| member.group)
            && verdicts[group.index()] == report::Verdict::Failed
        {
            verdicts[id.index()] = report::Verdict::Failed;
        }
        let verdict = verdicts[id.index()];
        match program.auxiliary(claim) {
            Some(Auxiliary::Imported) if verdict == report::Verdict::Failed => {}
            Some(_) => continue,
            None => {}
        }
        shown.extend([(id, verdict)]);
    }
    shown
}

fn reported(verdict: &Verdict) -> report::Verdict {
    match verdict {
        Verdict::Proved { .. } => report::Verdict::Proved,
        Verdict::Refused => report::Verdict::Refused,
        Verdict::Open => report::Verdict::Open,
        Verdict::Failed(_) => report::Verdict::Failed,
    }
}

fn number_of(wanted: report::Verdict, verdicts: &[report::Verdict]) -> usize {
    verdicts
        .iter()
        .filter(|&&verdict| verdict == wanted)
        .count()
}

fn success_line(report: &FileReport, verdicts: &[report::Verdict]) -> String {
    let source = report.source.as_deref().unwrap_or_default();
    let mut line = format!("proved {source}: {}", report::tally([report]));
    for (verdict, words) in [
        (report::Verdict::Refused, "`!` refused as expected"),
        (report::Verdict::Open, "`?` left open"),
    ] {
        if let number @ 1.. = number_of(verdict, verdicts) {
            line += &format!(", {number} {words}");
        }
    }
    line += &match report.outcome {
        Outcome::Written => format!("; wrote {}", report.certificate),
        _ => format!("; {} is up to date", report.certificate),
    };
    format!("{}\n", printable(&line))
}

/// `sources` has the reports of each source.
fn summary(sources: &[Vec<FileReport>]) -> String {
    let with = |outcome| {
        sources
            .iter()
            .flatten()
            .filter(|file| file.outcome == outcome)
            .count()
    };
    let is_certified =
        |file: &&FileReport| matches!(file.outcome, Outcome::Written | Outcome::Unchanged);
    let certified = sources
        .iter()
        .filter_map(|files| files.iter().find(is_certified));
    let mut line = format!(
        "proved {}, {}; {} written, {} up to date",
        count(certified.clone().count(), "file"),
        report::tally(certified),
        count(with(Outcome::Written), "certificate"),
        with(Outcome::Unchanged),
    );
    if let failed @ 1.. = with(Outcome::Unproved) + with(Outcome::Error) {
        line += &format!("; {} failed", count(failed, "file"));
    }
    line + "\n"
}
