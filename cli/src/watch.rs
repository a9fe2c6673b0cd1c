//! Waits for files to change. It polls by path, so it sees a file that is saved by a rename, one
//! that does not exist yet, and one on a mount that sends no events.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

const INTERVAL: Duration = Duration::from_millis(100);
/// The pause after a look lasts at least this many looks, so that a large tree takes little CPU.
const REST: u32 = 20;
/// A save may take several steps. It is over when nothing has changed for this long.
const QUIET: Duration = Duration::from_millis(40);
/// How many such pauses to wait for files that never stop changing.
const PATIENCE: usize = 25;

#[derive(PartialEq, Eq)]
enum Stamp {
    /// What a folder holds is watched by the paths that are sought in it.
    Folder,
    File {
        modified: Option<SystemTime>,
        length: u64,
        /// The inode and its time of change, which a tool that keeps `modified` cannot keep.
        #[cfg(unix)]
        inode: (u64, i64, i64),
    },
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;

        let metadata = path.metadata().ok()?;
        if metadata.is_dir() {
            return Some(Self::Folder);
        }
        Some(Self::File {
            modified: metadata.modified().ok(),
            length: metadata.len(),
            #[cfg(unix)]
            inode: (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()),
        })
    }
}

/// The state of some paths at one time.
#[derive(PartialEq, Eq)]
pub struct Snapshot {
    stamps: BTreeMap<PathBuf, Option<Stamp>>,
    /// Why the paths could not all be listed.
    obstacle: Option<String>,
}

impl Snapshot {
    pub fn of(paths: impl IntoIterator<Item = PathBuf>, obstacle: Option<String>) -> Self {
        let stamp = |path: PathBuf| {
            let stamp = Stamp::of(&path);
            (path, stamp)
        };
        let stamps = paths.into_iter().map(stamp).collect();
        Self { stamps, obstacle }
    }
}

/// Returns once `look` no longer gives `known`, and has come to rest.
pub fn wait_for_change(known: Snapshot, look: impl Fn() -> Snapshot) {
    let mut latest = loop {
        let start = Instant::now();
        let now = look();
        if now != known {
            break now;
        }
        sleep(INTERVAL.max(start.elapsed() * REST));
    };
    for _ in 0..PATIENCE {
        sleep(QUIET);
        if std::mem::replace(&mut latest, look()) == latest {
            return;
        }
    }
}
