//! From a path to the bytes of a certificate.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use subcert_certificate::MAX_JSON_BYTES;

use crate::Failure;

/// The bytes of a certificate. One past the limit is enough for the decoder to say so.
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let limit = MAX_JSON_BYTES as u64 + 1;
    let read = || -> io::Result<_> {
        let file = File::open(path)?;
        let expected = file.metadata()?.len().min(limit) as usize;
        let mut bytes = Vec::with_capacity(expected);
        file.take(limit).read_to_end(&mut bytes).map(|_| bytes)
    };
    read().map_err(|error| Failure::io("read", path, &error))
}
