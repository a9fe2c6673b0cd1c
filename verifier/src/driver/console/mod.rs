//! What the two binaries share as processes: output, threads, memory and the way out.

mod memory;
mod progress;
mod workers;

use std::io::{self, BufWriter, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};

pub use crate::message::count;
use crate::{Failure, Message, Status};
pub use memory::Allocator;
pub use progress::{Progress, with_progress};
use workers::WORKER_STACK;
pub use workers::start_workers;

/// Runs a command as the whole of `main`. A failure is shown, and a panic is status 3 unless it
/// is for want of memory.
pub fn main(command: impl FnOnce() -> Result<Status, Failure>) -> ExitCode {
    panic::set_hook(Box::new(|panic| {
        if let Some(place) = panic.location() {
            memory::exit_if_out_of_stack(place);
        }
        // Not through the renderer, which may be what panicked.
        let payload = panic.payload();
        let text = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref().copied());
        let cause = crate::printable(text.unwrap_or("a panic"));
        let place = panic
            .location()
            .map(|at| format!(" ({at})"))
            .unwrap_or_default();
        note(&format!("error: internal error: {cause}{place}"));
        note(crate::message::REPORT_IT);
    }));
    // The main thread's own stack is mapped as it is used, and if that fails there is only a signal.
    stacker::grow(WORKER_STACK, || exit_status(command).into())
}

fn exit_status(command: impl FnOnce() -> Result<Status, Failure>) -> Status {
    let run = || {
        command().unwrap_or_else(|failure| {
            show(&failure.messages);
            failure.status
        })
    };
    panic::catch_unwind(AssertUnwindSafe(run)).unwrap_or(Status::Internal)
}

/// Writes to standard output through a buffer. A closed pipe is no failure: the reader has seen
/// enough, and the exit status still gives the verdict.
pub fn output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::io(
            "write to",
            Path::new("standard output"),
            &error,
        )),
        _ => Ok(()),
    }
}

/// Writes messages to standard error, in colour on a terminal unless `NO_COLOR` is set.
pub fn show<'a>(messages: impl IntoIterator<Item = &'a Message>) {
    let mut messages = messages.into_iter().peekable();
    if messages.peek().is_none() {
        return;
    }
    let colour = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    let mut stream = anstream::stderr().lock();
    // There is nowhere to report that standard error cannot be written.
    let _ = messages
        .try_for_each(|message| stream.write_all((message.render(colour) + "\n\n").as_bytes()));
}

/// Writes one line to standard error.
pub fn note(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// A path as one word of a shell.
pub fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text
        .chars()
        .all(|c| c.is_alphanumeric() || "/._-".contains(c))
    {
        return text.into_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_an_internal_error() {
        assert_eq!(exit_status(|| panic!("a bug")), Status::Internal);
        assert_eq!(exit_status(|| Ok(Status::Refused)), Status::Refused);
    }
}
