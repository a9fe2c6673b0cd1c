//! The files that a program was read from.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// One of the files that a program was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

impl FileId {
    /// The file that was asked for.
    pub const ROOT: Self = Self(0);
}

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// One file, decoded, with `\n` for every line ending.
pub struct SourceFile {
    name: String,
    path: Option<PathBuf>,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
    /// How many characters come before each stride, since one line may hold any number of faults.
    strides: OnceLock<Vec<usize>>,
}

/// In bytes.
const STRIDE: usize = 256;

impl SourceFile {
    /// How messages call the file. Those of the embedded library start with `<library>/`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where it was read, unless it is embedded or was given as text.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The text that spans refer to.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(later).collect()
        })
    }

    fn characters_before(&self, offset: u32) -> usize {
        let (bytes, offset) = (self.text.as_bytes(), offset as usize);
        let starts_character = |byte: &&u8| !(0x80..0xC0).contains(*byte);
        let count = |bytes: &[u8]| bytes.iter().filter(starts_character).count();
        let strides = self.strides.get_or_init(|| {
            let mut totals = vec![0];
            for (position, stride) in bytes.chunks(STRIDE).enumerate() {
                totals.push(totals[position] + count(stride));
            }
            totals
        });
        strides[offset / STRIDE] + count(&bytes[offset - offset % STRIDE..offset])
    }
}

/// Without the text, which would bury the error that holds it.
impl fmt::Debug for SourceFile {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("SourceFile")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

/// Every file read, each once, in the order of reading. Clones share the text.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
    pub(crate) sought: Vec<PathBuf>,
    /// The next file takes the place of the first.
    is_root_vacant: bool,
}

impl Sources {
    pub(crate) fn add(&mut self, name: String, path: Option<PathBuf>, text: String) -> FileId {
        self.files.push(Arc::new(SourceFile {
            name,
            path,
            text,
            line_starts: OnceLock::new(),
            strides: OnceLock::new(),
        }));
        if std::mem::take(&mut self.is_root_vacant) {
            self.files.swap_remove(0);
            return FileId::ROOT;
        }
        FileId(self.files.len() as u32 - 1)
    }

    pub(crate) fn vacate_root(&mut self) {
        self.is_root_vacant = true;
    }

    /// Every file. The first is the one that was asked for.
    pub fn files(&self) -> impl ExactSizeIterator<Item = &SourceFile> {
        self.files.iter().map(|file| &**file)
    }

    /// Every path at which an `include` or an `import` looked for a file, with or without success.
    /// A change at one of them may change the program.
    pub fn sought(&self) -> impl Iterator<Item = &Path> {
        self.sought.iter().map(PathBuf::as_path)
    }

    /// The file that a span lies in.
    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    /// The text that a span covers.
    pub fn snippet(&self, span: Span) -> &str {
        &self.file(span.file).text[span.start as usize..span.end as usize]
    }

    /// The line on which a span starts, counted from 1.
    pub fn line(&self, span: Span) -> usize {
        let starts = self.file(span.file).line_starts();
        starts.partition_point(|&start| start <= span.start)
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Position {
        let (file, line) = (self.file(span.file), self.line(span));
        let start = file.line_starts()[line - 1];
        let column = file.characters_before(span.start) - file.characters_before(start) + 1;
        Position { line, column }
    }

    /// Where a span starts, as `file:line:column`.
    pub fn place(&self, span: Span) -> String {
        let Position { line, column } = self.position(span);
        format!("{}:{line}:{column}", self.file(span.file).name)
    }
}

impl Span {
    pub(crate) fn start_of(file: FileId) -> Self {
        let (start, end) = (0, 0);
        Self { file, start, end }
    }
}
