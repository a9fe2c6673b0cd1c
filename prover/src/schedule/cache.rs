//! Proving many programs, and each claim that they have in common once.
//!
//! A finding is only used again where its search would have seen the same things. So a certificate
//! does not depend on which program came first, or on there being any other.

use std::cell::OnceCell;
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use rustc_hash::FxHashMap;
use subcert_syntax::{ClaimId, Program};

use super::carry::{CarriedLemmas, Move, Places};
use super::conclude::conclude;
use super::digests::{Digester, Table};
use super::mentions::Mentions;
use super::pass::{Ledger, Pass};
use crate::Outcome;
use crate::fragment::Proof;
use crate::source::Finding;
use crate::support::{Digest, digest};

/// The nodes of all the proofs that are kept: about 200 MB, with their steps.
const MOST_NODES: usize = 1 << 21;

/// What has been found for the programs of one run. Threads share it.
#[derive(Default)]
pub struct ProofCache {
    kept: RwLock<Kept>,
}

#[derive(Default)]
struct Kept {
    /// Each with what it mentions of its program. None is a failure that needs no reason.
    findings: FxHashMap<Key, Option<(Proof, Arc<Mentions>)>>,
    nodes: usize,
}

/// What a search has seen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Content(Digest),
    Surroundings(Digest),
}

impl ProofCache {
    /// What a new [`super::Prover`] would give.
    pub fn prove(&self, program: &Program) -> Outcome {
        self.prove_whole(program).0
    }

    /// With the number of claims that had to be searched for.
    fn prove_whole(&self, program: &Program) -> (Outcome, usize) {
        let mut ledger = Ledger::default();
        let mut pass = Pass::new(program, &mut ledger, None);
        let searched = self.decide(&mut pass, Digester::new(program));
        (conclude(&pass.environment()), searched)
    }

    /// Decides the claims of a pass, and gives the number of searches.
    fn decide(&self, pass: &mut Pass, mut digester: Digester) -> usize {
        let places = OnceCell::new();
        digester.add_inferred_types(&pass.environment(), &[]);
        let (mut lemmas, mut searched) = (CarriedLemmas::default(), Vec::new());
        for wave in pass.waves() {
            let mut new = Vec::new();
            for &claim in &wave {
                digester.add_claim(claim, &pass.ledger.surveys[claim.index()]);
                let keys = keys(pass, &digester, claim);
                let places = || places.get_or_init(|| Places::new(&digester.table));
                let known = self.recall(keys, places, &mut lemmas);
                if known.is_none() {
                    new.push(claim);
                    searched.push((claim, keys));
                }
                pass.ledger.findings[claim.index()] = known;
            }
            pass.search(&new, || ());
            pass.end_wave(&wave);
            digester.add_inferred_types(&pass.environment(), &wave);
        }
        self.keep(pass, &digester.table, &searched);
        searched.len()
    }

    fn read(&self) -> RwLockReadGuard<'_, Kept> {
        self.kept.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Kept> {
        self.kept.write().unwrap_or_else(PoisonError::into_inner)
    }

    fn recall<'p>(
        &self,
        keys: [Key; 2],
        places: impl FnOnce() -> &'p Places,
        lemmas: &mut CarriedLemmas,
    ) -> Option<Finding> {
        let kept = self.read();
        let Some((proof, old)) = keys.iter().find_map(|key| kept.findings.get(key))? else {
            return Some(Finding::Unproved(None));
        };
        let mut way = Move {
            old: &**old,
            new: places(),
            lemmas,
            // The keys cover the shared types and their places, and the bodies that lemmas are about.
            shared_type: &mut Some,
            serves: &|_, _| true,
        };
        way.carry(proof).map(Finding::Proved)
    }

    fn keep(&self, pass: &Pass, table: &Table, claims: &[(ClaimId, [Key; 2])]) {
        let found = claims
            .iter()
            .filter_map(|&(claim, [content, surroundings])| {
                match pass.ledger.findings[claim.index()].as_ref()? {
                    Finding::Proved(proof) if proof.is_self_contained => {
                        Some((content, Some(proof)))
                    }
                    Finding::Proved(proof) => Some((surroundings, Some(proof))),
                    Finding::Unproved(None) => Some((surroundings, None)),
                    _ => None,
                }
            });
        let proofs = found.clone().filter_map(|(_, proof)| proof).collect();
        let mentions = Arc::new(Mentions::new(table, proofs));
        let mut kept = self.write();
        for (key, proof) in found {
            if kept.nodes > MOST_NODES {
                return;
            }
            kept.nodes += proof.map_or(1, Proof::node_count);
            let entry = || proof.map(|proof| (proof.clone(), Arc::clone(&mentions)));
            kept.findings.entry(key).or_insert_with(entry);
        }
    }
}

fn keys(pass: &Pass, digester: &Digester, claim: ClaimId) -> [Key; 2] {
    // The size sets the fuel.
    let (size, has_n) = (
        pass.ledger.surveys[claim.index()].size,
        pass.labels.has_numeral_variable(),
    );
    let with_rest =
        |own: &[Digest]| digest((own[claim.index()], size, has_n, digester.shared.whole));
    [
        Key::Content(with_rest(&digester.table.contents)),
        Key::Surroundings(with_rest(&digester.table.surroundings)),
    ]
}

#[cfg(test)]
mod tests {
    use subcert_syntax::Loader;

    use super::*;
    use crate::{Control, Prover};

    /// Proves the texts in turn, and gives the number of searches for each.
    fn searches(texts: &[&str]) -> Vec<usize> {
        let cache = ProofCache::default();
        let prove = |text: &&str| {
            let program = Loader::new().load_text("a.typ", text).unwrap();
            let (outcome, searched) = cache.prove_whole(&program);
            let alone = Prover::new().prove(&program, &Control::default());
            assert_eq!(outcome.verdicts, alone.verdicts, "{text}");
            assert!(outcome.certificate == alone.certificate, "{text}");
            searched
        };
        texts.iter().map(prove).collect()
    }

    #[test]
    fn a_library_is_searched_for_once() {
        let counts = searches(&[
            "include \"nat.typ\"\nval a : Nat = add 1 2",
            "include \"nat.typ\"\nval aardvark = fun z → mul z z",
            "include \"nat.typ\"\nval a : Nat = add 1 2",
        ]);
        assert!(counts[0] > 10);
        assert_eq!(counts[1..], [1, 0]);
    }

    #[test]
    fn an_import_is_found_wherever_it_was_linked() {
        let import = "import \"std/list.typ\"\n";
        let counts = searches(&[
            &format!("{import}val f = fun l → length (append l l)"),
            &format!("{import}val g = fun l → append l l\nval h = fun l → length l"),
        ]);
        assert_eq!(counts, [3, 2]);
    }

    #[test]
    fn a_large_type_does_not_stand_in_the_way() {
        let cases = Vec::from_iter((0..300).map(|index| format!("C{index}"))).join(" | ");
        let library = format!("type Wide = [{cases}]\nval id : Wide → Wide = fun x → x\n");
        let texts = ["val a = id C1", "val b = id (id C2)"].map(|own| library.clone() + own);
        assert_eq!(searches(&[&texts[0], &texts[1]]), [2, 1]);
    }

    #[test]
    fn a_lemma_is_not_used_for_another_body() {
        let with_helper = |body| {
            format!(
                "type Nat = μN.[Z | S of N]
                 val less : Nat → Nat = fun n → {body}
                 val rec down : Nat → Nat = fun n → case n of Z → Z | S p → down (less p)"
            )
        };
        let (shrinks, grows) = (with_helper("case n of Z → Z | S p → p"), with_helper("S n"));
        assert_eq!(searches(&[&shrinks, &shrinks, &grows]), [2, 0, 2]);
    }

    #[test]
    fn a_failure_is_kept_only_where_it_needs_no_reason() {
        let counts = searches(&["!val a : [A] = B", "!val a : [A] = B", "val a : [A] = B"]);
        assert_eq!(counts, [1, 0, 1]);
    }
}
