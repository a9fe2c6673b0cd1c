//! Verifies subcert certificates against their sources. It never links the prover.
//!
//! ```
//! use subcert_certificate::Certificate;
//! use subcert_syntax::Loader;
//! use subcert_verifier::Certified;
//!
//! let empty = Certified::decode(&Certificate::default().to_binary())?;
//! assert!(empty.match_source(&Loader::new().load_text("a.typ", "type Unit = {}")?).is_ok());
//! assert!(empty.match_source(&Loader::new().load_text("b.typ", "val unit = {}")?).is_err());
//! # Ok::<(), subcert_verifier::Failure>(())
//! ```
//!
//! The hidden modules serve the `subcert` binary, and may change in any release.

#![deny(unsafe_code)]
#![warn(missing_docs)]

#[doc(hidden)]
pub mod archive;
#[doc(hidden)]
pub mod basis;
mod certified;
#[doc(hidden)]
pub mod console;
mod listed;
mod message;
#[doc(hidden)]
pub mod naming;
mod reading;
#[doc(hidden)]
pub mod report;
mod stale;
mod status;
#[doc(hidden)]
pub mod verify;

pub use certified::{Assumption, Certified};
pub use message::{Failure, Message, printable};
#[doc(hidden)]
pub use reading::read as read_certificate;
pub use status::Status;
pub use subcert_matcher::Matched;
