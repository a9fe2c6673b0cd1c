//! The commands that are measured, all run in one scratch folder.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::measure::{Cost, Job, side_by_side};
use crate::targets::Targets;

pub struct Tools {
    pub targets: Targets,
    binaries: PathBuf,
    reference: Option<PathBuf>,
    scratch: TempDir,
    time: Duration,
    jobs_made: Cell<usize>,
}

/// Where `prove` puts the certificate of a source.
pub fn certificate_of(source: &Path) -> PathBuf {
    source.with_extension("subcert")
}

impl Tools {
    pub fn new(binaries: Option<&Path>, reference: Option<&Path>, time: Duration) -> Result<Self> {
        let absolute = |path: &Path| {
            path.canonicalize()
                .with_context(|| format!("cannot find {}", path.display()))
        };
        Ok(Self {
            targets: Targets::default(),
            binaries: binaries.map_or_else(build, absolute)?,
            reference: reference.map(absolute).transpose()?,
            scratch: TempDir::new()?,
            time,
            jobs_made: Cell::new(0),
        })
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn measure<const N: usize>(&self, jobs: [&mut Job; N]) -> Result<[Cost; N]> {
        Ok(self.measure_beside(None, jobs)?.1)
    }

    /// The same, in turns with the reference if it is there.
    pub fn measure_beside<const N: usize>(
        &self,
        reference: Option<&mut Job>,
        jobs: [&mut Job; N],
    ) -> Result<(Option<Cost>, [Cost; N])> {
        let mut all = Vec::from_iter(jobs.into_iter().chain(reference));
        let costs = side_by_side(&mut all, self.time)?;
        Ok((costs.get(N).copied(), std::array::from_fn(|at| costs[at])))
    }

    pub fn subcert(&self, arguments: &[&str]) -> Job {
        self.job(&self.binaries.join("subcert"), arguments)
    }

    pub fn subcert_verify(&self, arguments: &[&str]) -> Job {
        self.job(&self.binaries.join("subcert-verify"), arguments)
    }

    /// Proves a source, or those of a folder.
    pub fn prove(&self, path: &Path) -> Job {
        self.prove_with(&self.binaries.join("subcert"), path)
    }

    pub fn prove_with(&self, subcert: &Path, path: &Path) -> Job {
        let mut job = self.job(subcert, &["prove"]);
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

    fn job(&self, program: &Path, arguments: &[&str]) -> Job {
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
