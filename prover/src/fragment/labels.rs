//! The texts that nodes refer to.

use subcert_certificate::TextId;
use subcert_language::{Program, Symbol};
use subcert_syntax::Queries;

/// The position of a symbol in its program. It outlives its rank when the program grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(pub u32);

impl SymbolId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Symbol> for SymbolId {
    fn from(symbol: Symbol) -> Self {
        Self(symbol.index() as u32)
    }
}

/// The program's symbols in the order of their text, which is the order of fields in a certificate.
/// A *label* is the rank of a symbol in that order: the [`TextId`] that it has in a graph.
pub struct Labels<'p> {
    program: &'p Program,
    ranks: Vec<TextId>,
    symbols: Vec<SymbolId>,
}

impl<'p> Labels<'p> {
    pub fn new(program: &'p Program) -> Self {
        let ranks = Vec::from_iter(program.symbol_ranks().into_iter().map(TextId));
        let mut symbols = vec![SymbolId(0); ranks.len()];
        for (symbol, rank) in (0..).zip(&ranks) {
            symbols[rank.index()] = SymbolId(symbol);
        }
        Self {
            program,
            ranks,
            symbols,
        }
    }

    /// The text of one of the search's labels.
    pub fn text(&self, label: TextId) -> &'p str {
        self.program.text_at(self.symbol(label).index())
    }

    /// The label with this text, if the program has it.
    pub fn find(&self, text: &str) -> Option<TextId> {
        let rank = self
            .symbols
            .binary_search_by_key(&text, |symbol| self.program.text_at(symbol.index()))
            .ok()?;
        Some(TextId(rank as u32))
    }

    /// The type of a numeral is `μN.…` only where there is an `N`.
    pub fn has_numeral_variable(&self) -> bool {
        self.find("N").is_some()
    }

    /// The label that the search uses for a symbol: its rank.
    pub fn of(&self, symbol: Symbol) -> TextId {
        self.ranks[symbol.index()]
    }

    /// The rank of the symbol at this position.
    pub fn rank(&self, position: SymbolId) -> TextId {
        self.ranks[position.index()]
    }

    /// By rank, the position of each symbol.
    pub fn symbols(&self) -> &[SymbolId] {
        &self.symbols
    }

    /// The converse of [`Self::rank`].
    pub fn symbol(&self, rank: TextId) -> SymbolId {
        self.symbols[rank.index()]
    }
}
