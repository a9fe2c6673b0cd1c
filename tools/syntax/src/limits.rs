//! What a source may ask for. A source past a limit is an error that names the limit.

pub use subcert_language::limits::*;

/// Errors reported in one run.
pub const ERRORS: usize = 20;
/// Errors reported in a text that is being edited.
pub(crate) const DRAFT_ERRORS: usize = 200;
/// Uses of a module that is not imported for which advice is kept.
pub(crate) const STRAY_MODULES: usize = 1_000;
/// Tokens supplied to one ill-formed command of a text that is being edited.
pub(crate) const REPAIRS: usize = 16;
/// Tokens read again to repair all the commands of such a text.
pub(crate) const REPAIR_WORK: usize = 200_000;
/// Bytes of its faulty commands that are resolved again, once for each name that is left blank.
pub(crate) const SKETCH_WORK: usize = 2_000_000;
/// The most warnings kept of one source.
pub(crate) const WARNINGS: usize = 20;
