//! Numbers that stand for values. They only choose which proof to try, so a collision cannot make
//! a false claim pass.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;

pub type Digest = u64;

pub fn digest(value: impl Hash) -> Digest {
    FixedState::default().hash_one(value)
}

/// For a value that is not at hand all at once.
pub fn digester() -> impl Hasher {
    FixedState::default().build_hasher()
}
