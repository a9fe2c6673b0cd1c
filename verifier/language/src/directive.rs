//! The commands that claim nothing: they only steer literate output.

use crate::{Abbreviation, ClaimId, Span, Symbol, TermId, TypeId};

/// A `latex`, `graphml` or `set`. The imported definitions that it quotes are among the program's
/// claims only under `Loader::quoted_checks`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Directive {
    pub kind: DirectiveKind,
    pub span: Span,
    /// How many claims come before it.
    pub claims_before: u32,
    /// How many of the program's abbreviations come before it.
    pub abbreviations_before: u32,
    /// Whether it comes from an included file.
    pub included: bool,
}

/// What a directive asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DirectiveKind {
    /// `latex { … }`
    Latex(Vec<TexPiece>),
    /// `graphml name`
    Graphml(ClaimId),
    /// `set texfile "path"`
    TexFile(Symbol),
    /// `set gmlfile "path"`
    GmlFile(Symbol),
    /// `set verbose on`
    Verbose(bool),
    /// `set prntlet on`
    PrintLet(bool),
}

/// The options at the start of an antiquotation, as in `#2!A#`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// How many levels to break over several lines.
    pub breaks: u32,
    /// `!`: show the definition rather than the name.
    pub unfold: bool,
}

/// A stretch of a `latex` block. Its types are closed, like the declared type of a `val`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TexPiece {
    /// LaTeX to copy, inner braces included: see [`Sources::snippet`](crate::Sources::snippet).
    Text(Span),
    /// `#witnesses#`
    Witnesses,
    /// `#A#`
    Type(Layout, TypeId),
    /// `@t@`
    Term(Layout, TermId),
    /// `#:name#`
    TypeOf(Layout, ClaimId),
    /// `#?Name#`
    Definition(Layout, Abbreviation),
    /// `##name#`
    Proof(ClaimId),
    /// `#!name#`
    CallGraph(ClaimId),
    /// `#?name.function.index~α#`: a general sequent of a recursive function in a proof.
    Sequent {
        claim: ClaimId,
        function: Symbol,
        index: u32,
        ordinal: Option<Symbol>,
    },
    /// `#check left ⊆ right#`, which is a claim only under
    /// `Loader::quoted_checks`.
    Check {
        left: TypeId,
        right: TypeId,
        claim: Option<ClaimId>,
    },
}
