//! Warnings for text that a reader would take otherwise than the lexer does.

use std::ops::Range;

use subcert_language::token::Kind;

use crate::{Diagnostic, FileId, Span, limits};

/// Adds the warnings for a file, in which the lexer has found these hidden ends of comments.
pub(crate) fn warn(
    text: &str,
    file: FileId,
    hidden_closers: &[Range<usize>],
    warnings: &mut Vec<Diagnostic>,
) {
    let hidden = |closer: &Range<usize>| hidden_command(&text[..closer.end], file, closer.start);
    let room = limits::WARNINGS.saturating_sub(warnings.len());
    warnings.extend(hidden_closers.iter().filter_map(hidden).take(room));
    warnings.extend(bidirectional_controls(text, file));
}

fn span(file: FileId, start: usize, length: usize) -> Span {
    let (start, end) = (start as u32, (start + length) as u32);
    Span { file, start, end }
}

/// `comment` is the text up to the end of a comment, in which the string that starts at `quote`
/// hides a `*)`. Warns if something after that looks like a command.
fn hidden_command(comment: &str, file: FileId, quote: usize) -> Option<Diagnostic> {
    let close = quote + comment[quote..].find("*)")?;
    let mut start = close;
    for piece in comment[close..].split_inclusive(['\n', ')']) {
        let is_fresh = comment[..start].ends_with('\n') || comment[..start].ends_with("*)");
        let text = piece.trim_start_matches(|c: char| c.is_whitespace() || c == '!' || c == '?');
        let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let word = words.next().unwrap_or_default();
        let defines_member = word == "and" && text.contains([':', '=']);
        let is_command = word == "import" || Kind::keyword(word).is_some_and(Kind::starts_command);
        if is_fresh && (is_command || defines_member) {
            let command = span(file, start + piece.len() - text.len(), word.len());
            let warning = Diagnostic::new("a quote makes a comment run over a command")
                .label(command, "this is still in the comment, and is not checked")
                .label(
                    span(file, quote, 1),
                    "this starts a string, which hides a `*)`",
                );
            return Some(warning.help("quotes in a comment come in pairs"));
        }
        start += piece.len();
    }
    None
}

/// One warning for all the characters of a file that reorder the text around them.
fn bidirectional_controls(text: &str, file: FileId) -> Option<Diagnostic> {
    // Decoding every character takes ten times as long as a look at the bytes.
    let pairs = text.bytes().zip(text.bytes().skip(1));
    let starts_one = |(a, b)| (a == 0xD8) | (a == 0xE2) & (b <= 0x81);
    if !pairs.fold(false, |found, pair| found | starts_one(pair)) {
        return None;
    }
    let mut controls = text.char_indices().filter(|(_, character)| {
        matches!(
            character,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        )
    });
    let (start, first) = controls.next()?;
    let code = u32::from(first);
    let warning = Diagnostic::new(format!("a bidirectional control character (U+{code:04X})"))
        .label(
            span(file, start, first.len_utf8()),
            "an editor may show this line in another order than it is read",
        )
        .help("remove it");
    Some(match controls.count() {
        0 => warning,
        more => warning.note(format!("the file has {more} more")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_twelve_bidirectional_controls_are_found() {
        let is_found = |character: &char| {
            bidirectional_controls(&format!("a → {character}"), FileId::ROOT).is_some()
        };
        assert_eq!(('\0'..'\u{3000}').filter(is_found).count(), 12);
    }
}
