//! The time and memory of whole processes.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// Commands that take longer than this, together, are run only once.
const SLOW: Duration = Duration::from_secs(30);
const FEWEST_ROUNDS: usize = 3;

/// A quick command runs again until it has had one part in so many of its time.
const TURNS: u32 = 10;

/// A command to measure.
pub struct Job {
    pub command: Command,
    /// Deleted before each run, so that no run finds the work of an earlier one.
    pub outputs: Vec<PathBuf>,
    /// Where its standard output and error go.
    pub stdout: PathBuf,
    pub stderr: PathBuf,
    /// The one that it must exit with.
    pub status: i32,
}

/// The median of some runs, with their range.
#[derive(Clone, Copy)]
pub struct Spread<T> {
    pub median: T,
    pub least: T,
    pub most: T,
}

impl<T: Copy + PartialOrd> Spread<T> {
    /// There must be a value, and none may be NaN.
    pub fn of(values: impl IntoIterator<Item = T>) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_by(|a, b| a.partial_cmp(b).expect("the values are ordered"));
        Self {
            median: values[values.len() / 2],
            least: values[0],
            most: values[values.len() - 1],
        }
    }
}

/// What the runs of a job took.
#[derive(Clone)]
pub struct Cost {
    /// The median time in each round.
    rounds: Vec<Duration>,
    /// The median peak of resident memory, in bytes.
    pub memory: u64,
}

impl Cost {
    pub fn time(&self) -> Spread<Duration> {
        Spread::of(self.rounds.iter().copied())
    }

    /// How many times longer this takes than `other`, round by round.
    pub fn time_over(&self, other: &Self) -> Spread<f64> {
        let pairs = self.rounds.iter().zip(&other.rounds);
        Spread::of(pairs.map(|(own, other)| own.div_duration_f64(*other)))
    }

    pub fn memory_over(&self, other: &Self) -> f64 {
        self.memory as f64 / other.memory as f64
    }
}

impl Job {
    /// Runs the command once. Another status is never a figure.
    pub fn run(&mut self) -> Result<Cost> {
        for output in self.outputs.iter().filter(|output| output.exists()) {
            fs::remove_file(output)?;
        }
        let command = self.command.stdin(Stdio::null());
        command
            .stdout(File::create(&self.stdout)?)
            .stderr(File::create(&self.stderr)?);
        let start = Instant::now();
        let mut child = command
            .spawn()
            .with_context(|| format!("cannot start {command:?}"))?;
        let usage = child.wait4()?;
        let time = start.elapsed();
        ensure!(
            usage.status.code() == Some(self.status),
            "{command:?} ended with {}:\n{}",
            usage.status,
            String::from_utf8_lossy(&fs::read(&self.stderr)?)
        );
        Ok(Cost {
            rounds: vec![time],
            memory: usage.rusage.maxrss,
        })
    }
}

/// Runs the jobs in turn, for about `each` per job, so that a change in the machine's load falls
/// on all of them alike.
pub fn side_by_side(jobs: &mut [&mut Job], each: Duration) -> Result<Vec<Cost>> {
    let mut runs = vec![Vec::new(); jobs.len()];
    let start = Instant::now();
    for round in 1.. {
        for (runs, costs) in runs.iter_mut().zip(one_round(jobs, each / TURNS)?) {
            runs.push(costs);
        }
        let spent = start.elapsed();
        if spent >= each * jobs.len() as u32 && (round >= FEWEST_ROUNDS || spent >= SLOW) {
            break;
        }
    }
    let median = |runs: &Vec<Cost>| Spread::of(runs.iter().map(|run| run.time().median)).median;
    let total = |rounds: &Vec<Vec<Cost>>| Cost {
        rounds: rounds.iter().map(median).collect(),
        memory: Spread::of(rounds.iter().flatten().map(|run| run.memory)).median,
    };
    Ok(runs.iter().map(total).collect())
}

/// By job, its runs: they alternate with those of the others until it has had its `share` of time.
fn one_round(jobs: &mut [&mut Job], share: Duration) -> Result<Vec<Vec<Cost>>> {
    let mut runs = vec![Vec::new(); jobs.len()];
    let mut waiting = VecDeque::from_iter((0..jobs.len()).map(|at| (at, Duration::ZERO)));
    while let Some((at, spent)) = waiting.pop_front() {
        let start = Instant::now();
        runs[at].push(jobs[at].run()?);
        let spent = spent + start.elapsed();
        if spent < share {
            waiting.push_back((at, spent));
        }
    }
    Ok(runs)
}
