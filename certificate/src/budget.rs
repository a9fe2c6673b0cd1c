//! Counts the memory of a certificate as it is read. An item may take one byte in a file and dozens
//! in memory, so the size of a file is too weak a bound. The count does not depend on the allocator.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::{DecodeError, Node};

/// What an allocator adds to a small block.
const BLOCK_OVERHEAD: usize = 16;

/// What the kernel's hash tables take for a node that is not in its usual place, and for a context
/// beside its members. Its other tables are bounded by the number of nodes.
const INDEX_BYTES: usize = 34;
const CONTEXT_BYTES: usize = 180;

/// In a table no longer than this, every node counts as indexed: that spares a pass over them.
const SHORT_TABLE: usize = 1 << 20;

/// A meter adds to the budget, which threads share, only so many bytes at a time.
const BATCH: usize = 1 << 16;

/// The bytes that one certificate may take.
pub struct Budget {
    limit: usize,
    spent: AtomicUsize,
}

/// The budget has run out.
#[derive(Debug, thiserror::Error)]
#[error("too much memory is needed")]
pub struct Spent;

impl Budget {
    pub fn new(limit: usize) -> Self {
        let spent = AtomicUsize::new(0);
        Self { limit, spent }
    }

    pub fn check(&self) -> Result<(), Spent> {
        match self.spent.load(Relaxed) <= self.limit {
            true => Ok(()),
            false => Err(Spent),
        }
    }

    /// The error once it is spent.
    pub fn refusal(&self) -> DecodeError {
        DecodeError::TooLarge {
            limit: self.limit,
            unit: "bytes in memory",
        }
    }

    #[cold]
    fn spend(&self, bytes: usize) -> Result<(), Spent> {
        let add = |spent: usize| Some(spent.saturating_add(bytes));
        let _ = self.spent.fetch_update(Relaxed, Relaxed, add);
        self.check()
    }

    /// Sets room aside for the tables that the kernel will keep of these nodes.
    pub fn reserve_tables(&self, nodes: &[Node]) -> Result<(), Spent> {
        let bytes = |(position, node): (usize, &Node)| match node {
            Node::Context(ordinals) => CONTEXT_BYTES + size_of_val(&ordinals[..]),
            _ if nodes.len() > SHORT_TABLE && node.usual_place().index() == position => 0,
            _ => INDEX_BYTES,
        };
        self.spend(nodes.iter().enumerate().map(bytes).sum())
    }

    /// Lends a meter to one thread's reading, unless the budget is spent already.
    pub fn metered<T>(&self, read: impl FnOnce(&Meter) -> T) -> Result<T, Spent> {
        self.check()?;
        let meter = Meter {
            budget: self,
            owed: Cell::new(0),
        };
        let value = read(&meter);
        self.spend(meter.owed.get()).map(|()| value)
    }
}

pub struct Meter<'a> {
    budget: &'a Budget,
    owed: Cell<usize>,
}

impl Meter<'_> {
    #[inline(always)]
    pub fn charge(&self, bytes: usize) -> Result<(), Spent> {
        self.owed.set(self.owed.get().saturating_add(bytes));
        match self.owed.get() {
            ..BATCH => Ok(()),
            _ => self.budget.spend(self.owed.take()),
        }
    }

    /// Charges for an allocation. An empty list or text makes none.
    #[inline(always)]
    pub fn charge_block(&self, bytes: usize) -> Result<(), Spent> {
        match bytes {
            0 => Ok(()),
            _ => self.charge(bytes.saturating_add(BLOCK_OVERHEAD)),
        }
    }
}

#[cfg(test)]
mod tests;
