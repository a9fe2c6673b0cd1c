//! Places a call graph on the plane, for the formats that draw it themselves.
//!
//! Blocks stand in rows by their distance from the root. Each call is a box for its matrix, in
//! the row below its caller, with a line from the caller and an arrow to the callee.

use serde::Serialize;

use crate::calls::Edge;

/// In pixels, with `y` growing downwards.
pub(crate) type Point = (i32, i32);
/// The ends and the control point of a quadratic Bézier curve, in order.
pub(crate) type Curve = [Point; 3];

/// Larger graphs are not drawn: nobody could follow them.
const MAX_EDGES: usize = 400;
pub(crate) const BLOCK_SIZE: Point = (76, 28);
pub(crate) const CELL_SIZE: Point = (24, 18);
const GAP: Point = (40, 30);
/// How far an arrow to an earlier row swings out, at least.
const SWING: i32 = 36;

#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Frame {
    pub(crate) centre: Point,
    pub(crate) size: Point,
}

impl Frame {
    /// A point of the frame, from `(-1, -1)` at the top left to `(1, 1)` at the bottom right.
    fn at(self, x: i32, y: i32) -> Point {
        (
            self.centre.0 + x * self.size.0 / 2,
            self.centre.1 + y * self.size.1 / 2,
        )
    }
}

#[derive(Serialize)]
pub(crate) struct Route {
    pub(crate) matrix: Frame,
    pub(crate) line: Curve,
    pub(crate) arrow: Curve,
}

#[derive(Serialize)]
pub(crate) struct Layout {
    pub(crate) size: Point,
    pub(crate) blocks: Vec<Frame>,
    /// By edge.
    pub(crate) routes: Vec<Route>,
}

impl Layout {
    /// For bare blocks and matrices.
    pub(crate) fn new(blocks: usize, edges: &[Edge]) -> Option<Self> {
        let matrix_size = |edge: &Edge| match edge.matrix {
            matrix if matrix.is_empty() => (0, 0),
            matrix => (
                matrix.columns as i32 * CELL_SIZE.0 + 8,
                matrix.rows as i32 * CELL_SIZE.1 + 4,
            ),
        };
        let sizes = std::iter::repeat_n(BLOCK_SIZE, blocks).chain(edges.iter().map(matrix_size));
        Self::with_sizes(blocks, edges, sizes)
    }

    /// `sizes` are those of the blocks, then those of the edges.
    pub(crate) fn with_sizes(
        blocks: usize,
        edges: &[Edge],
        sizes: impl Iterator<Item = Point>,
    ) -> Option<Self> {
        if edges.is_empty() || edges.len().max(blocks) > MAX_EDGES {
            return None;
        }
        let mut frames: Vec<_> = sizes
            .map(|size| Frame {
                centre: (0, 0),
                size,
            })
            .collect();
        let size = place(&rows(blocks, edges), &mut frames);
        let routes = (edges.iter().zip(&frames[blocks..]))
            .map(|(edge, &matrix)| route(frames[edge.from], matrix, frames[edge.to], size.0))
            .collect();
        frames.truncate(blocks);
        Some(Self {
            size,
            blocks: frames,
            routes,
        })
    }
}

/// The frames of each row, from left to right, found breadth first.
fn rows(blocks: usize, edges: &[Edge]) -> Vec<Vec<usize>> {
    let mut rows = Vec::new();
    let mut is_placed = vec![false; blocks];
    let mut next: Vec<usize> = Vec::new();
    while let Some(unplaced) = is_placed.iter().position(|&is_placed| !is_placed) {
        next.retain(|&block| !std::mem::replace(&mut is_placed[block], true));
        if next.is_empty() {
            next.push(unplaced);
            continue;
        }
        let row = std::mem::take(&mut next);
        let calls: Vec<_> = (0..row.len())
            .flat_map(|column| calls(&row, column, edges, &is_placed))
            .collect();
        next.extend(calls.iter().map(|&call| edges[call].to));
        rows.extend([row, calls.iter().map(|call| blocks + call).collect()]);
    }
    rows.retain(|row| !row.is_empty());
    rows
}

/// The calls of one block of a row, from left to right: those that go on in the middle, those to
/// a neighbour on its side, and those that come back on the side that has room.
fn calls(row: &[usize], column: usize, edges: &[Edge], is_placed: &[bool]) -> Vec<usize> {
    let mut calls: Vec<_> = (0..edges.len())
        .filter(|&i| edges[i].from == row[column])
        .collect();
    let mut outward = if 2 * column + 1 < row.len() { -1 } else { 1 };
    calls.sort_by_cached_key(|&call| {
        let callee = edges[call].to;
        match row.iter().position(|&block| block == callee) {
            _ if !is_placed[callee] => 0,
            Some(other) if other < column => -1,
            Some(other) if other > column => 1,
            own => {
                let side = outward;
                if row.len() == 1 {
                    outward = -outward;
                }
                side * if own.is_some() { 2 } else { 3 }
            }
        }
    });
    calls
}

/// Centres the rows, and returns the size of the whole.
fn place(rows: &[Vec<usize>], frames: &mut [Frame]) -> Point {
    let row_width = |row: &Vec<usize>| row.iter().map(|&i| frames[i].size.0 + GAP.0).sum::<i32>();
    let widths: Vec<_> = rows.iter().map(row_width).collect();
    let width = widths.iter().max().unwrap_or(&0) + 2 * SWING;
    let mut top = 2;
    for (row, own_width) in rows.iter().zip(widths) {
        let height = row.iter().map(|&i| frames[i].size.1).max().unwrap_or(0);
        let mut left = (width - own_width + GAP.0) / 2;
        for &i in row {
            frames[i].centre = (left + frames[i].size.0 / 2, top + height / 2);
            left += frames[i].size.0 + GAP.0;
        }
        top += height + if height == 0 { 0 } else { GAP.1 };
    }
    (width, top - GAP.1 + 4)
}

fn route(caller: Frame, matrix: Frame, callee: Frame, width: i32) -> Route {
    let straight = |from: Point, to: Point| [from, ((from.0 + to.0) / 2, (from.1 + to.1) / 2), to];
    let (start, end) = (caller.at(0, 1), callee.at(0, -1));
    if callee.centre.1 > caller.centre.1 {
        // Without a matrix to pass through, a call goes straight down.
        let middle = straight(start, end)[1];
        let is_bare = matrix.size.0 == 0;
        let (top, bottom) = if is_bare {
            (middle, middle)
        } else {
            (matrix.at(0, -1), matrix.at(0, 1))
        };
        return Route {
            matrix,
            line: straight(start, top),
            arrow: straight(bottom, end),
        };
    }
    let line = straight(start, matrix.at(0, -1));
    if callee.centre.1 == caller.centre.1 && callee.centre.0 != caller.centre.0 {
        let side = (callee.centre.0 - matrix.centre.0).signum();
        let (from, to) = (
            matrix.at(side, 0),
            (callee.centre.0 - side * callee.size.0 / 3, start.1),
        );
        let arrow = [from, (from.0 + side * GAP.0 / 2, (from.1 + to.1) / 2), to];
        return Route {
            matrix,
            line,
            arrow,
        };
    }
    let is_left = match matrix.centre.0 - callee.centre.0 {
        0 => 2 * matrix.centre.0 < width - 1,
        offset => offset < 0,
    };
    let side = if is_left { -1 } else { 1 };
    let is_loop = callee.centre.1 == caller.centre.1;
    let swing = if is_loop { SWING } else { 2 * SWING };
    let (from, to) = (matrix.at(side, 0), callee.at(side, 0));
    let outermost = side * (side * from.0).max(side * to.0);
    Route {
        matrix,
        line,
        arrow: [
            from,
            (outermost + side * swing, (from.1 + 3 * to.1) / 4),
            to,
        ],
    }
}
