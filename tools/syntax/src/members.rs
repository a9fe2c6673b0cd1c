//! Reads the modules of a linked archive into one program.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use subcert_language::Source;

use crate::advisor::Advisor;
use crate::file_graph::FileGraph;
use crate::warnings::search;
use crate::{Diagnostic, Disk, FileId, LoadError, Loader, Program};

/// A program of many modules. Each is known by its position among the program's members.
pub struct Members {
    pub program: Program,
    /// The real path of each.
    pub paths: Vec<PathBuf>,
    positions: FxHashMap<FileId, usize>,
    graph: FileGraph,
}

impl Members {
    /// Reads `roots` and all that they import. `is_member` is given the real path of each file.
    pub fn load(
        loader: &Loader,
        roots: &[PathBuf],
        is_member: &dyn Fn(&Path) -> bool,
    ) -> Result<Self, LoadError> {
        let (settings, mut advisor) = (&loader.settings, Advisor::new(loader.in_archive));
        (advisor.warnings).extend(search::missing_folders(&settings.include_dirs, &Disk));
        let is_member = |path: &Path| path.canonicalize().is_ok_and(|it| is_member(&it));
        let read = Source::of_members(settings.clone(), roots, &is_member, &mut advisor);
        let whole = read.as_deref().unwrap_or_else(|partial| partial);
        let files = Vec::from_iter(whole.members.iter().map(|member| member.file));
        let real = |&file| whole.sources().file(file).path()?.canonicalize().ok();
        let paths = Vec::from_iter(files.iter().map(|it| real(it).unwrap_or_default()));
        // A verdict is about a module at its own path, even if a symbolic link led to it first.
        for (&file, path) in files.iter().zip(&paths) {
            advisor.graph.add_path(file, path.clone());
        }
        let notes = advisor.finish(whole, settings, &Disk);
        let mut source = match read {
            Ok(source) if advisor.errors.is_empty() => source,
            _ => {
                return Err(LoadError {
                    diagnostics: advisor.errors,
                    sources: whole.sources().clone(),
                    warnings: advisor.warnings,
                });
            }
        };
        source.set_annex(notes);
        let mut program = Program::new(source);
        program.warnings = advisor.warnings;
        Ok(Self {
            program,
            paths,
            positions: files.into_iter().zip(0..).collect(),
            graph: advisor.graph,
        })
    }

    /// The members that one imports, itself or through files that are no members or are included.
    pub fn imports(&self, member: usize) -> Vec<usize> {
        let file = self.program.members[member].file;
        let imported = (self.graph).imported(file, |it| self.positions.contains_key(&it));
        imported.iter().map(|it| self.positions[it]).collect()
    }

    /// The members that read the file which a warning points into, or all if it points nowhere.
    pub fn concerned_by(&self, warning: &Diagnostic) -> Vec<usize> {
        let Some(label) = warning.labels.first() else {
            return (0..self.paths.len()).collect();
        };
        let readers = self.graph.readers(label.span.file);
        let members = readers.iter().filter_map(|it| self.positions.get(it));
        members.copied().collect()
    }
}
