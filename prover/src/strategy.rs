//! The ways to attempt a claim, cheapest first.
//!
//! A strategy has two independent parts: how unknown types are solved, and how recursion is given
//! sizes. A failure says which part is worth changing.

/// How deep fixpoints are unrolled where the source sets no `rec[n]`.
const DEFAULT_UNROLLINGS: u32 = 4;

/// How unknown types are solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference {
    /// Late, from all their bounds.
    Bounds,
    /// The same, but a `let` generalises the type of a local function.
    Polymorphic,
    /// By the first constraint.
    Eager,
}

/// Which sizes of a fixpoint's type become parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoration {
    /// The outermost ones of its arguments and result.
    Outermost,
    /// All of them. Result sizes and annotations' sizes are inferred, and local functions guarded.
    Thorough,
    /// The outermost ones, after unfolding an argument of type `νX.μY.F` once.
    Unfolded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strategy {
    pub inference: Inference,
    pub decoration: Decoration,
    /// How many blocks of one fixpoint may be nested.
    pub unrollings: u32,
}

/// What an attempt met, so that strategies that would do the same again are skipped.
#[derive(Clone, Copy, Debug, Default)]
pub struct Openings {
    pub guessed_types: bool,
    pub may_generalise: bool,
    pub met_annotation: bool,
    pub met_alternation: bool,
    /// The most unrollings that any fixpoint allows; 0 without fixpoints.
    pub unrollings: u32,
    /// The largest `n` of a `rec[n]`.
    pub deepest_requested: u32,
    /// Whether a call would have been unrolled further, but for the strategy.
    pub cut_unrolling: bool,
}

impl Strategy {
    pub fn first(inference: Inference) -> Self {
        Self {
            inference,
            decoration: Decoration::Outermost,
            unrollings: 1,
        }
    }

    pub fn is_eager(self) -> bool {
        self.inference == Inference::Eager
    }

    pub fn generalises_lets(self) -> bool {
        self.inference == Inference::Polymorphic
    }

    pub fn is_thorough(self) -> bool {
        self.decoration == Decoration::Thorough
    }

    /// What to try after this one failed over sizes or termination.
    pub fn with_other_sizes(self, openings: Openings) -> Option<Self> {
        let with = |decoration, unrollings| {
            Some(Self {
                decoration,
                unrollings,
                ..self
            })
        };
        let deepest = openings
            .unrollings
            .min(DEFAULT_UNROLLINGS.max(openings.deepest_requested));
        let may_deepen =
            self.unrollings < deepest && (self.unrollings == 1 || openings.cut_unrolling);
        match (self.decoration, self.unrollings) {
            (Decoration::Outermost, 1) if openings.unrollings > 0 || openings.met_annotation => {
                with(Decoration::Thorough, 1)
            }
            (Decoration::Thorough, 1) if openings.met_alternation => with(Decoration::Unfolded, 1),
            (Decoration::Thorough, 2) => None,
            _ if may_deepen => with(
                Decoration::Outermost,
                self.unrollings + 1 + self.unrollings / DEFAULT_UNROLLINGS * self.unrollings,
            ),
            (Decoration::Outermost, 2..) => with(Decoration::Thorough, 2),
            _ => None,
        }
    }
}
