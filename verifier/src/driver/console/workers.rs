//! The threads of a process.

use std::thread;

/// As much as the main thread usually has. Only the part in use takes memory.
pub(super) const WORKER_STACK: usize = 8 << 20;

/// Makes the calling thread one of `jobs` rayon workers, by default one per core.
pub fn start_workers(jobs: Option<u16>) {
    let mut waiting = Vec::new();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.map_or(0, usize::from))
        .use_current_thread()
        .spawn_handler(|worker| {
            waiting.push(worker);
            Ok(())
        })
        .build();
    // The pool lasts as long as the process.
    std::mem::forget(pool);
    for worker in waiting {
        // If the system refuses a thread, the others do its share.
        let builder = thread::Builder::new().stack_size(WORKER_STACK);
        drop(builder.spawn(|| worker.run()));
    }
}
