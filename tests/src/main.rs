//! End-to-end tests, through the binaries. A module per topic.
//!
//! `UPDATE_EXPECT=1 cargo test` refreshes the snapshots.

mod archive;
mod audit;
mod check;
mod corpus;
mod dependencies;
mod format_2;
mod hostile_certificates;
mod imports;
mod language_docs;
mod latex;
mod liberal_rules;
mod library;
mod limits;
mod linked;
mod long_names;
mod lsp;
mod measures;
mod messages;
mod numbers;
mod outputs;
mod prove;
mod random;
mod recipes;
mod recursive_types;
mod reference;
mod released;
mod repl;
mod run;
mod saved_files;
mod show;
mod std_library;
pub mod support;
mod terminal;
mod translate;
mod verify;
mod warnings;
mod with_coq;
