//! Evaluates a file without checking its types, so it may get stuck or run for ever.

use std::error::Error;
use std::io;
use std::time::Instant;

use subcert_evaluator::{Control, Evaluator};
use subcert_syntax::{ClaimId, Expectation, Loader};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: unchecked FILE.typ")?;
    let start = Instant::now();
    let program = Loader::new().load_file(path)?;
    let read = start.elapsed();

    let (mut evaluator, mut output) = (Evaluator::new(), io::stdout().lock());
    for (claim, id) in program.claims().iter().zip((0..).map(ClaimId)) {
        if claim.expectation == Expectation::Holds {
            let value = evaluator.run(&program, id, &mut output, &Control::default())?;
            if let Some(span) = value.abort_met() {
                eprintln!("{}: abort", program.sources().place(span));
            }
        }
    }
    eprintln!(
        "read in {read:?}, evaluated in {:?}",
        start.elapsed() - read
    );
    Ok(())
}
