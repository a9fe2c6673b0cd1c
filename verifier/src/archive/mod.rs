//! Archives: folders in which each source has its certificate beside it.

mod config;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use subcert_syntax::{Loader, Program};

use crate::{Failure, Message};
pub use config::Settings;

/// The two forms of a certificate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// Compact, with a checksum: FILE.subcert
    #[default]
    Binary,
    /// One node or step per line: FILE.subcert.json
    Json,
}

impl Format {
    /// Where the certificate of `source` is kept.
    pub fn path_beside(self, source: &Path) -> PathBuf {
        let mut path = if is_source(source) {
            source.with_extension("")
        } else {
            source.to_owned()
        }
        .into_os_string();
        path.push(match self {
            Self::Binary => ".subcert",
            Self::Json => ".subcert.json",
        });
        path.into()
    }
}

/// Whether the name is that of a SubML source.
pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "typ")
}

/// The source that a certificate of this name belongs to.
fn source_of(certificate: &Path) -> Option<(PathBuf, Format)> {
    let (binary, format) = match certificate.extension()?.to_str()? {
        "json" => (certificate.with_extension(""), Format::Json),
        _ => (certificate.to_owned(), Format::Binary),
    };
    (binary.extension()? == "subcert").then(|| (binary.with_extension("typ"), format))
}

/// A source of an archive, with its certificates.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Where the source is, or should be.
    pub source: PathBuf,
    /// False if its certificates are orphans.
    pub source_exists: bool,
    /// Those that lie beside it.
    pub certificates: Vec<Format>,
    /// From the nearest `subcert.toml`.
    pub settings: Arc<Settings>,
}

impl Entry {
    /// Those of its certificates, or if it has none, that of the one that it should have.
    pub fn formats(&self) -> Vec<Format> {
        if self.certificates.is_empty() {
            vec![self.settings.format]
        } else {
            self.certificates.clone()
        }
    }

    pub fn load(&self, given: &[PathBuf]) -> Result<Program, Failure> {
        require_regular(&self.source)?;
        Ok(Loader::new()
            .include_dirs(self.settings.include_dirs(given))
            .load_file(&self.source)?)
    }

    /// The complaint about one of its certificates, if the source is gone.
    pub fn orphan(&self, certificate: &Path) -> Message {
        let (certificate, source) = (certificate.display(), self.source.display());
        Message::error(format!("{certificate} is orphaned: there is no {source}"))
            .help("delete the certificate, or put its source back")
    }
}

/// A pipe or a device that merely lies in an archive could block its reader for ever.
pub fn require_regular(path: &Path) -> Result<(), Failure> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        let text = format!("{} is not a regular file", path.display());
        return Err(Failure::invalid(Message::error(text)));
    }
    Ok(())
}

/// Reads a source that was named on its own.
pub fn load(source: &Path, given: &[PathBuf]) -> Result<Program, Failure> {
    Ok(loader(source, given)?.load_file(source)?)
}

/// A loader for `source`: it searches the folders `given`, then those of the nearest
/// `subcert.toml`.
pub fn loader(source: &Path, given: &[PathBuf]) -> Result<Loader, Failure> {
    Ok(Loader::new().include_dirs(
        match Settings::nearest(source.parent().unwrap_or(Path::new("")))? {
            Some((settings, _)) => settings.include_dirs(given),
            None => given.to_vec(),
        },
    ))
}

/// The entries below `folder`, sorted by path. Hidden names are passed over, and links to
/// folders are not followed.
pub fn discover(folder: &Path) -> Result<Vec<Entry>, Failure> {
    let (settings, below) =
        Settings::nearest(folder)?.unwrap_or_else(|| (Settings::plain(folder), PathBuf::new()));
    let mut entries = Vec::new();
    let mut archives = vec![(folder.to_owned(), settings, below)];
    while let Some((top, settings, below)) = archives.pop() {
        let settings = Arc::new(settings);
        let mut found = BTreeMap::new();
        let mut folders = vec![(top, below.clone())];
        while let Some((folder, relative)) = folders.pop() {
            for (path, is_folder) in list(&folder)? {
                let relative = relative.join(path.file_name().unwrap_or_default());
                if settings.excludes(&relative) {
                    continue;
                }
                if !is_folder {
                    record(&mut found, &path, &relative, &settings);
                } else if let Some(inner) = Settings::read(&path)? {
                    archives.push((path, inner, PathBuf::new()));
                } else {
                    folders.push((path, relative));
                }
            }
        }
        if below.as_os_str().is_empty() {
            require_roots(&found, &settings)?;
        }
        let belongs = |(relative, entry): &(PathBuf, Entry)| {
            !settings.excludes(relative)
                && (settings.is_root(relative) || !entry.certificates.is_empty())
        };
        entries.extend(found.into_iter().filter(belongs).map(|(_, entry)| entry));
    }
    if entries.is_empty() {
        let message = format!(
            "there is no `.typ` file to check below {}",
            folder.display()
        );
        return Err(Failure::invalid(Message::error(message)));
    }
    entries.sort_by(|a, b| a.source.cmp(&b.source));
    Ok(entries)
}

/// What is in a folder, sorted, and whether each is a folder itself.
fn list(folder: &Path) -> Result<Vec<(PathBuf, bool)>, Failure> {
    let read = || -> std::io::Result<_> {
        let mut listed = Vec::new();
        for entry in folder.read_dir()? {
            let entry = entry?;
            if !entry.file_name().as_encoded_bytes().starts_with(b".") {
                listed.push((entry.path(), entry.file_type()?.is_dir()));
            }
        }
        listed.sort();
        Ok(listed)
    };
    read().map_err(|error| Failure::io("read", folder, &error))
}

/// Files a source or a certificate under the source's path relative to the settings.
fn record(
    found: &mut BTreeMap<PathBuf, Entry>,
    path: &Path,
    relative: &Path,
    settings: &Arc<Settings>,
) {
    let path = path.strip_prefix(".").unwrap_or(path);
    let (source, certificate) = match source_of(path) {
        Some((source, format)) => (source, Some(format)),
        None if is_source(path) => (path.to_owned(), None),
        None => return,
    };
    let key = relative.with_file_name(source.file_name().unwrap_or_default());
    let entry = found.entry(key).or_insert_with(|| Entry {
        source,
        source_exists: false,
        certificates: Vec::new(),
        settings: Arc::clone(settings),
    });
    entry.source_exists |= certificate.is_none();
    entry.certificates.extend(certificate);
}

fn require_roots(found: &BTreeMap<PathBuf, Entry>, settings: &Settings) -> Result<(), Failure> {
    let paths: Vec<PathBuf> = found.keys().cloned().collect();
    match settings.unused_root(&paths) {
        None => Ok(()),
        Some(root) => Err(Failure::invalid(Message::error(format!(
            "{}: the root `{root}` names no `.typ` file",
            settings.path().display()
        )))),
    }
}
