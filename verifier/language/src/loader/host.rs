//! What a load tells its caller, and what it leaves to its caller.

use std::io;
use std::path::Path;

use super::{Alias, Builder, File};
use crate::files::{Files, Origin};
use crate::resolve::Site;
use crate::tree::{Command, Name, Namespace, Tree};
use crate::{Error, FileId, Span, Symbol, Symbols, parser};

/// An `include` or an `import`.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub name: Name,
    pub from: &'a File,
    pub is_import: bool,
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    Parsed(&'a File),
    /// A name is met for the first time in its file, and leads to a file by this path.
    Found(Request<'a>, &'a Origin, &'a File),
    /// The commands of a file start, and run up to the matching [`Event::Left`].
    Entered(Request<'a>, &'a File),
    Left(Request<'a>),
    /// The definitions of a file come into scope, with the `M` of `as M`.
    Imported(FileId, Option<Symbol>),
    /// A command is about to be run.
    Command(&'a File, &'a Command, Span),
}

pub enum Failure<'a> {
    NotFound(Request<'a>, &'a dyn Files),
    /// The root has no request, and a text no path.
    Unreadable(Option<Request<'a>>, Option<&'a Path>, io::Error),
    /// The first of these files is asked for again, by the last.
    Cycle(Request<'a>, &'a [FileId]),
    /// A name means this file, but beside another path of its own file it leads elsewhere.
    TwoReadings(&'a Alias, Name, &'a File, Option<Origin>),
    /// A file is ill formed, or has more tokens than this.
    IllFormed(FileId, usize),
    Command(&'a Command, Span, Box<Error>),
    /// A limit on the whole source. The load stops.
    Exhausted(Box<Error>),
}

/// Watches a load, and cannot change what it gives.
pub trait Observer {
    fn observe(&mut self, builder: &Builder, event: Event);

    /// Says whether to look for further failures. The load has failed either way.
    fn report(&mut self, builder: &Builder, failure: Failure) -> bool;

    /// The names that a faulty command was to bind. Their uses fail as `Fault::Withheld`.
    fn lost_names(&self, tree: &Tree, command: &Command) -> Vec<(Namespace, Symbol)>;
}

/// Takes the two steps of a load that give a text its meaning.
pub trait Host {
    fn observer(&mut self) -> &mut dyn Observer;

    fn parse(
        &mut self,
        text: &str,
        file: FileId,
        symbols: &mut Symbols,
        budget: usize,
    ) -> Option<Tree> {
        parser::parse(text, file, symbols, budget)
    }

    fn resolve(
        &mut self,
        builder: &mut Builder,
        file: &File,
        command: &Command,
        site: Site,
    ) -> Result<(), Box<Error>> {
        builder.command(&file.tree, command, site).inspect_err(|_| {
            for (namespace, name) in self.observer().lost_names(&file.tree, command) {
                builder.environment.withhold(namespace, name);
            }
        })
    }
}

/// The host of every [`Source`](super::Source). It overrides neither step.
pub(super) struct Exact<'a>(pub &'a mut dyn Observer);

impl Host for Exact<'_> {
    fn observer(&mut self) -> &mut dyn Observer {
        self.0
    }
}
