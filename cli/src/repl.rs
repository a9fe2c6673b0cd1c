//! The `repl` command.

mod browse;
mod entries;
mod lines;
mod toplevel;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use subcert::{Failure, Message, Status};
use subcert_verifier::driver::verify::SharedFlags;
use subcert_verifier::driver::{archive, console};

use crate::run::Halt;
use entries::Request;
use lines::Lines;
use toplevel::Toplevel;

pub const EXAMPLES: &str = "Examples:
  subcert repl           start with nothing defined
  subcert repl sort.typ  start with the definitions of sort.typ";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Sources to load first
    #[arg(value_name = "FILE.typ")]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    crate::workers::start(arguments.shared.jobs);
    let first = arguments
        .sources
        .first()
        .map_or(Path::new(""), PathBuf::as_path);
    let loader = archive::loader(first, &arguments.shared.include)?;

    // The line editor sets a handler of its own, so it must come first.
    let mut lines = Lines::open()?;
    static INTERRUPTED: AtomicBool = AtomicBool::new(false);
    ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed)).map_err(|error| {
        Failure::invalid(Message::error(format!("cannot catch Ctrl-C: {error}")))
    })?;

    let mut toplevel = Toplevel::new(loader, &INTERRUPTED);
    let mut preloads = arguments.sources.iter().cloned().map(Request::Load);
    loop {
        let request = match preloads.next() {
            Some(request) => request,
            None => entries::next(&mut lines)?,
        };
        if request == Request::Quit {
            return Ok(Status::Success);
        }
        match toplevel.serve(&request) {
            Ok(()) => {}
            Err(Halt::Failed(failure)) => console::show(&failure.messages),
            Err(Halt::Unread) => return Ok(Status::Success),
        }
    }
}
