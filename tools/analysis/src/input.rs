//! What is analysed.

use std::io;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use crate::{Encoding, Files, Loader};

/// A text, and how to read it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Input<'a> {
    /// With any line endings.
    pub text: &'a str,
    /// What messages call the text. Its imports are sought beside it. By default `main.typ`.
    pub path: &'a Path,
    /// By default there is none but the embedded library.
    pub files: &'a dyn Files,
    /// It has the include folders.
    pub loader: Loader,
    /// What columns count, in questions and answers.
    pub encoding: Encoding,
    /// The most calls and unfoldings that [running](crate::Analysis::run) one claim may make.
    pub steps: u64,
    /// Stops the search soon after it is set.
    pub cancel: Option<&'a AtomicBool>,
}

impl<'a> Input<'a> {
    /// A text on its own, with columns in UTF-16 and two million steps.
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            path: Path::new("main.typ"),
            files: &NoFiles,
            loader: Loader::new(),
            encoding: Encoding::Utf16,
            steps: 2_000_000,
            cancel: None,
        }
    }
}

struct NoFiles;

impl Files for NoFiles {
    fn is_file(&self, _: &Path) -> bool {
        false
    }

    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }
}
