//! The titles of the failures that a loop in the program would explain.

use subcert_syntax::Diagnostic;

const NOT_TERMINATING: &str = " not proved to terminate";
const MISFIT: &str = " do not fit";
const GAVE_UP: &str = " is not proved: the search ";

/// Why a claim failed, when no type was found to clash with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// It is well typed, and only its termination is not proved.
    Termination,
    /// Its sizes do not fit, or the search gave up.
    Typing,
}

impl Doubt {
    /// That of the reason for a failed verdict, if it has one.
    pub fn of(reason: &Diagnostic) -> Option<Self> {
        let title = &reason.message;
        if title.ends_with(NOT_TERMINATING) {
            Some(Self::Termination)
        } else {
            (title.ends_with(MISFIT) || title.contains(GAVE_UP)).then_some(Self::Typing)
        }
    }
}

/// `subject` may list several members of a group.
pub(super) fn unproved(subject: &str) -> Diagnostic {
    let is_plural = subject.starts_with('`') && subject.contains("` and ");
    let verb = if is_plural { "are" } else { "is" };
    Diagnostic::new(format!("{subject} {verb}{NOT_TERMINATING}"))
}

pub(super) fn misfit(subject: &str) -> Diagnostic {
    Diagnostic::new(format!("the sizes in {subject}{MISFIT}"))
}

pub(super) fn gave_up(subject: &str, cause: &str) -> Diagnostic {
    Diagnostic::new(format!("{subject}{GAVE_UP}{cause}"))
}
