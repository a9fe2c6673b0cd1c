//! The sources of a workspace, open or not, for the requests that reach across files.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use lsp_types::Uri;
use rustc_hash::FxHashSet;
use subcert_analysis::{Encoding, Files, Input, Loader, Reading};
use subcert_verifier::driver::archive;
use walkdir::WalkDir;

use super::documents::{Document, Documents};
use super::uris;

/// How many files and folders are looked at. The editor may have been started anywhere.
const MOST_ENTRIES: usize = 200_000;

/// How texts are read, and where they are sought.
#[derive(Clone, Copy)]
pub struct Workspace<'a> {
    pub documents: &'a Documents,
    pub folders: &'a [PathBuf],
    pub include: &'a [PathBuf],
    pub encoding: Encoding,
    pub cancel: &'a AtomicBool,
}

/// An open document, or a file as it is on disk.
pub struct Source<'a> {
    pub uri: Uri,
    /// None on disk.
    pub version: Option<i32>,
    pub path: PathBuf,
    pub text: Cow<'a, str>,
}

#[derive(Default)]
pub struct Sources<'a> {
    pub all: Vec<Source<'a>>,
    /// Why some may be missing.
    pub gap: Option<String>,
    identities: FxHashSet<PathBuf>,
}

impl<'a> Source<'a> {
    pub fn open(document: &'a Document) -> Self {
        Self {
            uri: document.uri.clone(),
            version: Some(document.version),
            path: document.path().to_owned(),
            text: document.text().into(),
        }
    }
}

impl<'a> Workspace<'a> {
    pub fn input<'s>(&'s self, source: &'s Source) -> Input<'s> {
        let mut input = Input::new(&source.text);
        (input.path, input.files) = (&source.path, self.documents);
        (input.encoding, input.cancel) = (self.encoding, Some(self.cancel));
        let loader = archive::loader(&source.path, self.include);
        input.loader = loader.unwrap_or_else(|_| Loader::new().include_dirs(self.include));
        input
    }

    pub fn read(&self, document: &Document) -> Reading {
        Reading::new(&self.input(&Source::open(document)))
    }

    /// `first`, the other open documents, the files that `first` reads, and those in the folders
    /// of the editor and in the archive of `first`.
    pub fn sources(&self, first: Option<&'a Document>) -> Sources<'a> {
        let mut sources = Sources::default();
        for document in first.into_iter().chain(self.documents.all()) {
            if sources
                .identities
                .insert(self.documents.identity(document.path()))
            {
                sources.all.push(Source::open(document));
            }
        }
        if let Some(first) = first {
            (self.read(first).files()).for_each(|path| self.add(path, &mut sources));
        }
        let open = first.map_or_else(|| Vec::from_iter(self.documents.all()), |it| vec![it]);
        let mut roots = Vec::from_iter(self.folders.iter().map(|it| (it.clone(), usize::MAX)));
        roots.extend(open.iter().filter_map(|document| home(document.path())));
        roots.sort();
        roots.dedup();
        let walk = |(root, depth): (PathBuf, usize)| {
            let entries = WalkDir::new(root)
                .max_depth(depth)
                .sort_by_file_name()
                .into_iter();
            entries.filter_entry(|it| {
                it.depth() == 0 || !it.file_name().as_encoded_bytes().starts_with(b".")
            })
        };
        let mut entries = roots.into_iter().flat_map(walk).flatten();
        for entry in entries.by_ref().take(MOST_ENTRIES) {
            if archive::is_source(entry.path()) {
                self.add(entry.path(), &mut sources);
            }
        }
        if entries.next().is_some() {
            sources.gap = Some(format!("the workspace has over {MOST_ENTRIES} files"));
        }
        sources
    }

    /// Leaves out a file that an editor would not show as the same text.
    fn add(&self, path: &Path, sources: &mut Sources) {
        let identity = self.documents.identity(path);
        if !sources.identities.insert(identity.clone()) {
            return;
        }
        let text = (self.documents.read(path).ok()).and_then(|bytes| String::from_utf8(bytes).ok());
        let absolute = std::path::absolute(path).ok();
        // The editor knows a file by the path that it has in the workspace.
        let is_plain = |path: &PathBuf| {
            self.folders.iter().any(|it| path.starts_with(it)) && !path.iter().any(|it| it == "..")
        };
        let uri = uris::uri_of(&absolute.filter(is_plain).unwrap_or(identity));
        if let (Some(text), Ok(uri)) = (text, uri) {
            sources.all.push(Source {
                uri,
                version: None,
                path: path.to_owned(),
                text: text.trim_start_matches('\u{FEFF}').to_owned().into(),
            });
        }
    }
}

/// The folder of the nearest settings at any depth, or else just that of the file.
fn home(path: &Path) -> Option<(PathBuf, usize)> {
    let folder = path.parent().filter(|folder| folder.is_absolute())?;
    let archive = (folder.ancestors()).find(|above| above.join(archive::SETTINGS_FILE).is_file());
    Some(archive.map_or((folder.to_owned(), 1), |root| (root.to_owned(), usize::MAX)))
}
