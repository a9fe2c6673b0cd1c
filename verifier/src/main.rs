//! `subcert verify`, in a binary that holds no prover.

use std::alloc::System;
use std::process::ExitCode;

use clap::Parser;
use subcert_verifier::driver::{console, verify};

#[global_allocator]
static ALLOCATOR: console::Allocator<System> = console::Allocator(System);

/// Check subcert certificates, and say what they prove
#[derive(Parser)]
#[command(name = "subcert-verify", version, after_help = verify::help("subcert-verify"))]
struct Command {
    #[command(flatten)]
    arguments: verify::Arguments,
}

fn main() -> ExitCode {
    console::main(|| {
        let Command { arguments } = Command::parse();
        console::start_workers(arguments.shared.jobs);
        verify::run(&arguments)
    })
}
