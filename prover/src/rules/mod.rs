//! The rules of typing, subtyping and recursion. They write steps into a derivation, leave sizes
//! to the size solver, and have goals wait in the store of unknowns.

mod claim;
mod generalise;
mod import;
mod precision;
mod recursion;
mod settle;
mod strategy;
mod structural;
mod subtyping;
mod trail;
mod typing;
mod vocabulary;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::NodeId;
use subcert_language::{ClaimId, HoleId, TermId};

pub use claim::Derived;
pub use import::Reader;
pub use precision::{Aim, Lemmas, Precision, Request, Sizing, Suspects};
pub use strategy::{Inference, Openings, Strategy};
pub use structural::{Focus, Guarding, Reach};

use crate::derivation::{
    Constraint, ContextId, Demand, Draft, Fuel, Origin, Outcome, SizeVariables, VisitId,
};
use crate::fragment::Proof;
use crate::graph::Graph;
use crate::sizes::{Interest, SizeSolver};
use crate::source::Environment;
use crate::support::Table;
use crate::unknowns::Unknowns;
use precision::Knowledge;
use recursion::Recursions;
use structural::Structure;
use subtyping::Visit;
use typing::Scope;

/// How to go about one attempt.
#[derive(Clone, Copy)]
pub struct Method<'a> {
    pub strategy: Strategy,
    /// Those of the attempts before.
    pub openings: Openings,
    pub suspects: &'a Suspects,
    pub lemmas: &'a dyn Lemmas,
}

/// One attempt's application of the rules.
pub struct Rules<'a> {
    environment: &'a Environment<'a>,
    graph: &'a mut Graph,
    reader: &'a mut Reader,
    method: Method<'a>,
    strategy: Strategy,
    /// What this attempt met that another strategy would treat differently.
    openings: Openings,
    draft: Draft<'a>,
    sizes: SizeSolver,
    unknowns: Unknowns,
    /// The definition being typed, and its term.
    claim: Option<(ClaimId, TermId)>,
    knowledge: Knowledge,
    sizing: Sizing,
    used_lemmas: Vec<Arc<Proof>>,
    scope: Scope,
    holes: FxHashMap<HoleId, NodeId>,
    recursions: Recursions,
    structure: Structure,
    visits: Table<VisitId, Visit>,
    /// Large subtypings between closed types that were derived once, and are lemmas from then on.
    derived: FxHashSet<(NodeId, NodeId)>,
    /// Each `case` on a value of unknown type: its constructors likely belong together.
    families: Vec<TermId>,
    /// Whether a clash would now lead to another guess.
    is_guessing: bool,
    /// Whether a fixpoint has been met whose functions get blocks of their own.
    has_group: bool,
    /// Whether the unknowns being settled will have users that are not in sight.
    is_generalising: bool,
}

impl<'a> Rules<'a> {
    pub fn new(
        environment: &'a Environment<'a>,
        graph: &'a mut Graph,
        reader: &'a mut Reader,
        fuel: u64,
        method: Method<'a>,
    ) -> Self {
        let Method {
            strategy, openings, ..
        } = method;
        let mut draft =
            Draft::new(Fuel::new(fuel, environment.cancel).with_share(environment.fuel_share));
        draft.sizes = SizeVariables::new(strategy.reach().is_some());
        Self {
            method,
            claim: None,
            knowledge: Knowledge::default(),
            sizing: Sizing::default(),
            used_lemmas: Vec::new(),
            environment,
            graph,
            reader,
            strategy,
            openings: openings.carried_over(),
            draft,
            sizes: SizeSolver::new(strategy.is_thorough()),
            unknowns: Unknowns::default(),
            scope: Scope::default(),
            holes: FxHashMap::default(),
            recursions: Recursions::default(),
            structure: Structure::default(),
            visits: Table::default(),
            derived: FxHashSet::default(),
            families: Vec::new(),
            is_guessing: false,
            has_group: false,
            is_generalising: false,
        }
    }

    pub fn openings(&self) -> Openings {
        self.openings
    }

    /// The derivation so far, to read, and its graph, to add nodes to.
    pub fn derivation(&mut self) -> (&mut Graph, &Draft<'a>) {
        (self.graph, &self.draft)
    }

    pub fn into_draft(self) -> Draft<'a> {
        self.draft
    }

    /// How many constructors of a value are followed.
    fn depth(&self) -> u8 {
        self.strategy
            .precision
            .map_or(0, |precision| precision.depth)
    }

    fn spend(&self, work: u64) -> Outcome<()> {
        self.draft.fuel.spend(self.graph, work)
    }

    fn head(&self, ty: NodeId) -> NodeId {
        self.draft.solutions.head(self.graph, ty)
    }

    fn resolve(&mut self, ty: NodeId) -> NodeId {
        self.draft.resolve(self.graph, ty)
    }

    fn require(
        &mut self,
        context: ContextId,
        (lower, demand, upper): (NodeId, Demand, NodeId),
        origin: Origin,
    ) {
        let constraint = Constraint {
            context,
            lower,
            upper,
            demand,
            origin,
        };
        self.sizes
            .require(self.graph, &self.draft.contexts, constraint);
    }

    fn require_positive(&mut self, context: ContextId, ordinal: NodeId, origin: Origin) {
        self.require(context, (ordinal, Demand::Positive, ordinal), origin);
    }

    fn solve_sizes(&mut self, interest: &Interest) -> Outcome<()> {
        self.draft.close_guards(self.graph);
        self.sizes.solve(self.graph, &mut self.draft, interest)
    }
}
