//! The messages that wait. A thread reads them as they come, so that one can stop the work in hand.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

use lsp_server::RequestId;
use lsp_types::Uri;
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, Exit, Notification,
};
use serde::Deserialize;
use serde_json::Value;

use super::transport::{self, Incoming};

/// How long work that [yields](Inbox::yield_to_edits) may go on after an edit.
const GRACE: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Inbox {
    state: Mutex<State>,
    arrival: Condvar,
}

#[derive(Default)]
struct State {
    waiting: VecDeque<Incoming>,
    work: Option<Work>,
}

struct Work {
    /// None if no request about a document would gain by waiting for it.
    document: Option<Uri>,
    /// None for diagnostics, which are taken up again when nothing waits.
    request: Option<RequestId>,
    cancel: Arc<AtomicBool>,
    /// The next edit starts its grace.
    yields: bool,
}

fn cancels(message: &Incoming, request: &RequestId) -> bool {
    matches!(message, Incoming::Notification(it) if it.method == Cancel::METHOD
        && RequestId::deserialize(&it.params["id"]).is_ok_and(|id| id == *request))
}

impl State {
    fn resume(&mut self, mut work: Work) {
        self.waiting.iter().for_each(|message| work.notice(message));
        self.work = Some(work);
    }
}

impl Work {
    fn notice(&mut self, message: &Incoming) {
        let is_own = |params: &Value| {
            (self.document.as_ref()).is_some_and(|it| params["textDocument"]["uri"] == it.as_str())
        };
        let is_edit = |method: &str| {
            [DidChangeTextDocument::METHOD, DidCloseTextDocument::METHOD].contains(&method)
        };
        let stops = match (message, &self.request) {
            // An edit never fails a request: an answer about the old text is still of use.
            (Incoming::Notification(it), Some(_)) if is_edit(&it.method) => {
                let cancel = Arc::clone(&self.cancel);
                let stop_later = move || {
                    thread::sleep(GRACE);
                    cancel.store(true, Ordering::Relaxed);
                };
                std::mem::take(&mut self.yields)
                    && thread::Builder::new().spawn(stop_later).is_err()
            }
            (_, Some(request)) => cancels(message, request),
            (Incoming::Notification(it), None) => {
                is_edit(&it.method) || it.method == Exit::METHOD || self.document.is_none()
            }
            (Incoming::Request(it), None) => !is_own(&it.params),
            (Incoming::End, None) => true,
            (Incoming::Response | Incoming::Malformed(..), None) => false,
        };
        self.cancel.fetch_or(stops, Ordering::Relaxed);
    }
}

impl Inbox {
    pub fn of_standard_input() -> io::Result<Arc<Self>> {
        let inbox = Arc::new(Self::default());
        let filled = Arc::clone(&inbox);
        thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            while filled.add(transport::read(&mut input)) {}
        })?;
        Ok(inbox)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says whether more can follow.
    fn add(&self, message: Incoming) -> bool {
        let is_last = matches!(message, Incoming::End);
        let mut state = self.state();
        state.work.iter_mut().for_each(|work| work.notice(&message));
        state.waiting.push_back(message);
        self.arrival.notify_one();
        !is_last
    }

    /// Ends the work in hand, and gives the next message, for which it may `wait`.
    pub fn take(&self, wait: bool) -> Option<Incoming> {
        let mut state = self.state();
        state.work = None;
        let state = self
            .arrival
            .wait_while(state, |state| wait && state.waiting.is_empty());
        state
            .unwrap_or_else(PoisonError::into_inner)
            .waiting
            .pop_front()
    }

    /// Starts work on a document. Gives a flag that is set when a message makes it pointless.
    pub fn start(&self, document: Option<&Uri>, request: Option<&RequestId>) -> Arc<AtomicBool> {
        let cancel = Arc::new(AtomicBool::new(false));
        self.state().resume(Work {
            document: document.cloned(),
            request: request.cloned(),
            cancel: Arc::clone(&cancel),
            yields: false,
        });
        cancel
    }

    /// From now on, an edit of any file sets the flag of the request in hand, whose answer may be
    /// partial: the diagnostics of that edit wait behind it.
    pub fn yield_to_edits(&self) {
        let mut state = self.state();
        if let Some(work) = state.work.take() {
            state.resume(Work {
                yields: true,
                ..work
            });
        }
    }

    pub fn is_withdrawn(&self, request: &RequestId) -> bool {
        self.state()
            .waiting
            .iter()
            .any(|message| cancels(message, request))
    }
}
