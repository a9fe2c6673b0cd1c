//! The trusted kernel that checks subcert certificates.
//!
//! [`current::check`] assumes that whoever wrote the certificate is lying. It does no I/O, no search and no
//! unification, and never recurses on the depth of its input. `docs/kernel.md` gives the rules and
//! why they are sound. The modules are best read in this order:
//!
//! | module | checks that |
//! |---|---|
//! | `table` | the nodes are well sorted, well scoped and distinct |
//! | `outline` | the statements, claims and hints are well formed |
//! | `order` | an ordinal is positive, or below another |
//! | `substitution` | `B = A[X := U]` |
//! | `block`, `rules` | each step is an instance of its rule, and each block proves its sequent |
//! | `calls`, [`closure`] | every infinite path through the calls decreases an ordinal for ever |
//!
//! ```
//! use subcert_certificate::current::{Certificate, Node, NodeId};
//! use subcert_kernel::current::check;
//!
//! let mut certificate = Certificate::default();
//! certificate.nodes.push(Node::Linear { constant: 7, terms: vec![], divisor: 2 });
//! assert!(check(&certificate).is_ok());
//!
//! certificate.nodes.push(Node::Family(NodeId(0)));
//! assert_eq!(check(&certificate).unwrap_err().to_string(), "node 1: node 0 is not a type");
//! ```

#![forbid(unsafe_code)]
#![deny(
    clippy::arithmetic_side_effects,
    clippy::expect_used,
    clippy::unwrap_used
)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unreachable)]

mod block;
mod calls;
pub mod closure;
mod order;
mod outline;
mod refusal;
mod rules;
mod substitution;
mod table;
mod work;

use subcert_certificate::{self as format_1, TheoremId};

pub use refusal::{Part, Place, Reason, Refusal, Sort};

/// What the kernel found out about a certificate whose theorems all hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checked {
    aborts: Vec<bool>,
}

impl Checked {
    /// Whether the statement holds `abort`, itself or through the definitions that it uses. Such
    /// a term terminates, but may stop on `abort`.
    pub fn uses_abort(&self, theorem: TheoremId) -> bool {
        self.aborts.get(theorem.index()) != Some(&false)
    }
}

/// [`current::check`], for a certificate of format 1.
pub fn check(certificate: &format_1::Certificate) -> Result<Checked, Refusal> {
    current::check(&certificate.clone().into())
}

/// The entry point for every version of the format.
pub mod current {
    use subcert_certificate::current::Certificate;

    use crate::{Checked, Refusal, block, calls, order::Order, outline, table::Table, work};

    /// Checks every theorem of `certificate`.
    ///
    /// Large certificates are checked on the current rayon pool. The result, a refusal included,
    /// does not depend on the number of threads.
    pub fn check(certificate: &Certificate) -> Result<Checked, Refusal> {
        let run = || {
            let (nodes, table) = (certificate.nodes.len(), Table::new(certificate)?);
            let outline = || outline::check(&table).map(|()| outline::aborts(&table));
            let (order, aborts) = work::both(nodes, || Order::new(&table), outline);
            let (aborts, order, sites) = (aborts?, order?, block::sites(certificate));
            block::check_all(order, &sites)?;
            calls::check_well_founded(table, &sites)?;
            Ok(Checked { aborts })
        };
        run().map_err(|refusal: Refusal| refusal.named(certificate))
    }
}
