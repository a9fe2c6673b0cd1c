//! The kernel, behind the binary decoder and past the checksum.

#![no_main]

use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|file: &[u8]| -> Corpus {
    let Ok(certificate) = subcert_certificate::current::decode(&subcert_fuzz::resealed(file))
    else {
        return Corpus::Reject;
    };
    subcert_fuzz::check(&certificate);
    Corpus::Keep
});
