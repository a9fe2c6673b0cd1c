//! How many programs of a folder are proved, and how long the others take to fail.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use crate::table::{self, Table};
use crate::tools::Tools;

#[derive(Default)]
struct Tally {
    programs: usize,
    proved: usize,
    slowest: Duration,
}

/// One row for each label in the second column of the folder's `index.tsv`, if it has one.
pub fn measure(tools: &Tools, folder: &Path) -> Result<Table<4>> {
    let folder = folder
        .canonicalize()
        .with_context(|| format!("cannot find {}", folder.display()))?;
    let index = fs::read_to_string(folder.join("index.tsv")).unwrap_or_default();
    let columns = index.lines().map(|line| line.split('\t'));
    let labels: BTreeMap<&str, &str> = columns
        .filter_map(|mut row| Some((row.next()?, row.next()?)))
        .collect();
    let (mut all, mut by_label) = (Tally::default(), BTreeMap::<&str, Tally>::new());
    for entry in fs::read_dir(&folder)? {
        let source = entry?.path();
        if source
            .extension()
            .is_none_or(|extension| extension != "typ")
        {
            continue;
        }
        let (is_proved, time) = prove(tools, &source)?;
        let label = source
            .file_stem()
            .and_then(|name| labels.get(name.to_str()?));
        for tally in label
            .map(|label| by_label.entry(label).or_default())
            .into_iter()
            .chain([&mut all])
        {
            tally.programs += 1;
            tally.proved += usize::from(is_proved);
            tally.slowest = tally.slowest.max(time);
        }
    }
    let mut table = Table::new(["programs", "number", "proved", "slowest"]);
    for (label, tally) in by_label.into_iter().chain([("all", all)]) {
        table.push([
            label.to_owned(),
            tally.programs.to_string(),
            tally.proved.to_string(),
            table::time(tally.slowest),
        ]);
    }
    Ok(table)
}

/// A program that does not load is no figure.
fn prove(tools: &Tools, source: &Path) -> Result<(bool, Duration)> {
    let certificate = tools.scratch().join("strength.subcert");
    let mut command = tools.subcert(&["prove"]).command;
    command
        .arg(source)
        .arg("-o")
        .arg(&certificate)
        .stdin(Stdio::null());
    let start = Instant::now();
    let output = command.output()?;
    let time = start.elapsed();
    match output.status.code() {
        Some(0) => fs::remove_file(certificate)
            .map(|()| (true, time))
            .map_err(Into::into),
        Some(1) => Ok((false, time)),
        _ => bail!(
            "{command:?} failed with {}:\n{}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        ),
    }
}
