//! Values that are costly to copy, kept after one use for the next.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// More threads than this share them.
const MOST_SPARES: usize = 8;

/// One for each thread, whose cache still holds it.
pub struct Spares<T>(Vec<Mutex<Option<T>>>);

impl<T> Default for Spares<T> {
    fn default() -> Self {
        let count = rayon::current_num_threads().min(MOST_SPARES);
        Self((0..count).map(|_| Mutex::default()).collect())
    }
}

impl<T> Spares<T> {
    pub fn capacity(&self) -> usize {
        self.0.len()
    }

    pub fn take(&self) -> Option<T> {
        self.own().take()
    }

    pub fn keep(&self, spare: T) {
        *self.own() = Some(spare);
    }

    fn own(&self) -> MutexGuard<'_, Option<T>> {
        let own = rayon::current_thread_index().unwrap_or(0) % self.0.len();
        self.0[own].lock().unwrap_or_else(PoisonError::into_inner)
    }
}
