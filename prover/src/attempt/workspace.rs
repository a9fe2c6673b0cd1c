//! What the attempts at one claim share: a graph, and a reserve of fuel.

use subcert_certificate::{NodeId, Theorem};
use subcert_syntax::{ClaimId, ClaimKind, Diagnostic};

use crate::derivation::{Failure, Outcome, Progress};
use crate::explain::{Scene, explain};
use crate::export::{Effort, Export, Pause};
use crate::fragment::{Extractor, Glossary, Proof};
use crate::graph::Graph;
use crate::rules::{Derived, Inference, Openings, Reader, Rules, Strategy};
use crate::source::Environment;

/// The fuel of one attempt.
const BASE_FUEL: u64 = 1 << 20;
const FUEL_PER_NODE: u64 = 1 << 12;
const FUEL_PER_PAIR: u64 = 1 << 10;
const MOST_FUEL: u64 = 1 << 26;

/// All the attempts at a claim together get the fuel of this many.
const ATTEMPTS_PAID_FOR: u64 = 3;

/// Only the latest definitions are looked at, so that many claims do not cost a square.
const MOST_ABBREVIATIONS: usize = 256;

pub struct Workspace<'a> {
    environment: &'a Environment<'a>,
    claim: ClaimId,
    graph: Graph,
    reader: Reader,
    /// The work that one attempt may do.
    fuel: u64,
    /// The work left to all of them.
    reserve: u64,
}

/// What to attempt, and how.
#[derive(Clone, Copy)]
pub struct Plan {
    pub strategy: Strategy,
    /// Those of the attempts before.
    pub openings: Openings,
    /// Replaces the type that the claim leaves to be inferred.
    pub ty: Option<NodeId>,
}

/// A theorem over the claim's graph, and a more general type to try for it.
pub struct Success {
    pub theorem: Theorem,
    pub sized_variant: Option<NodeId>,
}

/// What is left of an attempt that failed.
pub struct Setback {
    pub is_cancelled: bool,
    pub progress: Progress,
    pub openings: Openings,
    pub explanation: Option<Diagnostic>,
}

impl<'a> Workspace<'a> {
    pub fn new(environment: &'a Environment<'a>, claim: ClaimId) -> Self {
        let survey = environment.surveys[claim.index()];
        // A subtyping may need a block for each pair of positions.
        let per_node = match environment.program.claim(claim).kind {
            ClaimKind::Check { .. } => survey.size.saturating_mul(FUEL_PER_PAIR).max(FUEL_PER_NODE),
            ClaimKind::Val { .. } | ClaimKind::Eval { .. } => FUEL_PER_NODE,
        };
        let fuel = survey
            .size
            .saturating_mul(per_node)
            .saturating_add(BASE_FUEL)
            .min(MOST_FUEL);
        Self {
            environment,
            claim,
            graph: Graph::new(),
            reader: reader_for(environment, claim),
            fuel,
            reserve: (fuel * ATTEMPTS_PAID_FOR).min(MOST_FUEL),
        }
    }

    /// Makes one attempt. `wants_explanation` is asked once it is known how far a failure got.
    pub fn attempt(
        &mut self,
        plan: Plan,
        wants_explanation: impl FnOnce(Progress) -> bool,
    ) -> Result<Success, Setback> {
        let (environment, claim) = (self.environment, self.claim);
        let fuel = self.fuel.min(self.reserve);
        let mut rules = Rules::new(
            environment,
            &mut self.graph,
            &mut self.reader,
            fuel,
            plan.strategy,
            plan.openings,
        );
        let outcome = derive_and_export(&mut rules, claim, plan);
        let openings = rules.openings();
        let (graph, draft) = rules.derivation();
        self.reserve -= fuel - draft.fuel.left();
        outcome.map_err(|failure| {
            let (progress, is_cancelled) =
                (failure.progress(), matches!(failure, Failure::Cancelled));
            let glossary = &|| glossary_by(environment, reader_for(environment, claim));
            let scene = Scene {
                environment,
                graph,
                draft,
                glossary,
            };
            let explanation = (!is_cancelled && wants_explanation(progress))
                .then(|| explain(scene, claim, &failure));
            Setback {
                is_cancelled,
                progress,
                openings,
                explanation,
            }
        })
    }

    pub fn extract(&self, theorem: Theorem) -> Proof {
        Extractor::new(&self.graph, self.environment.labels).proof(theorem)
    }
}

/// The rules derive the claim, and then each subtyping block that export asks for.
fn derive_and_export(rules: &mut Rules, claim: ClaimId, plan: Plan) -> Outcome<Success> {
    let Derived {
        statement,
        root,
        sized_variant,
    } = rules.derive(claim, plan.ty)?;
    let effort = if plan.strategy == Strategy::first(Inference::Bounds) {
        Effort::Full
    } else {
        Effort::Reduced
    };
    let (graph, draft) = rules.derivation();
    let mut export = Export::new(graph, draft, statement, root, effort)?;
    loop {
        let (graph, draft) = rules.derivation();
        match export.advance(graph, draft)? {
            Pause::Needs(block) => {
                export.supply(rules.derive_block(&block.positives, block.sides, block.origin)?)
            }
            Pause::Done(theorem) => {
                return Ok(Success {
                    theorem,
                    sized_variant,
                });
            }
        }
    }
}

fn reader_for(environment: &Environment, claim: ClaimId) -> Reader {
    let abbreviations = environment.program.abbreviations();
    let visible =
        abbreviations.partition_point(|abbreviation| abbreviation.claims_before <= claim.0);
    let latest = visible.saturating_sub(MOST_ABBREVIATIONS)..visible;
    Reader::new(environment.surveys[claim.index()].projects, latest)
}

/// All the type definitions of the program.
pub fn glossary<'a>(environment: &Environment<'a>) -> Glossary<'a> {
    glossary_by(
        environment,
        Reader::new(false, 0..environment.program.abbreviations().len()),
    )
}

fn glossary_by<'a>(environment: &Environment<'a>, mut reader: Reader) -> Glossary<'a> {
    let (mut graph, strategy) = (Graph::new(), Strategy::first(Inference::Bounds));
    Rules::new(
        environment,
        &mut graph,
        &mut reader,
        BASE_FUEL,
        strategy,
        Openings::default(),
    )
    .glossary(environment.program)
}
