//! A file is read once, and its names are looked up beside the first path that leads to it. If a
//! symbolic link gives it a second path, they must mean the same files beside that one.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Failure;
use super::load::{File, Load};
use crate::Span;
use crate::files::{self, Origin};
use crate::tree::Command;

/// A file, another path to it, and the name that has led there.
#[derive(Clone)]
pub struct Alias(pub Arc<File>, pub Origin, pub Span);

impl Load<'_> {
    pub fn check_aliases(&mut self) -> Option<()> {
        let (files, mut seen) = (self.files, FxHashSet::default());
        let folder = |it: &Origin| Some(files.identity(&it.path()?.with_file_name(".")));
        while let Some(alias) = &self.progress.aliases.pop() {
            let Alias(file, other, place) = alias;
            if folder(other) == folder(&file.origin) || !seen.insert((file.id, folder(other))) {
                continue;
            }
            for (command, _) in &file.tree.commands {
                if let Command::Include(name) | Command::Import(name, _) = *command
                    && let Some(meant) = self.progress.found.get(&(file.id, name.name)).cloned()
                {
                    let text = self.builder.program.text(name.name);
                    let folders = &self.builder.settings.include_dirs;
                    match files::find(text, other, folders, files, &mut Vec::new()) {
                        Some(it) if it.identity(files) == meant.origin.identity(files) => {
                            self.progress.aliases.push(Alias(meant, it, *place));
                        }
                        it => return self.fail(Failure::TwoReadings(alias, name, &meant, it)),
                    }
                }
            }
        }
        Some(())
    }
}
