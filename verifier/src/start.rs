//! The part that many fresh certificates start with, checked and encoded once.

use std::fmt;

use subcert_certificate::{Certificate, EncodedPrefix};
use subcert_kernel::Prefix;

/// Nodes and theorems that the kernel has accepted, with their encoding.
pub struct Start {
    pub(crate) accepted: Prefix,
    pub(crate) encoded: EncodedPrefix,
}

impl Start {
    /// None if the kernel refuses it.
    pub fn new(prefix: Certificate) -> Option<Self> {
        Some(Self {
            encoded: EncodedPrefix::new(&prefix),
            accepted: Prefix::new(prefix).ok()?,
        })
    }
}

impl fmt::Debug for Start {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Start").finish_non_exhaustive()
    }
}
