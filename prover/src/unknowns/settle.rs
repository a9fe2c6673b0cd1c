//! Guessing unknowns until no task waits, with some backtracking.

use std::cmp::Reverse;
use std::mem;

use subcert_certificate::NodeId;

use super::Task;
use super::bounds::Urgency;
use super::guess::{Guess, Guesses};
use crate::graph::{Node, UnknownId};
use crate::search::{Goal, Mark, Outcome, Search};

/// How often a failure may undo a guess older than the last one.
const RETREATS: u32 = 24;

const GUESS_COST: u64 = 32;

/// A guess that has alternatives.
struct Choice {
    mark: Mark,
    unknown: UnknownId,
    /// The next one is last.
    others: Guesses,
}

enum Move {
    Guess(UnknownId),
    Explore(Goal),
}

/// Which unknowns may be guessed.
type Movable<'m> = &'m dyn Fn(UnknownId) -> bool;

impl Search<'_> {
    /// Solves every unknown that some task waits for.
    pub fn settle(&mut self) -> Outcome<()> {
        self.settle_only(&|_| true)
    }

    pub(super) fn settle_only(&mut self, movable: Movable) -> Outcome<()> {
        let start = self.mark();
        let mut skipped = Vec::new();
        let mut outcome = self.make_moves(movable, &mut skipped, RETREATS);
        if outcome.as_ref().is_err_and(|failure| !failure.is_final()) {
            // The failure to explain is that of the best guesses, not of the last resort.
            self.undo(start);
            outcome = self.make_moves(movable, &mut skipped, 0);
        }
        skipped
            .into_iter()
            .for_each(|unknown| self.unknowns.touch(unknown));
        outcome
    }

    fn make_moves(
        &mut self,
        movable: Movable,
        skipped: &mut Vec<UnknownId>,
        mut retreats: u32,
    ) -> Outcome<()> {
        let mut choices: Vec<Choice> = Vec::new();
        while let Some(next) = self.next_move(movable, skipped) {
            let mut outcome = match next {
                Move::Explore(goal) => self.explore(goal),
                Move::Guess(unknown) => {
                    let guesses = self.guesses(unknown);
                    self.try_guesses(unknown, &guesses, &mut choices)
                }
            };
            while let Err(failure) = outcome {
                let Some(choice) = choices
                    .pop()
                    .filter(|_| retreats > 0 && !failure.is_final())
                else {
                    return Err(failure);
                };
                retreats -= 1;
                self.undo(choice.mark);
                outcome = self.try_guesses(choice.unknown, &choice.others, &mut choices);
            }
        }
        Ok(())
    }

    /// Keeps the first guess that meets the bounds known now, and remembers the later ones.
    fn try_guesses(
        &mut self,
        unknown: UnknownId,
        guesses: &[Guess],
        choices: &mut Vec<Choice>,
    ) -> Outcome<()> {
        let mark = self.mark();
        let was_guessing = mem::replace(&mut self.unknowns.is_guessing, guesses.len() > 1);
        let outcome = self.first_that_works(guesses, |search, guess| {
            search.spend(GUESS_COST)?;
            search.commit(unknown, guess)
        });
        self.unknowns.is_guessing = was_guessing;
        // An extreme type mends no failure that comes later.
        let later = guesses[outcome? + 1..].iter().copied();
        let others: Guesses = later
            .filter(|guess| !matches!(guess, Guess::Extreme(_)))
            .collect();
        if !others.is_empty() {
            choices.push(Choice {
                mark,
                unknown,
                others,
            });
        }
        Ok(())
    }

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

    fn next_move(&mut self, movable: Movable, skipped: &mut Vec<UnknownId>) -> Option<Move> {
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

    fn guess_now(&mut self, unknown: UnknownId) -> Outcome<()> {
        let guesses = self.guesses(unknown);
        self.try_guesses(unknown, &guesses, &mut Vec::new())
    }

    /// The head of a type that an annotation asks about now, guessed if its bounds allow.
    pub fn force(&mut self, ty: NodeId) -> Outcome<NodeId> {
        let mut previous = None;
        while let Some(unknown) = self.as_unknown(self.head(ty)) {
            if self
                .urgency(unknown)
                .is_some_and(|urgency| urgency <= Urgency::Built)
            {
                self.guess_now(unknown)?;
            } else if previous.replace(unknown) != Some(unknown) {
                self.settle_evident()?;
            } else {
                break;
            }
        }
        Ok(self.head(ty))
    }

    /// Solves the unknowns that have a written type among their bounds.
    fn settle_evident(&mut self) -> Outcome<()> {
        for unknown in self.unknowns.table.keys() {
            self.spend(1)?;
            if self
                .urgency(unknown)
                .is_some_and(|urgency| urgency <= Urgency::Suggested)
            {
                self.guess_now(unknown)?;
            }
        }
        Ok(())
    }

    /// The paper's way: the first constraint decides, except that constructors and projections
    /// are collected. Impredicative encodings often need it, as it never joins.
    pub(super) fn guess_eagerly(&mut self, task: Task, on: [Option<UnknownId>; 2]) -> Outcome<()> {
        if on
            .iter()
            .flatten()
            .any(|&unknown| self.unknowns.table[unknown].is_reserved)
        {
            return Ok(());
        }
        let (lower, upper) = match task {
            Task::Subtype(goal) => (goal.left, goal.right),
            Task::Introduce(introduction) => (introduction.shape, introduction.goal.right),
            Task::Eliminate(elimination) if elimination.parts.rest.is_some() => return Ok(()),
            Task::Eliminate(elimination) => (elimination.goal.left, elimination.parts.shape),
        };
        match (on, self.graph[lower], self.graph[upper]) {
            (_, Node::Sum(_), _)
            | (
                _,
                _,
                Node::Product {
                    extensible: true, ..
                },
            ) => Ok(()),
            ([Some(unknown), Some(_)], ..) => self.assign(unknown, upper),
            ([Some(unknown), None] | [None, Some(unknown)], ..) => self.guess_now(unknown),
            ([None, None], ..) => Ok(()),
        }
    }
}
