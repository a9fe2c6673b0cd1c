//! The certificates here are built node by node. They have no proofs: the matcher reads none.

mod builder;
mod claims;
mod holes;
mod statements;
