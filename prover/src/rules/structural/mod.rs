//! What an attempt adds to the rules so that it proves every structural recursion.
//!
//! | module | supplies |
//! |---|---|
//! | `signatures` | the types that were left out, by unification |
//! | `guards` | that a size is not zero, to the calls that are made before any `case` shows it |
//! | `helpers` | lemmas that carry sizes and guards through earlier definitions |
//!
//! The sizes themselves are those of [layers](crate::graph::Graph::resize_layers).

mod guards;
mod helpers;
mod signatures;

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;
use subcert_language::TermId;

pub use helpers::Guarding;

use guards::GuardedCall;

/// How far a structural attempt follows the parts of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Through matches, and through helpers as far as their own types tell.
    Matches,
    /// Also through records, and through helpers by lemmas.
    Helpers,
    /// The same, in the proof of such a lemma.
    Lemma,
}

/// What a structural attempt keeps.
#[derive(Default)]
pub struct Structure {
    /// For each local function without a signature, the type that unification found.
    signatures: FxHashMap<TermId, NodeId>,
    guarded_calls: Vec<GuardedCall>,
    /// How many layers of calls have been inlined.
    inlinings: u32,
}
