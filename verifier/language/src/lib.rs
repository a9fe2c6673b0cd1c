//! Reads SubML source into claims. `verify --source` trusts this crate.
//!
//! It serves the other crates of subcert, and its API may change in any release. The stable one
//! is that of `subcert-syntax`, which also words the [errors](Error) and recovers from them.
//!
//! | module | job |
//! |---|---|
//! | [`files`], [`decode`] | a name to a file, and its bytes to text |
//! | [`lexer`], [`parser`] | a text to a [`tree`], with its sugar removed |
//! | [`matching`] | nested patterns to flat `case`s |
//! | [`resolve`] | one command of a tree to claims of a [`Program`] |
//! | [`loader`] | all the commands of a file and of those that it names, to a [`Source`] |

#![forbid(unsafe_code)]

mod auxiliary;
pub mod decode;
mod directive;
pub mod error;
pub mod files;
pub mod lexer;
pub mod limits;
pub mod loader;
pub mod matching;
mod numeral;
pub mod parser;
mod program;
pub mod resolve;
mod sources;
mod symbols;
mod term;
pub mod token;
pub mod tree;
mod types;

pub use auxiliary::Auxiliary;
pub use directive::{Directive, DirectiveKind, Layout, TexPiece};
use error::{Error, Fault, Limit};
pub use loader::Source;
pub use numeral::Numeral;
pub use program::{Abbreviation, Annex, Claim, ClaimId, ClaimKind, Expectation, Member, Program};
pub use sources::{FileId, Position, SourceFile, Sources, Span};
pub use symbols::{Symbol, Symbols};
pub use term::{Binding, SuchThat, Term, TermId, term_id};
pub use types::{Fixpoint, HoleId, LocalId, Ordinal, OrdinalBase, Sort, Type, TypeId};

/// Runs one level of a recursion whose depth the source decides.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(96 << 10, 2 << 20, level)
}
