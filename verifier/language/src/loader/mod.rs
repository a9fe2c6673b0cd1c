//! Reads a source and the files that it includes or imports.

mod aliases;
mod header;
mod host;
mod imports;
mod load;

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::files::{Disk, Files, Origin};
use crate::resolve::{self, Environment};
use crate::{Annex, FileId, Program, Symbol};
pub use aliases::Alias;
pub use header::Header;
use host::Exact;
pub use host::{Event, Failure, Host, Observer, Request};
pub use imports::module_prefix;
pub use load::File;
use load::Load;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Settings {
    /// Searched after the folder of the including file, and before `.`.
    pub include_dirs: Vec<PathBuf>,
    /// Whether what a `latex` block quotes is claimed.
    pub quoted_checks: bool,
}

/// What a load starts from.
#[derive(Clone, Copy)]
pub enum Root<'a> {
    File(&'a Path),
    /// What messages call a text, and the text.
    Text(&'a str, &'a str),
    /// A text that takes the place of a file.
    Edited(&'a Path, &'a str),
}

/// A program that grows by any trees, whoever has made them. The matcher does not take it.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    pub settings: Settings,
    pub program: Program,
    pub environment: Environment,
    /// By imported file. Each addition reads its files again.
    first_readings: FxHashMap<Origin, FileId>,
}

impl Builder {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            ..Self::default()
        }
    }

    /// Appends the commands of a root, and says whether nothing has failed.
    pub fn add(&mut self, root: Root, files: &dyn Files, host: &mut dyn Host) -> bool {
        self.environment.start_load();
        let mut load = Load::new(self, files, host);
        if let Some(file) = load.open_root(root) {
            load.run_commands(&file, 0);
        }
        load.check_aliases();
        !load.has_failed
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        self.program.symbols.intern(text)
    }
}

/// A program that this crate alone has read, from texts with no error. Other crates may watch it
/// being read, but can neither change it nor make one in another way. The matcher takes no other.
#[derive(Clone, Debug, Default)]
pub struct Source(Builder);

/// A state of a [`Source`] to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    claims: usize,
    abbreviations: usize,
    directives: usize,
    environment: resolve::Mark,
}

impl Source {
    pub fn new(settings: Settings) -> Self {
        Self(Builder::new(settings))
    }

    /// Appends the commands of a root, or none of them if anything fails. Says which it did.
    #[must_use]
    pub fn add(&mut self, root: Root, files: &dyn Files, observer: &mut dyn Observer) -> bool {
        let checkpoint = self.checkpoint();
        let is_sound = self.0.add(root, files, &mut Exact(observer));
        if !is_sound {
            self.roll_back(checkpoint);
        }
        is_sound
    }

    /// Reads files, each in a scope of its own. Of them and of those that they import, it claims all
    /// the commands of each member. A failure gives what was read, for the sake of messages.
    pub fn of_members(
        settings: Settings,
        paths: &[PathBuf],
        is_member: &dyn Fn(&Path) -> bool,
        observer: &mut dyn Observer,
    ) -> Result<Self, Box<Program>> {
        let (mut builder, mut host) = (Builder::new(settings), Exact(observer));
        let mut load = Load::new(&mut builder, &Disk, &mut host);
        paths.iter().try_for_each(|path| load.import_root(path));
        if !load.has_failed {
            load.claim_members(is_member);
        }
        load.check_aliases();
        match load.has_failed {
            true => Err(Box::new(builder.program)),
            false => Ok(Self(builder)),
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            claims: self.claims.len(),
            abbreviations: self.abbreviations.len(),
            directives: self.directives.len(),
            environment: self.0.environment.mark(),
        }
    }

    /// Forgets the commands added since a checkpoint.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        let program = &mut self.0.program;
        program.claims.truncate(checkpoint.claims);
        program.abbreviations.truncate(checkpoint.abbreviations);
        program.directives.truncate(checkpoint.directives);
        (self.0.environment).roll_back(checkpoint.environment, program);
    }

    pub fn set_annex(&mut self, annex: Arc<dyn Annex>) {
        self.0.program.annex = Some(annex);
    }
}

impl Deref for Source {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.0.program
    }
}
