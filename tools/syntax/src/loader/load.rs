//! Reads files, and runs their commands.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Session;
use super::ahead::{Shelf, Tokens};
use super::draft::Notes;
use super::imports::Imports;
use super::replaced::{Replacements, Visit};
use crate::decode::{decode, normalise};
use crate::files::{self, Files, Origin};
use crate::resolve::{self, Failure, Site};
use crate::tree::{Command, Name, Tree};
use crate::{Diagnostic, FileId, Label, Program, Span, Symbol, lexer, limits, parser, with_stack};

pub(super) struct File {
    pub id: FileId,
    pub origin: Origin,
    pub tree: Tree,
}

/// One addition to a session. Its methods return `None` after an error that leaves no point in
/// going on: the names of a file that was not read would all be reported as unknown.
pub(super) struct Load<'a> {
    pub session: &'a mut Session,
    pub files: &'a dyn Files,
    /// Only for a draft.
    pub notes: Option<Notes>,
    /// The root or the innermost imported file, then the files being included in it.
    pub active: Vec<FileId>,
    pub progress: Progress,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// Once another thread is reading ahead.
    shelf: Option<Arc<Shelf>>,
}

/// What has been read so far.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub parsed: FxHashMap<Origin, Arc<File>>,
    /// What each name means in an `include` or an `import` of each file.
    found: FxHashMap<(FileId, Symbol), Arc<File>>,
    pub imports: Imports,
    pub replacements: Replacements,
    pub bytes: usize,
    pub tokens: usize,
    commands: usize,
}

impl<'a> Load<'a> {
    pub fn new(session: &'a mut Session, files: &'a dyn Files) -> Self {
        Self {
            session,
            files,
            notes: None,
            active: Vec::new(),
            progress: Progress::default(),
            errors: Vec::new(),
            warnings: Vec::new(),
            shelf: None,
        }
    }

    pub fn stop<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }

    /// Reads and parses a file, unless that has been done. `request` is where it is asked for.
    pub fn open(&mut self, origin: Origin, request: Option<&Label>) -> Option<Arc<File>> {
        // Looking up the path as it is spelled saves most of the calls to the system.
        if let Some(file) = self.progress.parsed.get(&origin) {
            return Some(file.clone());
        }
        let lexed = self.shelf.as_ref().and_then(|shelf| shelf.take(&origin));
        let (identity, lexed) = match lexed.filter(|it| it.bytes <= self.bytes_left()) {
            Some(lexed) => (lexed.identity, Some((lexed.text, lexed.tokens))),
            None => (origin.identity(self.files), None),
        };
        if let Some(file) = self.progress.parsed.get(&identity) {
            return Some(file.clone());
        }
        let name = match &origin {
            Origin::Disk(path) => path.display().to_string(),
            Origin::Library { name, .. } => format!("<library>/{name}"),
            Origin::Text => return None,
        };
        let (text, tokens) = match (lexed, &origin) {
            (Some((text, tokens)), _) => (text, Some(tokens)),
            (_, Origin::Disk(path)) => (self.read(path, request)?, None),
            (_, Origin::Library { text, .. }) => (normalise((*text).into()), None),
            (_, Origin::Text) => return None,
        };
        let file = self.parse_lexed(origin, name, text, tokens)?;
        self.progress.parsed.insert(identity, file.clone());
        self.progress
            .parsed
            .insert(file.origin.clone(), file.clone());
        Some(file)
    }

    fn bytes_left(&self) -> usize {
        limits::SOURCE_BYTES.saturating_sub(self.progress.bytes)
    }

    fn read(&mut self, path: &Path, request: Option<&Label>) -> Option<String> {
        let budget = self.bytes_left();
        let within_budget = |bytes: Vec<u8>| match bytes.len() <= budget {
            true => Ok(bytes),
            false => Err(std::io::Error::other(files::too_large())),
        };
        let bytes = match request {
            Some(_) => self.files.read(path).and_then(within_budget),
            None => files::read(path, budget),
        };
        match bytes {
            Ok(bytes) => Some(decode(bytes)),
            Err(cause) => {
                let error = Diagnostic::new(format!("cannot read {}: {cause}", path.display()));
                self.stop(match request {
                    Some(request) => error.label(request.span, &request.text),
                    None => error,
                })
            }
        }
    }

    pub fn parse(&mut self, origin: Origin, name: String, text: String) -> Option<Arc<File>> {
        self.parse_lexed(origin, name, text, None)
    }

    fn parse_lexed(
        &mut self,
        origin: Origin,
        name: String,
        text: String,
        tokens: Option<Tokens>,
    ) -> Option<Arc<File>> {
        let Program {
            sources, symbols, ..
        } = &mut self.session.program;
        let path = match &origin {
            Origin::Disk(path) => Some(path.clone()),
            _ => None,
        };
        self.progress.bytes += text.len();
        let id = sources.add(name, path, text);
        let text = sources.file(id).text();
        let budget = limits::TOKENS.saturating_sub(self.progress.tokens);
        if let Some(notes) = &mut self.notes {
            let (tokens, mut errors) =
                lexer::tokenise_draft(text, id, symbols, budget, &mut self.warnings);
            self.progress.tokens += tokens.len();
            let tree = parser::parse_draft(text, id, &tokens, symbols, &mut errors);
            self.errors.append(&mut errors);
            notes.add_file(id, &tree, &tokens);
            return Some(Arc::new(File { id, origin, tree }));
        }
        let tokens = match tokens.and_then(|tokens| tokens.adopted(symbols, budget)) {
            Some(tokens) => Ok(tokens),
            None => lexer::tokenise(text, id, symbols, budget, &mut self.warnings),
        };
        let tree = tokens.and_then(|tokens| {
            if self.progress.tokens == 0 {
                self.shelf = Shelf::start(&self.session.loader, &origin, &tokens, symbols);
            }
            self.progress.tokens += tokens.len();
            parser::parse(text, id, &tokens, symbols)
        });
        match tree {
            Ok(tree) => Some(Arc::new(File { id, origin, tree })),
            Err(errors) => {
                self.errors.extend(errors.diagnostics);
                None
            }
        }
    }

    /// Runs the root or an imported file.
    pub fn run_scope(&mut self, file: &File) -> Option<()> {
        let outer = std::mem::take(&mut self.progress.replacements);
        let ran = self.run(file, None);
        self.warn_of_replacements();
        self.progress.replacements = outer;
        ran
    }

    pub fn warn_of_replacements(&mut self) {
        let warnings = self
            .progress
            .replacements
            .take_warnings(&self.session.program);
        self.warn(warnings);
    }

    fn warn(&mut self, warnings: Vec<Diagnostic>) {
        let room = limits::WARNINGS.saturating_sub(self.warnings.len());
        self.warnings.extend(warnings.into_iter().take(room));
    }

    fn run(&mut self, file: &File, include: Option<Span>) -> Option<()> {
        let visit = Visit {
            is_repeat: self.progress.replacements.revisits(file.id),
            is_users: !matches!(file.origin, Origin::Library { .. }),
            include,
        };
        self.run_commands(file, 0, visit)
    }

    /// Runs those from the `first` on.
    pub fn run_commands(&mut self, file: &File, first: usize, visit: Visit) -> Option<()> {
        self.active.push(file.id);
        for (command, span) in &file.tree.commands[first..] {
            self.progress.commands += 1;
            if self.progress.commands > limits::COMMANDS {
                let error = limits::exceeded("too many commands", limits::COMMANDS, *span);
                return self.stop(error.note("an included file counts each time it is included"));
            }
            if let Some(notes) = &mut self.notes {
                notes.add_command(&file.tree, command, *span);
            }
            match command {
                Command::Include(name) => with_stack(|| self.include(*name, file, visit))?,
                Command::Import(name, alias) => with_stack(|| self.import(*name, *alias, file))?,
                _ => {
                    if !visit.is_repeat {
                        self.warn_of_replacements();
                    }
                    self.progress
                        .replacements
                        .record(&file.tree, command, *span, visit);
                    self.resolve(&file.tree, command, *span)?;
                }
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
                let most = if self.notes.is_some() {
                    limits::DRAFT_ERRORS
                } else {
                    limits::ERRORS
                };
                (self.errors.len() < most).then_some(())
            }
            Err(Failure::Exhausted(error)) => self.stop(*error),
        }
    }

    /// The file that a name means in `from`. An error has `label` under the name.
    pub fn named(&mut self, name: Name, from: &File, label: &str) -> Option<Arc<File>> {
        if let Some(file) = self.progress.found.get(&(from.id, name.name)) {
            return Some(file.clone());
        }
        let (span, text) = (name.span, label.into());
        let origin = self.find(name, &from.origin, label)?;
        let file = self.open(origin.clone(), Some(&Label { span, text }))?;
        if let Origin::Disk(path) = &origin {
            self.warn(self.surprises(name, &from.origin, path, &file, label));
        }
        if let Some(notes) = &mut self.notes {
            notes.outline.links.push((name.span, file.id));
        }
        self.progress
            .found
            .insert((from.id, name.name), file.clone());
        Some(file)
    }

    /// The error for the first of `files` being asked for again, by the last, at `place`.
    pub fn cycle(&self, files: &[FileId], verb: &str, place: Span) -> Diagnostic {
        const SHOWN: usize = 20;
        let sources = &self.session.program.sources;
        let mut names: Vec<_> = files.iter().map(|&id| sources.file(id).name()).collect();
        if names.len() > SHOWN {
            names.splice(SHOWN / 2..names.len() - SHOWN / 2, ["…"]);
        }
        Diagnostic::new(format!("{} {verb} itself", names[0]))
            .label(place, "this closes the cycle")
            .note(format!("the cycle is {} → {}", names.join(" → "), names[0]))
    }

    fn include(&mut self, name: Name, from: &File, visit: Visit) -> Option<()> {
        let Some(file) = self.named(name, from, "included here") else {
            return self.do_without_file();
        };
        if let Some(first) = self.active.iter().position(|&active| active == file.id) {
            self.errors
                .push(self.cycle(&self.active[first..], "includes", name.span));
            return self.do_without_file();
        }
        if self.active.len() >= limits::INCLUDE_DEPTH {
            let what = "includes are nested too deeply";
            return self.stop(limits::exceeded(what, limits::INCLUDE_DEPTH, name.span));
        }
        self.run(&file, visit.is_users.then_some(name.span).or(visit.include))
    }
}
