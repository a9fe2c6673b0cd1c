//! The search for inputs that loop. It is slow, so it comes after the first diagnostics.

use std::sync::atomic::{AtomicBool, Ordering};

use subcert_language::ClaimId;
use subcert_prover::{Doubt, Verdict};
use subcert_syntax::Diagnostic;

use crate::{Analyser, Analysis, Cancelled, Severity};

impl Analyser {
    /// Looks for an input that loops, for each claim of the latest analysis that is not proved to
    /// terminate. Says whether that has changed the diagnostics.
    pub fn look_for_loops(&mut self, cancel: Option<&AtomicBool>) -> Result<bool, Cancelled> {
        let Some(analysis) = self.latest.as_mut().filter(|it| it.may_loop()) else {
            return Ok(false);
        };
        let failures = Vec::from_iter(analysis.failures());
        let reviews = subcert_loops::review(&analysis.program, &failures, cancel);
        if cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Cancelled);
        }
        let mut diagnostics = analysis.diagnostics.clone();
        for review in &reviews {
            let reason = failures.iter().find(|failure| failure.0 == review.claim);
            let old = reason.map(|failure| analysis.placed(failure.1, Severity::Error));
            if let Some(shown) = diagnostics
                .iter_mut()
                .find(|it| Some(&**it) == old.as_ref())
            {
                *shown = analysis.placed(&review.diagnostic, Severity::Error);
            }
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.range);
        let has_changed = diagnostics != analysis.diagnostics;
        (analysis.diagnostics, analysis.is_reviewed) = (diagnostics, true);
        Ok(has_changed)
    }
}

impl Analysis {
    /// Whether [`Analyser::look_for_loops`] has anything left to do.
    pub fn may_loop(&self) -> bool {
        !self.is_reviewed && (self.failures()).any(|(_, reason)| Doubt::of(reason).is_some())
    }

    fn failures(&self) -> impl Iterator<Item = (ClaimId, &Diagnostic)> {
        let verdicts = self.all_claims().zip(&self.verdicts);
        verdicts.filter_map(|(claim, verdict)| match verdict {
            Some(Verdict::Failed(reason)) => Some((claim, reason)),
            _ => None,
        })
    }
}
