//! The `run` command.

mod ahead;
mod execution;
mod screen;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use subcert::{Failure, Message, Status};
use subcert_evaluator::Evaluator;
use subcert_verifier::verify::SharedFlags;
use subcert_verifier::{archive, console};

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
    let (prover, verdicts) = pipeline::decide(&program);

    let (mut evaluator, mut screen) = (Evaluator::new(), Screen::new());
    let (show, is_checked) = (!arguments.quiet, AtomicBool::new(false));
    let (checked, evaluated) = rayon::join(
        || {
            let checked = subcert::certify(&program, pipeline::conclude(prover, &program));
            is_checked.store(true, Relaxed);
            checked
        },
        || ahead::evaluate(&mut evaluator, (&program, &verdicts), show, &is_checked),
    );
    let (certified, matched) = checked?;
    let mut evaluated = evaluated.into_iter();
    let mut execution = Execution::new(&program, &certified, &matched);
    let ran = matched
        .iter()
        .try_for_each(|proved| match evaluated.next() {
            Some(evaluated) => execution.replay(proved.claim, evaluated, &mut screen),
            None => execution.run(proved.claim, &mut evaluator, &mut screen, show),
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
