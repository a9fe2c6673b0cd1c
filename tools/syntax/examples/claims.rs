//! Counts the claims of each file named on the command line.

use std::process::ExitCode;
use std::time::Instant;

use subcert_syntax::Loader;

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args().skip(1) {
        let start = Instant::now();
        match Loader::new().load_file(&path) {
            Ok(program) => {
                let claims = program.claims().iter().enumerate();
                let distinct = claims
                    .filter(|(at, claim)| claim.original.index() == *at)
                    .count();
                let (all, time) = (program.claims().len(), start.elapsed());
                println!("{path}: {all} claims, {distinct} distinct, read in {time:?}");
            }
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
