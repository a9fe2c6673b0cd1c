//! The trusted kernel that checks subcert certificates.
//!
//! [`check`] assumes that whoever wrote the certificate is lying. It does no I/O, no search and no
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
//! use subcert_certificate::{Certificate, Node, NodeId};
//!
//! let mut certificate = Certificate::default();
//! assert!(subcert_kernel::check(&certificate).is_ok());
//!
//! certificate.nodes.push(Node::Lambda(NodeId(0)));
//! let refusal = subcert_kernel::check(&certificate).unwrap_err();
//! assert_eq!(refusal.to_string(), "node 0: node 0 is missing, or does not come earlier");
//! ```

#![forbid(unsafe_code)]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unreachable,
    clippy::unwrap_used
)]

mod block;
mod calls;
pub mod closure;
mod order;
mod outline;
mod prefix;
mod refusal;
mod rules;
mod substitution;
mod table;
mod work;

use subcert_certificate::{Certificate, TheoremId};

#[doc(hidden)]
pub use prefix::Prefix;
pub use refusal::{Part, Place, Reason, Refusal};
use table::Facts;
pub use table::Sort;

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

/// Checks every theorem of `certificate`.
///
/// Large certificates are checked on the current rayon pool. The result, a refusal included, does
/// not depend on the number of threads.
pub fn check(certificate: &Certificate) -> Result<Checked, Refusal> {
    Ok(check_from(certificate, &[], 0)?.0)
}

/// Takes for granted the `facts` of the first nodes, and the steps of the first `theorems`.
fn check_from(
    certificate: &Certificate,
    facts: &[Facts],
    theorems: usize,
) -> Result<(Checked, Vec<Facts>), Refusal> {
    let run = || {
        let table = table::Table::new(certificate, facts)?;
        outline::check(&table)?;
        let sites = block::sites(certificate, theorems);
        block::check_all(&order::Order::new(&table)?, &sites)?;
        calls::check_well_founded(&table, &sites)?;
        let aborts = outline::aborts(&table);
        Ok((Checked { aborts }, table.facts))
    };
    run().map_err(|refusal: Refusal| refusal.named(certificate))
}
