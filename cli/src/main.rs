//! The `subcert` command.

mod check;
mod files;
mod keep;
mod latex;
mod link;
mod lsp;
mod pipeline;
mod prove;
mod repl;
mod run;
mod show;
mod translate;
mod watch;
mod workers;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use mimalloc::MiMalloc;
use subcert::{Failure, Status};
use subcert_verifier::driver::{console, verify};

/// The search allocates much, and its threads free each other's results.
#[global_allocator]
static ALLOCATOR: console::Allocator<MiMalloc> = console::Allocator(MiMalloc);

const EXAMPLES: &str = "Examples:
  subcert check sort.typ --watch                 prove it again at each save
  subcert prove sort.typ                         write sort.subcert
  subcert verify sort.subcert --source sort.typ  check it, and that it is about this source
  subcert prove proofs/                          certify every source in a folder
  subcert run sort.typ                           prove, then evaluate
  subcert show sort.subcert insert               read the derivation of `insert`";

/// Proves SubML programs well typed and total, with certificates that a small kernel checks
#[derive(Parser)]
#[command(name = "subcert", version, after_help = format!("{EXAMPLES}\n\n{}", verify::EXIT_STATUSES))]
enum Command {
    /// Prove every claim of a source, and write its certificate
    #[command(after_help = prove::EXAMPLES)]
    Prove(prove::Arguments),
    /// Prove every claim of a source, and write nothing
    #[command(after_help = check::EXAMPLES)]
    Check(check::Arguments),
    /// Check certificates, and say what they prove
    #[command(after_help = verify::help("subcert verify"))]
    Verify(verify::Arguments),
    /// Make a self-contained certificate of a linked one, or of a whole archive
    #[command(after_help = link::EXAMPLES)]
    Link(link::Arguments),
    /// Verify a certificate, then list its statements or draw its proofs
    #[command(after_help = show::EXAMPLES)]
    Show(show::Arguments),
    /// Carry out the `latex` and `graphml` commands of a source
    #[command(after_help = latex::EXAMPLES)]
    Latex(latex::Arguments),
    /// Prove a source, then evaluate it
    #[command(after_help = run::EXAMPLES)]
    Run(run::Arguments),
    /// Prove and evaluate commands as they are typed
    #[command(after_help = repl::EXAMPLES)]
    Repl(repl::Arguments),
    /// Print a problem of the Termination Competition as a program
    #[command(after_help = translate::EXAMPLES)]
    Translate(translate::Arguments),
    /// Serve an editor with diagnostics, types and values
    #[command(after_help = lsp::EXAMPLES)]
    Lsp(lsp::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Examples:\n  source <(subcert completions bash)")]
    Completions { shell: Shell },
}

fn main() -> ExitCode {
    console::main(|| match Command::parse() {
        Command::Prove(arguments) => prove::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Verify(arguments) => {
            workers::start(arguments.shared.jobs);
            verify::run(&arguments)
        }
        Command::Link(arguments) => link::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
        Command::Latex(arguments) => latex::run(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Repl(arguments) => repl::run(&arguments),
        Command::Translate(arguments) => translate::run(&arguments),
        Command::Lsp(arguments) => lsp::run(&arguments),
        Command::Completions { shell } => completions(shell),
    })
}

fn completions(shell: Shell) -> Result<Status, Failure> {
    // The generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "subcert", &mut script);
    console::output(|out| out.write_all(&script))?;
    Ok(Status::Success)
}
