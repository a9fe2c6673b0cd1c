//! Proving all the claims of a program, each distinct one once, in parallel.
//!
//! A claim needs only the types of the definitions that it uses. So it waits for those whose types
//! are inferred, and for nothing else.

mod conclude;
mod digests;
mod memory;
mod recheck;
mod revise;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use subcert_syntax::{ClaimId, Program};

use crate::attempt::{LemmaCache, prove_claim};
use crate::fragment::Labels;
use crate::source::{Environment, Finding, Survey, survey};
use crate::{Control, Outcome};
use conclude::conclude;
pub use revise::{Reviser, Revision};

/// Below this size, a wave is done before another thread would have woken.
const PARALLEL_SIZE: u64 = 400;

/// Proves programs, and remembers its proofs for as long as the program only grows.
#[derive(Default)]
pub struct Prover {
    surveys: Vec<Survey>,
    findings: Vec<Option<Finding>>,
}

impl Prover {
    /// A prover that has proved nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets this claim and all later ones, because the program has dropped them.
    pub fn forget_from(&mut self, claim: ClaimId) {
        self.surveys.truncate(claim.index());
        self.findings.truncate(claim.index());
    }

    /// Searches for the proofs that it does not have yet, on the current rayon pool.
    ///
    /// The program must start with the claims that the prover remembers.
    pub fn prove(&mut self, program: &Program, control: &Control) -> Outcome {
        survey(program, &mut self.surveys);
        self.findings.resize_with(program.claims().len(), || None);
        let labels = Labels::new(program);

        let base = Environment {
            program,
            labels: &labels,

            surveys: &self.surveys,
            findings: &[],
            cancel: control.cancel,
        };

        let mut pending: Vec<ClaimId> = (0..program.claims().len() as u32).map(ClaimId).collect();
        pending.retain(|&claim| program.claim(claim).original == claim && self.is_undecided(claim));
        pending.sort_by_key(|claim| self.surveys[claim.index()].wave);
        let lemmas = LemmaCache::default();
        let done = AtomicUsize::new(0);
        for wave in
            pending.chunk_by(|a, b| base.surveys[a.index()].wave == base.surveys[b.index()].wave)
        {
            let environment = Environment {
                findings: &self.findings,
                ..base
            };
            let findings = search(&environment, &lemmas, wave, || {
                if let Some(report) = control.progress {
                    report(done.fetch_add(1, Ordering::Relaxed) + 1, pending.len());
                }
            });
            for (claim, finding) in wave.iter().zip(findings) {
                self.findings[claim.index()] = Some(finding);
            }
        }
        conclude(&Environment {
            findings: &self.findings,
            ..base
        })
    }

    fn is_undecided(&self, claim: ClaimId) -> bool {
        match self.findings[claim.index()] {
            None | Some(Finding::Cancelled) => true,
            // It was only tried under `!` or `?`, where no explanation was wanted.
            Some(Finding::Unproved(None)) => self.surveys[claim.index()].must_hold,
            Some(_) => false,
        }
    }
}

/// Decides claims that do not wait for one another, and calls `report` after each.
fn search(
    environment: &Environment,
    lemmas: &LemmaCache,
    wave: &[ClaimId],
    report: impl Fn() + Sync,
) -> Vec<Finding> {
    let decide = |&claim: &ClaimId| {
        let finding = prove_claim(environment, lemmas, claim);
        report();
        finding
    };
    let size = wave.iter().fold(0_u64, |sum, claim| {
        sum.saturating_add(environment.surveys[claim.index()].size)
    });
    if wave.len() > 1 && size >= PARALLEL_SIZE {
        wave.par_iter().with_max_len(4).map(decide).collect()
    } else {
        wave.iter().map(decide).collect()
    }
}
