//! Knowing more of a value than its declared type says.
//!
//! A call is typed for the constructors that its arguments are known to have: by a lemma if it
//! calls an earlier definition, by a block of its own if it is recursive. A branch that those
//! exclude is skipped, and a variable can be split so that its constructor is known.

mod cases;
mod demand;
mod foresight;
mod lemma;
mod unused;

use rustc_hash::FxHashMap;
use subcert_certificate::TextId;
use subcert_language::{ClaimId, TermId};

pub use lemma::{Aim, Lemmas, Request, Sizing};

use super::Openings;
use crate::forms::{Form, Signature};

/// How much to know. Each level costs more than the one before, so it waits for that to fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precision {
    /// How many constructors of an argument or a result are followed.
    pub(super) depth: u8,
    /// How many constructors deep a variable is split.
    pub(super) split: u8,
    /// Whether the sizes of results are inferred, and inner sizes are followed.
    pub(super) is_thorough: bool,
}

impl Precision {
    /// Earlier definitions get sizes, and each function of a record gets a block.
    pub const LEAST: Self = Self {
        depth: 0,
        split: 0,
        is_thorough: false,
    };

    const DEEPEST: u8 = 3;
    const DEEPEST_SPLIT: u8 = 2;

    /// The least that infers sizes, and follows constructors to this depth.
    pub fn at_depth(depth: u8) -> Self {
        Self {
            depth,
            split: 0,
            is_thorough: true,
        }
    }

    /// The next level that would change something that an attempt at this one met.
    pub fn next(self, openings: Openings) -> Option<Self> {
        let Self {
            depth,
            split,
            is_thorough,
        } = self;
        let may_split = openings.may_split && split < Self::DEEPEST_SPLIT;
        if openings.is_crowded {
            None
        } else if depth == 0 {
            Some(Self::at_depth(u8::from(is_thorough)))
        } else if may_split && (split < depth || !openings.cut_form) {
            Some(Self {
                depth: depth.max(split + 1),
                split: split + 1,
                ..self
            })
        } else {
            (openings.cut_form && depth < Self::DEEPEST).then_some(Self {
                depth: depth + 1,
                ..self
            })
        }
    }

    pub fn follows_constructors(self) -> bool {
        self.depth > 0
    }
}

/// The functions whose variables may be split: those on a cycle that did not decrease.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Suspects {
    These(Vec<TermId>),
    All,
}

impl Suspects {
    /// Says whether there is a new one.
    pub fn add(&mut self, more: Self) -> bool {
        let before = self.clone();
        match (&mut *self, more) {
            (Self::These(known), Self::These(more)) => {
                for function in more {
                    if !known.contains(&function) {
                        known.push(function);
                    }
                }
            }
            _ => *self = Self::All,
        }
        *self != before
    }

    fn include(&self, function: Option<TermId>) -> bool {
        match self {
            Self::These(known) => function.is_some_and(|function| known.contains(&function)),
            Self::All => true,
        }
    }
}

/// A definition, or a member of a definition that is a recursive record of functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Callee {
    pub claim: ClaimId,
    pub member: Option<TextId>,
}

/// What one attempt has worked out about the definitions that it calls.
#[derive(Default)]
pub struct Knowledge {
    signatures: FxHashMap<Callee, Option<Signature>>,
    /// `Any` while the call is being looked into.
    results: FxHashMap<(Callee, Vec<Form>), Form>,
    calls_in_progress: usize,
    members: FxHashMap<ClaimId, Option<FxHashMap<TextId, TermId>>>,
}
