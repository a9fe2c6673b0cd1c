//! The source parser, with name resolution and erasure.

#![no_main]

use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|text: &str| -> Corpus {
    // An include may name the embedded library, but no file outside the current folder.
    if text.contains("include") && text.contains(['/', '\\']) {
        return Corpus::Reject;
    }
    let _ = subcert_syntax::Loader::new().load_text("fuzz.typ", text);
    Corpus::Keep
});
