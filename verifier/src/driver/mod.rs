//! The `verify` command, and what it shares with the other commands of the `subcert` binary.

pub mod archive;
pub mod basis;
pub mod console;
pub mod report;
pub mod verify;

pub use crate::reading::read as read_certificate;
