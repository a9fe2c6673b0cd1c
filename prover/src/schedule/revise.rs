//! Proving a program again and again as it is edited, with faults in it or not.

use std::sync::atomic::AtomicBool;

use subcert_certificate::Certificate;
use subcert_kernel::Refusal;
use subcert_syntax::{Binding, ClaimId, ClaimKind, Program, Term, TermId};

use super::conclude::{assemble, judge_all};
use super::digests::Digester;
use super::memory::{Memory, Recall};
use super::recheck::check_new;
use super::search;
use crate::Verdict;
use crate::attempt::{LemmaCache, glossary, prove_claim};
use crate::fragment::Labels;
use crate::inspect;
use crate::source::{Environment, Finding, Survey, survey};

/// Proves the versions of a program, and searches only for the claims that have changed.
#[derive(Default)]
pub struct Reviser {
    memory: Memory,
    /// Those of the latest version.
    surveys: Vec<Survey>,
}

/// What became of one version.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Revision {
    /// Why the kernel did not accept the new proofs. If it did, it has accepted the proof of each
    /// claim that is proved, now or earlier, given the types of the definitions that this uses.
    pub refusal: Option<Refusal>,
    /// None for a claim that waits for a fault in another to be mended.
    pub verdicts: Vec<Option<Verdict>>,
    /// The claims that had to be searched for.
    pub searched: Vec<ClaimId>,
}

impl Reviser {
    /// Whether it has seen no version.
    pub fn is_blank(&self) -> bool {
        self.memory.latest().is_none()
    }

    /// Gives nothing if it is cancelled. What it had found by then is not lost.
    pub fn prove(&mut self, program: &Program, cancel: Option<&AtomicBool>) -> Option<Revision> {
        self.surveys.clear();
        survey(program, &mut self.surveys);
        let labels = Labels::new(program);
        let base = Environment {
            program,
            labels: &labels,
            surveys: &self.surveys,
            findings: &[],
            cancel,
        };
        let mut originals: Vec<ClaimId> = (0..program.claims().len() as u32).map(ClaimId).collect();
        originals.retain(|&claim| program.claim(claim).original == claim);
        let wave_of = |claim: &ClaimId| base.surveys[claim.index()].wave;
        originals.sort_by_key(wave_of);

        let mut digester = Digester::new(program);
        let mut recall = Recall::new(&mut self.memory, program, &digester.table);
        let mut findings: Vec<Option<Finding>> = program.claims().iter().map(|_| None).collect();
        let (lemmas, mut searched, mut is_cancelled) = (LemmaCache::default(), Vec::new(), false);
        for wave in originals.chunk_by(|a, b| wave_of(a) == wave_of(b)) {
            for &claim in wave {
                digester.add_claim(claim, &base.surveys[claim.index()]);
                findings[claim.index()] = match program.is_stand_in(claim) {
                    true => Some(Finding::Unproved(None)),
                    false => recall.take(claim, &digester.table, &findings),
                };
            }
            let mut new = wave.to_vec();
            new.retain(|claim| findings[claim.index()].is_none());
            decide(&base, &lemmas, &new, &mut findings);
            is_cancelled = new
                .iter()
                .any(|claim| matches!(findings[claim.index()], Some(Finding::Cancelled)));
            if is_cancelled {
                break;
            }
            new.retain(|claim| !matches!(findings[claim.index()], Some(Finding::Projected(_))));
            searched.append(&mut new);
            for &claim in wave
                .iter()
                .filter(|claim| base.surveys[claim.index()].is_inferred)
            {
                digester.add_inferred_type(claim, findings[claim.index()].as_ref());
            }
        }
        let revision = (!is_cancelled).then(|| {
            let holds = claims_that_hold(program, &findings);
            let refusal = check_new(program, &labels, &mut findings, &holds).err();
            let is_judged = |claim: ClaimId| match &findings[claim.index()] {
                Some(Finding::Unproved(reason)) => {
                    reason.is_some() || !base.surveys[claim.index()].must_hold
                }
                _ => holds[claim.index()],
            };
            let verdicts = judge_all(
                &Environment {
                    findings: &findings,
                    ..base
                },
                is_judged,
            );
            Revision {
                refusal,
                verdicts,
                searched,
            }
        });
        self.memory.add(program, digester.table, findings);
        revision
    }

    /// Answers a question about the program that was last proved.
    fn about<T>(&self, program: &Program, answer: impl FnOnce(&Environment) -> T) -> T {
        answer(&Environment {
            program,
            labels: &Labels::new(program),
            surveys: &self.surveys,
            findings: self
                .memory
                .latest()
                .map_or(&[], |version| &version.findings),
            cancel: None,
        })
    }

    /// The certificate of the claims that the last revision calls proved. It is not checked.
    pub fn certificate(&self, program: &Program, verdicts: &[Option<Verdict>]) -> Certificate {
        self.about(program, |environment| {
            let holds = claims_that_hold(program, environment.findings);
            let mut glossary = glossary(environment);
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
    #[doc(hidden)]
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
fn decide(
    base: &Environment,
    lemmas: &LemmaCache,
    claims: &[ClaimId],
    findings: &mut [Option<Finding>],
) {
    let found = search(&Environment { findings, ..*base }, lemmas, claims, || ());
    for (claim, finding) in claims.iter().zip(found) {
        findings[claim.index()] = Some(finding);
    }
    let is_cut_short = |finding: &Option<Finding>| matches!(finding, Some(Finding::Cancelled));
    let is_cancelled = claims
        .iter()
        .any(|claim| is_cut_short(&findings[claim.index()]));
    for &claim in claims {
        if matches!(findings[claim.index()], Some(Finding::Unproved(Some(_)))) {
            let excuse = match is_cancelled {
                true => Some(Finding::Cancelled),
                false => excuse(&Environment { findings, ..*base }, claim),
            };
            findings[claim.index()] = excuse.or(findings[claim.index()].take());
        }
    }
}

/// A definition that is faulty has no lemma to say that it makes its argument smaller. So a claim
/// that is well typed is tried again, with every type for such definitions.
fn excuse(environment: &Environment, claim: ClaimId) -> Option<Finding> {
    let faulty = faulty_definitions(environment, claim);
    if faulty.is_empty() {
        return None;
    }
    let mut surveys = environment.surveys.to_vec();
    for definition in faulty {
        surveys[definition.index()].is_inferred = true;
    }
    let lenient = Environment {
        surveys: &surveys,
        ..*environment
    };
    let shapes_fit = inspect::shapes_fit(environment, claim);
    match prove_claim(&lenient, &LemmaCache::default(), claim) {
        Finding::Cancelled => Some(Finding::Cancelled),
        Finding::Proved(_) if shapes_fit => Some(Finding::Unproved(None)),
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
            match environment.findings[used.index()] {
                _ if std::mem::replace(&mut is_seen[used.index()], true) => {}
                Some(Finding::Unproved(_)) => faulty.push(used),
                _ => pending.extend(term_of(used)),
            }
        }
    }
    faulty
}

/// By original: whether it has a proof, as have all the definitions that this mentions.
fn claims_that_hold(program: &Program, findings: &[Option<Finding>]) -> Vec<bool> {
    let mut holds: Vec<bool> = Vec::with_capacity(findings.len());
    for finding in findings {
        let earlier_holds = |claim: ClaimId| holds.get(claim.index()) == Some(&true);
        holds.push(match finding {
            Some(Finding::Proved(proof)) => proof.constants().all(earlier_holds),
            Some(Finding::Projected(member)) => earlier_holds(program.claim(member.group).original),
            _ => false,
        });
    }
    holds
}
