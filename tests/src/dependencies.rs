//! What is trusted must not come to depend on what is not.

use std::collections::BTreeSet;
use std::process::Command;

use crate::support::{Run, repository};

/// The packages of this workspace that `package` needs to be built, itself included.
fn needs(package: &str) -> BTreeSet<String> {
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(repository())
        .args(["tree", "--package", package]);
    command.args(["--all-features", "--edges", "no-dev", "--prefix", "none"]);
    let tree = Run::of(&mut command).success().stdout;
    let names = tree
        .lines()
        .filter_map(|line| line.split(' ').next()?.strip_prefix("subcert-"));
    names.map(String::from).collect()
}

#[test]
fn the_verifier_never_depends_on_the_prover() {
    assert!(needs("subcert").contains("prover"));
    assert!(!needs("subcert-verifier").contains("prover"));
}

#[test]
fn the_kernel_sees_only_the_certificate() {
    assert_eq!(
        Vec::from_iter(needs("subcert-kernel")),
        ["certificate", "kernel"]
    );
}

#[test]
fn the_matcher_sees_only_the_certificate_and_the_source() {
    assert_eq!(
        Vec::from_iter(needs("subcert-matcher")),
        ["certificate", "library", "matcher", "syntax"]
    );
}

#[test]
fn drawing_and_analysis_need_no_command_line() {
    for package in ["subcert-render", "subcert-analysis"] {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(repository());
        command.args(["tree", "--package", package, "--edges", "no-dev"]);
        let tree = Run::of(&mut command).success().says("subcert-verifier v");
        tree.never_says(" clap v").never_says(" toml v");
    }
}
