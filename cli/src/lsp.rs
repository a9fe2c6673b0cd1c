//! The `lsp` command: a language server over the analysis crate.

mod actions;
mod client;
mod colours;
mod documents;
mod inbox;
mod markup;
mod navigation;
mod replies;
mod server;
mod transport;
mod unicode;
mod uris;
mod windows;
mod workspace;

use subcert::{Failure, Status};
use subcert_verifier::driver::verify::SharedFlags;

pub const EXAMPLES: &str =
    "An editor starts it, and speaks the Language Server Protocol on its standard input and output.

Examples:
  subcert lsp         the command to give to the editor
  subcert lsp -I lib  the same, with one more folder for imports";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Changes nothing: some editors always pass it
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    crate::workers::start(arguments.shared.jobs);
    server::serve(&arguments.shared.include)
}
