//! Proofs of termination by measures: the untrusted search for certificates of format 2.

#![forbid(unsafe_code)]

mod ladder;
mod plan;
mod program;
mod search;
mod shapes;
mod support;
mod table;
mod write;

use subcert_certificate::current::{NodeId, Theorem, TheoremId};

pub use ladder::derive;
pub use subcert_linear::Fuel;
pub use table::Table;

/// The constants that a term may use. Each is put into the table when it is asked for.
pub trait Definitions {
    /// The type that its theorem states.
    fn ty(&mut self, table: &mut Table, constant: TheoremId) -> Option<NodeId>;

    /// The term of its theorem.
    fn term(&mut self, table: &mut Table, constant: TheoremId) -> Option<NodeId>;
}

/// A theorem over a [`Table`]. The kernel has not checked it.
#[non_exhaustive]
pub struct Derivation {
    /// The summaries of the helpers, in an order in which a certificate can have them.
    pub lemmas: Vec<Theorem>,
    pub theorem: Theorem,
}

/// A cycle of calls for which no rank was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The helpers whose results these calls depend on.
    pub helpers: Vec<TheoremId>,
}
