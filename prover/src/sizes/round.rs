//! The least solution of the size constraints.
//!
//! Small sizes make calls decrease and results fit, so each variable rises only as far as its lower
//! bounds push it, and as the witnesses that it may mention require.

use std::collections::VecDeque;

use smallvec::SmallVec;
use subcert_certificate::NodeId;

use super::{ConstraintId, Frontier, Interest, SizeSolver};
use crate::derivation::{CallId, Constraint, Demand, Draft, Ladder, Level, Order, Outcome, Role};
use crate::graph::{Graph, Node, SizeId};
use crate::support::Key;

/// A variable that keeps rising is on a cycle that adds to it, and ends at ∞.
const MOST_RISES: u8 = 12;

/// Something to compute again when a variable changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Variable(SizeId),
    Check(ConstraintId),
}

/// A value tried for a variable that no constraint fixes.
#[derive(Clone, Copy, Default)]
pub(super) enum Hint {
    #[default]
    None,
    /// It holds only until a lower bound has a value.
    Seed(Level),
    Floor(Level),
}

#[derive(Default)]
pub(super) struct Slot {
    pub lower_bounds: SmallVec<[ConstraintId; 2]>,
    /// The constraints whose lower side mentions the variable.
    pub outgoing: SmallVec<[ConstraintId; 2]>,
    pub readers: SmallVec<[Reader; 4]>,
    /// The call, and the position in it, that this variable is an argument of.
    pub argument_of: Option<(CallId, usize)>,
    pub hint: Hint,
    pub rises: u8,
    pub is_needed: bool,
    is_queued: bool,
}

/// The state of one variable before a change.
pub(super) struct Before {
    pub variable: SizeId,
    pub level: Level,
    pub rises: u8,
}

/// One round of solving, over the variables from `first` on.
pub(super) struct Round<'s, 'a> {
    pub solver: &'s mut SizeSolver,
    pub graph: &'s mut Graph,
    pub draft: &'s mut Draft<'a>,
    pub first: SizeId,
    slots: Vec<Slot>,
    pub log: Vec<Before>,
}

impl<'s, 'a> Round<'s, 'a> {
    pub fn new(
        solver: &'s mut SizeSolver,
        graph: &'s mut Graph,
        draft: &'s mut Draft<'a>,
        first: SizeId,
    ) -> Self {
        let slots = draft
            .sizes
            .ids_from(first)
            .map(|_| Slot::default())
            .collect();
        Self {
            solver,
            graph,
            draft,
            first,
            slots,
            log: Vec::new(),
        }
    }

    pub fn order(&self) -> Order<'_> {
        self.draft.order(self.graph)
    }

    pub fn slot(&mut self, variable: SizeId) -> &mut Slot {
        &mut self.slots[variable.position() - self.first.position()]
    }

    pub fn level(&self, variable: SizeId) -> Level {
        self.draft.sizes.level(variable)
    }

    pub fn constraint(&self, id: ConstraintId) -> Constraint {
        self.solver.constraints[id]
    }

    /// The variable that is the ordinal, up to an offset, if it is to be solved now.
    pub fn solvable(&self, ordinal: NodeId) -> Option<SizeId> {
        match self.graph[self.graph.split_offset(ordinal).0] {
            Node::Size(variable) if variable >= self.first => {
                (!matches!(*self.draft.sizes.role(variable), Role::Instance { .. }))
                    .then_some(variable)
            }
            _ => None,
        }
    }

    /// The variable that a constraint pushes up.
    pub fn target(&self, constraint: &Constraint) -> Option<SizeId> {
        self.solvable(constraint.upper)
            .filter(|_| constraint.demand != Demand::Positive)
    }

    pub fn solve(&mut self, open: Frontier, interest: &Interest) -> Outcome<()> {
        let checks = self.index_constraints(open);
        self.find_needed(open, &checks, interest)?;
        let mut needed = Vec::new();
        for variable in self.draft.sizes.ids_from(self.first) {
            // ∞ meets every lower bound, and costs the proof nothing.
            let is_needed = self.slot(variable).is_needed;
            self.draft.sizes.set_level(
                variable,
                if is_needed {
                    Level::Open
                } else {
                    Level::Infinite
                },
            );
            needed.extend(is_needed.then_some(variable));
        }
        self.propagate(&needed)?;
        if interest.large.is_empty()
            && needed
                .iter()
                .all(|&variable| self.level(variable) != Level::Open)
        {
            return Ok(());
        }
        for &check in &checks {
            self.check(check);
        }
        if self.draft.sizes.are_layered() {
            self.solve_guards(&checks)?;
        }
        for (variable, nearby) in &interest.large {
            self.maximise(*variable, nearby)?;
        }
        self.seed_open_variables(&needed)
    }

    /// Runs `compute`, and has `reader` told when a variable that it looked at changes.
    fn watching<T>(&mut self, reader: Reader, compute: impl FnOnce(&mut Self) -> T) -> T {
        self.draft.sizes.forget_reads();
        let result = compute(self);
        while let Some(variable) = self.draft.sizes.pop_read() {
            if variable >= self.first && self.slot(variable).readers.last() != Some(&reader) {
                self.slot(variable).readers.push(reader);
            }
        }
        result
    }

    pub fn check(&mut self, id: ConstraintId) -> bool {
        let constraint = self.constraint(id);
        let members = self.draft.members(self.graph, constraint.context);
        self.draft.fuel.charge(4 + members.len() as u64);
        self.watching(Reader::Check(id), |round| {
            round.order().holds(&constraint, &members)
        })
    }

    /// Recomputes these variables, and whatever they affect, until nothing changes.
    pub fn propagate(&mut self, start: &[SizeId]) -> Outcome<()> {
        let mut queue: VecDeque<SizeId> = start.iter().copied().collect();
        start
            .iter()
            .for_each(|&variable| self.slot(variable).is_queued = true);
        while let Some(variable) = queue.pop_front() {
            self.slot(variable).is_queued = false;
            self.draft.fuel.spend(self.graph, 4)?;
            let (level, rises) = (self.level(variable), self.slot(variable).rises);
            let new = if rises < MOST_RISES {
                self.watching(Reader::Variable(variable), |round| {
                    round.least_value(variable)
                })
            } else {
                Level::Infinite
            };
            if new == level || new == Level::Open {
                continue;
            }
            self.log.push(Before {
                variable,
                level,
                rises,
            });
            self.draft.sizes.set_level(variable, new);
            self.slot(variable).rises = rises.saturating_add(1);
            for reader in self.slot(variable).readers.clone() {
                if let Reader::Variable(reader) = reader
                    && !std::mem::replace(&mut self.slot(reader).is_queued, true)
                {
                    queue.push_back(reader);
                }
            }
        }
        Ok(())
    }

    /// The lowest rung common to all its lower bounds that the variable may mention.
    fn least_value(&mut self, variable: SizeId) -> Level {
        let mut ladders = SmallVec::<[Ladder; 4]>::new();
        for id in self.slot(variable).lower_bounds.clone() {
            let constraint = self.constraint(id);
            let members = self.draft.members(self.graph, constraint.context);
            self.draft.fuel.charge(4 + members.len() as u64);
            let offset = self.graph.split_offset(constraint.upper).1;
            ladders.push(
                self.order()
                    .least_upper(&constraint, &members)
                    .shifted(-i64::from(offset)),
            );
        }
        ladders.retain(|ladder| !ladder.is_open || !ladder.rungs.is_empty());
        let hint = match self.slot(variable).hint {
            Hint::Floor(level) => Some(level),
            // An open ladder may have no rung that the variable can mention.
            Hint::Seed(level) if ladders.iter().all(|ladder| ladder.is_open) => Some(level),
            _ => None,
        };
        if let Some(level) = hint {
            let members = self
                .draft
                .members(self.graph, self.draft.sizes.context(variable));
            ladders.push(
                self.order()
                    .ladder(&self.order().positives(&members), level),
            );
        }
        let Some(guide) = ladders.iter().min_by_key(|ladder| ladder.is_open) else {
            return Level::Open;
        };
        for &(base, _) in &guide.rungs {
            let offsets = ladders
                .iter()
                .map(|ladder| ladder.offset_at(base).or(ladder.is_open.then_some(0)));
            if let Some(offset) = offsets
                .into_iter()
                .try_fold(0, |highest, offset| Some(highest.max(offset?)))
                && self.may_mention(variable, base)
            {
                return Level::Finite {
                    base,
                    offset: offset as u32,
                };
            }
        }
        if guide.is_open {
            Level::Open
        } else {
            Level::Infinite
        }
    }

    pub fn may_mention(&mut self, variable: SizeId, witness: NodeId) -> bool {
        if matches!(self.level(variable), Level::Finite { base, .. } if base == witness)
            || self
                .draft
                .sizes
                .own_parameter(variable, self.graph[witness])
                .is_some()
        {
            return true;
        }
        let first = self.first;
        let is_settled = self.solver.settled.contains(&witness)
            || !self.draft.depends_on(
                self.graph,
                witness,
                |node| matches!(node, Node::Size(other) if other >= first),
            );
        if is_settled {
            self.solver.settled.insert(witness);
        }
        is_settled
            || !self.draft.depends_on(self.graph, witness, |node| {
                self.draft.sizes.stands_for(node, variable)
            })
    }
}
