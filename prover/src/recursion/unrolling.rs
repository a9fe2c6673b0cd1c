//! Unrolling a fixpoint more than once, breadth first.
//!
//! A recursive call is first given the most precise type that its arguments allow. Once the sizes
//! of a whole layer are solved, that type is generalised: it is an existing hypothesis, or starts a
//! new block, or, at the depth limit, is fitted to the hypothesis that keeps the most of it.

use std::mem;
use std::rc::Rc;

use subcert_certificate::{Judgment, NodeId, Relation, Rule};
use subcert_syntax::Term;

use super::decoration::{Decorated, MOST_PARAMETERS};
use super::{Hypothesis, Parameter, Recursion, RecursionId};
use crate::graph::{Has, HypothesisId, Node, Side, Sort};
use crate::search::{Inference, Outcome, Search, StepId};
use crate::sizes::Interest;
use crate::table::deeper;
use crate::typing::{Meaning, Scope, Site, Typed};

/// Past this many blocks for one fixpoint, calls are fitted to those that exist.
const MOST_HYPOTHESES: usize = 32;

/// The depth to which every fixpoint without a `rec[n]` may be unrolled.
const USUAL_DEPTH: u32 = 3;

/// A recursive call whose step awaits a hypothesis.
#[derive(Clone, Copy)]
pub(super) struct PreciseCall {
    site: Site,
    step: StepId,
    ty: NodeId,
    /// The block that the call is in.
    caller: Option<HypothesisId>,
    /// The block in which the called fixpoint was last unrolled.
    unrolled_in: HypothesisId,
}

/// A hypothesis with de Bruijn indices for its parameters, in order of occurrence.
#[derive(PartialEq, Eq)]
struct Pattern {
    ty: NodeId,
    constraints: Vec<(Option<NodeId>, bool)>,
}

impl Search<'_> {
    fn depths(&self, recursion: RecursionId) -> (u32, u32) {
        self.strategy
            .depths(self.recursions.fixpoints[recursion].limit)
    }

    /// The block of the fixpoint that `head` names, if its calls are to be typed precisely.
    pub fn hypothesis_to_unroll(&self, head: Site) -> Option<HypothesisId> {
        let Term::Var(index) = *self.term(head) else {
            return None;
        };
        let Meaning::Recursive(hypothesis) = self.scope.variable(index).meaning else {
            return None;
        };
        let may_unroll = self
            .depths(self.recursions.hypotheses[hypothesis].recursion)
            .0
            > 1;
        (may_unroll && !self.frames[head.context].is_rehearsal).then_some(hypothesis)
    }

    /// Types `head` applied to arguments, each given after the application that it ends.
    pub fn precise_call(
        &mut self,
        head: Site,
        unrolled_in: HypothesisId,
        arguments: &[(Site, Site)],
        expected: Option<NodeId>,
    ) -> Outcome<Typed> {
        let result = expected.unwrap_or_else(|| self.fresh_unknown());
        // Messages point at the whole call.
        let site = head.to(
            arguments.last().map_or(head.source, |last| last.0.source),
            head.node,
        );
        self.apply_precisely(head, unrolled_in, arguments, result, |search, ty| {
            let step = search.open_step(
                head.context,
                Judgment::Typing {
                    term: head.node,
                    ty,
                },
            );
            let caller = search.scope.block;
            search.recursions.precise_calls.push(PreciseCall {
                site,
                step,
                ty,
                caller,
                unrolled_in,
            });
            Ok(step)
        })
    }

    /// Types `let here = eval env` under a guard, by unrolling `eval` in place.
    ///
    /// A call would be made before any `case`, where nothing is smaller yet. Unrolled, the term is
    /// a function, which may assume the guard.
    pub fn partial_application(
        &mut self,
        head: Site,
        unrolled_in: HypothesisId,
        arguments: &[(Site, Site)],
        guarded: NodeId,
    ) -> Outcome<Typed> {
        self.apply_precisely(head, unrolled_in, arguments, guarded, |search, ty| {
            let recursion =
                &search.recursions.fixpoints[search.recursions.hypotheses[unrolled_in].recursion];
            let site = recursion.site.within(head.context);
            let scope = Scope {
                block: search.scope.block,
                is_inlined: true,
                ..recursion.scope.clone()
            };
            let outer = mem::replace(&mut search.scope, scope);
            let step = search.unroll(site, Meaning::Recursive(unrolled_in), ty);
            search.scope = outer;
            step
        })
    }

    /// `type_head` must give the fixpoint the type from the arguments' own types to `result`.
    fn apply_precisely(
        &mut self,
        head: Site,
        unrolled_in: HypothesisId,
        arguments: &[(Site, Site)],
        result: NodeId,
        type_head: impl FnOnce(&mut Self, NodeId) -> Outcome<StepId>,
    ) -> Outcome<Typed> {
        let mut operands = Vec::new();
        for &(_, argument) in arguments {
            let typed = self.synthesise(argument)?;
            operands.push(self.forget_positives(argument, typed)?);
        }
        let mut types = vec![result];
        for operand in operands.iter().rev() {
            types.push(self.graph.arrow(operand.ty, types[types.len() - 1]));
        }
        types.reverse();

        // The first hypothesis supplies the shapes that the arguments leave unknown.
        let recursion = self.recursions.hypotheses[unrolled_in].recursion;
        let rehearsal = head.within(self.extend(head.context, |frame| frame.is_rehearsal = true));
        let general = self.recursive_call(
            rehearsal,
            self.recursions.fixpoints[recursion].hypotheses[0],
        )?;
        self.subsume(rehearsal, general, types[0])?;

        let mut step = type_head(self, types[0])?;
        for ((&(application, _), operand), &ty) in arguments.iter().zip(&operands).zip(&types[1..])
        {
            let rule = Inference::Rule(Rule::ArrowElim);
            step = self.typed(
                head.context,
                (application.node, ty),
                rule,
                &[step, operand.step],
            );
        }
        Ok(Typed { ty: result, step })
    }

    /// The size variables in the calls' types: small where consumed, large where produced.
    pub(super) fn sizes_of_precise_calls(&mut self, calls: &[PreciseCall]) -> Interest {
        let mut interest = Interest::default();
        for call in calls {
            let ty = self.resolve(call.ty);
            let nearby: Rc<[NodeId]> = self.ordinals_in(ty).into();
            self.classify_sizes(ty, Side::Right, &nearby, &mut interest);
        }
        interest
    }

    fn classify_sizes(
        &mut self,
        ty: NodeId,
        side: Side,
        nearby: &Rc<[NodeId]>,
        interest: &mut Interest,
    ) {
        if !self.graph.has(ty, Has::FINITE_SIZE)
            || self.graph[ty].is_witness()
            || self.spend(1).is_err()
        {
            return;
        }
        let node = self.graph[ty];
        if let Node::Recursive { fixpoint, size, .. } = node {
            interest.needed.push(size);
            if let Node::Size(variable) = self.graph[self.graph.split_offset(size).0]
                && !side.is_inductive(fixpoint)
            {
                interest.large.push((variable, Rc::clone(nearby)));
            }
        }
        for (position, part) in self.graph.children(ty).into_iter().enumerate() {
            deeper(|| {
                self.classify_sizes(
                    part,
                    side.reversed_if(node.reverses(position)),
                    nearby,
                    interest,
                )
            });
        }
    }

    /// The closed ordinals of a type that are neither ∞ nor successors, in order of occurrence.
    pub fn ordinals_in(&mut self, ty: NodeId) -> Vec<NodeId> {
        self.graph.collect(ty, Has::FINITE_SIZE, |node| {
            matches!(
                node,
                Node::OrdinalWitness { .. }
                    | Node::Parameter { .. }
                    | Node::OpenParameter(..)
                    | Node::Size(_)
            )
        })
    }

    pub(super) fn place_precise_calls(&mut self, calls: &[PreciseCall]) -> Outcome<()> {
        let first_new = self.recursions.hypotheses.next_key();
        let mut unplaced = Vec::new();
        for &call in calls {
            self.scope.block = call.caller;
            let ty = self.resolve(call.ty);
            let call = PreciseCall {
                ty: self.with_solved_sizes(ty),
                ..call
            };
            match self.hypothesis_for(call) {
                Some((hypothesis, arguments)) => {
                    self.justify_by_call(call.site, call.step, hypothesis, arguments, call.ty)?
                }
                None => unplaced.push(call),
            }
        }
        self.settle()?;
        self.solve_sizes(&Interest::default())?;
        for call in unplaced {
            self.scope.block = call.caller;
            self.fit(call)?;
        }
        self.recursions
            .hypotheses
            .keys_from(first_new)
            .try_for_each(|hypothesis| self.build_block(hypothesis))
    }

    /// The hypothesis that is the call's own type generalised, if it exists or may be added.
    fn hypothesis_for(&mut self, call: PreciseCall) -> Option<(HypothesisId, Rc<[NodeId]>)> {
        let Hypothesis {
            recursion, depth, ..
        } = self.recursions.hypotheses[call.unrolled_in];
        let decorated = self.generalise_call(call)?;
        let (pattern, order) = self.pattern(decorated.ty, &decorated.parameters);
        for existing in self.recursions.fixpoints[recursion].hypotheses.clone() {
            let Hypothesis {
                ty, ref parameters, ..
            } = self.recursions.hypotheses[existing];
            let (known, its_order) = self.pattern(ty, &parameters.clone());
            if known == pattern
                && its_order.len() == self.recursions.hypotheses[existing].parameters.len()
            {
                let mut arguments = decorated.arguments.clone();
                for (&theirs, &ours) in its_order.iter().zip(&order) {
                    arguments[theirs] = decorated.arguments[ours];
                }
                return Some((existing, arguments.into()));
            }
        }
        // Code that never runs has nothing to be precise about.
        let is_dead = self.frames[call.site.context].is_dead;
        if is_dead || self.recursions.fixpoints[recursion].hypotheses.len() >= MOST_HYPOTHESES {
            return None;
        }
        let (allowed, most) = self.depths(recursion);
        if depth >= allowed {
            // Past the usual depth, go on only while types do not grow: an accumulator's never stops.
            let Recursion {
                limit,
                ref hypotheses,
                ..
            } = self.recursions.fixpoints[recursion];
            let weight = |ty| self.graph.traits(ty).weight;
            let is_light = hypotheses
                .iter()
                .any(|&known| weight(self.recursions.hypotheses[known].ty) >= weight(decorated.ty));
            self.openings.unrolling_diverges |=
                limit.is_none() && depth >= USUAL_DEPTH && !is_light;
            self.openings.cut_unrolling |= depth < most;
            return None;
        }
        let hypothesis = self.add_hypothesis(Hypothesis {
            recursion,
            parameters: decorated.parameters,
            ty: decorated.ty,
            dependents: Vec::new(),
            depth: depth + 1,
            body: None,
        });
        Some((hypothesis, decorated.arguments.into()))
    }

    /// Abstracts the call's ordinals, keeping what its context says of them.
    fn generalise_call(&mut self, call: PreciseCall) -> Option<Decorated> {
        let ordinals = self.ordinals_in(call.ty);
        if ordinals.len() > MOST_PARAMETERS {
            return None;
        }
        let mut decorated = self.start_decoration(call.ty, call.site.context);
        let parameters: Vec<NodeId> = ordinals
            .iter()
            .map(|&ordinal| self.add_parameter(&mut decorated, ordinal, None))
            .collect();
        let members = self.members(call.site.context);
        for (parameter, relation) in decorated
            .parameters
            .iter_mut()
            .zip(self.relations(&members, &ordinals))
        {
            parameter.is_positive = relation.is_positive;
            parameter.bound = relation
                .below
                .map(|(other, offset)| self.graph.plus(parameters[other], offset));
        }
        let replaced: Vec<_> = ordinals.into_iter().zip(parameters).collect();
        decorated.ty = self.replace_sizes(call.ty, &replaced);
        self.decorate_rest(&mut decorated, false);
        Some(decorated)
    }

    /// With the position among `parameters` of each of the pattern's variables.
    fn pattern(&mut self, ty: NodeId, parameters: &[Parameter]) -> (Pattern, Vec<usize>) {
        let occurring = self.ordinals_in(ty);
        let order: Vec<usize> = occurring
            .iter()
            .filter_map(|&node| parameters.iter().position(|p| p.node == node))
            .collect();
        let leaves: Vec<NodeId> = order
            .iter()
            .map(|&position| parameters[position].node)
            .collect();
        let mut hide = |node| {
            self.graph
                .abstract_over(node, Sort::Ordinal, &leaves, Has::FINITE_SIZE)
        };
        let constraints = order
            .iter()
            .map(|&position| {
                (
                    parameters[position].bound.map(&mut hide),
                    parameters[position].is_positive,
                )
            })
            .collect();
        (
            Pattern {
                ty: hide(ty),
                constraints,
            },
            order,
        )
    }

    /// Justifies the call by the existing hypothesis whose matrix would say the most.
    fn fit(&mut self, call: PreciseCall) -> Outcome<()> {
        let recursion = self.recursions.hypotheses[call.unrolled_in].recursion;
        let candidates = self.recursions.fixpoints[recursion].hypotheses.clone();
        let mut best = (None, candidates[0]);
        let latest = candidates[candidates.len() - 1];
        for candidate in candidates {
            let mark = self.mark();
            match self.fit_to(call, candidate) {
                Ok(score) if Some(score) >= best.0 && candidate == latest => return Ok(()),
                Ok(score) if Some(score) >= best.0 => best = (Some(score), candidate),
                Err(failure) if failure.is_final() => return Err(failure),
                _ => {}
            }
            self.undo(mark);
        }
        self.fit_to(call, best.1).map(drop)
    }

    /// Gives the number of the caller's ordinals that bound an argument, and that do so strictly.
    fn fit_to(&mut self, call: PreciseCall, hypothesis: HypothesisId) -> Outcome<(usize, usize)> {
        let arguments = self.fresh_arguments(hypothesis, call.site.context);
        self.justify_by_call(
            call.site,
            call.step,
            hypothesis,
            Rc::clone(&arguments),
            call.ty,
        )?;
        self.settle()?;
        self.solve_sizes(&Interest::default())?;
        let rows = call
            .caller
            .map_or_else(Vec::new, |caller| self.rows(caller));
        let members = self.members(call.site.context);
        let (mut bounding, mut strict) = (0_u64, 0_u64);
        for entry in self.matrix(&members, &rows, &arguments) {
            bounding |= 1 << entry.row;
            strict |= u64::from(entry.relation == Relation::Less) << entry.row;
        }
        Ok((bounding.count_ones() as usize, strict.count_ones() as usize))
    }
}
