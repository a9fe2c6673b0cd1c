//! The best sizes for one lemma. No type is best in general, so up to three are derived.

use super::refine::{Refinement, refine};
use super::structural;
use super::workspace::{Setback, Success, Target, Workspace};
use crate::derivation::{Failure, Outcome};
use crate::rules::{
    Aim, Focus, Guarding, Inference, Lemmas, Precision, Reach, Request, Sizing, Strategy,
};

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
    if request.aim == Aim::Signature {
        return structural::prove(workspace, Target::Anew, lemmas);
    }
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
        && matches!(
            request.aim,
            Aim::Forms | Aim::Layers(Guarding::Matches { .. })
        )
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
    fn derive(&mut self, target: Target) -> Result<(Success, Refinement), Box<Setback>> {
        if self.request.aim == Aim::Forms {
            return refine(self.workspace, target, self.refinement, self.lemmas, None);
        }
        let mut attempt = |guards_guesses| {
            let focus = Focus {
                outermost: self.request.outermost,
                guards_guesses,
                ..Focus::default()
            };
            let strategy = Strategy::structural(self.refinement.inference, Reach::Lemma, focus);
            structural::attempt(self.workspace, target, strategy, self.lemmas)
        };
        let success = attempt(false).or_else(|setback| match setback.failure {
            Failure::Cancelled | Failure::NoGain { .. } => Err(setback),
            _ if setback.openings.may_guard_guess => attempt(true),
            _ => Err(setback),
        })?;
        Ok((success, self.refinement))
    }

    /// Keeps the lemma if no size in it is worse than in the best so far. Gives the sizes to share.
    fn enter(&mut self, sizing: Sizing) -> Outcome<Vec<u32>> {
        let target = Target::Lemma(self.request, &sizing);
        let setback = match self.derive(target) {
            Ok((mut success, refinement)) => {
                self.refinement = refinement;
                let shared = std::mem::take(&mut success.shared);
                let is_better = |(best, _): &(Success, Sizing)| match self.request.aim {
                    Aim::Layers(Guarding::Matches { .. }) if sizing.on_successors => {
                        sheds_a_layer(&success.slack, &best.slack)
                    }
                    _ => is_no_worse(&success.slack, &best.slack, &sizing),
                };
                if self.best.as_ref().is_none_or(is_better) {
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

/// With a guard the caller learns that `α+1` is no more than the size that it passed. So successors
/// lose little where a size rises with them, and gain where one stays.
fn sheds_a_layer(new: &[Option<u32>], old: &[Option<u32>]) -> bool {
    let mut sizes = new.iter().zip(old);
    sizes.any(|(new, old)| new.is_some() && new <= old)
}
