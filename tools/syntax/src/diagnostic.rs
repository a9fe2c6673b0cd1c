//! Messages about places in the source.

use crate::Span;

/// A remark attached to a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

/// An error or a warning, ready to be shown beside the source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub message: String,
    /// The first label is the place of the error.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    /// Suggested fixes.
    pub help: Vec<String>,
    /// What an editor can do to carry out the help.
    pub remedies: Box<[Remedy]>,
}

/// An edit that may mend a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Writes this at a place.
    Replace(Span, String),
    /// Puts the term at a place in parentheses.
    Parenthesise(Span),
    /// Gives one of two constructors or fields the name of the other, in the faulty command.
    Relabel(String, String),
    /// Adds an `import` or an `include`.
    AddCommand(String),
    /// Adds a row for each of these patterns to the `case` at a place.
    AddRows(Span, Vec<String>),
}

/// The name of a file as a source writes it. `{:?}` has escapes that SubML lacks.
pub(crate) fn quoted(file: &str) -> String {
    format!("\"{}\"", file.replace('\\', r"\\").replace('"', "\\\""))
}

/// A help, with the edits that carry it out.
#[derive(Clone, Debug)]
pub(crate) struct Advice {
    pub help: String,
    pub remedies: Vec<Remedy>,
}

impl Advice {
    /// `meant` is to replace the name at `place`.
    pub fn did_you_mean(place: Span, meant: String) -> Self {
        Self {
            help: format!("did you mean `{meant}`?"),
            remedies: vec![Remedy::Replace(place, meant)],
        }
    }
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            ..Self::default()
        }
    }

    /// Points at a place.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        self.labels.push(Label { span, text });
        self
    }

    /// Adds a fact that explains the error.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Suggests a fix.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Offers an edit.
    pub fn remedy(mut self, remedy: Remedy) -> Self {
        self.remedies = self.remedies.into_iter().chain([remedy]).collect();
        self
    }

    pub(crate) fn advise(mut self, advice: impl IntoIterator<Item = Advice>) -> Self {
        for Advice { help, remedies } in advice {
            self = remedies.into_iter().fold(self.help(help), Self::remedy);
        }
        self
    }

    /// Suggests a fix in place of all the others.
    pub(crate) fn only_help(mut self, text: impl Into<String>) -> Self {
        self.help.clear();
        self.remedies = Box::default();
        self.help(text)
    }
}
