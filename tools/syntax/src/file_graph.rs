//! Which files of a load include or import which.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_language::files::{self, Files, Origin};
use subcert_language::loader::{Event, Request, Settings};
use subcert_language::tree::{Command, Name};
use subcert_language::{Program, Symbol};

use crate::{Diagnostic, FileId, Span};

#[derive(Clone, Default)]
pub(crate) struct FileGraph {
    /// By file: where it was first read, which is where its own names are looked up.
    origins: FxHashMap<FileId, Origin>,
    /// By file: each name that it asks for, and the file that this led to.
    names: FxHashMap<FileId, Vec<(Name, FileId)>>,
    /// The other paths that have led to a file, with the place of each.
    aliases: Vec<(FileId, Origin, Span)>,
    /// Each file with each name that it imports, and likewise that it includes.
    imports: FxHashSet<(FileId, Symbol)>,
    includes: FxHashSet<(FileId, Symbol)>,
}

impl FileGraph {
    pub fn observe(&mut self, event: Event) {
        match event {
            Event::Parsed(file) => _ = self.origins.insert(file.id, file.origin.clone()),
            Event::Found(Request { name, from, .. }, origin, file) => {
                self.names.entry(from.id).or_default().push((name, file.id));
                if *origin != file.origin {
                    self.aliases.push((file.id, origin.clone(), name.span));
                }
            }
            Event::Command(file, Command::Include(it), _) => {
                _ = self.includes.insert((file.id, it.name))
            }
            Event::Command(file, Command::Import(it, _), _) => {
                _ = self.imports.insert((file.id, it.name))
            }
            _ => {}
        }
    }

    /// Notes that a file also goes by this path, although no name has led there.
    pub fn add_path(&mut self, file: FileId, path: PathBuf) {
        self.aliases.push((
            file,
            Origin::Disk(path),
            Span {
                file,
                start: 0,
                end: 0,
            },
        ));
    }

    /// A file, and those that include or import it, perhaps through others.
    pub fn readers(&self, file: FileId) -> FxHashSet<FileId> {
        let mut askers = FxHashMap::<_, Vec<_>>::default();
        for (&from, names) in &self.names {
            for &(_, to) in names {
                askers.entry(to).or_default().push(from);
            }
        }
        let (mut pending, mut seen) = (vec![file], FxHashSet::default());
        while let Some(file) = pending.pop() {
            if seen.insert(file) {
                pending.extend(askers.get(&file).into_iter().flatten());
            }
        }
        seen
    }

    /// The members that a file imports, itself or through files that are no members or are included.
    pub fn imported(&self, file: FileId, is_member: impl Fn(FileId) -> bool) -> Vec<FileId> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![file], FxHashSet::default());
        while let Some(from) = pending.pop() {
            for &(name, to) in self.names.get(&from).into_iter().flatten() {
                let key = (from, name.name);
                if is_member(to) && self.imports.contains(&key) {
                    found.push(to);
                }
                if (!is_member(to) || self.includes.contains(&key)) && seen.insert(to) {
                    pending.push(to);
                }
            }
        }
        found
    }

    /// A file is read once, and its names are looked up beside the first path that leads to it. This
    /// is the error if a symbolic link gives it a second path, beside which a name means another file.
    pub fn second_reading(
        &self,
        program: &Program,
        settings: &Settings,
        files: &dyn Files,
    ) -> Option<Diagnostic> {
        let folder = |origin: &Origin| match origin {
            Origin::Disk(path) => Some(files.identity(&path.with_file_name("."))),
            Origin::Library { .. } | Origin::Text => None,
        };
        let (mut pending, mut seen) = (self.aliases.clone(), FxHashSet::default());
        while let Some((file, other, place)) = pending.pop() {
            let other_folder = folder(&other);
            if other_folder == folder(&self.origins[&file]) || !seen.insert((file, other_folder)) {
                continue;
            }
            for &(name, meant) in self.names.get(&file).into_iter().flatten() {
                let (text, folders) = (program.text(name.name), &settings.include_dirs);
                match files::find(text, &other, folders, files, &mut Vec::new()) {
                    Some(it) if it.identity(files) == self.origins[&meant].identity(files) => {
                        pending.push((meant, it, place));
                    }
                    found => {
                        let (first, one) =
                            (shown(&self.origins[&file]), shown(&self.origins[&meant]));
                        let (second, another) = (
                            shown(&other),
                            found.as_ref().map_or("no file".into(), shown),
                        );
                        let title = format!(
                            "{first} is reached by two paths, and means something else by each"
                        );
                        return Some(
                            Diagnostic::new(title)
                                .label(place, format!("this reaches it as {second}"))
                                .label(name.span, "this depends on the path")
                                .note(format!("beside {first} it is {one}, and beside {second} it is {another}"))
                                .help("name the file by one path everywhere, or replace the symbolic link by a copy"),
                        );
                    }
                }
            }
        }
        None
    }
}

fn shown(origin: &Origin) -> String {
    match origin {
        Origin::Disk(path) => path.display().to_string(),
        Origin::Library { name, .. } => format!("<library>/{name}"),
        Origin::Text => "the text".into(),
    }
}
