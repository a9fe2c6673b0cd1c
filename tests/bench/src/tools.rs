//! The commands that are measured, all run in one scratch folder.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::Options;
use crate::measure::{Cost, Job, side_by_side};
use crate::targets::Targets;

pub struct Tools {
    pub targets: Targets,
    binaries: PathBuf,
    reference: Option<PathBuf>,
    released: Option<PathBuf>,
    scratch: TempDir,
    time: Duration,
    jobs_made: Cell<usize>,
}

/// Where `prove` puts the certificate of a source.
pub fn certificate_of(source: &Path) -> PathBuf {
    source.with_extension("subcert")
}

impl Tools {
    pub fn new(options: &Options) -> Result<Self> {
        let absolute = |path: &Path| {
            path.canonicalize()
                .with_context(|| format!("cannot find {}", path.display()))
        };
        Ok(Self {
            targets: Targets::default(),
            binaries: options.binaries.as_deref().map_or_else(build, absolute)?,
            reference: options.reference.as_deref().map(absolute).transpose()?,
            released: options.released.as_deref().map(absolute).transpose()?,
            scratch: TempDir::new()?,
            time: Duration::from_millis(options.time),
            jobs_made: Cell::new(0),
        })
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn measure<const N: usize>(&self, jobs: [&mut Job; N]) -> Result<[Cost; N]> {
        let costs = self.measure_all(jobs)?;
        Ok(std::array::from_fn(|at| costs[at].clone()))
    }

    /// Runs the jobs in turns.
    pub fn measure_all<'j>(
        &self,
        jobs: impl IntoIterator<Item = &'j mut Job>,
    ) -> Result<Vec<Cost>> {
        side_by_side(&mut Vec::from_iter(jobs), self.time)
    }

    /// The same job for the last release, if that is given.
    pub fn as_released(&self, job: &Job) -> Option<Job> {
        let mut twin = self.job(self.released.as_ref()?, &[]);
        twin.command.args(job.command.get_args());
        twin.outputs.clone_from(&job.outputs);
        Some(twin)
    }

    pub fn subcert(&self, arguments: &[&str]) -> Job {
        self.job(&self.binaries.join("subcert"), arguments)
    }

    pub fn subcert_verify(&self, arguments: &[&str]) -> Job {
        self.job(&self.binaries.join("subcert-verify"), arguments)
    }

    /// Proves a source, or those of a folder.
    pub fn prove(&self, path: &Path) -> Job {
        let mut job = self.subcert(&["prove"]);
        job.command.arg(path);
        job.outputs = match path.read_dir() {
            Ok(entries) => {
                let files = entries.flatten().map(|entry| entry.path());
                let sources = files.filter(|file| file.extension().is_some_and(|end| end == "typ"));
                sources.map(|source| certificate_of(&source)).collect()
            }
            Err(_) => vec![certificate_of(path)],
        };
        job
    }

    /// Checks the certificate that [`Self::prove`] left for a source.
    pub fn verify(&self, source: &Path, options: &[&str]) -> Job {
        let mut job = self.subcert(&["verify", "--allow", "abort"]);
        job.command.arg(certificate_of(source)).args(options);
        job
    }

    /// The reference's one mode: it checks and evaluates.
    pub fn reference(&self, source: &Path) -> Option<Job> {
        let mut job = self.job(self.reference.as_ref()?, &["--quit"]);
        job.command.arg(source);
        Some(job)
    }

    pub fn job(&self, program: &Path, arguments: &[&str]) -> Job {
        let number = self.jobs_made.replace(self.jobs_made.get() + 1);
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.scratch());
        Job {
            command,
            outputs: Vec::new(),
            status: 0,
            stdout: self.scratch().join(format!("{number}.stdout")),
            stderr: self.scratch().join(format!("{number}.stderr")),
        }
    }
}

/// Builds the two binaries, and gives their folder.
fn build() -> Result<PathBuf> {
    let status = Command::new(env!("CARGO"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
        .args([
            "build",
            "--release",
            "--bin",
            "subcert",
            "--bin",
            "subcert-verify",
        ])
        .status()?;
    ensure!(status.success(), "cannot build subcert");
    // This program is in the same target folder, under its own profile.
    let this = std::env::current_exe()?;
    let target = this
        .ancestors()
        .nth(2)
        .context("cannot find the target folder")?;
    Ok(target.join("release"))
}
