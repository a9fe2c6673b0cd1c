//! One pass over the claims of a program, wave by wave.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use subcert_language::{ClaimId, Program};

use crate::Control;
use crate::attempt::{LemmaCache, prove_claim, read_types};
use crate::fragment::{Labels, SharedTypes};
use crate::source::{ClaimInfo, Environment, SearchResult, collect_infos};
use crate::support::{FuelPool, FuelShare};

/// Below this size, a wave is done before another thread would have woken.
const PARALLEL_SIZE: u64 = 400;

/// What is known of the claims of a program.
#[derive(Clone, Default)]
pub struct ClaimTable {
    pub infos: Vec<ClaimInfo>,
    pub shared: SharedTypes,
    pub results: Vec<Option<SearchResult>>,
    pub is_format_1: bool,
}

impl ClaimTable {
    pub fn environment<'e>(&'e self, program: &'e Program, labels: &'e Labels) -> Environment<'e> {
        Environment {
            program,
            labels,
            shared: &self.shared,
            infos: &self.infos,
            results: &self.results,
            is_format_1: self.is_format_1,
            respelled: None,
            cancel: None,
            fuel_share: None,
        }
    }
}

pub struct Pass<'p> {
    pub program: &'p Program,
    pub labels: Labels<'p>,
    pub claim_table: &'p mut ClaimTable,
    control: Control<'p>,
    /// How many distinct claims have been decided, and how many were to be.
    done: AtomicUsize,
    total: usize,
    lemmas: LemmaCache,
}

impl<'p> Pass<'p> {
    /// The program must start with the claims that the table knows.
    pub fn new(
        program: &'p Program,
        claim_table: &'p mut ClaimTable,
        control: &Control<'p>,
    ) -> Self {
        let labels = Labels::new(program);
        let large = collect_infos(program, &mut claim_table.infos);
        let takes_existentials = !claim_table.infos.iter().any(|info| info.projects);
        match std::mem::take(&mut claim_table.shared).grown(&labels, takes_existentials) {
            Some(shared) => claim_table.shared = shared,
            None => {
                *claim_table = ClaimTable {
                    is_format_1: claim_table.is_format_1,
                    ..ClaimTable::default()
                };
                return Self::new(program, claim_table, control);
            }
        }
        claim_table
            .results
            .resize_with(program.claims().len(), || None);
        if !large.is_empty() {
            let (graph, types) = read_types(&claim_table.environment(program, &labels), &large);
            claim_table.shared.add_written(graph, &labels, types);
        }
        let mut pass = Self {
            program,
            labels,
            claim_table,
            control: *control,
            done: AtomicUsize::new(0),
            total: 0,
            lemmas: LemmaCache::default(),
        };
        pass.total = pass.pending().count();
        pass
    }

    pub fn environment(&self) -> Environment<'_> {
        Environment {
            cancel: self.control.cancel,
            ..self.claim_table.environment(self.program, &self.labels)
        }
    }

    /// The distinct claims that are not decided.
    fn pending(&self) -> impl Iterator<Item = ClaimId> {
        let claims = (0..self.program.claims().len() as u32).map(ClaimId);
        claims.filter(|&it| self.program.claim(it).original == it && self.is_undecided(it))
    }

    /// The pending claims, in groups whose members do not wait for one another.
    pub fn waves(&self) -> Vec<Vec<ClaimId>> {
        let mut pending = Vec::from_iter(self.pending());
        let wave = |claim: &ClaimId| self.claim_table.infos[claim.index()].wave;
        pending.sort_by_key(wave);
        pending
            .chunk_by(|a, b| wave(a) == wave(b))
            .map(Vec::from)
            .collect()
    }

    fn is_undecided(&self, claim: ClaimId) -> bool {
        match self.claim_table.results[claim.index()] {
            None | Some(SearchResult::Cancelled) => true,
            // It was only tried under `!` or `?`, where no explanation was wanted.
            Some(SearchResult::Unproved(None)) => self.claim_table.infos[claim.index()].must_hold,
            Some(_) => false,
        }
    }

    pub fn is_cancelled(&self, claim: ClaimId) -> bool {
        matches!(
            self.claim_table.results[claim.index()],
            Some(SearchResult::Cancelled)
        )
    }

    /// Reports that so many more claims are decided.
    pub fn advance(&self, claims: usize) {
        if let Some(report) = self.control.progress {
            report(self.done.fetch_add(claims, Relaxed) + claims, self.total);
        }
    }

    /// Decides claims of one wave.
    pub fn search(&mut self, claims: &[ClaimId]) {
        let (environment, lemmas) = (self.environment(), &self.lemmas);
        let decide = |&claim: &ClaimId| {
            let result = prove_claim(&environment, lemmas, claim);
            self.advance(1);
            result
        };
        let pool = FuelPool::default();
        let decide_among_others = |&claim: &ClaimId| {
            let share = FuelShare::new(&pool);
            let fuel_share = Some(&share);
            let result = prove_claim(
                &Environment {
                    fuel_share,
                    ..environment
                },
                lemmas,
                claim,
            );
            (!share.is_postponed())
                .then_some(result)
                .inspect(|_| self.advance(1))
        };
        let size = claims.iter().fold(0_u64, |sum, claim| {
            sum.saturating_add(environment.infos[claim.index()].size)
        });
        let results: Vec<SearchResult> = if claims.len() > 1 && size >= PARALLEL_SIZE {
            let at_once = claims.par_iter().with_max_len(4).map(decide_among_others);
            let found = at_once.collect::<Vec<_>>().into_iter().zip(claims);
            found
                .map(|(result, claim)| result.unwrap_or_else(|| decide(claim)))
                .collect()
        } else {
            claims.iter().map(decide).collect()
        };
        for (claim, result) in claims.iter().zip(results) {
            self.claim_table.results[claim.index()] = Some(result);
        }
    }

    /// The nodes and steps of the proofs of these claims.
    pub fn size_of_proofs(&self, claims: &[ClaimId]) -> usize {
        let size = |claim: &ClaimId| match &self.claim_table.results[claim.index()] {
            Some(SearchResult::Proved(proof)) => proof.node_count() + proof.step_count(),
            _ => 0,
        };
        claims.iter().map(size).sum()
    }

    /// Shares the large types that a wave has inferred with the waves to come.
    pub fn end_wave(&mut self, wave: &[ClaimId]) {
        let ClaimTable {
            infos,
            shared,
            results,
            ..
        } = self.claim_table;
        for claim in wave.iter().filter(|claim| infos[claim.index()].is_inferred) {
            if let Some(SearchResult::Proved(proof)) = &mut results[claim.index()] {
                shared.add_inferred(&self.labels, proof);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use subcert_syntax::Loader;

    use super::*;
    use crate::current::Prover;

    /// The nodes of the proof of the last link of a chain.
    fn last_proof(link: fn(usize) -> String, length: usize) -> usize {
        let text =
            "type T0 = [Z]\nval v0 = Z\n".to_owned() + &String::from_iter((1..=length).map(link));
        let program = Loader::new().load_text("a.typ", &text).unwrap();
        let mut prover = Prover::new();
        prover.prove(&program, &Control::default());
        match prover.claim_table.results.pop().flatten() {
            Some(SearchResult::Proved(proof)) => proof.node_count(),
            _ => panic!("the last link is not proved"),
        }
    }

    #[test]
    fn a_proof_holds_no_copy_of_a_large_type() {
        let written = |i| {
            format!(
                "type T{i} = [C of T{}] val v{i} : T{i} → T{i} = fun x → x\n",
                i - 1
            )
        };
        let inferred = |i| format!("val v{i} = C v{}\n", i - 1);
        for link in [written, inferred] {
            assert!(last_proof(link, 300) < 30);
        }
    }
}
