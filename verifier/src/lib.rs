//! Verifies subcert certificates against their sources. It never links the prover.
//!
//! ```
//! use subcert_certificate::current::Certificate;
//! use subcert_syntax::Loader;
//! use subcert_verifier::current::Certified;
//!
//! let empty = Certified::decode(&Certificate::default().to_binary())?;
//! assert!(empty.match_source(&Loader::new().load_text("a.typ", "type Unit = {}")?).is_ok());
//! assert!(empty.match_source(&Loader::new().load_text("b.typ", "val unit = {}")?).is_err());
//! # Ok::<(), subcert_verifier::Failure>(())
//! ```
//!
//! The default feature `driver` adds the `subcert-verify` binary, with all that only a command line
//! needs. Its hidden module serves the `subcert` binary, and may change in any release.

#![deny(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(not(feature = "driver"), allow(dead_code))]

mod certified;
#[cfg(feature = "driver")]
#[doc(hidden)]
pub mod driver;
mod format_1;
mod listed;
mod message;
mod naming;
mod reading;
mod stale;
mod status;
mod strategy;

pub use certified::Assumption;
pub use format_1::Certified;
pub use message::{Failure, Message, printable};
pub use status::Status;
pub use subcert_matcher::Matched;

/// Verification of every version of the format.
pub mod current {
    pub use crate::certified::Certified;
}
