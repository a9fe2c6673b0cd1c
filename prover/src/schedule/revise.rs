//! Proving a program again and again as it is edited, with faults in it or not.

use std::sync::atomic::AtomicBool;

use subcert_certificate::current::Certificate;
use subcert_language::{Binding, ClaimId, ClaimKind, Program, Term, TermId};

use super::cache::{ProofCache, Reuse};
use super::conclude::{assemble, judge_all};
use super::pass::{ClaimTable, Pass};
use crate::attempt::{LemmaCache, glossary, prove_claim};
use crate::fragment::Labels;
use crate::inspect;
use crate::source::{Environment, SearchResult};
use crate::{Control, Verdict};

/// Proves the versions of a program, and searches only for the claims that have changed.
pub struct Reviser {
    cache: ProofCache,
    /// What was found for the latest version.
    latest: Option<ClaimTable>,
}

impl Default for Reviser {
    fn default() -> Self {
        Self {
            cache: ProofCache::new(Reuse::Valid),
            latest: None,
        }
    }
}

/// What became of one version. The kernel has checked none of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Revision {
    /// None for a claim that waits for a fault in another to be mended.
    pub verdicts: Vec<Option<Verdict>>,
    /// The claims that had to be searched for.
    pub searched: Vec<ClaimId>,
}

impl Reviser {
    /// Whether it has seen no version.
    pub fn is_blank(&self) -> bool {
        self.latest.is_none()
    }

    /// Gives nothing if it is cancelled. What it had found by then is not lost.
    pub fn prove(&mut self, program: &Program, cancel: Option<&AtomicBool>) -> Option<Revision> {
        let claim_table = self.latest.insert(ClaimTable::default());
        let progress = None;
        let mut pass = Pass::new(program, claim_table, &Control { cancel, progress });
        let mut searched = self.cache.decide(&mut pass, search_and_excuse)?;
        let ClaimTable { results, infos, .. } = &*pass.claim_table;
        searched
            .retain(|claim| !matches!(results[claim.index()], Some(SearchResult::Projected(_))));
        let holds = claims_that_hold(program, results);
        let is_judged = |claim: ClaimId| match &results[claim.index()] {
            Some(SearchResult::Unproved(reason)) => {
                reason.is_some() || !infos[claim.index()].must_hold
            }
            _ => holds[claim.index()],
        };
        let verdicts = judge_all(&pass.environment(), is_judged);
        Some(Revision { verdicts, searched })
    }

    /// Answers a question about the program that was last proved.
    fn about<T>(&self, program: &Program, answer: impl FnOnce(&Environment) -> T) -> T {
        let blank = ClaimTable::default();
        let claim_table = self.latest.as_ref().unwrap_or(&blank);
        answer(&claim_table.environment(program, &Labels::new(program)))
    }

    /// The certificate of the claims that the last revision calls proved. It is not checked.
    pub fn certificate(&self, program: &Program, verdicts: &[Option<Verdict>]) -> Certificate {
        self.about(program, |environment| {
            let holds = claims_that_hold(program, environment.results);
            let mut glossary = glossary(environment, program);
            glossary.retain(|claim| holds.get(claim.index()) == Some(&true));
            assemble(environment, verdicts, &glossary)
        })
    }

    /// The type of a variable in a claim of the program that was last proved.
    pub fn type_of_variable(
        &self,
        program: &Program,
        claim: ClaimId,
        variable: Binding,
    ) -> Option<String> {
        self.about(program, |environment| {
            inspect::type_of_variable(environment, claim, variable)
        })
    }

    /// The fields that a projection in such a claim could name, if the record's type is known.
    pub fn fields_at(
        &self,
        program: &Program,
        claim: ClaimId,
        term: TermId,
    ) -> Option<Vec<String>> {
        self.about(program, |environment| {
            inspect::fields_at(environment, claim, term)
        })
    }
}

/// Searches for claims of one wave. A failure that may come from another's is left with no reason.
fn search_and_excuse(pass: &mut Pass, claims: &[ClaimId]) {
    pass.search(claims);
    let is_cancelled = claims.iter().any(|&claim| pass.is_cancelled(claim));
    for &claim in claims {
        if matches!(
            pass.claim_table.results[claim.index()],
            Some(SearchResult::Unproved(Some(_)))
        ) {
            let excuse = match is_cancelled {
                true => Some(SearchResult::Cancelled),
                false => excuse(&pass.environment(), claim),
            };
            let result = &mut pass.claim_table.results[claim.index()];
            *result = excuse.or(result.take());
        }
    }
}

/// A definition that is faulty has no lemma to say that it makes its argument smaller. So a claim
/// that is well typed is tried again, with every type for such definitions.
fn excuse(environment: &Environment, claim: ClaimId) -> Option<SearchResult> {
    let faulty = faulty_definitions(environment, claim);
    if faulty.is_empty() {
        return None;
    }
    let mut infos = environment.infos.to_vec();
    for definition in faulty {
        infos[definition.index()].is_inferred = true;
    }
    let lenient = Environment {
        infos: &infos,
        ..*environment
    };
    let shapes_fit = inspect::shapes_fit(environment, claim);
    match prove_claim(&lenient, &LemmaCache::default(), claim) {
        SearchResult::Cancelled => Some(SearchResult::Cancelled),
        SearchResult::Proved(_) if shapes_fit => Some(SearchResult::Unproved(None)),
        _ => None,
    }
}

/// Those that a claim uses, itself or through others.
fn faulty_definitions(environment: &Environment, claim: ClaimId) -> Vec<ClaimId> {
    let program = environment.program;
    let term_of = |claim| match program.claim(claim).kind {
        ClaimKind::Val { term, .. } | ClaimKind::Eval { term } => Some(term),
        ClaimKind::Check { .. } => None,
    };
    let mut is_seen = vec![false; program.claims().len()];
    let (mut pending, mut faulty) = (Vec::from_iter(term_of(claim)), Vec::new());
    while let Some(term) = pending.pop() {
        program.visit_subterms(term, &mut |part| pending.push(part));
        if let Term::Constant(used) = *program.term(term) {
            let used = program.claim(used).original;
            match environment.results[used.index()] {
                _ if std::mem::replace(&mut is_seen[used.index()], true) => {}
                Some(SearchResult::Unproved(_)) => faulty.push(used),
                _ => pending.extend(term_of(used)),
            }
        }
    }
    faulty
}

/// By original: whether it has a proof, as have all the definitions that this mentions.
fn claims_that_hold(program: &Program, results: &[Option<SearchResult>]) -> Vec<bool> {
    let mut holds: Vec<bool> = Vec::with_capacity(results.len());
    for result in results {
        let earlier_holds = |claim: ClaimId| holds.get(claim.index()) == Some(&true);
        holds.push(match result {
            Some(SearchResult::Proved(proof)) => proof.constants().all(earlier_holds),
            Some(SearchResult::Projected(member)) => {
                earlier_holds(program.claim(member.group).original)
            }
            _ => false,
        });
    }
    holds
}
