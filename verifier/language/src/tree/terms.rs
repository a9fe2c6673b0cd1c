//! Terms and claims, as parsed.

use std::sync::Arc;

use super::{Name, Parameters, RawRow, RawTermId, RawTypeId, Subject};
use crate::matching::Decisions;
use crate::{Binding, Symbol};

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub binding: Binding,
    pub annotation: Option<RawTypeId>,
}

impl Variable {
    pub fn new(binding: Binding, annotation: Option<RawTypeId>) -> Self {
        Self {
            binding,
            annotation,
        }
    }
}

/// A variable that the translation of a match brings in. It stands for its innermost binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u32);

/// One definition of an `and` group.
#[derive(Clone, Copy, Debug)]
pub struct RawMember {
    pub name: Name,
    pub ty: Option<RawTypeId>,
    /// The field of the group's record, which is a λ.
    pub field: RawTermId,
    /// Whether that λ was added, so that each use must apply it to `{}`.
    pub is_delayed: bool,
}

#[derive(Clone, Debug)]
pub enum RawTerm {
    Named(Symbol),
    /// Digits that no definition can hide.
    Numeral(Symbol),
    /// `M.(t)`
    Open(Name, RawTermId),
    /// `decreasing ranks in body`, with a hole for the pattern of its [`SuchThat`](crate::SuchThat).
    Decreasing(Box<[RawTermId]>, RawTypeId, RawTermId),
    /// The variable of a [`RawTerm::Destructure`], by its de Bruijn index.
    Hidden(u32),
    Lambda(Variable, RawTermId),
    /// The λ of a record pattern. Its variable has a name for display, which captures nothing.
    Destructure(Binding, RawTermId),
    Apply(RawTermId, RawTermId),
    Record(Box<[(Symbol, RawTermId)]>),
    Project(RawTermId, Symbol),
    /// The payload is `{}` unless an argument follows.
    Construct(Symbol, Option<RawTermId>),
    Case(RawTermId, Box<[(Symbol, RawTermId)]>, Option<RawTermId>),
    Fix(Binding, Option<u32>, RawTermId),
    Print(Symbol),
    Abort,
    Ascribe(RawTermId, RawTypeId),
    /// `let variables such that subject : pattern in body`
    SuchThat(Box<Parameters>, Option<RawTermId>, RawTypeId, RawTermId),
    /// `fix[limit] r → {f = …; g = …}`, in which `f` is `r.f`. The binding is that of `r`.
    Group(Binding, Option<u32>, Box<[RawMember]>),
    /// Patterns that are not flat. It is translated at the end of its command.
    Match(Subject, Box<[RawRow]>),
    /// The translation of a match, which may use a term many times.
    Translated(RawTermId, Arc<Decisions>),
    /// The function with which a translation compares numbers, until the parser writes it out.
    Equal,
    Slot(Slot),
    /// A λ that binds a slot. The variable's name is for display.
    Bind(Slot, Variable, RawTermId),
    /// `let slot = value in body`, with no `let` if the value is a variable.
    Hold(Slot, Binding, RawTermId, RawTermId),
    /// A term in which these names stand for these slots.
    Alias(Box<[(Symbol, Slot)]>, RawTermId),
}

#[derive(Clone, Copy, Debug)]
pub enum RawClaim {
    /// With its TeX name and its type.
    Val(Name, Option<Symbol>, Option<RawTypeId>, RawTermId),
    /// The TeX name of the first member, and a [`RawTerm::Group`] after its type.
    Group(Option<Symbol>, RawTypeId, RawTermId),
    Check(RawTypeId, RawTypeId),
    Eval(RawTermId),
}
