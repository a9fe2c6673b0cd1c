//! Loading many sources, and the `include`s and `import`s that they start with only once.
//!
//! A source with anything unusual about it is loaded as if it were alone.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use subcert_language::Symbols;
use subcert_language::decode::decode;
use subcert_language::files::{self, Disk};
use subcert_language::lexer::Lexer;
use subcert_language::loader::{Header, Settings};
use subcert_language::token::{Kind, Token};

use crate::advisor::Advisor;
use crate::warnings::search;
use crate::{Diagnostic, FileId, LoadError, Loader, Program, Span, limits};

/// A source with an error is loaded a second time, a risk that does not pay for a longer one.
const LONGEST_SOURCE: usize = 16 << 10;

/// The text behind all the headers that are kept: about 200 MB, once it is resolved.
const MOST_BYTES: usize = 4 << 20;

/// The headers of one run, during which no file changes. Threads share it.
#[derive(Default)]
pub struct Headers(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    /// None for a header with an error, a missing include folder, or a warning still to come.
    by_key: FxHashMap<Key, Option<Arc<Loaded>>>,
    bytes: usize,
}

/// All that decides what a header means.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    commands: String,
    folder: Option<PathBuf>,
    settings: Settings,
    in_archive: bool,
}

/// A source that is only a header, once it has been run.
struct Loaded {
    header: Header,
    /// Its tokens.
    places: Vec<Span>,
    /// As it was at the end of the header.
    advisor: Advisor,
}

impl Headers {
    /// What [`Loader::load_file`] gives, but for the order of the symbols.
    pub fn load_file(&self, loader: &Loader, path: &Path) -> Result<Program, LoadError> {
        self.resume(loader, path)
            .map_or_else(|| loader.load_file(path), Ok)
    }

    fn resume(&self, loader: &Loader, path: &Path) -> Option<Program> {
        // A pipe can be read only once.
        let bytes = path
            .is_file()
            .then(|| files::read(path, LONGEST_SOURCE).ok())??;
        let text = decode(bytes);
        let places = header(&text);
        let words = places
            .iter()
            .map(|it| &text[it.start as usize..it.end as usize]);
        let key = Key {
            commands: Vec::from_iter(words).join(" "),
            folder: path.parent().map(Path::to_owned),
            settings: loader.settings.clone(),
            in_archive: loader.in_archive,
        };
        self.loaded(key, loader, path)?
            .continued(path, &text, places)
    }

    fn loaded(&self, key: Key, loader: &Loader, path: &Path) -> Option<Arc<Loaded>> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match &*lock() {
            kept if kept.by_key.contains_key(&key) => return kept.by_key[&key].clone(),
            kept if kept.bytes > MOST_BYTES || key.commands.is_empty() => return None,
            _ => {}
        }
        let loaded = Loaded::new(loader, path, &key.commands).map(Arc::new);
        let mut kept = lock();
        kept.bytes += key.commands.len() + loaded.as_ref().map_or(0, |it| it.bytes());
        kept.by_key.insert(key, loaded.clone());
        loaded
    }
}

/// The tokens of the leading `include`s and `import`s, if the text has no error. The rest of it is
/// not read.
fn header(text: &str) -> Vec<Span> {
    let (mut symbols, file) = (Symbols::default(), FileId::ROOT);
    let mut lexer = Lexer::new(text, file, &mut symbols, limits::TOKENS);
    // Every other command starts with a flag or a keyword.
    let belongs = |token: &Token| {
        use Kind::*;
        matches!(
            token.kind,
            Include | Import | String(_) | Lower(_) | Upper(_)
        )
    };
    while lexer.next_token().is_some() && lexer.tokens.last().is_some_and(belongs) {}
    let tokens = lexer.tokens.into_iter().take_while(belongs);
    Vec::from_iter(tokens.map(|Token { start, end, .. }| Span { file, start, end }))
}

/// A warning about a header, for a source that has its tokens at these places. None if it points at
/// some other part of the root.
fn moved(mut warning: Diagnostic, places: &FxHashMap<Span, Span>) -> Option<Diagnostic> {
    for label in (warning.labels.iter_mut()).filter(|it| it.span.file == FileId::ROOT) {
        label.span = *places.get(&label.span)?;
    }
    warning.remedies.is_empty().then_some(warning)
}

impl Loaded {
    fn new(loader: &Loader, path: &Path, commands: &str) -> Option<Self> {
        let (settings, mut advisor) = (&loader.settings, Advisor::new(loader.in_archive));
        let header = Header::read(settings.clone(), path, commands, &mut advisor)?;

        let is_plain = !advisor.replacements.has_losses()
            && search::missing_folders(&settings.include_dirs, &Disk).count() == 0;
        is_plain.then(|| Self {
            header,
            places: self::header(commands),
            advisor,
        })
    }

    fn bytes(&self) -> usize {
        let files = self.header.program().sources().files();
        files.map(|file| file.text().len()).sum()
    }

    /// Runs the rest of a source that has this header, with its tokens at these `places`.
    fn continued(&self, path: &Path, text: &str, places: Vec<Span>) -> Option<Program> {
        let places = FxHashMap::from_iter(self.places.iter().copied().zip(places));
        let mut advisor = self.advisor.clone();
        let warnings = advisor.warnings.drain(..).map(|it| moved(it, &places));
        advisor.inherited = warnings.collect::<Option<_>>()?;
        let mut source = self.header.continued(path, text, &mut advisor)?;
        source.set_annex(advisor.finish(&source));
        let mut program = Program::new(source);
        program.warnings = advisor.warnings;
        Some(program)
    }
}
