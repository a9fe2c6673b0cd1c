//! The digests that it takes to carry some proofs, so that the others need not be kept with them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::TextId;
use subcert_syntax::ClaimId;

use super::digests::{Names, Table};
use crate::fragment::Proof;
use crate::support::Digest;

/// Those of the symbols and the definitions that the proofs and their lemmas mention.
#[derive(Default)]
pub struct Mentions {
    symbols: FxHashMap<TextId, Digest>,
    claims: FxHashMap<ClaimId, Digest>,
}

impl Mentions {
    pub fn new(table: &Table, mut proofs: Vec<&Proof>) -> Self {
        let (mut all, mut met) = (Self::default(), FxHashSet::default());
        while let Some(proof) = proofs.pop() {
            let symbols = proof
                .symbols()
                .filter_map(|it| Some((it, table.symbol(it)?)));
            let claims = proof
                .constants()
                .filter_map(|it| Some((it, table.claim(it)?)));
            all.symbols.extend(symbols);
            all.claims.extend(claims);
            let lemmas = proof
                .lemmas()
                .iter()
                .filter(|it| met.insert(Arc::as_ptr(it)));
            proofs.extend(lemmas.map(Arc::as_ref));
        }
        all
    }
}

impl Names for Mentions {
    fn symbol(&self, symbol: TextId) -> Option<Digest> {
        self.symbols.get(&symbol).copied()
    }

    fn claim(&self, claim: ClaimId) -> Option<Digest> {
        self.claims.get(&claim).copied()
    }
}

#[cfg(test)]
mod tests {
    use subcert_syntax::Loader;

    use super::super::digests::Digester;
    use super::*;
    use crate::source::Finding;
    use crate::{Control, Prover};

    #[test]
    fn nothing_is_kept_of_the_rest_of_the_program() {
        let others = String::from_iter((0..50).map(|index| format!("val v{index} = C{index}\n")));
        let text = others + "val last = {field = v7}";
        let program = Loader::new().load_text("a.typ", &text).unwrap();
        let mut prover = Prover::new();
        prover.prove(&program, &Control::default());
        let Some(Finding::Proved(proof)) = &prover.ledger.findings[50] else {
            panic!("the last claim is not proved")
        };
        let mentions = Mentions::new(&Digester::new(&program).table, vec![proof]);
        let mut texts = Vec::from_iter(
            mentions
                .symbols
                .keys()
                .map(|it| program.text_at(it.index())),
        );
        texts.sort_unstable();
        assert_eq!(texts, ["C7", "field"]);
        assert!(mentions.claims.keys().eq([&ClaimId(7)]));
    }
}
