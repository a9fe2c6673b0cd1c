//! Proofs of termination by measures: the untrusted search for certificates of format 2.
//!
//! This crate serves `subcert-prover`, and has no stable API. Its modules are layers, each of which
//! knows only those before it:
//!
//! | module | job |
//! |---|---|
//! | `table` | the nodes of terms and types |
//! | `program` | a term as a tree, with a sort for each part |
//! | `shapes` | the measures of each sort, and relations between measures |
//! | `stated` | the ranks of `decreasing`, as measures |
//! | `plan` | an argument for termination, as data |
//! | `search` | finds an argument, and builds no step |
//! | `write` | writes an argument as steps, and finds nothing but Farkas weights |
//! | `ladder`, `graft` | which measures to try, and on which parts of a claim |
//!
//! It uses no thread and no clock: all its work is paid from fuel.

#![forbid(unsafe_code)]

#[cfg(test)]
mod fixture;
mod graft;
mod ladder;
mod plan;
mod program;
mod search;
mod shapes;
mod stated;
mod support;
mod table;
mod write;

use subcert_certificate::current::{NodeId, TextId, Theorem, TheoremId};
use subcert_linear::Fuel;

pub use table::Table;

/// The work of the search on a whole claim, and on its parts if that fails.
const FUEL: u64 = 40_000_000;
const MENDING_FUEL: u64 = 20_000_000;

/// The constants that a term may use. Each is put into the table when it is asked for.
pub trait Definitions {
    /// The type that its theorem states.
    fn ty(&mut self, table: &mut Table, constant: TheoremId) -> Option<NodeId>;

    /// The term of its theorem.
    fn term(&mut self, table: &mut Table, constant: TheoremId) -> Option<NodeId>;

    /// The labels `Z` and `S`, if the program has them.
    fn numerals(&self) -> Option<[TextId; 2]>;
}

/// `decreasing ranks in body`. All these terms have the same variables.
pub struct Annotation {
    pub ranks: Vec<NodeId>,
    pub body: NodeId,
}

/// A theorem over a [`Table`]. The kernel has not checked it.
#[non_exhaustive]
pub struct Derivation {
    /// The summaries of the helpers, in an order in which a certificate can have them.
    pub lemmas: Vec<Theorem>,
    pub theorem: Theorem,
}

/// What is known of why no rank was found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The helpers whose results decide the calls that have no rank, or give their arguments.
    pub helpers: Vec<TheoremId>,
    /// A part of a stated rank that is no linear count.
    pub unreadable: Option<NodeId>,
    pub counterexample: Option<Counterexample>,
    /// Whether a limit stopped the search before it got as far as ranks.
    pub is_too_large: bool,
}

/// Measures that nothing known rules out, for which a call does not lower the stated ranks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    pub call: NodeId,
    /// The value of each term that the ranks add up.
    pub counts: Vec<(NodeId, i64)>,
    pub steps: Vec<Step>,
}

/// What a call does to one rank.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    pub rank: NodeId,
    pub before: i64,
    pub after: i64,
}

struct Prover<'p> {
    table: &'p mut Table,
    definitions: &'p mut dyn Definitions,
    annotations: &'p [Annotation],
    is_cancelled: &'p dyn Fn() -> bool,
    fuel: Fuel,
    has_met_a_limit: bool,
}

/// Proves the typing of `unguarded`, a derivation that is right but for its cycles of calls.
pub fn prove(
    table: &mut Table,
    definitions: &mut dyn Definitions,
    (unguarded, annotations): (Theorem, &[Annotation]),
    is_cancelled: &dyn Fn() -> bool,
) -> Result<Derivation, Obstacle> {
    let [term, ty] = unguarded.statement.parts();
    let mut prover = Prover {
        table,
        definitions,
        annotations,
        is_cancelled,
        fuel: Fuel::new(FUEL),
        has_met_a_limit: false,
    };
    prover.typing(term, ty).or_else(|obstacle| {
        prover.fuel = Fuel::new(MENDING_FUEL);
        let mended = prover.mend(unguarded, obstacle.is_some());
        mended.ok_or(obstacle.unwrap_or(Obstacle {
            is_too_large: prover.has_met_a_limit,
            ..Obstacle::default()
        }))
    })
}
