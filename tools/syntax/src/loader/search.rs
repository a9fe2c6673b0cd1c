//! Finds the file that a name means, and warns where that may not be the one intended.

use std::path::{Component, Path, PathBuf};

use super::load::{File, Load};
use crate::decode::normalise;
use crate::diagnostic::quoted;
use crate::files::{self, Files, Origin};
use crate::tree::Name;
use crate::{Diagnostic, Remedy, resolve};

/// A warning for each of these include folders that is not one.
pub(super) fn missing_folders(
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

impl Load<'_> {
    pub(super) fn find(&mut self, name: Name, from: &Origin, label: &str) -> Option<Origin> {
        let wanted = self.session.program.text(name.name).to_owned();
        let include_dirs = &self.session.loader.include_dirs;
        let sought = &mut self.session.program.sources.sought;
        if let Some(origin) = files::find(&wanted, from, include_dirs, self.files, sought) {
            return Some(origin);
        }
        let mut folders: Vec<String> = Vec::new();
        for folder in files::search_path(from, include_dirs) {
            let shown = folder.display().to_string();
            let shown = if shown.is_empty() { ".".into() } else { shown };
            if !folders.contains(&shown) {
                folders.push(shown);
            }
        }
        let error = Diagnostic::new(format!("cannot find the file {wanted:?}"))
            .label(name.span, label)
            .note(format!(
                "looked in {} and the embedded library",
                folders.join(", ")
            ));
        let extended = format!("{wanted}.typ");
        let close = files::find(&extended, from, include_dirs, self.files, &mut Vec::new())
            .map(|_| &*extended)
            .or_else(|| resolve::closest(&wanted, files::library().map(|(name, _)| name)));
        self.stop(match close {
            Some(close) => error
                .help(format!("did you mean {close:?}?"))
                .remedy(Remedy::Replace(name.span, quoted(close))),
            None => error.help("add its folder with `-I DIR`"),
        })
    }

    /// The warnings for `name`, written in `from`, having led to `file` at `path`.
    pub(super) fn surprises(
        &self,
        name: Name,
        from: &Origin,
        path: &Path,
        file: &File,
        label: &str,
    ) -> Vec<Diagnostic> {
        let (program, loader) = (&self.session.program, &self.session.loader);
        let wanted = Path::new(program.text(name.name));
        let rank = files::chosen_folders(from, &loader.include_dirs)
            .position(|folder| folder.join(wanted) == path);
        let mut warnings = Vec::new();
        if loader.in_archive && rank.is_none() {
            let title = format!(
                "{} is found only through the current folder",
                path.display()
            );
            warnings.push(
                Diagnostic::new(title)
                    .label(name.span, label)
                    .note("checked from another folder, the archive would mean something else")
                    .help(
                        "move it into the archive, or add its folder to `include` in subcert.toml",
                    ),
            );
        }
        let is_deliberate =
            rank == Some(0) && wanted.components().next() == Some(Component::CurDir);
        let is_copy = |text: &str| program.sources.file(file.id).text() == normalise(text.into());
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
        // A file is spoken of once, however many others ask for it.
        warnings.retain(|new| self.warnings.iter().all(|old| old.message != new.message));
        warnings
    }
}
