//! The `verify` command, and what it shares with the other commands of the `subcert` binary.
//!
//! | decides the exit status | only talks |
//! |---|---|
//! | [`archive`] finds the files and reads the settings | [`report`] lists claims, and words the summary and the advice |
//! | [`reader`] has the language read the sources | |
//! | [`verify`] puts each certificate through the checks | [`console`] writes to the terminal, and sets the process up |
//! | [`proved`] says which claims fall short of "proved as written" | [`linked`] feeds the linker, whose output is checked like any certificate |
//! | [`outcome`] adds the verdicts up | |

pub mod archive;
pub mod console;
pub mod linked;
pub mod outcome;
pub mod proved;
pub mod reader;
pub mod report;
pub mod verify;

pub use crate::naming::{Lower, Open, contradicts};
pub use crate::reading::read as read_certificate;
