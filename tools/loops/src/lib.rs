//! Tells a wrong program from a weak prover, by looking for a well-typed input that loops.
//!
//! ```
//! use subcert_prover::current::Prover;
//! use subcert_prover::Control;
//! use subcert_syntax::Loader;
//!
//! let source = "type rec Nat = [Z | S of Nat]
//!               val rec f : Nat → Nat = fun n → case n of Z → Z | S _ → f (S n)";
//! let program = Loader::new().load_text("f.typ", source)?;
//! let mut verdicts = Prover::new().prove(&program, &Control::default()).verdicts;
//! let counterexamples = subcert_loops::revise(&program, &mut verdicts, None);
//! assert_eq!(counterexamples[0].term, "f 1");
//! # Ok::<(), subcert_syntax::LoadError>(())
//! ```
//!
//! A loop is reported only when it is known: a call repeats, or there is a proof that it never ends.
//! Nothing here is trusted, and no certificate depends on it.
//!
//! | module | job |
//! |---|---|
//! | `values`, `machine` | hash-consed values with variables, and their evaluation |
//! | `run` | one run, which notices a call that repeats |
//! | `recurrence` | a proof that a call never ends |
//! | `types`, `inference`, `offers`, `inputs` | the well-typed ways to fill a hole in an input |
//! | `search` | which input to try next |
//! | `printer`, `message` | the input as source text, and the diagnostic |

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod budget;
mod inference;
mod inputs;
mod machine;
mod message;
mod offers;
mod printer;
mod recurrence;
mod review;
mod run;
mod search;
mod terms;
mod types;
mod values;

pub use review::{Counterexample, Review, review, revise};
