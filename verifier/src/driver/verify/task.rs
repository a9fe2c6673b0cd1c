//! Verifies one certificate.

use std::path::{Path, PathBuf};

use subcert_syntax::{Loader, Program};

use super::{Arguments, strict, text};
use crate::current::Certified;
use crate::driver::archive::{self, Entry, Format};
use crate::driver::basis::Caveats;
use crate::driver::console::quoted;
use crate::driver::report::{FileReport, Outcome, Verdict};
use crate::{Failure, Matched, Message, Status, certified, reading};

pub(super) struct Task<'a> {
    pub arguments: &'a Arguments,
    pub certificate: PathBuf,
    /// The folder that was named, and the certificate's entry in it.
    pub archived: Option<(&'a Path, &'a Entry)>,
    /// For the file that `--source` names.
    pub loader: Option<&'a Result<Loader, Failure>>,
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
        let mut warnings = Vec::new();
        let mut report = match self.validate(&mut warnings) {
            Ok(valid) => {
                let report = self.conclude(&valid, report);
                if only {
                    std::mem::forget(valid);
                }
                report
            }
            Err((outcome, failure)) => report.failed(outcome, self.explain(outcome, failure)),
        };
        report.messages.extend(warnings);
        report
    }

    fn entry(&self) -> Option<&Entry> {
        self.archived.map(|(_, entry)| entry)
    }

    fn source(&self) -> Option<&Path> {
        let archived = self.entry().map(|entry| entry.source.as_path());
        archived.or(self.arguments.source.as_deref())
    }

    fn validate(&self, warnings: &mut Vec<Message>) -> Result<Valid, (Outcome, Failure)> {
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
        let load = || match (self.entry(), self.source().zip(self.loader)) {
            (Some(entry), _) => entry.load(&self.arguments.shared.include).map(Some),
            (None, Some((source, loader))) => {
                let loaded = loader.as_ref().map_err(Failure::clone)?.load_file(source);
                (loaded.map(Some)).map_err(|error| archive::load_failure(source, error))
            }
            (None, None) => Ok(None),
        };
        let check = || {
            let bytes = reading::read(&self.certificate).map_err(is(Outcome::Damaged))?;
            let decoded = certified::decode(&bytes).map_err(|failure| self.undecodable(failure));
            drop(bytes);
            Certified::check(decoded.map_err(is(Outcome::Damaged))?).map_err(is(Outcome::Refused))
        };
        // The longer job goes first, so that it does not wait for another thread to start.
        let (certified, program) = rayon::join(check, load);
        let program = program.map_err(is(Outcome::Error))?;
        warnings.extend(program.iter().flat_map(Message::warnings));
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
        let Arguments {
            json,
            quiet,
            strict,
            ..
        } = *self.arguments;
        let mut allowed = self.arguments.allow.clone();
        allowed.extend(self.entry().iter().flat_map(|entry| &entry.settings.allow));
        if strict {
            allowed.clear();
        }
        if json {
            report.list_claims(certified, matching, false);
            for claim in &mut report.claims {
                if claim.assumptions.iter().any(|made| !allowed.contains(made)) {
                    claim.verdict = Verdict::Failed;
                }
            }
        }
        report.caveats = Caveats::of(certified, matching, false);
        let context = format!("{} is refused", self.certificate.display());
        let accepted = if strict {
            strict::require(certified, matching)
        } else {
            let help = "pass `--allow abort` to accept that";
            let accepted = certified.require_only(&allowed);
            accepted.map_err(|failure| failure.map(|message| message.help(help)))
        };
        if let Err(failure) = accepted {
            let failure = failure.map(|message| message.within(&context));
            return report.failed(Outcome::Refused, failure);
        }
        report.count_claims(certified);
        let brief = self.archived.is_some();
        if !json && !quiet {
            text::list(&mut report, certified, matching, brief);
        }
        if !(quiet && brief) {
            report.text += &text::verdict_line(&report);
        }
        report
    }

    /// Says so if what could not be decoded is a source.
    fn undecodable(&self, failure: Failure) -> Failure {
        let source = &self.certificate;
        if !archive::is_source(source) {
            return failure;
        }
        let title = format!("{} is a source, not a certificate", source.display());
        let mut message = Message::error(title);
        let beside = Format::ALL.map(|format| format.path_beside(source));
        let existing = beside.iter().find(|path| path.is_file());
        let (certificate, source) = (quoted(existing.unwrap_or(&beside[0])), quoted(source));
        if existing.is_none() {
            message = message.help(format!(
                "write its certificate with `subcert prove {source}`"
            ));
        }
        Failure::refused(message.help(format!(
            "type `subcert verify {certificate} --source {source}`"
        )))
    }

    /// Adds which certificate is at fault, and how to mend it.
    fn explain(&self, outcome: Outcome, failure: Failure) -> Failure {
        if failure.status != Status::Refused || archive::is_source(&self.certificate) {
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
