//! The data and encodings of subcert certificates.
//!
//! Nothing here decides whether a certificate is right: that is the kernel's job.
//!
//! ```
//! use subcert_certificate::{Certificate, decode};
//!
//! let certificate = Certificate::default();
//! assert_eq!(decode(&certificate.to_binary())?, certificate);
//! assert_eq!(decode(certificate.to_json().as_bytes())?, certificate);
//! # Ok::<(), subcert_certificate::DecodeError>(())
//! ```

#![forbid(unsafe_code)]

mod binary;
mod budget;
mod encoding;
mod hints;
mod identity;
mod index;
mod json;
mod node;
mod proof;

pub use encoding::{
    DecodeError, Encoding, FORMAT_VERSION, MAX_BINARY_BYTES, MAX_DECODED_BYTES, MAX_JSON_BYTES,
    MAX_TABLE_LENGTH, decode,
};
pub use hints::{Abbreviation, BinderName, Hints};
pub use identity::Identity;
pub use index::{BlockId, NodeId, StepId, TextId, TheoremId};
pub use node::{Binder, Field, Fixpoint, GeneralSequent, Node, Statement};
pub use proof::{
    Block, Call, Certificate, Claim, ClaimKind, Entry, Judgment, Relation, Rule, Step, Theorem,
};
