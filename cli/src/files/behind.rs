//! Has the disk store certificates while others are being proved, so that [`super::sync`] has little
//! left to wait for. It promises nothing, and so ignores errors.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

/// With fewer files, a request costs more than it saves.
const BATCH: usize = 100;

/// Is told of each file that has been written.
pub struct WriteBehind<'p> {
    written: AtomicUsize,
    requests: SyncSender<&'p Path>,
}

impl<'p> WriteBehind<'p> {
    /// Runs `work`, which writes up to so many `files`.
    pub fn during<T>(files: usize, work: impl FnOnce(&Self) -> T) -> T {
        let (requests, queue) = sync_channel(1);
        thread::scope(|scope| {
            let serve = move || queue.into_iter().for_each(store_file_system_of);
            if files >= BATCH {
                drop(thread::Builder::new().spawn_scoped(scope, serve));
            }
            let written = AtomicUsize::new(0);
            work(&Self { written, requests })
        })
    }

    pub fn add(&self, path: &'p Path) {
        if self.written.fetch_add(1, Ordering::Relaxed) % BATCH == BATCH - 1 {
            // A request that is still queued will do for this batch too.
            let _ = self.requests.try_send(path);
        }
    }
}

/// One request for all the files is several times cheaper than one for each. But it also waits for
/// what other processes have written, so it is only made while that is little.
#[cfg(target_os = "linux")]
fn store_file_system_of(path: &Path) {
    const MOST_KILOBYTES: u64 = 128 << 10;
    let memory = std::fs::read_to_string("/proc/meminfo").unwrap_or_default();
    if unstored_kilobytes(&memory).is_some_and(|unstored| unstored <= MOST_KILOBYTES)
        && let Ok(folder) = std::fs::File::open(super::folder_of(path))
    {
        let _ = rustix::fs::syncfs(folder);
    }
}

#[cfg(not(target_os = "linux"))]
fn store_file_system_of(_: &Path) {}

#[cfg(target_os = "linux")]
fn unstored_kilobytes(meminfo: &str) -> Option<u64> {
    let field = |name| -> Option<u64> {
        let value = meminfo.lines().find_map(|line| line.strip_prefix(name))?;
        value.trim().strip_suffix(" kB")?.parse().ok()
    };
    Some(field("Dirty:")? + field("Writeback:")?)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn what_waits_for_the_disk_is_read_from_meminfo() {
        let meminfo = "MemFree: 9 kB\nDirty:     120 kB\nWritebackTmp: 7 kB\nWriteback:  3 kB\n";
        assert_eq!(unstored_kilobytes(meminfo), Some(123));
        assert_eq!(unstored_kilobytes("MemFree: 9 kB\n"), None);
    }
}
