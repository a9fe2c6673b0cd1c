//! What the search of one claim may know of the rest of the program.

use std::sync::atomic::AtomicBool;

use subcert_certificate::TextId;
use subcert_syntax::{ClaimId, ClaimKind, Program, Symbol, TypeId};

use crate::attempt::Finding;
use crate::fragment::Proof;
use crate::survey::Survey;

/// The program's symbols in the order of their text, which is the order of fields in a certificate.
pub struct Labels {
    ranks: Vec<TextId>,
    symbols: Vec<TextId>,
}

impl Labels {
    pub fn new(program: &Program) -> Self {
        let mut sorted: Vec<(&str, TextId)> = program.symbols().zip((0..).map(TextId)).collect();
        sorted.sort_unstable();
        let symbols: Vec<TextId> = sorted.into_iter().map(|entry| entry.1).collect();
        let mut ranks = symbols.clone();
        for (rank, symbol) in (0..).zip(&symbols) {
            ranks[symbol.index()] = TextId(rank);
        }
        Self { ranks, symbols }
    }

    /// The label that the search uses for a symbol: its rank.
    pub fn of(&self, symbol: Symbol) -> TextId {
        self.ranks[symbol.index()]
    }

    /// The rank of the symbol at this position. Positions outlive ranks when the program grows.
    pub fn rank(&self, position: TextId) -> TextId {
        self.ranks[position.index()]
    }

    /// The converse of [`Self::rank`].
    pub fn symbol(&self, rank: TextId) -> TextId {
        self.symbols[rank.index()]
    }
}

/// The type of an earlier `val`.
pub enum Definition<'e> {
    Declared(TypeId),
    Inferred(&'e Proof),
    /// Its type was to be inferred, and was not.
    Unproved,
}

pub struct Environment<'e> {
    pub program: &'e Program,
    pub labels: &'e Labels,
    /// By position, the text of each symbol.
    pub texts: &'e [&'e str],
    /// By claim; only originals have entries.
    pub surveys: &'e [Survey],
    pub findings: &'e [Option<Finding>],
    pub cancel: Option<&'e AtomicBool>,
}

impl Environment<'_> {
    pub fn definition(&self, claim: ClaimId) -> Definition<'_> {
        let original = self.program.claim(claim).original;
        match (
            self.program.claim(original).kind,
            &self.findings[original.index()],
        ) {
            (ClaimKind::Val { ty: Some(ty), .. }, _)
                if !self.surveys[original.index()].is_inferred =>
            {
                Definition::Declared(ty)
            }
            (_, Some(Finding::Proved(proof))) => Definition::Inferred(proof),
            _ => Definition::Unproved,
        }
    }

    /// The text of one of the search's labels.
    pub fn text(&self, label: TextId) -> &str {
        self.texts[self.labels.symbol(label).index()]
    }
}
