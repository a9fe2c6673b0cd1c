//! The source parser, with name resolution and erasure, and the recovery of editors.

#![no_main]

use std::path::Path;

use libfuzzer_sys::Corpus;
use subcert_syntax::{Disk, Loader};

libfuzzer_sys::fuzz_target!(|text: &str| -> Corpus {
    // A source may name the embedded library, but no file outside the current folder.
    let names_files = text.contains("include") || text.contains("import");
    if names_files && text.replace("\"std/", "").contains(['/', '\\']) {
        return Corpus::Reject;
    }
    let (loader, path) = (Loader::new(), Path::new("fuzz.typ"));
    let draft = loader.load_draft(path, text, &Disk);
    let source = loader.load_buffer(path, text, &Disk);
    assert_eq!(source.is_ok(), draft.errors.is_empty());
    Corpus::Keep
});
