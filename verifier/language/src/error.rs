//! Why a text is refused, as data. `subcert-syntax` has the words.

use crate::matching::{Decisions, Form};
use crate::resolve::Role;
use crate::token::Kind;
use crate::{Binding, Span, Symbol};

#[derive(Debug)]
pub struct Error {
    pub span: Span,
    pub fault: Fault,
}

/// A `usize` is the position of a token, and a [`Span`] a second place to point at.
#[derive(Debug)]
pub enum Fault {
    Limit(Limit),

    Stray(char),
    UnknownEscape,
    Unclosed(Enclosure),

    Expected(Wanted),
    /// A field, a constructor, a parameter or a member of a group.
    Twice(&'static str, Symbol, Span),
    /// An `and` after this keyword with no `rec`.
    NotRecursive(&'static str),
    /// `Node a b`, with the constructor.
    SecondPayload(usize),
    /// `type T = A | B`
    BareVariant(Symbol),
    /// `List Nat`
    Juxtaposed(Symbol),
    /// `a < b < c`
    ChainedComparison(Span),

    TwiceInPattern(&'static str, Symbol, Span),
    /// One side of an or-pattern lacks this variable.
    OneSided(Binding),
    TwoShapes(Form, Form, Span),
    /// With the number of the row.
    DeadRow(Decisions, usize),

    UnknownValue(Symbol),
    UnknownType(Symbol, Role),
    UnknownOrdinal(Symbol),
    UnknownModule(Symbol),
    /// The name is that of a faulty definition.
    Withheld,
    /// With the two imports.
    Ambiguous(Symbol, [Span; 2]),
    /// The type of a member of an `and` group is named inside the group.
    TypeOfMember(Symbol),
    /// A statement has `x.X`, and the type of `x` is not declared in full.
    Undeclared(Symbol),
    /// A `with`, or a dot after a subject, names a variable that is not among the leading ones.
    NoSuchVariable(Option<Symbol>, Symbol, Vec<Symbol>),
    /// The numbers of ordinals and types that are wanted, then those that are given.
    Arity(Symbol, (usize, usize), (usize, usize)),
    Unsizable(Symbol, Unsizable),
    /// A recursive use of a type has other arguments than its definition.
    Irregular(Symbol),
    /// The type of an `ε` mentions a variable that is bound around it.
    OpenWitness,
    /// The term of an `ε` mentions a variable that is bound around it,
    BoundAroundWitness(Symbol),
    /// or a type that is being defined.
    DefinedAroundWitness(Symbol),
}

/// See [`crate::limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Tokens,
    Characters,
    Nesting,
    TypeNesting,
    TermDepth,
    OrdinalOffset,
    ExpandedOffset,
    Unrollings,
    Numeral,
    Digits,
    MatchingWork,
    MatchSize,
    TypeSize,
    TypeGroupWork,
    Commands,
    IncludeDepth,
    ExpansionWork,
}

#[derive(Clone, Copy, Debug)]
pub enum Enclosure {
    /// With the quote of a string in it that hides a `*)`.
    Comment(Option<Span>),
    String,
    TexName,
    LatexBlock,
    Antiquotation,
}

/// What the grammar asks for where the parser has stopped.
#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    Phrase(&'static str),
    /// What goes with an earlier token.
    Closer(Kind, &'static str, usize),
    EndOfPatterns(&'static str, usize),
    BinderDot(usize),
    Lower(&'static str),
    Upper(&'static str),
    Command,
    CommandAfterType,
    ModuleName,
    Term,
    Type,
    TypeAfterTypes,
    /// The `=` of this type's definition.
    TypeSign(Symbol),
    RowArrow,
    FieldPattern,
    FieldSign,
}

#[derive(Clone, Copy, Debug)]
pub enum Unsizable {
    RecursiveUse,
    Sized,
    NoFixpoint,
}

impl Error {
    /// Whether the work allowed for the whole source is spent.
    pub fn is_exhaustion(&self) -> bool {
        matches!(self.fault, Fault::Limit(Limit::ExpansionWork))
    }
}

impl Fault {
    pub(crate) fn at(self, span: Span) -> Box<Error> {
        Box::new(Error { span, fault: self })
    }
}

impl Limit {
    pub(crate) fn at(self, span: Span) -> Box<Error> {
        Fault::Limit(self).at(span)
    }
}
