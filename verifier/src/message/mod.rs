//! Errors and warnings, for a terminal or for a JSON report.

mod excerpt;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::path::Path;
use std::{fmt, io};

use annotate_snippets::{Group, Level, Renderer};
use serde::Serialize;
use subcert_syntax::{Diagnostic, LoadError, Position, Program, Sources};

use crate::Status;
use excerpt::Excerpt;

pub(crate) const REPORT_IT: &str = "this is a bug in subcert; please report it with the input";

/// The most bytes shown of one title, label or note.
const TEXT_LIMIT: usize = 8_000;
/// The most labels of one message.
const LABEL_LIMIT: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
struct Label {
    file: String,
    line: usize,
    column: usize,
    text: String,
}

/// An error or a warning. It holds the lines that it quotes, so it outlives its source.
#[derive(Clone, Debug, Serialize)]
pub struct Message {
    severity: Severity,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Vec<String>,
    #[serde(skip)]
    excerpts: Vec<Excerpt>,
}

impl Message {
    /// An error with no place in a source.
    pub fn error(text: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: text.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            excerpts: Vec::new(),
        }
    }

    /// An error that quotes the places of `diagnostic`.
    pub fn located(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let mut message = Self::error(&diagnostic.message);
        message.notes.clone_from(&diagnostic.notes);
        message.help.clone_from(&diagnostic.help);
        let labels = &diagnostic.labels[..diagnostic.labels.len().min(LABEL_LIMIT)];
        if labels.len() < diagnostic.labels.len() {
            let left_out = diagnostic.labels.len() - labels.len();
            message
                .notes
                .push(format!("{left_out} more places are not shown"));
        }
        message.excerpts = excerpt::cut(labels, sources);
        for label in labels {
            let Position { line, column } = sources.position(label.span);
            let (file, text) = (
                sources.file(label.span.file).name().to_owned(),
                label.text.clone(),
            );
            message.labels.push(Label {
                file,
                line,
                column,
                text,
            });
        }
        message
    }

    /// The [warnings](Program::warnings) of a program.
    pub fn warnings(program: &Program) -> Vec<Self> {
        let located = |warning| Self::located(warning, program.sources()).warning();
        program.warnings().iter().map(located).collect()
    }

    pub(crate) fn is_warning(&self) -> bool {
        self.severity == Severity::Warning
    }

    /// Puts `context` and a colon in front of its title.
    pub fn within(mut self, context: impl fmt::Display) -> Self {
        self.message = format!("{context}: {}", self.message);
        self
    }

    /// Makes it a warning.
    pub fn warning(mut self) -> Self {
        self.severity = Severity::Warning;
        self
    }

    /// Adds a fact that explains it.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Suggests a fix.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Equal for two messages that say the same of the same places.
    pub(crate) fn gist(&self) -> impl std::hash::Hash + Eq {
        (&self.message, &self.labels)
    }

    /// Lays it out in the style of rustc, with or without ANSI colours.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(bounded(&self.message)));
        for excerpt in &self.excerpts {
            group = excerpt.add_to(group);
        }
        for (level, texts) in [(Level::NOTE, &self.notes), (Level::HELP, &self.help)] {
            group = group.elements(
                texts
                    .iter()
                    .map(|text| level.clone().message(bounded(text))),
            );
        }
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

/// Why a command cannot go on: what to tell the user, and the exit status.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The exit status that it calls for.
    pub status: Status,
    /// The errors in source order, then any warnings.
    pub messages: Vec<Message>,
}

impl Failure {
    /// A failure with any number of messages.
    pub fn new(status: Status, messages: impl IntoIterator<Item = Message>) -> Self {
        let messages = messages.into_iter().collect();
        Self { status, messages }
    }

    /// Something does not hold.
    pub fn refused(message: Message) -> Self {
        Self::new(Status::Refused, [message])
    }

    /// The input cannot be used.
    pub fn invalid(message: Message) -> Self {
        Self::new(Status::Invalid, [message])
    }

    /// Puts the blame on subcert itself. `context` says what went wrong.
    pub fn into_internal(mut self, context: &str) -> Self {
        self.status = Status::Internal;
        self.map(|message| message.within(context).note(REPORT_IT))
    }

    /// Rewords each message.
    pub fn map(self, reword: impl FnMut(Message) -> Message) -> Self {
        Self::new(self.status, self.messages.into_iter().map(reword))
    }

    /// `action` is a verb, such as "read".
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let text = format!("cannot {action} {}: {error}", path.display());
        Self::invalid(Message::error(text))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut messages = self.messages.iter();
        messages.try_for_each(|message| writeln!(formatter, "{message}"))
    }
}

impl std::error::Error for Failure {}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        let located = |diagnostic| Message::located(diagnostic, &error.sources);
        let warnings = error.warnings.iter().map(located).map(Message::warning);
        let errors = error.diagnostics.iter().map(located);
        Self::new(Status::Invalid, errors.chain(warnings))
    }
}

/// "1 claim", "2 claims".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Replaces each character that would steer a terminal, line breaks included, by a visible one.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| visible(c) == c) {
        return Cow::Borrowed(text);
    }
    text.chars().map(visible).collect()
}

fn visible(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or('�'),
        // The other controls, then the marks that break or reorder a line.
        '\x7f'..='\u{9f}'
        | '\u{61c}'
        | '\u{200e}'
        | '\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}' => '�',
        _ => c,
    }
}

/// Printable and of bounded length. Line breaks stay: the renderer indents what follows them.
fn bounded(text: &str) -> String {
    let kept = &text[..excerpt::floor_boundary(text, TEXT_LIMIT)];
    let ellipsis = (kept.len() < text.len()).then_some('…');
    let shown = kept.chars().map(|c| if c == '\n' { c } else { visible(c) });
    shown.chain(ellipsis).collect()
}
