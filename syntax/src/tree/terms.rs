//! Terms and claims, as parsed.

use super::{Name, Parameters, RawTermId, RawTypeId};
use crate::{Binding, Symbol};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub binding: Binding,
    pub annotation: Option<RawTypeId>,
}

#[derive(Debug)]
pub(crate) enum RawTerm {
    Named(Symbol),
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
    SuchThat {
        variables: Box<Parameters>,
        subject: Option<RawTermId>,
        pattern: RawTypeId,
        body: RawTermId,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RawClaim {
    Val {
        name: Name,
        tex_name: Option<Symbol>,
        ty: Option<RawTypeId>,
        term: RawTermId,
    },
    Check(RawTypeId, RawTypeId),
    Eval(RawTermId),
}
