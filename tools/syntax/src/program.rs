//! The stable view of a source that has been read.

use std::ops::Deref;
use std::sync::OnceLock;

use subcert_language::Source;

use crate::released::Tables;
use crate::{
    Abbreviation, Auxiliary, Binding, Claim, ClaimId, Diagnostic, Directive, Membership, Queries,
    Sources, Span, Symbol, Term, TermId, Type, TypeId,
};

/// A source with its includes spliced in, its names resolved and its sugar removed.
///
/// It dereferences to what the prover, the evaluator and the matcher take.
#[derive(Clone, Debug, Default)]
pub struct Program {
    source: Source,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Built on first use, since subcert itself has none for them.
    released: OnceLock<Tables>,
}

impl Deref for Program {
    type Target = Source;

    fn deref(&self) -> &Source {
        &self.source
    }
}

impl Program {
    pub(crate) fn new(source: Source) -> Self {
        Self {
            source,
            warnings: Vec::new(),
            released: OnceLock::new(),
        }
    }

    pub(crate) fn source_mut(&mut self) -> &mut Source {
        self.released.take();
        &mut self.source
    }

    fn released(&self) -> &Tables {
        self.released.get_or_init(|| Tables::of(&self.source))
    }

    /// Every claim, in source order. An imported definition comes before its first use.
    pub fn claims(&self) -> &[Claim] {
        self.source.claims()
    }

    /// The claim at a position.
    pub fn claim(&self, id: ClaimId) -> &Claim {
        self.source.claim(id)
    }

    /// What a claim is, unless it is one of the source's own.
    pub fn auxiliary(&self, claim: &Claim) -> Option<Auxiliary> {
        self.source.auxiliary(claim)
    }

    /// The names of the members, if the term is the `fix r → {…}` of a `val rec` or `let rec`
    /// group. They are in the order of the fields, each of which is a λ.
    pub fn members(&self, fixpoint: TermId) -> Option<&[Binding]> {
        self.source.members(fixpoint)
    }

    /// The names of the members, if the claim is the record of a group.
    pub fn group(&self, claim: ClaimId) -> Option<&[Binding]> {
        self.source.group(claim)
    }

    /// The group that a claim is a member of.
    pub fn membership(&self, claim: ClaimId) -> Option<Membership> {
        self.source.membership(claim)
    }

    /// Every type definition, in source order, but for those that only their uses complete: with
    /// a hole, or with an `ε` that mentions a parameter. Of imported ones, only those in use.
    pub fn abbreviations(&self) -> &[Abbreviation] {
        self.source.abbreviations()
    }

    /// Every `latex`, `graphml` and `set`, in source order.
    pub fn directives(&self) -> &[Directive] {
        self.source.directives()
    }

    /// What is allowed, but may not mean what it seems to. One about an include folder has no label.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The files that were read.
    pub fn sources(&self) -> &Sources {
        self.source.sources()
    }

    /// The text of every symbol, by [`Symbol::index`].
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = &str> {
        self.source.symbols()
    }

    /// The text of a symbol.
    pub fn text(&self, symbol: Symbol) -> &str {
        self.source.text(symbol)
    }

    /// The shape of a type.
    pub fn ty(&self, id: TypeId) -> &Type {
        &self.released().types[id.index()]
    }

    /// The shape of a term.
    pub fn term(&self, id: TermId) -> &Term {
        &self.released().terms[id.index()]
    }

    /// Where a term was written.
    pub fn span(&self, id: TermId) -> Span {
        match id.index().checked_sub(self.source.terms().len()) {
            None => self.source.span(id),
            Some(index) => self.released().inner_spans[index],
        }
    }
}
