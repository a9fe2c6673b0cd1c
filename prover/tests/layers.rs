//! The prover's modules are layers. ARCHITECTURE.md says what each is for.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Each module, with the only ones that it may name.
const LAYERS: [(&str, &str); 14] = [
    ("support", ""),
    ("graph", "support"),
    ("fragment", "support graph"),
    ("source", "support fragment"),
    ("derivation", "support graph"),
    ("forms", "support graph derivation"),
    ("sizes", "support graph derivation"),
    ("unknowns", "support graph derivation sizes"),
    (
        "rules",
        "support graph fragment source derivation forms sizes unknowns",
    ),
    ("export", "support graph fragment derivation"),
    ("explain", "support graph fragment source derivation"),
    (
        "attempt",
        "support graph fragment source derivation rules export explain",
    ),
    ("inspect", "graph source derivation rules explain attempt"),
    (
        "schedule",
        "support fragment source explain attempt inspect",
    ),
];

fn source_below(folder: &Path) -> String {
    let read = |path: &Path| match path.is_dir() {
        true => source_below(path),
        false => fs::read_to_string(path).unwrap(),
    };
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| read(&entry.unwrap().path())).collect()
}

fn source_of(module: &str) -> String {
    source_below(
        &Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("src")
            .join(module),
    )
}

fn first_word(text: &str) -> &str {
    let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.next().unwrap()
}

#[test]
fn every_module_is_a_layer_and_imports_only_downwards() {
    let root = include_str!("../src/lib.rs");
    let declared = root.lines().filter_map(|line| line.strip_prefix("mod "));
    assert_eq!(
        declared.filter(|&name| name != "format_1;").count(),
        LAYERS.len()
    );
    for (position, (module, allowed)) in LAYERS.into_iter().enumerate() {
        for lower in allowed.split_whitespace() {
            assert!(LAYERS[..position].iter().any(|layer| layer.0 == lower));
        }
        for path in source_of(module).split("crate::").skip(1) {
            let named = first_word(path);
            let is_public_api = module == "schedule"
                && (named == "current" || !named.starts_with(char::is_lowercase));
            assert!(
                is_public_api || named == module || allowed.split(' ').any(|lower| lower == named),
                "`{module}` names `crate::{named}`"
            );
        }
    }
}

#[test]
fn a_type_has_its_methods_in_the_module_that_defines_it() {
    let mut methods = BTreeMap::new();
    for (module, _) in LAYERS {
        let source = source_of(module);
        let headers = source
            .lines()
            .filter(|line| line.starts_with("impl") && !line.contains(" for "));
        for header in headers {
            let name = header
                .split(' ')
                .map(first_word)
                .rfind(|word| word.len() > 1 && word.starts_with(char::is_uppercase))
                .unwrap();
            let defines = |text: &str| first_word(text) == name;
            let is_defined = ["struct ", "enum ", "index_type!("]
                .into_iter()
                .any(|keyword| {
                    source.split(keyword).skip(1).any(|rest| match keyword {
                        "index_type!(" => rest.lines().take(4).any(|line| line.trim() == name),
                        _ => defines(rest),
                    })
                });
            methods.insert((module, name.to_owned()), is_defined);
        }
    }
    assert!(methods.contains_key(&("rules", "Rules".to_owned())));
    methods.retain(|_, is_defined| !*is_defined);
    assert_eq!(methods, BTreeMap::new());
}
