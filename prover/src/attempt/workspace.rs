//! What the attempts at one claim share: a graph, and a reserve of fuel.

use std::sync::Arc;

use subcert_certificate::current::{NodeId, Theorem};
use subcert_language::{ClaimId, ClaimKind, Program, TypeId};
use subcert_syntax::{Diagnostic, Queries};

use super::members::member_by_member;
use crate::derivation::{Draft, Failure, LoopFailure, Outcome};
use crate::explain::{Scene, explain};
use crate::export::{Effort, Export, Pause};
use crate::fragment::{Extractor, Glossary, Proof};
use crate::graph::{Graph, Node, Sort};
use crate::rules::{
    Derived, Inference, Lemmas, Method, Openings, Reader, Request, Rules, Sizing, Strategy,
    Suspects,
};
use crate::source::{Environment, Spelling};

/// The fuel of one attempt.
const BASE_FUEL: u64 = 1 << 20;
const FUEL_PER_NODE: u64 = 1 << 12;
const FUEL_PER_PAIR: u64 = 1 << 10;
const MOST_FUEL: u64 = 1 << 26;

/// All the attempts at a claim together get the fuel of this many.
const ATTEMPTS_PAID_FOR: u64 = 3;

/// Precision types a term once for each case.
const PRECISE_FUEL_FACTOR: u64 = 2;

/// Only the latest definitions are looked at, so that many claims do not cost a square.
const MOST_ABBREVIATIONS: usize = 256;

pub struct Workspace<'a> {
    environment: &'a Environment<'a>,
    claim: ClaimId,
    graph: Graph,
    reader: Reader,
    /// What [`Target::Claim`] takes for the type that the claim leaves to be inferred.
    imposed: Option<NodeId>,
    /// The work that one attempt may do.
    fuel: u64,
    /// The work left to all of them.
    reserve: u64,
    spent: u64,
}

/// What an attempt is to derive.
#[derive(Clone, Copy)]
pub enum Target<'t> {
    Claim,
    /// The claim, with this in place of the type that it leaves to be inferred.
    ClaimAt(NodeId),
    /// Its term, at whatever type is inferred.
    Anew,
    Lemma(&'t Request, &'t Sizing),
    /// The claim, but for the termination of its recursive functions. This is no proof.
    Unguarded,
}

/// A theorem over the claim's graph, and a more general type to try for it.
pub struct Success {
    pub theorem: Theorem,
    lemmas: Vec<Arc<Proof>>,
    pub sized_variant: Option<NodeId>,
    /// See [`Derived`].
    pub slack: Vec<Option<u32>>,
    pub shared: Vec<u32>,
}

pub type Attempted = Result<Success, Box<Setback>>;

/// What is left of an attempt that failed.
pub struct Setback {
    pub failure: Failure,
    pub openings: Openings,
    /// Whether it met a constructor where there is no room for it.
    pub has_stray_constructor: bool,
    pub suspects: Suspects,
    pub evidence: Option<Evidence>,
}

/// What it takes to explain a failure. A later attempt often succeeds, and then nobody asks.
pub struct Evidence {
    draft: Box<Draft<'static>>,
    failure: Failure,
}

impl<'a> Workspace<'a> {
    pub fn new(environment: &'a Environment<'a>, claim: ClaimId) -> Self {
        let info = environment.infos[claim.index()];
        // A subtyping may need a block for each pair of positions.
        let per_node = match environment.program.claim(claim).kind {
            ClaimKind::Check { .. } => info.size.saturating_mul(FUEL_PER_PAIR).max(FUEL_PER_NODE),
            ClaimKind::Val { .. } | ClaimKind::Eval { .. } => FUEL_PER_NODE,
        };
        let size = match environment.spelling(claim) {
            Spelling::Chain => info.size_with_chains(),
            Spelling::Digits | Spelling::Prefix => info.size,
        };
        let fuel = size
            .saturating_mul(per_node)
            .saturating_add(BASE_FUEL)
            .min(MOST_FUEL);
        Self {
            environment,
            claim,
            graph: environment.shared.graph(),
            reader: reader_for(environment, claim),
            imposed: None,
            fuel,
            spent: 0,
            reserve: (fuel * ATTEMPTS_PAID_FOR).min(MOST_FUEL),
        }
    }

    /// Gives the attempts from now on a reserve of their own.
    pub fn refuel(&mut self) {
        self.fuel = (self.fuel * PRECISE_FUEL_FACTOR).min(MOST_FUEL);
        self.reserve = (self.fuel * ATTEMPTS_PAID_FOR).min(MOST_FUEL);
    }

    /// Makes some attempts on a reserve of their own, and leaves that of the others as it was.
    pub fn on_own_fuel<T>(&mut self, attempts: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.fuel, self.reserve);
        // The types that a group leaves to be inferred may be far larger than its term.
        if self.environment.program.group(self.claim).is_some() {
            self.fuel = MOST_FUEL;
        }
        self.refuel();
        let result = attempts(self);
        (self.fuel, self.reserve) = before;
        result
    }

    /// Makes an attempt, unless that takes the work of all so far past `total`. One that is cut
    /// short for this takes nothing from the reserve.
    pub fn within(
        &mut self,
        total: u64,
        attempt: impl FnOnce(&mut Self) -> Attempted,
    ) -> Option<Attempted> {
        let (fuel, reserve) = (self.fuel, self.reserve);
        self.fuel = fuel.min(total.checked_sub(self.spent)?);
        let attempted = attempt(self);
        self.fuel = fuel;
        if attempted.is_err() && self.spent >= total {
            self.reserve = reserve;
            return None;
        }
        Some(attempted)
    }

    /// The work of all the attempts so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Makes one attempt. A failure leaves evidence if `wants_explanation` accepts it.
    pub fn attempt(
        &mut self,
        target: Target,
        method: Method,
        wants_explanation: impl FnOnce(&Failure) -> bool,
    ) -> Attempted {
        let (environment, claim) = (self.environment, self.claim);
        let target = match (target, self.imposed) {
            (Target::Claim, Some(ty)) => Target::ClaimAt(ty),
            _ => target,
        };
        let fuel = self.fuel.min(self.reserve);
        let mut rules = Rules::new(environment, &mut self.graph, &mut self.reader, fuel, method);
        let outcome = derive_and_export(&mut rules, claim, target, method.strategy);
        let openings = rules.openings();
        let (draft, graph) = (rules.into_draft().detached(), &self.graph);
        self.reserve -= fuel - draft.fuel.left();
        self.spent += fuel - draft.fuel.left();
        outcome.map_err(|failure| {
            let has_stray_constructor = matches!(failure, Failure::Clash { left, right, .. }
                if matches!((graph[left], graph[right]), (Node::Sum(_), Node::Sum(_))));

            let is_wanted = !matches!(failure, Failure::Cancelled) && wants_explanation(&failure);
            Box::new(Setback {
                suspects: suspects(&draft, &failure),
                evidence: is_wanted.then(|| Evidence {
                    draft: Box::new(draft),
                    failure: failure.clone(),
                }),
                failure,
                openings,
                has_stray_constructor,
            })
        })
    }

    pub fn explain(&mut self, evidence: Evidence) -> Diagnostic {
        let (environment, claim) = (self.environment, self.claim);
        let scene = Scene {
            environment,
            graph: &mut self.graph,
            draft: &evidence.draft,
            glossary: &|| {
                glossary_by(
                    environment,
                    environment.program,
                    reader_for(environment, claim),
                )
            },
        };
        explain(scene, claim, &evidence.failure)
    }

    /// An inferred type may have a size that only its proof can name, so that no caller could use
    /// it. If so, the attempts from now on are at that type with `∞` in its place.
    pub fn forget_inner_sizes(&mut self, success: &Success) -> bool {
        let [_, inferred] = success.theorem.statement.parts();
        if !self.environment.infos[self.claim.index()].is_inferred {
            return false;
        }
        let forget = |graph: &mut Graph, id, _| is_inner_size(graph, id).then(|| graph.infinity());
        let plain = self.graph.rewrite(inferred, Sort::Ordinal, forget);
        if plain != inferred {
            self.imposed = Some(plain);
            self.refuel();
        }
        self.imposed.is_some()
    }

    /// A better type to try for a group: see [`member_by_member`].
    pub fn member_by_member(&mut self, success: &Success) -> Option<NodeId> {
        let [_, inferred] = success.theorem.statement.parts();
        member_by_member(self.environment, &mut self.graph, self.claim, inferred)
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Lets `read` bring a part of the program into the graph.
    pub fn read<T>(&mut self, read: impl FnOnce(&mut Rules) -> T) -> T {
        let method = plain(Strategy::first(Inference::Bounds));
        read(&mut Rules::new(
            self.environment,
            &mut self.graph,
            &mut self.reader,
            BASE_FUEL,
            method,
        ))
    }

    /// Whether an attempt has looked at the program's type definitions.
    pub fn has_drawn_on_abbreviations(&self) -> bool {
        self.reader.has_drawn_on_abbreviations()
    }

    pub fn extract(&self, success: Success) -> Proof {
        Extractor::new(&self.graph, self.environment.labels).proof(success.theorem, success.lemmas)
    }
}

/// The rules derive the claim, and then each subtyping block that export asks for.
fn derive_and_export(
    rules: &mut Rules,
    claim: ClaimId,
    target: Target,
    strategy: Strategy,
) -> Outcome<Success> {
    let Derived {
        statement,
        root,
        sized_variant,
        lemmas,
        slack,
        shared,
    } = match target {
        Target::Claim | Target::Unguarded => rules.derive(claim, None)?,
        Target::ClaimAt(ty) => rules.derive(claim, Some(ty))?,
        Target::Anew => rules.derive_anew(claim)?,
        Target::Lemma(request, sizing) => rules.derive_lemma(request, sizing)?,
    };
    let effort = if matches!(target, Target::Unguarded) {
        Effort::SubtypingsOnly
    } else if strategy == Strategy::first(Inference::Bounds) {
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
                    lemmas,
                    slack,
                    shared,
                });
            }
        }
    }
}

/// The functions that a failure may be the fault of.
fn suspects(draft: &Draft, failure: &Failure) -> Suspects {
    let Failure::Loop(LoopFailure::Calls(cycle)) = failure else {
        return Suspects::All;
    };
    let callees = cycle
        .iter()
        .map(|&call| draft.blocks.recursion_of(draft.blocks[call].callee));
    Suspects::These(callees.map(|function| function.site.source).collect())
}

fn reader_for(environment: &Environment, claim: ClaimId) -> Reader {
    let visible = environment.program.abbreviations_before(claim);
    let latest = (visible.end.saturating_sub(MOST_ABBREVIATIONS)).max(visible.start)..visible.end;
    let mut reader = Reader::new(environment.infos[claim.index()].projects, latest);
    reader.spelling = environment.spelling(claim);
    reader
}

/// All the type definitions of the environment's program. They borrow from that alone.
pub fn glossary<'p>(environment: &Environment, program: &'p Program) -> Glossary<'p> {
    let mut reader = Reader::new(false, 0..program.abbreviations().len());
    if environment.is_format_1 {
        reader.spelling = Spelling::Chain;
    }
    glossary_by(environment, program, reader)
}

/// Reads types that mean the same everywhere into a graph of their own.
pub fn read_types(environment: &Environment, types: &[TypeId]) -> (Graph, Vec<(TypeId, NodeId)>) {
    let (mut graph, mut reader) = (environment.shared.graph(), Reader::default());
    let method = plain(Strategy::first(Inference::Bounds));
    let mut rules = Rules::new(environment, &mut graph, &mut reader, BASE_FUEL, method);
    let read = |&ty: &TypeId| Some((ty, rules.import(ty).ok()?));
    let nodes = types.iter().filter_map(read).collect();
    (graph, nodes)
}

fn glossary_by<'p>(
    environment: &Environment,
    program: &'p Program,
    mut reader: Reader,
) -> Glossary<'p> {
    let method = plain(Strategy::first(Inference::Bounds));
    Rules::new(
        environment,
        &mut environment.shared.graph(),
        &mut reader,
        BASE_FUEL,
        method,
    )
    .glossary(program)
}

/// A method that knows every definition by its type alone.
pub fn plain(strategy: Strategy) -> Method<'static> {
    struct NoLemmas;

    impl Lemmas for NoLemmas {
        fn prove(&self, _: &Request) -> Outcome<Option<Arc<Proof>>> {
            Ok(None)
        }
    }

    Method {
        strategy,
        openings: Openings::default(),
        suspects: &Suspects::All,
        lemmas: &NoLemmas,
    }
}

/// Whether an ordinal is a parameter of a block, or is reached from one by successors and unfolding.
fn is_inner_size(graph: &Graph, mut id: NodeId) -> bool {
    loop {
        id = match graph[id] {
            Node::Successor(below) => below,
            Node::OrdinalWitness { of, .. } => match graph[of] {
                Node::Recursive { size, .. } => size,
                _ => return false,
            },
            node => return matches!(node, Node::Parameter { .. }),
        };
    }
}
