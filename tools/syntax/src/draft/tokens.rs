//! Tokens of a text that is being edited: what is never closed ends at the next command.

use subcert_language::Symbols;
use subcert_language::error::{Enclosure, Error, Fault};
use subcert_language::lexer::Lexer;
use subcert_language::token::{Kind, Token};

use crate::{FileId, Span, limits};

/// A lexer that has the tokens that can be read, and the errors between them.
pub(super) fn read<'a>(
    text: &'a str,
    file: FileId,
    symbols: &'a mut Symbols,
    budget: usize,
) -> Lexer<'a> {
    let mut lexer = Lexer::new(text, file, symbols, budget);
    lexer.most_errors = limits::DRAFT_ERRORS;
    while lexer.next_token().is_some() {}
    if unclosed(&lexer.errors).is_some() {
        lexer.hidden_closers.clear();
        go_back_to(&mut lexer, 0, 0);
        while let Some(opener) = first_left_open(&mut lexer, text, file) {
            go_back_to(
                &mut lexer,
                opener,
                next_command(text, opener).unwrap_or(text.len()),
            );
        }
    }
    lexer.finish();
    lexer
}

/// Where the last error starts, if it is something that is never closed.
fn unclosed(errors: &[Error]) -> Option<usize> {
    let last = errors.last()?;
    matches!(last.fault, Fault::Unclosed(_)).then_some(last.span.start as usize)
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

/// Reads on, up to something that is never closed, and says where that starts. A string that
/// runs into another command is taken for one: it would turn all later strings inside out.
fn first_left_open(lexer: &mut Lexer, text: &str, file: FileId) -> Option<usize> {
    let earlier = lexer.errors.len();
    while lexer.errors.len() < lexer.most_errors && lexer.next_token().is_some() {
        if let Some(&Token {
            kind: Kind::String(_),
            start,
            end,
        }) = lexer.tokens.last()
            && next_command(&text[..end as usize], start as usize).is_some()
        {
            let (end, fault) = (start + 1, Fault::Unclosed(Enclosure::String));
            let span = Span { file, start, end };
            lexer.errors.push(Error { span, fault });
            return Some(start as usize);
        }
    }
    unclosed(&lexer.errors[earlier..])
}

/// Forgets the tokens from `opener` on and the errors from `at` on, and goes on at `at`.
fn go_back_to(lexer: &mut Lexer, opener: usize, at: usize) {
    let kept = lexer
        .tokens
        .partition_point(|token| (token.start as usize) < opener);
    lexer.tokens.truncate(kept);
    lexer
        .errors
        .retain(|error| (error.span.start as usize) < at);
    (lexer.command, lexer.at) = (kept, at);
}
