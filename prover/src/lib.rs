//! The untrusted proof search of subcert.
//!
//! [`current::Prover::prove`] looks for a derivation of every claim of a program. Nothing here is
//! trusted: give the certificate to the kernel before believing it.
//!
//! ```
//! use subcert_prover::current::Prover;
//! use subcert_prover::Control;
//!
//! let source = "val id : ∀X.X → X = fun x → x";
//! let program = subcert_syntax::Loader::new().load_text("id.typ", source).unwrap();
//! let outcome = Prover::new().prove(&program, &Control::default());
//! assert!(subcert_kernel::current::check(&outcome.certificate.unwrap()).is_ok());
//! ```

mod attempt;
mod derivation;
mod explain;
mod export;
mod format_1;
mod forms;
mod fragment;
mod graph;
mod inspect;
mod rules;
mod schedule;
mod sizes;
mod source;
mod support;
mod unknowns;

use std::sync::atomic::AtomicBool;

use subcert_syntax::Diagnostic;

pub use explain::Doubt;
pub use format_1::{Outcome, Prover};
#[doc(hidden)]
pub use schedule::{ProofCache, Reviser, Revision};

/// Ways to watch and to stop a search.
#[derive(Clone, Copy, Default)]
pub struct Control<'c> {
    /// Once it is set, every claim not yet decided fails.
    pub cancel: Option<&'c AtomicBool>,
    /// Called after each distinct claim, with how many are done and how many there are.
    pub progress: Option<&'c (dyn Fn(usize, usize) + Sync)>,
}

/// What became of one claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It has a proof.
    Proved {
        /// Its place among the certificate's claims.
        position: usize,
    },
    /// It is marked `!`, and stayed unproved.
    Refused,
    /// It is marked `?`, and no proof was found.
    Open,
    /// It had to hold and is unproved, or it is marked `!` and was proved. A repeat of a claim that
    /// has failed gets only its title and its place.
    Failed(Diagnostic),
}

/// The prover that may use every version of the format.
pub mod current {
    use subcert_certificate::current::Certificate;

    use crate::Verdict;
    pub use crate::schedule::Prover;

    /// The result of proving a program.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Outcome {
        /// Present unless some claim failed. The kernel has not checked it.
        pub certificate: Option<Certificate>,
        /// One for each claim of the program.
        pub verdicts: Vec<Verdict>,
    }
}
