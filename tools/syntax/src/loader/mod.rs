//! Reads a source and the files that it includes or imports.

mod ahead;
mod draft;
mod headers;
mod imports;
mod load;
mod replaced;
mod search;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::decode::normalise;
use crate::files::{self, Disk, Origin};
use crate::resolve::{self, Environment};
use crate::{Diagnostic, FileId, Program, Sources, limits};
use ahead::Spawn;
pub use headers::Headers;
use load::{File, Load};

/// Why a source was not loaded: it is unreadable, ill formed, or past a limit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoadError {
    /// At least one. That of an unreadable root file has no label.
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
    /// As [`Program::warnings`]. They may explain the errors.
    pub warnings: Vec<Diagnostic>,
}

impl fmt::Display for LoadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            if let Some(label) = diagnostic.labels.first() {
                write!(out, "{}: ", self.sources.place(label.span))?;
            }
            out.write_str(&diagnostic.message)?;
        }
        Ok(())
    }
}

impl std::error::Error for LoadError {}

/// How to read sources.
#[derive(Clone, Debug, Default)]
pub struct Loader {
    include_dirs: Vec<PathBuf>,
    quoted_checks: bool,
    in_archive: bool,
    spawn: Option<Spawn>,
}

impl Loader {
    /// A loader whose `include` and `import` look beside the including file, then in `.`, `./lib` and the
    /// embedded library.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds folders to search, in order, after that of the including file and before `.`.
    pub fn include_dirs(mut self, folders: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.include_dirs
            .extend(folders.into_iter().map(Into::into));
        self
    }

    /// Makes a claim of each `#check A ⊆ B#` in a `latex` block, and of each imported definition
    /// that it quotes, to get a proof to show. The program then has claims that the source's
    /// certificate does not.
    pub fn quoted_checks(mut self, enabled: bool) -> Self {
        self.quoted_checks = enabled;
        self
    }

    /// Warns of a file that is found only through the current folder: an archive should mean the
    /// same from wherever it is checked.
    pub fn in_archive(mut self, enabled: bool) -> Self {
        self.in_archive = enabled;
        self
    }

    /// Has included and imported files read ahead by a job that is given to `spawn`. Nothing waits
    /// for that job, and the program is the same without it.
    #[doc(hidden)]
    pub fn read_ahead(mut self, spawn: Spawn) -> Self {
        self.spawn = Some(spawn);
        self
    }

    /// Reads a file.
    pub fn load_file(&self, path: impl AsRef<Path>) -> Result<Program, LoadError> {
        let mut session = self.session();
        session.add_file(path)?;
        Ok(session.program)
    }

    /// Reads a text, which messages call `name`.
    pub fn load_text(&self, name: &str, text: &str) -> Result<Program, LoadError> {
        let mut session = self.session();
        session.add_text(name, text)?;
        Ok(session.program)
    }

    /// Starts an empty program, to be extended piece by piece.
    pub fn session(&self) -> Session {
        Session {
            loader: self.clone(),
            program: Program::default(),
            environment: Environment::default(),
            first_readings: FxHashMap::default(),
        }
    }
}

/// A program that grows, as at a top level. An addition that fails defines nothing.
#[derive(Debug)]
pub struct Session {
    loader: Loader,
    program: Program,
    environment: Environment,
    /// By imported file. Each addition reads its files again.
    first_readings: FxHashMap<Origin, FileId>,
}

/// A state of a [`Session`] to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    claims: usize,
    abbreviations: usize,
    directives: usize,
    warnings: usize,
    environment: resolve::Mark,
}

impl Session {
    /// The program so far.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Appends the commands of a file.
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<(), LoadError> {
        self.add(|load| load.open(Origin::Disk(path.as_ref().into()), None))
    }

    /// Appends the commands of a text, which messages call `name`.
    pub fn add_text(&mut self, name: &str, text: &str) -> Result<(), LoadError> {
        self.add(|load| {
            if text.len() > limits::SOURCE_BYTES {
                return load.stop(Diagnostic::new(files::too_large()));
            }
            load.parse(Origin::Text, name.into(), normalise(text.into()))
        })
    }

    /// The present state.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            claims: self.program.claims.len(),
            abbreviations: self.program.abbreviations.len(),
            directives: self.program.directives.len(),
            warnings: self.program.warnings.len(),
            environment: self.environment.mark(),
        }
    }

    /// Forgets the commands added since a checkpoint of this session. Their claims' positions are
    /// used again; symbols, types, terms and files keep theirs.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.program.claims.truncate(checkpoint.claims);
        self.program
            .abbreviations
            .truncate(checkpoint.abbreviations);
        self.program.directives.truncate(checkpoint.directives);
        self.program.warnings.truncate(checkpoint.warnings);
        self.environment
            .roll_back(checkpoint.environment, &mut self.program);
    }

    fn add(&mut self, root: impl FnOnce(&mut Load) -> Option<Arc<File>>) -> Result<(), LoadError> {
        let checkpoint = self.checkpoint();
        self.environment.start_load();
        let mut warnings = Vec::new();
        if self.program.sources.files().len() == 0 {
            warnings.extend(search::missing_folders(&self.loader.include_dirs, &Disk));
        }
        let mut load = Load::new(self, &Disk);
        if let Some(file) = root(&mut load) {
            load.run_root(&file);
        }
        let diagnostics = load.errors;
        warnings.extend(load.warnings);
        warnings.truncate(limits::WARNINGS);
        if diagnostics.is_empty() {
            self.program.warnings.extend(warnings);
            return Ok(());
        }
        self.roll_back(checkpoint);
        Err(LoadError {
            diagnostics,
            sources: self.program.sources.clone(),
            warnings,
        })
    }
}
