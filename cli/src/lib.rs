//! Proves SubML programs well typed and total, with checkable certificates.

pub use subcert_syntax::{Loader, Program};
pub use subcert_verifier::{Assumption, Certified, Failure, Matched, Message, Status};
