//! Values for the variables that no lower bound fixes, such as the size of a fresh `[]`.
//!
//! There is no ordinal 0 to give them. So the ordinals that they flow towards are tried in turn,
//! and the one that does the constraints and the calls least harm is kept.

use subcert_certificate::NodeId;

use super::ConstraintId;
use super::round::{Before, Hint, Reader, Round};
use crate::derivation::{Level, Outcome, Role};
use crate::graph::SizeId;

/// How many variables downstream are searched for ordinals.
const HORIZON: usize = 48;

const MOST_CANDIDATES: usize = 12;

/// The effect of a value: checks broken, then size information lost. Less is better.
type Harm = (i32, i32);

/// What lies downstream of a variable.
#[derive(Default)]
struct Surroundings {
    ordinals: Vec<NodeId>,
    positives: Vec<NodeId>,
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

impl Round<'_, '_> {
    pub(super) fn seed_open_variables(&mut self, needed: &[SizeId]) -> Outcome<()> {
        // Values flow from the sources. An argument that nothing constrains takes what is left.
        let mut order = needed.to_vec();
        order.sort_by_cached_key(|&variable| {
            let slot = self.slot(variable);
            (
                slot.lower_bounds.is_empty() && slot.argument_of.is_some(),
                !slot.lower_bounds.is_empty(),
            )
        });
        for variable in order {
            if self.level(variable) == Level::Open {
                let candidates = self.small_candidates(variable);
                let mut best = ((i32::MAX, 0), Level::Infinite);
                for &candidate in candidates.iter().filter(|_| candidates.len() > 1) {
                    if let Some(harm) = self
                        .rehearse(variable, Hint::Seed(candidate))?
                        .filter(|&harm| harm < best.0)
                    {
                        best = (harm, candidate);
                    }
                    if best.0 <= (0, 0) {
                        break;
                    }
                }
                self.apply(variable, Hint::Seed(best.1))?;
            }
        }
        // Only a variable that waits on itself can still be open.
        for &variable in needed {
            if self.level(variable) == Level::Open {
                self.apply(variable, Hint::Floor(Level::Infinite))?;
            }
        }
        Ok(())
    }

    /// Raises the variable as far as the checks allow.
    pub(super) fn maximise(&mut self, variable: SizeId, nearby: &[NodeId]) -> Outcome<()> {
        if variable < self.first || !self.slot(variable).is_needed {
            return Ok(());
        }
        let Surroundings {
            mut ordinals,
            positives,
        } = self.surroundings(variable);
        for &ordinal in nearby.iter().chain(&positives) {
            if let Level::Finite { base, .. } = self.order().level(ordinal) {
                add_once(&mut ordinals, base);
            }
        }
        let known = positives.iter().copied().collect();
        let finite = ordinals
            .iter()
            .take(MOST_CANDIDATES)
            .flat_map(|&base| (0..3).map(move |offset| Level::Finite { base, offset }));
        let mut best = None;
        for candidate in [Level::Infinite].into_iter().chain(finite) {
            let is_larger = best.is_none_or(|best| {
                best != Level::Infinite && self.order().ladder(&known, best).reaches(candidate)
            });
            if is_larger
                && self
                    .rehearse(variable, Hint::Floor(candidate))?
                    .is_some_and(|harm| harm.0 <= 0)
            {
                best = Some(candidate);
            }
        }
        best.map_or(Ok(()), |level| self.apply(variable, Hint::Floor(level)))
    }

    pub(super) fn apply(&mut self, variable: SizeId, hint: Hint) -> Outcome<()> {
        self.slot(variable).hint = hint;
        self.propagate(&[variable])
    }

    /// The harm that a hint would do, or none if it gives the variable no value.
    pub(super) fn rehearse(&mut self, variable: SizeId, hint: Hint) -> Outcome<Option<Harm>> {
        let (start, old_hint) = (self.log.len(), self.slot(variable).hint);
        self.apply(variable, hint)?;
        let has_value = self.level(variable) != Level::Open;
        let mut changed: Vec<SizeId> = self.log[start..]
            .iter()
            .map(|before| before.variable)
            .collect();
        changed.sort_unstable();
        changed.dedup();
        let mut checks = Vec::new();
        for &changed in &changed {
            checks.extend(
                self.slot(changed)
                    .readers
                    .iter()
                    .filter_map(|reader| match *reader {
                        Reader::Check(check) => Some(check),
                        Reader::Variable(_) => None,
                    }),
            );
        }
        checks.sort_unstable();
        checks.dedup();

        let after = self.harm(&changed, &checks);
        for Before {
            variable,
            level,
            rises,
        } in self.log.split_off(start).into_iter().rev()
        {
            self.draft.sizes.set_level(variable, level);
            self.slot(variable).rises = rises;
        }
        self.slot(variable).hint = old_hint;
        let before = self.harm(&changed, &checks);
        Ok(has_value.then_some((after.0 - before.0, after.1 - before.1)))
    }

    fn harm(&mut self, variables: &[SizeId], checks: &[ConstraintId]) -> Harm {
        let broken = checks.iter().filter(|&&check| !self.check(check)).count();
        (
            broken as i32,
            variables.iter().map(|&variable| self.loss(variable)).sum(),
        )
    }

    /// How far a call's argument is from decreasing, or a hypothesis from preserving a size.
    fn loss(&mut self, variable: SizeId) -> i32 {
        const UNRELATED: i32 = 6;
        let level = self.level(variable);
        if level == Level::Open {
            return 0;
        }
        if let Role::Dependent(_) = *self.draft.sizes.role(variable) {
            return match level {
                Level::Finite { offset, .. } => offset.min(3) as i32,
                _ => UNRELATED,
            };
        }
        let Some((call, position)) = self.slot(variable).argument_of else {
            return 0;
        };
        let call = &self.draft.blocks[call];
        let (Some(caller), callee, context) = (call.caller, call.callee, call.context) else {
            return 0;
        };
        let mut others = call.arguments.to_vec();
        others.remove(position);
        let members = self.draft.members(self.graph, context);
        let positives = self.order().positives(&members);
        let ladder = self.order().ladder(&positives, level);
        // Arguments that trade places only decrease together if each answers to another ordinal.
        let is_taken = |ordinal| {
            let mut ladders = others
                .iter()
                .map(|&other| self.order().ladder(&positives, self.order().level(other)));
            self.solver.spreads_arguments && ladders.any(|other| other.offset_at(ordinal).is_some())
        };
        let losses = self
            .draft
            .blocks
            .rows(caller)
            .into_iter()
            .enumerate()
            .filter_map(|(row, ordinal)| {
                let offset = ladder.offset_at(ordinal).filter(|&offset| offset <= 0)?;
                let is_moved = caller == callee && row != position;
                Some(
                    i32::from(offset == 0)
                        + if is_taken(ordinal) {
                            4
                        } else {
                            2 * i32::from(is_moved)
                        },
                )
            });
        losses.min().unwrap_or(UNRELATED)
    }

    /// For each ordinal downstream, the lowest ones known below it; then ∞.
    fn small_candidates(&mut self, variable: SizeId) -> Vec<Level> {
        let Surroundings {
            ordinals,
            positives,
        } = self.surroundings(variable);
        let known = positives.iter().copied().collect();
        let mut below = Vec::new();
        for &positive in &positives {
            let ladder = self.order().ladder(&known, Level::exactly(positive));
            if ordinals
                .iter()
                .any(|&ordinal| ladder.offset_at(ordinal).is_some())
            {
                below.push((ladder.rungs.len(), self.graph.anything_below(positive)));
            }
        }
        for &ordinal in &ordinals {
            below.push((
                self.order()
                    .ladder(&known, Level::exactly(ordinal))
                    .rungs
                    .len()
                    - 1,
                ordinal,
            ));
        }
        // Of two at the same depth, the one in use joins with more than a new one does.
        below.reverse();
        below.sort_by_key(|&(depth, _)| std::cmp::Reverse(depth));
        let finite = below
            .into_iter()
            .take(MOST_CANDIDATES)
            .map(|(_, ordinal)| Level::exactly(ordinal));
        finite.chain([Level::Infinite]).collect()
    }

    fn surroundings(&mut self, variable: SizeId) -> Surroundings {
        let mut found = Surroundings::default();
        let mut contexts = vec![self.draft.sizes.context(variable)];
        let mut reached = vec![variable];
        let mut next = 0;
        while let Some(&current) = reached.get(next).filter(|_| next < HORIZON) {
            next += 1;
            let mut ordinals = Vec::new();
            if let Some(caller) = self
                .slot(current)
                .argument_of
                .and_then(|(call, _)| self.draft.blocks[call].caller)
            {
                ordinals.extend(self.draft.blocks.rows(caller));
            }
            if let Role::Dependent(hypothesis) = *self.draft.sizes.role(current) {
                ordinals.extend(self.draft.blocks.rows(hypothesis));
            }
            for id in self
                .slot(current)
                .outgoing
                .clone()
                .into_iter()
                .take(HORIZON)
            {
                let constraint = self.constraint(id);
                add_once(&mut contexts, constraint.context);
                ordinals.push(constraint.upper);
                if let Some(target) = self
                    .target(&constraint)
                    .filter(|&target| self.slot(target).is_needed)
                {
                    add_once(&mut reached, target);
                }
            }
            self.draft.fuel.charge(4 + ordinals.len() as u64);
            for ordinal in ordinals {
                if let Level::Finite { base, .. } = self.order().level(ordinal) {
                    add_once(&mut found.ordinals, base);
                }
            }
        }
        for context in contexts {
            let members = self.draft.members(self.graph, context);
            self.draft.fuel.charge(members.len() as u64);
            for positive in self.order().positives(&members) {
                add_once(&mut found.positives, positive);
            }
        }
        found
    }
}
