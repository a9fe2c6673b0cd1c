//! Messages as bytes. The reader of `lsp-server` ends at the first malformed one, and this one
//! does not.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Message, Notification, Request, ResponseError};
use lsp_types::notification::{DidChangeTextDocument, DidOpenTextDocument, Notification as _};
use serde_json::{Value, json};
use subcert::Failure;
use subcert_verifier::driver::console;

use super::{unicode, uris};

/// Room for the largest source, with its escapes.
const LONGEST_MESSAGE: u64 = 256 << 20;
const LONGEST_HEADER: u64 = 1 << 20;

pub enum Incoming {
    Request(Request),
    Notification(Notification),
    /// An answer to one of the server's own requests, none of which needs it.
    Response,
    /// With the `id`, if it has one.
    Malformed(Value, ResponseError),
    End,
}

pub fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError {
        code: code as i32,
        message: message.into(),
        data: None,
    }
}

fn unreadable(cause: impl Into<String>) -> Incoming {
    Incoming::Malformed(Value::Null, error(ErrorCode::ParseError, cause))
}

pub fn read(input: &mut impl BufRead) -> Incoming {
    read_frame(input).unwrap_or(Incoming::End)
}

fn read_frame(input: &mut impl BufRead) -> io::Result<Incoming> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(Incoming::End);
        }
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // What is left of a message whose length was wrong may stand before the header.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse::<u64>().ok();
        }
    }
    Ok(match length {
        None => unreadable("the header has no valid Content-Length"),
        Some(length) if length > LONGEST_MESSAGE => unreadable(format!(
            "the message is too large: the limit is {} MiB",
            LONGEST_MESSAGE >> 20
        )),
        Some(length) => {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            decode(&body).map_or_else(
                |cause| unreadable(format!("the message is not JSON: {cause}")),
                classify,
            )
        }
    })
}

/// A buffer need not be Unicode, and to drop one of its edits would put all later ones out of step.
fn decode(body: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(body).or_else(|fault| {
        let message: Value = serde_json::from_str(&unicode::mend_json(body))?;
        let carries_text = [DidOpenTextDocument::METHOD, DidChangeTextDocument::METHOD]
            .iter()
            .any(|&method| message["method"] == method);
        (carries_text || str::from_utf8(body).is_ok())
            .then_some(message)
            .ok_or(fault)
    })
}

fn classify(mut message: Value) -> Incoming {
    if !message.is_object() {
        return Incoming::Malformed(
            Value::Null,
            error(ErrorCode::InvalidRequest, "the message is not an object"),
        );
    }
    if let Some(Value::String(uri)) = message.pointer_mut("/params/textDocument/uri") {
        *uri = uris::escape_strays(uri);
    }
    let has = |field| message.get(field).is_some();
    let id = message
        .get("id")
        .filter(|id| id.is_number() || id.is_string())
        .cloned();
    let incoming = match (has("method"), has("id")) {
        (true, true) => serde_json::from_value(message).map(Incoming::Request),
        (false, true) if has("result") || has("error") => Ok(Incoming::Response),
        _ => serde_json::from_value(message).map(Incoming::Notification),
    };
    incoming.unwrap_or_else(|cause| {
        let text = format!("the message is no request or notification: {cause}");
        Incoming::Malformed(
            id.unwrap_or_default(),
            error(ErrorCode::InvalidRequest, text),
        )
    })
}

pub fn send(message: impl Into<Message>) -> Result<(), Failure> {
    console::output(|mut out| message.into().write(&mut out))
}

/// Answers a malformed message. `lsp-server` has no response whose `id` is null.
pub fn refuse(id: &Value, error: &ResponseError) -> Result<(), Failure> {
    let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    console::output(|out| write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()))
}
