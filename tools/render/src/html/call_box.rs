//! The room that the labels of a call graph take, which `graph.js` fills.

use serde::Serialize;

use crate::calls::Edge;
use crate::labels::Labels;
use crate::layout::{BLOCK_SIZE, CELL_SIZE, Point};

/// The calls of an edge above its matrix, whose rows and columns may have names.
#[derive(Serialize)]
pub(super) struct CallBox<'a> {
    /// Each with its step.
    captions: Vec<(usize, &'a str)>,
    /// In pixels: the width of the rows' names, which is 0 without names, and that of a column.
    margin: i32,
    column: i32,
    #[serde(skip)]
    pub(super) size: Point,
}

impl<'a> CallBox<'a> {
    pub(super) fn new(labels: &'a Labels, edge: &Edge) -> Self {
        let captions = labels.calls(edge.from, &edge.steps);
        let texts = Vec::from_iter(captions.iter().map(|caption| caption.1));
        let (rows, columns) = (labels.rows(edge.from), labels.rows(edge.to));
        let is_named = !rows.is_empty() && !columns.is_empty();
        let (margin, column) = if is_named {
            (widest(&rows), widest(&columns).max(CELL_SIZE.0))
        } else {
            (0, CELL_SIZE.0)
        };
        let (mut width, mut lines) = (widest(&texts), captions.len());
        if !edge.matrix.is_empty() {
            width = width.max(margin + edge.matrix.columns as i32 * column + 14);
            lines += edge.matrix.rows + usize::from(is_named);
        }
        let height = lines as i32 * CELL_SIZE.1 + if lines > 0 { 4 } else { 0 };
        Self {
            captions,
            margin,
            column,
            size: (width, height),
        }
    }
}

pub(super) fn block_size(title: &str) -> Point {
    ((widest(&[title]) + 16).max(BLOCK_SIZE.0), BLOCK_SIZE.1)
}

/// A character of the graph's font is at most 7.5 pixels wide.
fn widest(texts: &[impl AsRef<str>]) -> i32 {
    let widths = texts
        .iter()
        .map(|text| text.as_ref().chars().count() as i32 * 15 / 2 + 8);
    widths.max().unwrap_or(0)
}
