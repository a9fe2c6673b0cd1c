//! `import`: each file is resolved once, in a scope of its own.

use std::mem;
use std::path::Path;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::load::{File, Load};
use super::{Alias, Event, Failure, Request};
use crate::files::Origin;
use crate::resolve::ModuleId;
use crate::tree::Name;
use crate::{FileId, Span, Symbol};

/// The most characters of a file's name that go into the names of its definitions.
const LONGEST_PREFIX: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Imports {
    loaded: FxHashMap<FileId, ModuleId>,
    /// The root, then the files being imported inside one another.
    pub loading: IndexSet<FileId, FxBuildHasher>,
}

impl Load<'_> {
    pub fn import(&mut self, request: Request, alias: Option<Symbol>) -> Option<()> {
        let Some(file) = self.named(request) else {
            return self.import_nothing(request, alias);
        };
        let loading = &self.progress.imports.loading;
        if let Some(first) = loading.get_index_of(&file.id) {
            let cycle = Vec::from_iter(loading[first..].iter().copied());
            self.fail::<()>(Failure::Cycle(request, &cycle));
            return self.import_nothing(request, alias);
        }
        let module = match self.progress.imports.loaded.get(&file.id) {
            Some(&module) => module,
            None => self.load_module(request, &file)?,
        };
        self.builder.environment.import(module, alias, request.name);
        self.observe(Event::Imported(file.id, alias));
        Some(())
    }

    /// Loads a file as if it were imported, unless it has been.
    pub fn import_root(&mut self, path: &Path) -> Option<()> {
        let from = &*self.open(Origin::Disk(path.into()), None)?;
        let name = self.builder.intern(&path.to_string_lossy());
        let span = Span::start_of(from.id);
        let request = Request {
            name: Name { name, span },
            from,
            is_import: true,
        };
        if !self.progress.imports.loaded.contains_key(&from.id) {
            self.load_module(request, from)?;
        }
        Some(())
    }

    /// A verdict is about a member at its real path, even if a symbolic link has led to it first.
    pub fn claim_members(&mut self, is_member: &dyn Fn(&Path) -> bool) -> Option<()> {
        let mut paths = FxHashMap::default();
        for (origin, file) in &self.progress.parsed {
            let is_module = self.progress.imports.loaded.contains_key(&file.id);
            if let Some(path) = origin.path().filter(|it| is_module && is_member(it)) {
                paths.insert(file.id, path.to_owned());
                let alias = Alias(file.clone(), origin.clone(), Span::start_of(file.id));
                self.progress.aliases.push(alias);
            }
        }
        let failure = self.builder.claim_members(paths).err();
        failure.map_or(Some(()), |error| self.fail(Failure::Exhausted(error)))
    }

    /// Keeps `alias` the name of a module after a failure.
    fn import_nothing(&mut self, request: Request, alias: Option<Symbol>) -> Option<()> {
        let environment = &mut self.builder.environment;
        let importer = environment.enter_module(request.name.name);
        let module = environment.leave_module(importer, request.from.id);
        environment.import(module, alias, request.name);
        self.goes_on.then_some(())
    }

    fn load_module(&mut self, request: Request, file: &File) -> Option<ModuleId> {
        self.progress.imports.loading.insert(file.id);
        let symbols = &mut self.builder.program.symbols;
        let prefix = symbols.intern(&module_prefix(symbols.text(request.name.name)));
        let origin = file.origin.identity(self.files);
        let identity = *self.builder.first_readings.entry(origin).or_insert(file.id);

        let importer = self.builder.environment.enter_module(prefix);
        let includers = mem::take(&mut self.active);
        let ran = self.run(request, file);
        self.active = includers;
        let module = self.builder.environment.leave_module(importer, identity);

        self.progress.imports.loading.pop();
        self.progress.imports.loaded.insert(file.id, module);
        ran.map(|()| module)
    }
}

/// What the definitions of a file are called in a program, whatever its alias: `List` for
/// `std/list.typ`, `Red_black` for `red-black.typ`, and `M2d` for `2d.typ`.
pub fn module_prefix(file: &str) -> String {
    let stem = Path::new(file).file_stem().unwrap_or_default();
    let start = String::from_iter(stem.to_string_lossy().chars().take(LONGEST_PREFIX));
    let mut prefix = start.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    if !prefix.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        prefix.insert(0, 'M');
    }
    prefix[..1].make_ascii_uppercase();
    prefix
}
