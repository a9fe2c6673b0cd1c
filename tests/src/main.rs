//! End-to-end tests, through the binaries. A module per topic.
//!
//! `UPDATE_EXPECT=1 cargo test` refreshes the snapshots.

mod hostile_certificates;
pub mod support;
