//! Guessing unknowns and resuming what they wake, until no task waits, with some backtracking.

use std::mem;

use subcert_certificate::NodeId;

use super::Rules;
use super::strategy::Decoration;
use super::trail::Mark;
use crate::derivation::{Failure, Outcome};
use crate::graph::{Node, UnknownId};
use crate::support::deeper;
use crate::unknowns::{Guess, Guesser, Guesses, Move, Setting, Task, Urgency};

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

/// Which unknowns may be guessed.
type Movable<'m> = &'m dyn Fn(UnknownId) -> bool;

impl<'a> Rules<'a> {
    pub(super) fn guesser(&mut self) -> Guesser<'_, 'a> {
        let setting = Setting {
            is_generalising: self.is_generalising,
            expects_mutual: self.has_group,
            prefers_mu: self.strategy.decoration == Decoration::Inductive,
        };
        Guesser::new(&mut self.unknowns, self.graph, &mut self.draft, setting)
    }

    /// Makes a task wait for the unknowns at the heads of its goal, unless it decides one.
    pub(super) fn suspend(&mut self, task: Task) -> Outcome<()> {
        let goal = task.goal();
        let on = self.unknowns.suspend(self.graph, task);
        for (unknown, other) in on.into_iter().zip([goal.right, goal.left]) {
            if let Some(unknown) = unknown.filter(|&u| self.unknowns.is_pattern(u))
                && self.try_assign(unknown, other)?
            {
                return Ok(());
            }
        }
        if self.strategy.is_eager() {
            self.guess_eagerly(task, on)?;
        }
        Ok(())
    }

    /// Sets an unknown that `ty` is known not to depend on, and resumes what waited for it.
    pub(super) fn assign(&mut self, unknown: UnknownId, ty: NodeId) -> Outcome<()> {
        let mut woken = self.unknowns.solve(&mut self.draft.solutions, unknown, ty);
        while let Some(task) = self.unknowns.next_woken(&mut woken) {
            deeper(|| match task {
                Task::Subtype(goal) => self.subtype(goal),
                Task::Introduce(introduction) => self.resume_introduction(introduction),
                Task::Eliminate(elimination) => self.resume_elimination(elimination),
            })?;
        }
        Ok(())
    }

    /// Sets an unknown unless that would define it in terms of itself, and says which.
    pub(super) fn try_assign(&mut self, unknown: UnknownId, ty: NodeId) -> Outcome<bool> {
        if self
            .draft
            .depends_on(self.graph, ty, |node| node == Node::Unknown(unknown))
        {
            return Ok(false);
        }
        self.assign(unknown, ty).map(|()| true)
    }

    /// Gives a reserved unknown the value `ty` if it can take it, and says whether it did.
    /// Otherwise it is from now on an unknown like any other.
    pub(super) fn fulfil(&mut self, reserved: NodeId, ty: Option<NodeId>) -> Outcome<bool> {
        let Some(unknown) = self
            .graph
            .as_unknown(reserved)
            .filter(|&u| self.draft.solutions.get(u).is_none())
        else {
            return Ok(false);
        };
        self.unknowns.release(unknown);
        ty.map_or(Ok(false), |ty| self.try_assign(unknown, ty))
    }

    /// Gives the unknown the guessed value, and resumes what waited for it.
    fn commit(&mut self, unknown: UnknownId, guess: Guess) -> Outcome<()> {
        self.openings.guessed_types = true;
        let ty = match guess {
            Guess::Familiar(side) => self.familiar(unknown, side),
            _ => self.guesser().value(unknown, guess),
        };
        self.guesser().pass_on_input(unknown, ty);
        let guarded = self.guard_guess(unknown, ty);
        if self.try_assign(unknown, guarded)? {
            return Ok(());
        }
        let knot = self.guesser().tie_knot(unknown, ty, guess);
        self.openings.met_hidden_mu |= knot.may_be_mu;
        if self.try_assign(unknown, knot.ty)? {
            return Ok(());
        }
        let task = self
            .unknowns
            .waiting_for(unknown)
            .next()
            .ok_or(Failure::Unsolved)?;
        Err(Failure::Escape {
            origin: task.goal().origin,
            unknown: self.graph.add(Node::Unknown(unknown)),
            ty,
        })
    }

    /// Solves every unknown that some task waits for.
    pub(super) fn settle(&mut self) -> Outcome<()> {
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
        while let Some(next) = self.guesser().next_move(movable, skipped) {
            let mut outcome = match next {
                Move::Explore(goal) => self.explore(goal),
                Move::Guess(unknown) => {
                    let guesses = self.guesser().guesses(unknown);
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
        let was_guessing = mem::replace(&mut self.is_guessing, guesses.len() > 1);
        let outcome = self.first_that_works(guesses, |rules, guess| {
            rules.spend(GUESS_COST)?;
            rules.commit(unknown, guess)
        });
        self.is_guessing = was_guessing;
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

    fn guess_now(&mut self, unknown: UnknownId) -> Outcome<()> {
        let guesses = self.guesser().guesses(unknown);
        self.try_guesses(unknown, &guesses, &mut Vec::new())
    }

    /// The head of a type that an annotation asks about now, guessed if its bounds allow.
    pub(super) fn force(&mut self, ty: NodeId) -> Outcome<NodeId> {
        let mut previous = None;
        while let Some(unknown) = self.graph.as_unknown(self.head(ty)) {
            if self
                .guesser()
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
        for unknown in self.unknowns.ids() {
            self.spend(1)?;
            if self
                .guesser()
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
    fn guess_eagerly(&mut self, task: Task, on: [Option<UnknownId>; 2]) -> Outcome<()> {
        if on
            .iter()
            .flatten()
            .any(|&unknown| self.unknowns.is_reserved(unknown))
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
