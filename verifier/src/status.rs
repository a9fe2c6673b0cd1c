//! Exit statuses.

use std::process::ExitCode;

/// How a command ended. Where several apply, the greatest is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// 0: all holds.
    #[default]
    Success = 0,
    /// 1: a claim is unproved, or a certificate is refused, damaged or stale.
    Refused = 1,
    /// 2: usage, an unreadable file, a syntax or scope error, a source past a limit, or no more memory.
    Invalid = 2,
    /// 3: a fault in subcert itself.
    Internal = 3,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
