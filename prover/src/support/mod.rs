//! Containers and stack growth, which know nothing of proofs.

mod digest;
mod fuel_pool;
mod interner;
mod memo;
mod table;

pub use digest::{Digest, digest, digester};
pub use fuel_pool::{FuelPool, FuelShare};
pub use interner::{Interner, Lists, Positions, ShortHash};
pub use memo::{Memo, SPARSE};
pub(crate) use table::index_type;
pub use table::{Key, Table};

/// Runs one level of a recursion whose depth the input decides.
pub fn deeper<T>(recurse: impl FnOnce() -> T) -> T {
    const HEADROOM: usize = 128 << 10;
    const SEGMENT: usize = 8 << 20;
    stacker::maybe_grow(HEADROOM, SEGMENT, recurse)
}
