//! What to say of a name that is not in scope. No meaning depends on this module.

use super::Resolver;
use super::scope::closest;
use super::types::Role;
use crate::catalogue;
use crate::tree::Name;
use crate::{Diagnostic, Symbol};

impl Resolver<'_> {
    /// `known` are the file's own names of that kind.
    pub(super) fn unknown(
        &self,
        what: &str,
        name: Name,
        known: impl Iterator<Item = Symbol>,
    ) -> Diagnostic {
        let text = self.program.text(name.name);
        let mut error =
            Diagnostic::new(format!("unknown {what} `{text}`")).label(name.span, "not in scope");
        if self.environment.failed.contains(&self.site.span) {
            return error;
        }
        let Some((alias, bare)) = self.split(name.name) else {
            return error;
        };
        let (modules, bare_text) = (&self.environment.modules, self.program.text(bare));
        if let Some(module) = alias.filter(|&alias| !modules.has_alias(alias)) {
            return error.help(catalogue::how_to_import_as(
                self.program.text(module),
                bare_text,
            ));
        }
        let imported = modules
            .in_scope()
            .filter(|(import, _)| import.alias == alias);
        let imported = imported.flat_map(|(_, module)| module.exports.keys().copied());
        let is_capital = |name: &str| name.starts_with(char::is_uppercase);
        let candidates = known.filter(|_| alias.is_none()).chain(imported);
        let candidates = candidates.map(|name| self.program.text(name));
        let close = closest(
            bare_text,
            candidates.filter(|name| is_capital(name) == is_capital(bare_text)),
        );
        let module = &text[..text.len() - bare_text.len()];
        error
            .help
            .extend(close.map(|close| format!("did you mean `{module}{close}`?")));
        let in_library = || catalogue::how_to_import(bare_text).filter(|_| alias.is_none());
        error
            .help
            .extend(self.among_imports(bare).or_else(in_library));
        error
    }

    /// How to reach a name that an import has under another prefix, or that it imports itself.
    fn among_imports(&self, name: Symbol) -> Option<String> {
        let (modules, text) = (&self.environment.modules, self.program.text(name));
        if let Some((import, _)) = modules
            .in_scope()
            .find(|(_, module)| module.exports.contains_key(&name))
        {
            let file = self.program.text(import.file.name);
            return Some(match import.alias.map(|alias| self.program.text(alias)) {
                Some(alias) => format!("{file:?} is imported as `{alias}`: write `{alias}.{text}`"),
                None => format!("{file:?} is imported with no prefix: write `{text}`"),
            });
        }
        modules.in_scope().find_map(|(import, module)| {
            let defines = |inner: &&_| modules.module(inner).exports.contains_key(&name);
            let inner = module.imports.iter().find(defines)?;
            let [outer, inner] = [import, inner].map(|import| self.program.text(import.file.name));
            Some(format!(
                "{outer:?} does not pass on what it imports: add `import {inner:?}`"
            ))
        })
    }

    pub(super) fn unknown_type(&self, name: Name, role: Role) -> Diagnostic {
        let environment = &self.environment;
        let known = environment
            .type_variables
            .names()
            .chain(environment.types.names());
        let mut error = self.unknown("type", name, known);
        let text = self.program.text(name.name);
        let help = match role {
            _ if self.defining == Some(name.name) => format!(
                "a recursive type starts with `type rec {text}`, or with `type corec {text}` if its values may be infinite"
            ),
            _ if !error.help.is_empty() || text.len() > 2 => return error,
            Role::Statement => format!("bind it with `∀{text}.`"),
            Role::Annotation => format!(
                "a signature's variables are not in scope in the body: \
                 name it with `let {text} such that x : … in`"
            ),
        };
        error.help = vec![help];
        error
    }
}
