//! Where a derivation starts: a claim, or a block that export asks for.

use std::sync::Arc;

use subcert_certificate::{Binder, NodeId, Statement};
use subcert_language::{ClaimId, ClaimKind, TermId, TypeId};

use super::Rules;
use crate::derivation::{ContextId, Fact, Goal, Origin, Outcome, Path, Phase, Site, StepId};
use crate::fragment::Proof;
use crate::graph::{Has, Node, Sort};
use crate::sizes::Interest;

/// A derivation with nothing left to solve.
pub struct Derived {
    pub statement: Statement,
    pub root: StepId,
    /// A more general type to try for the claim.
    pub sized_variant: Option<NodeId>,
    pub lemmas: Vec<Arc<Proof>>,
    /// For a lemma: by how much each size of its result exceeds that of an argument, if by any bound.
    pub slack: Vec<Option<u32>>,
    /// For a lemma: the sizes to share for a better one. See [`super::Sizing::shared`].
    pub shared: Vec<u32>,
}

impl Rules<'_> {
    /// `ty` replaces the type that the claim leaves to be inferred.
    pub fn derive(&mut self, id: ClaimId, ty: Option<NodeId>) -> Outcome<Derived> {
        let claim = self.environment.program.claim(id);
        match claim.kind {
            ClaimKind::Val {
                term, ty: declared, ..
            } => {
                self.claim = Some((id, term));
                self.derive_typing(term, declared, ty)
            }
            ClaimKind::Eval { term } => self.derive_typing(term, None, ty),
            ClaimKind::Check { left, right } => {
                let (left, right) = (self.import(left)?, self.import(right)?);
                self.draft.sizes.matter_if(
                    self.graph.has(left, Has::FINITE_SIZE)
                        || self.graph.has(right, Has::FINITE_SIZE),
                );
                let subject = self.graph.counterexample(left, right);
                let goal =
                    self.draft
                        .steps
                        .goal(ContextId::empty(), claim.span, subject, (left, right));
                self.subtype(goal)?;
                self.finish()?;
                Ok(self.derived(Statement::Subtyping { left, right }, goal.step, None))
            }
        }
    }

    fn derive_typing(
        &mut self,
        source: TermId,
        declared: Option<TypeId>,
        imposed: Option<NodeId>,
    ) -> Outcome<Derived> {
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
        self.draft.sizes.matter_if(
            self.graph.has(site.node, Has::RECURSION)
                || given.is_some_and(|ty| self.graph.has(ty, Has::FINITE_SIZE)),
        );
        let ty = given.unwrap_or_else(|| self.unknowns.fresh(self.graph));
        self.infer_signatures(source, ty)?;
        let mut typed = self.check_rotated(site, ty)?;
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
        Ok(self.derived(
            Statement::Typing {
                term: site.node,
                ty: typed.ty,
            },
            typed.step,
            sized_variant,
        ))
    }

    pub(super) fn derived(
        &mut self,
        statement: Statement,
        root: StepId,
        sized_variant: Option<NodeId>,
    ) -> Derived {
        Derived {
            statement,
            root,
            sized_variant,
            lemmas: std::mem::take(&mut self.used_lemmas),
            slack: Vec::new(),
            shared: Vec::new(),
        }
    }

    /// Derives the term of a definition again, at the type that is inferred for it now.
    pub fn derive_anew(&mut self, id: ClaimId) -> Outcome<Derived> {
        match self.environment.program.claim(id).kind {
            // What a signature with holes states is kept, as it may have quantifiers of its own.
            ClaimKind::Val { term, .. } if !self.environment.infos[id.index()].is_inferred => {
                self.derive_typing(term, None, None)
            }
            _ => self.derive(id, None),
        }
    }

    /// Derives the body of a block that proves a ground subtyping, by the rule I⁺.
    pub fn derive_block(
        &mut self,
        positives: &[NodeId],
        [left, right]: [NodeId; 2],
        origin: Origin,
    ) -> Outcome<StepId> {
        let mut context = ContextId::empty();
        for &positive in positives {
            context = self
                .draft
                .contexts
                .assume(self.graph, context, Fact::Positive(positive));
        }
        let subject = self.graph.counterexample(left, right);
        let path = Path {
            phase: Phase::Opening,
            ..Path::default()
        };
        let goal = self.draft.steps.restate(Goal {
            step: origin.step,
            context,
            subject,
            left,
            right,
            origin,
            path,
        });
        self.subtype(goal)?;
        self.settle()?;
        self.solve_sizes(&Interest::default())?;
        Ok(goal.step)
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
