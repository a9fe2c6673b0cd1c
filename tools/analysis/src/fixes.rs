//! Edits that carry out the help of a diagnostic.

use serde::Serialize;
use subcert_language::Span;
use subcert_syntax::Remedy;

use crate::places::{encloses, own_span};
use crate::rows::MissingRows;
use crate::{Analysis, Range};

/// One edit of the text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// For a menu.
    pub title: String,
    /// What to replace.
    pub range: Range,
    /// What to put there. Its lines end as those of the text do.
    pub text: String,
    /// What it adds to a `case`, for [`Analysis::completed`].
    #[serde(skip)]
    pub(crate) rows: Option<MissingRows>,
}

impl Fix {
    pub(crate) fn new(title: String, range: Range, text: String) -> Self {
        Self {
            title,
            range,
            text,
            rows: None,
        }
    }
}

impl Analysis {
    /// For a fault at `place`.
    pub(crate) fn fixes(&self, place: Span, remedies: &[Remedy]) -> Vec<Fix> {
        let mut fixes = Vec::new();
        for remedy in remedies {
            match remedy {
                Remedy::Replace(span, text) => fixes.push(self.replacement(*span, text)),
                Remedy::Parenthesise(span) => fixes.push(self.parentheses(*span)),
                Remedy::Relabel(one, other) => {
                    fixes.extend(self.relabelling(place, one, other));
                    fixes.extend(self.relabelling(place, other, one));
                }
                Remedy::AddCommand(command) => fixes.push(self.addition(place, command)),
                Remedy::AddRows(case, patterns) => fixes.extend(self.rows(*case, patterns.clone())),
                _ => {}
            }
        }
        fixes
    }

    fn parentheses(&self, place: Span) -> Fix {
        let term = self.program.sources().snippet(place);
        let keyword = term.split(|it: char| !it.is_alphabetic()).next();
        Fix::new(
            format!("Put the `{}` in parentheses", keyword.unwrap_or_default()),
            self.range(place),
            format!("({})", term.replace('\n', self.ruler.line_ending)),
        )
    }

    fn replacement(&self, place: Span, text: &str) -> Fix {
        Fix::new(
            format!("Change to `{text}`"),
            self.range(place),
            text.to_owned(),
        )
    }

    /// Renames a constructor or a field in the command at `place`, unless a type definition has it.
    fn relabelling(&self, place: Span, old: &str, new: &str) -> Option<Fix> {
        let command = self.command_at(place.start)?;
        let words = self
            .words_in(command)
            .iter()
            .filter(|word| self.program.text(word.name) == old);
        let word = words.min_by_key(|word| !encloses(place, word.span))?;
        (self.type_with_label(*word).is_none()).then(|| self.replacement(word.span, new))
    }

    /// Adds a command before the first that reads a file, or else before all.
    fn addition(&self, place: Span, command: &str) -> Fix {
        let own_links = self.outline.links.iter().map(|link| link.0);
        let first = own_links.filter(|link| link.file == place.file).min();
        let first = first.and_then(|link| self.command_at(link.start));
        let at = first.map_or(0, |first| first.start);
        let at = if at <= place.start { at } else { 0 };
        Fix::new(
            format!("Add `{command}`"),
            self.range(own_span(at, at)),
            format!("{command}{}", self.ruler.line_ending),
        )
    }
}
