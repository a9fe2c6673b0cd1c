//! A parsed file: sugar is removed, but names are not resolved yet.
//!
//! Nodes live in flat tables, so that dropping a deep tree takes no stack.

mod patterns;
mod terms;
mod types;

use std::ops::Range;

use rustc_hash::FxHashSet;

pub use patterns::*;
pub use terms::*;
pub use types::*;

use crate::{Binding, Expectation, Layout, Span, Symbol};

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub types: Vec<(RawType, Span)>,
    pub terms: Vec<(RawTerm, Span)>,
    /// Those of the command being parsed. None is needed once its matches are translated.
    pub patterns: Vec<(RawPattern, Span)>,
    pub commands: Vec<(Command, Span)>,
    /// The `M` of each `import … as M`.
    pub aliases: FxHashSet<Symbol>,
    /// How many tokens it was read from.
    pub tokens: usize,
    /// For a warning: see [`Lexer::hidden_closers`](crate::lexer::Lexer::hidden_closers).
    pub hidden_closers: Vec<Range<usize>>,
    /// For the top level: it ends with a `case` that could take another branch.
    pub ends_in_open_case: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct RawTypeId(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct RawTermId(pub u32);

impl Tree {
    pub fn ty(&self, id: RawTypeId) -> &(RawType, Span) {
        &self.types[id.0 as usize]
    }

    pub fn term(&self, id: RawTermId) -> &(RawTerm, Span) {
        &self.terms[id.0 as usize]
    }

    pub fn pattern(&self, id: RawPatternId) -> &(RawPattern, Span) {
        &self.patterns[id.0 as usize]
    }

    /// The members of a [`RawTerm::Group`].
    pub fn members(&self, record: RawTermId) -> &[RawMember] {
        match &self.term(record).0 {
            RawTerm::Group(.., members) => members,
            _ => &[],
        }
    }

    pub fn add_type(&mut self, ty: RawType, span: Span) -> RawTypeId {
        self.types.push((ty, span));
        RawTypeId(self.types.len() as u32 - 1)
    }

    pub fn add_unit_type(&mut self, span: Span) -> RawTypeId {
        self.add_type(RawType::Product(Box::default(), false), span)
    }

    pub fn add_term(&mut self, term: RawTerm, span: Span) -> RawTermId {
        self.terms.push((term, span));
        RawTermId(self.terms.len() as u32 - 1)
    }
}

/// A name and where it is written.
pub type Name = Binding;

#[derive(Clone, Debug)]
pub enum RawPiece {
    Text(Span),
    Witnesses,
    Type(Layout, RawTypeId),
    Term(Layout, RawTermId),
    TypeOf(Layout, Name),
    Definition(Layout, Name),
    Proof(Name),
    CallGraph(Name),
    /// `name.function.index~ordinal`
    Sequent(Name, Symbol, u32, Option<Symbol>),
    Check(RawTypeId, RawTypeId, Span),
}

#[derive(Clone, Debug)]
pub enum RawDirective {
    Latex(Vec<RawPiece>),
    Graphml(Name),
    Set(crate::DirectiveKind),
}

#[derive(Clone, Debug)]
pub enum Command {
    Type(TypeGroup),
    Claim(Expectation, RawClaim),
    Include(Name),
    /// With the `M` of `as M`.
    Import(Name, Option<Symbol>),
    Directive(RawDirective),
}

/// What a top-level name may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Value,
    Type,
}
