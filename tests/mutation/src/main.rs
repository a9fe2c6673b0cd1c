//! Mutation testing with one build: `subcert-mutation FOLDER EVERY PACKAGE [FILTER…]`, from the root
//! of the repository.
//!
//! It copies the repository to `target/mutation`, and writes all the mutants of the crate in
//! `FOLDER` into the copy, each behind a switch. One mutant in `EVERY` is then given to the quick
//! tests of the package that reach it, until one fails. Those that survive are listed, each after the
//! value of `MUTANT` that turns it on. The filters choose tests, as those of `cargo test` do.

mod schemata;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use quote::ToTokens;
use syn::visit_mut::VisitMut;

use schemata::Schemata;

const COPY: &str = "target/mutation";

/// A test that needs more seconds of processor time is left out. A mutant that makes one need twice
/// as many has failed it.
const QUICK: u32 = 2;

struct Test {
    program: PathBuf,
    /// The folder of its package.
    folder: PathBuf,
    name: String,
}

impl Test {
    fn passes(&self, seconds: u32, variable: &str, value: &str) -> Result<bool> {
        let mut command = Command::new("prlimit");
        command.args([&format!("--cpu={seconds}"), "--as=4000000000", "--core=0"]);
        command.arg(&self.program).args(["--exact", &self.name]);
        command
            .current_dir(&self.folder)
            .env(variable, value)
            .env("RUST_BACKTRACE", "0");
        Ok(command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()?
            .success())
    }
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// Makes the copy, and describes its mutants.
fn mutate(folder: &str) -> Result<Vec<String>> {
    let (sources, mut mutants) = (Path::new(folder).join("src"), Vec::new());
    for file in output(Command::new("git").arg("ls-files"))?.lines() {
        let mut bytes = fs::read(file)?;
        if Path::new(file).starts_with(&sources)
            && file.ends_with(".rs")
            && !file.contains("/tests")
        {
            let (mut tree, mutants) = (syn::parse_file(str::from_utf8(&bytes)?)?, &mut mutants);
            Schemata { file, mutants }.visit_file_mut(&mut tree);
            let mut text = tree.into_token_stream().to_string();
            if Path::new(file) == sources.join("lib.rs") {
                text += &format!("mod mutation_switch {{ {} }}", include_str!("switch.rs"));
            }
            bytes = text.into();
        }
        // A file that has not changed is not compiled again.
        let copy = Path::new(COPY).join(file);
        if fs::read(&copy).ok().as_ref() != Some(&bytes) {
            fs::create_dir_all(copy.parent().context("no folder")?)?;
            fs::write(copy, bytes)?;
        }
    }
    Ok(mutants)
}

fn build_tests(package: &str, filters: &[String]) -> Result<Vec<Test>> {
    let mut cargo = Command::new("cargo");
    cargo.args(["test", "--no-run", "--tests", "--message-format=json"]);
    cargo.args(["--package", package]);
    let mut tests = Vec::new();
    for line in output(cargo.current_dir(COPY))?.lines() {
        let built: serde_json::Value = serde_json::from_str(line)?;
        if let (Some(program), Some(manifest)) = (
            built["executable"].as_str(),
            built["manifest_path"].as_str(),
        ) {
            let mut list = Command::new(program);
            let list = output(list.args(["--list", "--format=terse"]).args(filters))?;
            tests.extend(list.lines().map(|line| Test {
                program: program.into(),
                folder: Path::new(manifest).with_file_name(""),
                name: line.trim_end_matches(": test").into(),
            }));
        }
    }
    Ok(tests)
}

/// By mutant, the quick tests that reach it, with their times.
fn coverage(tests: &[Test], mutants: usize) -> Result<Vec<Vec<(Duration, &Test)>>> {
    let log = env::current_dir()?.join(COPY).join("reached");
    let mut reaching = vec![Vec::new(); mutants];
    for test in tests {
        fs::write(&log, "")?;
        let start = Instant::now();
        if !test.passes(QUICK, "MUTANTS_REACHED", &log.to_string_lossy())? {
            println!("left out: {}", test.name);
            continue;
        }
        let time = start.elapsed();
        for mutant in fs::read_to_string(&log)?.lines() {
            reaching[mutant.parse::<usize>()?].push((time, test));
        }
    }
    Ok(reaching)
}

fn main() -> Result<()> {
    let [folder, every, package, filters @ ..] = &Vec::from_iter(env::args().skip(1))[..] else {
        bail!("usage: subcert-mutation FOLDER EVERY PACKAGE [FILTER…]");
    };
    let (mutants, tests) = (mutate(folder)?, build_tests(package, filters)?);
    let (mut tried, mut survivors, mut last_failed) = (0, 0, "");
    let all = mutants
        .iter()
        .zip(coverage(&tests, mutants.len())?)
        .enumerate();
    'mutants: for (id, (description, mut reaching)) in all.step_by(every.parse()?) {
        tried += 1;
        // Neighbouring mutants often fail the same test.
        reaching.sort_by_key(|&(time, test)| (test.name != last_failed, time));
        for (_, test) in &reaching {
            if !test.passes(2 * QUICK, "MUTANT", &id.to_string())? {
                last_failed = &test.name;
                continue 'mutants;
            }
        }
        survivors += 1;
        println!("{id} {description} ({} tests reach it)", reaching.len());
    }
    println!(
        "{} tests, {} mutants, {tried} tried, {survivors} survive",
        tests.len(),
        mutants.len()
    );
    Ok(())
}
