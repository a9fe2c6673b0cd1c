//! The `run` command.

mod ahead;
mod execution;
mod screen;

use std::path::PathBuf;

use subcert::{Failure, Message, Status};
use subcert_evaluator::{Evaluator, Value};
use subcert_verifier::driver::verify::SharedFlags;
use subcert_verifier::driver::{archive, console};

use crate::pipeline;
use execution::shown;
pub use execution::{Execution, Halt};
pub use screen::Screen;

pub const EXAMPLES: &str = "Examples:
  subcert run sort.typ              show the value and type of each `eval`
  subcert run sort.typ --literals   show numbers as numerals, and text as strings
  subcert run sort.typ --quiet      show only what the program prints
  subcert run sort.typ --unchecked  prove nothing, as to try an input that loops

A program that stops on `abort`, or gets stuck, gives status 1.";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The source to run
    #[arg(value_name = "FILE.typ")]
    source: PathBuf,
    /// Print only the program's own output
    #[arg(short, long)]
    quiet: bool,
    /// Show `S (S Z)` as `2`, and `['a', 'b']` as `"ab"`
    #[arg(short, long)]
    literals: bool,
    /// Evaluate without proving: the program may get stuck, or run for ever
    #[arg(long)]
    unchecked: bool,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    crate::workers::start(arguments.shared.jobs);
    let program = archive::load(&arguments.source, &arguments.shared.include)?;
    console::show(&pipeline::warnings(&program));
    let (mut evaluator, mut screen) = (Evaluator::new(), Screen::new());
    let show = |value: &Value| (!arguments.quiet).then(|| shown(value, arguments.literals));
    let certify = || {
        pipeline::certify_beside(&program, |verdicts, is_checked| {
            ahead::evaluate(&mut evaluator, (&program, verdicts), show, is_checked)
        })
    };
    let (proof, evaluated) = (!arguments.unchecked).then(certify).transpose()?.unzip();
    let mut execution = match &proof {
        Some((certified, matched)) => Execution::new(&program, certified, matched),
        None => {
            let warning = Message::error("nothing is certified: `--unchecked` skips the proofs");
            console::show([&warning.warning()]);
            Execution::unchecked(&program)
        }
    };

    execution.literals = arguments.literals;

    let mut evaluated = evaluated.into_iter().flatten();
    let mut claims = execution.claims().into_iter();
    let ran = claims.try_for_each(|claim| match evaluated.next() {
        Some(evaluated) => execution.replay(claim, evaluated, &mut screen),
        None => execution.run(claim, &mut evaluator, &mut screen, !arguments.quiet),
    });
    let result = match screen.finish(ran) {
        Ok(()) | Err(Halt::Unread) => Ok(Status::Success),
        Err(Halt::Failed(failure)) => Err(failure),
    };
    // The process is about to end, which frees them sooner.
    drop(execution);
    std::mem::forget((program, proof, evaluator));
    result
}
