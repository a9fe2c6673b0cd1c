//! What the editor and the server can each do.

use lsp_types::{
    CodeActionProviderCapability, CompletionOptions, HoverProviderCapability, InitializeResult,
    OneOf, PositionEncodingKind, ServerCapabilities, ServerInfo, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use serde_json::Value;
use subcert_analysis::Encoding;

const ENCODINGS: [(PositionEncodingKind, Encoding); 3] = [
    (PositionEncodingKind::UTF8, Encoding::Utf8),
    (PositionEncodingKind::UTF16, Encoding::Utf16),
    (PositionEncodingKind::UTF32, Encoding::Utf32),
];

#[derive(Clone, Copy)]
pub struct Client {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub shows_related_places: bool,
    pub nests_symbols: bool,
    pub watches_files: bool,
    pub refreshes_hints: bool,
}

impl Client {
    /// Reads only what it needs, so that no oddity elsewhere keeps an editor from starting.
    pub fn new(capabilities: &Value) -> Self {
        let has = |path| capabilities.pointer(path) == Some(&Value::Bool(true));
        let list = |path| {
            capabilities
                .pointer(path)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
        };
        let known = |name: &Value| ENCODINGS.into_iter().find(|it| name == it.0.as_str());
        Self {
            encoding: list("/general/positionEncodings")
                .find_map(known)
                .map_or(Encoding::Utf16, |it| it.1),
            shows_markdown: list("/textDocument/hover/contentFormat")
                .any(|format| format == "markdown"),
            shows_related_places: has("/textDocument/publishDiagnostics/relatedInformation"),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
        }
    }

    pub fn greeting(self) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: ENCODINGS
                .into_iter()
                .find(|it| it.1 == self.encoding)
                .map(|it| it.0),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(HoverProviderCapability::Simple(true)),
            definition_provider: Some(OneOf::Left(true)),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some([".", "\\", "\""].map(String::from).into()),
                ..Default::default()
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
            ..Default::default()
        };
        let (name, version) = ("subcert".into(), Some(env!("CARGO_PKG_VERSION").into()));
        InitializeResult {
            capabilities,
            server_info: Some(ServerInfo { name, version }),
        }
    }
}
