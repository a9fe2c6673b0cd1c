//! The state of one attempt at one claim. The other modules each add one job to [`Search`].

mod context;
mod derivation;
mod failure;
mod import;
mod trail;

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::NodeId;
use subcert_syntax::{Abbreviation, Binding, ClaimId, ClaimKind, HoleId, TermId, TypeId};

pub use context::{ContextId, Fact, Frame, Guard};
pub use derivation::{Goal, Inference, Origin, Path, Phase, Purpose, Step, StepId, Visit, VisitId};
pub use failure::{Failure, LoopFailure, Outcome, Progress};
pub use trail::{Change, Mark};

use crate::environment::Environment;
use crate::graph::{Graph, GuardId, SizeId};
use crate::recursion::Recursions;
use crate::sizes::Sizes;
use crate::strategy::{Openings, Strategy};
use crate::table::{Memo, Table};
use crate::typing::Scope;
use crate::unknowns::Unknowns;

/// What the attempts at one claim share.
pub struct Workspace<'a> {
    pub environment: &'a Environment<'a>,
    pub graph: Graph,
    /// The source's types that mean the same in every attempt.
    pub imported: FxHashMap<TypeId, NodeId>,
    /// Whether `x.X` occurs in the claim, so that ∃ binders must keep their names.
    pub names_existentials: bool,
    /// The latest type definitions before the claim.
    pub abbreviations: &'a [Abbreviation],
    /// The work that one attempt may do.
    fuel: u64,
    /// The work left to all of them.
    reserve: u64,
}

/// The fuel of one attempt. A unit is about ten nanoseconds.
const BASE_FUEL: u64 = 1 << 20;
const FUEL_PER_NODE: u64 = 1 << 12;
const FUEL_PER_PAIR: u64 = 1 << 10;
const MOST_FUEL: u64 = 1 << 26;

/// All the attempts at a claim together get the fuel of this many.
const ATTEMPTS_PAID_FOR: u64 = 3;

/// Only the latest definitions are looked at, so that many claims do not cost a square.
const MOST_ABBREVIATIONS: usize = 256;

impl<'a> Workspace<'a> {
    /// A workspace that is only good for importing types.
    pub fn empty(environment: &'a Environment<'a>) -> Self {
        Self {
            environment,
            graph: Graph::new(),
            imported: FxHashMap::default(),
            names_existentials: false,
            abbreviations: &[],
            fuel: BASE_FUEL,
            reserve: BASE_FUEL,
        }
    }

    pub fn for_claim(environment: &'a Environment<'a>, claim: ClaimId) -> Self {
        let survey = environment.surveys[claim.index()];
        let abbreviations = environment.program.abbreviations();
        let visible =
            abbreviations.partition_point(|abbreviation| abbreviation.claims_before <= claim.0);
        // A subtyping may need a block for each pair of positions.
        let is_check = matches!(
            environment.program.claim(claim).kind,
            ClaimKind::Check { .. }
        );
        let per_node = if is_check {
            survey.size.saturating_mul(FUEL_PER_PAIR).max(FUEL_PER_NODE)
        } else {
            FUEL_PER_NODE
        };
        let fuel = survey
            .size
            .saturating_mul(per_node)
            .saturating_add(BASE_FUEL)
            .min(MOST_FUEL);
        Self {
            names_existentials: survey.projects,
            abbreviations: &abbreviations[visible.saturating_sub(MOST_ABBREVIATIONS)..visible],
            fuel,
            reserve: (fuel * ATTEMPTS_PAID_FOR).min(MOST_FUEL),
            ..Self::empty(environment)
        }
    }
}

/// A derivation under construction, with all that is still to be solved in it.
pub struct Search<'a> {
    pub environment: &'a Environment<'a>,
    pub graph: &'a mut Graph,
    imported: &'a mut FxHashMap<TypeId, NodeId>,
    names_existentials: bool,
    pub abbreviations: &'a [Abbreviation],
    pub strategy: Strategy,
    /// What this attempt met that another strategy would treat differently.
    pub openings: Openings,
    fuel: u64,
    reserve: &'a mut u64,
    cancel: Option<&'a AtomicBool>,
    /// The goal last worked on, to show if the fuel runs out.
    pub focus: Option<Origin>,

    pub steps: Table<StepId, Step>,
    pub frames: Table<ContextId, Frame>,
    pub guards: Table<GuardId, Guard>,
    pub visits: Table<VisitId, Visit>,
    pub scope: Scope,
    holes: FxHashMap<HoleId, NodeId>,
    pub unknowns: Unknowns,
    pub sizes: Sizes,
    pub recursions: Recursions,
    trail: Vec<Change>,

    /// Without recursion or a stated size, every ∞ may stay ∞, and needs no variable.
    pub sizes_matter: bool,
    /// The size variables read since this was last drained.
    pub size_reads: RefCell<Vec<SizeId>>,
    /// Large subtypings between closed types that were derived once, and are lemmas from then on.
    pub derived: FxHashSet<(NodeId, NodeId)>,
    /// Each `case` on a value of unknown type: its constructors likely belong together.
    pub families: Vec<TermId>,
    /// The variable that each term witness stands for.
    pub bindings: Vec<(NodeId, Binding)>,
    /// The goal that introduced each type or ordinal witness.
    pub witnesses: Vec<(NodeId, Origin)>,
    pub visited: Memo,
}

impl<'a> Search<'a> {
    pub fn new<'w: 'a>(workspace: &'a mut Workspace<'w>, strategy: Strategy) -> Self {
        let mut frames = Table::default();
        frames.push(Frame::default());
        Self {
            environment: workspace.environment,
            graph: &mut workspace.graph,
            imported: &mut workspace.imported,
            names_existentials: workspace.names_existentials,
            abbreviations: workspace.abbreviations,
            strategy,
            openings: Openings::default(),
            fuel: workspace.fuel.min(workspace.reserve),
            reserve: &mut workspace.reserve,
            cancel: workspace.environment.cancel,
            focus: None,
            steps: Table::default(),
            frames,
            guards: Table::default(),
            visits: Table::default(),
            scope: Scope::default(),
            holes: FxHashMap::default(),
            unknowns: Unknowns::default(),
            sizes: Sizes::default(),
            recursions: Recursions::default(),
            trail: Vec::new(),
            sizes_matter: false,
            size_reads: RefCell::default(),
            derived: FxHashSet::default(),
            families: Vec::new(),
            bindings: Vec::new(),
            witnesses: Vec::new(),
            visited: Memo::default(),
        }
    }

    /// Pays for some work. Fuel, never the clock, ends a search, so verdicts are reproducible.
    pub fn spend(&mut self, work: u64) -> Outcome<()> {
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Failure::Cancelled);
        }
        let unpaid = std::mem::take(&mut self.graph.unpaid_work);
        self.charge(work + unpaid);
        if self.fuel == 0 {
            return Err(Failure::OutOfFuel);
        }
        Ok(())
    }

    /// Pays for work that cannot be interrupted; the next [`Self::spend`] notices a debt.
    pub fn charge(&mut self, work: u64) {
        let work = work.min(self.fuel);
        self.fuel -= work;
        *self.reserve -= work;
    }
}
