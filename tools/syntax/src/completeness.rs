//! Whether a top level should wait for another line.

use crate::decode::normalise;
use crate::symbols::Symbols;
use crate::{FileId, lexer, limits, parser};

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
        let (text, file, symbols) = (normalise(text.into()), FileId(0), &mut Symbols::default());
        let tokens = lexer::tokenise(&text, file, symbols, limits::TOKENS, &mut Vec::new());
        match tokens.and_then(|tokens| parser::parse(&text, file, &tokens, symbols)) {
            Ok(tree) if tree.ends_in_open_case => Self::OpenCase,
            Ok(_) => Self::Complete,
            Err(errors) if errors.incomplete => Self::Unfinished,
            Err(_) => Self::Invalid,
        }
    }
}
