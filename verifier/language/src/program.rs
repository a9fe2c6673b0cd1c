//! A source file and all that it includes, as a list of claims.

use std::any::Any;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::matching::Decisions;
use crate::symbols::Symbols;
use crate::{Binding, Directive, FileId, Sources, Span, Symbol, Term, TermId, Type, TypeId};

/// A position among [`Program::claims`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClaimId(pub u32);

impl ClaimId {
    /// Set in the claims of imported files, which are no part of the program until they are linked.
    pub(crate) const UNLINKED: u32 = 1 << 31;

    pub(crate) fn is_linked(self) -> bool {
        self.0 < Self::UNLINKED
    }

    /// The position, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The flag before a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expectation {
    /// No flag: it must be proved.
    Holds,
    /// `!`: it must stay unproved.
    Fails,
    /// `?`: either will do.
    Either,
}

/// What a claim says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimKind {
    /// The declared type is closed, and has no [`Type::Projection`] or [`Type::Local`].
    Val {
        name: Symbol,
        ty: Option<TypeId>,
        term: TermId,
    },
    Check {
        left: TypeId,
        right: TypeId,
    },
    Eval {
        term: TermId,
    },
}

/// A `val`, a `check`, or the typing of an `eval`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    pub kind: ClaimKind,
    pub expectation: Expectation,
    /// The name of a `val`; otherwise the whole command.
    pub span: Span,
    /// The first claim with the same content, perhaps itself: equal types and equal terms, with
    /// their annotations and limits, whose constants have equal originals, and for a `val` an
    /// equal name. Flags may differ.
    pub original: ClaimId,
    /// The `{…}` before the name of a `val`.
    pub tex_name: Option<Symbol>,
    /// Whether it comes from an included or imported file.
    pub included: bool,
}

/// `type name(ordinals, types) = body`. In `body`, the free variable `i` of each sort is
/// parameter `i` of that sort.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Abbreviation {
    pub name: Symbol,
    pub ordinals: Vec<Symbol>,
    pub types: Vec<Symbol>,
    pub body: TypeId,
    /// How many claims come before it.
    pub claims_before: u32,
    /// The `{…}` before the name.
    pub tex_name: Option<Symbol>,
}

/// A file of a linked archive, and its share of the program's claims and abbreviations.
#[derive(Clone, Debug)]
pub struct Member {
    pub file: FileId,
    /// The real one, with no symbolic link in it.
    pub path: PathBuf,
    pub claims: Range<usize>,
    pub abbreviations: Range<usize>,
}

/// A source with its includes spliced in, its names resolved and its sugar removed.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) symbols: Symbols,
    pub(crate) types: IndexSet<Type, FxBuildHasher>,
    pub(crate) terms: Vec<(Term, Span)>,
    pub(crate) claims: Vec<Claim>,
    pub(crate) unlinked: Vec<Claim>,
    pub(crate) abbreviations: Vec<Abbreviation>,
    pub(crate) directives: Vec<Directive>,
    pub(crate) sources: Sources,
    /// In order. A program that has one root has none.
    pub members: Vec<Member>,
    /// The members of each `and` group, by its fixpoint.
    pub(crate) groups: FxHashMap<TermId, Box<[Binding]>>,
    pub(crate) matches: BTreeMap<Span, Arc<Decisions>>,
    pub annex: Option<Arc<dyn Annex>>,
}

/// What another crate keeps with a program. Nothing here reads it.
pub trait Annex: Any + Debug + Send + Sync + RefUnwindSafe {}

impl Program {
    /// Every claim, in source order. An imported definition comes before its first use.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    /// The claim at a position.
    pub fn claim(&self, id: ClaimId) -> &Claim {
        match id.0.checked_sub(ClaimId::UNLINKED) {
            None => &self.claims[id.index()],
            Some(index) => &self.unlinked[index as usize],
        }
    }

    /// Every type definition, in source order, but for those that only their uses complete: with
    /// a hole, or with an `ε` that mentions a parameter. Of imported ones, only those in use.
    pub fn abbreviations(&self) -> &[Abbreviation] {
        &self.abbreviations
    }

    /// Every `latex`, `graphml` and `set`, in source order.
    pub fn directives(&self) -> &[Directive] {
        &self.directives
    }

    pub fn annex<T: Annex>(&self) -> Option<&T> {
        (self.annex.as_deref()? as &dyn Any).downcast_ref()
    }

    /// The tests of each translated match, by its place.
    pub fn matches(&self) -> &BTreeMap<Span, Arc<Decisions>> {
        &self.matches
    }

    /// The names of the members, if the term is the `fix r → {…}` of a `val rec` or `let rec`
    /// group. They are in the order of the fields, each of which is a λ.
    pub fn members(&self, fixpoint: TermId) -> Option<&[Binding]> {
        self.groups.get(&fixpoint).map(|members| &**members)
    }

    /// The files that were read.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// The text of every symbol, by [`Symbol::index`].
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = &str> {
        self.symbols.texts()
    }

    /// The text of the symbol with this [index](Symbol::index), which must exist.
    pub fn text_at(&self, index: usize) -> &str {
        self.symbols.text(Symbol(index as u32))
    }

    pub fn symbol_table(&self) -> &Symbols {
        &self.symbols
    }

    /// The symbol with this text.
    pub fn symbol(&self, text: &str) -> Option<Symbol> {
        self.symbols.find(text)
    }

    /// The text of a symbol.
    pub fn text(&self, symbol: Symbol) -> &str {
        self.symbols.text(symbol)
    }

    /// The shape of a type.
    pub fn ty(&self, id: TypeId) -> &Type {
        &self.types[id.index()]
    }

    /// The shape of a term.
    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id.index()].0
    }

    /// Every term, in the order of their [indices](TermId::index).
    pub fn terms(&self) -> impl ExactSizeIterator<Item = &Term> {
        self.terms.iter().map(|(term, _)| term)
    }

    /// Every type, in the order of their [indices](TypeId::index).
    pub fn types(&self) -> impl ExactSizeIterator<Item = &Type> {
        self.types.iter()
    }

    /// Where a term was written.
    pub fn span(&self, id: TermId) -> Span {
        self.terms[id.index()].1
    }
}
