//! Which files of a load include or import which, and so which members of a linked archive.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_language::loader::{Event, Request};
use subcert_language::tree::Command;
use subcert_language::{Program, Symbol};

use crate::{Diagnostic, FileId};

/// A member is known by its position among those of the program.
#[derive(Clone, Default)]
pub struct FileGraph {
    /// By file: each name that it asks for, and the file that this led to.
    names: FxHashMap<FileId, Vec<(Symbol, FileId)>>,
    /// Each file with each name that it imports, and likewise that it includes.
    imports: FxHashSet<(FileId, Symbol)>,
    includes: FxHashSet<(FileId, Symbol)>,
    members: FxHashMap<FileId, usize>,
}

impl FileGraph {
    pub(crate) fn observe(&mut self, event: Event) {
        match event {
            Event::Found(Request { name, from, .. }, _, file) => {
                (self.names.entry(from.id).or_default()).push((name.name, file.id));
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

    pub(crate) fn add_members(&mut self, program: &Program) {
        self.members = program.members.iter().map(|it| it.file).zip(0..).collect();
    }

    /// The members that read the file which a warning points into, or all if it points nowhere.
    pub fn concerned_by(&self, warning: &Diagnostic) -> Vec<usize> {
        let Some(label) = warning.labels.first() else {
            return (0..self.members.len()).collect();
        };
        let mut askers = FxHashMap::<_, Vec<_>>::default();
        for (&from, names) in &self.names {
            for &(_, to) in names {
                askers.entry(to).or_default().push(from);
            }
        }
        let (mut pending, mut seen) = (vec![label.span.file], FxHashSet::default());
        while let Some(file) = pending.pop() {
            if seen.insert(file) {
                pending.extend(askers.get(&file).into_iter().flatten());
            }
        }
        Vec::from_iter(seen.iter().filter_map(|it| self.members.get(it).copied()))
    }

    /// The members that a file imports, itself or through files that are no members or are included.
    pub fn imported_by(&self, file: FileId) -> Vec<usize> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![file], FxHashSet::default());
        while let Some(from) = pending.pop() {
            for &(name, to) in self.names.get(&from).into_iter().flatten() {
                let (member, key) = (self.members.get(&to), (from, name));
                found.extend(member.filter(|_| self.imports.contains(&key)));
                if (member.is_none() || self.includes.contains(&key)) && seen.insert(to) {
                    pending.push(to);
                }
            }
        }
        found
    }
}
