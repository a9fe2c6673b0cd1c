//! The comment that stands just above a definition.

use subcert_language::Symbols;
use subcert_language::lexer::Lexer;
use subcert_notation::escape;
use subcert_syntax::draft::{Definition, Draft};

use crate::Reading;

/// How many `(*` are tried as the start of the comment, and the most characters shown of it.
const MOST_OPENERS: usize = 16;
const COMMENT_LIMIT: usize = 2_000;

impl Reading {
    /// As paragraphs, without its brackets. It starts a line, and no blank line follows it.
    pub(crate) fn comment_of(&self, definition: Definition) -> Option<String> {
        let text = self.program.sources().file(definition.command.file).text();
        let member = text[..definition.name.span.start as usize].trim_end();
        let command = &text[..definition.command.start as usize];
        let before = (member.strip_suffix("and")).unwrap_or(command);
        let above = before.trim_end();
        if !above.ends_with("*)") || before[above.len()..].matches('\n').count() > 1 {
            return None;
        }
        let starts_line = |&at: &usize| {
            let indented = above[..at].trim_end_matches([' ', '\t']);
            indented.is_empty() || indented.ends_with('\n')
        };
        let openers = above.rmatch_indices("(*").take(MOST_OPENERS);
        let start =
            (openers.map(|(at, _)| at).filter(starts_line)).find(|&at| is_blank(&above[at..]))?;
        let lines = Vec::from_iter(
            above
                .get(start + 2..above.len() - 2)?
                .lines()
                .map(str::trim),
        );
        let paragraphs = lines
            .split(|line| line.is_empty())
            .filter(|it| !it.is_empty());
        let comment = Vec::from_iter(paragraphs.map(|lines| lines.join(" "))).join("\n");
        (!comment.is_empty()).then(|| escape::shorten(&comment, COMMENT_LIMIT, "…").into_owned())
    }
}

/// Whether a text has only whole comments.
pub(crate) fn is_blank(text: &str) -> bool {
    let mut symbols = Symbols::default();
    let mut lexer = Lexer::new(text, Draft::ROOT, &mut symbols, 1);
    lexer.next_token();
    lexer.tokens.is_empty() && lexer.errors.is_empty()
}
