//! The data and encodings of subcert certificates.
//!
//! Nothing here decides whether a certificate is right: that is the kernel's job.

mod hints;
mod index;
mod node;
mod proof;

pub use hints::{Abbreviation, BinderName, Hints};
pub use index::{BlockId, NodeId, StepId, TextId, TheoremId};
pub use node::{Binder, Field, Fixpoint, GeneralSequent, Node, Statement};
pub use proof::{
    Block, Call, Certificate, Claim, ClaimKind, Entry, Judgment, Relation, Rule, Step, Theorem,
};
