//! Which files below a folder have no verdict.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use crate::driver::outcome::FileReport;

/// Why a source below an archive's folder has no verdict.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Exclusion {
    Exclude,
    Roots,
    Hidden,
    Link,
}

impl Exclusion {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Exclude => "`exclude` names it",
            Self::Roots => "`roots` does not name it",
            Self::Hidden => "its path has a hidden name",
            Self::Link => "it is a link to a folder elsewhere",
        }
    }
}

/// What decided which files are checked, and which are not.
#[derive(Debug, Default, Serialize)]
pub struct Coverage {
    pub settings: BTreeSet<String>,
    pub ignored_settings: BTreeSet<String>,
    /// By path, never by how a path prints.
    #[serde(rename = "excluded_files", serialize_with = "by_shown_path")]
    pub excluded: BTreeMap<PathBuf, Exclusion>,
}

impl Coverage {
    pub(super) fn exclude(&mut self, path: &Path, reason: Exclusion) {
        self.excluded.insert(super::plain(path).to_owned(), reason);
    }

    /// Takes back the exclusion of these sources: one argument may name what another excludes.
    pub fn include<'a>(&mut self, files: impl IntoIterator<Item = &'a FileReport>) {
        for source in files.into_iter().flat_map(|file| &file.source_path) {
            self.excluded.remove(source);
        }
    }
}

fn by_shown_path<S: Serializer>(
    excluded: &BTreeMap<PathBuf, Exclusion>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(excluded.iter().map(|(path, reason)| (shown(path), reason)))
}

/// A path, with `\xE9` for a byte that is not UTF-8.
pub fn shown(path: &Path) -> String {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        text += chunk.valid();
        for byte in chunk.invalid() {
            let _ = write!(text, "\\x{byte:02X}");
        }
    }
    text
}
