//! The life of the server: each message in turn, and diagnostics when none waits.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use lsp_server::{ErrorCode, Notification, Request, Response, ResponseError};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidChangeWorkspaceFolders, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Exit, Initialized, LogMessage, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{
    ApplyWorkspaceEdit, CodeActionRequest, Completion, DocumentSymbolRequest, ExecuteCommand,
    GotoDefinition, HoverRequest, Initialize, InlayHintRefreshRequest, InlayHintRequest,
    PrepareRenameRequest, References, RegisterCapability, Rename, Request as _,
    SemanticTokensFullRequest, SemanticTokensRefresh, Shutdown, WorkspaceSymbolRequest,
};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    ExecuteCommandParams, LogMessageParams, MessageType, PublishDiagnosticsParams,
    SemanticTokensParams, Uri,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use subcert::{Failure, Status};
use subcert_analysis::Cancelled;
use subcert_verifier::driver::archive;

use super::actions::{APPLY_COMMAND, PendingEdit};
use super::client::Client;
use super::documents::{Document, Documents, Freshness};
use super::inbox::Inbox;
use super::replies::{self, Context, Reply, Setback};
use super::transport::{self, Incoming, error};
use super::workspace::Workspace;
use super::{colours, uris};

type Answer = Result<Value, ResponseError>;

struct Server<'a> {
    inbox: &'a Inbox,
    include: &'a [PathBuf],
    /// Those of the editor's workspace.
    folders: Vec<PathBuf>,
    client: Client,
    phase: Phase,
    documents: Documents,
    requests_made: i32,
    /// Why standard output could not be written.
    failure: Option<Failure>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub fn serve(include: &[PathBuf]) -> Result<Status, Failure> {
    let inbox = Inbox::of_standard_input()
        .map_err(|cause| Failure::io("read", Path::new("standard input"), &cause))?;
    let mut server = Server {
        inbox: &inbox,
        include,
        folders: Vec::new(),
        client: Client::new(&Value::Null),
        phase: Phase::Starting,
        documents: Documents::default(),
        requests_made: 0,
        failure: None,
    };
    loop {
        let outdated = server
            .documents
            .outdated()
            .map(|document| document.uri.clone());
        let doubtful = server.documents.doubtful().map(|it| it.uri.clone());
        match (
            inbox.take(outdated.is_none() && doubtful.is_none()),
            outdated,
        ) {
            (Some(Incoming::Request(request)), _) => {
                let id = request.id.clone();
                let response_result = server.answer(request);
                server.send(Response {
                    id,
                    response_result,
                });
            }
            (Some(Incoming::Notification(it)), _) if it.method != Exit::METHOD => server.notice(it),
            (Some(Incoming::Notification(_) | Incoming::End), _) => break,
            (Some(Incoming::Malformed(id, error)), _) => transport::refuse(&id, &error)?,
            (Some(Incoming::Response), _) => {}
            (None, None) => doubtful.iter().for_each(|uri| server.look_for_loops(uri)),
            // If it is cancelled, it stays outdated.
            (None, Some(uri)) => drop(server.refresh(&uri, &inbox.start(Some(&uri), None))),
        }
        server.failure.take().map_or(Ok(()), Err)?;
    }
    Ok(if server.phase == Phase::ShutDown {
        Status::Success
    } else {
        Status::Refused
    })
}

fn parse<P: DeserializeOwned>(params: Value) -> Result<P, ResponseError> {
    serde_json::from_value(params).map_err(|cause| {
        error(
            ErrorCode::InvalidParams,
            format!("the parameters are not valid: {cause}"),
        )
    })
}

fn not_open(uri: &Uri) -> ResponseError {
    error(
        ErrorCode::RequestFailed,
        format!("{} is not open", uri.as_str()),
    )
}

fn cancelled() -> ResponseError {
    error(ErrorCode::RequestCanceled, "the request was cancelled")
}

fn bug() -> ResponseError {
    let message = "this is a bug in subcert; please report it with the input";
    error(ErrorCode::InternalError, message)
}

/// A panic fails one request, and not the server.
fn guarded<R: Serialize>(reply: impl FnOnce() -> Reply<R>) -> Answer {
    match panic::catch_unwind(AssertUnwindSafe(reply)).map_err(|_| bug())? {
        Ok(result) => Ok(json!(result)),
        Err(Setback::Failed(cause)) => Err(error(ErrorCode::RequestFailed, cause)),
        Err(Setback::Cancelled) => Err(cancelled()),
    }
}

fn folder(uri: &Value) -> Option<PathBuf> {
    uris::path_of(&uris::escape_strays(uri.as_str()?).parse().ok()?)
}

fn folders(list: &Value) -> Vec<PathBuf> {
    let all = list.as_array().into_iter().flatten();
    all.filter_map(|it| folder(&it["uri"])).collect()
}

impl Server<'_> {
    fn answer(&mut self, request: Request) -> Answer {
        match (self.phase, request.method.as_str()) {
            (Phase::Starting, Initialize::METHOD) if request.params.is_object() => {
                (self.phase, self.client) =
                    (Phase::Running, Client::new(&request.params["capabilities"]));
                self.folders = folders(&request.params["workspaceFolders"]);
                if self.folders.is_empty() {
                    self.folders.extend(folder(&request.params["rootUri"]));
                }
                Ok(json!(self.client.greeting()))
            }
            (Phase::Starting, Initialize::METHOD) => Err(error(
                ErrorCode::InvalidParams,
                "the parameters are not an object",
            )),
            (Phase::Starting, _) => Err(error(
                ErrorCode::ServerNotInitialized,
                "the first request must be `initialize`",
            )),
            (Phase::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "the server is shut down"))
            }
            (_, Initialize::METHOD) => Err(error(
                ErrorCode::InvalidRequest,
                "the server is initialized already",
            )),
            (_, Shutdown::METHOD) => {
                (self.phase, self.documents) = (Phase::ShutDown, Documents::default());
                Ok(Value::Null)
            }
            _ => self.dispatch(request),
        }
    }

    fn dispatch(&mut self, request: Request) -> Answer {
        match request.method.as_str() {
            HoverRequest::METHOD => self.reply(request, |context, it| context.hover(it)),
            GotoDefinition::METHOD => self.reply(request, |context, it| context.definition(it)),
            Completion::METHOD => self.reply(request, |context, it| context.completions(it)),
            DocumentSymbolRequest::METHOD => self.reply(request, |context, it| context.symbols(it)),
            InlayHintRequest::METHOD => self.reply(request, |context, it| context.hints(it)),
            CodeActionRequest::METHOD => self.reply(request, |context, it| context.actions(it)),
            References::METHOD => self.reply_unproved(request, |_, workspace, document, it| {
                workspace.references(document, it)
            }),
            PrepareRenameRequest::METHOD => self
                .reply_unproved(request, |_, workspace, document, it| {
                    workspace.prepare_rename(document, it)
                }),
            Rename::METHOD => self.reply_unproved(request, |client, workspace, document, it| {
                workspace.rename(client, document, it)
            }),
            SemanticTokensFullRequest::METHOD => self.reply_unproved(
                request,
                |_, workspace, document, _: SemanticTokensParams| {
                    Ok(Some(colours::tokens(&workspace.read(document))))
                },
            ),
            WorkspaceSymbolRequest::METHOD => {
                let (params, cancel) = (
                    parse(request.params)?,
                    self.inbox.start(None, Some(&request.id)),
                );
                guarded(|| self.workspace(&cancel).symbols(&self.client, params))
            }
            ExecuteCommand::METHOD => self.execute(parse(request.params)?),
            method => Err(error(
                ErrorCode::MethodNotFound,
                format!("there is no method {method:?}"),
            )),
        }
    }

    /// Answers a request about a document, as it is after all the edits before the request.
    fn reply<P: DeserializeOwned, R: Serialize>(
        &mut self,
        request: Request,
        reply: fn(Context, P) -> Reply<R>,
    ) -> Answer {
        let uri: Uri = parse(request.params["textDocument"]["uri"].clone())?;
        let params = parse(request.params)?;
        self.documents.get(&uri).ok_or_else(|| not_open(&uri))?;
        let cancel = self.inbox.start(Some(&uri), Some(&request.id));
        self.refresh(&uri, &cancel)
            .map_err(|Cancelled| cancelled())?;
        if request.method == InlayHintRequest::METHOD {
            self.inbox.yield_to_edits();
        }
        let context = self.context(&uri, &cancel).ok_or_else(bug)?;
        let answer = guarded(|| reply(context, params));
        if cancel.load(Ordering::Relaxed) {
            if self.inbox.is_withdrawn(&request.id) {
                return Err(cancelled());
            }
            self.refresh_hints();
        }
        answer
    }

    /// The same, for one that does not wait for the search.
    fn reply_unproved<P: DeserializeOwned, R: Serialize>(
        &self,
        request: Request,
        reply: for<'w> fn(&Client, &Workspace<'w>, &'w Document, P) -> Reply<R>,
    ) -> Answer {
        let uri: Uri = parse(request.params["textDocument"]["uri"].clone())?;
        let params = parse(request.params)?;
        let document = self.documents.get(&uri).ok_or_else(|| not_open(&uri))?;
        let cancel = self.inbox.start(Some(&uri), Some(&request.id));
        guarded(|| reply(&self.client, &self.workspace(&cancel), document, params))
    }

    fn execute(&mut self, mut params: ExecuteCommandParams) -> Answer {
        let argument = params
            .arguments
            .pop()
            .filter(|_| params.command == APPLY_COMMAND);
        let pending: PendingEdit = parse(argument.unwrap_or_default())?;
        let version = self
            .documents
            .get(&pending.document.uri)
            .map(|it| it.version);
        if version != Some(pending.document.version) {
            return Err(error(
                ErrorCode::RequestFailed,
                "the text has changed since this was offered",
            ));
        }
        self.request(
            ApplyWorkspaceEdit::METHOD,
            json!({"edit": pending.into_edit()}),
        );
        Ok(Value::Null)
    }

    fn workspace<'w>(&'w self, cancel: &'w AtomicBool) -> Workspace<'w> {
        Workspace {
            documents: &self.documents,
            folders: &self.folders,
            include: self.include,
            encoding: self.client.encoding,
            cancel,
        }
    }

    fn context<'c>(&'c self, uri: &Uri, cancel: &'c AtomicBool) -> Option<Context<'c>> {
        let document = self.documents.get(uri)?;
        Some(Context {
            client: &self.client,
            workspace: self.workspace(cancel),
            document,
            analysis: document.analysis()?,
        })
    }

    /// Analyses a document if it is outdated, and publishes its diagnostics.
    fn refresh(&mut self, uri: &Uri, cancel: &AtomicBool) -> Result<(), Cancelled> {
        let freshness = self
            .documents
            .get(uri)
            .map_or(Freshness::Fresh, |document| document.freshness);
        if freshness == Freshness::Fresh {
            return Ok(());
        }
        self.documents
            .analyse(uri, self.include, self.client.encoding, cancel)?;
        self.publish(uri, cancel);
        if freshness == Freshness::Affected {
            self.refresh_hints();
            if self.client.refreshes_tokens {
                self.request(SemanticTokensRefresh::METHOD, Value::Null);
            }
        }
        Ok(())
    }

    /// Any request or edit interrupts it, and it starts again when nothing waits.
    fn look_for_loops(&mut self, uri: &Uri) {
        let cancel = self.inbox.start(None, None);
        if self.documents.look_for_loops(uri, &cancel) {
            self.publish(uri, &cancel);
        }
    }

    fn publish(&mut self, uri: &Uri, cancel: &AtomicBool) {
        let document = self.documents.get(uri);
        let trouble = document.and_then(|document| document.trouble.as_deref());
        let mut diagnostics = Vec::from_iter(trouble.map(replies::general_error));
        diagnostics.extend(
            self.context(uri, cancel)
                .into_iter()
                .flat_map(Context::diagnostics),
        );
        let version = document.map(|document| document.version);
        self.notify(
            PublishDiagnostics::METHOD,
            PublishDiagnosticsParams::new(uri.clone(), diagnostics, version),
        );
    }

    fn refresh_hints(&mut self) {
        if self.client.refreshes_hints {
            self.request(InlayHintRefreshRequest::METHOD, Value::Null);
        }
    }

    /// A notification has no response, so what is wrong with one goes to the editor's log.
    fn notice(&mut self, Notification { method, params }: Notification) {
        if self.phase == Phase::Running
            && let Err(fault) = self.carry_out(&method, params)
        {
            let message = format!("{method}: {}", fault.message);
            self.notify(
                LogMessage::METHOD,
                LogMessageParams {
                    typ: MessageType::ERROR,
                    message,
                },
            );
        }
    }

    fn carry_out(&mut self, method: &str, params: Value) -> Result<(), ResponseError> {
        match method {
            Initialized::METHOD if self.client.watches_files => {
                let watchers = ["*.typ", archive::SETTINGS_FILE]
                    .map(|name| json!({"globPattern": format!("**/{name}")}));
                let watch = json!({"id": "files", "method": DidChangeWatchedFiles::METHOD, "registerOptions": {"watchers": watchers}});
                self.request(
                    RegisterCapability::METHOD,
                    json!({"registrations": [watch]}),
                );
            }
            DidOpenTextDocument::METHOD => self
                .documents
                .open(parse::<DidOpenTextDocumentParams>(params)?.text_document),
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams {
                    text_document: it,
                    content_changes,
                } = parse(params)?;
                let edited =
                    self.documents
                        .edit(&it.uri, it.version, content_changes, self.client.encoding);
                edited.ok_or_else(|| not_open(&it.uri))?;
            }
            DidCloseTextDocument::METHOD => {
                let uri = parse::<DidCloseTextDocumentParams>(params)?
                    .text_document
                    .uri;
                self.documents.close(&uri);
                self.notify(
                    PublishDiagnostics::METHOD,
                    PublishDiagnosticsParams::new(uri, Vec::new(), None),
                );
            }
            DidChangeWorkspaceFolders::METHOD => {
                let removed = folders(&params["event"]["removed"]);
                self.folders.retain(|folder| !removed.contains(folder));
                self.folders.extend(folders(&params["event"]["added"]));
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {
                self.documents.outdate_all()
            }
            _ => {}
        }
        Ok(())
    }

    fn notify(&mut self, method: &str, params: impl Serialize) {
        self.send(Notification::new(method.into(), params));
    }

    fn request(&mut self, method: &str, params: Value) {
        self.requests_made = self.requests_made.wrapping_add(1);
        self.send(Request::new(
            self.requests_made.into(),
            method.into(),
            params,
        ));
    }

    fn send(&mut self, message: impl Into<lsp_server::Message>) {
        self.failure = self.failure.take().or(transport::send(message).err());
    }
}
