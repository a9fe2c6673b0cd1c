//! Reading and lexing, on a spare thread, the files that a source is about to ask for.
//!
//! The loader never waits for it, and takes only what it would have made itself.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Loader;
use crate::decode::{decode, normalise};
use crate::files::{self, Disk, Origin};
use crate::symbols::Symbols;
use crate::token::{Kind, Token};
use crate::{FileId, lexer, limits};

/// The most text that is read ahead. The load may stop at an error, and never ask for it.
const MOST_BYTES: usize = 4 << 20;

/// Has some work done on another thread, now, later or never.
pub type Spawn = fn(Box<dyn FnOnce() + Send>);

/// A file with no lexical error or warning.
pub(super) struct Lexed {
    pub identity: Origin,
    /// Its length before it was decoded.
    pub bytes: usize,
    pub text: String,
    pub tokens: Tokens,
}

/// Tokens with a table of symbols of their own.
pub(super) struct Tokens(Vec<Token>, Symbols);

impl Tokens {
    /// What [`lexer::tokenise`] gives, unless they are past its budget.
    pub fn adopted(self, symbols: &mut Symbols, budget: usize) -> Option<Vec<Token>> {
        let Self(mut tokens, own) = self;
        if tokens.len() > budget {
            return None;
        }
        let places = Vec::from_iter(own.texts().map(|text| symbols.intern(text)));
        let held = tokens
            .iter_mut()
            .filter_map(|token| token.kind.symbol_mut());
        held.for_each(|symbol| *symbol = places[symbol.index()]);
        Some(tokens)
    }
}

/// The files that are ready, by the path that leads to them. The reader stops once it is dropped.
#[derive(Default)]
pub(super) struct Shelf(Mutex<FxHashMap<Origin, Lexed>>);

impl Shelf {
    /// Starts on the files that these tokens ask for, if there are any.
    pub fn start(
        loader: &Loader,
        from: &Origin,
        tokens: &[Token],
        symbols: &Symbols,
    ) -> Option<Arc<Self>> {
        let spawn = loader.spawn?;
        let pending = Vec::from_iter(requests(from, tokens, symbols));
        if pending.is_empty() {
            return None;
        }
        let shelf = Arc::default();
        let reader = Reader {
            shelf: Arc::downgrade(&shelf),
            include_dirs: loader.include_dirs.clone(),
            pending,
            asked: FxHashSet::default(),
            read: FxHashSet::default(),
            bytes_left: MOST_BYTES,
        };
        spawn(Box::new(|| reader.run()));
        Some(shelf)
    }

    pub fn take(&self, origin: &Origin) -> Option<Lexed> {
        self.files().remove(origin)
    }

    fn files(&self) -> MutexGuard<'_, FxHashMap<Origin, Lexed>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A name after `include` or `import`, and the file that holds it.
type Request = (String, Origin);

/// The last comes first.
fn requests(from: &Origin, tokens: &[Token], symbols: &Symbols) -> impl Iterator<Item = Request> {
    let pairs = tokens.windows(2).rev();
    pairs.filter_map(|pair| match (pair[0].kind, pair[1].kind) {
        (Kind::Include | Kind::Import, Kind::String(name)) => {
            Some((symbols.text(name).to_owned(), from.clone()))
        }
        _ => None,
    })
}

/// It goes depth first, as the loader does.
struct Reader {
    shelf: Weak<Shelf>,
    include_dirs: Vec<PathBuf>,
    pending: Vec<Request>,
    /// The paths that have been found, and the identities of those files.
    asked: FxHashSet<Origin>,
    read: FxHashSet<Origin>,
    bytes_left: usize,
}

impl Reader {
    fn run(mut self) {
        while let Some(((name, from), shelf)) = self.pending.pop().zip(self.shelf.upgrade()) {
            if let Some(origin) =
                files::find(&name, &from, &self.include_dirs, &Disk, &mut Vec::new())
                && self.asked.insert(origin.clone())
                && let Some(lexed) = self.lex(&origin)
            {
                shelf.files().insert(origin, lexed);
            }
        }
    }

    fn lex(&mut self, origin: &Origin) -> Option<Lexed> {
        let identity = origin.identity(&Disk);
        self.read.insert(identity.clone()).then_some(())?;
        let (bytes, text) = match origin {
            // Opening anything but a regular file could wait for ever.
            Origin::Disk(path) if path.is_file() => {
                let bytes = files::read(path, self.bytes_left).ok()?;
                (bytes.len(), decode(bytes))
            }
            Origin::Library { text, .. } => (0, normalise((*text).into())),
            _ => return None,
        };
        self.bytes_left -= bytes;
        let (mut symbols, mut warnings) = (Symbols::default(), Vec::new());
        let tokens = lexer::tokenise(
            &text,
            FileId(0),
            &mut symbols,
            limits::TOKENS,
            &mut warnings,
        )
        .ok()?;
        self.pending.extend(requests(origin, &tokens, &symbols));
        warnings.is_empty().then_some(Lexed {
            identity,
            bytes,
            text,
            tokens: Tokens(tokens, symbols),
        })
    }
}
