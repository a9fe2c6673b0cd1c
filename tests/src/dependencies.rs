//! What is trusted must not come to depend on what is not.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use crate::support::{Run, repository};

/// The packages of this workspace that `package` needs to be built, itself included.
fn needs(package: &str) -> BTreeSet<String> {
    needs_with(package, "--all-features")
}

fn needs_with(package: &str, features: &str) -> BTreeSet<String> {
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(repository())
        .args(["tree", "--package", package]);
    command.args([features, "--edges", "no-dev", "--prefix", "none"]);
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
fn the_language_sees_only_the_library() {
    assert_eq!(
        Vec::from_iter(needs("subcert-language")),
        ["language", "library"]
    );
}

#[test]
fn the_language_is_short_enough_to_read_and_shares_no_state() {
    let (mut pending, mut lines) = (vec![repository().join("verifier/language/src")], 0);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        lines += text.lines().count();
        for word in ["thread", "Mutex", "RwLock", "Atomic"] {
            assert!(!text.contains(word), "{} has `{word}`", path.display());
        }
    }
    assert!(lines < 9_500, "{lines} lines");
}

#[test]
fn the_matcher_sees_only_the_certificate_and_the_source() {
    assert_eq!(
        Vec::from_iter(needs_with("subcert-matcher", "--no-default-features")),
        ["certificate", "language", "library", "matcher"]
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

/// These crates are part of the project's design, so none may be replaced by code of our own.
#[test]
fn the_six_chosen_crates_do_their_jobs() {
    for (name, package, file) in [
        ("serde", "subcert-certificate", "certificate/src/node.rs"),
        (
            "bincode",
            "subcert-certificate",
            "certificate/src/binary.rs",
        ),
        (
            "serde_json",
            "subcert-certificate",
            "certificate/src/json.rs",
        ),
        (
            "blake3",
            "subcert-certificate",
            "certificate/src/identity.rs",
        ),
        ("rayon", "subcert-kernel", "verifier/kernel/src/work.rs"),
        ("clap", "subcert", "cli/src/main.rs"),
    ] {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(repository());
        command.args([
            "tree",
            "--package",
            package,
            "--edges",
            "normal",
            "--depth",
            "1",
        ]);
        Run::of(&mut command).success().says(&format!(" {name} v"));
        let source = fs::read_to_string(repository().join(file)).unwrap();
        assert!(
            source.contains(&format!("{name}::")),
            "{file} does not use {name}"
        );
    }
}
