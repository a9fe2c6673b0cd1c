//! Undoing a guess.
//!
//! Steps, frames and variables that an undone guess made stay in their tables, where nothing
//! refers to them any more; a step that it justified is justified again by the next guess.

use super::{Outcome, Search};
use crate::graph::UnknownId;
use crate::recursion::CallId;
use crate::sizes::SizesMark;
use crate::unknowns::TaskId;

/// A change to the unknowns that can be reverted.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Solved(UnknownId),
    Released(UnknownId),
    Awaited(UnknownId),
    Resumed(TaskId),
}

/// A state that the search can return to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    trail: usize,
    sizes: SizesMark,
    calls: CallId,
    postponed: usize,
    explored: usize,
}

impl Search<'_> {
    pub fn record(&mut self, change: Change) {
        self.trail.push(change);
    }

    pub fn mark(&self) -> Mark {
        Mark {
            trail: self.trail.len(),
            sizes: self.sizes.mark(),
            calls: self.recursions.calls.next_key(),
            postponed: self.unknowns.postponed.len(),
            explored: self.unknowns.explored,
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.charge((self.trail.len() - mark.trail) as u64);
        for change in self.trail.drain(mark.trail..).rev() {
            self.unknowns.revert(change);
        }
        self.sizes.undo(mark.sizes);
        self.recursions.calls.truncate(mark.calls);
        self.unknowns.postponed.truncate(mark.postponed);
        self.unknowns.explored = mark.explored;
    }

    /// Keeps the first option that `attempt` accepts, and gives its position. If there is none, the
    /// search is left as the first option left it, since that failure is the one to explain.
    pub fn first_that_works<T: Copy>(
        &mut self,
        options: &[T],
        mut attempt: impl FnMut(&mut Self, T) -> Outcome<()>,
    ) -> Outcome<usize> {
        let mark = self.mark();
        for (position, &option) in options.iter().enumerate() {
            match attempt(self, option) {
                Ok(()) => return Ok(position),
                Err(failure) if failure.is_final() || options.len() == 1 => return Err(failure),
                Err(_) => self.undo(mark),
            }
        }
        attempt(self, options[0]).map(|()| 0)
    }
}
