//! The untrusted proof search of subcert.
