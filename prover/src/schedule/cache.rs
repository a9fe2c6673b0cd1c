//! The proof cache: what the searches for one program found, kept for other programs.
//!
//! Archives, the top level and editors all use it. Its keys are short digests, so nothing rests on a
//! hit: the kernel and the matcher check each certificate as if it had been searched for.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use subcert_language::{ClaimId, Program};
use subcert_syntax::Queries;

use super::conclude::conclude;
use super::digests::{Digester, Table};
use super::failure::Failure;
use super::mentions::Mentions;
use super::pass::{ClaimTable, Pass};
use super::relocate::Relocator;
use crate::Control;
use crate::current::Outcome;
use crate::fragment::Proof;
use crate::source::SearchResult;
use crate::support::{Digest, digest};

/// The nodes of all the proofs that an exact cache keeps: about 200 MB, with their steps.
const MOST_NODES: usize = 1 << 21;

/// What an editor keeps beside a few times its largest text.
const SPARE_NODES: usize = 1 << 14;

/// When a cached result may stand for a search.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Reuse {
    /// Only if the search would have given that very result. So the bytes of a certificate do not
    /// depend on which programs came before.
    #[default]
    Exact,
    /// Whenever the proof still holds, or the failure would recur. An editor writes no certificate.
    Valid,
}

/// The results of searches, by what they saw. Threads share it.
#[derive(Default)]
pub struct ProofCache {
    reuse: Reuse,
    store: RwLock<Store>,
    /// Counts the programs.
    clock: AtomicU64,
}

#[derive(Default)]
struct Store {
    entries: FxHashMap<Key, Entry>,
    nodes: usize,
    /// The nodes of the proofs of the largest program so far.
    largest_program: usize,
}

/// What a search has seen: see [`Table`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Content(Digest),
    Surroundings(Digest),
}

struct Entry {
    result: Cached,
    last_used: AtomicU64,
}

#[derive(Clone)]
enum Cached {
    Proof(Proof, Arc<Mentions>),
    Failure(Failure),
}

impl Cached {
    fn nodes(&self) -> usize {
        match self {
            Self::Proof(proof, _) => proof.node_count(),
            Self::Failure(_) => Failure::NODES,
        }
    }
}

impl ProofCache {
    pub(super) fn new(reuse: Reuse) -> Self {
        Self {
            reuse,
            ..Self::default()
        }
    }

    /// What a new [`super::Prover`] would give.
    pub fn prove(&self, program: &Program, control: &Control) -> Outcome {
        let mut claim_table = ClaimTable::default();
        let mut pass = Pass::new(program, &mut claim_table, control);
        self.decide(&mut pass, Pass::search);
        conclude(&pass.environment())
    }

    /// Decides the claims of a pass, and calls `search` on those of each wave that are not cached.
    /// Returns all of those, unless a search is cancelled. What was found until then is cached.
    pub(super) fn decide<'p>(
        &self,
        pass: &mut Pass<'p>,
        search: impl Fn(&mut Pass<'p>, &[ClaimId]),
    ) -> Option<Vec<ClaimId>> {
        let now = self.clock.fetch_add(1, Relaxed);
        let mut digester = Digester::new(pass.program);
        digester.add_inferred_types(&pass.environment(), &[]);
        let (mut relocator, mut misses) = (Relocator::default(), Vec::new());
        let is_complete = pass.waves().iter().all(|wave| {
            let mut new = Vec::new();
            for &claim in wave {
                digester.add_claim(claim, &pass.claim_table.infos[claim.index()]);
                let keys = self.keys(pass, &digester, claim);
                let mut hits = keys.iter().filter_map(|key| self.get(key, now));
                let known = match pass.program.is_stand_in(claim) {
                    true => Some(SearchResult::Unproved(None)),
                    false => hits.find_map(|hit| match hit {
                        Cached::Proof(proof, from) => relocator
                            .relocate(&proof, &from, pass, &digester.table)
                            .map(SearchResult::Proved),
                        Cached::Failure(failure) => failure.moved_to(pass.program, claim),
                    }),
                };
                if known.is_none() {
                    new.push(claim);
                    misses.push((claim, keys));
                }
                pass.claim_table.results[claim.index()] = known;
            }
            pass.advance(wave.len() - new.len());
            search(pass, &new);
            pass.end_wave(wave);
            digester.add_inferred_types(&pass.environment(), wave);
            !new.iter().any(|&claim| pass.is_cancelled(claim))
        });
        self.insert(pass, &digester.table, &misses, now);
        is_complete.then(|| misses.into_iter().map(|(claim, _)| claim).collect())
    }

    /// The narrower key comes first.
    fn keys(&self, pass: &Pass, digester: &Digester, claim: ClaimId) -> [Key; 2] {
        // These steer a search, but its proof holds without them. The size sets the fuel.
        let circumstances = (self.reuse == Reuse::Exact).then(|| {
            let size = pass.claim_table.infos[claim.index()].size;
            (
                size,
                pass.labels.has_numeral_variable(),
                digester.shared.whole,
            )
        });
        let of = |digests: &[Digest]| digest((digests[claim.index()], circumstances));
        [
            Key::Surroundings(of(&digester.table.surroundings)),
            Key::Content(of(&digester.table.contents)),
        ]
    }

    fn get(&self, key: &Key, now: u64) -> Option<Cached> {
        let store = self.store.read().unwrap_or_else(PoisonError::into_inner);
        let entry = store.entries.get(key)?;
        entry.last_used.store(now, Relaxed);
        Some(entry.result.clone())
    }

    /// Caches what was found for the claims that were searched for.
    fn insert(&self, pass: &Pass, table: &Table, misses: &[(ClaimId, [Key; 2])], now: u64) {
        let (results, is_exact) = (&pass.claim_table.results, self.reuse == Reuse::Exact);
        let new_proofs = misses
            .iter()
            .filter_map(|it| proof_of(&results[it.0.index()]));
        let mentions = LazyCell::new(|| {
            Arc::new(Mentions::new(
                table,
                &pass.claim_table.shared,
                new_proofs.collect(),
            ))
        });
        let new = misses
            .iter()
            .filter_map(|&(claim, [surroundings, content])| {
                Some(match results[claim.index()].as_ref()? {
                    SearchResult::Proved(proof) => {
                        let saw_more = is_exact && !proof.is_self_contained;
                        let key = if saw_more { surroundings } else { content };
                        (key, Cached::Proof(proof.clone(), Arc::clone(&mentions)))
                    }
                    SearchResult::Unproved(reason) if reason.is_none() || !is_exact => {
                        let failure = Failure::new(pass.program, claim, reason.as_ref())?;
                        (surroundings, Cached::Failure(failure))
                    }
                    _ => return None,
                })
            });
        let new = Vec::from_iter(new);
        let program_nodes = results.iter().filter_map(proof_of).map(Proof::node_count);
        let program_nodes = program_nodes.sum::<usize>() + results.len() * Failure::NODES;

        let mut store = self.store.write().unwrap_or_else(PoisonError::into_inner);
        for (key, result) in new {
            store.nodes += result.nodes();
            let last_used = AtomicU64::new(now);
            let old = store.entries.insert(key, Entry { result, last_used });
            store.nodes -= old.map_or(0, |old| old.result.nodes());
        }
        store.largest_program = store.largest_program.max(program_nodes);
        let capacity = match self.reuse {
            Reuse::Exact => MOST_NODES,
            // Text that is cut or broken often comes back.
            Reuse::Valid => 4 * store.largest_program + SPARE_NODES,
        };
        if store.nodes > capacity {
            store.shrink_to(capacity / 2);
        }
    }
}

impl Store {
    /// Evicts the entries that were used least recently.
    fn shrink_to(&mut self, nodes: usize) {
        let mut entries = Vec::from_iter(self.entries.drain());
        entries.sort_by_key(|(_, entry)| Reverse(entry.last_used.load(Relaxed)));
        self.nodes = 0;
        for (key, entry) in entries {
            if self.nodes + entry.result.nodes() <= nodes {
                self.nodes += entry.result.nodes();
                self.entries.insert(key, entry);
            }
        }
    }
}

fn proof_of(result: &Option<SearchResult>) -> Option<&Proof> {
    match result {
        Some(SearchResult::Proved(proof)) => Some(proof),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use subcert_syntax::Loader;

    use super::*;
    use crate::current::Prover;

    /// Proves the texts in turn, and gives the number of searches for each.
    fn searches(texts: &[&str]) -> Vec<usize> {
        let cache = ProofCache::default();
        let prove = |text: &&str| {
            let program = Loader::new().load_text("a.typ", text).unwrap();
            let mut claim_table = ClaimTable::default();
            let mut pass = Pass::new(&program, &mut claim_table, &Control::default());
            let searched = cache.decide(&mut pass, Pass::search).unwrap().len();
            let outcome = conclude(&pass.environment());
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

    #[test]
    fn an_editor_keeps_what_it_uses_and_a_bounded_amount_besides() {
        let cache = ProofCache::new(Reuse::Valid);
        let searched = |text: &str| {
            let program = Loader::new().load_text("a.typ", text).unwrap();
            let mut claim_table = ClaimTable::default();
            let mut pass = Pass::new(&program, &mut claim_table, &Control::default());
            cache.decide(&mut pass, Pass::search).unwrap().len()
        };
        let version = |edit: usize| format!("val kept : [A] = A val edited = ({edit}, B{edit})");
        assert_eq!(searched(&version(100)), 2);
        assert!((101..300).all(|edit| searched(&version(edit)) == 1));
        assert_eq!([searched(&version(298)), searched(&version(100))], [0, 1]);
    }
}
