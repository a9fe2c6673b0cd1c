//! The ways to attempt a claim, cheapest first.
//!
//! A strategy has two independent parts: how unknown types are solved, and how recursion is given
//! sizes. A failure says which part is worth changing.

use subcert_certificate::TextId;

use super::{Focus, Precision, Reach};

/// How deep fixpoints are unrolled where the source sets no `rec[n]`.
const DEFAULT_UNROLLINGS: u32 = 8;

/// The decorations and depths of unrolling, in the order they are tried.
const SIZINGS: [(Decoration, u32); 10] = [
    (Decoration::Outermost, 1),
    (Decoration::Thorough, 1),
    (Decoration::Inductive, 1),
    (Decoration::Outermost, 2),
    (Decoration::Outermost, 3),
    (Decoration::Outermost, 5),
    (Decoration::Outermost, u32::MAX),
    (Decoration::Schematic, 1),
    (Decoration::Thorough, 2),
    (Decoration::Inductive, 2),
];

/// How unknown types are solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference {
    /// Late, from all their bounds.
    Bounds,
    /// The same, but a `let` generalises the type of a local function. In a structural attempt, a
    /// value of unknown type that is matched with a default also gets the type that unification found.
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
    /// As `Thorough`, and a local function may be used at a different size each time.
    Schematic,
    /// The outermost ones, after looking for a μ in each argument that shows a ν: `νX.μY.F` is
    /// unfolded once, and an inferred lazy type is taken to be finite.
    Inductive,
    /// One for each layer of each argument, as structural recursion needs. Local functions are
    /// treated as by `Thorough`.
    Layered(Reach),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strategy {
    pub inference: Inference,
    pub decoration: Decoration,
    /// How many blocks of one fixpoint may be nested.
    unrollings: u32,
    /// None where every definition is known by its type alone.
    pub(super) precision: Option<Precision>,
    pub(super) focus: Focus,
}

/// What an attempt met, so that strategies that would do the same again are skipped.
#[derive(Clone, Copy, Debug, Default)]
pub struct Openings {
    pub guessed_types: bool,
    /// A local function without a signature.
    pub may_generalise: bool,
    /// A local function, with a signature or not, that does not call the enclosing one.
    pub met_helper: bool,
    /// An argument that [`Decoration::Inductive`] would change.
    pub met_hidden_mu: bool,
    /// A fixpoint that may be unrolled more than once.
    pub may_unroll: bool,
    /// A call that would have been unrolled further, but for the strategy.
    pub cut_unrolling: bool,
    /// Such a call, with a larger type than any before it.
    pub unrolling_diverges: bool,
    /// A value of which more constructors were known than were followed.
    pub cut_form: bool,
    /// A variable that is worth splitting one constructor deeper.
    pub may_split: bool,
    /// A function with all the blocks that it may have.
    pub is_crowded: bool,
    /// Arguments with more sizes than their block has room for.
    pub has_more_sizes: bool,
    /// The type of an argument that is not the outermost of its group: see [`Focus::outermost`].
    pub next_outermost: Option<TextId>,
    /// A guess that [`Focus::guards_guesses`] would change.
    pub may_guard_guess: bool,
}

impl Openings {
    /// What the next attempt starts from: an attempt that fails early must not hide what others met.
    pub fn carried_over(self) -> Self {
        Self {
            cut_unrolling: false,
            ..self
        }
    }
}

impl Strategy {
    pub fn first(inference: Inference) -> Self {
        let (decoration, unrollings) = SIZINGS[0];
        Self {
            inference,
            decoration,
            unrollings,
            precision: None,
            focus: Focus::default(),
        }
    }

    pub fn precise(inference: Inference, precision: Precision) -> Self {
        let decoration = if precision.is_thorough {
            Decoration::Thorough
        } else {
            Decoration::Outermost
        };
        Self {
            inference,
            decoration,
            unrollings: 1,
            precision: Some(precision),
            focus: Focus::default(),
        }
    }

    pub fn structural(inference: Inference, reach: Reach, focus: Focus) -> Self {
        Self {
            focus,
            decoration: Decoration::Layered(reach),
            ..Self::precise(inference, Precision::LEAST)
        }
    }

    /// None unless the attempt is structural.
    pub fn reach(self) -> Option<Reach> {
        match self.decoration {
            Decoration::Layered(reach) => Some(reach),
            _ => None,
        }
    }

    pub fn passes_guards(self) -> bool {
        matches!(self.reach(), Some(Reach::Helpers | Reach::Lemma))
    }

    pub fn is_eager(self) -> bool {
        self.inference == Inference::Eager
    }

    pub fn generalises_lets(self) -> bool {
        self.inference == Inference::Polymorphic
    }

    pub fn is_thorough(self) -> bool {
        matches!(
            self.decoration,
            Decoration::Thorough | Decoration::Schematic | Decoration::Layered(_)
        )
    }

    /// The depth to unroll a fixpoint to, given the `n` of its `rec[n]`, and the most that any
    /// strategy would.
    pub fn depths(self, limit: Option<u32>) -> (u32, u32) {
        let most = limit.unwrap_or(DEFAULT_UNROLLINGS);
        (self.unrollings.min(most), most)
    }

    /// What to try after this one failed over sizes or termination. Only one inference is worth
    /// deep unrolling: the first that gets the shapes right.
    pub fn with_other_sizes(self, openings: Openings, may_go_deep: bool) -> Option<Self> {
        let later = SIZINGS
            .into_iter()
            .skip_while(|&sizing| sizing != (self.decoration, self.unrollings))
            .skip(1);
        let mut strategies = later.map(|(decoration, unrollings)| Self {
            decoration,
            unrollings,
            ..self
        });
        strategies.find(|next| {
            let is_deep_enough = match next.unrollings {
                1 => true,
                2 => openings.may_unroll && (may_go_deep || openings.may_generalise),
                _ => openings.cut_unrolling && !openings.unrolling_diverges && may_go_deep,
            };
            is_deep_enough
                && match next.decoration {
                    Decoration::Outermost | Decoration::Thorough | Decoration::Layered(_) => true,
                    Decoration::Schematic => {
                        openings.met_helper && (self.generalises_lets() || !openings.may_generalise)
                    }
                    Decoration::Inductive => openings.met_hidden_mu,
                }
        })
    }
}
