//! Undoing a guess.
//!
//! Steps, frames and variables that an undone guess made stay in their tables, where nothing
//! refers to them any more; a step that it justified is justified again by the next guess.

use super::Rules;
use crate::derivation::{CallId, Outcome};
use crate::sizes::SizesMark;
use crate::unknowns::UnknownsMark;

/// A state that the search can return to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    unknowns: UnknownsMark,
    sizes: SizesMark,
    calls: CallId,
}

impl Rules<'_> {
    pub fn mark(&self) -> Mark {
        Mark {
            unknowns: self.unknowns.mark(),
            sizes: self.sizes.mark(),
            calls: self.draft.blocks.next_call(),
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.unknowns.undo(&mut self.draft, mark.unknowns);
        self.sizes.undo(mark.sizes);
        self.draft.blocks.forget_calls_from(mark.calls);
    }

    /// Keeps the first option that `attempt` accepts, and gives its position. If there is none, the
    /// search is left as the first option left it, since that failure is the one to explain.
    pub(super) fn first_that_works<T: Copy>(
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
