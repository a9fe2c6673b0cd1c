//! What to say of a name that is not in scope.

use subcert_language::Program;
use subcert_language::loader::Builder;
use subcert_language::resolve::{Environment, Import, Role};
use subcert_language::tree::{Command, Name, RawClaim};

use super::catalogue;
use crate::diagnostic::{Advice, quoted};
use crate::draft::FAULTY;
use crate::{ClaimKind, Diagnostic, Remedy, Span, Symbol};

/// The names that a command sees.
pub(crate) struct Scope<'a> {
    pub(super) program: &'a Program,
    pub(super) environment: &'a Environment,
}

impl<'a> Scope<'a> {
    pub fn of(builder: &'a Builder) -> Self {
        Self {
            program: &builder.program,
            environment: &builder.environment,
        }
    }

    /// Adds what may have been meant. `known` are the file's own names of that kind.
    fn suggest(
        &self,
        error: Diagnostic,
        name: Name,
        known: impl Iterator<Item = Symbol>,
    ) -> Diagnostic {
        let text = self.program.text(name.name);
        let Some((alias, bare)) = self.program.split(name.name) else {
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
            candidates.filter(|&name| is_capital(name) == is_capital(bare_text) && name != FAULTY),
        );
        let module = &text[..text.len() - bare_text.len()];
        let in_library = || catalogue::how_to_import(bare_text).filter(|_| alias.is_none());
        error
            .advise(close.map(|close| Advice::did_you_mean(name.span, format!("{module}{close}"))))
            .advise(self.among_imports(bare, name.span).or_else(in_library))
    }

    /// For `module.name` at `place`, where no file is imported as `module`.
    pub fn unknown_module(&self, module: Symbol, name: Symbol, place: Span) -> Vec<Advice> {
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

    pub(super) fn unknown_value(
        &self,
        error: Diagnostic,
        name: Name,
        command: &Command,
    ) -> Diagnostic {
        let error = self.suggest(error, name, self.environment.value_names());
        let text = self.program.text(name.name);
        let flagged = self.program.claims().iter().rfind(
            |claim| matches!(claim.kind, ClaimKind::Val { name: defined, .. } if defined == name.name),
        );
        if let Some(claim) = flagged {
            return error.label(claim.span, "a `!val` or `?val` does not bind its name");
        }
        match text {
            _ if is_being_defined(name, command) => error.only_help(format!(
                "to call `{text}` in its own body, write `val rec {text}`"
            )),
            "and" => error
                .note("`and` joins definitions only before `name =`, after `val rec` or `let rec`"),
            "true" | "false" => {
                let constructor = if text == "true" { "Tru" } else { "Fls" };
                error
                    .only_help("the booleans are the constructors `Tru` and `Fls`")
                    .remedy(Remedy::Replace(name.span, constructor.into()))
            }
            "print" => error
                .only_help("a literal needs no import, but takes parentheses: `print(\"…\")`")
                .help("for any other string, `String.print` is in the library: add `import \"std/string.typ\" as String`"),
            _ if text.starts_with(|first: char| first.is_ascii_digit())
                && error.help.is_empty() =>
            {
                error.help("a numeral has decimal digits and nothing else")
            }
            "decreasing" => error.only_help(super::foreign_syntax::DECREASING),
            _ => error,
        }
    }

    pub(super) fn unknown_type(
        &self,
        error: Diagnostic,
        name: Name,
        role: Role,
        command: &Command,
    ) -> Diagnostic {
        let error = self.suggest(error, name, self.environment.type_names());
        let text = self.program.text(name.name);
        let help = match role {
            _ if is_being_defined(name, command) => format!(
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

fn is_being_defined(name: Name, command: &Command) -> bool {
    match command {
        Command::Claim(_, RawClaim::Val(own, ..)) => own.name == name.name,
        Command::Type(group) => group.members.iter().any(|member| member.name == name.name),
        _ => false,
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    // Any character is one letter away from any other.
    if name.len() > LONGEST || name.starts_with('\'') {
        return None;
    }
    let tolerance = name.chars().count().saturating_add(1) / 3;
    let name = name.to_lowercase();
    candidates
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance)
        .take(50_000)
        .map(|candidate| {
            (
                strsim::osa_distance(&name, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
