//! From the paths that were named to the sources to prove.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use subcert::{Failure, Loader};
use subcert_verifier::driver::archive::{self, Entry, Format};
use subcert_verifier::driver::basis::Coverage;

use super::Request;

/// A source, and where its certificates go.
pub struct Job {
    pub source: PathBuf,
    /// Its place in an archive, unless it was named on its own.
    pub entry: Option<Entry>,
    pub loader: Result<Loader, Failure>,
    pub outputs: Vec<(PathBuf, Format)>,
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
                jobs.par_extend(
                    entries
                        .into_par_iter()
                        .map(|entry| archived(entry, request)),
                );
                continue;
            }
            jobs.push(Job {
                source: path.clone(),
                entry: None,
                loader: archive::loader_noting(path, request.include, &mut coverage),
                outputs: request
                    .saving
                    .map(|saving| saving.outputs_of(path))
                    .unwrap_or_default(),
            });
        }
        if request.paths.len() > 1 {
            let mut seen = FxHashSet::default();
            jobs.retain(|job| seen.insert(identity(&job.source)));
        }
        Ok(Self { jobs, coverage })
    }
}

fn archived(entry: Entry, request: &Request) -> Job {
    let loader = entry.settings.loader(request.include);
    Job {
        source: entry.source.clone(),
        loader: archive::require_regular(&entry.source).map(|()| loader),
        outputs: request
            .saving
            .map(|saving| saving.outputs_in_archive(&entry))
            .unwrap_or_default(),
        entry: Some(entry),
    }
}

/// The same for every spelling of a path. A link to a source has a certificate of its own.
fn identity(source: &Path) -> PathBuf {
    let folder = Path::new(".").join(source.parent().unwrap_or(Path::new("")));
    match (folder.canonicalize(), source.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => source.to_owned(),
    }
}
