//! Counts the memory of a certificate as it is read. An item may take one byte in a file and dozens
//! in memory, so the size of a file is too weak a bound. The count does not depend on the allocator.

use std::cell::Cell;

use crate::current::{DecodeError, Node};

/// What an allocator adds to a small block.
const BLOCK_OVERHEAD: usize = 16;

/// What the kernel keeps of a context, beside a copy of its members. Its other tables are bounded by
/// the number of nodes.
const CONTEXT_BYTES: usize = 180;

/// The bytes that one certificate may take.
pub struct Budget {
    limit: usize,
    spent: Cell<usize>,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        let spent = Cell::new(0);
        Self { limit, spent }
    }

    #[inline]
    pub fn check(&self) -> Result<(), DecodeError> {
        if self.spent.get() > self.limit {
            let (limit, unit) = (self.limit, "bytes in memory");
            return Err(DecodeError::TooLarge { limit, unit });
        }
        Ok(())
    }

    #[inline]
    pub fn charge(&self, bytes: usize) -> Result<(), DecodeError> {
        self.spent.set(self.spent.get().saturating_add(bytes));
        self.check()
    }

    /// Charges for an allocation. An empty list or text makes none.
    #[inline]
    pub fn charge_block(&self, bytes: usize) -> Result<(), DecodeError> {
        match bytes {
            0 => Ok(()),
            _ => self.charge(bytes.saturating_add(BLOCK_OVERHEAD)),
        }
    }

    /// Sets room aside for what the kernel will keep of the contexts among these nodes.
    pub fn reserve_tables(&self, nodes: &[Node]) -> Result<(), DecodeError> {
        for node in nodes {
            if let Node::Context(ordinals) = node {
                self.charge(CONTEXT_BYTES + size_of_val(&ordinals[..]))?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
