//! The ways in which an attempt ends without a proof.

use subcert_certificate::{NodeId, TextId};
use subcert_language::Span;

use super::{CallId, Constraint, Origin};

pub type Outcome<T> = Result<T, Failure>;

/// Its nodes are only meaningful in the state that the search was left in.
#[derive(Clone, Debug)]
pub enum Failure {
    /// No rule derives `left ⊂ right`.
    Clash {
        origin: Origin,
        left: NodeId,
        right: NodeId,
    },
    /// `unknown` would have to be `ty`, which is defined in terms of it.
    Escape {
        origin: Origin,
        unknown: NodeId,
        ty: NodeId,
    },
    /// `x.name`, where `x` has the type `ty`.
    NoComponent {
        span: Span,
        ty: NodeId,
        name: TextId,
    },
    /// The shapes agree, but no choice of sizes meets this constraint.
    Size(Constraint),
    /// The derivation is complete, but not well-founded.
    Loop(LoopFailure),
    /// `rec[0]` forbids the one unrolling that every fixpoint needs.
    NoUnrolling(Span),
    /// A goal kept instantiating quantifiers.
    TooDeep(Origin),
    /// The derivation would pass a limit of the kernel, which is named.
    Limit(&'static str),
    /// Some unknowns are only defined in terms of each other.
    Unsolved,
    /// A lemma would say no more than the declared type.
    NoGain {
        /// By block, the parameters that would have to be one for it to say more, as bits.
        shared: Vec<u32>,
    },
    OutOfFuel,
    Cancelled,
}

/// A cycle of the call graph along which nothing is known to decrease.
#[derive(Clone, Debug)]
pub enum LoopFailure {
    Calls(Vec<CallId>),
    Subtyping(Origin),
}

/// How far an attempt got. The failure that got furthest is the one worth reporting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Progress {
    Shapes,
    Sizes,
    Termination,
}

impl Failure {
    pub fn progress(&self) -> Progress {
        match self {
            Self::Size(_) => Progress::Sizes,
            Self::Loop(LoopFailure::Calls(_)) | Self::NoUnrolling(_) => Progress::Termination,
            _ => Progress::Shapes,
        }
    }

    /// Whether it ends the attempt, so that no other choice within it is worth trying.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::OutOfFuel | Self::Cancelled)
    }
}
