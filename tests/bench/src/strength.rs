//! How many programs are proved, how many are shown to loop, and how long the slowest takes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::table::{self, Table};
use crate::tools::Tools;

/// The paths of the problems, each with a label.
const PROBLEMS: &str = include_str!("../tpdb.tsv");

#[derive(Clone, Copy, Default)]
struct Tally {
    programs: usize,
    proved: usize,
    refuted: usize,
    slowest: Duration,
}

/// The first two columns of each line that is no comment.
fn labelled(list: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = list.lines().filter(|line| !line.starts_with('#'));
    let rows = lines.map(|line| line.split('\t'));
    rows.filter_map(|mut row| Some((row.next()?, row.next()?)))
}

fn absolute(folder: &Path) -> Result<PathBuf> {
    (folder.canonicalize()).with_context(|| format!("cannot find {}", folder.display()))
}

/// One row for each label in the second column of the folder's `index.tsv`, if it has one.
pub fn of_folder(tools: &Tools, folder: &Path) -> Result<Table<6>> {
    let folder = absolute(folder)?;
    let index = fs::read_to_string(folder.join("index.tsv")).unwrap_or_default();
    let labels: BTreeMap<&str, &str> = labelled(&index).collect();
    let mut results = Vec::new();
    for entry in fs::read_dir(&folder)? {
        let source = entry?.path();
        if source.extension().is_some_and(|it| it == "typ") {
            let label = (source.file_stem()).and_then(|name| labels.get(name.to_str()?));
            results.push((label.copied(), decide(tools, &source)?));
        }
    }
    Ok(tabulate(&results))
}

/// The listed problems of a checkout of the Termination Problem Database, once translated.
pub fn of_database(tools: &Tools, checkout: &Path) -> Result<Table<6>> {
    let (checkout, source) = (absolute(checkout)?, tools.scratch().join("problem.typ"));
    let mut results = Vec::new();
    for (path, label) in labelled(PROBLEMS) {
        let mut command = tools.subcert(&["translate"]).command;
        let output = command.arg(checkout.join(path)).output()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success(),
            "cannot translate {path}:\n{errors}"
        );
        fs::write(&source, output.stdout)?;
        let result = decide(tools, &source).with_context(|| format!("in {path}"))?;
        let (verdict, is_against_label) = match label {
            "loops" => ("proved", result.proved > 0),
            _ => ("refuted", result.refuted > 0),
        };
        ensure!(
            !is_against_label,
            "{path} is {verdict}, and labelled `{label}`"
        );
        results.push((Some(label), result));
    }
    Ok(tabulate(&results))
}

fn tabulate(results: &[(Option<&str>, Tally)]) -> Table<6> {
    let (mut all, mut by_label) = (Tally::default(), BTreeMap::<&str, Tally>::new());
    for &(label, result) in results {
        let own = label.map(|label| by_label.entry(label).or_default());
        for tally in own.into_iter().chain([&mut all]) {
            tally.programs += result.programs;
            tally.proved += result.proved;
            tally.refuted += result.refuted;
            tally.slowest = tally.slowest.max(result.slowest);
        }
    }
    let headings = [
        "programs",
        "number",
        "proved",
        "shown to loop",
        "no answer",
        "slowest",
    ];
    let mut table = Table::new(headings);
    for (label, tally) in by_label.into_iter().chain([("all", all)]) {
        table.push([
            label.to_owned(),
            tally.programs.to_string(),
            tally.proved.to_string(),
            tally.refuted.to_string(),
            (tally.programs - tally.proved - tally.refuted).to_string(),
            table::time(tally.slowest),
        ]);
    }
    table
}

/// The tally of one program. One that does not load is no figure.
fn decide(tools: &Tools, source: &Path) -> Result<Tally> {
    let mut command = tools.subcert(&["check", "--json"]).command;
    command.arg(source).stdin(Stdio::null());
    let start = Instant::now();
    let output = command.output()?;
    let slowest = start.elapsed();
    ensure!(
        matches!(output.status.code(), Some(0 | 1)),
        "{command:?} failed with {}:\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    let report: Value = serde_json::from_slice(&output.stdout)?;
    let mut claims = report["files"][0]["claims"]
        .as_array()
        .into_iter()
        .flatten();
    Ok(Tally {
        programs: 1,
        proved: output.status.success().into(),
        refuted: claims
            .any(|claim| claim["counterexample"].is_string())
            .into(),
        slowest,
    })
}
