//! What the editor and the server can each do.

use lsp_types as lsp;
use lsp_types::{
    CodeActionProviderCapability, CompletionOptions, HoverProviderCapability, InitializeResult,
    OneOf, PositionEncodingKind, ServerCapabilities, ServerInfo, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use serde::Serialize;
use serde_json::{Value, json};
use subcert_analysis::Encoding;

use super::{actions, colours};

const ENCODINGS: [(PositionEncodingKind, Encoding); 3] = [
    (PositionEncodingKind::UTF8, Encoding::Utf8),
    (PositionEncodingKind::UTF16, Encoding::Utf16),
    (PositionEncodingKind::UTF32, Encoding::Utf32),
];

/// The kinds of symbol or of completion that an editor knows.
pub struct Kinds(Vec<Value>);

impl Kinds {
    /// Kinds above 18 came later, and go only to an editor that lists them.
    pub fn choose<K: Serialize>(&self, later: K, early: K) -> K {
        if self.0.contains(&json!(later)) {
            later
        } else {
            early
        }
    }
}

pub struct Client {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub shows_related_places: bool,
    pub nests_symbols: bool,
    pub completion_kinds: Kinds,
    pub symbol_kinds: Kinds,
    pub workspace_symbol_kinds: Kinds,
    pub takes_literal_actions: bool,
    pub takes_versioned_edits: bool,
    pub applies_edits: bool,
    prepares_renames: bool,
    pub watches_files: bool,
    pub refreshes_tokens: bool,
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
        let kinds = |path| Kinds(list(path).cloned().collect());
        Self {
            encoding: list("/general/positionEncodings")
                .find_map(known)
                .map_or(Encoding::Utf16, |it| it.1),
            shows_markdown: list("/textDocument/hover/contentFormat")
                .find(|&format| format == "markdown" || format == "plaintext")
                .is_some_and(|preferred| preferred == "markdown"),
            shows_related_places: has("/textDocument/publishDiagnostics/relatedInformation"),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            completion_kinds: kinds("/textDocument/completion/completionItemKind/valueSet"),
            symbol_kinds: kinds("/textDocument/documentSymbol/symbolKind/valueSet"),
            workspace_symbol_kinds: kinds("/workspace/symbol/symbolKind/valueSet"),
            takes_literal_actions: (capabilities
                .pointer("/textDocument/codeAction/codeActionLiteralSupport"))
            .is_some_and(Value::is_object),
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
        }
    }

    pub fn greeting(&self) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        };
        let renames = lsp::RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let tokens = lsp::SemanticTokensOptions {
            legend: colours::legend(),
            full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let commands = lsp::ExecuteCommandOptions {
            commands: vec![actions::APPLY_COMMAND.into()],
            ..Default::default()
        };
        let folders = lsp::WorkspaceServerCapabilities {
            workspace_folders: Some(lsp::WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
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
            references_provider: Some(OneOf::Left(true)),
            rename_provider: Some(match self.prepares_renames {
                true => OneOf::Right(renames),
                false => OneOf::Left(true),
            }),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            workspace: Some(folders),
            semantic_tokens_provider: Some(tokens.into()),
            execute_command_provider: (!self.takes_literal_actions).then_some(commands),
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
