//! Imported files: what each defines, and what a name means among the imports in scope.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::content::Content;
use super::{Environment, Global, Item, Resolved, Resolver, Use};
use crate::tree::{Name, Namespace, RawTermId};
use crate::{ClaimId, Fault, FileId, Program, Span, Symbol, TermId};

/// One loading of an imported file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ModuleId(usize);

#[derive(Clone, Copy, Debug)]
pub enum Export {
    Value(ClaimId),
    /// With the position of the definition.
    Type(usize),
    Withheld,
}

impl<T> Global<T> {
    fn export(self, wrap: fn(T) -> Export) -> Export {
        match self {
            Self::Defined(item) => wrap(item),
            Self::Withheld => Export::Withheld,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Module {
    /// The first loading of the same file: the top level reads a file again in each entry.
    pub identity: FileId,
    pub(super) items: Vec<Item>,
    pub exports: FxHashMap<Symbol, Export>,
    /// For each constructor, the first variant that has it.
    pub constructors: FxHashMap<Symbol, usize>,
    pub imports: Vec<Import>,
}

#[derive(Clone, Copy, Debug)]
pub struct Import {
    module: ModuleId,
    pub alias: Option<Symbol>,
    /// The name of the file, as written.
    pub file: Name,
    /// The position of a later import that has read the file again.
    replaced_by: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Modules {
    pub(super) loaded: Vec<Module>,
    /// Those of the file being resolved.
    imports: Vec<Import>,
    pub(super) items: Vec<Item>,
    /// Its prefix, if it is imported.
    current: Option<Symbol>,
    /// The originals among the program's claims while an imported file is resolved, and otherwise
    /// those among the unlinked claims.
    other_originals: FxHashMap<Content, ClaimId>,
}

/// The scope of a file that waits for one that it imports.
pub(crate) struct Importer {
    floors: [usize; 3],
    items: Vec<Item>,
    imports: Vec<Import>,
    current: Option<Symbol>,
}

impl Modules {
    pub fn current(&self) -> Option<Symbol> {
        self.current
    }

    pub fn is_empty(&self) -> bool {
        self.loaded.is_empty()
    }

    pub fn module(&self, import: &Import) -> &Module {
        &self.loaded[import.module.0]
    }

    pub fn in_scope(&self) -> impl Iterator<Item = (&Import, &Module)> {
        let imports = self.imports.iter().filter(|it| it.replaced_by.is_none());
        imports.map(|import| (import, self.module(import)))
    }

    pub fn has_alias(&self, alias: Symbol) -> bool {
        self.imports.iter().any(|it| it.alias == Some(alias))
    }

    pub fn imports_made(&self) -> usize {
        self.imports.len()
    }

    pub(crate) fn roll_back(&mut self, imports: usize) {
        self.imports.truncate(imports);
        for import in &mut self.imports {
            import.replaced_by.take_if(|later| *later >= imports);
        }
    }
}

impl Environment {
    /// Starts an imported file, which sees nothing of its importer.
    pub(crate) fn enter_module(&mut self, prefix: Symbol) -> Importer {
        let importer = Importer {
            floors: [
                self.values.enter(),
                self.types.enter(),
                self.constructors.enter(),
            ],
            items: mem::take(&mut self.modules.items),
            imports: mem::take(&mut self.modules.imports),
            current: self.modules.current.replace(prefix),
        };
        self.cross(&importer);
        importer
    }

    pub(crate) fn leave_module(&mut self, importer: Importer, identity: FileId) -> ModuleId {
        self.cross(&importer);
        let [values, types, constructors] = importer.floors;
        let values = self.values.leave(values).into_iter();
        let types = self.types.leave(types).into_iter();
        let values = values.map(|(name, it)| (name, it.export(Export::Value)));
        let types = types.map(|(name, it)| (name, it.export(Export::Type)));
        let constructors = self.constructors.leave(constructors).into_iter();
        self.modules.current = importer.current;
        self.modules.loaded.push(Module {
            identity,
            items: mem::replace(&mut self.modules.items, importer.items),
            exports: values.chain(types).collect(),
            constructors: constructors.rev().collect(),
            imports: mem::replace(&mut self.modules.imports, importer.imports),
        });
        ModuleId(self.modules.loaded.len() - 1)
    }

    /// Goes between a file and its importer, in either direction.
    fn cross(&mut self, importer: &Importer) {
        self.meanings = Arc::default();
        if importer.current.is_none() {
            mem::swap(&mut self.originals, &mut self.modules.other_originals);
        }
    }

    /// Gives new places to the names of the files that are imported.
    pub(crate) fn move_imports(&mut self, places: &FxHashMap<Span, Span>) {
        for Import { file, .. } in &mut self.modules.imports {
            file.span = *places.get(&file.span).unwrap_or(&file.span);
        }
    }

    /// Brings the definitions of a module into scope.
    pub(crate) fn import(&mut self, module: ModuleId, alias: Option<Symbol>, file: Name) {
        let (loaded, imports) = (&self.modules.loaded, &mut self.modules.imports);
        self.work += imports.len() / 64;
        let (next, identity) = (imports.len(), loaded[module.0].identity);
        let is_same_file = |it: &&mut Import| {
            (it.alias, it.replaced_by, loaded[it.module.0].identity) == (alias, None, identity)
        };
        match imports.iter_mut().find(is_same_file) {
            Some(earlier) if earlier.module == module => return,
            Some(earlier) => earlier.replaced_by = Some(next),
            None => {}
        }
        imports.push(Import {
            module,
            alias,
            file,
            replaced_by: None,
        });
        self.meanings = Arc::default();
    }
}

impl Program {
    /// The module and the bare name in `M.f`, or just the name in `f`.
    pub fn split(&self, name: Symbol) -> Option<(Option<Symbol>, Symbol)> {
        match self.text(name).split_once('.') {
            Some((alias, bare)) => Some((Some(self.symbol(alias)?), self.symbol(bare)?)),
            None => Some((None, name)),
        }
    }
}

impl Resolver<'_> {
    /// `M.(body)`
    pub(super) fn open(&mut self, module: Name, body: RawTermId) -> Resolved<TermId> {
        if !self.environment.modules.has_alias(module.name) {
            return Err(Fault::UnknownModule(module.name).at(module.span));
        }
        let terms = self.environment.variables.len();
        let types = self.environment.type_variables.len();
        self.opened.push((module.name, [terms, types]));
        let body = self.term(body);
        self.opened.pop();
        body
    }

    /// `M.f` in place of `f`, if it is free in an `M.(…)` whose module defines it.
    pub(super) fn in_opened(&mut self, name: Name, namespace: Namespace) -> Resolved<Name> {
        let binder = match namespace {
            Namespace::Value => self.environment.variables.position(name.name),
            Namespace::Type => self.environment.type_variables.position(name.name),
        };
        let modules = &self.environment.modules;
        let defines = |alias| {
            let mut imports = modules.in_scope();
            imports.any(|(import, it)| {
                import.alias == Some(alias) && it.exports.contains_key(&name.name)
            })
        };
        let around = self.opened.iter().rev();
        let mut free_in = around.take_while(|it| binder < Some(it.1[namespace as usize]));
        let module = free_in.find(|it| defines(it.0)).map(|it| it.0);
        self.spend(self.opened.len() * (1 + modules.imports.len() / 64))?;
        module.map_or(Ok(name), |module| self.in_module(module, name))
    }

    /// What the imports say of a name that the file itself has not defined.
    pub(super) fn imported(&mut self, name: Name) -> Resolved<Option<Export>> {
        self.uses.push(Use::Foreign(name.name));
        self.spend(self.environment.modules.imports.len() / 64)?;
        self.spend_on_text(self.program.text(name.name).len())?;
        let Some((alias, bare)) = self.program.split(name.name) else {
            return Ok(None);
        };
        let candidates = self.environment.modules.in_scope();
        let candidates = candidates.filter(|(import, _)| import.alias == alias);
        let found: Vec<(Span, Export)> = candidates
            .filter_map(|(import, module)| Some((import.file.span, *module.exports.get(&bare)?)))
            .collect();
        let Some(&(first_place, first)) = found.first() else {
            return Ok(None);
        };
        for (place, other) in found {
            self.spend(1)?;
            let original = |claim| self.program.claim(claim).original;
            let is_same = match (first, other) {
                (Export::Value(first), Export::Value(other)) => original(first) == original(other),
                (Export::Type(first), Export::Type(other)) => self.same_definition(first, other)?,
                _ => return Err(Fault::Withheld.at(name.span)),
            };
            if !is_same {
                return Err(Fault::Ambiguous(name.name, [first_place, place]).at(name.span));
            }
        }
        Ok(Some(first))
    }
}
