//! What a source may ask for. A source past a limit is an error that names the limit.

/// Bytes in a file and in all that it includes or imports, each file counted once.
pub const SOURCE_BYTES: usize = 64 << 20;
/// Tokens in a file and in all that it includes or imports, each file counted once.
pub const TOKENS: usize = 8_000_000;
/// Levels of brackets, binders and operators, as written or once abbreviations are expanded.
pub const NESTING: u32 = 100_000;
/// Levels of a term once its sugar is removed: a list element or a `let` takes two.
pub const TERM_DEPTH: u32 = 250_000;
/// The `n` of `α+n`, added up through abbreviations.
pub const ORDINAL_OFFSET: u32 = 1_000;
/// The `n` of `rec[n]` and `fix[n]`.
pub const UNROLLINGS: u32 = 100;
/// Decimal digits of a numeral.
pub const NUMERAL_DIGITS: usize = 10_000;
/// The value of a numeral that a pattern, or format 1, spells out.
pub const NUMERAL: u32 = 100_000;
/// Steps taken to translate the nested patterns of one file.
pub const MATCHING_WORK: usize = 5_000_000;
/// Nodes that the translation of one match adds to those of its rows.
pub const MATCH_SIZE: u32 = 500_000;
/// Nodes of one type, written out as a tree with no abbreviation. Each `μ` or `ν` in it counts as
/// one node, and has this limit of its own.
pub const TYPE_SIZE: u32 = 4_000_000;
/// Nodes visited to solve one `type rec` or `type corec`.
pub const TYPE_GROUP_WORK: usize = 4_000_000;
/// Commands, and so claims, counting those of an included file each time it is included.
pub const COMMANDS: usize = 1_000_000;
/// Files being included inside one another.
pub const INCLUDE_DEPTH: usize = 200;
/// Nodes visited while resolving names and expanding abbreviations.
pub const EXPANSION_WORK: usize = 12_000_000;
