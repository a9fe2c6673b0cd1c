//! Lines and columns, as an editor counts them.

use std::cell::RefCell;
use std::path::PathBuf;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use subcert_language::{FileId, Span};
use subcert_syntax::draft::Draft;

use crate::Reading;

/// The most bytes quoted of a text.
const QUOTE_LIMIT: usize = 2_000;

/// The units in which a column is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// As in JavaScript.
    Utf16,
    /// Characters.
    Utf32,
}

impl Encoding {
    fn width(self, character: char) -> u32 {
        match self {
            Self::Utf8 => character.len_utf8() as u32,
            Self::Utf16 => character.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }

    /// The byte of `text` at a position. One past the end of its line, or of the text, means that
    /// end, and one inside a character means its start. Lines end with `\n`, `\r\n` or `\r`.
    pub fn offset(self, text: &str, position: Position) -> usize {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let ends = ends.filter(|&at| !text[at..].starts_with("\r\n"));
        let mut starts = std::iter::once(0).chain(ends.map(|at| at + 1));
        let Some(start) = starts.nth(position.line as usize) else {
            return text.len();
        };
        let mut column = 0_u32;
        let is_reached = |character| {
            column = column.saturating_add(self.width(character));
            column > position.column || matches!(character, '\n' | '\r')
        };
        text[start..]
            .find(is_reached)
            .map_or(text.len(), |at| start + at)
    }
}

/// A place between two characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    /// From 0.
    pub line: u32,
    /// From 0, in the units of the [`Encoding`].
    pub column: u32,
}

impl Position {
    /// Both count from 0.
    pub fn new(line: u32, column: u32) -> Self {
        Self { line, column }
    }
}

/// A stretch of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Range {
    /// Before its first character.
    pub start: Position,
    /// After its last one.
    pub end: Position,
}

/// One of the texts of a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum File {
    /// The one that was analysed.
    This,
    /// One that [`Files`](crate::Files) gave.
    Path(PathBuf),
    /// One of the embedded library, such as `std/list.typ`.
    Library(String),
}

/// A stretch of any of the texts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Location {
    /// The text.
    pub file: File,
    /// The stretch.
    pub range: Range,
}

/// Turns spans into ranges.
pub(crate) struct Ruler {
    encoding: Encoding,
    /// The width of the text's byte-order mark, which spans do not count.
    mark: u32,
    pub line_ending: &'static str,
    files: RefCell<FxHashMap<FileId, Lines>>,
}

impl Ruler {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        let mark = text.chars().next().filter(|&first| first == '\u{FEFF}');
        Self {
            encoding,
            mark: mark.map_or(0, |mark| encoding.width(mark)),
            line_ending: if text.contains("\r\n") { "\r\n" } else { "\n" },
            files: RefCell::default(),
        }
    }
}

struct Lines {
    starts: Vec<u32>,
    /// For each character beyond ASCII, its end, and how many more bytes than units come before.
    surplus: Vec<(u32, u32)>,
}

impl Lines {
    fn new(text: &str, encoding: Encoding) -> Self {
        let (mut starts, mut surplus, mut total) = (vec![0], vec![(0, 0)], 0);
        for (at, character) in text.char_indices() {
            let bytes = character.len_utf8() as u32;
            if character == '\n' {
                starts.push(at as u32 + 1);
            } else if bytes > 1 {
                total += bytes - encoding.width(character);
                surplus.push((at as u32 + bytes, total));
            }
        }
        Self { starts, surplus }
    }

    fn position(&self, offset: u32) -> Position {
        let units =
            |offset| offset - self.surplus[self.surplus.partition_point(|it| it.0 <= offset) - 1].1;
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position::new(line as u32, units(offset) - units(self.starts[line]))
    }
}

impl Reading {
    /// The text, as spans count it.
    pub(crate) fn text(&self) -> &str {
        self.program.sources().file(Draft::ROOT).text()
    }

    pub(crate) fn snippet(&self, span: Span) -> &str {
        self.program.sources().snippet(span)
    }

    /// The source at a place, cut short if it is long.
    pub(crate) fn quote(&self, span: Span) -> String {
        let text = self.snippet(span);
        match text.char_indices().find(|&(at, _)| at >= QUOTE_LIMIT) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        }
    }

    pub(crate) fn offset(&self, mut position: Position) -> u32 {
        if position.line == 0 {
            position.column = position.column.saturating_sub(self.ruler.mark);
        }
        self.ruler.encoding.offset(self.text(), position) as u32
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        let (ruler, text) = (&self.ruler, self.program.sources().file(span.file).text());
        let mut files = ruler.files.borrow_mut();
        let lines = files
            .entry(span.file)
            .or_insert_with(|| Lines::new(text, ruler.encoding));
        let [start, end] = [span.start, span.end].map(|offset| {
            let mut position = lines.position(offset);
            if (span.file, position.line) == (Draft::ROOT, 0) {
                position.column += ruler.mark;
            }
            position
        });
        Range { start, end }
    }

    pub(crate) fn location(&self, span: Span) -> Location {
        let source = self.program.sources().file(span.file);
        let file = match source.path() {
            _ if span.file == Draft::ROOT => File::This,
            Some(path) => File::Path(path.into()),
            None => File::Library(source.name().trim_start_matches("<library>/").into()),
        };
        Location {
            file,
            range: self.range(span),
        }
    }
}

/// Bytes of the text that was analysed.
pub(crate) fn own_span(start: u32, end: u32) -> Span {
    Span {
        file: Draft::ROOT,
        start,
        end,
    }
}

pub(crate) fn encloses(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
