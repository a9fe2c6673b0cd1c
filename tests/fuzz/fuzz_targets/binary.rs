//! The binary decoder, before and past the checksum.

#![no_main]

use subcert_certificate::current::decode;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let _ = decode(file);
    if let Ok(certificate) = decode(&subcert_fuzz::resealed(file)) {
        let _ = certificate.identities();
        assert_eq!(decode(&certificate.to_binary()), Ok(certificate));
    }
});
