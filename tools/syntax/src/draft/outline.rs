//! Notes the outline of a text while it is read.

use rustc_hash::FxHashMap;
use subcert_language::token::{Kind, Token};
use subcert_language::tree::{RawTerm, RawType, Tree};

use super::{Definition, Draft, Outline, RowVariable, Visible};
use crate::declarations::Declaration;
use crate::{Binding, FileId, Span, Symbol, limits};

#[derive(Default)]
pub(super) struct Outliner {
    pub outline: Outline,
    /// The files being imported inside one another.
    modules: Vec<FileId>,
    exports: FxHashMap<FileId, Vec<Definition>>,
}

impl Outliner {
    pub fn add_file(
        &mut self,
        file: FileId,
        tree: &Tree,
        tokens: &[Token],
        row_variables: Vec<RowVariable>,
    ) {
        let outline = &mut self.outline;
        let at = |span: Span| move |name: Symbol| Binding { name, span };
        for (ty, span) in &tree.types {
            let (list, labels) = match ty {
                RawType::Sum(cases) => (&mut outline.constructors, cases),
                RawType::Product(fields, _) => (&mut outline.fields, fields),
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
            let name = |(ty, _): &(RawType, Span)| match *ty {
                RawType::Named(name, ..) | RawType::Dot(_, name) => Some(name.span),
                _ => None,
            };
            (outline.names_in_types).extend(tree.types.iter().filter_map(name));
            outline.tokens = tokens.to_vec();
            outline.row_variables = row_variables;
            outline.words.extend(tokens.iter().filter_map(word));
        }
    }

    /// Notes a command that has these `names`, and `binds` them unless it has a flag.
    pub fn add_command(&mut self, tree: &Tree, names: Vec<Declaration>, binds: bool, span: Span) {
        if span.file == Draft::ROOT {
            self.outline.commands.push(span);
        }
        for declaration in names {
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
