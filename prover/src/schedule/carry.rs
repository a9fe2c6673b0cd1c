//! Carrying proofs from one program to another, by the digests of what they mention.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use subcert_certificate::{NodeId, TextId};
use subcert_syntax::ClaimId;

use super::digests::{Names, Table};
use crate::fragment::{Proof, Relocation};
use crate::support::{Digest, deeper};

/// Where the symbols and the definitions of a program are.
pub struct Places {
    symbols: FxHashMap<Digest, TextId>,
    claims: FxHashMap<Digest, ClaimId>,
}

impl Places {
    pub fn new(table: &Table) -> Self {
        let (symbols, claims) = (table.symbols.iter(), table.identities.iter());
        Self {
            symbols: symbols.copied().zip((0..).map(TextId)).collect(),
            claims: claims.copied().zip((0..).map(ClaimId)).collect(),
        }
    }

    pub fn symbol(&self, old: &dyn Names, symbol: TextId) -> Option<TextId> {
        self.symbols.get(&old.symbol(symbol)?).copied()
    }

    pub fn claim(&self, old: &dyn Names, claim: ClaimId) -> Option<ClaimId> {
        self.claims.get(&old.claim(claim)?).copied()
    }
}

/// By address: each old lemma, which keeps the address its own, and what became of it.
pub type CarriedLemmas = FxHashMap<*const Proof, (Arc<Proof>, Option<Arc<Proof>>)>;

/// From one old program to the new one.
pub struct Move<'m> {
    pub old: &'m dyn Names,
    pub new: &'m Places,
    pub lemmas: &'m mut CarriedLemmas,
    pub shared_type: &'m mut dyn FnMut(NodeId) -> Option<NodeId>,
    /// Given an old proof and one of its lemmas, once carried: whether that still serves it.
    pub serves: &'m dyn Fn(&Proof, &Proof) -> bool,
}

impl Relocation for Move<'_> {
    fn symbol(&self, old: TextId) -> Option<TextId> {
        self.new.symbol(self.old, old)
    }

    fn claim(&self, old: ClaimId) -> Option<ClaimId> {
        self.new.claim(self.old, old)
    }

    fn shared_type(&mut self, old: NodeId) -> Option<NodeId> {
        (self.shared_type)(old)
    }
}

impl Move<'_> {
    pub fn carry(&mut self, proof: &Proof) -> Option<Proof> {
        let lemmas = proof.lemmas().iter().map(|lemma| self.lemma(lemma, proof));
        let lemmas = lemmas.collect::<Option<_>>()?;
        proof.relocated(self, lemmas)
    }

    fn lemma(&mut self, lemma: &Arc<Proof>, user: &Proof) -> Option<Arc<Proof>> {
        if let Some((_, known)) = self.lemmas.get(&Arc::as_ptr(lemma)) {
            return known.clone();
        }
        let carried = deeper(|| self.carry(lemma)).filter(|lemma| (self.serves)(user, lemma));
        let carried = carried.map(Arc::new);
        (self.lemmas).insert(Arc::as_ptr(lemma), (Arc::clone(lemma), carried.clone()));
        carried
    }
}
