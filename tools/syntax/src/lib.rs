//! Reads SubML source into claims.
//!
//! ```
//! use subcert_syntax::{ClaimKind, Loader};
//!
//! let program = Loader::new().load_text("id.typ", "val id : ∀X.X → X = fun x → x")?;
//! let ClaimKind::Val { name, .. } = program.claims()[0].kind else { unreachable!() };
//! assert_eq!(program.text(name), "id");
//! # Ok::<(), subcert_syntax::LoadError>(())
//! ```
//!
//! `subcert-language` gives a text its meaning. This crate is the stable API to that, and has all
//! that decides no meaning: the words of errors, hints, warnings, recovery, and a cache of headers.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod advisor;
mod completeness;
mod declarations;
mod diagnostic;
#[doc(hidden)]
pub mod draft;
mod example;
mod file_graph;
mod group;
mod headers;
mod ill_formed;
pub mod limits;
mod loader;
mod operands;
mod program;
mod queries;
mod released;
mod warnings;
mod wording;

pub use completeness::Completeness;
pub use diagnostic::{Diagnostic, Label, Remedy};
pub use group::Membership;
pub use headers::Headers;
pub use loader::{Checkpoint, LoadError, Loader, Session};
pub use program::Program;
#[doc(hidden)]
pub use queries::{Constructor, ImportedValue, Queries};
pub use released::{Ordinal, OrdinalBase, SuchThat, Term, Type};
pub use subcert_language::files::{Disk, Files, library};
pub use subcert_language::{
    Abbreviation, Auxiliary, Binding, Claim, ClaimId, ClaimKind, Directive, DirectiveKind,
    Expectation, FileId, Fixpoint, HoleId, Layout, LocalId, Position, Sort, SourceFile, Sources,
    Span, Symbol, TermId, TexPiece, TypeId,
};
pub use wording::closest;
