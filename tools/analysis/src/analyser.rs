//! From a text to verdicts that the kernel has checked.

use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;
use subcert_certificate::Certificate;
use subcert_prover::{Control, Prover, Reviser, Revision, Verdict};
use subcert_syntax::draft::{Draft, Outline};
use subcert_syntax::{ClaimId, Program};
use subcert_verifier::{Certified, Failure};

use crate::places::Ruler;
use crate::{Diagnostic, Evaluation, Input, Run};

/// The flag was set before the work was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the analysis was cancelled")]
pub struct Cancelled;

/// Analyses the versions of one text, and searches only for the claims that have changed.
#[derive(Default)]
pub struct Analyser {
    latest: Option<Analysis>,
    /// What a cancelled analysis has left. Otherwise the latest one has it.
    reviser: Reviser,
}

/// All that is known of one version of a text.
pub struct Analysis {
    pub(crate) program: Program,
    pub(crate) outline: Outline,
    pub(crate) reviser: Reviser,
    /// By claim. None for one that waits for another.
    pub(crate) verdicts: Vec<Option<Verdict>>,
    certified: OnceCell<Result<Certified, Failure>>,
    pub(crate) searched: Vec<ClaimId>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) ruler: Ruler,
    pub(crate) steps: u64,
    pub(crate) run: OnceCell<Run>,
    /// The `eval`s that have been asked for so far.
    pub(crate) evaluated: RefCell<FxHashMap<ClaimId, Evaluation>>,
}

impl Analyser {
    /// An analyser that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads, proves and checks a version. If that is cancelled, the proofs found so far are kept.
    pub fn analyse(&mut self, input: &Input) -> Result<&Analysis, Cancelled> {
        if let Some(previous) = self.latest.take() {
            self.reviser = previous.reviser;
        }
        let Draft {
            mut program,
            mut errors,
            outline,
            ..
        } = input.loader.load_draft(input.path, input.text, input.files);
        let is_first = self.reviser.is_blank();
        let mut revision = self
            .reviser
            .prove(&program, input.cancel)
            .ok_or(Cancelled)?;
        if revision.refusal.is_some() && !is_first {
            // An old proof must never be what fails a text.
            self.reviser = Reviser::default();
            revision = self
                .reviser
                .prove(&program, input.cancel)
                .ok_or(Cancelled)?;
        }
        let Revision {
            refusal,
            mut verdicts,
            searched,
            ..
        } = revision;
        for (claim, verdict) in (0..).map(ClaimId).zip(&mut verdicts) {
            match verdict {
                Some(Verdict::Proved { .. }) if refusal.is_none() => continue,
                Some(Verdict::Proved { .. }) => *verdict = None,
                Some(Verdict::Failed(reason)) => errors.push(reason.clone()),
                _ => {}
            }
            program.set_aside(claim);
        }
        errors.extend(refusal.map(|refusal| {
            let title = match refusal.reason.is_limit() {
                true => "the proofs together pass a limit of the kernel",
                false => "internal error: the kernel refused a proof",
            };
            subcert_syntax::Diagnostic::new(title).note(refusal.to_string())
        }));
        let mut analysis = Analysis {
            program,
            outline,
            reviser: std::mem::take(&mut self.reviser),
            verdicts,
            certified: OnceCell::new(),
            searched,
            diagnostics: Vec::new(),
            ruler: Ruler::new(input.text, input.encoding),
            steps: input.steps,
            run: OnceCell::new(),
            evaluated: RefCell::default(),
        };
        analysis.diagnostics = analysis.diagnose(&errors);
        Ok(self.latest.insert(analysis))
    }

    /// What the last call of [`Self::analyse`] gave, unless it was cancelled.
    pub fn latest(&self) -> Option<&Analysis> {
        self.latest.as_ref()
    }
}

fn certify(program: &Program, certificate: Certificate) -> Result<Certified, Failure> {
    let certified = Certified::check_fresh(certificate)?;
    (certified.match_source(program)).map_err(|failure| {
        failure.into_internal("the prover's certificate is not about the source")
    })?;
    Ok(certified)
}

impl Analysis {
    /// The claims that have proofs, checked all together and against the text.
    pub(crate) fn certified(&self) -> &Result<Certified, Failure> {
        let check = || {
            certify(
                &self.program,
                self.reviser.certificate(&self.program, &self.verdicts),
            )
        };
        self.certified.get_or_init(check)
    }

    /// The bytes that `subcert prove` writes, unless the text has an error. To be sure of each
    /// byte, this searches for all the proofs afresh.
    pub fn certificate(&self, cancel: Option<&AtomicBool>) -> Result<Option<Vec<u8>>, Cancelled> {
        if self.has_errors() {
            return Ok(None);
        }
        let outcome = Prover::new().prove(
            &self.program,
            &Control {
                cancel,
                progress: None,
            },
        );
        if cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Cancelled);
        }
        let certified =
            (outcome.certificate).and_then(|certificate| certify(&self.program, certificate).ok());
        Ok(certified.map(|certified| certified.certificate().to_binary()))
    }

    /// Every path at which a file was sought, with or without success. A change at one of them
    /// outdates the analysis.
    pub fn dependencies(&self) -> impl Iterator<Item = &Path> {
        self.program.sources().sought()
    }
}
