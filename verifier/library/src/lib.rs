//! The standard library of SubML: every `.typ` file in this crate's folder, or below it.
//!
//! ```
//! let (_, text) = subcert_library::files().find(|&(name, _)| name == "nat.typ").unwrap();
//! assert!(text.contains("type Nat"));
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// The name and text of each file, sorted by name. A name is the file's path from the crate's
/// folder, with `/` after each subfolder.
pub fn files() -> impl ExactSizeIterator<Item = (&'static str, &'static str)> {
    FILES.iter().copied()
}
