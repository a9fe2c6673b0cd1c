//! Reads the sources that a verdict is about. `subcert-language` gives them their meaning, and
//! `subcert-syntax` only watches, in order to word the errors and to warn.

use std::path::{Path, PathBuf};

use subcert_language::Source;
use subcert_language::files::Disk;
use subcert_language::loader::{Root, Settings};
use subcert_syntax::advisor::{Advisor, FileGraph};
use subcert_syntax::{Diagnostic, LoadError, Loader};

use super::archive;
use crate::Message;

/// Where the includes and imports of a source are looked for.
pub struct Reader {
    settings: Settings,
    in_archive: bool,
}

/// One source, or the members of a linked archive, with what has been noticed about them.
pub struct Loaded {
    pub source: Source,
    pub warnings: Vec<Diagnostic>,
    pub graph: FileGraph,
}

impl Reader {
    /// It searches the folders `given`, then those of the archive.
    pub fn new(archive: Option<&archive::Settings>, given: &[PathBuf]) -> Self {
        let settings = Settings {
            include_dirs: archive.map_or_else(|| given.to_vec(), |it| it.include_dirs(given)),
            quoted_checks: false,
        };
        Self {
            settings,
            in_archive: archive.is_some(),
        }
    }

    /// The same for the commands that give no verdict on a certificate.
    pub fn loader(&self) -> Loader {
        let loader = Loader::new().include_dirs(&self.settings.include_dirs);
        loader.in_archive(self.in_archive)
    }

    pub fn file(&self, path: &Path) -> Result<Loaded, LoadError> {
        let (mut source, mut advisor) = (Source::new(self.settings.clone()), self.advisor());
        match source.add(Root::File(path), &Disk, &mut advisor) {
            true => Ok(Loaded::new(source, advisor)),
            false => Err(advisor.into_error(&source)),
        }
    }

    /// Reads `roots` and all that they import. `is_member` picks files by their real paths.
    pub fn members(
        &self,
        roots: &[PathBuf],
        is_member: &dyn Fn(&Path) -> bool,
    ) -> Result<Loaded, LoadError> {
        let mut advisor = self.advisor();
        match Source::of_members(self.settings.clone(), roots, is_member, &mut advisor) {
            Ok(source) => Ok(Loaded::new(source, advisor)),
            Err(partial) => Err(advisor.into_error(&partial)),
        }
    }

    fn advisor(&self) -> Advisor {
        Advisor::new(self.in_archive).with_folders(&self.settings, &Disk)
    }
}

impl Loaded {
    fn new(mut source: Source, mut advisor: Advisor) -> Self {
        source.set_annex(advisor.finish(&source));
        Self {
            source,
            warnings: advisor.warnings,
            graph: advisor.graph,
        }
    }

    /// The real path of each member, in order.
    pub fn modules(&self) -> impl Iterator<Item = &PathBuf> {
        self.source.members.iter().map(|member| &member.path)
    }

    pub fn warn(&self, warning: &Diagnostic) -> Message {
        Message::located(warning, self.source.sources()).warning()
    }

    /// By member: those of the `warnings` that it would have on its own.
    pub fn share_out(&self, warnings: &[Diagnostic]) -> Vec<Vec<Message>> {
        let mut all = vec![Vec::new(); self.source.members.len()];
        for warning in warnings {
            let message = self.warn(warning);
            for member in self.graph.concerned_by(warning) {
                all[member].push(message.clone());
            }
        }
        all
    }
}
