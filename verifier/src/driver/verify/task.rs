//! Verifies one certificate.

use std::path::{Path, PathBuf};

use subcert_language::Source;
use subcert_linker::Part;

use super::{Arguments, strict};
use crate::current::Certified;
use crate::driver::archive::{self, Entry};
use crate::driver::linked;
use crate::driver::outcome::{FileReport, Outcome};
use crate::driver::proved::Proved;
use crate::driver::reader::Reader;
use crate::driver::report::advice::Advice;
use crate::driver::report::{Caveats, Statements, Verdict, text};
use crate::{Failure, Matched, Message, certified, reading};

pub(super) struct Task<'a> {
    pub arguments: &'a Arguments,
    pub certificate: PathBuf,
    /// The folder that was named, and the certificate's entry in it.
    pub archived: Option<(&'a Path, &'a Entry)>,
    /// For the file that `--source` names.
    pub reader: Option<&'a Result<Reader, Failure>>,
}

/// A certificate that the kernel accepts, and that matches its source if it has one.
struct Valid {
    certified: Certified,
    source: Option<(Source, Vec<Matched>)>,
}

/// What a file holds.
enum Content {
    Checked(Certified),
    /// It is linked once its source is known.
    Linked(Part),
}

impl Task<'_> {
    /// If it is the `only` task, the end of the process is left to free its memory.
    pub fn run(&self, only: bool) -> FileReport {
        let mut warnings = Vec::new();
        match self.validate(&mut warnings) {
            Ok(valid) => {
                let matching = (valid.source.as_ref()).map(|(source, pairs)| (source, &pairs[..]));
                let proved = Proved::whole(&valid.certified, matching);
                let report = Statements::with(&valid.certified, matching, |statements| {
                    self.conclude(&proved, statements, warnings)
                });
                if only {
                    std::mem::forget(valid);
                }
                report
            }
            Err((outcome, failure)) => {
                let mut report = self.refuse(outcome, failure);
                report.messages.extend(warnings);
                report
            }
        }
    }

    pub fn refuse(&self, outcome: Outcome, failure: Failure) -> FileReport {
        let report = FileReport::new(self.source(), &self.certificate, outcome);
        report.failed(outcome, self.advice().explain(outcome, failure))
    }

    pub fn is_strict(&self) -> bool {
        self.arguments.strict
    }

    fn advice(&self) -> Advice<'_> {
        Advice {
            certificate: &self.certificate,
            source: self.source(),
            folder: self.archived.map(|(folder, _)| folder),
            include: &self.arguments.shared.include,
        }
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
        let load = || match (self.entry(), self.source().zip(self.reader)) {
            (Some(entry), _) => entry.load(&self.arguments.shared.include).map(Some),
            (None, Some((source, reader))) => {
                let loaded = reader.as_ref().map_err(Failure::clone)?.file(source);
                (loaded.map(Some)).map_err(|error| archive::load_failure(source, error))
            }
            (None, None) => Ok(None),
        };
        let check = || {
            let bytes = reading::read(&self.certificate).map_err(is(Outcome::Damaged))?;
            let decoded =
                certified::decode(&bytes).map_err(|failure| self.advice().undecodable(failure));
            if decoded.is_err() && subcert_linker::is_linked(&bytes) {
                return (linked::decode(&bytes).map(Content::Linked)).map_err(is(Outcome::Damaged));
            }
            drop(bytes);
            let certified = Certified::check(decoded.map_err(is(Outcome::Damaged))?);
            certified
                .map(Content::Checked)
                .map_err(is(Outcome::Refused))
        };
        // The longer job goes first, so that it does not wait for another thread to start.
        let (content, loaded) = rayon::join(check, load);
        let program = loaded.map_err(is(Outcome::Error))?.map(|loaded| {
            warnings.extend(loaded.warnings.iter().map(|it| loaded.warn(it)));
            loaded.source
        });
        let certified = match content? {
            Content::Checked(certified) => certified,
            Content::Linked(part) => linked::link_one(&self.certificate, &part, program.as_ref())?,
        };
        let matching = |program: Source| {
            certified
                .match_reading(&program)
                .map(|matched| (program, matched))
        };
        let source = program
            .map(matching)
            .transpose()
            .map_err(is(Outcome::Stale))?;
        Ok(Valid { certified, source })
    }

    /// Holds a valid certificate to the assumptions allowed, and says what it proves.
    pub fn conclude(
        &self,
        proved: &Proved,
        statements: &mut Statements,
        warnings: Vec<Message>,
    ) -> FileReport {
        let mut report = FileReport::new(self.source(), &self.certificate, Outcome::Verified);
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
            report.list_claims(proved, statements, false);
            for claim in &mut report.claims {
                if claim.assumptions.iter().any(|made| !allowed.contains(made)) {
                    claim.verdict = Verdict::Failed;
                }
            }
        }
        report.caveats = Caveats::of(proved, false);
        let context = format!("{} is refused", self.certificate.display());
        let accepted = if strict {
            strict::require(proved, warnings.len())
        } else {
            let help = "pass `--allow abort` to accept that";
            let accepted = proved.require_only(&allowed);
            accepted.map_err(|failure| failure.map(|message| message.help(help)))
        };
        if let Err(failure) = accepted {
            let failure = failure.map(|message| message.within(&context));
            report = report.failed(Outcome::Refused, failure);
        } else {
            report.count_claims(proved);
            let brief = self.archived.is_some();
            if !json && !quiet {
                text::list(&mut report, proved, statements, brief);
            }
            if !(quiet && brief) {
                report.text += &text::verdict_line(&report);
            }
        }
        report.messages.extend(warnings);
        report
    }
}
