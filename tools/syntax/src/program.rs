//! A source file and all that it includes, as a list of claims.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::diagnostic::Advice;
use crate::matching::Decisions;
use crate::symbols::Symbols;
use crate::{Binding, Diagnostic, Directive, Sources, Span, Symbol, Term, TermId, Type, TypeId};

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
    pub(crate) warnings: Vec<Diagnostic>,
    /// The members of each `and` group, by its fixpoint.
    pub(crate) groups: FxHashMap<TermId, Box<[Binding]>>,
    /// The tests of each translated match, by its place.
    pub(crate) matches: BTreeMap<Span, Arc<Decisions>>,
    /// In a draft, the terms that take the place of faulty definitions.
    pub(crate) stand_ins: FxHashSet<TermId>,
    /// What to say of each `M.f` where no file is imported as `M`, by its place.
    pub(crate) stray_modules: FxHashMap<Span, Vec<Advice>>,
    pub(crate) header: Option<Arc<Program>>,
}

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

    /// What is allowed, but may not mean what it seems to. One about an include folder has no label.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The program of its leading `include`s and `import`s, if other sources may share that. The
    /// symbols, types, terms and claims of the header have the same positions in this one.
    #[doc(hidden)]
    pub fn header(&self) -> Option<&Arc<Program>> {
        self.header.as_ref()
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
    #[doc(hidden)]
    pub fn text_at(&self, index: usize) -> &str {
        self.symbols.text(Symbol(index as u32))
    }

    /// By symbol, its place in the order of the texts.
    #[doc(hidden)]
    pub fn symbol_ranks(&self) -> Vec<u32> {
        self.symbols.ranks()
    }

    /// The symbol with this text.
    #[doc(hidden)]
    pub fn symbol(&self, text: &str) -> Option<Symbol> {
        self.symbols.find(text)
    }

    /// The text of a symbol.
    pub fn text(&self, symbol: Symbol) -> &str {
        self.symbols.text(symbol)
    }

    /// The shape of a type.
    pub fn ty(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }

    /// The shape of a term.
    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize].0
    }

    /// Where a term was written.
    pub fn span(&self, id: TermId) -> Span {
        self.terms[id.0 as usize].1
    }
}
