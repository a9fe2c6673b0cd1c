//! Has the disk store certificates while others are being proved.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use super::FileSystem;

/// With fewer files, a request costs more than it saves.
const BATCH: usize = 100;

/// Is told of each file that has been written.
pub struct WriteBehind {
    written: AtomicUsize,
    requests: SyncSender<()>,
}

impl WriteBehind {
    /// Runs `work`, which writes some of these files. Gives the file system of the first, if all
    /// that was written to it is stored. What became of any other file is for [`super::sync`] to say.
    pub fn during<T>(files: &[&Path], work: impl FnOnce(&Self) -> T) -> (T, Option<FileSystem>) {
        let first = files.first().filter(|_| files.len() >= BATCH);
        let system = first.and_then(|file| FileSystem::open(super::folder_of(file)));
        let (requests, queue) = sync_channel(1);
        thread::scope(|scope| {
            let server = system.and_then(|system| {
                let builder = thread::Builder::new();
                builder.spawn_scoped(scope, || serve(system, queue)).ok()
            });
            let written = AtomicUsize::new(0);
            let result = work(&Self { written, requests });
            (result, server.and_then(|server| server.join().ok()?))
        })
    }

    pub fn add(&self) {
        if self.written.fetch_add(1, Ordering::Relaxed) % BATCH == BATCH - 1 {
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
