//! Which unknown to guess next, and which may not be generalised.

use std::cmp::Reverse;
use std::mem;

use rustc_hash::FxHashSet;
use subcert_certificate::NodeId;

use super::{Guesser, Task, Urgency};
use crate::derivation::Goal;
use crate::graph::{Has, Node, UnknownId};

pub enum Move {
    Guess(UnknownId),
    Explore(Goal),
}

impl Guesser<'_, '_> {
    /// Ranks again the unknowns whose bounds have changed. Ranking reads all the bounds, and the
    /// element type of a long list gains one at each move, so such an unknown sits out some moves.
    fn refresh_agenda(&mut self, is_urgent: bool) {
        const BOUNDS_PER_MOVE: usize = 32;
        for unknown in mem::take(&mut self.unknowns.stale) {
            let state = &mut self.unknowns.table[unknown];
            if state.moves_to_sit_out > 0 && !is_urgent {
                state.moves_to_sit_out -= 1;
                self.unknowns.stale.push(unknown);
                continue;
            }
            state.is_stale = false;
            state.moves_to_sit_out = (state.tasks.len() / BOUNDS_PER_MOVE) as u32;
            if let Some(urgency) = self.urgency(unknown) {
                self.unknowns.agenda.push(Reverse((urgency, unknown)));
            }
        }
    }

    /// Passes over the unknowns that are not `movable`, and adds them to `skipped`.
    pub fn next_move(
        &mut self,
        movable: &dyn Fn(UnknownId) -> bool,
        skipped: &mut Vec<UnknownId>,
    ) -> Option<Move> {
        self.refresh_agenda(false);
        loop {
            if self.unknowns.agenda.is_empty() {
                self.refresh_agenda(true);
            }
            let best = self.unknowns.agenda.peek().map(|entry| entry.0);
            if let Some(&goal) = self.unknowns.postponed.get(self.unknowns.explored)
                && best.is_none_or(|(urgency, _)| urgency > Urgency::Built)
            {
                self.unknowns.explored += 1;
                return Some(Move::Explore(goal));
            }
            let (urgency, unknown) = self.unknowns.agenda.pop()?.0;
            match self.urgency(unknown) {
                None => {}
                Some(_) if !movable(unknown) => skipped.push(unknown),
                Some(current) if current != urgency => {
                    self.unknowns.agenda.push(Reverse((current, unknown)))
                }
                Some(_) => {
                    // If the guess is undone before it is made, the unknown must come up again.
                    self.unknowns.touch(unknown);
                    return Some(Move::Guess(unknown));
                }
            }
        }
    }

    /// The unknowns from `first` on that the older ones may still have a say in.
    pub fn anchored(&mut self, first: UnknownId) -> FxHashSet<UnknownId> {
        let mut anchored = FxHashSet::default();
        let mut pending: Vec<UnknownId> = self
            .unknowns
            .table
            .keys()
            .take_while(|&u| u < first)
            .collect();
        while let Some(unknown) = pending.pop() {
            self.draft.fuel.charge(1);
            let mut types: Vec<NodeId> = self.draft.solutions.get(unknown).into_iter().collect();
            for task in self.unknowns.waiting_for(unknown) {
                match task {
                    Task::Subtype(goal) => types.extend([goal.left, goal.right]),
                    Task::Introduce(introduction) => types.push(introduction.shape),
                    Task::Eliminate(elimination) => {
                        types.extend(
                            elimination
                                .parts
                                .rest
                                .into_iter()
                                .chain([elimination.parts.shape]),
                        );
                    }
                }
            }
            for ty in types {
                for node in self
                    .graph
                    .collect(ty, Has::UNKNOWN, |node| matches!(node, Node::Unknown(_)))
                {
                    pending.extend(
                        self.graph
                            .as_unknown(node)
                            .filter(|&u| u >= first && anchored.insert(u)),
                    );
                }
            }
        }
        anchored
    }
}
