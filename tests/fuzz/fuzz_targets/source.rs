//! The source parser, with name resolution and erasure.

#![no_main]

use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|text: &str| -> Corpus {
    // A source may name the embedded library, but no file outside the current folder.
    let names_files = text.contains("include") || text.contains("import");
    if names_files && text.replace("\"std/", "").contains(['/', '\\']) {
        return Corpus::Reject;
    }
    let _ = subcert_syntax::Loader::new().load_text("fuzz.typ", text);
    Corpus::Keep
});
