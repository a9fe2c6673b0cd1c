//! Reads a source and the files that it includes.

use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::decode::{decode, normalise};
use crate::files::{self, Origin};
use crate::resolve::{self, Environment, Failure, Site};
use crate::tree::{Command, Name, Tree};
use crate::{
    Diagnostic, FileId, Program, Sources, Span, Symbol, lexer, limits, parser, with_stack,
};

/// Why a source was not loaded: it is unreadable, ill formed, or past a limit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoadError {
    /// At least one. That of an unreadable root file has no label.
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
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
}

impl Loader {
    /// A loader whose `include` looks beside the including file, then in `.`, `./lib` and the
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

    /// Makes a claim of each `#check A ⊆ B#` in a `latex` block, to get a proof to show. The
    /// program then has claims that the source's certificate does not.
    pub fn quoted_checks(mut self, enabled: bool) -> Self {
        self.quoted_checks = enabled;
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
        }
    }
}

/// A program that grows, as at a top level. An addition that fails defines nothing.
#[derive(Debug)]
pub struct Session {
    loader: Loader,
    program: Program,
    environment: Environment,
}

/// A state of a [`Session`] to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    claims: usize,
    abbreviations: usize,
    directives: usize,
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
        self.environment
            .roll_back(checkpoint.environment, checkpoint.claims);
    }

    fn add(&mut self, root: impl FnOnce(&mut Load) -> Option<Rc<File>>) -> Result<(), LoadError> {
        let checkpoint = self.checkpoint();
        self.environment.start_load();
        let mut load = Load {
            session: self,
            parsed: FxHashMap::default(),
            found: FxHashMap::default(),
            active: Vec::new(),
            bytes: 0,
            tokens: 0,
            commands: 0,
            errors: Vec::new(),
        };
        if let Some(file) = root(&mut load) {
            load.run(&file);
        }
        let diagnostics = load.errors;
        if diagnostics.is_empty() {
            return Ok(());
        }
        self.roll_back(checkpoint);
        Err(LoadError {
            diagnostics,
            sources: self.program.sources.clone(),
        })
    }
}

struct File {
    id: FileId,
    origin: Origin,
    tree: Tree,
}

/// One addition to a session. Its methods return `None` after an error that leaves no point in
/// going on: the names of a file that was not read would all be reported as unknown.
struct Load<'a> {
    session: &'a mut Session,
    parsed: FxHashMap<Origin, Rc<File>>,
    /// What each name means in an `include` of each file.
    found: FxHashMap<(FileId, Symbol), Rc<File>>,
    /// The files being run, outermost first.
    active: Vec<FileId>,
    bytes: usize,
    tokens: usize,
    commands: usize,
    errors: Vec<Diagnostic>,
}

impl Load<'_> {
    fn stop<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }

    /// Reads and parses a file, unless that has been done. `include` is where it is asked for.
    fn open(&mut self, origin: Origin, include: Option<Span>) -> Option<Rc<File>> {
        // Looking up the path as it is spelled saves most of the calls to the system.
        if let Some(file) = self.parsed.get(&origin) {
            return Some(file.clone());
        }
        let identity = origin.identity();
        if let Some(file) = self.parsed.get(&identity) {
            return Some(file.clone());
        }
        let (name, text) = match &origin {
            Origin::Disk(path) => (path.display().to_string(), self.read(path, include)?),
            Origin::Library { name, text } => {
                (format!("<library>/{name}"), normalise((*text).into()))
            }
            Origin::Text => return None,
        };
        let file = self.parse(origin, name, text)?;
        self.parsed.insert(identity, file.clone());
        self.parsed.insert(file.origin.clone(), file.clone());
        Some(file)
    }

    fn read(&mut self, path: &Path, include: Option<Span>) -> Option<String> {
        // The user may name a pipe, but a source may not make us wait on one.
        let bytes = match include.is_some() && !path.is_file() {
            true => Err(std::io::Error::other("it is not a regular file")),
            false => files::read(path, limits::SOURCE_BYTES.saturating_sub(self.bytes)),
        };
        match bytes {
            Ok(bytes) => Some(decode(bytes)),
            Err(cause) => {
                let error = Diagnostic::new(format!("cannot read {}: {cause}", path.display()));
                self.stop(match include {
                    Some(span) => error.label(span, "included here"),
                    None => error,
                })
            }
        }
    }

    fn parse(&mut self, origin: Origin, name: String, text: String) -> Option<Rc<File>> {
        let Program {
            sources, symbols, ..
        } = &mut self.session.program;
        let path = match &origin {
            Origin::Disk(path) => Some(path.clone()),
            _ => None,
        };
        self.bytes += text.len();
        let id = sources.add(name, path, text);
        let text = sources.file(id).text();
        let budget = limits::TOKENS.saturating_sub(self.tokens);
        let tree = lexer::tokenise(text, id, symbols, budget).and_then(|tokens| {
            self.tokens += tokens.len();
            parser::parse(text, id, &tokens, symbols)
        });
        match tree {
            Ok(tree) => Some(Rc::new(File { id, origin, tree })),
            Err(errors) => {
                self.errors.extend(errors.diagnostics);
                None
            }
        }
    }

    fn run(&mut self, file: &File) -> Option<()> {
        self.active.push(file.id);
        for (command, span) in &file.tree.commands {
            self.commands += 1;
            if self.commands > limits::COMMANDS {
                let error = limits::exceeded("too many commands", limits::COMMANDS, *span);
                return self.stop(error.note("an included file counts each time it is included"));
            }
            match command {
                Command::Include(name) => with_stack(|| self.include(*name, file))?,
                _ => self.resolve(&file.tree, command, *span)?,
            }
        }
        self.active.pop();
        Some(())
    }

    fn resolve(&mut self, tree: &Tree, command: &Command, span: Span) -> Option<()> {
        let site = Site {
            span,
            included: self.active.len() > 1,
            quoted_checks: self.session.loader.quoted_checks,
        };
        let Session {
            program,
            environment,
            ..
        } = self.session;
        match resolve::command(program, environment, tree, command, site) {
            Ok(()) | Err(Failure::Inherited) => Some(()),
            Err(Failure::Error(error)) => {
                self.errors.push(*error);
                (self.errors.len() < limits::ERRORS).then_some(())
            }
            Err(Failure::Exhausted(error)) => self.stop(*error),
        }
    }

    fn include(&mut self, name: Name, from: &File) -> Option<()> {
        let file = match self.found.get(&(from.id, name.name)) {
            Some(file) => file.clone(),
            None => {
                let origin = self.find(name, &from.origin)?;
                let file = self.open(origin, Some(name.span))?;
                self.found.insert((from.id, name.name), file.clone());
                file
            }
        };
        if let Some(first) = self.active.iter().position(|&active| active == file.id) {
            let sources = &self.session.program.sources;
            let cycle = self.active[first..].iter().chain([&file.id]);
            let names: Vec<_> = cycle.map(|&id| sources.file(id).name()).collect();
            let error = Diagnostic::new(format!("{} includes itself", names[0]))
                .label(name.span, "this closes the cycle")
                .note(format!("the cycle is {}", names.join(" → ")));
            return self.stop(error);
        }
        if self.active.len() >= limits::INCLUDE_DEPTH {
            let what = "includes are nested too deeply";
            return self.stop(limits::exceeded(what, limits::INCLUDE_DEPTH, name.span));
        }
        self.run(&file)
    }

    fn find(&mut self, name: Name, from: &Origin) -> Option<Origin> {
        let wanted = self.session.program.text(name.name);
        let include_dirs = &self.session.loader.include_dirs;
        if let Some(origin) = files::find(wanted, from, include_dirs) {
            return Some(origin);
        }
        let mut folders: Vec<String> = Vec::new();
        for folder in files::search_path(from, include_dirs) {
            let shown = folder.display().to_string();
            let shown = if shown.is_empty() { ".".into() } else { shown };
            if !folders.contains(&shown) {
                folders.push(shown);
            }
        }
        let error = Diagnostic::new(format!("cannot find the file {wanted:?}"))
            .label(name.span, "included here")
            .note(format!(
                "looked in {} and the embedded library",
                folders.join(", ")
            ));
        let extended = format!("{wanted}.typ");
        let close = files::find(&extended, from, include_dirs)
            .map(|_| &*extended)
            .or_else(|| resolve::closest(wanted, files::library().map(|(name, _)| name)));
        let help = match close {
            Some(close) => format!("did you mean {close:?}?"),
            None => "add its folder with `-I DIR`".into(),
        };
        self.stop(error.help(help))
    }
}
