//! Reads a source and the files that it includes or imports.

use std::fmt;
use std::path::{Path, PathBuf};

use subcert_language::Source;
use subcert_language::loader::{self, Root, Settings};

use crate::advisor::Advisor;
use crate::queries::Notes;
use crate::{Diagnostic, Disk, Files, Program, Sources};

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
    pub(crate) settings: Settings,
    pub(crate) in_archive: bool,
}

impl Loader {
    /// A loader whose `include` and `import` look beside the including file, then in `.`, `./lib` and the
    /// embedded library.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds folders to search, in order, after that of the including file and before `.`.
    pub fn include_dirs(mut self, folders: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        let folders = folders.into_iter().map(Into::into);
        self.settings.include_dirs.extend(folders);
        self
    }

    /// Makes a claim of each `#check A ⊆ B#` in a `latex` block, and of each imported definition
    /// that it quotes, to get a proof to show. The program then has claims that the source's
    /// certificate does not.
    pub fn quoted_checks(mut self, enabled: bool) -> Self {
        self.settings.quoted_checks = enabled;
        self
    }

    /// Warns of a file that is found only through the current folder: an archive should mean the
    /// same from wherever it is checked.
    pub fn in_archive(mut self, enabled: bool) -> Self {
        self.in_archive = enabled;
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

    /// Reads `text` as if it were the file at `path`, among these `files`.
    pub fn load_buffer(
        &self,
        path: &Path,
        text: &str,
        files: &dyn Files,
    ) -> Result<Program, LoadError> {
        let mut session = self.session();
        session.add(Root::Edited(path, text), files)?;
        Ok(session.program)
    }

    /// Starts an empty program, to be extended piece by piece.
    pub fn session(&self) -> Session {
        Session {
            loader: self.clone(),
            program: Program::new(Source::new(self.settings.clone())),
        }
    }
}

/// A program that grows, as at a top level. An addition that fails defines nothing.
#[derive(Debug)]
pub struct Session {
    loader: Loader,
    program: Program,
}

/// A state of a [`Session`] to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    source: loader::Checkpoint,
    warnings: usize,
}

impl Session {
    /// The program so far.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Appends the commands of a file.
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<(), LoadError> {
        self.add(Root::File(path.as_ref()), &Disk)
    }

    /// Appends the commands of a text, which messages call `name`.
    pub fn add_text(&mut self, name: &str, text: &str) -> Result<(), LoadError> {
        self.add(Root::Text(name, text), &Disk)
    }

    /// The present state.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            source: self.program.checkpoint(),
            warnings: self.program.warnings.len(),
        }
    }

    /// Forgets the commands added since a checkpoint of this session. Their claims' positions are
    /// used again; symbols, types, terms and files keep theirs.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.program.source_mut().roll_back(checkpoint.source);
        self.program.warnings.truncate(checkpoint.warnings);
    }

    fn add(&mut self, root: Root, files: &dyn Files) -> Result<(), LoadError> {
        let source = self.program.source_mut();
        let mut advisor = Advisor::new(self.loader.in_archive);
        if source.sources().files().len() == 0 {
            advisor = advisor.with_folders(&self.loader.settings, files);
        }
        advisor.notes = source.annex::<Notes>().cloned().unwrap_or_default();
        if !source.add(root, files, &mut advisor) {
            return Err(advisor.into_error(source));
        }
        source.set_annex(advisor.finish(source));
        self.program.warnings.extend(advisor.warnings);
        Ok(())
    }
}
