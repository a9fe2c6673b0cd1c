//! Linked certificates. Each holds the theorems of one module, and cites those of others.
//!
//! Nothing here is trusted: all that comes out is an ordinary certificate, for the kernel and the
//! matcher to check. The crate serves the commands of subcert, and its API may change in any release.
//!
//! | module | job |
//! |---|---|
//! | `part` | a linked certificate, and its two encodings |
//! | `citations` | where a citation leads, and the order in which to link |
//! | `nodes`, `tables` | copy nodes and theorems from one certificate into another |
//! | `strays` | frees each proof of the constants that only an annotation mentions |
//! | `split` | cuts the certificate of many modules into parts |
//! | `compare` | whether a part that is there need be replaced |
//! | `link` | puts parts together |
//! | `select` | takes out of that the certificate that one module would have on its own |

#![forbid(unsafe_code)]

mod citations;
mod compare;
mod link;
mod nodes;
mod part;
mod select;
mod split;
mod strays;
mod tables;

use std::path::PathBuf;

pub use citations::{in_order, module_of};
pub use link::{Linked, Linker, Modules};
pub use part::{Citation, Part, VERSION, is_linked};
pub use select::select;
pub use split::{Module, Splitter};
pub use strays::without_strays;

/// Why a part cannot be linked. A module is known by the real path of its source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It cites a module that has not been linked.
    Absent(PathBuf, Box<Citation>),
    /// The cited module has no theorem of that identity.
    Changed(PathBuf, Box<Citation>),
    /// Its citations lead through these modules, of which the last cites the first.
    Cyclic(Vec<PathBuf>),
    Damaged(&'static str),
    /// Together with the parts before it, it is more than one certificate may hold.
    TooLarge,
}
