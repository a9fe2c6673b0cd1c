//! Raising the precision for as long as a failure asks for it.

use super::structural::Structural;
use super::workspace::{Setback, Success, Target, Workspace};
use crate::derivation::{Failure, Progress};
use crate::rules::{Inference, Lemmas, Method, Openings, Precision, Strategy, Suspects};

#[derive(Clone, Copy)]
pub struct Refinement {
    pub inference: Inference,
    pub first: Precision,
    pub may_rise: bool,
    /// Whether a failure is explained. That of the first attempt is: it speaks of the functions as
    /// they were written, with all that lemmas add.
    pub explains: bool,
}

/// Gives the refinement that starts where this one succeeded, too.
///
/// A bad cycle makes suspects of its functions. Precision rises once there is no new one to split.
pub fn refine(
    workspace: &mut Workspace,
    target: Target,
    refinement: Refinement,
    lemmas: &dyn Lemmas,
    mut structural: Option<&mut Structural>,
) -> Result<(Success, Refinement), Box<Setback>> {
    let (mut precision, mut suspects) = (refinement.first, Suspects::These(Vec::new()));
    let mut evidence = None;
    loop {
        let method = Method {
            strategy: Strategy::precise(refinement.inference, precision),
            openings: Openings::default(),
            suspects: &suspects,
            lemmas,
        };
        let explains = refinement.explains && !precision.follows_constructors();
        let wants_explanation =
            |failure: &Failure| explains && failure.progress() == Progress::Termination;
        let attempt =
            |workspace: &mut Workspace| workspace.attempt(target, method, wants_explanation);
        let attempted = match &mut structural {
            Some(structural) => structural.or_else(workspace, attempt),
            None => attempt(workspace),
        };
        let mut setback = match attempted {
            Ok(success) => {
                return Ok((
                    success,
                    Refinement {
                        first: precision,
                        ..refinement
                    },
                ));
            }
            Err(setback) => setback,
        };
        evidence = evidence.or(setback.evidence.take());
        let may_be_mended = refinement.may_rise
            && (setback.failure.progress() > Progress::Shapes || setback.has_stray_constructor);
        let has_new_suspect = suspects.add(setback.suspects.clone());
        precision = match precision.next(setback.openings) {
            _ if may_be_mended && has_new_suspect && precision.follows_constructors() => precision,
            Some(next) if may_be_mended => next,
            _ => {
                return Err(Box::new(Setback {
                    evidence,
                    ..*setback
                }));
            }
        };
    }
}
