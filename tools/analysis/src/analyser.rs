//! From a text to verdicts that the kernel has checked.

use std::cell::{OnceCell, RefCell};
use std::ops::Deref;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;

use subcert_language::ClaimId;
use subcert_prover::current::Prover;
use subcert_prover::{Control, Reviser, Revision, Verdict};
use subcert_verifier::current::Certified;
use subcert_verifier::{Failure, Status};

use crate::{Diagnostic, Evaluation, Input, Location, Position, Reading, Run, Symbol};

/// The flag was set before the work was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the analysis was cancelled")]
pub struct Cancelled;

/// Analyses the versions of one text, and searches only for the claims that have changed.
#[derive(Default)]
pub struct Analyser {
    pub(crate) latest: Option<Analysis>,
    /// What a cancelled analysis has left. Otherwise the latest one has it.
    reviser: Reviser,
    trials: Reviser,
}

/// All that is known of one version of a text.
pub struct Analysis {
    reading: Reading,
    pub(crate) reviser: Reviser,
    /// Proves the texts that a fix would give. It is kept from one version to the next.
    pub(crate) trials: RefCell<Reviser>,
    /// By claim. None for one that waits for another.
    pub(crate) verdicts: Vec<Option<Verdict>>,
    certified: Result<Certified, Failure>,
    pub(crate) searched: Vec<ClaimId>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Its failures have been searched for inputs that loop.
    pub(crate) is_reviewed: bool,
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
            (self.reviser, self.trials) = (previous.reviser, previous.trials.into_inner());
        }
        let is_first = self.reviser.is_blank();
        let mut analysis = self.attempt(input)?;
        if analysis.certified.is_err() && !is_first {
            // A cached proof must never be what fails a text. The analysis took the cache with it.
            analysis = self.attempt(input)?;
        }
        Ok(self.latest.insert(analysis))
    }

    fn attempt(&mut self, input: &Input) -> Result<Analysis, Cancelled> {
        let reading = Reading::new(input);
        let (program, mut errors) = (&reading.program, reading.errors.clone());
        let Revision {
            mut verdicts,
            searched,
            ..
        } = self.reviser.prove(program, input.cancel).ok_or(Cancelled)?;
        for verdict in &verdicts {
            if let Some(Verdict::Failed(reason)) = verdict {
                errors.push(reason.clone());
            }
        }
        let certified = Certified::check_fresh(self.reviser.certificate(program, &verdicts));
        if let Err(failure) = &certified {
            for verdict in &mut verdicts {
                verdict.take_if(|verdict| matches!(verdict, Verdict::Proved { .. }));
            }
            let title = match failure.status {
                Status::Internal => "internal error: a proof was refused",
                _ => "the proofs together pass a limit of the kernel",
            };
            errors.push(subcert_syntax::Diagnostic::new(title).note(failure.to_string()));
        }
        let mut analysis = Analysis {
            reading,
            reviser: std::mem::take(&mut self.reviser),
            trials: std::mem::take(&mut self.trials).into(),
            verdicts,
            certified,
            searched,
            diagnostics: Vec::new(),
            is_reviewed: false,
            steps: input.steps,
            run: OnceCell::new(),
            evaluated: RefCell::default(),
        };
        analysis.diagnostics = analysis.diagnose(&errors, &analysis.warnings);
        Ok(analysis)
    }

    /// What the last call of [`Self::analyse`] gave, unless it was cancelled.
    pub fn latest(&self) -> Option<&Analysis> {
        self.latest.as_ref()
    }
}

impl Deref for Analysis {
    type Target = Reading;

    fn deref(&self) -> &Reading {
        &self.reading
    }
}

impl Analysis {
    /// See [`Reading::definition`].
    pub fn definition(&self, position: Position) -> Option<Location> {
        self.reading.definition(position)
    }

    /// See [`Reading::symbols`].
    pub fn symbols(&self) -> Vec<Symbol> {
        self.reading.symbols()
    }

    /// The claims that have proofs, checked all together by the kernel. The matcher takes no draft.
    pub(crate) fn certified(&self) -> &Result<Certified, Failure> {
        &self.certified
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
            (outcome.certificate).and_then(|certificate| Certified::check_fresh(certificate).ok());
        Ok(certified.map(|certified| certified.certificate().to_binary()))
    }

    /// Every path at which a file was sought, with or without success. A change at one of them
    /// outdates the analysis.
    pub fn dependencies(&self) -> impl Iterator<Item = &Path> {
        self.program.sources().sought()
    }
}
