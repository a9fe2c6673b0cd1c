//! Code actions. An editor that takes no literal ones gets commands, which ask it for the same edits.

use lsp_types as lsp;
use lsp_types::{CodeActionKind, CodeActionOrCommand, TextEdit};
use serde::{Deserialize, Serialize};
use serde_json::json;
use subcert_analysis::{Fix, Range};

use super::documents::position;
use super::replies::{Context, Reply, range, shares_line};
use super::workspace::Source;

pub const APPLY_COMMAND: &str = "subcert.applyEdit";

/// The argument of that command.
#[derive(Serialize, Deserialize)]
pub struct PendingEdit {
    pub document: lsp::VersionedTextDocumentIdentifier,
    edit: TextEdit,
}

impl PendingEdit {
    pub fn into_edit(self) -> lsp::WorkspaceEdit {
        lsp::WorkspaceEdit::new([(self.document.uri, vec![self.edit])].into())
    }
}

impl Context<'_> {
    pub fn actions(self, params: lsp::CodeActionParams) -> Reply<Vec<CodeActionOrCommand>> {
        let is_wanted = |kind: &CodeActionKind| {
            let covers = |asked: &CodeActionKind| {
                let rest = kind.as_str().strip_prefix(asked.as_str());
                asked.as_str().is_empty()
                    || rest.is_some_and(|it| it.is_empty() || it.starts_with('.'))
            };
            (params.context.only.as_ref()).is_none_or(|asked| asked.iter().any(covers))
        };
        let mut actions = Vec::new();
        if is_wanted(&CodeActionKind::QUICKFIX) {
            let source = Source::open(self.document);
            let input = self.workspace.input(&source);
            let diagnostics = self.analysis.diagnostics().iter();
            for diagnostic in diagnostics.filter(|it| shares_line(it.range, params.range)) {
                for fix in &diagnostic.fixes {
                    let fix = self.analysis.completed(fix, &input)?;
                    let mended = Some(self.diagnostic(diagnostic));
                    actions.extend(self.action(&fix, CodeActionKind::QUICKFIX, mended));
                }
            }
        }
        if is_wanted(&CodeActionKind::REFACTOR_REWRITE) {
            let [start, end] = [params.range.start, params.range.end].map(position);
            let fixes = self.analysis.signatures(Range { start, end });
            let action = |fix| self.action(fix, CodeActionKind::REFACTOR_REWRITE, None);
            actions.extend(fixes.iter().filter_map(action));
        }
        Ok(Some(actions))
    }

    fn action(
        self,
        fix: &Fix,
        kind: CodeActionKind,
        diagnostic: Option<lsp::Diagnostic>,
    ) -> Option<CodeActionOrCommand> {
        let pending = PendingEdit {
            document: lsp::VersionedTextDocumentIdentifier::new(
                self.document.uri.clone(),
                self.document.version,
            ),
            edit: TextEdit::new(range(fix.range), fix.text.clone()),
        };
        let title = fix.title.clone();
        if !self.client.takes_literal_actions {
            let command =
                lsp::Command::new(title, APPLY_COMMAND.into(), Some(vec![json!(pending)]));
            return self.client.applies_edits.then(|| command.into());
        }
        Some(CodeActionOrCommand::CodeAction(lsp::CodeAction {
            title,
            kind: Some(kind),
            diagnostics: diagnostic.map(|it| vec![it]),
            edit: Some(pending.into_edit()),
            ..Default::default()
        }))
    }
}
