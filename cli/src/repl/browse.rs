//! `:browse`: the definitions in scope, as they are declared.

use std::path::Path;

use indexmap::IndexMap;
use subcert_syntax::draft::{Namespace, Visible};
use subcert_syntax::{Disk, Loader, library};

/// The name under which a file is imported while it is browsed.
const BROWSED: &str = "Browsed'";

/// What to list.
pub enum Subject<'a> {
    /// All that is in scope with no prefix.
    Scope,
    Module(&'a str),
    File(&'a str),
}

pub enum Listed {
    Declared(String),
    /// A value with no signature: its name in the listing, and a term for it.
    Inferred {
        name: String,
        term: String,
    },
}

impl<'a> Subject<'a> {
    pub fn of(argument: &'a str) -> Self {
        match argument {
            "" => Self::Scope,
            _ if argument.contains(['"', '.', '/']) => Self::File(argument.trim_matches('"')),
            _ => Self::Module(argument),
        }
    }

    /// The command that brings it into scope, unless it is there.
    pub fn import(&self) -> String {
        match self {
            Self::File(file) => format!("import {} as {BROWSED}\n", literal(file)),
            Self::Scope | Self::Module(_) => String::new(),
        }
    }

    /// Its definitions after the commands of `text`, in order, without those that are hidden.
    pub fn list(&self, loader: &Loader, text: &str) -> Vec<Listed> {
        // An entry has no folder of its own in which to look for a file.
        let nowhere = Path::new("<input>/<input>");
        let draft = loader.load_draft(nowhere, &(self.import() + text), &Disk);
        let (program, mut visible) = (&draft.program, IndexMap::new());
        let alias = match *self {
            Self::Scope => None,
            Self::Module(module) => Some(module),
            Self::File(_) => Some(BROWSED),
        };
        let is_wanted = |it: &&Visible| it.alias.map(|alias| program.text(alias)) == alias;
        for next in draft.outline.visible.iter().filter(is_wanted) {
            let earlier = visible.entry(next.definition.name.name).or_insert(next);
            if earlier.is_imported || !next.is_imported {
                *earlier = next;
            }
        }
        let written = |span| on_one_line(program.sources().snippet(span));
        let mut listed = Vec::new();
        for Visible { definition, .. } in visible.into_values() {
            let name = program.text(definition.name.name);
            let term = alias.map_or(name.into(), |alias| format!("{alias}.{name}"));
            let line = match (definition.namespace, definition.signature) {
                (Namespace::Type, _) => written(definition.command),
                (Namespace::Value, Some(ty)) => format!("val {name} : {}", written(ty)),
                (Namespace::Value, None) => {
                    listed.push(Listed::Inferred {
                        name: name.into(),
                        term,
                    });
                    continue;
                }
            };
            // The members of a `type rec` have one command.
            if !matches!(listed.last(), Some(Listed::Declared(last)) if *last == line) {
                listed.push(Listed::Declared(line));
            }
        }
        listed
    }

    /// What to say if it has no definition.
    pub fn nothing(&self) -> String {
        let Self::Module(module) = self else {
            return "nothing is defined".into();
        };
        let namesake = format!("std/{}.typ", module.to_lowercase());
        let file = library()
            .map(|(file, _)| file)
            .find(|&file| file == namesake);
        let example = file.unwrap_or("std/list.typ");
        format!("no definition is imported as `{module}`; for a file, type `:browse {example}`")
    }
}

/// A string of SubML.
pub fn literal(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}

fn on_one_line(text: &str) -> String {
    let words = text
        .split([' ', '\n', '\t'])
        .filter(|word| !word.is_empty());
    Vec::from_iter(words)
        .join(" ")
        .replace("[ | ", "[")
        .replace(" ]", "]")
}
