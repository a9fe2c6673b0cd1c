//! Types and their definitions, as parsed.

use super::{Name, RawTermId, RawTypeId};
use crate::{Fixpoint, Sort, Span, Symbol};

#[derive(Clone, Copy, Debug)]
pub struct RawOrdinal {
    pub base: RawBase,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum RawBase {
    Infinity,
    Named(Name),
    Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Debug)]
pub enum RawType {
    /// A variable or an abbreviation, with its arguments.
    Named(Name, Box<[RawOrdinal]>, Box<[RawTypeId]>),
    /// `T[κ](A)`, with `T(A)` as its type.
    Sized(Name, RawOrdinal, RawTypeId),
    Arrow(RawTypeId, RawTypeId),
    /// Fields are sorted, as are the constructors of a sum. It may be extensible.
    Product(Box<[(Symbol, RawTypeId)]>, bool),
    Sum(Box<[(Symbol, RawTypeId)]>),
    Quantified(Quantifier, Sort, Symbol, RawTypeId),
    Recursive(Fixpoint, RawOrdinal, Symbol, RawTypeId),
    With(RawTypeId, Name, RawTypeId),
    /// `subject.Name`
    Dot(Name, Name),
    /// `εX(subject ∈ B)`, with `∃X.B` as its type.
    Epsilon(RawTermId, RawTypeId),
    Hole,
}

/// The ordinal and type variables of a definition or of a `let … such that`.
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    pub ordinals: Vec<Symbol>,
    pub types: Vec<Symbol>,
}

/// A `type` command. It has one member, unless it is `rec` or `corec`.
#[derive(Clone, Debug)]
pub struct TypeGroup {
    pub fixpoint: Option<Fixpoint>,
    pub members: Vec<TypeDefinition>,
}

#[derive(Clone, Debug)]
pub struct TypeDefinition {
    pub name: Symbol,
    /// That of the name.
    pub span: Span,
    pub tex_name: Option<Symbol>,
    pub parameters: Parameters,
    pub body: RawTypeId,
}
