//! A progress bar that appears only on a terminal, and only once the work has proved long.

#[cfg(not(target_family = "wasm"))]
mod bar;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[cfg(not(target_family = "wasm"))]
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

    /// One more part of `total` is finished.
    pub fn advance(&self, total: usize) {
        self.total.store(total, Relaxed);
        self.done.fetch_add(1, Relaxed);
    }
}

/// A browser has neither a terminal nor threads.
#[cfg(target_family = "wasm")]
pub fn with_progress<T>(_action: &str, _unit: &str, work: impl FnOnce(&Progress) -> T) -> T {
    work(&Progress::default())
}
