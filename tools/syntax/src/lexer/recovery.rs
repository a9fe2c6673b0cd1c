//! Tokens of a text that is being edited: what is never closed ends at the next command.

use super::Lexer;
use crate::symbols::Symbols;
use crate::token::{Kind, Token};
use crate::{Diagnostic, FileId, limits};

/// The tokens that can be read, and the errors between them. With no error, they are those of
/// [`tokenise`](super::tokenise).
pub(crate) fn tokenise_draft(
    text: &str,
    file: FileId,
    symbols: &mut Symbols,
    budget: usize,
    warnings: &mut Vec<Diagnostic>,
) -> (Vec<Token>, Vec<Diagnostic>) {
    let earlier_warnings = warnings.len();
    let mut lexer = Lexer::new(text, file, symbols, budget, warnings);
    lexer.most_errors = limits::DRAFT_ERRORS;
    while lexer.next_token().is_some() {}
    if lexer.unclosed {
        lexer.warnings.truncate(earlier_warnings);
        lexer.go_back_to(0, 0);
        while let Some(opener) = lexer.first_left_open() {
            lexer.go_back_to(opener, next_command(text, opener).unwrap_or(text.len()));
        }
    }
    lexer.finish();
    (lexer.tokens, lexer.errors)
}

/// Where the first line that starts with a command begins, after `from`.
fn next_command(text: &str, from: usize) -> Option<usize> {
    let mut lines = text[from..]
        .match_indices('\n')
        .map(|(at, _)| from + at + 1);
    lines.find(|&line| {
        let rest = text[line..].trim_start_matches(['!', '?']);
        let is_letter = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
        let word = rest.split(|letter| !is_letter(letter)).next().unwrap_or("");
        word == "import" || Kind::keyword(word).is_some_and(Kind::starts_command)
    })
}

impl Lexer<'_> {
    /// Reads on, up to something that is never closed, and says where that starts. A string that
    /// runs into another command is taken for one: it would turn all later strings inside out.
    fn first_left_open(&mut self) -> Option<usize> {
        self.unclosed = false;
        while self.errors.len() < self.most_errors && self.next_token().is_some() {
            if let Some(&Token {
                kind: Kind::String(_),
                start,
                end,
            }) = self.tokens.last()
                && next_command(&self.text[..end as usize], start as usize).is_some()
            {
                self.errors
                    .push(self.never_closed("string", start as usize, 1));
                return Some(start as usize);
            }
        }
        let error = self.errors.last().filter(|_| self.unclosed)?;
        Some(error.labels[0].span.start as usize)
    }

    /// Forgets the tokens from `opener` on and the errors from `at` on, and goes on at `at`.
    fn go_back_to(&mut self, opener: usize, at: usize) {
        let kept = self
            .tokens
            .partition_point(|token| (token.start as usize) < opener);
        self.tokens.truncate(kept);
        self.errors
            .retain(|error| (error.labels[0].span.start as usize) < at);
        (self.command, self.at) = (kept, at);
    }
}
