//! What a cached proof keeps of the program that it was found for.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_language::ClaimId;

use super::digests::Table;
use crate::fragment::{Proof, SharedTypes, SymbolId};
use crate::support::Digest;

/// The symbols, definitions and large types that some proofs and their lemmas mention.
pub struct Mentions {
    pub symbols: FxHashMap<SymbolId, Digest>,
    pub claims: FxHashMap<ClaimId, Definition>,
    pub shared: SharedTypes,
}

/// The digests of a definition, as in [`Table`].
pub struct Definition {
    pub identity: Digest,
    pub content: Digest,
}

impl Mentions {
    pub fn new(table: &Table, shared: &SharedTypes, mut proofs: Vec<&Proof>) -> Self {
        let symbol = |id: SymbolId| Some((id, *table.symbols.get(id.index())?));
        let definition = |id: ClaimId| {
            let identity = *table.identities.get(id.index())?;
            let content = table.contents[id.index()];
            Some((id, Definition { identity, content }))
        };
        let mut all = Self {
            symbols: shared.symbols().filter_map(symbol).collect(),
            claims: FxHashMap::default(),
            shared: shared.clone(),
        };
        let mut met = FxHashSet::default();
        while let Some(proof) = proofs.pop() {
            all.symbols.extend(proof.symbols().filter_map(symbol));
            all.claims.extend(proof.constants().filter_map(definition));
            let lemmas = proof.lemmas().iter();
            let lemmas = lemmas.filter(|lemma| met.insert(Arc::as_ptr(lemma)));
            proofs.extend(lemmas.map(Arc::as_ref));
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use subcert_syntax::Loader;

    use super::super::digests::Digester;
    use super::*;
    use crate::Control;
    use crate::current::Prover;
    use crate::source::SearchResult;

    #[test]
    fn nothing_is_kept_of_the_rest_of_the_program() {
        let others = String::from_iter((0..50).map(|index| format!("val v{index} = C{index}\n")));
        let text = others + "val last = {field = v7}";
        let program = Loader::new().load_text("a.typ", &text).unwrap();
        let mut prover = Prover::new();
        prover.prove(&program, &Control::default());
        let Some(SearchResult::Proved(proof)) = &prover.claim_table.results[50] else {
            panic!("the last claim is not proved")
        };
        let table = Digester::new(&program).table;
        let mentions = Mentions::new(&table, &prover.claim_table.shared, vec![proof]);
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
