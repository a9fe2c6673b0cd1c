//! The table of contents of a text.

use serde::Serialize;
use subcert_language::Span;
use subcert_syntax::draft::{Definition, Namespace};

use crate::{Range, Reading};

/// What a [`Symbol`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SymbolKind {
    /// A `val`.
    Value,
    /// A `type`.
    Type,
}

/// A top-level definition.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Symbol {
    /// What it is called.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// The type that is written for a value, on one line.
    pub detail: Option<String>,
    /// Its command or, in a group, its part of that.
    pub range: Range,
    /// Its name.
    pub name_range: Range,
}

impl Reading {
    /// The definitions of the text, with errors or not, in order.
    pub fn symbols(&self) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for group in self
            .outline
            .definitions
            .chunk_by(|a, b| a.command == b.command)
        {
            let command = group[0].command;
            for (rank, definition) in group.iter().enumerate() {
                let start = if rank == 0 {
                    command.start
                } else {
                    definition.name.span.start
                };
                let end = group
                    .get(rank + 1)
                    .map_or(command.end, |next| next.name.span.start);
                symbols.push(Symbol {
                    name: self.program.text(definition.name.name).to_owned(),
                    kind: match definition.namespace {
                        Namespace::Value => SymbolKind::Value,
                        Namespace::Type => SymbolKind::Type,
                    },
                    detail: self.signature(definition),
                    range: self.range(Span {
                        start,
                        end,
                        ..command
                    }),
                    name_range: self.range(definition.name.span),
                });
            }
        }
        symbols
    }

    pub(crate) fn signature(&self, definition: &Definition) -> Option<String> {
        let text = self.quote(definition.signature?);
        Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}
