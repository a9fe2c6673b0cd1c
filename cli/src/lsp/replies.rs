//! An analysis, in the terms of the protocol.

use std::io;

use lsp_types as lsp;
use lsp_types::{CompletionItemKind, DiagnosticSeverity, TextEdit};
use subcert_analysis::{
    Analysis, Cancelled, CompletionKind, Diagnostic, File, Files, Location, Position, Range,
    Severity, Symbol, SymbolKind,
};

use super::client::{Client, Kinds};
use super::documents::{Document, Documents, position};
use super::workspace::Workspace;
use super::{markup, uris};

/// What a request is answered from.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub client: &'a Client,
    pub workspace: Workspace<'a>,
    pub document: &'a Document,
    pub analysis: &'a Analysis,
}

/// Why a request has no answer.
pub enum Setback {
    Cancelled,
    Failed(String),
}

impl From<Cancelled> for Setback {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// The protocol lets every answer be null.
pub type Reply<T> = Result<Option<T>, Setback>;

pub fn range(range: Range) -> lsp::Range {
    let place = |position: Position| lsp::Position::new(position.line, position.column);
    lsp::Range::new(place(range.start), place(range.end))
}

pub fn shares_line(one: Range, other: lsp::Range) -> bool {
    one.start.line <= other.end.line && other.start.line <= one.end.line
}

/// An error about no place in the text.
pub fn general_error(message: &str) -> lsp::Diagnostic {
    lsp::Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("subcert".into()),
        message: message.into(),
        ..Default::default()
    }
}

/// A place that `document` refers to.
pub fn location(
    documents: &Documents,
    document: &Document,
    place: &Location,
) -> io::Result<lsp::Location> {
    let uri = match &place.file {
        File::This => document.uri.clone(),
        File::Library(name) => uris::uri_of(&uris::library_copy(name)?)?,
        File::Path(path) => match documents.at(path) {
            Some(open) => open.uri.clone(),
            None => uris::uri_of(&documents.identity(path))?,
        },
    };
    Ok(lsp::Location::new(uri, range(place.range)))
}

fn symbol_kind(symbol: &Symbol, kinds: &Kinds) -> lsp::SymbolKind {
    match symbol.kind {
        SymbolKind::Type => kinds.choose(lsp::SymbolKind::STRUCT, lsp::SymbolKind::CLASS),
        _ => lsp::SymbolKind::FUNCTION,
    }
}

#[expect(deprecated, reason = "`deprecated` is a field that must be given")]
pub fn flat_symbol(symbol: Symbol, uri: &lsp::Uri, kinds: &Kinds) -> lsp::SymbolInformation {
    lsp::SymbolInformation {
        kind: symbol_kind(&symbol, kinds),
        name: symbol.name,
        location: lsp::Location::new(uri.clone(), range(symbol.range)),
        tags: None,
        deprecated: None,
        container_name: None,
    }
}

fn completion_kind(kind: CompletionKind, kinds: &Kinds) -> CompletionItemKind {
    use CompletionItemKind as Item;
    match kind {
        CompletionKind::Value => Item::FUNCTION,
        CompletionKind::Variable => Item::VARIABLE,
        CompletionKind::Type => kinds.choose(Item::STRUCT, Item::CLASS),
        CompletionKind::Module => Item::MODULE,
        CompletionKind::Constructor => kinds.choose(Item::ENUM_MEMBER, Item::CONSTRUCTOR),
        CompletionKind::Field => Item::FIELD,
        CompletionKind::Keyword => Item::KEYWORD,
        CompletionKind::File => Item::FILE,
        _ => kinds.choose(Item::OPERATOR, Item::TEXT),
    }
}

impl Context<'_> {
    fn location(self, place: &Location) -> io::Result<lsp::Location> {
        location(self.workspace.documents, self.document, place)
    }

    pub fn diagnostics(self) -> Vec<lsp::Diagnostic> {
        let assumptions =
            (!self.document.allows_abort).then(|| self.analysis.assumption_warnings());
        let all = self
            .analysis
            .diagnostics()
            .iter()
            .chain(assumptions.iter().flatten());
        all.map(|diagnostic| self.diagnostic(diagnostic)).collect()
    }

    pub fn diagnostic(self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let (mut lines, mut related) = (vec![diagnostic.message.clone()], Vec::new());
        for (rank, label) in diagnostic.labels.iter().enumerate() {
            let (Location { file, range, .. }, text) = (&label.location, &label.text);
            if rank == 0 {
                lines.push(text.clone());
            }
            if rank == 0 && *file == File::This {
                continue;
            }
            let location = self
                .client
                .shows_related_places
                .then(|| self.location(&label.location).ok());
            let line = range.start.line + 1;
            match (location.flatten(), file) {
                (Some(location), _) => related.push(lsp::DiagnosticRelatedInformation {
                    location,
                    message: text.clone(),
                }),
                _ if rank == 0 => {}
                (None, File::This) => lines.push(format!("line {line}: {text}")),
                (None, File::Path(path)) => {
                    lines.push(format!("{}:{line}: {text}", path.display()))
                }
                (None, File::Library(name)) => {
                    lines.push(format!("<library>/{name}:{line}: {text}"))
                }
            }
        }
        lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
        lsp::Diagnostic {
            range: range(diagnostic.range),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            related_information: (!related.is_empty()).then_some(related),
            ..general_error(&lines.join("\n"))
        }
    }

    pub fn hover(self, params: lsp::HoverParams) -> Reply<lsp::Hover> {
        let place = position(params.text_document_position_params.position);
        Ok(self
            .analysis
            .hover(place, Some(self.workspace.cancel))?
            .map(|hover| lsp::Hover {
                contents: lsp::HoverContents::Markup(markup::hover(
                    &hover,
                    self.client.shows_markdown,
                )),
                range: Some(range(hover.range)),
            }))
    }

    pub fn definition(self, params: lsp::GotoDefinitionParams) -> Reply<lsp::Location> {
        let found = self
            .analysis
            .definition(position(params.text_document_position_params.position));
        found
            .map(|location| self.location(&location))
            .transpose()
            .map_err(|cause| Setback::Failed(cause.to_string()))
    }

    pub fn completions(self, params: lsp::CompletionParams) -> Reply<Vec<lsp::CompletionItem>> {
        let completions = self
            .analysis
            .completions(position(params.text_document_position.position));
        let items = completions
            .items
            .into_iter()
            .enumerate()
            .map(|(rank, item)| lsp::CompletionItem {
                kind: Some(completion_kind(item.kind, &self.client.completion_kinds)),
                detail: item.detail,
                sort_text: Some(format!("{rank:07}")),
                filter_text: Some(item.label.clone()),
                text_edit: Some(TextEdit::new(range(completions.range), item.text).into()),
                label: item.label,
                ..Default::default()
            });
        Ok(Some(items.collect()))
    }

    #[expect(deprecated, reason = "`deprecated` is a field that must be given")]
    pub fn symbols(self, _: lsp::DocumentSymbolParams) -> Reply<lsp::DocumentSymbolResponse> {
        let kinds = &self.client.symbol_kinds;
        let nested = |symbol: Symbol| lsp::DocumentSymbol {
            kind: symbol_kind(&symbol, kinds),
            name: symbol.name,
            detail: symbol.detail,
            range: range(symbol.range),
            selection_range: range(symbol.name_range),
            tags: None,
            deprecated: None,
            children: None,
        };
        let flat = |symbol| flat_symbol(symbol, &self.document.uri, kinds);
        let symbols = self.analysis.symbols().into_iter();
        Ok(Some(match self.client.nests_symbols {
            true => lsp::DocumentSymbolResponse::Nested(symbols.map(nested).collect()),
            false => lsp::DocumentSymbolResponse::Flat(symbols.map(flat).collect()),
        }))
    }

    /// If it is interrupted, it gives those that are ready.
    pub fn hints(self, params: lsp::InlayHintParams) -> Reply<Vec<lsp::InlayHint>> {
        let is_asked = |command: Range| {
            shares_line(
                Range {
                    start: command.end,
                    ..command
                },
                params.range,
            )
        };
        let evaluations = (self
            .analysis
            .evaluate(is_asked, Some(self.workspace.cancel)))
        .unwrap_or_else(|Cancelled| self.analysis.evaluated(is_asked));
        let hints = evaluations.iter().map(|evaluation| lsp::InlayHint {
            position: range(evaluation.range).end,
            label: markup::hint(evaluation).into(),
            padding_left: Some(true),
            padding_right: None,
            kind: None,
            text_edits: None,
            tooltip: None,
            data: None,
        });
        Ok(Some(hints.collect()))
    }
}
