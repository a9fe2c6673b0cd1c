//! The bounds on a search. They count work, so that what is found does not depend on the clock.

use std::sync::atomic::{AtomicBool, Ordering};

pub use subcert_linear::{Fuel, Limit};

pub type Bounded<T> = Result<T, Limit>;

/// The steps of the machine for all runs of a program, and for all its symbolic execution.
pub const RUNS: u64 = 2_000_000;
const CLAUSES: u64 = 600_000;

/// The integer operations on its polyhedra.
const ARITHMETIC: u64 = 12_000_000;

/// Each kind of work has its own fuel, so that none starves another.
pub struct Budget<'c> {
    pub runs: Fuel,
    pub clauses: Fuel,
    pub arithmetic: Fuel,
    cancel: Option<&'c AtomicBool>,
}

impl<'c> Budget<'c> {
    /// One of so many equal shares of what a program gets.
    pub fn share(shares: u64, cancel: Option<&'c AtomicBool>) -> Self {
        Self {
            runs: Fuel::new(RUNS / shares),
            clauses: Fuel::new(CLAUSES / shares),
            arithmetic: Fuel::new(ARITHMETIC / shares),
            cancel,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.runs.left() == 0 || is_set(self.cancel)
    }
}

pub fn is_set(flag: Option<&AtomicBool>) -> bool {
    flag.is_some_and(|flag| flag.load(Ordering::Relaxed))
}

/// Runs one level of a recursion whose depth the source decides.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(96 << 10, 2 << 20, level)
}
