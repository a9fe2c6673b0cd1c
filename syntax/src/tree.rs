//! A parsed file: sugar is removed, but names are not resolved yet.
//!
//! Nodes live in flat tables, so that dropping a deep tree takes no stack.

use crate::{Binding, Expectation, Fixpoint, Layout, Sort, Span, Symbol};

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub types: Vec<(RawType, Span)>,
    pub terms: Vec<(RawTerm, Span)>,
    pub commands: Vec<(Command, Span)>,
    /// It ends with a `case` that could take another branch.
    pub ends_in_open_case: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RawTypeId(pub u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct RawTermId(pub u32);

impl Tree {
    pub fn ty(&self, id: RawTypeId) -> &(RawType, Span) {
        &self.types[id.0 as usize]
    }

    pub fn term(&self, id: RawTermId) -> &(RawTerm, Span) {
        &self.terms[id.0 as usize]
    }
}

/// A name and where it is written.
pub(crate) type Name = Binding;

#[derive(Clone, Copy, Debug)]
pub(crate) struct RawOrdinal {
    pub base: RawBase,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RawBase {
    Infinity,
    Named(Name),
    Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Forall,
    Exists,
}

#[derive(Debug)]
pub(crate) enum RawType {
    /// A variable or an abbreviation, with its arguments.
    Named(Name, Box<[RawOrdinal]>, Box<[RawTypeId]>),
    Arrow(RawTypeId, RawTypeId),
    /// Fields are sorted, as are the constructors of a sum.
    Product {
        fields: Box<[(Symbol, RawTypeId)]>,
        extensible: bool,
    },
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
#[derive(Debug, Default)]
pub(crate) struct Parameters {
    pub ordinals: Vec<Symbol>,
    pub types: Vec<Symbol>,
}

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

#[derive(Debug)]
pub(crate) struct TypeDefinition {
    pub name: Symbol,
    pub tex_name: Option<Symbol>,
    pub parameters: Parameters,
    pub body: RawTypeId,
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

#[derive(Debug)]
pub(crate) enum RawPiece {
    Text(Span),
    Witnesses,
    Type(Layout, RawTypeId),
    Term(Layout, RawTermId),
    TypeOf(Layout, Name),
    Definition(Layout, Name),
    Proof(Name),
    CallGraph(Name),
    Sequent {
        name: Name,
        function: Symbol,
        index: u32,
        ordinal: Option<Symbol>,
    },
    Check(RawTypeId, RawTypeId, Span),
}

#[derive(Debug)]
pub(crate) enum RawDirective {
    Latex(Vec<RawPiece>),
    Graphml(Name),
    Set(crate::DirectiveKind),
}

#[derive(Debug)]
pub(crate) enum Command {
    Type(TypeDefinition),
    Claim(Expectation, RawClaim),
    Include(Name),
    Directive(RawDirective),
}
