//! Proving one claim: each strategy in turn, until one gives a proof or none is left.

mod workspace;

use subcert_syntax::{ClaimId, Diagnostic};

pub use workspace::glossary;

use crate::derivation::Progress;
use crate::rules::{Inference, Openings, Strategy};
use crate::source::{Environment, Finding};
use workspace::{Plan, Success, Workspace};

pub fn prove_claim(environment: &Environment, claim: ClaimId) -> Finding {
    let mut workspace = Workspace::new(environment, claim);
    let explains = environment.surveys[claim.index()].must_hold;
    let Success {
        mut theorem,
        sized_variant,
    } = match try_strategies(&mut workspace, explains) {
        Ok(success) => success,
        Err(finding) => return finding,
    };
    if sized_variant.is_some() {
        let plan = Plan {
            strategy: Strategy::first(Inference::Bounds),
            openings: Openings::default(),
            ty: sized_variant,
        };
        match workspace.attempt(plan, |_| false) {
            Ok(better) => theorem = better.theorem,
            Err(setback) if setback.is_cancelled => return Finding::Cancelled,
            Err(_) => {}
        }
    }
    Finding::Proved(workspace.extract(theorem))
}

fn try_strategies(workspace: &mut Workspace, explains: bool) -> Result<Success, Finding> {
    let mut furthest: Option<Progress> = None;
    let mut explanation: Option<Diagnostic> = None;
    let mut inferences = vec![Inference::Bounds];
    let mut tried = 0;
    while let Some(&inference) = inferences.get(tried) {
        tried += 1;
        let mut next = Some(Strategy::first(inference));
        let mut openings = Openings::default();
        let may_go_deep = furthest <= Some(Progress::Shapes);
        while let Some(strategy) = next {
            let plan = Plan {
                strategy,
                openings,
                ty: None,
            };
            let setback =
                match workspace.attempt(plan, |progress| explains && Some(progress) > furthest) {
                    Ok(success) => return Ok(success),
                    Err(setback) if setback.is_cancelled => return Err(Finding::Cancelled),
                    Err(setback) => setback,
                };
            openings = setback.openings;
            furthest = furthest.max(Some(setback.progress));
            explanation = setback.explanation.or(explanation);
            if strategy == Strategy::first(Inference::Bounds) {
                inferences.extend(openings.may_generalise.then_some(Inference::Polymorphic));
                inferences.extend(openings.guessed_types.then_some(Inference::Eager));
            }
            let sizes_may_help =
                setback.progress > Progress::Shapes || strategy != Strategy::first(inference);
            next = strategy
                .with_other_sizes(openings, may_go_deep)
                .filter(|_| sizes_may_help);
        }
    }
    Err(Finding::Unproved(explanation))
}
