//! The variables of nested patterns, which must be noted before their matches are translated.

use subcert_language::error::Error;
use subcert_language::parser::Parser;
use subcert_language::tree::{Command, RawPattern, RawRow, RawTerm, Tree};

use crate::ill_formed::Translator;
use crate::{Binding, Span};

/// A variable of a nested pattern. In the translation, it may be another name for any variable.
#[derive(Clone, Copy, Debug)]
pub struct RowVariable {
    pub name: Binding,
    pub pattern: Span,
    pub body: Span,
}

/// Reads commands, and keeps the variables of their rows.
#[derive(Default)]
pub(super) struct Reader {
    translator: Translator,
    pub variables: Vec<RowVariable>,
}

impl Reader {
    pub fn command(&mut self, parser: &mut Parser) -> Result<Command, Box<Error>> {
        let first_term = parser.tree.terms.len();
        let command = parser.command()?;
        for (term, _) in &parser.tree.terms[first_term..] {
            if let RawTerm::Match(_, rows) = term {
                rows.iter().for_each(|row| self.note(&parser.tree, row));
            }
        }
        self.translator.translate(parser, first_term)?;
        Ok(command)
    }

    /// The variables of an or-pattern are those of its first alternative.
    fn note(&mut self, tree: &Tree, row: &RawRow) {
        let (pattern, body) = (tree.pattern(row.pattern).1, tree.term(row.body).1);
        let mut add = |name| {
            self.variables.push(RowVariable {
                name,
                pattern,
                body,
            })
        };
        let mut pending = vec![row.pattern];
        while let Some(part) = pending.pop() {
            let &(ref shape, span) = tree.pattern(part);
            match *shape {
                RawPattern::Wildcard | RawPattern::Unit => {}
                RawPattern::Numeral(_) | RawPattern::CodePoint(_) => {}
                RawPattern::Variable(name) => add(Binding { name, span }),
                RawPattern::As(inner, name) => {
                    add(name);
                    pending.push(inner);
                }
                RawPattern::Construct(_, payload) => pending.extend(payload),
                RawPattern::Fields(_, ref fields) => pending.extend(fields.iter().map(|it| it.1)),
                RawPattern::Either(ref alternatives) => pending.push(alternatives[0]),
                RawPattern::Annotated(inner, _) => pending.push(inner),
            }
        }
    }
}
