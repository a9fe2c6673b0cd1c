//! The best sizes for one lemma. No type is best in general, so up to three are derived.

use super::refine::{Refinement, refine};
use super::workspace::{Success, Target, Workspace};
use crate::derivation::{Failure, Outcome};
use crate::rules::{Inference, Lemmas, Precision, Request, Sizing};

struct Contest<'c, 'a> {
    workspace: &'c mut Workspace<'a>,
    request: &'c Request,
    lemmas: &'c dyn Lemmas,
    refinement: Refinement,
    best: Option<(Success, Sizing)>,
}

/// Fails only if it is cancelled.
pub fn best_lemma(
    workspace: &mut Workspace,
    request: &Request,
    lemmas: &dyn Lemmas,
) -> Outcome<Option<Success>> {
    let refinement = Refinement {
        inference: Inference::Bounds,
        first: Precision::at_depth(request.depth),
        explains: false,
        may_rise: true,
    };
    let mut contest = Contest {
        workspace,
        request,
        lemmas,
        refinement,
        best: None,
    };
    let shared = contest.enter(Sizing::default())?;
    if !shared.is_empty() {
        contest.enter(Sizing {
            shared,
            on_successors: false,
        })?;
    }
    // `α+1 → α` says more than `α → α`, and `α+1 → α+1` more than `α → α+1`.
    if let Some((best, sizing)) = &contest.best
        && best.slack.iter().any(Option::is_some)
    {
        let sizing = Sizing {
            on_successors: true,
            ..sizing.clone()
        };
        contest.refinement.may_rise = contest.refinement.first.follows_constructors();
        contest.enter(sizing)?;
    }
    Ok(contest.best.map(|best| best.0))
}

impl Contest<'_, '_> {
    /// Keeps the lemma if no size in it is worse than in the best so far. Gives the sizes to share.
    fn enter(&mut self, sizing: Sizing) -> Outcome<Vec<u32>> {
        let target = Target::Lemma(self.request, &sizing);
        let setback = match refine(self.workspace, target, self.refinement, self.lemmas) {
            Ok((mut success, refinement)) => {
                self.refinement = refinement;
                let shared = std::mem::take(&mut success.shared);
                if self
                    .best
                    .as_ref()
                    .is_none_or(|best| is_no_worse(&success.slack, &best.0.slack, &sizing))
                {
                    self.best = Some((success, sizing));
                }
                return Ok(shared);
            }
            Err(setback) => setback,
        };
        let needs_polymorphism = self.best.is_none()
            && self.refinement.inference == Inference::Bounds
            && setback.openings.may_generalise;
        match setback.failure {
            Failure::Cancelled => Err(Failure::Cancelled),
            Failure::NoGain { shared } => Ok(shared),
            Failure::Clash { .. } if needs_polymorphism => {
                self.refinement.inference = Inference::Polymorphic;
                self.enter(sizing)
            }
            _ => Ok(Vec::new()),
        }
    }
}

/// Sharing asks more of the caller, so it must bound a size that had no bound.
fn is_no_worse(new: &[Option<u32>], old: &[Option<u32>], sizing: &Sizing) -> bool {
    let bounded = |slack: &[Option<u32>]| slack.iter().flatten().count();
    if sizing.on_successors {
        new.iter()
            .zip(old)
            .all(|(new, old)| new.unwrap_or(u32::MAX) <= old.unwrap_or(u32::MAX))
    } else {
        bounded(new) > bounded(old)
    }
}
