//! `import`: each file is resolved once, in a scope of its own.

use std::mem;
use std::path::Path;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::draft::Notes;
use super::load::{File, Load};
use crate::resolve::ModuleId;
use crate::tree::Name;
use crate::{FileId, Symbol};

/// The most characters of a file's name that go into the names of its definitions.
const LONGEST_PREFIX: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Imports {
    loaded: FxHashMap<FileId, ModuleId>,
    /// The root, then the files being imported inside one another.
    loading: IndexSet<FileId, FxBuildHasher>,
}

impl Imports {
    pub fn enter_root(&mut self, file: &File) {
        self.loading.insert(file.id);
    }
}

impl Load<'_> {
    pub fn run_root(&mut self, file: &File) -> Option<()> {
        self.progress.imports.enter_root(file);
        self.run_scope(file)
    }

    pub fn import(&mut self, name: Name, alias: Option<Symbol>, from: &File) -> Option<()> {
        let Some(file) = self.named(name, from, "imported here") else {
            return self.import_nothing(name, alias, from);
        };
        if let Some(first) = self.progress.imports.loading.get_index_of(&file.id) {
            let files: Vec<FileId> = self.progress.imports.loading[first..]
                .iter()
                .copied()
                .collect();
            self.errors.push(self.cycle(&files, "imports", name.span));
            return self.import_nothing(name, alias, from);
        }
        let module = match self.progress.imports.loaded.get(&file.id) {
            Some(&module) => module,
            None => self.load_module(&file, name)?,
        };
        self.session.environment.import(module, alias, name);
        if let Some(notes) = &mut self.notes {
            notes.import(file.id, alias);
        }
        Some(())
    }

    /// In a draft, keeps `alias` the name of a module.
    fn import_nothing(&mut self, name: Name, alias: Option<Symbol>, from: &File) -> Option<()> {
        self.do_without_file()?;
        let environment = &mut self.session.environment;
        let importer = environment.enter_module(name.name);
        let module = environment.leave_module(importer, from.id);
        environment.import(module, alias, name);
        Some(())
    }

    fn load_module(&mut self, file: &File, name: Name) -> Option<ModuleId> {
        self.progress.imports.loading.insert(file.id);
        let symbols = &mut self.session.program.symbols;
        let prefix = symbols.intern(&prefix(symbols.text(name.name)));
        let identity = *self
            .session
            .first_readings
            .entry(file.origin.identity(self.files))
            .or_insert(file.id);

        let importer = self.session.environment.enter_module(prefix);
        let includers = mem::take(&mut self.active);
        self.notes
            .iter_mut()
            .for_each(|notes| notes.enter_module(file.id));
        let ran = self.run_scope(file);
        self.notes.iter_mut().for_each(Notes::leave_module);
        self.active = includers;
        let module = self.session.environment.leave_module(importer, identity);

        self.progress.imports.loading.pop();
        self.progress.imports.loaded.insert(file.id, module);
        ran.map(|()| module)
    }
}

/// What the definitions of a file are called in a program, whatever its alias: `List` for
/// `std/list.typ`, `Red_black` for `red-black.typ`, and `M2d` for `2d.typ`.
fn prefix(file: &str) -> String {
    let stem = Path::new(file)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let plain = |letter: char| {
        if letter.is_ascii_alphanumeric() {
            letter
        } else {
            '_'
        }
    };
    let mut prefix: String = stem.chars().take(LONGEST_PREFIX).map(plain).collect();
    if !prefix.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        prefix.insert(0, 'M');
    }
    prefix[..1].make_ascii_uppercase();
    prefix
}
