//! Whether a top level should wait for another line.

use subcert_language::decode::normalise;

use crate::{FileId, ill_formed, limits};

/// How far a text is from being a sequence of commands. Names are not looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    Complete,
    /// Complete, but it ends with a `case` that could take another branch.
    OpenCase,
    /// It stops in the middle of a command, a comment or a string.
    Unfinished,
    /// No further text can mend it.
    Invalid,
}

impl Completeness {
    /// Parses a text to find out.
    pub fn of(text: &str) -> Self {
        if text.len() > limits::SOURCE_BYTES {
            return Self::Invalid;
        }
        let text = normalise(text.into());
        match ill_formed::parse(&text, FileId::ROOT, limits::TOKENS, &mut Vec::new()) {
            Ok(tree) if tree.ends_in_open_case => Self::OpenCase,
            Ok(_) => Self::Complete,
            Err(errors) if errors.incomplete => Self::Unfinished,
            Err(_) => Self::Invalid,
        }
    }
}
