//! Proving one claim: each strategy in turn, until one gives a proof or none is left.

use subcert_certificate::{Binder, NodeId, Statement, Theorem};
use subcert_syntax::{ClaimId, ClaimKind, Diagnostic, TermId, TypeId};

use crate::environment::Environment;
use crate::fragment::{Extractor, Proof};
use crate::graph::{Has, Node, Sort};
use crate::search::{ContextId, Failure, Outcome, Progress, Search, Workspace};
use crate::strategy::{Inference, Openings, Strategy};
use crate::typing::{Site, Typed};

/// What the search found for a claim, whatever its flag.
pub enum Finding {
    Proved(Proof),
    /// With the reason, if some claim with this content must hold.
    Unproved(Option<Diagnostic>),
    Cancelled,
}

/// A theorem over the claim's graph, and a more general type to try for it.
struct Success {
    theorem: Theorem,
    sized_variant: Option<NodeId>,
}

pub fn prove_claim(environment: &Environment, claim: ClaimId) -> Finding {
    let mut workspace = Workspace::for_claim(environment, claim);
    let Success {
        mut theorem,
        sized_variant,
    } = match try_strategies(&mut workspace, claim) {
        Ok(success) => success,
        Err(finding) => return finding,
    };
    if let Some(ty) = sized_variant {
        match Search::new(&mut workspace, Strategy::first(Inference::Bounds))
            .attempt(claim, Some(ty))
        {
            Ok(better) => theorem = better.theorem,
            Err(Failure::Cancelled) => return Finding::Cancelled,
            Err(_) => {}
        }
    }
    Finding::Proved(Extractor::new(&workspace.graph, environment.labels).proof(theorem))
}

fn try_strategies(workspace: &mut Workspace, claim: ClaimId) -> Result<Success, Finding> {
    let explains = workspace.environment.surveys[claim.index()].must_hold;
    let mut furthest: Option<(Progress, Option<Diagnostic>)> = None;
    let mut inferences = vec![Inference::Bounds];
    let mut tried = 0;
    while let Some(&inference) = inferences.get(tried) {
        tried += 1;
        let mut next = Some(Strategy::first(inference));
        let mut openings = Openings::default();
        let may_go_deep = furthest
            .as_ref()
            .is_none_or(|best| best.0 == Progress::Shapes);
        while let Some(strategy) = next {
            let mut search = Search::new(workspace, strategy);
            search.openings = openings.carried_over();
            let failure = match search.attempt(claim, None) {
                Ok(success) => return Ok(success),
                Err(Failure::Cancelled) => return Err(Finding::Cancelled),
                Err(failure) => failure,
            };
            let progress = failure.progress();
            openings = search.openings;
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
                .with_other_sizes(openings, may_go_deep)
                .filter(|_| sizes_may_help);
        }
    }
    Err(Finding::Unproved(furthest.and_then(|best| best.1)))
}

impl Search<'_> {
    /// `ty` replaces the type that the claim leaves to be inferred.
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
                    sized_variant: None,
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
        let sized_variant = if given.is_none() {
            self.sized_variant(typed.ty)
        } else {
            None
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
            sized_variant,
        })
    }

    /// An inferred type that consumes and produces sized values, with one `∀α` for all those sizes.
    /// So `val bump = map succ` preserves sizes as `map` does.
    fn sized_variant(&mut self, ty: NodeId) -> Option<NodeId> {
        let ty = self.resolve(ty);
        let variables = self
            .graph
            .collect(ty, Has::SIZE_VARIABLE, |node| matches!(node, Node::Size(_)));
        let flags = self.graph.traits(ty).has;
        if variables.is_empty()
            || !flags.contains(Has::LIMIT_ON_LEFT | Has::LIMIT_ON_RIGHT)
            || flags.intersects(Has::UNKNOWN | Has::WITNESS)
        {
            return None;
        }
        let body = self.graph.rewrite(ty, Sort::Ordinal, |graph, id, depth| {
            matches!(graph[id], Node::Size(_)).then(|| graph.add(Node::OrdinalVar(depth)))
        });
        Some(self.graph.add(Node::Forall(Binder::Ordinal, body)))
    }
}
