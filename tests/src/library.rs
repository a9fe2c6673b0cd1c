//! The standard library is embedded just as it lies in `library/`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{repository, sources_below};

#[test]
fn every_file_is_embedded_under_its_path() {
    let folder = repository().join("library");
    let on_disk: BTreeMap<PathBuf, String> = sources_below(&folder)
        .iter()
        .map(|path| {
            let name = path.strip_prefix(&folder).unwrap();
            (name.into(), fs::read_to_string(path).unwrap())
        })
        .collect();
    let embedded = subcert_syntax::library().map(|(name, text)| (name.into(), text.into()));
    assert!(on_disk.contains_key(Path::new("prelude.typ")));
    assert_eq!(BTreeMap::from_iter(embedded), on_disk);
}
