//! Reads files, and runs their commands.

use std::io;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::imports::Imports;
use super::{Alias, Builder, Event, Failure, Host, Request, Root};
use crate::decode::{decode, normalise};
use crate::files::{self, Files, Origin};
use crate::resolve::Site;
use crate::tree::{Command, Tree};
use crate::{FileId, Limit, Span, Symbol, limits, with_stack};

pub struct File {
    pub id: FileId,
    pub origin: Origin,
    pub tree: Tree,
}

/// One addition to a program. Its methods return `None` when it is not to go on.
pub(super) struct Load<'a> {
    pub builder: &'a mut Builder,
    pub files: &'a dyn Files,
    host: &'a mut dyn Host,
    /// The root or the innermost imported file, then the files being included in it.
    pub active: Vec<FileId>,
    pub progress: Progress,
    pub has_failed: bool,
    /// What the observer has said of the last failure.
    pub goes_on: bool,
}

/// What has been read so far.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub parsed: FxHashMap<Origin, Arc<File>>,
    /// What each name means in an `include` or an `import` of each file.
    pub found: FxHashMap<(FileId, Symbol), Arc<File>>,
    pub aliases: Vec<Alias>,
    pub imports: Imports,
    pub bytes: usize,
    pub tokens: usize,
    commands: usize,
}

impl<'a> Load<'a> {
    pub fn new(builder: &'a mut Builder, files: &'a dyn Files, host: &'a mut dyn Host) -> Self {
        Self {
            builder,
            files,
            host,
            active: Vec::new(),
            progress: Progress::default(),
            has_failed: false,
            goes_on: true,
        }
    }

    pub fn observe(&mut self, event: Event) {
        self.host.observer().observe(self.builder, event);
    }

    pub fn fail<T>(&mut self, failure: Failure) -> Option<T> {
        self.has_failed = true;
        self.goes_on = self.host.observer().report(self.builder, failure);
        None
    }

    pub fn open_root(&mut self, root: Root) -> Option<Arc<File>> {
        let file = match root {
            Root::File(path) => self.open(Origin::Disk(path.into()), None)?,
            Root::Text(_, text) | Root::Edited(_, text) if text.len() > limits::SOURCE_BYTES => {
                return self.fail(Failure::Unreadable(None, None, files::too_large()));
            }
            Root::Text(name, text) => {
                self.parse(Origin::Text, name.into(), normalise(text.into()))?
            }
            Root::Edited(path, text) => {
                let (origin, name) = (Origin::Disk(path.into()), path.display().to_string());
                let file = self.parse(origin, name, normalise(text.into()))?;
                (self.progress.parsed).insert(file.origin.identity(self.files), file.clone());
                file
            }
        };
        self.progress.imports.loading.insert(file.id);
        Some(file)
    }

    /// Reads and parses a file, unless that has been done.
    pub fn open(&mut self, origin: Origin, request: Option<Request>) -> Option<Arc<File>> {
        // Looking up the path as it is spelled saves most of the calls to the system.
        if let Some(file) = self.progress.parsed.get(&origin) {
            return Some(file.clone());
        }
        let identity = origin.identity(self.files);
        if let Some(file) = self.progress.parsed.get(&identity) {
            return Some(file.clone());
        }
        let (name, text) = match &origin {
            Origin::Disk(path) => match self.read(path, request.is_none()) {
                Ok(bytes) => (path.display().to_string(), decode(bytes)),
                Err(cause) => return self.fail(Failure::Unreadable(request, Some(path), cause)),
            },
            Origin::Library { name, text } => {
                (format!("<library>/{name}"), normalise((*text).into()))
            }
            Origin::Text => unreachable!("no name leads to a text"),
        };
        let file = self.parse(origin.clone(), name, text)?;
        (self.progress.parsed).extend([identity, origin].map(|key| (key, file.clone())));
        Some(file)
    }

    fn read(&self, path: &Path, is_root: bool) -> io::Result<Vec<u8>> {
        let budget = limits::SOURCE_BYTES.saturating_sub(self.progress.bytes);
        let bytes = match is_root {
            true => files::read(path, budget)?,
            false => self.files.read(path)?,
        };
        (bytes.len() <= budget)
            .then_some(bytes)
            .ok_or_else(files::too_large)
    }

    pub fn parse(&mut self, origin: Origin, name: String, text: String) -> Option<Arc<File>> {
        let program = &mut self.builder.program;
        let path = origin.path().map(Path::to_owned);
        self.progress.bytes += text.len();
        let id = program.sources.add(name, path, text);
        let text = program.sources.file(id).text();
        let budget = limits::TOKENS.saturating_sub(self.progress.tokens);
        let Some(tree) = self.host.parse(text, id, &mut program.symbols, budget) else {
            return self.fail(Failure::IllFormed(id, budget));
        };
        self.progress.tokens += tree.tokens;
        let file = Arc::new(File { id, origin, tree });
        self.observe(Event::Parsed(&file));
        Some(file)
    }

    pub fn run(&mut self, request: Request, file: &File) -> Option<()> {
        self.observe(Event::Entered(request, file));
        let ran = with_stack(|| self.run_commands(file, 0));
        self.observe(Event::Left(request));
        ran
    }

    /// Runs those from the `first` on.
    pub fn run_commands(&mut self, file: &File, first: usize) -> Option<()> {
        self.active.push(file.id);
        for (command, span) in &file.tree.commands[first..] {
            self.progress.commands += 1;
            if self.progress.commands > limits::COMMANDS {
                return self.fail(Failure::Exhausted(Limit::Commands.at(*span)));
            }
            self.observe(Event::Command(file, command, *span));
            let request = |name, is_import| Request {
                name,
                from: file,
                is_import,
            };
            match *command {
                Command::Include(name) => self.include(request(name, false))?,
                Command::Import(name, alias) => self.import(request(name, true), alias)?,
                _ => self.resolve(file, command, *span)?,
            }
        }
        self.active.pop();
        Some(())
    }

    fn resolve(&mut self, file: &File, command: &Command, span: Span) -> Option<()> {
        let included = self.active.len() > 1;
        let site = Site { span, included };
        if let Err(error) = self.host.resolve(self.builder, file, command, site) {
            if error.is_exhaustion() {
                return self.fail(Failure::Exhausted(error));
            }
            self.fail::<()>(Failure::Command(command, span, error));
        }
        self.goes_on.then_some(())
    }

    /// The file that a name means.
    pub fn named(&mut self, request: Request) -> Option<Arc<File>> {
        let key = (request.from.id, request.name.name);
        if let Some(file) = self.progress.found.get(&key) {
            return Some(file.clone());
        }
        let program = &mut self.builder.program;
        let folders = &self.builder.settings.include_dirs;
        let (name, sought) = (program.symbols.text(key.1), &mut program.sources.sought);
        let Some(origin) = files::find(name, &request.from.origin, folders, self.files, sought)
        else {
            return self.fail(Failure::NotFound(request, self.files));
        };
        let file = self.open(origin.clone(), Some(request))?;
        self.observe(Event::Found(request, &origin, &file));
        self.progress.found.insert(key, file.clone());
        if origin != file.origin {
            (self.progress.aliases).push(Alias(file.clone(), origin, request.name.span));
        }
        Some(file)
    }

    fn include(&mut self, request: Request) -> Option<()> {
        let Some(file) = self.named(request) else {
            return self.goes_on.then_some(());
        };
        if let Some(first) = self.active.iter().position(|&active| active == file.id) {
            let cycle = self.active[first..].to_vec();
            self.fail::<()>(Failure::Cycle(request, &cycle));
            return self.goes_on.then_some(());
        }
        if self.active.len() >= limits::INCLUDE_DEPTH {
            let error = Limit::IncludeDepth.at(request.name.span);
            return self.fail(Failure::Exhausted(error));
        }
        self.run(request, &file)
    }
}
