//! Edits that carry out the help of a diagnostic.

use serde::Serialize;
use subcert_syntax::Span;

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
    pub(crate) fn fixes(&self, place: Span, help: &[String]) -> Vec<Fix> {
        let mut fixes = Vec::new();
        for help in help {
            let quoted: Vec<&str> = help.split('`').skip(1).step_by(2).collect();
            if let Some(name) = help.strip_prefix("did you mean ") {
                fixes.push(self.replacement(place, name.trim_matches(['`', '?'])));
            } else if help.contains(" is imported ") && help.contains(": write `") {
                fixes.extend(quoted.last().map(|name| self.replacement(place, name)));
            } else if let (true, &[one, other]) = (help.ends_with("misspelt?"), &quoted[..]) {
                fixes.extend(self.relabelling(place, one, other));
                fixes.extend(self.relabelling(place, other, one));
            } else if help.contains(": add `") {
                let reads_file =
                    |text: &&&str| text.starts_with("import \"") || text.starts_with("include \"");
                let commands = quoted
                    .iter()
                    .filter(reads_file)
                    .filter(|command| !command.contains('…'));
                fixes.extend(commands.map(|command| self.addition(place, command)));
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
