//! What `prove` and `verify` found, claim by claim. `--json` prints it as it stands here.

mod claims;

use std::io::{self, Write};
use std::path::Path;

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::current::Certified;
use crate::driver::basis::{Basis, Caveats};
use crate::driver::console;
use crate::{Failure, Message, Status};
pub use claims::ClaimReport;
pub(crate) use claims::LISTING_BYTES;

pub use crate::certified::Matching;

/// What became of one certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Written,
    Unchanged,
    /// A claim of the source failed, so nothing was written.
    Unproved,
    /// By `check`, which keeps no certificate.
    Checked,
    Verified,
    Missing,
    Stale,
    Damaged,
    Orphaned,
    /// By the kernel, for an assumption that is not allowed, or by `--strict`.
    Refused,
    /// Status 2 or 3.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Proved,
    /// A `!` claim that stayed unproved.
    Refused,
    /// A `?` claim with no proof.
    Open,
    Failed,
}

#[derive(Debug, Serialize)]
pub struct FileReport {
    pub source: Option<String>,
    /// Empty for `check`.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub certificate: String,
    pub outcome: Outcome,
    /// Filled only for `--json`.
    pub claims: Vec<ClaimReport>,
    /// How many imported definitions the certificate holds beside them.
    pub imported: usize,
    #[serde(rename = "summary")]
    pub caveats: Caveats,
    pub messages: Vec<Message>,
    #[serde(skip)]
    pub status: Status,
    #[serde(skip)]
    pub proved: usize,
    /// Its lines of standard output, when there is no `--json`.
    #[serde(skip)]
    pub text: String,
}

impl FileReport {
    pub fn new(source: Option<&Path>, certificate: &Path, outcome: Outcome) -> Self {
        Self {
            source: source.map(|path| path.display().to_string()),
            certificate: certificate.display().to_string(),
            outcome,
            claims: Vec::new(),
            imported: 0,
            caveats: Caveats::default(),
            messages: Vec::new(),
            status: Status::Success,
            proved: 0,
            text: String::new(),
        }
    }

    /// Counts the claims of a certificate that was accepted.
    pub fn count_claims(&mut self, certified: &Certified) {
        self.proved = certified.listed().count();
        self.imported = certified.imported().count();
    }

    /// `outcome` applies if the failure has status 1.
    pub fn failed(mut self, outcome: Outcome, failure: Failure) -> Self {
        let refused = failure.status == Status::Refused;
        self.outcome = if refused { outcome } else { Outcome::Error };
        self.status = failure.status;
        self.messages.extend(failure.messages);
        self
    }
}

/// `3 claims`, or `3 claims and 2 imported definitions`, in all these files.
pub fn tally<'a>(files: impl IntoIterator<Item = &'a FileReport>) -> String {
    let add =
        |(proved, imported), file: &FileReport| (proved + file.proved, imported + file.imported);
    let (proved, imported) = files.into_iter().fold((0, 0), add);
    let claims = console::count(proved, "claim");
    match imported {
        0 => claims,
        _ => format!(
            "{claims} and {}",
            console::count(imported, "imported definition")
        ),
    }
}

/// The result of a whole command.
#[derive(Debug, Default)]
pub struct Report {
    pub files: Vec<FileReport>,
    pub basis: Basis,
    /// A failure that belongs to no one file.
    pub failure: Option<Failure>,
    /// The last lines of standard output, when there is no `--json`.
    pub summary: String,
}

#[derive(Serialize)]
struct Json<'a> {
    status: u8,
    summary: &'a Basis,
    files: &'a [FileReport],
    messages: &'a [Message],
}

/// Shows the messages on standard error, and the rest on standard output.
pub fn publish(result: Result<Report, Failure>, json: bool) -> Result<Status, Failure> {
    let mut report = result.unwrap_or_else(|failure| Report {
        failure: Some(failure),
        ..Report::default()
    });
    let (mut status, messages) = match report.failure.take() {
        None => (Status::Success, Vec::new()),
        Some(failure) => (failure.status, failure.messages),
    };
    // Files that include one faulty file would each repeat its errors.
    let mut shown = FxHashSet::default();
    for file in &report.files {
        status = status.max(file.status);
        console::show(
            file.messages
                .iter()
                .filter(|message| shown.insert(message.gist())),
        );
    }
    console::show(&messages);
    console::output(|out| {
        if !json {
            return write_text(&report, out);
        }
        let json = Json {
            status: status as u8,
            summary: &report.basis,
            files: &report.files,
            messages: &messages,
        };
        serde_json::to_writer_pretty(&mut *out, &json)?;
        writeln!(out)
    })?;
    Ok(status)
}

fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for file in &report.files {
        out.write_all(file.text.as_bytes())?;
    }
    out.write_all(report.summary.as_bytes())
}
