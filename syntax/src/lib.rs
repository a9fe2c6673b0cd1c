//! Reads SubML source into claims.

mod diagnostic;
mod program;
mod term;
mod types;

pub use diagnostic::{Diagnostic, FileId, Label, Span};
pub use program::{Abbreviation, Claim, ClaimId, ClaimKind, Expectation, Program, Symbol};
pub use term::{Binding, SuchThat, Term, TermId};
pub use types::{Fixpoint, HoleId, LocalId, Ordinal, OrdinalBase, Sort, Type, TypeId};
