//! The `run` command.

mod execution;
mod screen;

use std::path::PathBuf;

use subcert::{Failure, Message, Status};
use subcert_evaluator::Evaluator;
use subcert_verifier::driver::verify::SharedFlags;
use subcert_verifier::driver::{archive, console};

use crate::pipeline;
pub use execution::{Execution, Halt};
pub use screen::Screen;

pub const EXAMPLES: &str = "Examples:
  subcert run sort.typ          show the value and type of each `eval`
  subcert run sort.typ --quiet  show only what the program prints

A program that stops on `abort` gives status 1.";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The source to run
    #[arg(value_name = "FILE.typ")]
    source: PathBuf,
    /// Print only the program's own output
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    console::start_workers(arguments.shared.jobs);
    let program = archive::load(&arguments.source, &arguments.shared.include)?;
    console::show(&Message::warnings(&program));
    let (certified, matched) = subcert::certify(&program, pipeline::search(&program))?;

    let (mut evaluator, mut screen) = (Evaluator::new(), Screen::new());
    let mut execution = Execution::new(&program, &certified, &matched);
    let ran = matched.iter().try_for_each(|proved| {
        execution.run(proved.claim, &mut evaluator, &mut screen, !arguments.quiet)
    });
    let result = match screen.finish(ran) {
        Ok(()) | Err(Halt::Unread) => Ok(Status::Success),
        Err(Halt::Failed(failure)) => Err(failure),
    };
    // The process is about to end, which frees them sooner.
    drop(execution);
    std::mem::forget((program, certified, evaluator));
    result
}
