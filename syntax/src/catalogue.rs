//! Which files of the embedded library define a name, for hints.

use crate::{Claim, ClaimKind, Program, Term, library};

/// How many files a hint offers.
const FILES_SHOWN: usize = 4;

/// Whether a line starts the definition of `name`. The library's definitions each start a line.
fn defines(line: &str, name: &str) -> bool {
    let mut words = line.split([' ', '(', ':']);
    let is_marker = |word: &&str| {
        word.is_empty()
            || *word == "corec"
            || *word == "rec"
            || word.starts_with("rec[")
            || word.starts_with('{')
    };
    matches!(words.next(), Some("val" | "type" | "and"))
        && words.find(|word| !is_marker(word)) == Some(name)
}

/// The files that define a name.
fn files_with(name: &str) -> impl Iterator<Item = &'static str> {
    let files = library().filter(move |(_, text)| text.lines().any(|line| defines(line, name)));
    files.map(|(file, _)| file)
}

/// The command that brings a name of the library into scope.
pub(crate) fn how_to_import(name: &str) -> Option<String> {
    let (mut modules, others): (Vec<_>, Vec<_>) =
        files_with(name).partition(|file| file.starts_with("std/"));
    // A bare `add` is more likely that of numbers than that of maps.
    modules.sort_by_key(|&file| file != "std/nat.typ");
    let (command, files) = match modules.is_empty() {
        true => ("include", others),
        false => ("import", modules),
    };
    let commands = files
        .iter()
        .take(FILES_SHOWN)
        .map(|file| format!("`{command} {file:?}`"));
    let commands = commands.collect::<Vec<_>>().join(" or ");
    (!files.is_empty()).then(|| format!("`{name}` is in the library: add {commands}"))
}

/// The command that makes `module.name` mean something.
pub(crate) fn how_to_import_as(module: &str, name: &str) -> String {
    let namesake = format!("std/{}.typ", module.to_lowercase());
    let file = match library().any(|(file, _)| file == namesake) {
        true => &namesake,
        false => files_with(name)
            .find(|file| file.starts_with("std/"))
            .unwrap_or("…"),
    };
    format!("no file is imported as `{module}`: add `import {file:?} as {module}`")
}

impl Program {
    /// Help for a claim that has `M.f` where no file is imported as `M`. That is a projection of
    /// the constructor `M`, which has no type.
    #[doc(hidden)]
    pub fn missing_import(&self, claim: &Claim) -> Option<String> {
        let (ClaimKind::Val { term, .. } | ClaimKind::Eval { term }) = claim.kind else {
            return None;
        };
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if let Term::Project(record, name) = *self.term(term)
                && let Term::Construct(module, _) = *self.term(record)
                && self.span(record).start == self.span(term).start
                && self.sources().snippet(self.span(record)) == self.text(module)
            {
                return Some(how_to_import_as(self.text(module), self.text(name)));
            }
            self.visit_subterms(term, &mut |inner| pending.push(inner));
        }
        None
    }
}
