//! The rules of typing, subtyping and recursion. They write steps into a derivation, leave sizes
//! to the size solver, and have goals wait in the store of unknowns.

mod claim;
mod generalise;
mod import;
mod recursion;
mod settle;
mod strategy;
mod subtyping;
mod trail;
mod typing;
mod vocabulary;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::NodeId;
use subcert_syntax::{HoleId, TermId};

pub use claim::Derived;
pub use import::Reader;
pub use strategy::{Inference, Openings, Strategy};

use crate::derivation::{Constraint, ContextId, Demand, Draft, Fuel, Origin, Outcome, VisitId};
use crate::graph::Graph;
use crate::sizes::{Interest, SizeSolver};
use crate::source::Environment;
use crate::support::Table;
use crate::unknowns::Unknowns;
use recursion::Recursions;
use subtyping::Visit;
use typing::Scope;

/// One attempt's application of the rules.
pub struct Rules<'a> {
    environment: &'a Environment<'a>,
    graph: &'a mut Graph,
    reader: &'a mut Reader,
    strategy: Strategy,
    /// What this attempt met that another strategy would treat differently.
    openings: Openings,

    draft: Draft<'a>,
    sizes: SizeSolver,
    unknowns: Unknowns,

    scope: Scope,
    holes: FxHashMap<HoleId, NodeId>,
    recursions: Recursions,
    visits: Table<VisitId, Visit>,
    /// Large subtypings between closed types that were derived once, and are lemmas from then on.
    derived: FxHashSet<(NodeId, NodeId)>,
    /// Each `case` on a value of unknown type: its constructors likely belong together.
    families: Vec<TermId>,
    /// Whether a clash would now lead to another guess.
    is_guessing: bool,
    /// Whether the unknowns being settled will have users that are not in sight.
    is_generalising: bool,
}

impl<'a> Rules<'a> {
    /// `openings` are those of the attempts before.
    pub fn new(
        environment: &'a Environment<'a>,
        graph: &'a mut Graph,
        reader: &'a mut Reader,
        fuel: u64,
        strategy: Strategy,
        openings: Openings,
    ) -> Self {
        Self {
            environment,
            graph,
            reader,
            strategy,
            openings: openings.carried_over(),
            draft: Draft::new(Fuel::new(fuel, environment.cancel)),
            sizes: SizeSolver::new(strategy.is_thorough()),
            unknowns: Unknowns::default(),
            scope: Scope::default(),
            holes: FxHashMap::default(),
            recursions: Recursions::default(),
            visits: Table::default(),
            derived: FxHashSet::default(),
            families: Vec::new(),
            is_guessing: false,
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
