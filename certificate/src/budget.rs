//! Counts the memory of a certificate as it is read. An item may take one byte in a file and dozens
//! in memory, so the size of a file is too weak a bound. The count does not depend on the allocator.

use std::cell::Cell;

use crate::current::{DecodeError, Node};

/// What an allocator adds to a small block.
const BLOCK_OVERHEAD: usize = 16;

/// What the kernel's hash tables take for a node that is not in its usual place, and for a context
/// beside its members. Its other tables are bounded by the number of nodes.
const INDEX_BYTES: usize = 34;
const CONTEXT_BYTES: usize = 180;

/// In a table no longer than this, every node counts as indexed: that spares a pass over them.
const SHORT_TABLE: usize = 1 << 20;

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

    /// Sets room aside for the tables that the kernel will keep of these nodes.
    pub fn reserve_tables(&self, nodes: &[Node]) -> Result<(), DecodeError> {
        let bytes = |(position, node): (usize, &Node)| match node {
            Node::Context(ordinals) => CONTEXT_BYTES + size_of_val(&ordinals[..]),
            _ if nodes.len() > SHORT_TABLE && node.usual_place().index() == position => 0,
            _ => INDEX_BYTES,
        };
        (nodes.iter().enumerate().map(bytes)).try_for_each(|bytes| self.charge(bytes))
    }
}

#[cfg(test)]
mod tests;
