//! The standard library is embedded just as it lies in `verifier/library/`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{repository, sources_below};

#[test]
fn every_file_is_embedded_under_its_path() {
    let folder = repository().join("verifier/library");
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

/// Any change to one of these would make archived certificates stale.
#[test]
fn the_released_files_are_frozen() {
    let released = subcert_syntax::library().filter(|(name, _)| !name.contains('/'));
    let line = |(name, text): (&str, &str)| {
        let hash = blake3::hash(text.replace("\r\n", "\n").as_bytes());
        format!("{:.32} {name}\n", hash.to_hex())
    };
    assert_eq!(released.map(line).collect::<String>(), RELEASED);
}

const RELEASED: &str = "\
4ca509deb3c9a3e20c5e66467e46a33e assoc.typ
6886c9a9796385a039a42a196f305793 heap_sort.typ
04957a5917882b8e90d24f1ae140c2cf insert_sort.typ
a74f92774ed048ca36e0a549fe2ac137 int.typ
aa49b3e520c5e51c2dacaa1b16f1c9f1 list.typ
9bb87836ce8f96a6bc0f80715e5c5b8e map.typ
5c1ea43be5b0b3b1e2f4c7ed40fdb041 nat.typ
c91fda43af04cd3b75b0ccc247f96c08 natbin.typ
1089196c5a61ce738fcd702bbc5b7ba6 prelude.typ
df27d90820a7856b23b2cc055f490806 print.typ
ae6a993f78abeb65161b424bf4d76a20 quick_sort.typ
2a5c986d4b83bc8330a3c37a2e17b369 real.typ
b809eb9e7fcd63d59f4effd223e11493 set.typ
ff071c220d5a50b20bf70a2e6e4d0d1d stream.typ
";
