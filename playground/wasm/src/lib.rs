//! The playground's WebAssembly module. `src/engine/protocol.ts` describes requests and replies.

mod helpers;
mod host;
mod session;

use std::cell::RefCell;

use serde::Deserialize;
use subcert_analysis::Position;

use host::Channel;
use session::Session;

#[derive(Deserialize)]
#[serde(tag = "operation", rename_all = "lowercase")]
enum Request {
    Check,
    Review,
    Hover { position: Position },
    Complete { position: Position },
    Run,
    Certify { encoding: Encoding },
    Imports,
    Verify,
    Compare { name: String },
    Explore { title: String },
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Encoding {
    Binary,
    Json,
}

thread_local! {
    static SESSION: RefCell<Session> = RefCell::default();
}

/// Reads a request and its payload from the worker, and writes the reply.
#[unsafe(no_mangle)]
pub extern "C" fn serve(request_length: usize, payload_length: usize) {
    std::panic::set_hook(Box::new(|panic| {
        host::write(Channel::Panic, panic.to_string().as_bytes());
    }));
    let request = serde_json::from_slice(&host::read(request_length));
    let request = request.expect("the page sends only these requests");
    let payload = host::read(payload_length);
    let reply = SESSION.with_borrow_mut(|session| session.answer(request, &payload));
    let reply = reply.unwrap_or_else(|why| serde_json::json!({ "refused": why.to_string() }));
    host::write(Channel::Reply, reply.to_string().as_bytes());
}
