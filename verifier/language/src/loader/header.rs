//! A load that has stopped after the leading `include`s and `import`s, for a cache to keep.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::host::Exact;
use super::load::{File, Load, Progress};
use super::{Builder, Observer, Root, Settings, Source};
use crate::files::{Disk, Origin};
use crate::tree::{Command, Name};
use crate::{Program, Symbol};

pub struct Header {
    builder: Builder,
    root: Arc<File>,
    progress: Progress,
}

impl File {
    /// The leading `include`s and `import`s: the file, and for an import its alias.
    fn header(&self) -> impl Iterator<Item = (Name, Option<Option<Symbol>>)> {
        (self.tree.commands.iter()).map_while(|(command, _)| match *command {
            Command::Include(name) => Some((name, None)),
            Command::Import(name, alias) => Some((name, Some(alias))),
            _ => None,
        })
    }
}

impl Header {
    /// Runs a text that has only such commands, as if it were the file at `path`.
    pub fn read(
        settings: Settings,
        path: &Path,
        text: &str,
        observer: &mut dyn Observer,
    ) -> Option<Self> {
        let (mut builder, mut host) = (Builder::new(settings), Exact(observer));
        let mut load = Load::new(&mut builder, &Disk, &mut host);
        let root = load.parse(Origin::Disk(path.into()), String::new(), text.into())?;
        (load.progress.bytes, load.progress.tokens) = (0, 0);
        load.progress.imports.loading.insert(root.id);
        load.run_commands(&root, 0);
        let is_plain = !load.has_failed && root.header().count() == root.tree.commands.len();
        let progress = load.progress;
        is_plain.then_some(Self {
            builder,
            root,
            progress,
        })
    }

    pub fn program(&self) -> &Program {
        &self.builder.program
    }

    /// Runs the rest of a file that has this header, lies in the same folder, and is not among the
    /// files that the header has read.
    pub fn continued(
        &self,
        path: &Path,
        text: &str,
        observer: &mut dyn Observer,
    ) -> Option<Source> {
        let identity = Origin::Disk(path.into()).identity(&Disk);
        let is_beside =
            matches!(&self.root.origin, Origin::Disk(it) if it.parent() == path.parent());
        (is_beside && !self.progress.parsed.contains_key(&identity)).then_some(())?;
        let (mut builder, mut host) = (self.builder.clone(), Exact(observer));
        builder.program.sources.vacate_root();
        let mut load = Load::new(&mut builder, &Disk, &mut host);
        load.progress = self.progress.clone();
        let root = load.open_root(Root::Edited(path, text))?;
        let meaning = |(name, alias): (Name, _)| (name.name, alias);
        let is_same = (root.header().map(meaning)).eq(self.root.header().map(meaning));
        is_same.then_some(())?;
        let names = self.root.header().zip(root.header());
        let places = FxHashMap::from_iter(names.map(|(old, new)| (old.0.span, new.0.span)));
        load.builder.environment.move_imports(&places);
        load.run_commands(&root, places.len());
        load.check_aliases();
        (!load.has_failed).then_some(Source(builder))
    }
}
