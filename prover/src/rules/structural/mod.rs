//! What an attempt adds to the rules so that it proves every structural recursion.
//!
//! | module | supplies |
//! |---|---|
//! | `signatures` | the types that were left out, by unification |
//! | `definitions` | the defined type that each of those stands for |
//! | `guards` | that a size is not zero, to the calls that are made before any `case` shows it |
//! | `helpers` | lemmas that carry sizes and guards through earlier definitions |
//! | `aliases` | a size for the length of a list that is itself a member of a group |
//! | `rotation` | the spelling of a group of types in which the argument's own is outermost |
//!
//! The sizes themselves are those of [layers](crate::graph::Graph::resize_layers).

mod aliases;
mod definitions;
mod guards;
mod helpers;
mod rotation;
mod signatures;

use rustc_hash::FxHashMap;
use subcert_certificate::{NodeId, TextId};
use subcert_language::TermId;

pub use helpers::Guarding;

use super::Openings;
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

/// Which sizes a structural attempt follows, where it cannot follow all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Focus {
    /// The first label of the member that is made the outermost fixpoint of its group.
    pub outermost: Option<TextId>,
    /// How many sizes stay at ∞ at the start of arguments that have too many for one block.
    pub skipped: usize,
    /// Whether the type guessed for a field has a guard. That makes a proof longer, so it comes last.
    pub guards_guesses: bool,
}

impl Focus {
    /// What to try after an attempt with this one has failed.
    pub fn next(self, openings: Openings) -> Option<Self> {
        // The windows overlap, so that the layers of any one argument are together in some window.
        const STRIDE: usize = 16;
        let skipped = self.skipped + STRIDE;
        if openings.has_more_sizes {
            return Some(Self { skipped, ..self });
        }
        match openings.next_outermost {
            Some(label) => Some(Self {
                outermost: Some(label),
                skipped: 0,
                ..self
            }),
            None => openings.may_guard_guess.then_some(Self {
                guards_guesses: true,
                ..Self::default()
            }),
        }
    }
}

/// What a structural attempt keeps.
#[derive(Default)]
pub struct Structure {
    /// The types that unification found, such as that of each local function without a signature.
    signatures: FxHashMap<TermId, NodeId>,
    guarded_calls: Vec<GuardedCall>,
    /// How many layers of calls have been inlined.
    inlinings: u32,
    rotations: FxHashMap<NodeId, NodeId>,
    /// In a lemma on successors, the parameters that stand as `α+1`.
    pub raised: Vec<NodeId>,
}
