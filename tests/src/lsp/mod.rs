//! The language server, and the analysis behind it.

mod corpus;
mod editor;
mod features;
mod lifecycle;
mod with_tools;
mod workspace;
