//! The programs of `corpus/` and of the tutorial, proved from scratch and run.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::support::{Sandbox, repository, sources_below};

/// Fails with what `examine` finds wrong with any program of a folder.
#[track_caller]
fn examine_all(folder: &str, examine: impl Fn(&Path) -> Option<String> + Sync) {
    let sources = sources_below(&repository().join("corpus").join(folder));
    assert!(!sources.is_empty());
    let fault = |path: &PathBuf| Some(format!("{}: {}", path.display(), examine(path)?));
    let faults: Vec<_> = sources.par_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// `run` proves everything again, whatever certificate lies beside the source.
fn prints_its_output(source: &Path) -> Option<String> {
    let expected = fs::read_to_string(source.with_extension("out")).unwrap_or_default();
    let run = Sandbox::with(&[]).subcert_with([Path::new("run"), source, Path::new("--quiet")]);
    let fine = run.status == Some(0) && run.stdout == expected;
    (!fine).then(|| format!("expected {expected:?}, but got\n{}", run.transcript()))
}

#[test]
fn the_examples_of_the_paper_run() {
    examine_all("paper", prints_its_output);
}

#[test]
fn everyday_programs_run() {
    examine_all("everyday", prints_its_output);
}

#[test]
fn each_heuristic_proves_its_program() {
    examine_all("search", prints_its_output);
}

#[test]
fn programs_that_need_measures_run() {
    examine_all("measures", prints_its_output);
}

#[test]
fn each_feature_of_the_language_runs() {
    examine_all("language", prints_its_output);
}

#[test]
fn the_library_runs() {
    examine_all("library", prints_its_output);
}

#[test]
fn each_file_of_the_library_stands_alone_and_is_silent() {
    for (name, _) in subcert_syntax::library() {
        let sandbox = Sandbox::with(&[("main.typ", &format!("include {name:?}"))]);
        assert_eq!(
            sandbox.subcert("run main.typ --quiet").success().stdout,
            "",
            "{name}"
        );
    }
}

#[test]
fn wrong_programs_are_refused_at_the_marked_claim() {
    examine_all("refuse", |source| {
        let text = fs::read_to_string(source).unwrap();
        let marker = text
            .lines()
            .position(|line| line == "(* refused *)")
            .expect("a marker");
        let (path, line) = (source.to_str().unwrap(), marker + 2);
        let sandbox = Sandbox::with(&[("earlier.subcert", "earlier")]);
        let run = sandbox.subcert_with(["prove", path, "-o", "earlier.subcert", "--json"]);
        if run.status != Some(1) || sandbox.read("earlier.subcert") != b"earlier" {
            return Some(format!("not refused\n{}", run.stderr));
        }
        let run = run.says(&format!("--> {path}:"));
        let report = run.json();
        let mut claims = report["files"][0]["claims"].as_array().unwrap().iter();
        let first = claims.find(|claim| claim["verdict"] == "failed").unwrap();
        let marked = first["file"] == path && first["line"] == line;
        (!marked).then(|| format!("the first failure is {first}"))
    });
}

/// The fenced blocks of a Markdown page, each with the words after its opening fence.
pub fn fenced_blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap())
}

/// The `subml` blocks of a page make one program, which prints its `output` blocks. A block marked
/// `subml refused` is refused after those before it.
fn follow(page: &str) {
    let page = fs::read_to_string(repository().join("docs").join(page)).unwrap();
    let sandbox = Sandbox::with(&[]);
    let (mut program, mut output) = (String::new(), String::new());
    for (kind, block) in fenced_blocks(&page) {
        match kind {
            "subml" => program.push_str(block),
            "output" => output.push_str(block),
            "subml refused" => {
                sandbox.write("wrong.typ", program.clone() + block);
                sandbox.subcert("prove wrong.typ").exits(1);
            }
            _ => assert!(matches!(kind, "sh" | "text"), "{kind}"),
        }
    }
    assert!(!program.is_empty());
    sandbox.write("tutorial.typ", program);
    assert_eq!(
        sandbox.subcert("run tutorial.typ --quiet").success().stdout,
        output
    );

    let commands = fenced_blocks(&page)
        .filter(|block| block.0 == "sh")
        .flat_map(|block| block.1.lines());
    for line in commands {
        let command = line.split('#').next().unwrap();
        sandbox
            .subcert(command.strip_prefix("subcert ").unwrap())
            .success();
    }
}

#[test]
fn the_tutorial_is_right() {
    follow("tutorial.md");
}

#[test]
fn the_example_of_the_library_page_is_right() {
    follow("library.md");
}

#[test]
fn the_example_of_the_readme_is_right() {
    let page = fs::read_to_string(repository().join("README.md")).unwrap();
    let (_, program) = fenced_blocks(&page)
        .find(|block| block.0 == "subml")
        .unwrap();
    let sandbox = Sandbox::with(&[("ackermann.typ", program)]);
    let lines = fenced_blocks(&page).flat_map(|block| block.1.lines());
    let commands = lines.filter_map(|line| line.split('#').next()?.strip_prefix("subcert "));
    let outputs: Vec<String> = commands
        .map(|command| sandbox.subcert(command).success().stdout)
        .collect();
    assert_eq!((outputs.len(), outputs[0].as_str()), (3, "ack 2 3 = 9\n"));
}
