//! Verifies one certificate.

use std::path::{Path, PathBuf};

use subcert_syntax::Program;

use super::{Arguments, text};
use crate::archive::{self, Entry, Format};
use crate::report::{self, FileReport, Outcome, Verdict};
use crate::{Certified, Failure, Matched, Message, Status, certified};

pub(super) struct Task<'a> {
    pub arguments: &'a Arguments,
    pub certificate: PathBuf,
    /// The folder that was named, and the certificate's entry in it.
    pub archived: Option<(&'a Path, &'a Entry)>,
}

/// A certificate that the kernel accepts, and that matches its source if it has one.
struct Valid {
    certified: Certified,
    source: Option<(Program, Vec<Matched>)>,
}

impl Task<'_> {
    /// If it is the `only` task, the end of the process is left to free its memory.
    pub fn run(&self, only: bool) -> FileReport {
        let report = FileReport::new(self.source(), &self.certificate, Outcome::Verified);
        match self.validate() {
            Ok(valid) => {
                let report = self.conclude(&valid, report);
                if only {
                    std::mem::forget(valid);
                }
                report
            }
            Err((outcome, failure)) => report.failed(outcome, self.explain(outcome, failure)),
        }
    }

    fn entry(&self) -> Option<&Entry> {
        self.archived.map(|(_, entry)| entry)
    }

    fn source(&self) -> Option<&Path> {
        let archived = self.entry().map(|entry| entry.source.as_path());
        archived.or(self.arguments.source.as_deref())
    }

    fn validate(&self) -> Result<Valid, (Outcome, Failure)> {
        let is = |outcome| move |failure| (outcome, failure);
        if let Some(entry) = self.entry() {
            if !entry.source_exists {
                let failure = Failure::refused(entry.orphan(&self.certificate));
                return Err((Outcome::Orphaned, failure));
            }
            if entry.certificates.is_empty() {
                let cause = format!("{} has no certificate", entry.source.display());
                return Err((Outcome::Missing, Failure::refused(Message::error(cause))));
            }
            archive::require_regular(&self.certificate).map_err(is(Outcome::Error))?;
        }
        let include = &self.arguments.shared.include;
        let load = || match self.entry() {
            Some(entry) => Some(entry.load(include)),
            None => self.source().map(|path| archive::load(path, include)),
        };
        let check = || {
            let decoded =
                certified::read(&self.certificate).and_then(|bytes| certified::decode(&bytes));
            Certified::check(decoded.map_err(is(Outcome::Damaged))?).map_err(is(Outcome::Refused))
        };
        // The longer job goes first, so that it does not wait for another thread to start.
        let (certified, program) = rayon::join(check, load);
        let program = program.transpose().map_err(is(Outcome::Error))?;
        let certified = certified?;
        let matching = |program| {
            certified
                .match_source(&program)
                .map(|matched| (program, matched))
        };
        let source = program
            .map(matching)
            .transpose()
            .map_err(is(Outcome::Stale))?;
        Ok(Valid { certified, source })
    }

    /// Holds a valid certificate to the assumptions allowed, and says what it proves.
    fn conclude(&self, valid: &Valid, mut report: FileReport) -> FileReport {
        let Valid { certified, source } = valid;
        let matching = source
            .as_ref()
            .map(|(program, matched)| (program, &matched[..]));
        let Arguments { json, quiet, .. } = *self.arguments;
        let mut allowed = self.arguments.allow.clone();
        allowed.extend(self.entry().iter().flat_map(|entry| &entry.settings.allow));
        if json {
            report.claims = report::claims(certified, matching, false);
            for claim in &mut report.claims {
                if claim.assumptions.iter().any(|made| !allowed.contains(made)) {
                    claim.verdict = Verdict::Failed;
                }
            }
        }
        if let Err(failure) = certified.require_only(&allowed) {
            let context = format!("{} is refused", self.certificate.display());
            let help = "pass `--allow abort` to accept that";
            let failure = failure.map(|message| message.within(&context).help(help));
            return report.failed(Outcome::Refused, failure);
        }
        report.count_claims(certified);
        let brief = self.archived.is_some();
        if !json && !quiet {
            report.text = text::listing(certified, matching.map(|(_, matched)| matched), brief);
        }
        if !(quiet && brief) {
            report.text += &text::verdict_line(&report, certified);
        }
        report
    }

    /// Adds which certificate is at fault, and how to mend it.
    fn explain(&self, outcome: Outcome, failure: Failure) -> Failure {
        if failure.status != Status::Refused {
            return failure;
        }
        let state = match outcome {
            Outcome::Orphaned => return failure,
            Outcome::Missing => " is missing",
            Outcome::Stale => " is stale",
            Outcome::Refused => " is refused",
            _ => "",
        };
        let context = format!("{}{state}", self.certificate.display());
        let failure = failure.map(|message| message.within(&context));
        match self.prove_command() {
            Some(command) => failure.map(|message| message.help(format!("run `{command}`"))),
            None => failure,
        }
    }

    /// The command that writes this certificate again.
    fn prove_command(&self) -> Option<String> {
        let source = self.source()?;
        let is_beside = |format: Format| format.path_beside(source) == self.certificate;
        let mut command = match self.archived {
            Some((folder, _)) => quoted(folder),
            None if is_beside(Format::Binary) => quoted(source),
            None if is_beside(Format::Json) => quoted(source) + " --format json",
            None => format!("{} -o {}", quoted(source), quoted(&self.certificate)),
        };
        for folder in &self.arguments.shared.include {
            command += &format!(" -I {}", quoted(folder));
        }
        Some(format!("subcert prove {command}"))
    }
}

/// A path as one word of a shell.
fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text
        .chars()
        .all(|c| c.is_alphanumeric() || "/._-".contains(c))
    {
        return text.into_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}
