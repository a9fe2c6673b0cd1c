//! The attempts that prove every structural recursion, and when they are made.
//!
//! The strategies give smaller proofs and more general inferred types, so they go first. But on
//! large groups of types they can use all their fuel, so they are only waited for a short while.

use std::mem;

use super::workspace::{Attempted, Setback, Success, Target, Workspace};
use crate::derivation::{Failure, Outcome, Progress};
use crate::rules::{Focus, Inference, Lemmas, Method, Openings, Reach, Strategy};

/// The fuel that the other attempts may spend before these are made.
const PATIENCE: u64 = 1 << 21;

/// The fuel that the first attempt at a group may spend, and more for each member. At any other
/// claim it is never cut short.
const FIRST_PATIENCE: u64 = 1 << 18;
const PATIENCE_PER_MEMBER: u64 = 1 << 14;

/// The fuel of all the attempts with another [`Focus`]. A wrong program spends it.
const REFOCUSING: u64 = 1 << 22;

/// The turn of the structural attempts in the search for one claim.
pub struct Structural<'l> {
    lemmas: &'l dyn Lemmas,
    is_recursive: bool,
    is_tried: bool,
    /// None until there is a sign that they may help.
    patience: Option<u64>,
}

impl<'l> Structural<'l> {
    /// `members` is their number, if the claim is a group.
    pub fn new(lemmas: &'l dyn Lemmas, is_recursive: bool, members: Option<usize>) -> Self {
        Self {
            lemmas,
            is_recursive,
            is_tried: false,
            patience: members.map(|count| FIRST_PATIENCE + PATIENCE_PER_MEMBER * count as u64),
        }
    }

    pub fn is_tried(&self) -> bool {
        self.is_tried
    }

    /// Makes another attempt, and takes its own turn first if that one proves too costly.
    pub fn or_else(
        &mut self,
        workspace: &mut Workspace,
        other: impl Fn(&mut Workspace) -> Attempted,
    ) -> Attempted {
        let attempted = match self.patience.filter(|_| !self.is_tried) {
            None => other(workspace),
            Some(patience) => match workspace.within(patience, &other) {
                Some(attempted) => attempted,
                None => match self.try_once(workspace) {
                    Ok(Some(success)) => Ok(success),
                    // If it was cancelled, so is the other.
                    Ok(None) | Err(_) => other(workspace),
                },
            },
        };
        if attempted
            .as_ref()
            .is_err_and(|setback| self.may_help(setback))
        {
            self.patience = self.patience.max(Some(PATIENCE));
        }
        attempted
    }

    /// Fails only if it is cancelled.
    pub fn try_once(&mut self, workspace: &mut Workspace) -> Outcome<Option<Success>> {
        if self.patience.is_none() || mem::replace(&mut self.is_tried, true) {
            return Ok(None);
        }
        workspace.on_own_fuel(|workspace| prove(workspace, Target::Claim, self.lemmas))
    }

    /// Whether a failure may have come of inferred types or of sizes.
    fn may_help(&self, setback: &Setback) -> bool {
        match setback.failure {
            // With no recursion they would do the same work again, on more fuel.
            Failure::OutOfFuel | Failure::Limit(_) => self.is_recursive,
            _ => {
                setback.failure.progress() > Progress::Shapes
                    || setback.has_stray_constructor
                    || setback.openings.guessed_types
            }
        }
    }
}

/// Reaches further for as long as the failure asks for it. Fails only if it is cancelled.
pub fn prove(
    workspace: &mut Workspace,
    target: Target,
    lemmas: &dyn Lemmas,
) -> Outcome<Option<Success>> {
    let (mut inference, mut reach) = (Inference::Bounds, Reach::Matches);
    loop {
        let strategy = Strategy::structural(inference, reach, Focus::default());
        let setback = match attempt(workspace, target, strategy, lemmas) {
            Ok(success) => return Ok(Some(success)),
            Err(setback) => setback,
        };
        let may_infer_more = setback.openings.may_generalise || setback.has_stray_constructor;
        match (
            &setback.failure,
            setback.failure.progress(),
            inference,
            reach,
        ) {
            (Failure::Cancelled, ..) => return Err(Failure::Cancelled),
            (_, Progress::Shapes, Inference::Bounds, _) if may_infer_more => {
                inference = Inference::Polymorphic;
            }
            (_, Progress::Sizes | Progress::Termination, _, Reach::Matches) => {
                reach = Reach::Helpers;
            }
            (_, Progress::Sizes | Progress::Termination, ..) => {
                return refocus(workspace, target, (inference, setback.openings), lemmas);
            }
            _ => return Ok(None),
        }
    }
}

/// Tries each other focus that the failed attempts have met. Fails only if it is cancelled.
fn refocus(
    workspace: &mut Workspace,
    target: Target,
    (inference, mut openings): (Inference, Openings),
    lemmas: &dyn Lemmas,
) -> Outcome<Option<Success>> {
    let (mut focus, total) = (Focus::default(), workspace.spent() + REFOCUSING);
    while let Some(next) = focus.next(openings) {
        focus = next;
        let strategy = Strategy::structural(inference, Reach::Helpers, focus);
        let refocused = |workspace: &mut Workspace| attempt(workspace, target, strategy, lemmas);
        match workspace.within(total, refocused) {
            Some(Ok(success)) => return Ok(Some(success)),
            Some(Err(setback)) if matches!(setback.failure, Failure::Cancelled) => {
                return Err(Failure::Cancelled);
            }
            Some(Err(setback)) => openings = setback.openings,
            None => break,
        }
    }
    Ok(None)
}

/// One structural attempt, at a claim or at a lemma. Its failure is never the one that is explained.
pub fn attempt(
    workspace: &mut Workspace,
    target: Target,
    strategy: Strategy,
    lemmas: &dyn Lemmas,
) -> Attempted {
    let method = Method {
        lemmas,
        ..super::plain(strategy)
    };
    workspace.attempt(target, method, |_| false)
}
