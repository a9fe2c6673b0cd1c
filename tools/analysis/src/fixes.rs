//! Edits that carry out the help of a diagnostic.

use serde::Serialize;
use subcert_language::Span;
use subcert_syntax::Remedy;

use crate::places::{encloses, own_span};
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
}

impl Analysis {
    /// For a fault at `place`.
    pub(crate) fn fixes(&self, place: Span, remedies: &[Remedy]) -> Vec<Fix> {
        let mut fixes = Vec::new();
        for remedy in remedies {
            match remedy {
                Remedy::Replace(span, text) => fixes.push(self.replacement(*span, text)),
                Remedy::Relabel(one, other) => {
                    fixes.extend(self.relabelling(place, one, other));
                    fixes.extend(self.relabelling(place, other, one));
                }
                Remedy::AddCommand(command) => fixes.push(self.addition(place, command)),
                _ => {}
            }
        }
        fixes
    }

    fn replacement(&self, place: Span, text: &str) -> Fix {
        Fix {
            title: format!("Change to `{text}`"),
            range: self.range(place),
            text: text.to_owned(),
        }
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
        Fix {
            title: format!("Add `{command}`"),
            range: self.range(own_span(at, at)),
            text: format!("{command}{}", self.ruler.line_ending),
        }
    }
}
