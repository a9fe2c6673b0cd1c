//! Groups lines into entries, and says what each asks for.

use std::path::PathBuf;

use subcert::Failure;
use subcert_syntax::Completeness;

use super::lines::{Arrival, Lines};

const PROMPT: &str = ">> ";
const CONTINUATION_PROMPT: &str = ".. ";

/// How many lines ahead the next member of a group is looked for.
const LONGEST_GAP: usize = 32;

#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    Commands(String),
    /// With the `eval` of the term in question.
    TypeOf(String),
    Load(PathBuf),
    /// With a module, a file, or nothing.
    Browse(String),
    Help,
    Unknown(String),
    Quit,
}

impl Request {
    fn of(entry: &str) -> Self {
        let entry = entry.trim();
        let (word, rest) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
        match word {
            ":type" | ":t" => Self::TypeOf(format!("eval {rest}")),
            ":load" | ":l" if !rest.is_empty() => Self::Load(rest.trim().trim_matches('"').into()),
            ":browse" | ":b" => Self::Browse(rest.trim().into()),
            ":help" | ":h" | ":?" => Self::Help,
            ":quit" | ":q" | "quit" | "exit" if rest.is_empty() => Self::Quit,
            _ if word.starts_with(':') => Self::Unknown(word.into()),
            _ if entry.is_empty() || starts_entry(entry) || is_commented_command(entry) => {
                Self::Commands(entry.into())
            }
            _ => Self::Commands(format!("eval {entry}")),
        }
    }

    fn completeness(&self) -> Completeness {
        match self {
            Self::Commands(text) if awaits_member(text) => Completeness::Unfinished,
            Self::Commands(text) | Self::TypeOf(text) => Completeness::of(text),
            _ => Completeness::Complete,
        }
    }
}

/// Whether an entry starts with a comment, and what follows that is no term.
fn is_commented_command(entry: &str) -> bool {
    let is_invalid = |text: &str| Completeness::of(text) == Completeness::Invalid;
    entry.starts_with("(*") && (!is_invalid(entry) || is_invalid(&format!("eval {entry}")))
}

/// Whether a recursive definition ends in `and`, which is then no argument.
fn awaits_member(entry: &str) -> bool {
    let mut words = entry.split_whitespace();
    words
        .nth(1)
        .is_some_and(|word| matches!(first_word(word), "rec" | "corec"))
        && words.next_back() == Some("and")
}

/// Whether a line adds a member to a group. Otherwise `and` is the function of that name.
fn starts_member(line: &str) -> bool {
    first_word(line) == "and"
        && (line.trim() == "and" || Request::of(line).completeness() == Completeness::Invalid)
}

/// Whether a line holds nothing but comments.
fn is_blank(line: &str) -> bool {
    let line = line.trim();
    line.is_empty() || line.starts_with("(*") && line.find("*)") == Some(line.len() - 2)
}

fn first_word(line: &str) -> &str {
    let in_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
    line.trim_start()
        .split(|c| !in_name(c))
        .next()
        .unwrap_or_default()
}

/// Whether a line starts with a command, of the language or of the top level.
fn starts_entry(line: &str) -> bool {
    let is_directive = line
        .strip_prefix(':')
        .is_some_and(|rest| rest.starts_with(char::is_lowercase));
    let is_import = line
        .trim_start()
        .strip_prefix("import")
        .is_some_and(|rest| rest.trim_start().starts_with('"'));
    is_directive
        || is_import
        || matches!(
            first_word(line.trim_start().trim_start_matches(['!', '?'])),
            "val"
                | "type"
                | "check"
                | "eval"
                | "include"
                | "latex"
                | "graphml"
                | "set"
                | "quit"
                | "exit"
        )
}

/// Whether a line goes with the one before, even if that one could stand alone.
fn continues(line: &str) -> bool {
    // `-1` is a term of its own.
    let is_negation = |rest: &str| !rest.starts_with(['>', ' ']);
    let looks_like_it = line.starts_with([' ', '\t', '|', '→', ';', '×', '*', '+', '&'])
        || line.starts_with("::")
        || line
            .strip_prefix('-')
            .is_some_and(|rest| !is_negation(rest));
    looks_like_it && !line.trim().is_empty() && !starts_entry(line) || starts_member(line)
}

/// Reads the next entry.
pub fn next(lines: &mut Lines) -> Result<Request, Failure> {
    let mut entry = String::new();
    let mut state = Completeness::Complete;
    loop {
        match lines.wait(if entry.is_empty() {
            PROMPT
        } else {
            CONTINUATION_PROMPT
        })? {
            Arrival::Lines => {}
            Arrival::End if entry.is_empty() => return Ok(Request::Quit),
            Arrival::End => break,
            Arrival::Interrupt => {
                (entry, state) = (String::new(), Completeness::Complete);
                continue;
            }
        }
        if ends_before(&entry, state, &lines.ready[0]) {
            break;
        }
        take_lines(lines, &mut entry);
        state = Request::of(&entry).completeness();
        let waits = match state {
            Completeness::Unfinished => true,
            Completeness::OpenCase => {
                entry.trim().contains('\n') || entry.trim_end().ends_with(" of")
            }
            Completeness::Complete | Completeness::Invalid => false,
        };
        if !waits {
            break;
        }
    }
    lines.remember(entry.trim());
    Ok(Request::of(&entry))
}

/// Whether an entry that waits for more is over, given the next line.
fn ends_before(entry: &str, state: Completeness, line: &str) -> bool {
    match state {
        Completeness::OpenCase => !continues(line),
        // Inside a comment or a `latex` block, the line only looks like a command.
        Completeness::Unfinished if starts_entry(line) => {
            Request::of(&format!("{entry}{line}")).completeness() == Completeness::Invalid
        }
        _ => false,
    }
}

/// Takes a line, and those after it that have arrived and continue it.
fn take_lines(lines: &mut Lines, entry: &mut String) {
    while let Some(line) = lines.ready.pop_front() {
        entry.push_str(&line);
        entry.push('\n');
        // Empty lines and comments may stand between the members of a group.
        let gap = lines
            .ready
            .iter()
            .take(LONGEST_GAP)
            .position(|next| !is_blank(next));
        let has_member = gap.is_some_and(|gap| starts_member(&lines.ready[gap]));
        if !has_member && !lines.ready.front().is_some_and(|next| continues(next)) {
            return;
        }
    }
}
