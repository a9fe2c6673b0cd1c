//! Proving one claim: each strategy in turn, until one gives a proof or none is left.

use subcert_certificate::{Binder, NodeId, Statement, Theorem};
use subcert_syntax::{ClaimId, ClaimKind, Diagnostic, TermId, TypeId};

use crate::environment::Environment;
use crate::fragment::{Extractor, Proof};
use crate::graph::{Has, Node, Sort};
use crate::search::{ContextId, Failure, Outcome, Progress, Search, Workspace};
use crate::strategy::{Inference, Strategy};
use crate::typing::{Site, Typed};

/// The fuel of one attempt. A unit is about ten nanoseconds.
const BASE_FUEL: u64 = 1 << 20;
const FUEL_PER_NODE: u64 = 1 << 12;
const MOST_FUEL: u64 = 1 << 27;

/// What the search found for a claim, whatever its flag.
pub enum Finding {
    Proved(Proof),
    /// With the reason, if some claim with this content must hold.
    Unproved(Option<Diagnostic>),
    Cancelled,
}

/// A theorem over the claim's graph, and more general types to try for it.
struct Success {
    theorem: Theorem,
    sized_variants: Vec<NodeId>,
}

pub fn prove_claim(environment: &Environment, claim: ClaimId) -> Finding {
    let survey = environment.surveys[claim.index()];
    let fuel = survey
        .size
        .saturating_mul(FUEL_PER_NODE)
        .saturating_add(BASE_FUEL)
        .min(MOST_FUEL);
    let mut workspace = Workspace::new(environment, survey.projects, fuel);
    let Success {
        mut theorem,
        sized_variants,
    } = match try_strategies(&mut workspace, claim, None, survey.must_hold) {
        Ok(success) => success,
        Err(finding) => return finding,
    };
    for ty in sized_variants {
        match try_strategies(&mut workspace, claim, Some(ty), false) {
            Ok(better) => {
                theorem = better.theorem;
                break;
            }
            Err(Finding::Cancelled) => return Finding::Cancelled,
            Err(_) => {}
        }
    }
    Finding::Proved(Extractor::new(&workspace.graph, environment.labels).proof(theorem))
}

/// `ty` replaces the type that the claim declares, or leaves to be inferred.
fn try_strategies(
    workspace: &mut Workspace,
    claim: ClaimId,
    ty: Option<NodeId>,
    explains: bool,
) -> Result<Success, Finding> {
    let mut furthest: Option<(Progress, Option<Diagnostic>)> = None;
    let mut inferences = vec![Inference::Bounds];
    let mut tried = 0;
    while let Some(&inference) = inferences.get(tried) {
        tried += 1;
        let mut next = Some(Strategy::first(inference));
        while let Some(strategy) = next {
            let mut search = Search::new(workspace, strategy);
            let failure = match search.attempt(claim, ty) {
                Ok(success) => return Ok(success),
                Err(Failure::Cancelled) => return Err(Finding::Cancelled),
                Err(failure) => failure,
            };
            let (openings, progress) = (search.openings, failure.progress());
            if std::env::var_os("SUBCERT_TRACE").is_some() {
                eprintln!("{strategy:?} {:?}", search.explain(claim, &failure));
            }
            if furthest.as_ref().is_none_or(|best| progress > best.0) {
                furthest = Some((progress, explains.then(|| search.explain(claim, &failure))));
            }
            if strategy == Strategy::first(Inference::Bounds) {
                inferences.extend(openings.may_generalise.then_some(Inference::Polymorphic));
                inferences.extend(openings.guessed_types.then_some(Inference::Eager));
            }
            let sizes_may_help =
                progress > Progress::Shapes || strategy != Strategy::first(inference);
            next = strategy
                .with_other_sizes(openings)
                .filter(|_| sizes_may_help);
        }
    }
    Err(Finding::Unproved(furthest.and_then(|best| best.1)))
}

impl Search<'_> {
    fn attempt(&mut self, claim: ClaimId, ty: Option<NodeId>) -> Outcome<Success> {
        let claim = self.environment.program.claim(claim);
        match claim.kind {
            ClaimKind::Val {
                term, ty: declared, ..
            } => self.attempt_typing(term, declared, ty),
            ClaimKind::Eval { term } => self.attempt_typing(term, None, ty),
            ClaimKind::Check { left, right } => {
                let (left, right) = (self.import(left)?, self.import(right)?);
                self.sizes_matter = self.graph.has(left, Has::FINITE_SIZE)
                    || self.graph.has(right, Has::FINITE_SIZE);
                let subject = self.graph.counterexample(left, right);
                let goal = self.goal(ContextId::empty(), claim.span, subject, (left, right));
                self.subtype(goal)?;
                self.finish()?;
                let theorem = self.export(Statement::Subtyping { left, right }, goal.step)?;
                Ok(Success {
                    theorem,
                    sized_variants: Vec::new(),
                })
            }
        }
    }

    fn attempt_typing(
        &mut self,
        source: TermId,
        declared: Option<TypeId>,
        imposed: Option<NodeId>,
    ) -> Outcome<Success> {
        let first_unknown = self.unknowns.next_id();
        let site = Site {
            context: ContextId::empty(),
            source,
            node: self.erase(source),
        };
        let given = match (imposed, declared) {
            (None, Some(declared)) => Some(self.import(declared)?),
            _ => imposed,
        };
        self.sizes_matter = self.graph.has(site.node, Has::RECURSION)
            || given.is_some_and(|ty| self.graph.has(ty, Has::FINITE_SIZE));
        let ty = given.unwrap_or_else(|| self.fresh_unknown());
        let mut typed = Typed {
            ty,
            step: self.check(site, ty)?,
        };
        if self.graph.has(ty, Has::UNKNOWN) {
            let general = self.generalise(site.node, ty, first_unknown)?;
            typed = self.subsume(site, typed, general)?;
        }
        self.finish()?;
        let sized_variants = if given.is_none() {
            self.sized_variants(typed.ty)
        } else {
            Vec::new()
        };
        let theorem = self.export(
            Statement::Typing {
                term: site.node,
                ty: typed.ty,
            },
            typed.step,
        )?;
        Ok(Success {
            theorem,
            sized_variants,
        })
    }

    /// An inferred type that consumes and produces sized values, with one `∀α` for all those sizes.
    /// So `val bump = map succ` preserves sizes as `map` does.
    fn sized_variants(&mut self, ty: NodeId) -> Vec<NodeId> {
        let ty = self.resolve(ty);
        let variables = self
            .graph
            .collect(ty, Has::SIZE_VARIABLE, |node| matches!(node, Node::Size(_)));
        let flags = self.graph.traits(ty).has;
        if variables.is_empty()
            || !flags.contains(Has::LIMIT_ON_LEFT | Has::LIMIT_ON_RIGHT)
            || flags.intersects(Has::UNKNOWN | Has::WITNESS)
        {
            return Vec::new();
        }
        let body = self.graph.rewrite(ty, Sort::Ordinal, |graph, id, depth| {
            matches!(graph[id], Node::Size(_)).then(|| graph.add(Node::OrdinalVar(depth)))
        });
        vec![self.graph.add(Node::Forall(Binder::Ordinal, body))]
    }
}
