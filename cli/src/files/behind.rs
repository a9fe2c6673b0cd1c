//! Has the disk store certificates while others are being proved.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::FileSystem;

/// With fewer files, the requests cost more than they save.
const FEWEST_FILES: usize = 100;

/// How many files each later request is for. Each costs the writers some time, but the run ends by
/// waiting for the last. So they shrink towards the end, to twice the files that are still to come.
const BATCH: RangeInclusive<usize> = 20..=250;

/// Is told of each file that has been written.
pub struct WriteBehind {
    expected: usize,
    counts: Mutex<Counts>,
    requests: SyncSender<()>,
}

#[derive(Default)]
struct Counts {
    written: usize,
    /// How many had been written at the last request.
    requested: usize,
}

impl Counts {
    /// Counts a file, and says whether a request is due.
    fn add(&mut self, expected: usize) -> bool {
        self.written += 1;
        let to_come = expected.saturating_sub(self.written);
        let batch = (2 * to_come).clamp(*BATCH.start(), *BATCH.end());
        let is_due = match self.requested {
            0 => self.written == FEWEST_FILES,
            requested => self.written - requested >= batch,
        };
        if is_due {
            self.requested = self.written;
        }
        is_due
    }
}

impl WriteBehind {
    /// Runs `work`, which writes some of these files. Gives the file system of the first, if all
    /// that was written to it is stored. What became of any other file is for [`super::sync`] to say.
    pub fn during<T>(files: &[&Path], work: impl FnOnce(&Self) -> T) -> (T, Option<FileSystem>) {
        let first = files.first().filter(|_| files.len() >= FEWEST_FILES);
        let system = first.and_then(|file| FileSystem::open(super::folder_of(file)));
        let (requests, queue) = sync_channel(1);
        thread::scope(|scope| {
            let server = system.and_then(|system| {
                let builder = thread::Builder::new();
                builder.spawn_scoped(scope, || serve(system, queue)).ok()
            });
            let result = work(&Self {
                expected: files.len(),
                counts: Mutex::default(),
                requests,
            });
            (result, server.and_then(|server| server.join().ok()?))
        })
    }

    pub fn add(&self) {
        let mut counts = self.counts.lock().unwrap_or_else(PoisonError::into_inner);
        if counts.add(self.expected) {
            // A request that is still queued will do for this batch too.
            let _ = self.requests.try_send(());
        }
    }
}

/// Stores it at each request, and once more when all is written.
fn serve(system: FileSystem, queue: Receiver<()>) -> Option<FileSystem> {
    queue.recv().ok()?;
    system.store().ok()?;
    for () in queue {
        system.store().ok()?;
    }
    system.store().ok()?.then_some(system)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn requests(written: usize, expected: usize) -> Vec<usize> {
        let mut counts = Counts::default();
        (1..=written).filter(|_| counts.add(expected)).collect()
    }

    #[test]
    fn requests_start_at_a_hundred_files_and_come_closer_towards_the_end() {
        assert_eq!(requests(1000, 1000), [100, 350, 600, 850, 950, 984]);
        assert_eq!(requests(100, 1000), [100]);
        assert!(requests(99, 100).is_empty());
    }
}
