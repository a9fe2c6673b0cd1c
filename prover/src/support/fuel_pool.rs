//! Keeps the searches that run at once from all being large at once. Fuel bounds the memory of one
//! search, and this bounds their sum, whatever the number of threads.
//!
//! One search at a time is the *leader*, and has no bound here. The others draw on a pool. When that
//! is empty they are postponed, and never wait: a thread that waits may hold up the leader's work.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The fuel that a search has to begin with, and that it draws at a time.
const PORTION: u64 = 1 << 19;
const POOL: u64 = 1 << 24;

/// What the searches that run at once share.
#[derive(Default)]
pub struct FuelPool {
    drawn: AtomicU64,
    has_leader: AtomicBool,
}

/// The share of one search. Only its thread uses it; it is atomic to be held in what threads share.
pub struct FuelShare<'a> {
    pool: &'a FuelPool,
    left: AtomicU64,
    drawn: AtomicU64,
    is_leader: AtomicBool,
    is_postponed: AtomicBool,
}

impl<'a> FuelShare<'a> {
    pub fn new(pool: &'a FuelPool) -> Self {
        Self {
            pool,
            left: AtomicU64::new(PORTION),
            drawn: AtomicU64::new(0),
            is_leader: AtomicBool::new(false),
            is_postponed: AtomicBool::new(false),
        }
    }

    /// Whether the search may go on after this much more work. Once it may not, it never may.
    #[inline]
    pub fn allows(&self, work: u64) -> bool {
        match self.left.load(Relaxed) {
            left if work < left => self.left.store(left - work, Relaxed),
            left => return self.draw(work - left),
        }
        true
    }

    #[cold]
    fn draw(&self, debt: u64) -> bool {
        if self.is_postponed() {
            return false;
        }
        let wanted = debt + PORTION;
        let fits = |drawn| Some(drawn + wanted).filter(|&drawn| drawn <= POOL);
        let left = if self.pool.drawn.fetch_update(Relaxed, Relaxed, fits).is_ok() {
            self.drawn.fetch_add(wanted, Relaxed);
            PORTION
        } else if !self.pool.has_leader.swap(true, Relaxed) {
            self.is_leader.store(true, Relaxed);
            self.give_back();
            u64::MAX
        } else {
            self.is_postponed.store(true, Relaxed);
            0
        };
        self.left.store(left, Relaxed);
        left > 0
    }

    fn give_back(&self) {
        match self.drawn.swap(0, Relaxed) {
            0 => {}
            drawn => _ = self.pool.drawn.fetch_sub(drawn, Relaxed),
        }
    }

    /// Whether the search was cut short, and must be done again alone.
    pub fn is_postponed(&self) -> bool {
        self.is_postponed.load(Relaxed)
    }
}

impl Drop for FuelShare<'_> {
    fn drop(&mut self) {
        self.give_back();
        if *self.is_leader.get_mut() {
            self.pool.has_leader.store(false, Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_search_is_unbounded_and_the_others_share_the_pool() {
        let pool = FuelPool::default();
        let [leader, second, third] = [(); 3].map(|()| FuelShare::new(&pool));
        assert!(leader.allows(POOL / 2) && leader.allows(10 * POOL));
        assert!(second.allows(POOL) && third.allows(PORTION - 1));
        assert!(!third.allows(1) && third.is_postponed());

        drop(second);
        assert!(!third.allows(0));
        assert!(FuelShare::new(&pool).allows(POOL));
        assert!(!FuelShare::new(&pool).allows(2 * POOL));

        assert!(leader.allows(10 * POOL) && !leader.is_postponed());
        drop(leader);
        assert!(FuelShare::new(&pool).allows(10 * POOL));
    }
}
