//! The life of the server: each message in turn, and diagnostics when none waits.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use lsp_server::{ErrorCode, Notification, Request, Response, ResponseError};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument,
    DidSaveTextDocument, Exit, Initialized, LogMessage, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, Initialize,
    InlayHintRefreshRequest, InlayHintRequest, RegisterCapability, Request as _, Shutdown,
};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    LogMessageParams, MessageType, PublishDiagnosticsParams, Uri,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use subcert::{Failure, Status};
use subcert_analysis::Cancelled;
use subcert_verifier::driver::archive;

use super::client::Client;
use super::documents::{Documents, Freshness};
use super::inbox::Inbox;
use super::replies::{self, Context, Reply, Setback};
use super::transport::{self, Incoming, error};

type Answer = Result<Value, ResponseError>;

struct Server<'a> {
    inbox: &'a Inbox,
    include: &'a [PathBuf],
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
        match (inbox.take(outdated.is_none()), outdated) {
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
            (Some(Incoming::Response), _) | (None, None) => {}
            // If it is cancelled, it stays outdated.
            (None, Some(uri)) => drop(server.refresh(&uri, &inbox.start(&uri, None))),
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

impl Server<'_> {
    fn answer(&mut self, request: Request) -> Answer {
        match (self.phase, request.method.as_str()) {
            (Phase::Starting, Initialize::METHOD) if request.params.is_object() => {
                (self.phase, self.client) =
                    (Phase::Running, Client::new(&request.params["capabilities"]));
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
            (_, HoverRequest::METHOD) => {
                self.reply(request, |context, params| context.hover(params))
            }
            (_, GotoDefinition::METHOD) => {
                self.reply(request, |context, params| context.definition(params))
            }
            (_, Completion::METHOD) => {
                self.reply(request, |context, params| context.completions(params))
            }
            (_, DocumentSymbolRequest::METHOD) => {
                self.reply(request, |context, params| context.symbols(params))
            }
            (_, InlayHintRequest::METHOD) => {
                self.reply(request, |context, params| context.hints(params))
            }
            (_, CodeActionRequest::METHOD) => {
                self.reply(request, |context, params| context.fixes(params))
            }
            (_, method) => Err(error(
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
        let cancel = self.inbox.start(&uri, Some(&request.id));
        let outcome = self.refresh(&uri, &cancel).map(|()| {
            let context = self.context(&uri, &cancel)?;
            panic::catch_unwind(AssertUnwindSafe(|| reply(context, params))).ok()
        });
        match outcome {
            Ok(Some(Ok(result))) => Ok(json!(result)),
            Ok(Some(Err(Setback::Failed(cause)))) => {
                Err(error(ErrorCode::RequestFailed, cause.to_string()))
            }
            Ok(None) => Err(error(
                ErrorCode::InternalError,
                "this is a bug in subcert; please report it with the input",
            )),
            _ if self.inbox.is_withdrawn(&request.id) => Err(error(
                ErrorCode::RequestCanceled,
                "the request was cancelled",
            )),
            _ => Err(error(ErrorCode::ContentModified, "the text has changed")),
        }
    }

    fn context<'c>(&'c self, uri: &Uri, cancel: &'c AtomicBool) -> Option<Context<'c>> {
        let document = self.documents.get(uri)?;
        Some(Context {
            client: self.client,
            documents: &self.documents,
            document,
            analysis: document.analysis()?,
            cancel,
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
        if freshness == Freshness::Affected && self.client.refreshes_hints {
            self.request(InlayHintRefreshRequest::METHOD, Value::Null);
        }
        Ok(())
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
