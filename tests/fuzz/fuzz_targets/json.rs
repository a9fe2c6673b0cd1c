//! The JSON decoder, and the kernel behind it.

#![no_main]

use subcert_certificate::current::decode;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    match decode(file) {
        Ok(certificate) => {
            subcert_fuzz::check(&certificate);
            assert_eq!(decode(certificate.to_json().as_bytes()), Ok(certificate));
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});
