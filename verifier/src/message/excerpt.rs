//! Cuts the lines that a message quotes out of a source. The renderer takes time in proportion
//! to all the text that it is given, so an excerpt is small however long a line or a span is.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Origin, Snippet};
use subcert_syntax::{FileId, Label, Position, Sources, Span};

use super::{bounded, printable, visible};

/// How far a line is followed to either side of a span, and the most bytes of a span.
const REACH: usize = 600;
/// A span of more lines is marked on its first line only.
const SPAN_LINES: usize = 6;
/// Labels share an excerpt while it stays within this many bytes.
const EXCERPT_LIMIT: usize = 4_096;

#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    path: String,
    first_line: usize,
    /// The line and column of its first mark, if `text` begins in the middle of a line.
    origin: Option<(usize, usize)>,
    text: String,
    marks: Vec<(AnnotationKind, Range<usize>, String)>,
}

impl Excerpt {
    pub fn add_to<'a>(&'a self, group: Group<'a>) -> Group<'a> {
        let marks = self.marks.iter().map(|(kind, range, text)| {
            kind.span(range.clone())
                .label((!text.is_empty()).then_some(text.as_str()))
        });
        let snippet = Snippet::source(&self.text)
            .line_start(self.first_line)
            .annotations(marks);
        match self.origin {
            None => group.element(snippet.path(&self.path)),
            Some((line, column)) => group
                .element(Origin::path(&self.path).line(line).char_column(column))
                .element(snippet),
        }
    }
}

/// A range of a file, and the labels in it with their positions among the message's.
struct Window<'a> {
    file: FileId,
    range: Range<usize>,
    labels: Vec<(usize, Range<usize>, &'a Label)>,
}

pub(super) fn cut(labels: &[Label], sources: &Sources) -> Vec<Excerpt> {
    let mut windows: Vec<Window> = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let (file, text) = (label.span.file, sources.file(label.span.file).text());
        let marked = marked_part(text, label.span);
        let range = lines_around(text, &marked);
        let joined =
            |window: &Window| window.range.start.min(range.start)..window.range.end.max(range.end);
        let near =
            |window: &&mut Window| window.file == file && joined(window).len() <= EXCERPT_LIMIT;
        match windows.iter_mut().find(near) {
            Some(window) => {
                window.range = joined(window);
                window.labels.push((index, marked, label));
            }
            None => windows.push(Window {
                file,
                range,
                labels: vec![(index, marked, label)],
            }),
        }
    }
    windows
        .iter()
        .map(|window| excerpt(window, sources))
        .collect()
}

fn excerpt(window: &Window, sources: &Sources) -> Excerpt {
    let (text, start) = (sources.file(window.file).text(), window.range.start);
    let quote = |end: usize| -> String {
        let kept = |c| {
            if matches!(c, '\n' | '\t') {
                c
            } else {
                visible(c)
            }
        };
        text[start..end].chars().map(kept).collect()
    };
    let mark = |(index, range, label): &(usize, Range<usize>, &Label)| {
        let kind = if *index == 0 {
            AnnotationKind::Primary
        } else {
            AnnotationKind::Context
        };
        (
            kind,
            quote(range.start).len()..quote(range.end).len(),
            bounded(&label.text),
        )
    };
    let (_, first_mark, first_label) = &window.labels[0];
    let Position { line, column } = sources.position(first_label.span);
    let mid_line = start > 0 && !text[..start].ends_with('\n');
    Excerpt {
        path: printable(sources.file(window.file).name()).into_owned(),
        first_line: line.saturating_sub(text[start..first_mark.start].matches('\n').count()),
        origin: mid_line.then_some((line, column)),
        text: quote(window.range.end),
        marks: window.labels.iter().map(mark).collect(),
    }
}

fn marked_part(text: &str, span: Span) -> Range<usize> {
    let start = floor_boundary(text, span.start as usize);
    let end = floor_boundary(text, span.end as usize).max(start);
    let near = &text[start..floor_boundary(text, end.min(start + REACH))];
    if near.len() == end - start && near.lines().count() <= SPAN_LINES {
        return start..end;
    }
    start..start + near.lines().next().map_or(0, str::len)
}

fn lines_around(text: &str, marked: &Range<usize>) -> Range<usize> {
    let from = floor_boundary(text, marked.start.saturating_sub(REACH));
    let to = floor_boundary(text, marked.end + REACH);
    let start = text[from..marked.start]
        .rfind('\n')
        .map_or(from, |at| from + at + 1);
    let end = text[marked.end..to]
        .find('\n')
        .map_or(to, |at| marked.end + at + 1);
    start..end
}

/// The last character boundary at or before `at`.
pub(super) fn floor_boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}
