//! Proving all the claims of a program, each distinct one once, in parallel.
//!
//! A claim needs only the types of the definitions that it uses. So it waits for those whose types
//! are inferred, and for nothing else.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use subcert_syntax::{Claim, ClaimId, Diagnostic, Expectation, Program};

use crate::assemble::Assembler;
use crate::attempt::{Finding, prove_claim};
use crate::environment::{Environment, Labels};
use crate::explain::subject_of;
use crate::search::{Search, Workspace};
use crate::strategy::{Inference, Strategy};
use crate::survey::{Survey, survey};
use crate::{Control, Outcome, Verdict};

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
        let texts: Vec<&str> = program.symbols().collect();
        let base = Environment {
            program,
            labels: &labels,
            texts: &texts,
            surveys: &self.surveys,
            findings: &[],
            cancel: control.cancel,
        };

        let mut pending: Vec<ClaimId> = (0..program.claims().len() as u32).map(ClaimId).collect();
        pending.retain(|&claim| program.claim(claim).original == claim && self.is_undecided(claim));
        pending.sort_by_key(|claim| self.surveys[claim.index()].wave);
        let done = AtomicUsize::new(0);
        for wave in
            pending.chunk_by(|a, b| base.surveys[a.index()].wave == base.surveys[b.index()].wave)
        {
            let environment = Environment {
                findings: &self.findings,
                ..base
            };
            let decide = |&claim: &ClaimId| {
                let finding = prove_claim(&environment, claim);
                if let Some(report) = control.progress {
                    report(done.fetch_add(1, Ordering::Relaxed) + 1, pending.len());
                }
                finding
            };
            let size = wave.iter().fold(0_u64, |sum, claim| {
                sum.saturating_add(base.surveys[claim.index()].size)
            });
            let findings: Vec<Finding> = if wave.len() > 1 && size >= PARALLEL_SIZE {
                wave.par_iter().with_max_len(4).map(decide).collect()
            } else {
                wave.iter().map(decide).collect()
            };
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

fn conclude(environment: &Environment) -> Outcome {
    let claims = environment.program.claims();
    let finding = |claim: &Claim| environment.findings[claim.original.index()].as_ref();
    let mut listed = 0;
    let mut listed_before = vec![0];
    let mut verdicts = Vec::with_capacity(claims.len());
    for claim in claims {
        let verdict = judge(environment.program, claim, finding(claim), listed);
        listed += usize::from(matches!(verdict, Verdict::Proved { .. }));
        listed_before.push(listed as u32);
        verdicts.push(verdict);
    }
    if verdicts
        .iter()
        .any(|verdict| matches!(verdict, Verdict::Failed(_)))
    {
        return Outcome {
            certificate: None,
            verdicts,
        };
    }
    let nodes = environment.findings.iter().map(|finding| match finding {
        Some(Finding::Proved(proof)) => proof.fragment.nodes.len(),
        _ => 0,
    });
    let mut assembler = Assembler::new(environment, nodes.sum::<usize>() / 2);
    for claim in claims {
        if let Some(Finding::Proved(proof)) = finding(claim) {
            assembler.add_claim(claim, proof);
        }
    }
    let mut workspace = Workspace::empty(environment);
    let mut search = Search::new(&mut workspace, Strategy::first(Inference::Bounds));
    assembler.add_abbreviations(
        &mut search,
        environment.program.abbreviations(),
        |position| listed_before[position],
    );
    Outcome {
        certificate: Some(assembler.finish()),
        verdicts,
    }
}

fn judge(program: &Program, claim: &Claim, finding: Option<&Finding>, position: usize) -> Verdict {
    let failed = |what: &str, label: &str| {
        Diagnostic::new(format!("{} {what}", subject_of(program, claim))).label(claim.span, label)
    };
    match (finding, claim.expectation) {
        (None | Some(Finding::Cancelled), _) => {
            Verdict::Failed(failed("was not decided", "the search was interrupted here"))
        }
        (Some(Finding::Proved(_)), Expectation::Fails) => Verdict::Failed(
            failed(
                "is marked `!`, but it has a proof",
                "expected to stay unproved",
            )
            .help("remove the `!`, or write `?` if either outcome will do"),
        ),
        (Some(Finding::Proved(_)), _) => Verdict::Proved { position },
        (Some(Finding::Unproved(_)), Expectation::Fails) => Verdict::Refused,
        (Some(Finding::Unproved(_)), Expectation::Either) => Verdict::Open,
        (Some(Finding::Unproved(reason)), Expectation::Holds) => Verdict::Failed(
            reason
                .clone()
                .unwrap_or_else(|| failed("is not proved", "claimed here")),
        ),
    }
}
