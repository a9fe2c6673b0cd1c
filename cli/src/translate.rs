//! The `translate` command: a problem of the Termination Competition, as a SubML program.

mod expressions;
mod names;
mod order;
mod program;
mod sorts;
mod system;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use subcert::{Failure, Message, Status};
use subcert_verifier::driver::console;

use system::System;

pub const EXAMPLES: &str = "Examples:
  subcert translate gcd.ari > gcd.typ && subcert check gcd.typ

A verdict is about the program, evaluated by value, and not about rewriting under every strategy.
A system that is no functional program gives status 2.";

/// In bytes.
const LARGEST_PROBLEM: u64 = 4 << 20;

/// The most characters of a command that a message quotes.
const LONGEST_QUOTE: usize = 300;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A term rewriting system, in the ARI format
    #[arg(value_name = "FILE.ari")]
    problem: PathBuf,
}

/// A part of the problem's text.
#[derive(Clone, Copy, Debug)]
struct Place {
    start: usize,
    end: usize,
}

/// Why a problem is not translated.
#[derive(Debug)]
struct Refusal {
    cause: String,
    /// The commands at fault, the main one first.
    places: Vec<Place>,
}

impl Refusal {
    fn at(place: Place, cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            places: vec![place],
        }
    }

    fn message(self, path: &Path, text: &str) -> Message {
        let line = |place: &Place| 1 + text[..place.start].matches('\n').count();
        let at = self.places.first().map(|place| format!(":{}", line(place)));
        let title = format!(
            "{}{}: {}",
            path.display(),
            at.unwrap_or_default(),
            self.cause
        );
        self.places
            .iter()
            .fold(Message::error(title), |message, place| {
                let words =
                    Vec::from_iter(text[place.start..place.end].split_whitespace()).join(" ");
                let quote = subcert_notation::escape::shorten(&words, LONGEST_QUOTE, "…");
                message.note(format!("line {}: {quote}", line(place)))
            })
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let path = &arguments.problem;
    let text = read(path)?;
    let system = expressions::parse(&text).and_then(|commands| System::new(&commands));
    let system = system.map_err(|refusal| Failure::invalid(refusal.message(path, &text)))?;
    console::output(|out| out.write_all(program::write(&system).as_bytes()))?;
    Ok(Status::Success)
}

fn read(path: &Path) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    (File::open(path).and_then(|file| file.take(LARGEST_PROBLEM + 1).read_to_end(&mut bytes)))
        .map_err(|error| Failure::io("read", path, &error))?;
    if bytes.len() as u64 > LARGEST_PROBLEM {
        let cause = format!(
            "it is too large: the limit is {} MiB",
            LARGEST_PROBLEM >> 20
        );
        return Err(Failure::invalid(
            Message::error(cause).within(path.display()),
        ));
    }
    // Old problems have comments in other encodings.
    let text = String::from_utf8_lossy(&bytes);
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}
