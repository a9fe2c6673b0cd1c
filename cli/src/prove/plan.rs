//! From the paths that were named to the sources to prove.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert::{Failure, Loader, Message};
use subcert_linker::module_of;
use subcert_verifier::driver::archive::{self, Coverage, Entry, Format, Settings};
use subcert_verifier::driver::reader::Reader;

use super::Request;

/// A source, and where its certificates go.
pub struct Job {
    pub source: PathBuf,
    /// Its place in an archive, unless it was named on its own.
    pub entry: Option<Entry>,
    /// Those of the nearest `subcert.toml`, or of the folder that was named.
    pub settings: Result<Option<Arc<Settings>>, Failure>,
    pub outputs: Vec<(PathBuf, Format)>,
}

impl Job {
    pub fn loader(&self, request: &Request) -> Result<Loader, Failure> {
        if self.entry.is_some() {
            archive::require_regular(&self.source)?;
        }
        let settings = self.settings.clone()?;
        Ok(Reader::new(settings.as_deref(), request.include).loader())
    }
}

pub struct Plan {
    /// In the order named, and by path within a folder. A source comes once.
    pub jobs: Vec<Job>,
    pub coverage: Coverage,
}

impl Plan {
    pub fn new(request: &Request) -> Result<Self, Failure> {
        let (mut jobs, mut coverage) = (Vec::new(), Coverage::default());
        for path in request.paths {
            if path.is_dir() {
                let entries = archive::discover(path, &mut coverage)?;
                jobs.extend(entries.into_iter().map(|entry| archived(entry, request)));
                continue;
            }
            jobs.push(Job {
                source: path.clone(),
                entry: None,
                settings: archive::settings_of(path, &mut coverage),
                outputs: request
                    .saving
                    .map(|saving| saving.outputs_of(path))
                    .unwrap_or_default(),
            });
        }
        if request.paths.len() > 1 {
            let mut seen = FxHashSet::default();
            // A link to a source has a certificate of its own.
            jobs.retain(|job| seen.insert(module_of(&job.source)));
            require_distinct_outputs(&jobs)?;
        }
        Ok(Self { jobs, coverage })
    }
}

pub(super) fn archived(entry: Entry, request: &Request) -> Job {
    Job {
        source: entry.source.clone(),
        settings: Ok(Some(Arc::clone(&entry.settings))),
        outputs: request
            .saving
            .map(|saving| saving.outputs_in_archive(&entry))
            .unwrap_or_default(),
        entry: Some(entry),
    }
}

/// `y` and `y.typ` would both be certified in `y.subcert`.
fn require_distinct_outputs(jobs: &[Job]) -> Result<(), Failure> {
    let mut writers = FxHashMap::default();
    for job in jobs.iter().filter(|job| job.source.exists()) {
        for (output, _) in &job.outputs {
            if let Some(other) = writers.insert(module_of(output), &job.source) {
                let [one, other, output] = [other, &job.source, output].map(|it| it.display());
                let text = format!("{one} and {other} would both be certified in {output}");
                let help = "rename one of them, or prove it alone with `-o`";
                return Err(Failure::invalid(Message::error(text).help(help)));
            }
        }
    }
    Ok(())
}
