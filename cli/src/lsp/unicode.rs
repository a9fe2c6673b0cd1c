//! Text that is not Unicode. What takes its place is as long in the editor's columns.

use subcert_analysis::{Encoding, Position};

/// The JSON with U+FFFD for each lone surrogate, escaped or not, and `?` for each other byte that
/// is not UTF-8.
pub fn mend_json(mut bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    while let Some(chunk) = bytes.utf8_chunks().next() {
        text += chunk.valid();
        bytes = match &bytes[chunk.valid().len()..] {
            [] => break,
            [0xED, 0xA0..=0xBF, 0x80..=0xBF, rest @ ..] => {
                text.push(char::REPLACEMENT_CHARACTER);
                rest
            }
            [_, rest @ ..] => {
                text.push('?');
                rest
            }
        };
    }
    mend_escapes(&mut text);
    text
}

fn mend_escapes(json: &mut String) {
    const LENGTH: usize = r"\uFFFD".len();
    let unit_at = |json: &str, at: usize| {
        let digits = json.get(at..at + LENGTH)?.strip_prefix(r"\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut at = 0;
    while let Some(skipped) = json[at..].find('\\') {
        at += skipped;
        at += match (unit_at(json, at), unit_at(json, at + LENGTH)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * LENGTH,
            (Some(0xD800..=0xDFFF), _) => {
                json.replace_range(at..at + LENGTH, r"\uFFFD");
                LENGTH
            }
            _ if json[at..].starts_with(r"\\") => 2,
            _ => 1,
        };
    }
}

/// If a position in UTF-16 is between the halves of a character, makes each half a U+FFFD, so
/// that an edit can part them.
pub fn part_surrogates(text: &mut String, position: Position) {
    let at = Encoding::Utf16.offset(text, position);
    let Some(pair) = text[at..].chars().next().filter(|it| it.len_utf16() == 2) else {
        return;
    };
    let previous = position.column.checked_sub(1);
    let previous = previous.map(|column| Position::new(position.line, column));
    if previous.is_some_and(|previous| Encoding::Utf16.offset(text, previous) == at) {
        text.replace_range(at..at + pair.len_utf8(), "\u{FFFD}\u{FFFD}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_not_unicode_is_replaced() {
        for (json, text) in [
            (&br#""\ud83d\ude00 \ud83d""#[..], "😀 \u{FFFD}"),
            (br#""\uDE00\uD83D\uD83D\uDE00""#, "\u{FFFD}\u{FFFD}😀"),
            (br#""\\ud83d \\\ud83d\n""#, "\\ud83d \\\u{FFFD}\n"),
            (br#""\ud83d\u00e9""#, "\u{FFFD}é"),
            (b"\"\xED\xA0\xBD \xE9\xC3\xA9\xF0\x9F\"", "\u{FFFD} ?é??"),
        ] {
            assert_eq!(
                serde_json::from_str::<String>(&mend_json(json)).unwrap(),
                text
            );
        }
        for unfinished in [r"\", r"\ud8", r"\é", r"\u00éé"] {
            assert_eq!(mend_json(unfinished.as_bytes()), unfinished);
        }
    }
}
