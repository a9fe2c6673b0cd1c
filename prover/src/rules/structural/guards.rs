//! Calls on the parts of a record, whose size no `case` has shown to be above zero.
//!
//! A field of `t : μ_α X.{l : F(X)}` has the type `F(μ_β …) ∧ α`, and `β < α` is only known once a
//! `case` on it has taught that `α` is positive. So the `∧ α` goes with the field, to whichever
//! function matches it, and a function that is passed beside it is typed under `∨ α`. The ordinal is
//! left to the size solver, as a *guard*.

use std::mem;

use subcert_certificate::NodeId;

use super::helpers::is_data;
use crate::derivation::{CallId, ContextId, Inference, Level, Outcome, Site, StepId};
use crate::graph::{Has, Node, UnknownId};
use crate::rules::Rules;
use crate::rules::recursion::Use;
use crate::rules::typing::Typed;
use crate::support::deeper;
use crate::unknowns::Task;

/// Through how many functions a guard is passed on before one matches the value.
const MOST_INLININGS: u32 = 8;

/// A recursive call that was given guards. Its block has no use for them, but its body may.
pub(super) struct GuardedCall {
    call: CallId,
    /// It gives the function the type `ty`.
    step: StepId,
    ty: NodeId,
    guards: Vec<NodeId>,
}

impl Rules<'_> {
    /// Whether the type is `A ∧ γ` for a guard `γ`. Gives `A`.
    pub(in crate::rules) fn under_guard(&self, ty: NodeId) -> Option<NodeId> {
        match self.graph[ty] {
            Node::And(inner, size) if self.strategy.passes_guards() => {
                matches!(self.graph[size], Node::Size(_)).then_some(inner)
            }
            _ => None,
        }
    }

    /// The type of a local function that calls the enclosing one, with guards on its arguments.
    pub(in crate::rules) fn with_guards(&mut self, ty: NodeId, context: ContextId) -> NodeId {
        match self.strategy.passes_guards() {
            true => self.guard_arguments(ty, (usize::MAX, None), context, &mut Vec::new()),
            false => ty,
        }
    }

    /// The type of any other local function. If it takes a function, that is under a guard too, as in
    /// the lemma for a helper.
    pub(in crate::rules) fn as_local_helper(&mut self, ty: NodeId, context: ContextId) -> NodeId {
        if !self.strategy.passes_guards() {
            return ty;
        }
        match self.guard_functions(ty, context) {
            same if same == ty => ty,
            guarded => self.with_guards(guarded, context),
        }
    }

    fn guard_functions(&mut self, ty: NodeId, context: ContextId) -> NodeId {
        deeper(|| match self.graph[ty] {
            Node::Forall(_, body) => {
                let body = self.guard_functions(body, context);
                self.graph.rebuild(ty, &[body])
            }
            Node::Arrow(mut domain, codomain) => {
                if matches!(self.graph[domain], Node::Arrow(..)) {
                    let guard = self.draft.sizes.fresh(self.graph, context);
                    domain = self.graph.add(Node::Or(domain, guard));
                }
                let codomain = self.guard_functions(codomain, context);
                self.graph.arrow(domain, codomain)
            }
            _ => ty,
        })
    }

    /// The guess `ty` for an unknown, with a guard if a field flows into that. So a helper such as
    /// `compose` passes on what the field shows, by its type alone.
    pub(in crate::rules) fn guard_guess(&mut self, unknown: UnknownId, ty: NodeId) -> NodeId {
        if !self.strategy.passes_guards()
            || !is_data(self.graph, ty)
            || !self.graph.has(ty, Has::FINITE_SIZE)
        {
            return ty;
        }
        // The `∧` of a field has gone into the context of its goal since that was stated.
        let before_learning = self.unknowns.waiting_for(unknown).find_map(|task| {
            let Task::Subtype(goal) = task else {
                return None;
            };
            let stated_in = self.draft.steps[goal.origin.step].context;
            (self.graph.as_unknown(goal.right) == Some(unknown) && stated_in != goal.context)
                .then_some(stated_in)
        });
        let Some(context) = before_learning else {
            return ty;
        };
        if !self.strategy.focus.guards_guesses {
            self.openings.may_guard_guess = true;
            return ty;
        }
        let guard = self.draft.sizes.fresh(self.graph, context);
        self.graph.add(Node::And(ty, guard))
    }

    /// Gives the head of a recursive call a type with guards, which the call's own type implies.
    pub(in crate::rules) fn guard_call(
        &mut self,
        head: Site,
        typed: Typed,
        usage: &Use,
    ) -> Outcome<Typed> {
        let Inference::Call(call) = self.draft.steps[typed.step].inference else {
            return Ok(typed);
        };
        if !self.strategy.passes_guards() {
            return Ok(typed);
        }
        let assumed = self.assumed_by(usage);
        let mut guards = Vec::from_iter(assumed);
        let rest = (usage.arguments.len(), assumed);
        let ty = self.guard_arguments(typed.ty, rest, head.context, &mut guards);
        let guarded = self.subsume(head, typed, ty)?;
        if ty != typed.ty {
            self.structure.guarded_calls.push(GuardedCall {
                call,
                step: guarded.step,
                ty,
                guards,
            });
        }
        Ok(guarded)
    }

    /// The `γ` of the type `F ∨ γ`, if that is expected of a use.
    pub(super) fn assumed_by(&self, usage: &Use) -> Option<NodeId> {
        match self.graph[self.head(usage.expected?)] {
            Node::Or(_, ordinal) => Some(ordinal),
            _ => None,
        }
    }

    /// Guards the first `count` arguments of a function, and puts what is left under `∨ assumed`.
    fn guard_arguments(
        &mut self,
        ty: NodeId,
        (count, assumed): (usize, Option<NodeId>),
        context: ContextId,
        guards: &mut Vec<NodeId>,
    ) -> NodeId {
        deeper(|| match (self.graph[ty], assumed) {
            (Node::Forall(_, body), _) if count > 0 => {
                let body = self.guard_arguments(body, (count, assumed), context, guards);
                self.graph.rebuild(ty, &[body])
            }
            (Node::Arrow(domain, codomain), _) if count > 0 => {
                let domain = self.guard_data(domain, context, guards);
                let rest = self.guard_arguments(codomain, (count - 1, assumed), context, guards);
                self.graph.arrow(domain, rest)
            }
            (Node::Arrow(..) | Node::Forall(..), Some(ordinal)) if count == 0 => {
                self.graph.add(Node::Or(ty, ordinal))
            }
            _ => ty,
        })
    }

    /// A guard for each sized value in an argument, which may be a tuple.
    fn guard_data(&mut self, ty: NodeId, context: ContextId, guards: &mut Vec<NodeId>) -> NodeId {
        if !self.graph.has(ty, Has::FINITE_SIZE) || self.spend(1).is_err() {
            return ty;
        }
        match self.graph[ty] {
            Node::Product { .. } => {
                let mut fields = self.graph.children(ty);
                for field in &mut fields {
                    *field = deeper(|| self.guard_data(*field, context, guards));
                }
                self.graph.rebuild(ty, &fields)
            }
            Node::Recursive { .. } | Node::Sum(_) => {
                let guard = self.draft.sizes.fresh(self.graph, context);
                guards.push(guard);
                self.graph.add(Node::And(ty, guard))
            }
            _ => ty,
        }
    }

    /// Once sizes are solved: where a call would decrease if its guards were known to be positive,
    /// types the function in its place, so that the calls in its body come after the `case` that
    /// teaches them. Says whether there was such a call.
    pub(in crate::rules) fn inline_guarded_calls(&mut self) -> Outcome<bool> {
        let mut calls = mem::take(&mut self.structure.guarded_calls);
        calls.retain(|guarded| self.may_inline(guarded) && self.would_decrease(guarded));
        if calls.is_empty() {
            return Ok(false);
        }
        self.structure.inlinings += 1;
        for GuardedCall { call, step, ty, .. } in calls {
            let ty = self.draft.sizes.solved(self.graph, ty);
            self.scope.block = self.draft.blocks.withdraw(call);
            let call = &self.draft.blocks[call];
            let inlined = self.inline(call.callee, call.context, ty)?;
            self.draft.steps.justify_as(step, inlined);
        }
        Ok(true)
    }

    /// Inlining is an unrolling, so `rec[n]` bounds it.
    fn may_inline(&self, guarded: &GuardedCall) -> bool {
        let blocks = &self.draft.blocks;
        let limit = blocks.recursion_of(blocks[guarded.call].callee).limit;
        self.structure.inlinings < limit.map_or(MOST_INLININGS, |copies| copies.saturating_sub(1))
    }

    fn would_decrease(&self, guarded: &GuardedCall) -> bool {
        let (call, order) = (
            &self.draft.blocks[guarded.call],
            self.draft.order(self.graph),
        );
        let is_finite = |&guard: &NodeId| matches!(order.level(guard), Level::Finite { .. });
        call.caller.is_some_and(|caller| {
            let rows = self.draft.blocks.rows(caller);
            let known = self.draft.members(self.graph, call.context);
            let guards = guarded.guards.iter().copied().filter(is_finite);
            let assumed = Vec::from_iter(known.iter().copied().chain(guards));
            order.matrix(&known, &rows, &call.arguments)
                != order.matrix(&assumed, &rows, &call.arguments)
        })
    }
}
