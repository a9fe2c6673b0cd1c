//! Small random changes to a program's text, of the kind that a slip of the hand makes.

use std::ops::Range;

use fastrand::Rng;

use super::pick;

/// How many words away a replacement is looked for: near enough to be in scope, as a rule.
const REACH: usize = 25;

const KEYWORDS: [&str; 20] = [
    "case", "check", "else", "eval", "fix", "fun", "if", "in", "include", "let", "of", "print",
    "rec", "set", "such", "that", "then", "type", "val", "with",
];

/// Each may be replaced by any of its alternatives.
const SYMBOLS: [(&str, &[&str]); 13] = [
    ("μ", &["ν"]),
    ("ν", &["μ"]),
    ("∀", &["∃"]),
    ("∃", &["∀"]),
    ("α", &["α+1", "∞"]),
    ("+1", &["", "+2"]),
    (".1", &[".2"]),
    (".2", &[".1"]),
    (" < ", &[" <= ", " > ", " != "]),
    (" > ", &[" >= ", " < "]),
    (" >= ", &[" > ", " == "]),
    (" + ", &[" - ", " * "]),
    (" - ", &[" + "]),
];

/// The program without its comments, where a change would be wasted.
pub fn strip_comments(mut text: &str) -> String {
    let mut code = String::new();
    while let Some((before, comment)) = text.split_once("(*") {
        code.push_str(before);
        text = comment.split_once("*)").map_or("", |(_, after)| after);
    }
    code + text
}

/// The places of the names, constructors and numerals.
fn words(text: &str) -> Vec<Range<usize>> {
    let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    let mut start = 0;
    let places = text.split_inclusive(|c| !in_word(c)).map(|piece| {
        let place = start..start + piece.trim_end_matches(|c| !in_word(c)).len();
        start += piece.len();
        place
    });
    places
        .filter(|place| !place.is_empty() && !KEYWORDS.contains(&&text[place.clone()]))
        .collect()
}

/// A word soon after the name of a recursive function, where a change may keep the types and break
/// termination.
fn recursive_argument(rng: &mut Rng, text: &str, words: &[Range<usize>]) -> Option<usize> {
    let is_definition = |place: &Range<usize>| text[..place.start].ends_with("rec ");
    let word = |place: &Range<usize>| &text[place.clone()];
    let names = Vec::from_iter(words.iter().filter(|place| is_definition(place)).map(word));
    let before_evals = |&at: &usize| !text[..words[at].start].contains("\neval ");
    let is_call = |&at: &usize| names.contains(&word(&words[at])) && !is_definition(&words[at]);
    let calls = Vec::from_iter((0..words.len()).filter(is_call).take_while(before_evals));
    Some(rng.choice(calls)? + rng.usize(1..=3)).filter(|&at| at < words.len())
}

/// A changed text, which need not be well formed. None if the change drawn does not apply.
pub fn mutate(rng: &mut Rng, text: &str) -> Option<String> {
    let words = words(text);
    let argument = recursive_argument(rng, text, &words).filter(|_| rng.bool());
    let at = argument.unwrap_or_else(|| rng.usize(..words.len()));
    let (place, word) = (words[at].clone(), &text[words[at].clone()]);
    let capital = |word: &str| word.starts_with(char::is_uppercase);

    let (place, replacement) = match rng.u8(..10) {
        0..6 => {
            let near = &words[at.saturating_sub(REACH)..words.len().min(at + REACH)];
            let other = &text[pick(rng, near).clone()];
            (other != word && capital(other) == capital(word)).then(|| (place, other.into()))?
        }
        6 => {
            let next = words.get(at + 1)?.clone();
            let swapped = [&text[next.clone()], &text[place.end..next.start], word].concat();
            (place.start..next.end, swapped)
        }
        7 => (
            place,
            pick(rng, &[format!("(S {word})"), format!("({word} {{}})")]).clone(),
        ),
        8 => {
            let (start, _) = rng.choice(Vec::from_iter(text.match_indices(" | ")))?;
            (start..start + text[start..].find('\n')?, String::new())
        }
        _ => {
            let (symbol, alternatives) = pick(rng, &SYMBOLS);
            let (start, _) = rng.choice(Vec::from_iter(text.match_indices(symbol)))?;
            (
                start..start + symbol.len(),
                (*pick(rng, alternatives)).into(),
            )
        }
    };
    Some([&text[..place.start], &replacement, &text[place.end..]].concat())
}
