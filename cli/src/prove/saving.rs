//! Where the certificates of a source go, and their writing.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use subcert::current::Certified;
use subcert::{Failure, Message};
use subcert_certificate::current::Certificate;
use subcert_certificate::{MAX_BINARY_BYTES, MAX_JSON_BYTES};
use subcert_syntax::SourceFile;
use subcert_verifier::driver::archive::{Entry, Format};
use subcert_verifier::driver::console;
use subcert_verifier::driver::outcome::{FileReport, Outcome};
use subcert_verifier::driver::proved::Matching;

use super::Job;
use crate::files;
use crate::keep::Fresh;

#[derive(Debug, clap::Args)]
pub struct Saving {
    /// Write the certificate here, or with `-` to standard output [default: beside the source]
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// How to encode it [default: json if OUT ends in .json, otherwise binary]
    #[arg(long)]
    format: Option<Format>,
    /// Replace a certificate even if it is up to date
    #[arg(long)]
    pub(super) force: bool,
}

impl Saving {
    pub(super) fn is_to_standard_output(&self) -> bool {
        self.output
            .as_deref()
            .is_some_and(files::is_standard_output)
    }

    /// For a source that was named on its own: the certificate asked for, then the other one if it
    /// is there, since `verify` looks at both.
    pub(super) fn outputs_of(&self, source: &Path) -> Vec<(PathBuf, Format)> {
        if let Some(output) = &self.output {
            return vec![(
                output.clone(),
                self.format.unwrap_or_else(|| format_named(output)),
            )];
        }
        let asked = self.format.unwrap_or_default();
        let is_other = |&format: &Format| format != asked && format.path_beside(source).is_file();
        beside(
            source,
            [asked]
                .into_iter()
                .chain(Format::ALL.into_iter().filter(is_other)),
        )
    }

    pub(super) fn outputs_in_archive(&self, entry: &Entry) -> Vec<(PathBuf, Format)> {
        let mut formats = entry.certificates.clone();
        match self.format {
            _ if !entry.source_exists => {}
            Some(format) if !formats.contains(&format) => formats.push(format),
            _ => formats = entry.formats(),
        }
        beside(&entry.source, formats)
    }

    /// One report per output of the job.
    pub(super) fn save_all(
        &self,
        job: &Job,
        certified: &Certified,
        (program, matched): Matching,
    ) -> Vec<FileReport> {
        let save = |(path, format): &(PathBuf, Format)| {
            let bytes = encode(certified.certificate(), *format);
            let fresh = Fresh {
                program,
                certified,
                matched,
                bytes: &bytes,
            };
            let report = |outcome| FileReport::new(Some(&job.source), path, outcome);
            match self.save(&fresh, path, *format) {
                Ok(outcome) => FileReport {
                    messages: Vec::from_iter(self.left_stale(&job.source, &fresh)),
                    ..report(outcome)
                },
                Err(failure) => report(Outcome::Error).failed(Outcome::Error, failure),
            }
        };
        job.outputs.iter().map(save).collect()
    }

    fn save(&self, fresh: &Fresh, path: &Path, format: Format) -> Result<Outcome, Failure> {
        let is_printed = self.is_to_standard_output();
        files::protect(
            path,
            fresh.program.sources().files().filter_map(SourceFile::path),
        )?;
        if !self.force && !is_printed && fresh.adds_nothing_to(path) {
            return Ok(Outcome::Unchanged);
        }
        require_within_limit(path, fresh.bytes, format)?;
        match self.output {
            Some(_) if is_printed => print(fresh.bytes, format)?,
            Some(_) => files::write_named(path, fresh.bytes)?,
            None => files::replace(path, fresh.bytes)?,
        }
        Ok(Outcome::Written)
    }

    /// The warning for `-o` naming one certificate beside the source, while the other is stale.
    fn left_stale(&self, source: &Path, fresh: &Fresh) -> Option<Message> {
        let named = self.output.as_ref()?.canonicalize().ok()?;
        let existing = Format::ALL.map(|format| format.path_beside(source));
        let is_named = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path == named);
        let other = &existing[1 - existing.iter().position(is_named)?];
        let matches = |old: Certified| old.match_reading(fresh.program).is_ok();
        (other.is_file() && !Certified::read(other).is_ok_and(matches)).then(|| {
            let warning = Message::error(format!("{} is stale", other.display())).warning();
            warning.help("leave out `-o` to refresh both certificates")
        })
    }
}

/// The format that the name of an output asks for.
pub fn format_named(output: &Path) -> Format {
    match output.extension().is_some_and(|end| end == "json") {
        true => Format::Json,
        false => Format::Binary,
    }
}

pub fn encode(certificate: &Certificate, format: Format) -> Vec<u8> {
    match format {
        Format::Binary => certificate.to_binary(),
        Format::Json => certificate.to_json().into_bytes(),
    }
}

/// Nothing is written that `verify` would refuse for its size.
pub fn require_within_limit(path: &Path, bytes: &[u8], format: Format) -> Result<(), Failure> {
    let limit = match format {
        Format::Json => MAX_JSON_BYTES,
        Format::Binary => MAX_BINARY_BYTES,
    };
    if bytes.len() > limit {
        let text = format!(
            "{} would be past the limit of {limit} bytes",
            path.display()
        );
        return Err(Failure::invalid(
            Message::error(text).help("split the source"),
        ));
    }
    Ok(())
}

pub fn print(bytes: &[u8], format: Format) -> Result<(), Failure> {
    if format == Format::Binary && io::stdout().is_terminal() {
        let message = Message::error("a binary certificate will not be written to a terminal");
        return Err(Failure::invalid(
            message.help("redirect it, or pass `--format json`"),
        ));
    }
    console::output(|out| out.write_all(bytes))
}

fn beside(source: &Path, formats: impl IntoIterator<Item = Format>) -> Vec<(PathBuf, Format)> {
    let output = |format: Format| (format.path_beside(source), format);
    formats.into_iter().map(output).collect()
}
