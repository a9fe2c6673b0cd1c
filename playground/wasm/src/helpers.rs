//! The files that the examples import, beside the embedded library.

use std::io;
use std::path::Path;

use subcert_analysis::Files;

const HELPERS: [(&str, &str); 2] = [
    (
        "basics.typ",
        include_str!("../../../corpus/everyday/basics.typ"),
    ),
    ("lists.typ", include_str!("../../../corpus/paper/lists.typ")),
];

pub struct Helpers;

/// The name and the text of the helper at a path.
pub fn find(path: &Path) -> Option<(&'static str, &'static str)> {
    HELPERS
        .into_iter()
        .find(|&(name, _)| path == Path::new(name))
}

impl Files for Helpers {
    fn is_file(&self, path: &Path) -> bool {
        find(path).is_some()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let (_, text) = find(path).ok_or(io::ErrorKind::NotFound)?;
        Ok(text.into())
    }
}
