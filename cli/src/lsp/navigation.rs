//! The requests that need no proof: references, renaming and the symbols of the workspace.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

use lsp_types as lsp;
use lsp_types::{OneOf, TextEdit};
use subcert_analysis::{Cancelled, Reading, RenameError, references, renamable, rename};

use super::client::Client;
use super::documents::{Document, position};
use super::replies::{Reply, Setback, flat_symbol, location, range};
use super::uris;
use super::workspace::{Source, Workspace};

/// More are of no use in a list, and the next letter typed narrows them.
const MOST_SYMBOLS: usize = 1_000;

impl From<RenameError> for Setback {
    fn from(error: RenameError) -> Self {
        match error {
            RenameError::Cancelled(_) => Self::Cancelled,
            refusal => Self::Failed(refusal.to_string()),
        }
    }
}

impl<'a> Workspace<'a> {
    pub fn references(
        &self,
        document: &'a Document,
        params: lsp::ReferenceParams,
    ) -> Reply<Vec<lsp::Location>> {
        let place = position(params.text_document_position.position);
        let wants_definition = params.context.include_declaration;
        let sources = self.sources(Some(document)).all;
        let inputs = Vec::from_iter(sources.iter().map(|source| self.input(source)));
        let mentions = references(&inputs, place)?;
        let mut found = Vec::new();
        // The embedded library is no part of the workspace.
        if let Some(definition) = self.read(document).definition(place)
            && matches!(definition.file, subcert_analysis::File::Library(_))
            && wants_definition
            && definition.range.start != definition.range.end
        {
            found.extend(location(self.documents, document, &definition).ok());
        }
        let wanted = mentions
            .iter()
            .filter(|it| wants_definition || !it.is_definition);
        found.extend(
            wanted.map(|it| lsp::Location::new(sources[it.input].uri.clone(), range(it.range))),
        );
        Ok(Some(found))
    }

    pub fn prepare_rename(
        &self,
        document: &Document,
        params: lsp::TextDocumentPositionParams,
    ) -> Reply<lsp::Range> {
        let source = Source::open(document);
        Ok(Some(range(renamable(
            &self.input(&source),
            position(params.position),
        )?)))
    }

    pub fn rename(
        &self,
        client: &Client,
        document: &'a Document,
        params: lsp::RenameParams,
    ) -> Reply<lsp::WorkspaceEdit> {
        let sources = self.sources(Some(document));
        if let Some(gap) = sources.gap {
            return Err(Setback::Failed(format!(
                "{gap}, so some uses could be missed"
            )));
        }
        let inputs = Vec::from_iter(sources.all.iter().map(|source| self.input(source)));
        let place = position(params.text_document_position.position);
        let mut edits: BTreeMap<usize, Vec<TextEdit>> = BTreeMap::new();
        for mention in rename(&inputs, place, &params.new_name)? {
            let edit = TextEdit::new(range(mention.range), params.new_name.clone());
            edits.entry(mention.input).or_default().push(edit);
        }
        let edits = Vec::from_iter(
            edits
                .into_iter()
                .map(|(at, edits)| (&sources.all[at], edits)),
        );
        for (Source { path, .. }, _) in &edits {
            if uris::is_library_copy(path) {
                return Err(Setback::Failed(format!(
                    "{} is part of subcert",
                    path.display()
                )));
            }
        }
        Ok(Some(workspace_edit(client, edits)))
    }

    /// The definitions whose names have the letters of the query, in order.
    pub fn symbols(
        &self,
        client: &Client,
        params: lsp::WorkspaceSymbolParams,
    ) -> Reply<Vec<lsp::SymbolInformation>> {
        let query = params.query.to_lowercase();
        let is_match = |name: &str| {
            let mut letters = name.chars().map(|letter| letter.to_ascii_lowercase());
            query
                .chars()
                .all(|wanted| letters.any(|letter| letter == wanted))
        };
        let mut found = Vec::new();
        for source in self.sources(None).all {
            if self.cancel.load(Ordering::Relaxed) {
                return Err(Cancelled.into());
            }
            // A file's own definitions are known without its imports.
            let mut input = subcert_analysis::Input::new(&source.text);
            input.encoding = self.encoding;
            let symbols = Reading::new(&input).symbols().into_iter();
            let matching = symbols.filter(|symbol| is_match(&symbol.name));
            found.extend(
                matching.map(|it| flat_symbol(it, &source.uri, &client.workspace_symbol_kinds)),
            );
        }
        found.sort_by_cached_key(|symbol| {
            let name = symbol.name.to_lowercase();
            (name != query, !name.contains(&query))
        });
        found.truncate(MOST_SYMBOLS);
        Ok(Some(found))
    }
}

/// With versions, if the editor takes them: it then refuses an edit of a text that has changed.
fn workspace_edit(client: &Client, edits: Vec<(&Source, Vec<TextEdit>)>) -> lsp::WorkspaceEdit {
    let edits = edits.into_iter();
    if !client.takes_versioned_edits {
        return lsp::WorkspaceEdit::new(edits.map(|(it, edits)| (it.uri.clone(), edits)).collect());
    }
    let versioned = edits.map(|(source, edits)| lsp::TextDocumentEdit {
        text_document: lsp::OptionalVersionedTextDocumentIdentifier {
            uri: source.uri.clone(),
            version: source.version,
        },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    lsp::WorkspaceEdit {
        document_changes: Some(lsp::DocumentChanges::Edits(versioned.collect())),
        ..Default::default()
    }
}
