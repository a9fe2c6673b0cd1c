//! What to say of a name that is not in scope. No meaning depends on this module.

use super::Resolver;
use super::modules::Import;
use super::scope::closest;
use super::types::Role;
use crate::catalogue;
use crate::diagnostic::{Advice, quoted};
use crate::tree::Name;
use crate::{Diagnostic, Remedy, Span, Symbol, limits};

/// In bytes. Only an absurd name makes a longer one.
const LONGEST_HELP: usize = 4_096;

impl Resolver<'_> {
    /// `known` are the file's own names of that kind.
    pub(super) fn unknown(
        &self,
        what: &str,
        name: Name,
        known: impl Iterator<Item = Symbol>,
    ) -> Diagnostic {
        let text = self.program.text(name.name);
        let error =
            Diagnostic::new(format!("unknown {what} `{text}`")).label(name.span, "not in scope");
        if self.environment.failed.contains(&self.site.span) {
            return error;
        }
        let Some((alias, bare)) = self.split(name.name) else {
            return error;
        };
        let (modules, bare_text) = (&self.environment.modules, self.program.text(bare));
        if let Some(module) = alias.filter(|&alias| !modules.has_alias(alias)) {
            return error.advise(self.unknown_module(module, bare, name.span));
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
        let in_library = || catalogue::how_to_import(bare_text).filter(|_| alias.is_none());
        error
            .advise(close.map(|close| Advice::did_you_mean(name.span, format!("{module}{close}"))))
            .advise(self.among_imports(bare, name.span).or_else(in_library))
    }

    /// Keeps advice for the term `module.name`, whose fault only the prover reports.
    pub(super) fn note_stray_module(&mut self, module: Symbol, name: Symbol, place: Span) {
        // A file may be included any number of times, and each failure has a copy of the advice.
        let noted = &self.program.stray_modules;
        if noted.len() < limits::STRAY_MODULES && !noted.contains_key(&place) {
            let mut advice = self.unknown_module(module, name, place);
            advice.retain(|advice| advice.help.len() <= LONGEST_HELP);
            self.program.stray_modules.insert(place, advice);
        }
    }

    /// For `module.name` at `place`, where no file is imported as `module`.
    fn unknown_module(&self, module: Symbol, name: Symbol, place: Span) -> Vec<Advice> {
        let text = |symbol| self.program.text(symbol);
        let imports = || self.environment.modules.in_scope();
        let owners = || {
            imports()
                .filter(|(_, it)| it.exports.contains_key(&name))
                .map(|it| it.0)
        };
        let new_import = catalogue::how_to_import_as(text(module), text(name));
        let meant = |alias| Advice::did_you_mean(place, format!("{alias}.{}", text(name)));
        let close_owner = closest(text(module), owners().filter_map(|it| it.alias).map(text));
        // `Map.add` is hardly a slip for `Nat.add`.
        if let Some(file) = catalogue::namesake(text(module)) {
            return match owners().find(|import| text(import.file.name) == file) {
                Some(import) if import.alias.is_some() => vec![self.through(import, name, place)],
                Some(import) => vec![new_import, self.through(import, name, place)],
                None => close_owner
                    .map(meant)
                    .into_iter()
                    .chain([new_import])
                    .collect(),
            };
        }
        let aliases = imports().filter_map(|(import, _)| import.alias);
        let close = close_owner.or_else(|| closest(text(module), aliases.map(text)));
        let owner = || Some(self.through(owners().next()?, name, place));
        vec![close.map(meant).or_else(owner).unwrap_or(new_import)]
    }

    /// How to write, at `place`, a name that an import has.
    fn through(&self, import: &Import, name: Symbol, place: Span) -> Advice {
        let [file, name] = [import.file.name, name].map(|symbol| self.program.text(symbol));
        let (manner, written) = match import.alias.map(|alias| self.program.text(alias)) {
            Some(alias) => (format!("as `{alias}`"), format!("{alias}.{name}")),
            None => ("with no prefix".to_owned(), name.to_owned()),
        };
        Advice {
            help: format!("{file:?} is imported {manner}: write `{written}`"),
            remedies: vec![Remedy::Replace(place, written)],
        }
    }

    /// How to reach a name that an import has under another prefix, or that it imports itself.
    fn among_imports(&self, name: Symbol, place: Span) -> Option<Advice> {
        let modules = &self.environment.modules;
        if let Some((import, _)) = modules
            .in_scope()
            .find(|(_, module)| module.exports.contains_key(&name))
        {
            return Some(self.through(import, name, place));
        }
        modules.in_scope().find_map(|(import, module)| {
            let defines = |inner: &&_| modules.module(inner).exports.contains_key(&name);
            let inner = module.imports.iter().find(defines)?;
            let [outer, inner] = [import, inner].map(|import| self.program.text(import.file.name));
            let command = format!("import {}", quoted(inner));
            Some(Advice {
                help: format!("{outer:?} does not pass on what it imports: add `{command}`"),
                remedies: vec![Remedy::AddCommand(command)],
            })
        })
    }

    pub(super) fn unknown_type(&self, name: Name, role: Role) -> Diagnostic {
        let environment = &self.environment;
        let known = environment
            .type_variables
            .names()
            .chain(environment.types.names());
        let error = self.unknown("type", name, known);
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
        error.only_help(help)
    }
}
