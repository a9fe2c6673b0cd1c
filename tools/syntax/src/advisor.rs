//! Watches a load, and gathers its errors, its warnings, and advice for later.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use subcert_language::error::{Error, Fault};
use subcert_language::files::{Files, Origin};
use subcert_language::loader::{Builder, Event, Failure, File, Observer, Request, Settings};
use subcert_language::resolve::Export;
use subcert_language::tree::{Command, Namespace, RawTerm, Tree};
use subcert_language::{Annex, Program};

pub use crate::file_graph::FileGraph;
use crate::queries::{ImportedValue, Notes};
use crate::warnings::replaced::{Replacements, Visit};
use crate::warnings::{misleading, search};
use crate::wording::{self, Scope};
use crate::{Diagnostic, LoadError, Span, Symbol, declarations, ill_formed, limits};

/// In bytes. Only an absurd name makes a longer one.
const LONGEST_HELP: usize = 4_096;

/// A source with more imports has no imported values noted, as that takes quadratic time.
const MOST_IMPORTS_NOTED: usize = 32;

#[derive(Clone)]
pub struct Advisor {
    in_archive: bool,
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) most_errors: usize,
    pub warnings: Vec<Diagnostic>,
    /// Those of a cached header. They follow those of the root's own text.
    pub(crate) inherited: Vec<Diagnostic>,
    pub(crate) notes: Notes,
    /// How many imports the root had made when its imported values were noted.
    imports_noted: Option<usize>,
    pub graph: FileGraph,
    /// The commands whose errors are known. An included one may fail any number of times.
    failed: FxHashSet<Span>,
    /// Each `M.f` whose command has not run yet.
    qualified: BTreeMap<Span, (Symbol, Symbol)>,
    /// The files that are running, but for the root.
    visits: Vec<Visit>,
    /// That of the root or the innermost imported file, and those of its importers.
    pub(crate) replacements: Replacements,
    importers: Vec<Replacements>,
}

impl Advisor {
    pub fn new(in_archive: bool) -> Self {
        Self {
            in_archive,
            errors: Vec::new(),
            most_errors: limits::ERRORS,
            warnings: Vec::new(),
            inherited: Vec::new(),
            notes: Notes::default(),
            imports_noted: None,
            graph: FileGraph::default(),
            failed: FxHashSet::default(),
            qualified: BTreeMap::new(),
            visits: Vec::new(),
            replacements: Replacements::default(),
            importers: Vec::new(),
        }
    }

    /// Warns of the include folders that are missing.
    pub fn with_folders(mut self, settings: &Settings, files: &dyn Files) -> Self {
        (self.warnings).extend(search::missing_folders(&settings.include_dirs, files));
        self
    }

    /// Completes the warnings once the load has ended, and gives what to keep with its program.
    pub fn finish(&mut self, program: &Program) -> Arc<dyn Annex> {
        self.graph.add_members(program);
        self.warn_of_replacements(program);
        self.warnings.truncate(limits::WARNINGS);
        Arc::new(mem::take(&mut self.notes))
    }

    /// Ends a load that has failed, after reading this much.
    pub fn into_error(mut self, program: &Program) -> LoadError {
        self.finish(program);
        LoadError {
            diagnostics: self.errors,
            sources: program.sources().clone(),
            warnings: self.warnings,
        }
    }

    pub(crate) fn add_failure(&mut self, builder: &Builder, failure: Failure) {
        let (program, sources) = (&builder.program, builder.program.sources());
        self.errors.push(match failure {
            Failure::NotFound(request, files) => wording::files::not_found(builder, request, files),
            Failure::Unreadable(request, path, cause) => {
                wording::files::unreadable(request, path, &cause)
            }
            Failure::Cycle(request, files) => wording::files::cycle(sources, request, files),
            Failure::TwoReadings(alias, name, meant, other) => {
                wording::files::two_readings(alias, name, meant, other.as_ref())
            }
            Failure::Exhausted(error) => wording::plain(&error, program.symbol_table()),
            Failure::Command(command, span, error) => {
                return self.add_error(builder, command, span, &error);
            }
            Failure::IllFormed(file, budget) => {
                let text = sources.file(file).text();
                let errors = ill_formed::parse(text, file, budget, &mut self.warnings).err();
                return self
                    .errors
                    .extend(errors.into_iter().flat_map(|it| it.diagnostics));
            }
        });
    }

    /// Words the error of a command, unless it only follows from an earlier one.
    pub(crate) fn add_error(
        &mut self,
        builder: &Builder,
        command: &Command,
        span: Span,
        error: &Error,
    ) {
        if !matches!(error.fault, Fault::Withheld) && self.failed.insert(span) {
            self.errors
                .push(wording::of_command(error, command, builder));
        }
    }

    pub(crate) fn has_room(&self) -> bool {
        self.errors.len() < self.most_errors
    }

    fn warn(&mut self, warnings: Vec<Diagnostic>) {
        let room = limits::WARNINGS.saturating_sub(self.warnings.len());
        self.warnings.extend(warnings.into_iter().take(room));
    }

    fn warn_of_replacements(&mut self, program: &Program) {
        let warnings = self.replacements.take_warnings(program);
        self.warn(warnings);
    }

    fn visit(&self) -> Visit {
        self.visits.last().copied().unwrap_or(Visit::ROOT)
    }

    fn enter(&mut self, request: Request, file: &File) {
        let outer = self.visit();
        let mut include = outer
            .is_users
            .then_some(request.name.span)
            .or(outer.include);
        if request.is_import {
            self.importers.push(mem::take(&mut self.replacements));
            include = None;
        }
        self.visits.push(Visit {
            is_repeat: self.replacements.revisits(file.id),
            is_users: !matches!(file.origin, Origin::Library { .. }),
            include,
        });
    }

    fn add_file(&mut self, program: &Program, File { id, tree, .. }: &File) {
        let text = program.sources().file(*id).text();
        misleading::warn(text, *id, &tree.hidden_closers, &mut self.warnings);
        self.warnings.append(&mut self.inherited);
        for &(ref term, span) in &tree.terms {
            if let RawTerm::Project(record, name) = *term
                && let &(RawTerm::Construct(module, None), place) = tree.term(record)
                && place.start == span.start
            {
                self.qualified.insert(span, (module, name));
            }
        }
    }

    /// Keeps the names that the root's imports give to one definition, and to no other.
    fn note_imported_values(&mut self, builder: &Builder) {
        let modules = &builder.environment.modules;
        let imports = Some(modules.imports_made());
        if !self.importers.is_empty() || mem::replace(&mut self.imports_noted, imports) == imports {
            return;
        }
        let values = &mut self.notes.imported_values;
        values.clear();
        if modules.imports_made() > MOST_IMPORTS_NOTED {
            return;
        }
        for (import, module) in modules.in_scope() {
            let rivals = modules
                .in_scope()
                .filter(|(it, _)| it.alias == import.alias);
            let rivals: Vec<_> = rivals.map(|(_, rival)| &rival.exports).collect();
            for (&name, &export) in &module.exports {
                if let Export::Value(claim) = export
                    && rivals.iter().filter(|it| it.contains_key(&name)).count() == 1
                {
                    let alias = import.alias;
                    values.push(ImportedValue { alias, name, claim });
                }
            }
        }
        values.sort_by_key(|value| value.claim);
    }

    /// Keeps advice for each `M.f` of a command with no module `M`, which only the prover reports.
    fn note_stray_modules(&mut self, builder: &Builder, command: Span) {
        let at = |start| Span {
            start,
            end: start,
            ..command
        };
        while let Some((&place, &(module, name))) = self
            .qualified
            .range(at(command.start)..at(command.end))
            .next()
        {
            self.qualified.remove(&place);
            let noted = &mut self.notes.stray_modules;
            if noted.len() < limits::STRAY_MODULES && !builder.environment.modules.has_alias(module)
            {
                let mut advice = Scope::of(builder).unknown_module(module, name, place);
                advice.retain(|advice| advice.help.len() <= LONGEST_HELP);
                noted.insert(place, advice);
            }
        }
    }
}

impl Observer for Advisor {
    fn observe(&mut self, builder: &Builder, event: Event) {
        let program = &builder.program;
        self.graph.observe(event);
        match event {
            Event::Parsed(file) => self.add_file(program, file),
            Event::Found(request, Origin::Disk(path), file) => {
                let mut warnings = search::surprises(builder, request, path, file, self.in_archive);
                // A file is spoken of once, however many others ask for it.
                warnings.retain(|new| self.warnings.iter().all(|old| old.message != new.message));
                self.warn(warnings);
            }
            Event::Entered(request, file) => self.enter(request, file),
            Event::Left(request) => {
                self.visits.pop();
                if request.is_import {
                    self.warn_of_replacements(program);
                    self.replacements = self.importers.pop().unwrap_or_default();
                }
            }
            Event::Command(_, Command::Include(_) | Command::Import(..), _)
            | Event::Found(..)
            | Event::Imported(..) => {}
            Event::Command(file, command, span) => {
                self.note_imported_values(builder);
                let visit = self.visit();
                if !visit.is_repeat {
                    self.warn_of_replacements(program);
                    self.note_stray_modules(builder, span);
                }
                self.replacements.record(&file.tree, command, span, visit);
            }
        }
    }

    /// The names of a file that was not read would all be reported as unknown, so that ends a load.
    fn report(&mut self, builder: &Builder, failure: Failure) -> bool {
        let is_local = matches!(failure, Failure::Command(..));
        self.add_failure(builder, failure);
        is_local && self.has_room()
    }

    fn lost_names(&self, tree: &Tree, command: &Command) -> Vec<(Namespace, Symbol)> {
        let bound = declarations::bound_by(tree, command).into_iter();
        bound.map(|it| (it.namespace, it.name.name)).collect()
    }
}
