//! Finds the sources and certificates below a folder, and what is left unchecked there.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::FileType;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Coverage, Entry, Exclusion, Settings, is_source, plain, source_of};
use crate::{Failure, Message};

/// The one folder whose files are not counted. Git commits nothing that is below it.
const GIT_FOLDER: &str = ".git";

/// How many files are looked at behind a link, before it is taken to hide a source.
const MOST_BEHIND_A_LINK: usize = 100_000;

/// The entries below `folder`, sorted by path. Hidden names are passed over, and links to
/// folders are not followed. `coverage` learns of all that is passed over.
pub fn discover(folder: &Path, coverage: &mut Coverage) -> Result<Vec<Entry>, Failure> {
    let (settings, below) = Settings::nearest(folder, coverage)?
        .unwrap_or_else(|| (Settings::plain(folder), PathBuf::new()));
    let whole = folder.canonicalize().unwrap_or_default();
    let mut entries = Vec::new();
    let mut archives = vec![(folder.to_owned(), settings, below)];
    while let Some((top, settings, below)) = archives.pop() {
        let settings = Arc::new(settings);
        let mut found = BTreeMap::new();
        let mut folders = vec![(top, below.clone())];
        while let Some((folder, relative)) = folders.pop() {
            for (path, kind) in list(&folder)? {
                let relative = relative.join(path.file_name().unwrap_or_default());
                if is_hidden(&path) {
                    pass_over(&whole, (path, kind), Exclusion::Hidden, coverage);
                } else if settings.excludes(&relative) {
                    pass_over(&whole, (path, kind), Exclusion::Exclude, coverage);
                } else if !kind.is_dir() {
                    if kind.is_symlink() && leads_out_of(&whole, &path) {
                        coverage.exclude(&path, Exclusion::Link);
                    }
                    record(&mut found, &path, &relative, &settings);
                } else if let Some(inner) = Settings::read(&path, coverage)? {
                    archives.push((path, inner, PathBuf::new()));
                } else {
                    folders.push((path, relative));
                }
            }
        }
        if below.as_os_str().is_empty() {
            require_roots(&found, &settings)?;
        }
        for (relative, entry) in found {
            if settings.excludes(&relative) {
                // The certificate of a source that has been passed over.
            } else if settings.is_root(&relative) || !entry.certificates.is_empty() {
                entries.push(entry);
            } else {
                coverage.exclude(&entry.source, Exclusion::Roots);
            }
        }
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

fn is_hidden(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".")
}

/// Whether `link` leads to a folder that the walk of `whole` does not reach by its real path.
fn leads_out_of(whole: &Path, link: &Path) -> bool {
    let is_walked = |target: PathBuf| {
        let below = target.strip_prefix(whole);
        below.is_ok_and(|below| below.iter().all(|name| name != GIT_FOLDER))
    };
    link.is_dir() && !link.canonicalize().is_ok_and(is_walked)
}

/// Notes the sources at or below `start` as unchecked. A folder that cannot be read may hold some,
/// and a link to a folder elsewhere counts once for all that are behind it.
fn pass_over(whole: &Path, start: (PathBuf, FileType), reason: Exclusion, coverage: &mut Coverage) {
    let mut pending = vec![start];
    while let Some((path, kind)) = pending.pop() {
        if !kind.is_dir() {
            let leads_out = kind.is_symlink() && leads_out_of(whole, &path);
            if is_source(&path) && path.is_file() || leads_out && may_hold_source(&path) {
                coverage.exclude(&path, reason);
            }
        } else if !path.ends_with(GIT_FOLDER) {
            match list(&path) {
                Ok(listed) => pending.extend(listed),
                Err(_) => coverage.exclude(&path, reason),
            }
        }
    }
}

/// False only if all that is below `folder` has been seen, links followed, and none is a source.
fn may_hold_source(folder: &Path) -> bool {
    let (mut pending, mut seen, mut files) = (vec![folder.to_owned()], BTreeSet::new(), 0);
    while let Some(folder) = pending.pop() {
        let Ok(folder) = folder.canonicalize() else {
            return true;
        };
        if !seen.insert(folder.clone()) {
            continue;
        }
        let Ok(listed) = list(&folder) else {
            return true;
        };
        files += listed.len();
        for (path, _) in listed {
            if path.is_dir() {
                pending.push(path);
            } else if is_source(&path) {
                return true;
            }
        }
        if files > MOST_BEHIND_A_LINK {
            return true;
        }
    }
    false
}

/// What is in a folder, sorted, and what each is, links not followed.
fn list(folder: &Path) -> Result<Vec<(PathBuf, FileType)>, Failure> {
    let read = || -> std::io::Result<_> {
        let mut listed = Vec::new();
        for entry in folder.read_dir()? {
            let entry = entry?;
            listed.push((entry.path(), entry.file_type()?));
        }
        // Their folder is the same, and bytes are compared far faster than components.
        listed.sort_unstable_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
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
    let path = plain(path);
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
