//! Prints the terms, types and ordinals of a certificate, as SubML text or as LaTeX.
//!
//! ```
//! use subcert_certificate::current::{Binder, Certificate, Node, NodeId};
//! use subcert_notation::current::Printer;
//!
//! let nodes = vec![
//!     Node::TypeVar(0),
//!     Node::Arrow(NodeId(0), NodeId(0)),
//!     Node::Forall(Binder::Type, NodeId(1)),
//! ];
//! let certificate = Certificate { nodes, ..Certificate::default() };
//! assert_eq!(Printer::new(&certificate).node(NodeId(2)), "∀X.X → X");
//! ```
//!
//! The certificate's hints are not trusted. A name is used only where it cannot be mistaken for
//! another, and [`Printer::definitions`] spells out every abbreviation that was printed.

mod abbreviations;
mod annotations;
mod claims;
pub mod escape;
mod facts;
mod format_1;
mod groups;
mod legend;
mod literals;
mod lookalikes;
mod matching;
mod numbers;
mod output;
mod patterns;
mod printer;
mod scope;
mod sequents;
mod sharing;
mod table;
mod terms;
mod types;

use std::ops::Range;

use subcert_certificate::NodeId;

pub use annotations::Annotation;
pub use format_1::{Addresses, Printer};
pub use legend::Definition;
pub use patterns::Argument;
pub use table::Supplement;

/// The printer for every version of the format.
pub mod current {
    pub use crate::claims::Addresses;
    pub use crate::printer::Printer;
}

/// Stands for what was left out of a phrase that is too long. It is not SubML.
pub const ELLIPSIS: &str = "⟨…⟩";

/// The language of the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// SubML source.
    #[default]
    Text,
    /// LaTeX in math mode. It is ASCII, and needs no package.
    Latex,
}

/// How to print. They may change between phrases.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    pub style: Style,
    /// The length in bytes past which the rest of a phrase is left out.
    pub limit: usize,
    /// Folds types into abbreviations.
    pub fold: bool,
    /// Names a long type that several statements or types hold, if no abbreviation does:
    /// `Type_1`. Only [`Printer::definitions`] says what such a name means.
    pub share: bool,
    /// Writes `(fun x → t) u` with `let` or `;`.
    pub lets: bool,
    /// How many nested records, cases and lets are spread over lines.
    pub breaks: u32,
    /// Writes as a derivation does: type witnesses and closed fixpoints go to the legend, and
    /// `t.C` is the payload of `t`. Such text does not read back.
    pub brief: bool,
    /// The letter for the parameters of a general sequent.
    pub parameter: char,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            style: Style::Text,
            limit: 1 << 16,
            fold: true,
            share: false,
            lets: true,
            breaks: 0,
            brief: false,
            parameter: 'α',
        }
    }
}

/// Something that is printed by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Named {
    /// A witness or a fixpoint, defined by [`Printer::legend`]; or a [shared](Options::share) type.
    Node(NodeId),
    /// A position among the hints' abbreviations, defined by [`Printer::definitions`].
    Abbreviation(usize),
    /// A position among the claims.
    Claim(usize),
}

/// Where a name stands in a phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    pub bytes: Range<usize>,
    pub target: Named,
}

/// Runs one level of a recursion whose depth the certificate decides.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 128 << 10;
    const SEGMENT: usize = 1 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
