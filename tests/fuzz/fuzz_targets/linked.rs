//! The decoders of linked certificates, then the linker, and the kernel on what that gives.

#![no_main]

use std::path::Path;

use subcert_fuzz::resealed;
use subcert_linker::{Linker, Part};

const MAGIC: &[u8] = b"\x89subcert";

/// A binary file with both of its checksums mended: that of its body, and its own.
fn resealed_twice(file: &[u8]) -> Option<Vec<u8>> {
    let (contents, checksum) = file.split_last_chunk::<{ blake3::OUT_LEN }>()?;
    let start = (1..contents.len()).find(|&at| contents[at..].starts_with(MAGIC))?;
    let (heading, body) = contents.split_at(start);
    Some(resealed(&[heading, &resealed(body), checksum].concat()))
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let mended = resealed_twice(file);
    let Ok(part) = Part::decode(mended.as_deref().unwrap_or(file)) else {
        return;
    };
    assert_eq!(Part::decode(&part.to_binary()).as_ref(), Ok(&part));
    let mut linker = Linker::default();
    if linker.add(Path::new("fuzz"), &part).is_ok() {
        subcert_fuzz::check(&linker.finish().certificate);
    }
});
