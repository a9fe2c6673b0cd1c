//! The hidden files that are written and then renamed. A run that is killed leaves one behind.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::time::Duration;

use tempfile::NamedTempFile;

const PREFIX: &str = ".subcert-";
const RANDOM_LETTERS: usize = 6;
const SUFFIX: &str = ".tmp";
/// How long a file that cannot be told from one in use is left alone.
const GRACE: Duration = Duration::from_secs(60);

/// A new one, locked for as long as it is open.
pub(super) fn create(folder: &Path) -> io::Result<NamedTempFile> {
    let temporary = tempfile::Builder::new()
        .prefix(PREFIX)
        .rand_bytes(RANDOM_LETTERS)
        .suffix(SUFFIX)
        .make_in(folder, |name| File::create_new(name))?;
    try_lock(temporary.as_file());
    Ok(temporary)
}

/// Deletes those that lie beside these files and that no running process is writing. One that
/// cannot be deleted does no harm.
pub fn sweep<'a>(files: impl IntoIterator<Item = &'a Path>) {
    let folders: BTreeSet<&Path> = files.into_iter().map(super::folder_of).collect();
    let listings = folders
        .into_iter()
        .filter_map(|folder| folder.read_dir().ok());
    for entry in listings.flatten().flatten() {
        if entry.file_name().to_str().is_some_and(is_temporary_name)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && is_abandoned(&entry.path()).unwrap_or(false)
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Only the exact form counts: `.subcert-2024Q1` may well be the user's.
fn is_temporary_name(name: &str) -> bool {
    let random = name
        .strip_prefix(PREFIX)
        .and_then(|rest| rest.strip_suffix(SUFFIX));
    random.is_some_and(|random| {
        random.len() == RANDOM_LETTERS && random.bytes().all(|byte| byte.is_ascii_alphanumeric())
    })
}

fn is_abandoned(path: &Path) -> io::Result<bool> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let is_old = metadata.modified()?.elapsed().is_ok_and(|age| age > GRACE);
    // An empty one may be about to be locked.
    if metadata.len() == 0 && !is_old {
        return Ok(false);
    }
    Ok(try_lock(&file).unwrap_or(is_old))
}

/// Whether the lock was free. None where there are no locks.
#[cfg(unix)]
fn try_lock(file: &File) -> Option<bool> {
    match rustix::fs::flock(file, rustix::fs::FlockOperation::NonBlockingLockExclusive) {
        Ok(()) => Some(true),
        Err(rustix::io::Errno::WOULDBLOCK) => Some(false),
        Err(_) => None,
    }
}

#[cfg(not(unix))]
fn try_lock(_: &File) -> Option<bool> {
    None
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn only_a_file_whose_writer_is_gone_is_swept() {
        let folder = tempfile::tempdir().unwrap();
        let beside = folder.path().join("a.subcert");
        let mut temporary = create(folder.path()).unwrap();
        temporary.write_all(b"half").unwrap();
        let (file, path) = temporary.keep().unwrap();
        sweep([beside.as_path()]);
        assert!(path.exists());
        drop(file);
        sweep([beside.as_path()]);
        assert!(!path.exists());
    }
}
