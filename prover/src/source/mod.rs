//! What the search may know of the program: its claims, their sizes, and what is proved of them.

mod claim_info;
mod environment;

pub use claim_info::{ClaimInfo, collect_infos};
pub use environment::{Definition, Environment, SearchResult, Spelling};
