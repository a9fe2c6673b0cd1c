//! Terms, with names resolved and sugar removed.
//!
//! A term is *erased* by dropping names, annotations, limits, [`Term::Ascribe`] and
//! [`Term::SuchThat`], and sorting its fields and branches.

use crate::{ClaimId, LocalId, Numeral, Span, Symbol, TypeId};

/// One occurrence of a term in a [`Program`](crate::Program). The repeats of a claim that an
/// `include` brings in again may share their terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(pub(crate) u32);

impl TermId {
    /// The position, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The converse of [`TermId::index`], for a table that goes on after a program's terms.
pub fn term_id(index: usize) -> TermId {
    TermId(index as u32)
}

/// The name and place of a bound variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub name: Symbol,
    pub span: Span,
}

/// A term. Fields and branches have distinct labels and are in source order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// A de Bruijn index.
    Var(u32),
    /// The annotation is outside the scope of the variable.
    Lambda {
        binding: Binding,
        annotation: Option<TypeId>,
        body: TermId,
    },
    /// Also `let x = u in t`, which is `(λx.t) u`.
    Apply(TermId, TermId),
    Record(Box<[(Symbol, TermId)]>),
    Project(TermId, Symbol),
    Construct(Symbol, TermId),
    /// `S (… (Z {}))`, for a number above [`Numeral::LAST_ASCII`].
    Numeral(Numeral),
    /// Every branch is a [`Term::Lambda`].
    Case {
        scrutinee: TermId,
        branches: Box<[(Symbol, TermId)]>,
        default: Option<TermId>,
    },
    /// `limit` is the `n` of `rec[n]`.
    Fix {
        binding: Binding,
        limit: Option<u32>,
        body: TermId,
    },
    /// The `val` that the name refers to, or an earlier unflagged one with the same original.
    Constant(ClaimId),
    Print(Symbol),
    Abort,
    /// `(term : type)`
    Ascribe(TermId, TypeId),
    SuchThat(Box<SuchThat>),
}

/// `let ordinals, types such that subject : pattern in body`, or `decreasing ranks in body`. The
/// second has no variable and no subject, and a hole as its pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SuchThat {
    pub ordinals: Vec<LocalId>,
    pub types: Vec<LocalId>,
    /// The names of the ordinals, then of the types.
    pub names: Vec<Symbol>,
    /// A variable or a constant; none for `_`, which stands for the body.
    pub subject: Option<TermId>,
    pub pattern: TypeId,
    /// They are compared in order, and are in the scope of the body.
    pub ranks: Vec<TermId>,
    pub body: TermId,
}
