//! What is allowed, but may not mean what it seems to.

mod declared;
pub(crate) mod lints;
pub(crate) mod misleading;
pub(crate) mod replaced;
pub(crate) mod search;
