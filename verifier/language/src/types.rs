//! Types and ordinals, with names resolved and abbreviations expanded.

use crate::{Symbol, TermId};

/// A type of a [`Program`](crate::Program). Equal types with equal binder names share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub(crate) u32);

impl TypeId {
    /// The position, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One `?` or `¿`, distinct from the others of its claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HoleId(pub(crate) u32);

/// A variable of a `let … such that`, distinct from the others of its claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub(crate) u32);

/// What a quantifier ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Type,
    Ordinal,
}

/// Which fixpoint a recursive type denotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixpoint {
    Mu,
    Nu,
}

/// `base + offset`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ordinal {
    pub base: OrdinalBase,
    pub offset: u32,
}

impl Ordinal {
    pub(crate) const INFINITY: Self = Self {
        base: OrdinalBase::Infinity,
        offset: 0,
    };
}

/// An ordinal that is not a successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OrdinalBase {
    Infinity,
    /// A de Bruijn index, counting ordinal binders only.
    Var(u32),
    Local(LocalId),
    Hole(HoleId),
}

/// A type. Fields and constructors are strictly sorted by the bytes of their names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A de Bruijn index, counting type binders only.
    Var(u32),
    Arrow(TypeId, TypeId),
    Product {
        fields: Box<[(Symbol, TypeId)]>,
        extensible: bool,
    },
    Sum(Box<[(Symbol, TypeId)]>),
    Forall(Sort, Symbol, TypeId),
    Exists(Sort, Symbol, TypeId),
    Recursive {
        fixpoint: Fixpoint,
        size: Ordinal,
        name: Symbol,
        body: TypeId,
    },
    /// `εX(subject ∉ B)` when `of` is `∀X.B`, and `εX(subject ∈ B)` when it is `∃X.B`. `of` has
    /// no free [`Type::Var`] or [`OrdinalBase::Var`]. In an annotation, `subject` may use the term
    /// variables in scope there.
    Witness {
        subject: TermId,
        of: TypeId,
    },
    /// `x.X` in an annotation, where only the prover knows the type of `x`: a term variable, or a
    /// definition whose type is not fully declared. Any other `x.X` becomes a [`Type::Witness`].
    Projection {
        subject: TermId,
        name: Symbol,
    },
    Local(LocalId),
    Hole(HoleId),
}
