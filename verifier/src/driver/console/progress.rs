//! A progress bar that appears only on a terminal, and only once the work has proved long.

mod bar;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub use bar::with_progress;

/// How far some work has come. Any thread may advance it.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
}

impl Progress {
    /// At least `done` parts of `total` are finished.
    pub fn set(&self, done: usize, total: usize) {
        self.total.store(total, Relaxed);
        self.done.fetch_max(done, Relaxed);
    }

    /// One more part is finished.
    pub fn advance(&self) {
        self.done.fetch_add(1, Relaxed);
    }
}
