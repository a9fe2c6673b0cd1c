//! The data and encodings of subcert certificates.
//!
//! Nothing here decides whether a certificate is right: that is the kernel's job.
//!
//! The module [`current`] has every version of the format, and is the one to use. The types and
//! functions at the root are those of format 1 alone, and will never change.
//!
//! ```
//! use subcert_certificate::DecodeError;
//! use subcert_certificate::current::{Certificate, Node, decode};
//!
//! let mut certificate = Certificate::default();
//! assert_eq!(certificate.format_version(), 1);
//! assert!(subcert_certificate::decode(&certificate.to_binary()).is_ok());
//!
//! certificate.nodes.push(Node::Linear { constant: 7, terms: vec![], divisor: 1 });
//! assert_eq!(certificate.format_version(), 2);
//! assert_eq!(decode(&certificate.to_binary())?, certificate);
//! assert_eq!(decode(certificate.to_json().as_bytes())?, certificate);
//!
//! let in_format_1 = subcert_certificate::decode(&certificate.to_binary());
//! assert_eq!(in_format_1, Err(DecodeError::LaterVersion(2)));
//! # Ok::<(), DecodeError>(())
//! ```

#![forbid(unsafe_code)]

mod binary;
mod budget;
mod encoding;
mod format_1;
mod hints;
mod identity;
mod index;
mod json;
mod metered;
mod node;
mod proof;
mod shape;

pub use encoding::{
    DecodeError, Encoding, MAX_BINARY_BYTES, MAX_DECODED_BYTES, MAX_JSON_BYTES, MAX_TABLE_LENGTH,
};
pub use format_1::{Block, Certificate, FORMAT_VERSION, Node, Rule, Step, Theorem, decode};
pub use hints::{Abbreviation, BinderName, Hints};
pub use identity::Identity;
pub use index::{BlockId, NodeId, StepId, TextId, TheoremId};
pub use node::{Binder, Field, Fixpoint, GeneralSequent, Statement};
pub use proof::{Call, Claim, ClaimKind, Entry, Judgment, Relation};

/// Certificates in any version of the format.
///
/// A later release may add nodes and rules. `From` brings a certificate of format 1 here, and
/// `TryFrom` takes one back. What the versions share is also at the root of the crate.
pub mod current {
    pub use crate::encoding::{FORMAT_VERSION, decode};
    pub use crate::identity::MAX_SPELLINGS;
    pub use crate::node::Node;
    pub use crate::proof::{Block, Certificate, Fact, Facts, Rule, Step, Theorem};
    pub use crate::shape::{Atom, Child, Scope, Sort};
    #[doc(no_inline)]
    pub use crate::{
        Abbreviation, Binder, BinderName, BlockId, Call, Claim, ClaimKind, DecodeError, Encoding,
        Entry, Field, Fixpoint, GeneralSequent, Hints, Identity, Judgment, MAX_BINARY_BYTES,
        MAX_DECODED_BYTES, MAX_JSON_BYTES, MAX_TABLE_LENGTH, NodeId, Relation, Statement, StepId,
        TextId, TheoremId,
    };
}
