//! The texts that are open, which hide the files on disk, and their analyses.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use indexmap::IndexMap;
use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};
use rustc_hash::FxHashSet;
use subcert_analysis::{Analyser, Analysis, Cancelled, Encoding, Files, Input, Position};
use subcert_syntax::Disk;
use subcert_verifier::Assumption;
use subcert_verifier::driver::archive::{self, Coverage};
use subcert_verifier::driver::reader::Reader;

use super::{unicode, uris};

const BUG: &str = "internal error: this is a bug in subcert; please report it with the input";

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    text: String,
    /// None for a text that is no file yet.
    path: Option<PathBuf>,
    identity: Option<PathBuf>,
    analyser: Analyser,
    /// The identities of the files that its last analysis sought.
    dependencies: FxHashSet<PathBuf>,
    /// What kept that from going as it should.
    pub trouble: Option<String>,
    /// Its settings let claims assume `abort`.
    pub allows_abort: bool,
    pub freshness: Freshness,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Freshness {
    Fresh,
    Edited,
    /// Another file has changed, which the editor cannot know to matter.
    Affected,
}

impl Document {
    pub fn analysis(&self) -> Option<&Analysis> {
        self.analyser.latest()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn path(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new("<untitled>"))
    }
}

/// The one that was last edited is last.
#[derive(Default)]
pub struct Documents(IndexMap<String, Document>);

pub fn position(position: lsp_types::Position) -> Position {
    Position::new(position.line, position.character)
}

impl Documents {
    pub fn get(&self, uri: &Uri) -> Option<&Document> {
        self.0.get(uri.as_str())
    }

    pub fn all(&self) -> impl Iterator<Item = &Document> {
        self.0.values()
    }

    /// The next to analyse.
    pub fn outdated(&self) -> Option<&Document> {
        self.0
            .values()
            .rfind(|document| document.freshness != Freshness::Fresh)
    }

    /// The next to search for loops, once none is outdated.
    pub fn doubtful(&self) -> Option<&Document> {
        let is_doubtful =
            |document: &&Document| document.analysis().is_some_and(Analysis::may_loop);
        self.0.values().rfind(is_doubtful)
    }

    /// Whether the diagnostics of an open document have changed.
    pub fn look_for_loops(&mut self, uri: &Uri, cancel: &AtomicBool) -> bool {
        let document = &mut self.0[uri.as_str()];
        let search = || document.analyser.look_for_loops(Some(cancel));
        let outcome = panic::catch_unwind(AssertUnwindSafe(search)).unwrap_or_else(|_| {
            (document.analyser, document.trouble) = (Analyser::new(), Some(BUG.into()));
            Ok(true)
        });
        outcome == Ok(true)
    }

    pub fn at(&self, path: &Path) -> Option<&Document> {
        let identity = Some(self.identity(path));
        self.0
            .values()
            .rfind(|document| document.identity == identity)
    }

    pub fn open(
        &mut self,
        TextDocumentItem {
            uri, version, text, ..
        }: TextDocumentItem,
    ) {
        let path = uris::path_of(&uri);
        self.close(&uri);
        self.put_last(Document {
            uri,
            version,
            text,
            identity: path.as_deref().map(|path| self.identity(path)),
            path,
            analyser: Analyser::new(),
            dependencies: FxHashSet::default(),
            trouble: None,
            allows_abort: false,
            freshness: Freshness::Edited,
        });
    }

    /// Gives nothing if the document is not open.
    pub fn edit(
        &mut self,
        uri: &Uri,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
        encoding: Encoding,
    ) -> Option<()> {
        let mut document = self.0.shift_remove(uri.as_str())?;
        for change in changes {
            if let (Some(range), Encoding::Utf16) = (change.range, encoding) {
                for place in [range.start, range.end] {
                    unicode::part_surrogates(&mut document.text, position(place));
                }
            }
            let offset = |place| encoding.offset(&document.text, position(place));
            let [start, end] = change.range.map_or([0, document.text.len()], |range| {
                [range.start, range.end].map(offset)
            });
            document
                .text
                .replace_range(start.min(end)..start.max(end), &change.text);
        }
        document.version = version;
        document.freshness = document.freshness.max(Freshness::Edited);
        self.put_last(document);
        Some(())
    }

    pub fn close(&mut self, uri: &Uri) {
        if let Some(document) = self.0.shift_remove(uri.as_str()) {
            self.outdate_users_of(&document);
        }
    }

    /// Something may have changed on disk.
    pub fn outdate_all(&mut self) {
        self.0
            .values_mut()
            .for_each(|document| document.freshness = Freshness::Affected);
    }

    fn put_last(&mut self, document: Document) {
        self.outdate_users_of(&document);
        self.0.insert(document.uri.as_str().to_owned(), document);
    }

    fn outdate_users_of(&mut self, used: &Document) {
        for document in self.0.values_mut() {
            if used
                .identity
                .as_ref()
                .is_some_and(|identity| document.dependencies.contains(identity))
            {
                document.freshness = Freshness::Affected;
            }
        }
    }

    /// Analyses an open document, with the include folders `given` and those of its settings.
    pub fn analyse(
        &mut self,
        uri: &Uri,
        given: &[PathBuf],
        encoding: Encoding,
        cancel: &AtomicBool,
    ) -> Result<(), Cancelled> {
        let mut analyser = std::mem::take(&mut self.0[uri.as_str()].analyser);
        let document = &self.0[uri.as_str()];
        let mut input = Input::new(&document.text);
        input.path = document.path();
        (input.files, input.encoding, input.cancel) = (&*self, encoding, Some(cancel));
        let settings = archive::settings_of(input.path, &mut Coverage::default());
        let mut trouble = settings.as_ref().err().map(|failure| failure.to_string());
        let settings = settings.ok().flatten();
        input.loader = Reader::new(settings.as_deref(), given).loader();
        let analyse = || {
            let sought: FxHashSet<&Path> = analyser.analyse(&input)?.dependencies().collect();
            Ok(sought.into_iter().map(|path| self.identity(path)).collect())
        };
        let dependencies = panic::catch_unwind(AssertUnwindSafe(analyse)).unwrap_or_else(|_| {
            analyser = Analyser::new();
            trouble = Some(BUG.into());
            Ok(document.dependencies.clone())
        });
        let document = &mut self.0[uri.as_str()];
        document.analyser = analyser;
        document.allows_abort = settings.is_some_and(|it| it.allow.contains(&Assumption::Abort));
        document.dependencies = dependencies?;
        (document.trouble, document.freshness) = (trouble, Freshness::Fresh);
        Ok(())
    }
}

impl Files for Documents {
    fn is_file(&self, path: &Path) -> bool {
        Disk.is_file(path) || self.at(path).is_some()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.at(path).map_or_else(
            || Disk.read(path),
            |document| Ok(document.text.clone().into()),
        )
    }

    fn is_folder(&self, path: &Path) -> bool {
        Disk.is_folder(path)
    }

    /// A file has the same one before and after it is first saved.
    fn identity(&self, path: &Path) -> PathBuf {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        let resolved = |above: &Path| {
            Some(
                above
                    .canonicalize()
                    .ok()?
                    .join(path.strip_prefix(above).ok()?),
            )
        };
        let found = path.ancestors().find_map(resolved);
        Disk.identity(found.as_deref().unwrap_or(&path).components().as_path())
    }
}
