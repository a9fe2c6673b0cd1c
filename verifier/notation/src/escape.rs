//! Keeps a certificate's strings from acting as anything but text.

use std::borrow::Cow;
use std::fmt::Write;

/// Whether a character can steer a terminal, reorder a line, or hide.
pub(crate) fn is_unsafe(c: char) -> bool {
    // `escape_debug` knows what is unprintable or combining, but takes the fillers for letters.
    let filler = matches!(c, '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}');
    c.is_control() || filler || (!c.is_ascii() && c.escape_debug().len() > 1)
}

fn push_visible(out: &mut String, c: char) {
    match c {
        '\n' => out.push_str("\\n"),
        '\t' => out.push_str("\\t"),
        _ if is_unsafe(c) => out.extend(c.escape_unicode()),
        _ => out.push(c),
    }
}

/// `text` on one line, with control, bidirectional and invisible characters written `\u{…}`.
pub fn plain(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    text.chars().for_each(|c| push_visible(&mut out, c));
    out
}

/// The first `most` characters of `text`, and `ellipsis` if it has more.
pub fn shorten<'t>(text: &'t str, most: usize, ellipsis: &str) -> Cow<'t, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}{ellipsis}", &text[..end]).into(),
        None => text.into(),
    }
}

/// A string literal for `text`, as safe as [`plain`].
pub fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        if matches!(c, '"' | '\\') {
            out.push('\\');
        }
        push_visible(&mut out, c);
    }
    out.push('"');
    out
}

/// LaTeX that typesets `text` verbatim, in text or math mode. What pdflatex may have no glyph
/// for is shown as `\u{…}`.
pub fn latex(text: &str) -> String {
    let mut out = String::from("\\mbox{\\ttfamily ");
    for c in text.chars() {
        if c == ' ' || c.is_ascii_graphic() {
            push_typewriter(&mut out, c);
        } else {
            c.escape_unicode()
                .for_each(|c| push_typewriter(&mut out, c));
        }
    }
    out.push('}');
    out
}

fn push_typewriter(out: &mut String, c: char) {
    match c {
        ' ' => out.push_str("\\ "),
        _ if c.is_ascii_alphanumeric() || "()+./=@".contains(c) => out.push(c),
        _ => write!(out, "{{\\char{}}}", c as u32).expect("strings accept all writes"),
    }
}

/// Longer names are printed as strings, which can be cut.
const LONGEST_NAME: usize = 256;

fn is_word(text: &str, first: impl Fn(u8) -> bool) -> bool {
    let is_inner = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    text.len() <= LONGEST_NAME
        && text.bytes().next().is_some_and(first)
        && text.trim_end_matches('\'').bytes().all(is_inner)
}

/// Whether SubML reads `text` as a variable or a field.
pub fn is_lowercase_name(text: &str) -> bool {
    const KEYWORDS: [&str; 25] = [
        "_", "abort", "case", "check", "else", "eval", "exit", "fix", "fun", "graphml", "if", "in",
        "include", "latex", "let", "of", "quit", "rec", "set", "such", "that", "then", "type",
        "val", "with",
    ];
    is_word(
        text,
        |byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'),
    ) && !KEYWORDS.contains(&text)
}

/// Whether SubML reads `text` as a definition: `map`, or `List.map`.
pub(crate) fn is_value_name(text: &str) -> bool {
    let is_qualified = |(module, name)| is_uppercase_name(module) && is_lowercase_name(name);
    let is_short = text.len() <= 2 * LONGEST_NAME + 1;
    is_lowercase_name(text) || is_short && text.split_once('.').is_some_and(is_qualified)
}

/// Whether SubML reads `text` as a constructor: `Some`, or `'a'`.
pub(crate) fn is_constructor(text: &str) -> bool {
    match text.as_bytes() {
        [b'\'', b'\\', escaped, b'\''] => b"nt'\\".contains(escaped),
        [b'\'', plain, b'\''] => (b' '..=b'~').contains(plain) && !b"'\\".contains(plain),
        _ => is_uppercase_name(text),
    }
}

/// Whether SubML reads `text` as a type, or as a constructor that is no character.
pub(crate) fn is_uppercase_name(text: &str) -> bool {
    is_word(text, |byte| byte.is_ascii_uppercase())
}

/// Whether SubML reads `text` as an ordinal variable.
pub(crate) fn is_ordinal_name(text: &str) -> bool {
    let is_index = |digits: &str| {
        (1..10).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    text.strip_prefix(['α', 'β', 'γ', 'δ'])
        .is_some_and(|rest| rest.is_empty() || rest.strip_prefix('_').is_some_and(is_index))
}

/// `number` in subscript digits.
pub(crate) fn subscript(number: usize) -> String {
    let lower = |digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(lower).collect()
}

/// LaTeX in math mode for a name. A word is set in `font`, and its index is lowered.
pub(crate) fn latex_name(name: &str, font: &str) -> String {
    if let Some((module, own)) = name.split_once('.').filter(|_| is_value_name(name)) {
        return format!("{}.{}", latex_name(module, font), latex_name(own, font));
    }
    let is_subscript = |c| ('₀'..='₉').contains(&c);
    let (stem, index) = match name.split_once('_') {
        Some((letter, digits)) if is_ordinal_name(name) => (letter, digits.to_owned()),
        _ => {
            let stem = name.trim_end_matches(is_subscript);
            let raise = |c: char| char::from_digit(c as u32 - '₀' as u32, 10);
            (stem, name[stem.len()..].chars().filter_map(raise).collect())
        }
    };
    let mut out = match stem {
        "α" => "{\\alpha}".to_owned(),
        "β" => "{\\beta}".to_owned(),
        "γ" => "{\\gamma}".to_owned(),
        "δ" => "{\\delta}".to_owned(),
        "κ" => "{\\kappa}".to_owned(),
        _ if !is_word(stem, |byte| byte != b'\'') => return latex(name),
        _ if stem.len() == 1 && stem != "_" && font == "mathit" => stem.to_owned(),
        _ => format!("\\{font}{{{}}}", stem.replace('_', "\\_")),
    };
    if !index.is_empty() {
        write!(out, "_{{{index}}}").expect("strings accept all writes");
    }
    out
}
