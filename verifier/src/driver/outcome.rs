//! What became of each file, and the status of the whole command. `--json` prints these types.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::report::{Basis, Caveats, ClaimReport};
use crate::{Failure, Message, Status};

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

#[derive(Debug, Serialize)]
pub struct FileReport {
    pub source: Option<String>,
    /// Two paths that are not UTF-8 may print alike.
    #[serde(skip)]
    pub source_path: Option<PathBuf>,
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
            source_path: source.map(Path::to_owned),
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

    /// `outcome` applies if the failure has status 1.
    pub fn failed(mut self, outcome: Outcome, failure: Failure) -> Self {
        let refused = failure.status == Status::Refused;
        self.outcome = if refused { outcome } else { Outcome::Error };
        self.status = failure.status;
        self.messages.extend(failure.messages);
        self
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

impl Report {
    /// The greatest status that applies.
    pub fn status(&self) -> Status {
        let statuses = self.files.iter().map(|file| file.status);
        let general = self.failure.iter().map(|failure| failure.status);
        statuses.chain(general).max().unwrap_or_default()
    }
}
