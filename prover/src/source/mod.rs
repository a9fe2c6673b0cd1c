//! What the search may know of the program: its claims, their sizes, and what is proved of them.

mod environment;
mod survey;

pub use environment::{Definition, Environment, Finding, Spelling};
pub use survey::{Survey, survey};
