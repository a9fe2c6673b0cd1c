//! Warns where the file that a name leads to may not be the one intended.

use std::path::{Component, Path, PathBuf};

use subcert_language::decode::normalise;
use subcert_language::files::{self, Files, Origin};
use subcert_language::loader::{Builder, File, Request};

use crate::Diagnostic;
use crate::wording::files::label;

/// A warning for each of these include folders that is not one.
pub(crate) fn missing_folders(
    folders: &[PathBuf],
    files: &dyn Files,
) -> impl Iterator<Item = Diagnostic> {
    let is_missing = |folder: &&PathBuf| !files.is_folder(folder);
    folders.iter().filter(is_missing).map(|folder| {
        let fault = match files.is_file(folder) {
            true => "is not a folder",
            false => "does not exist",
        };
        Diagnostic::new(format!("the include folder {} {fault}", folder.display()))
            .help("check the spelling after `-I`, or of `include` in subcert.toml")
    })
}

/// The warnings for a request having led to `file` at `path`.
pub(crate) fn surprises(
    builder: &Builder,
    request: Request,
    path: &Path,
    file: &File,
    in_archive: bool,
) -> Vec<Diagnostic> {
    let (program, name, label) = (&builder.program, request.name, label(request));
    let wanted = Path::new(program.text(name.name));
    let folders = || files::search_path(&request.from.origin, &builder.settings.include_dirs);
    // The last two are searched merely for being the current folder and its `lib`.
    let mut chosen = folders().take(folders().count() - 2);
    let rank = chosen.position(|folder| folder.join(wanted) == path);
    let mut warnings = Vec::new();
    if in_archive && rank.is_none() {
        let title = format!(
            "{} is found only through the current folder",
            path.display()
        );
        warnings.push(
            Diagnostic::new(title)
                .label(name.span, label)
                .note("checked from another folder, the archive would mean something else")
                .help("move it into the archive, or add its folder to `include` in subcert.toml"),
        );
    }
    let is_deliberate = rank == Some(0) && wanted.components().next() == Some(Component::CurDir);
    let is_copy = |text: &str| program.sources().file(file.id).text() == normalise(text.into());
    // In a copy of `std/`, "nat.typ" is rightly the copy of `std/nat.typ`.
    let is_namesake = |name: &str| Path::new(name).file_name() == wanted.file_name();
    if let Some(Origin::Library { name: hidden, .. }) = files::in_library(wanted)
        && !is_deliberate
        && !files::library().any(|(name, text)| is_namesake(name) && is_copy(text))
    {
        let title = format!("{} hides {hidden} of the embedded library", path.display());
        let help = match rank {
            Some(0) => format!("rename it, or write \"./{}\" to mean it", wanted.display()),
            _ => "rename it, or name it by its path from this file".to_owned(),
        };
        warnings.push(Diagnostic::new(title).label(name.span, label).help(help));
    }
    warnings
}
