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
//! A file's bytes are decoded, cut into tokens and parsed once, however often it is included.
//! Its commands are then resolved in order, against the definitions that precede them.

#![forbid(unsafe_code)]

mod auxiliary;
mod catalogue;
mod completeness;
mod decode;
mod diagnostic;
mod directive;
#[doc(hidden)]
pub mod draft;
mod files;
mod group;
mod lexer;
pub mod limits;
mod loader;
mod matching;
mod misleading;
mod numeral;
mod parser;
mod program;
mod resolve;
mod sources;
mod symbols;
mod term;
mod token;
mod tree;
mod types;

pub use auxiliary::Auxiliary;
pub use completeness::Completeness;
#[doc(hidden)]
pub use diagnostic::Remedy;
pub use diagnostic::{Diagnostic, FileId, Label, Span};
pub use directive::{Directive, DirectiveKind, Layout, TexPiece};
pub use files::library;
#[doc(hidden)]
pub use files::{Disk, Files};
pub use group::Membership;
#[doc(hidden)]
pub use loader::Headers;
pub use loader::{Checkpoint, LoadError, Loader, Session};
#[doc(hidden)]
pub use matching::Constructor;
pub use program::{Abbreviation, Claim, ClaimId, ClaimKind, Expectation, Program};
#[doc(hidden)]
pub use resolve::closest;
pub use sources::{Position, SourceFile, Sources};
pub use symbols::Symbol;
pub use term::{Binding, SuchThat, Term, TermId};
pub use types::{Fixpoint, HoleId, LocalId, Ordinal, OrdinalBase, Sort, Type, TypeId};

/// Runs one level of a recursion whose depth the source decides.
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(96 << 10, 2 << 20, level)
}
