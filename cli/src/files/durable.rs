//! Waits for the disk, once for all the files of a command.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use subcert::Failure;

use super::FileSystem;

/// How many requests wait at once. A file system answers those that overlap with one flush, but
/// each waiter is a thread, whose heap takes 2 MB.
const WAITERS: usize = 6;

/// Has the disk store these files, and each of their folders once, but for those on a file system
/// that is `stored` already. One result per file.
pub fn sync(paths: &[&Path], stored: Option<&FileSystem>) -> Vec<Result<(), Failure>> {
    let targets: Vec<Option<PathBuf>> = paths
        .par_iter()
        .map(|path| unstored_file(path, stored))
        .collect();
    let files = targets.iter().flatten().map(PathBuf::as_path);
    let mut folders = Vec::from_iter(files.clone().map(super::folder_of).filter(|_| cfg!(unix)));
    folders.sort_unstable_by_key(|folder| folder.as_os_str());
    folders.dedup();
    let errors = sync_each(&Vec::from_iter(files.chain(folders)));
    let result = |(path, target): (&&Path, &Option<PathBuf>)| {
        let error = target.as_deref().and_then(|target| {
            (errors.get(target)).or_else(|| errors.get(super::folder_of(target)))
        });
        error.map_or(Ok(()), |error| Err(Failure::io("sync", path, error)))
    };
    paths.iter().zip(&targets).map(result).collect()
}

/// The file that a path leads to, unless it is `stored`. A pipe or a device has nothing to store.
fn unstored_file(path: &Path, stored: Option<&FileSystem>) -> Option<PathBuf> {
    let found = path.symlink_metadata().ok()?;
    if found.is_symlink() {
        return path.canonicalize().ok().filter(|target| target.is_file());
    }
    let is_stored = stored.is_some_and(|system| system.holds(&found));
    (found.is_file() && !is_stored).then(|| path.to_owned())
}

fn sync_each<'a>(paths: &[&'a Path]) -> BTreeMap<&'a Path, io::Error> {
    let attempt = |&path: &&'a Path| Some((path, sync_one(path).err()?));
    let attempt_all = || paths.par_iter().filter_map(attempt).collect();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(WAITERS);
    match (paths.len() > WAITERS).then(|| pool.build()) {
        Some(Ok(pool)) => pool.install(attempt_all),
        _ => attempt_all(),
    }
}

fn sync_one(path: &Path) -> io::Result<()> {
    let opened = File::options().read(true).write(cfg!(windows)).open(path);
    opened
        .and_then(|file| file.sync_all())
        .or_else(|error| match error.kind() {
            // Some file systems cannot sync a folder, and some folders can be written but not opened.
            ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied => {
                Ok(())
            }
            _ => Err(error),
        })
}
