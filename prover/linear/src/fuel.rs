//! The limits of a computation.

use std::cell::Cell;

/// Why a computation gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The fuel is spent.
    Fuel,
    /// A number, or a polyhedron, has grown too large.
    Size,
}

/// The work that may still be done, in about as many integer operations.
#[derive(Debug)]
pub struct Fuel(Cell<u64>);

impl Fuel {
    /// Allows so much work.
    pub fn new(amount: u64) -> Self {
        Self(Cell::new(amount))
    }

    /// The work that is still allowed.
    pub fn left(&self) -> u64 {
        self.0.get()
    }

    /// Pays for some work. Once this fails, nothing is left.
    pub fn burn(&self, amount: usize) -> Result<(), Limit> {
        let left = self.left().checked_sub(amount as u64);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(Limit::Fuel)
    }

    /// Lets `work` spend `most` at most.
    pub fn lend<T>(&self, most: u64, work: impl FnOnce() -> T) -> T {
        let kept = self.left().saturating_sub(most);
        self.0.set(self.left() - kept);
        let result = work();
        self.0.set(self.left() + kept);
        result
    }
}
