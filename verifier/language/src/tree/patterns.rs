//! Patterns, as parsed.

use super::{Name, RawTermId, RawTypeId};
use crate::{Span, Symbol};

#[derive(Clone, Copy, Debug)]
pub struct RawPatternId(pub u32);

/// How a pattern with fields is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Brackets {
    Tuple,
    Record,
    /// The payload of `p :: q`.
    Cell,
}

impl Brackets {
    /// How a value is shown that a pattern takes apart.
    pub fn whole(self) -> &'static str {
        match self {
            Self::Tuple => "tuple",
            Self::Record => "record",
            Self::Cell => "cell",
        }
    }
}

#[derive(Clone, Debug)]
pub enum RawPattern {
    Wildcard,
    Variable(Symbol),
    /// With its digits, which are a name in a flat pattern of a `fun` or a `let`.
    Numeral(Symbol),
    /// The digits of the `n` in a character that is `Unicode n`.
    CodePoint(Symbol),
    /// `()`
    Unit,
    Construct(Symbol, Option<RawPatternId>),
    Fields(Brackets, Box<[(Name, RawPatternId)]>),
    Either(Box<[RawPatternId]>),
    As(RawPatternId, Name),
    Annotated(RawPatternId, RawTypeId),
}

/// What the rows of a match are tried on.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    Term(RawTermId),
    /// The match is a function, and this is the type written for its argument.
    Argument(Option<RawTypeId>),
}

#[derive(Clone, Copy, Debug)]
pub struct RawRow {
    pub pattern: RawPatternId,
    pub body: RawTermId,
    pub span: Span,
}

impl RawRow {
    pub fn new(pattern: RawPatternId, body: RawTermId, span: Span) -> Self {
        Self {
            pattern,
            body,
            span,
        }
    }
}
