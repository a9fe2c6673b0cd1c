//! Reads a text that is being edited, and notes its outline on the way.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::load::Load;
use super::{Loader, search};
use crate::decode::normalise;
use crate::draft::{Definition, Draft, Outline, Visible};
use crate::files::{self, Files, Origin};
use crate::resolve::Recovery;
use crate::token::{Kind, Token};
use crate::tree::{Command, RawTerm, RawType, Tree};
use crate::{Binding, Diagnostic, Expectation, FileId, Span, Symbol, limits};

impl Loader {
    /// Reads `text` as if it were the file at `path`, and goes on after errors. If there is none,
    /// the program is the one that [`Self::load_file`] would give.
    #[doc(hidden)]
    pub fn load_draft(&self, path: &Path, text: &str, files: &dyn Files) -> Draft {
        let mut session = self.session();
        session.environment.recovery = Some(Recovery::default());
        let mut load = Load::new(&mut session, files);
        load.notes = Some(Notes::default());
        load.warnings
            .extend(search::missing_folders(&self.include_dirs, files));
        let fits = text.len() <= limits::SOURCE_BYTES;
        load.errors
            .extend((!fits).then(|| Diagnostic::new(files::too_large())));
        let text = normalise(if fits { text.into() } else { String::new() });
        if let Some(file) = load.parse(Origin::Disk(path.into()), path.display().to_string(), text)
        {
            load.progress
                .parsed
                .insert(file.origin.identity(files), file.clone());
            load.run_root(&file);
        }
        let Load {
            errors,
            mut warnings,
            notes,
            ..
        } = load;
        warnings.truncate(limits::WARNINGS);
        session.program.warnings = warnings;
        let Recovery {
            type_names,
            abandoned,
            ..
        } = session.environment.recovery.unwrap_or_default();
        Draft {
            program: session.program,
            errors,
            outline: Outline {
                type_names,
                abandoned,
                ..notes.unwrap_or_default().outline
            },
        }
    }
}

impl Load<'_> {
    /// Only a draft goes on after a file that was not read.
    pub(super) fn do_without_file(&mut self) -> Option<()> {
        self.session.environment.recovery.as_mut()?.misses_file = true;
        Some(())
    }
}

#[derive(Default)]
pub(super) struct Notes {
    pub outline: Outline,
    /// The files being imported inside one another.
    modules: Vec<FileId>,
    exports: FxHashMap<FileId, Vec<Definition>>,
}

impl Notes {
    pub fn add_file(&mut self, file: FileId, tree: &Tree, tokens: &[Token]) {
        let outline = &mut self.outline;
        let at = |span: Span| move |name: Symbol| Binding { name, span };
        for (ty, span) in &tree.types {
            let (list, labels) = match ty {
                RawType::Sum(cases) => (&mut outline.constructors, cases),
                RawType::Product { fields, .. } => (&mut outline.fields, fields),
                _ => continue,
            };
            list.extend(labels.iter().map(|label| label.0).map(at(*span)));
        }
        for (term, span) in &tree.terms {
            if let RawTerm::Record(fields) = term {
                outline
                    .fields
                    .extend(fields.iter().map(|field| field.0).map(at(*span)));
            }
        }
        if file == Draft::ROOT {
            let word = |&Token { kind, start, end }: &Token| match kind {
                Kind::Lower(name) | Kind::Upper(name) => Some(at(Span { file, start, end })(name)),
                _ => None,
            };
            outline.row_variables.clone_from(&tree.row_variables);
            outline.words.extend(tokens.iter().filter_map(word));
        }
    }

    pub fn add_command(&mut self, tree: &Tree, command: &Command, span: Span) {
        if span.file == Draft::ROOT {
            self.outline.commands.push(span);
        }
        let binds = !matches!(command, Command::Claim(flag, _) if *flag != Expectation::Holds);
        for declaration in tree.declarations(command) {
            let definition = Definition {
                name: declaration.name,
                namespace: declaration.namespace,
                command: span,
                signature: declaration.ty.map(|ty| tree.ty(ty).1),
            };
            if span.file == Draft::ROOT {
                self.outline.definitions.push(definition);
            }
            match self.modules.last() {
                _ if !binds => {}
                Some(&module) => self.exports.entry(module).or_default().push(definition),
                None => self.show(definition, None, false),
            }
        }
    }

    pub fn enter_module(&mut self, file: FileId) {
        self.modules.push(file);
    }

    pub fn leave_module(&mut self) {
        self.modules.pop();
    }

    pub fn import(&mut self, file: FileId, alias: Option<Symbol>) {
        if self.modules.is_empty() {
            for definition in self.exports.get(&file).cloned().unwrap_or_default() {
                self.show(definition, alias, true);
            }
        }
    }

    fn show(&mut self, definition: Definition, alias: Option<Symbol>, is_imported: bool) {
        // A file can be imported any number of times.
        if self.outline.visible.len() < limits::COMMANDS {
            let from = self
                .outline
                .commands
                .last()
                .map_or(0, |command| command.end);
            self.outline.visible.push(Visible {
                definition,
                alias,
                is_imported,
                from,
            });
        }
    }
}
