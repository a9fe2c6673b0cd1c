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
        #[cfg(unix)]
        if let Some(bytes) = read_in_parallel(&file, expected) {
            return Ok(bytes);
        }
        let mut bytes = Vec::with_capacity(expected);
        file.take(limit).read_to_end(&mut bytes).map(|_| bytes)
    };
    read().map_err(|error| Failure::io("read", path, &error))
}

/// A large file, if it has just this length. Its position does not move.
#[cfg(unix)]
fn read_in_parallel(file: &File, length: usize) -> Option<Vec<u8>> {
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    const CHUNK: usize = 2 << 20;
    let mut bytes = (length > CHUNK).then(|| vec![0; length])?;
    let chunks = bytes.par_chunks_mut(CHUNK).enumerate();
    let fill = |(index, chunk)| file.read_exact_at(chunk, (index * CHUNK) as u64);
    chunks.try_for_each(fill).ok()?;
    (file.read_at(&mut [0], length as u64).ok()? == 0).then_some(bytes)
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_large_file_is_read_whole_or_not_at_all() {
        let bytes = Vec::from_iter((0..5_000_000_u32).map(|index| (index % 251) as u8));
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&bytes).unwrap();
        assert!(read_in_parallel(file.as_file(), bytes.len()).unwrap() == bytes);
        for length in [bytes.len() - 1, bytes.len() + 1] {
            assert!(read_in_parallel(file.as_file(), length).is_none());
        }
    }
}
