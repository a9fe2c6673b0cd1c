//! Moves cached proofs into a program, by the digests of what they mention.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;
use subcert_language::ClaimId;

use super::digests::Table;
use super::mentions::Mentions;
use super::pass::Pass;
use crate::fragment::{Proof, Relocation, SymbolId};
use crate::source::SearchResult;
use crate::support::{Digest, deeper};

/// Serves one program. Its memos are keyed by address, and hold an `Arc` to keep that address taken.
#[derive(Default)]
pub struct Relocator {
    places: OnceCell<Places>,
    lemmas: Lemmas,
    /// By program of origin: where its shared types went.
    types: FxHashMap<*const Mentions, (Arc<Mentions>, SharedCopies)>,
}

/// Each cached lemma, and what became of it.
type Lemmas = FxHashMap<*const Proof, (Arc<Proof>, Option<Arc<Proof>>)>;
type SharedCopies = FxHashMap<NodeId, Option<NodeId>>;

impl Relocator {
    /// The proof in the program of `pass`, unless that lacks something that the proof needs.
    pub fn relocate(
        &mut self,
        proof: &Proof,
        from: &Arc<Mentions>,
        pass: &mut Pass,
        table: &Table,
    ) -> Option<Proof> {
        let types = self.types.entry(Arc::as_ptr(from));
        let (_, types) = types.or_insert_with(|| (Arc::clone(from), SharedCopies::default()));
        let mut relocation = Move {
            from,
            pass,
            table,
            places: self.places.get_or_init(|| Places::new(table)),
            lemmas: &mut self.lemmas,
            types,
        };
        relocation.proof(proof)
    }
}

/// Where the symbols and the definitions of a program are.
struct Places {
    symbols: FxHashMap<Digest, SymbolId>,
    claims: FxHashMap<Digest, ClaimId>,
}

impl Places {
    fn new(table: &Table) -> Self {
        let (symbols, claims) = (table.symbols.iter(), table.identities.iter());
        Self {
            symbols: symbols.copied().zip((0..).map(SymbolId)).collect(),
            claims: claims.copied().zip((0..).map(ClaimId)).collect(),
        }
    }
}

/// From one earlier program to that of a pass.
struct Move<'m, 'p> {
    from: &'m Mentions,
    pass: &'m mut Pass<'p>,
    table: &'m Table,
    places: &'m Places,
    lemmas: &'m mut Lemmas,
    types: &'m mut SharedCopies,
}

impl Relocation for Move<'_, '_> {
    fn symbol(&self, old: SymbolId) -> Option<SymbolId> {
        (self.places.symbols.get(self.from.symbols.get(&old)?)).copied()
    }

    fn claim(&self, old: ClaimId) -> Option<ClaimId> {
        let identity = self.from.claims.get(&old)?.identity;
        self.places.claims.get(&identity).copied()
    }

    fn shared_type(&mut self, old: NodeId) -> Option<NodeId> {
        let symbol = |old| (self.places.symbols.get(self.from.symbols.get(&old)?)).copied();
        let Pass {
            claim_table,
            labels,
            ..
        } = self.pass;
        (claim_table.shared).add_from(labels, (&self.from.shared, old), symbol, self.types)
    }
}

impl Move<'_, '_> {
    fn proof(&mut self, proof: &Proof) -> Option<Proof> {
        let lemmas = proof.lemmas().iter().map(|lemma| self.lemma(lemma, proof));
        let lemmas = lemmas.collect::<Option<_>>()?;
        proof.relocated(self, lemmas)
    }

    fn lemma(&mut self, lemma: &Arc<Proof>, user: &Proof) -> Option<Arc<Proof>> {
        if let Some((_, known)) = self.lemmas.get(&Arc::as_ptr(lemma)) {
            return known.clone();
        }
        let moved = deeper(|| self.proof(lemma));
        let serves = |lemma: &Proof| user.constants().any(|used| self.is_subject(used, lemma));
        let moved = moved.filter(serves).map(Arc::new);
        (self.lemmas).insert(Arc::as_ptr(lemma), (Arc::clone(lemma), moved.clone()));
        moved
    }

    /// Whether the moved lemma is about the body of this definition, and that body is unchanged.
    fn is_subject(&self, old: ClaimId, lemma: &Proof) -> bool {
        self.claim(old).is_some_and(|new| {
            let result = &self.pass.claim_table.results[new.index()];
            self.from.claims[&old].content == self.table.contents[new.index()]
                && matches!(result, Some(SearchResult::Proved(own)) if own.has_term_of(lemma))
        })
    }
}
