//! `verifier/library/std`: what its functions compute, and that none of them changes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs};

use crate::support::{Sandbox, repository};

/// Printed between the results of two examples.
const SEPARATOR: &str = "§";

fn data(name: &str) -> PathBuf {
    repository().join("tests/std").join(name)
}

/// Each file, with the name that the examples know it by: `List` for `std/list.typ`.
fn modules() -> impl Iterator<Item = (&'static str, String)> {
    subcert_syntax::library().filter_map(|(file, _)| {
        let stem = file.strip_prefix("std/")?.strip_suffix(".typ")?;
        Some((file, stem[..1].to_uppercase() + &stem[1..]))
    })
}

/// The identity of each definition, by a name such as `List.map`.
static IDENTITIES: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let mut identities = BTreeMap::new();
    for (file, module) in modules() {
        let sandbox = Sandbox::with(&[("main.typ", &format!("include {file:?}"))]);
        let report = sandbox.subcert("prove main.typ --json").success().json();
        for claim in report["files"][0]["claims"].as_array().unwrap() {
            let name = format!("{module}.{}", claim["name"].as_str().unwrap());
            assert_eq!(claim["assumptions"], serde_json::json!([]), "{name}");
            assert_eq!(claim["inferred"], false, "{name} has no signature");
            identities.insert(name, claim["identity"].as_str().unwrap().to_owned());
        }
    }
    assert!(identities.contains_key("List.map"));
    identities
});

/// The two terms of each line `term ⇒ term`. They must print the same and have the same value.
fn examples(text: &str) -> Vec<[&str; 2]> {
    let lines = text.lines().filter(|line| !line.is_empty());
    lines
        .map(|line| line.split_once(" ⇒ ").expect(line).into())
        .collect()
}

#[test]
fn each_example_gives_its_result() {
    let text = fs::read_to_string(data("examples.txt")).unwrap();
    let examples = examples(&text);
    let mut program =
        Vec::from_iter(modules().map(|(file, module)| format!("import {file:?} as {module}")));
    program.push(fs::read_to_string(data("fixtures.typ")).unwrap());
    let terms = examples.as_flattened().iter();
    program.extend(terms.map(|term| format!("eval {term}\neval print({SEPARATOR:?})")));

    let sandbox = Sandbox::with(&[("main.typ", &program.join("\n"))]);
    let output = sandbox.subcert("run main.typ").success().stdout;
    let separator = format!("{SEPARATOR}\n{{}} : {{}}\n");
    let results = output.split_terminator(&separator);
    let values = Vec::from_iter(results.map(|result| result.split_once(" : ").unwrap().0));
    assert_eq!(values.len(), 2 * examples.len());
    for ([term, _], values) in examples.iter().zip(values.chunks(2)) {
        assert!(!values[0].contains('…'), "too long to compare: {term}");
        assert_eq!(values[0], values[1], "{term}");
    }
}

#[test]
fn each_definition_has_an_example() {
    let text = fs::read_to_string(data("examples.txt")).unwrap();
    let ends_name = |letter: char| !letter.is_alphanumeric() && !"_'.".contains(letter);
    let terms = examples(&text).into_iter().map(|[term, _]| term);
    let used = BTreeSet::from_iter(terms.flat_map(|term| term.split(ends_name)));
    let missing = Vec::from_iter(IDENTITIES.keys().filter(|name| !used.contains(&name[..])));
    assert!(missing.is_empty(), "no example of {missing:?}");
}

/// A change would make archived certificates stale. So `UPDATE_EXPECT` only adds to the pins.
#[test]
fn no_definition_ever_changes() {
    let path = data("identities.txt");
    let text = fs::read_to_string(&path).unwrap();
    let mut unpinned = IDENTITIES.clone();
    for line in text.lines() {
        let (identity, name) = line.split_once(' ').unwrap();
        let now = unpinned.remove(name);
        assert_eq!(now.as_deref(), Some(identity), "{name} has changed");
    }
    let pin = |(name, identity)| format!("{identity} {name}\n");
    let additions = String::from_iter(unpinned.iter().map(pin));
    if env::var_os("UPDATE_EXPECT").is_some() {
        fs::write(path, text + &additions).unwrap();
    } else {
        assert!(additions.is_empty(), "add to {path:?}:\n{additions}");
    }
}

/// The files that docs/library.md offers for a plain `import`.
#[test]
fn the_basic_files_share_no_name() {
    let basic = ["Bool", "Function", "List", "Nat", "Order", "Pair", "Print"];
    let mut owners = BTreeMap::new();
    for (module, name) in IDENTITIES.keys().filter_map(|name| name.split_once('.')) {
        if basic.contains(&module) {
            assert_eq!(owners.insert(name, module), None, "{module}.{name}");
        }
    }
}

/// `UPDATE_EXPECT` writes the section again.
#[test]
fn the_library_page_gives_each_type() {
    const HEADING: &str = "## Every definition\n";
    let path = repository().join("docs/library.md");
    let page = fs::read_to_string(&path).unwrap();
    let (before, rest) = page.split_once(HEADING).unwrap();
    let (start, end) = (rest.find("\n### ").unwrap(), rest.find("\n## ").unwrap());
    let mut listings = String::new();
    for (file, _) in modules() {
        let listing = Sandbox::with(&[]).subcert_reading("repl", &format!(":browse {file}\n"));
        listings += &format!("\n### {file}\n\n```text\n{}```\n", listing.success().stdout);
    }
    assert!(listings.contains("val length : ∀α.∀A.List[α](A) → Nat[α]\n"));
    let expected = [before, HEADING, &rest[..start], &listings, &rest[end..]].concat();
    expect_test::expect_file![path].assert_eq(&expected);
}
