//! An analysis, in the terms of the protocol.

use std::io;
use std::sync::atomic::AtomicBool;

use lsp_types as lsp;
use lsp_types::{CodeActionKind, CompletionItemKind, DiagnosticSeverity, TextEdit};
use subcert_analysis::{
    Analysis, Cancelled, CompletionKind, Diagnostic, File, Files, Location, Position, Range,
    Severity, Symbol, SymbolKind,
};

use super::client::Client;
use super::documents::{Document, Documents, position};
use super::{markup, uris};

/// What a request is answered from.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub client: Client,
    pub documents: &'a Documents,
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub cancel: &'a AtomicBool,
}

/// Why a request has no answer.
pub enum Setback {
    Cancelled,
    Failed(io::Error),
}

impl From<Cancelled> for Setback {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// The protocol lets every answer be null.
pub type Reply<T> = Result<Option<T>, Setback>;

fn range(range: Range) -> lsp::Range {
    let place = |position: Position| lsp::Position::new(position.line, position.column);
    lsp::Range::new(place(range.start), place(range.end))
}

fn shares_line(one: Range, other: lsp::Range) -> bool {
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

impl Context<'_> {
    fn location(self, location: &Location) -> io::Result<lsp::Location> {
        let uri = match &location.file {
            File::This => self.document.uri.clone(),
            File::Library(name) => uris::uri_of(&uris::library_copy(name)?)?,
            File::Path(path) => match self.documents.at(path) {
                Some(open) => open.uri.clone(),
                None => uris::uri_of(&self.documents.identity(path))?,
            },
        };
        Ok(lsp::Location::new(uri, range(location.range)))
    }

    pub fn diagnostics(self) -> Vec<lsp::Diagnostic> {
        self.analysis
            .diagnostics()
            .iter()
            .map(|diagnostic| self.diagnostic(diagnostic))
            .collect()
    }

    fn diagnostic(self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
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
            .hover(place, Some(self.cancel))?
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
            .map_err(Setback::Failed)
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
                kind: Some(match item.kind {
                    CompletionKind::Value => CompletionItemKind::FUNCTION,
                    CompletionKind::Variable => CompletionItemKind::VARIABLE,
                    CompletionKind::Type => CompletionItemKind::STRUCT,
                    CompletionKind::Module => CompletionItemKind::MODULE,
                    CompletionKind::Constructor => CompletionItemKind::ENUM_MEMBER,
                    CompletionKind::Field => CompletionItemKind::FIELD,
                    CompletionKind::Keyword => CompletionItemKind::KEYWORD,
                    CompletionKind::File => CompletionItemKind::FILE,
                    _ => CompletionItemKind::OPERATOR,
                }),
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
        let kind = |symbol: &Symbol| match symbol.kind {
            SymbolKind::Type => lsp::SymbolKind::STRUCT,
            _ => lsp::SymbolKind::FUNCTION,
        };
        let nested = |symbol: Symbol| lsp::DocumentSymbol {
            kind: kind(&symbol),
            name: symbol.name,
            detail: symbol.detail,
            range: range(symbol.range),
            selection_range: range(symbol.name_range),
            tags: None,
            deprecated: None,
            children: None,
        };
        let flat = |symbol: Symbol| lsp::SymbolInformation {
            kind: kind(&symbol),
            name: symbol.name,
            location: lsp::Location::new(self.document.uri.clone(), range(symbol.range)),
            tags: None,
            deprecated: None,
            container_name: None,
        };
        let symbols = self.analysis.symbols().into_iter();
        Ok(Some(match self.client.nests_symbols {
            true => lsp::DocumentSymbolResponse::Nested(symbols.map(nested).collect()),
            false => lsp::DocumentSymbolResponse::Flat(symbols.map(flat).collect()),
        }))
    }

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
        let evaluations = self.analysis.evaluate(is_asked, Some(self.cancel))?;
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

    pub fn fixes(self, params: lsp::CodeActionParams) -> Reply<Vec<lsp::CodeAction>> {
        let is_wanted = |kinds: Vec<CodeActionKind>| {
            kinds.contains(&CodeActionKind::QUICKFIX) || kinds.contains(&CodeActionKind::EMPTY)
        };
        let mut actions = Vec::new();
        if params.context.only.is_none_or(is_wanted) {
            for diagnostic in self
                .analysis
                .diagnostics()
                .iter()
                .filter(|it| shares_line(it.range, params.range))
            {
                actions.extend(diagnostic.fixes.iter().map(|fix| {
                    let edits = vec![TextEdit::new(range(fix.range), fix.text.clone())];
                    lsp::CodeAction {
                        title: fix.title.clone(),
                        kind: Some(CodeActionKind::QUICKFIX),
                        diagnostics: Some(vec![self.diagnostic(diagnostic)]),
                        edit: Some(lsp::WorkspaceEdit::new(
                            [(self.document.uri.clone(), edits)].into(),
                        )),
                        ..Default::default()
                    }
                }));
            }
        }
        Ok(Some(actions))
    }
}
