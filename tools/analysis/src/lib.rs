//! What an editor shows of a SubML text. It takes text and gives plain data, and needs no file
//! system, clock or thread.
//!
//! ```
//! use subcert_analysis::{Analyser, Input, Position};
//!
//! let mut analyser = Analyser::new();
//! let analysis = analyser.analyse(&Input::new("val id : ∀X.X → X = fun x → y\neval (A, B)"))?;
//! assert_eq!(analysis.diagnostics()[0].message, "unknown name `y`");
//! assert_eq!(analysis.run(None)?.evaluations[0].value.as_deref(), Some("(A, B)"));
//!
//! let analysis = analyser.analyse(&Input::new("val id : ∀X.X → X = fun x → x\neval (A, B)"))?;
//! assert_eq!(analysis.searched(), ["id"]);
//! let hover = analysis.hover(Position::new(0, 28), None)?.unwrap();
//! assert_eq!(hover.code, "x : X");
//! assert!(analysis.certificate(None)?.is_some());
//! # Ok::<(), subcert_analysis::Cancelled>(())
//! ```
//!
//! The kernel checks each new proof before the diagnostics are given. Before any claim is called
//! [proved](Verdict::Proved), or is run, it checks all the proofs together, and the matcher checks
//! that they are about the text. So no verdict rests on the choice of the proofs that are kept.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod analyser;
mod claims;
mod comments;
mod completion;
mod diagnostics;
mod evaluation;
mod fields;
mod fixes;
mod hover;
mod input;
mod loops;
mod names;
mod operators;
mod places;
mod reading;
mod references;
mod rename;
mod rows;
mod signatures;
mod symbols;
mod tokens;

pub use analyser::{Analyser, Analysis, Cancelled};
pub use claims::{Claim, Verdict};
pub use completion::{Completion, CompletionKind, Completions};
pub use diagnostics::{Diagnostic, Label, Severity};
pub use evaluation::{Evaluation, Event, Run};
pub use fixes::Fix;
pub use hover::Hover;
pub use input::Input;
pub use places::{Encoding, File, Location, Position, Range};
pub use reading::Reading;
pub use references::{Mention, references};
pub use rename::{RenameError, renamable, rename};
#[doc(inline)]
pub use subcert_syntax::{Files, Loader};
pub use symbols::{Symbol, SymbolKind};
pub use tokens::TokenKind;
