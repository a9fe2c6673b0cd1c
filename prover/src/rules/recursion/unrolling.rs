//! Unrolling a fixpoint more than once, breadth first.
//!
//! A recursive call is first given the most precise type that its arguments allow. Once the sizes
//! of a whole layer are solved, that type is generalised: it is an existing hypothesis, or starts a
//! new block, or, at the depth limit, is fitted to the hypothesis that keeps the most of it.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use subcert_certificate::{NodeId, Relation};

use super::decoration::{Decorated, MOST_PARAMETERS};
use super::precise::PreciseCall;
use crate::derivation::{Hypothesis, Outcome, Parameter, Recursion};
use crate::graph::{Has, HypothesisId, Sort};
use crate::rules::Rules;
use crate::sizes::Interest;

/// Past this many blocks for one fixpoint, calls are fitted to those that exist.
const MOST_HYPOTHESES: usize = 32;

/// The depth to which every fixpoint without a `rec[n]` may be unrolled.
const USUAL_DEPTH: u32 = 3;

/// A hypothesis with de Bruijn indices for its parameters, in order of occurrence.
#[derive(PartialEq, Eq)]
struct Pattern {
    ty: NodeId,
    constraints: Vec<(Option<NodeId>, bool)>,
}

impl Rules<'_> {
    pub(super) fn place_precise_calls(&mut self, calls: &[PreciseCall]) -> Outcome<()> {
        let first_new = self.draft.blocks.next_hypothesis();
        let mut unplaced = Vec::new();
        for &call in calls {
            self.scope.block = call.caller;
            let ty = self.resolve(call.ty);
            let call = PreciseCall {
                ty: self.draft.sizes.solved(self.graph, ty),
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
        self.draft
            .blocks
            .hypotheses_from(first_new)
            .try_for_each(|hypothesis| self.build_block(hypothesis))
    }

    /// The hypothesis that is the call's own type generalised, if it exists or may be added.
    fn hypothesis_for(&mut self, call: PreciseCall) -> Option<(HypothesisId, Rc<[NodeId]>)> {
        let Hypothesis {
            recursion, depth, ..
        } = self.draft.blocks[call.unrolled_in];
        let decorated = self.generalise_call(call)?;
        let (pattern, order) = self.pattern(decorated.ty, &decorated.parameters);
        for existing in self.draft.blocks[recursion].hypotheses.clone() {
            let Hypothesis {
                ty, ref parameters, ..
            } = self.draft.blocks[existing];
            let (known, its_order) = self.pattern(ty, &parameters.clone());
            if known == pattern && its_order.len() == self.draft.blocks[existing].parameters.len() {
                let mut arguments = decorated.arguments.clone();
                for (&theirs, &ours) in its_order.iter().zip(&order) {
                    arguments[theirs] = decorated.arguments[ours];
                }
                return Some((existing, arguments.into()));
            }
        }
        // Code that never runs has nothing to be precise about.
        let is_dead = self.draft.contexts.is_dead(call.site.context);
        if is_dead || self.draft.blocks[recursion].hypotheses.len() >= MOST_HYPOTHESES {
            return None;
        }
        let (allowed, most) = self.depths(recursion);
        if depth >= allowed {
            // Past the usual depth, go on only while types do not grow: an accumulator's never stops.
            let Recursion {
                limit,
                ref hypotheses,
                ..
            } = self.draft.blocks[recursion];
            let weight = |ty| self.graph.traits(ty).weight;
            let is_light = hypotheses
                .iter()
                .any(|&known| weight(self.draft.blocks[known].ty) >= weight(decorated.ty));
            self.openings.unrolling_diverges |=
                limit.is_none() && depth >= USUAL_DEPTH && !is_light;
            self.openings.cut_unrolling |= depth < most;
            return None;
        }
        let hypothesis = self.draft.blocks.add_hypothesis(Hypothesis {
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
        let ordinals = self.graph.ordinals_in(call.ty);
        if ordinals.len() > MOST_PARAMETERS {
            return None;
        }
        let mut decorated = self.start_decoration(call.ty, call.site.context);
        let parameters: Vec<NodeId> = ordinals
            .iter()
            .map(|&ordinal| decorated.add_parameter(self.graph, ordinal, None))
            .collect();
        let members = self.draft.members(self.graph, call.site.context);
        for (parameter, relation) in decorated
            .parameters
            .iter_mut()
            .zip(self.draft.order(self.graph).relations(&members, &ordinals))
        {
            parameter.is_positive = relation.is_positive;
            parameter.bound = relation
                .below
                .map(|(other, offset)| self.graph.plus(parameters[other], offset));
        }
        let replaced: FxHashMap<_, _> = ordinals.into_iter().zip(parameters).collect();
        decorated.ty = self.graph.replace_sizes(call.ty, &replaced);
        self.decorate_rest(&mut decorated, false);
        Some(decorated)
    }

    /// With the position among `parameters` of each of the pattern's variables.
    fn pattern(&mut self, ty: NodeId, parameters: &[Parameter]) -> (Pattern, Vec<usize>) {
        let occurring = self.graph.ordinals_in(ty);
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
        let recursion = self.draft.blocks[call.unrolled_in].recursion;
        let candidates = self.draft.blocks[recursion].hypotheses.clone();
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
            .map_or_else(Vec::new, |caller| self.draft.blocks.rows(caller));
        let members = self.draft.members(self.graph, call.site.context);
        let (mut bounding, mut strict) = (0_u64, 0_u64);
        for entry in self
            .draft
            .order(self.graph)
            .matrix(&members, &rows, &arguments)
        {
            bounding |= 1 << entry.row;
            strict |= u64::from(entry.relation == Relation::Less) << entry.row;
        }
        Ok((bounding.count_ones() as usize, strict.count_ones() as usize))
    }
}
