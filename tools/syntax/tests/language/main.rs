//! The language, through the loader.

mod directives;
mod errors;
mod files;
mod grammar;
mod groups;
mod headers;
mod imports;
mod limits;
mod meaning;
mod measures;
mod operators;
mod patterns;
mod recursive_types;
mod session;
mod text;

use subcert_syntax::{LoadError, Loader, Program};

#[track_caller]
fn load(text: &str) -> Program {
    let program = Loader::new().load_text("test.typ", text);
    program.unwrap_or_else(|error| panic!("{error}\nin {text:.300}"))
}

#[track_caller]
fn refuse(text: &str) -> LoadError {
    match Loader::new().load_text("test.typ", text) {
        Ok(_) => panic!("accepted: {text:.300}"),
        Err(error) => error,
    }
}

/// Whether the last two claims of a program say the same thing.
#[track_caller]
fn ends_with_a_repeat(program: &Program) -> bool {
    let [.., first, second] = program.claims() else {
        panic!("fewer than two claims");
    };
    first.original == second.original
}
