//! What to add to the refusal of a certificate.

use std::path::{Path, PathBuf};

use crate::driver::archive::{self, Format};
use crate::driver::console::quoted;
use crate::driver::outcome::Outcome;
use crate::{Failure, Message, Status};

/// How a certificate came to be verified.
pub struct Advice<'a> {
    pub certificate: &'a Path,
    pub source: Option<&'a Path>,
    /// The folder that was named, if it was found in one.
    pub folder: Option<&'a Path>,
    pub include: &'a [PathBuf],
}

impl Advice<'_> {
    /// Says so if what could not be decoded is a source.
    pub fn undecodable(&self, failure: Failure) -> Failure {
        let source = self.certificate;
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
    pub fn explain(&self, outcome: Outcome, failure: Failure) -> Failure {
        if failure.status != Status::Refused || archive::is_source(self.certificate) {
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
        let source = self.source?;
        let is_beside = |format: Format| format.path_beside(source) == self.certificate;
        let mut command = match self.folder {
            Some(folder) => quoted(folder),
            None if is_beside(Format::Binary) => quoted(source),
            None if is_beside(Format::Json) => quoted(source) + " --format json",
            None => format!("{} -o {}", quoted(source), quoted(self.certificate)),
        };
        for folder in self.include {
            command += &format!(" -I {}", quoted(folder));
        }
        Some(format!("subcert prove {command}"))
    }
}
