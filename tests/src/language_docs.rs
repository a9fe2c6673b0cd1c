//! The examples of docs/language.md and docs/patterns.md.

use std::fs;

use crate::support::{Sandbox, repository};

#[test]
fn every_example_runs() {
    let pages = ["docs/language.md", "docs/patterns.md"];
    let page = pages
        .map(|page| fs::read_to_string(repository().join(page)).unwrap())
        .concat();
    let blocks = page.split("```subml\n").skip(1);
    let examples: Vec<_> = blocks
        .map(|block| block.split_once("```").unwrap().0)
        .collect();
    assert!(!examples.is_empty());
    for example in examples {
        Sandbox::with(&[("example.typ", example)])
            .subcert("run example.typ")
            .success();
    }
}
