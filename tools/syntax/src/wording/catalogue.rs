//! Which files of the embedded library define a name, for hints.

use crate::diagnostic::Advice;
use crate::{Remedy, library};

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

/// The commands that bring a name of the library into scope.
pub(crate) fn how_to_import(name: &str) -> Option<Advice> {
    let (mut modules, others): (Vec<_>, Vec<_>) =
        files_with(name).partition(|file| file.starts_with("std/"));
    // A bare `add` is more likely that of numbers than that of maps.
    modules.sort_by_key(|&file| file != "std/nat.typ");
    let (command, files) = match modules.is_empty() {
        true => ("include", others),
        false => ("import", modules),
    };
    let shown = files.iter().take(FILES_SHOWN);
    let commands: Vec<String> = shown.map(|file| format!("{command} {file:?}")).collect();
    (!commands.is_empty()).then(|| Advice {
        help: format!(
            "`{name}` is in the library: add `{}`",
            commands.join("` or `")
        ),
        remedies: commands.into_iter().map(Remedy::AddCommand).collect(),
    })
}

/// The file of the library that a module of this name would be.
pub(crate) fn namesake(module: &str) -> Option<&'static str> {
    let wanted = format!("std/{}.typ", module.to_lowercase());
    library().map(|(file, _)| file).find(|&file| file == wanted)
}

/// The command that makes `module.name` mean something.
pub(crate) fn how_to_import_as(module: &str, name: &str) -> Advice {
    let file = namesake(module).or_else(|| files_with(name).find(|file| file.starts_with("std/")));
    let command = format!("import {:?} as {module}", file.unwrap_or("…"));
    Advice {
        help: format!("no file is imported as `{module}`: add `{command}`"),
        remedies: Vec::from_iter(file.map(|_| Remedy::AddCommand(command))),
    }
}
