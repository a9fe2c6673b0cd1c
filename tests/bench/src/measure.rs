//! The time and memory of whole processes.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// Commands that take longer than this, together, are run only once.
const SLOW: Duration = Duration::from_secs(10);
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

/// The median of some runs.
#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    /// Peak resident memory, in bytes.
    pub memory: u64,
}

impl Cost {
    /// How many times longer this takes than `other`.
    pub fn time_over(self, other: Self) -> f64 {
        self.time.div_duration_f64(other.time)
    }

    pub fn memory_over(self, other: Self) -> f64 {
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
            time,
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
        for (job, runs) in jobs.iter_mut().zip(&mut runs) {
            let turn = Instant::now();
            runs.push(job.run()?);
            while turn.elapsed() < each / TURNS {
                runs.push(job.run()?);
            }
        }
        let spent = start.elapsed();
        if spent >= each * jobs.len() as u32 && (round >= FEWEST_ROUNDS || spent >= SLOW) {
            break;
        }
    }
    let typical = |runs: &Vec<Cost>| Cost {
        time: median(runs.iter().map(|run| run.time)),
        memory: median(runs.iter().map(|run| run.memory)),
    };
    Ok(runs.iter().map(typical).collect())
}

pub fn median<T: Copy + Ord>(values: impl Iterator<Item = T>) -> T {
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    values[values.len() / 2]
}
