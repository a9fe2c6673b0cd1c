//! Loading many sources, and the `include`s and `import`s that they start with only once.
//!
//! A source with anything unusual about it is loaded as if it were alone.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::load::{File, Load, Progress};
use super::replaced::Visit;
use super::{LoadError, Loader, Session, search};
use crate::decode::decode;
use crate::files::{self, Disk, Origin};
use crate::resolve::Environment;
use crate::tree::{Command, Name};
use crate::{Diagnostic, FileId, Program, Span, Symbol, lexer};

/// A source with an error is loaded a second time, a risk that does not pay for a longer one.
const LONGEST_SOURCE: usize = 16 << 10;

/// The text behind all the headers that are kept: about 200 MB, once it is resolved.
const MOST_BYTES: usize = 4 << 20;

/// The headers of one run, during which no file changes. Threads share it.
#[derive(Default)]
pub struct Headers(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    /// None for a header with an error, a missing include folder, or a warning still to come.
    by_key: FxHashMap<Key, Option<Arc<Loaded>>>,
    bytes: usize,
}

/// All that decides what a header means.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    commands: String,
    folder: Option<PathBuf>,
    include_dirs: Vec<PathBuf>,
    quoted_checks: bool,
    in_archive: bool,
}

/// A source that is only a header, once it has been run.
struct Loaded {
    root: Arc<File>,
    program: Arc<Program>,
    environment: Environment,
    first_readings: FxHashMap<Origin, FileId>,
    progress: Progress,
    warnings: Vec<Diagnostic>,
}

impl Headers {
    /// What [`Loader::load_file`] gives, but for the order of the symbols.
    pub fn load_file(&self, loader: &Loader, path: &Path) -> Result<Program, LoadError> {
        self.resume(loader, path)
            .map_or_else(|| loader.load_file(path), Ok)
    }

    fn resume(&self, loader: &Loader, path: &Path) -> Option<Program> {
        // A pipe can be read only once.
        let bytes = path
            .is_file()
            .then(|| files::read(path, LONGEST_SOURCE).ok())??;
        let text = decode(bytes);
        let key = Key {
            commands: lexer::header(&text),
            folder: path.parent().map(Path::to_owned),
            include_dirs: loader.include_dirs.clone(),
            quoted_checks: loader.quoted_checks,
            in_archive: loader.in_archive,
        };
        self.loaded(key, loader, path)?
            .continued(loader, path, text)
    }

    fn loaded(&self, key: Key, loader: &Loader, path: &Path) -> Option<Arc<Loaded>> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match &*lock() {
            kept if kept.by_key.contains_key(&key) => return kept.by_key[&key].clone(),
            kept if kept.bytes > MOST_BYTES || key.commands.is_empty() => return None,
            _ => {}
        }
        let loaded = Loaded::new(loader, path, &key.commands).map(Arc::new);
        let mut kept = lock();
        kept.bytes += key.commands.len() + loaded.as_ref().map_or(0, |it| it.progress.bytes);
        kept.by_key.insert(key, loaded.clone());
        loaded
    }
}

/// The leading `include`s and `import`s: the file, and for an import its alias.
fn header(file: &File) -> impl Iterator<Item = (Name, Option<Option<Symbol>>)> {
    file.tree
        .commands
        .iter()
        .map_while(|(command, _)| match *command {
            Command::Include(name) => Some((name, None)),
            Command::Import(name, alias) => Some((name, Some(alias))),
            _ => None,
        })
}

/// A warning about a header, for a source that has its names at these places. None if it points at
/// some other part of the `root`.
fn moved(warning: &Diagnostic, root: FileId, places: &FxHashMap<Span, Span>) -> Option<Diagnostic> {
    let mut warning = warning.clone();
    for label in warning.labels.iter_mut().filter(|it| it.span.file == root) {
        label.span = *places.get(&label.span)?;
    }
    warning.remedies.is_empty().then_some(warning)
}

impl Loaded {
    fn new(loader: &Loader, path: &Path, commands: &str) -> Option<Self> {
        let mut session = loader.session();
        let mut load = Load::new(&mut session, &Disk);
        let root = load.parse(Origin::Disk(path.into()), String::new(), commands.into())?;
        (load.progress.bytes, load.progress.tokens) = (0, 0);
        load.progress.imports.enter_root(&root);
        load.run_commands(&root, 0, Visit::ROOT)?;
        let is_plain = load.errors.is_empty()
            && !load.progress.replacements.has_losses()
            && search::missing_folders(&loader.include_dirs, &Disk).count() == 0;
        is_plain.then_some(Self {
            root,
            progress: load.progress,
            warnings: load.warnings,
            program: Arc::new(session.program),
            environment: session.environment,
            first_readings: session.first_readings,
        })
    }

    /// Runs the rest of a source that has this header.
    fn continued(&self, loader: &Loader, path: &Path, text: String) -> Option<Program> {
        let mut session = Session {
            loader: loader.clone(),
            program: Program::clone(&self.program),
            environment: self.environment.clone(),
            first_readings: self.first_readings.clone(),
        };
        session.program.sources.vacate_root();
        session.program.header = Some(Arc::clone(&self.program));
        let mut load = Load::new(&mut session, &Disk);
        load.progress = self.progress.clone();
        let name = path.display().to_string();
        let root = load.parse(Origin::Disk(path.into()), name, text)?;
        let spellings = [root.origin.identity(&Disk), root.origin.clone()];
        let parsed = &mut load.progress.parsed;
        let meaning = |(name, alias): (Name, _)| (name.name, alias);
        if spellings.iter().any(|it| parsed.contains_key(it))
            || !header(&root)
                .map(meaning)
                .eq(header(&self.root).map(meaning))
        {
            return None;
        }
        parsed.extend(spellings.map(|spelling| (spelling, root.clone())));
        let places = header(&self.root).zip(header(&root));
        let places: FxHashMap<Span, Span> =
            places.map(|(old, new)| (old.0.span, new.0.span)).collect();
        load.session.environment.move_imports(&places);
        for warning in &self.warnings {
            load.warnings.push(moved(warning, root.id, &places)?);
        }
        load.run_commands(&root, places.len(), Visit::ROOT)?;
        load.warn_of_replacements();
        let (errors, mut warnings) = (load.errors, load.warnings);
        warnings.truncate(crate::limits::WARNINGS);
        session.program.warnings = warnings;
        errors.is_empty().then_some(session.program)
    }
}
