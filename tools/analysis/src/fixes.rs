//! Edits that carry out the help of a diagnostic.

use serde::Serialize;
use subcert_language::Span;
use subcert_language::token::Kind;
use subcert_syntax::Remedy;
use subcert_syntax::draft::Draft;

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
                Remedy::Parenthesise(span) => fixes.push(self.parentheses(*span)),
                Remedy::Relabel(one, other) => {
                    fixes.extend(self.relabelling(place, one, other));
                    fixes.extend(self.relabelling(place, other, one));
                }
                Remedy::AddCommand(command) => fixes.push(self.addition(place, command)),
                Remedy::AddRows(case, patterns) => fixes.extend(self.rows(*case, patterns)),
                _ => {}
            }
        }
        fixes
    }

    fn parentheses(&self, place: Span) -> Fix {
        let term = self.program.sources().snippet(place);
        let keyword = term.split(|it: char| !it.is_alphabetic()).next();
        Fix {
            title: format!("Put the `{}` in parentheses", keyword.unwrap_or_default()),
            range: self.range(place),
            text: format!("({})", term.replace('\n', self.ruler.line_ending)),
        }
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

    /// Adds rows to a `case`, each with `abort` for its body. They go last, unless the last row ends
    /// in an inner `case`, which would take them.
    fn rows(&self, case: Span, patterns: &[String]) -> Option<Fix> {
        let tokens = &self.outline.tokens;
        let inside = &tokens[tokens.partition_point(|it| it.start < case.start)..];
        let (mut depth, mut own) = (0, Vec::new());
        for token in inside.iter().take_while(|it| it.end <= case.end) {
            match token.kind {
                Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => depth += 1,
                Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace => depth -= 1,
                _ if depth == 0 => own.push(*token),
                _ => {}
            }
        }
        let is_own = case.file == Draft::ROOT && own.first()?.kind == Kind::Case;
        let mut ofs = own.iter().filter(|it| it.kind == Kind::Of && is_own);
        let of = ofs.next()?;
        let first = inside.iter().find(|it| it.start >= of.end)?;
        let line = &self.text()[..first.start as usize];
        let indent = &line[line.rfind('\n').map_or(0, |at| at + 1)..];
        let gap = match indent.trim().is_empty() && first.end <= case.end {
            true => format!("{}{indent}", self.ruler.line_ending),
            false => " ".to_owned(),
        };
        let rows = patterns.iter().map(|it| format!("{gap}| {it} → abort"));
        let (at, text) = match (ofs.next(), first.kind) {
            (None, _) => (case.end, rows.collect()),
            (Some(_), Kind::Bar) => (of.end, rows.collect()),
            (Some(_), _) => (of.end, rows.collect::<String>() + " |"),
        };
        let title = match patterns {
            [only] => format!("Add the missing row for `{only}`"),
            _ => format!("Add the {} missing rows", patterns.len()),
        };
        let range = self.range(own_span(at, at));
        Some(Fix { title, range, text })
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
