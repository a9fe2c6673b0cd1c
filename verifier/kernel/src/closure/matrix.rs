//! Size-change matrices as two planes of bits, with a word per row.

use subcert_certificate::{Entry, Relation};

/// The columns that are at most a row's ordinal, and those of them that are below it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Row {
    at_most: u64,
    less: u64,
}

impl Row {
    /// Whether `other` says all that this row says.
    pub fn is_weaker_than(self, other: Row) -> bool {
        (self.at_most & !other.at_most) | (self.less & !other.less) == 0
    }

    /// The row vector times the matrix: a few ORs per finite entry.
    fn times(self, matrix: &[Row]) -> Row {
        let (mut product, mut rest) = (Row::default(), self.at_most);
        while let Some(next) = matrix.get(rest.trailing_zeros() as usize) {
            let bit = rest & rest.wrapping_neg();
            product.at_most |= next.at_most;
            product.less |= next.less
                | if self.less & bit != 0 {
                    next.at_most
                } else {
                    0
                };
            rest ^= bit;
        }
        product
    }
}

/// A matrix over `{−1, 0, ∞}`. Rows are a caller's ordinals, and columns a callee's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: Box<[Row]>,
    columns: u8,
}

impl Matrix {
    /// The matrix that is `∞` outside `entries`, unless it is too large or an entry is outside it.
    pub fn new(rows: usize, columns: usize, entries: &[Entry]) -> Option<Matrix> {
        let fits = rows.max(columns) <= super::MAX_ARITY;
        let mut rows: Box<[Row]> = fits.then(|| vec![Row::default(); rows].into())?;
        for entry in entries {
            let row = rows.get_mut(usize::from(entry.row))?;
            let bit = (usize::from(entry.column) < columns).then(|| 1 << entry.column)?;
            row.at_most |= bit;
            if entry.relation == Relation::Less {
                row.less |= bit;
            }
        }
        let columns = columns as u8;
        Some(Matrix { rows, columns })
    }

    /// The numbers of rows and of columns.
    pub fn size(&self) -> (usize, usize) {
        (self.rows.len(), self.columns.into())
    }

    /// The entry, or `None` for `∞`.
    pub fn get(&self, row: usize, column: usize) -> Option<Relation> {
        let row = self.rows.get(row)?;
        let bit = (column < self.columns.into()).then(|| 1 << column)?;
        let strict = (row.less & bit != 0).then_some(Relation::Less);
        strict.or((row.at_most & bit != 0).then_some(Relation::AtMost))
    }

    /// The matrix of this path followed by `next`.
    pub fn product(&self, next: &Matrix) -> Matrix {
        let rows = self.rows.iter().map(|row| row.times(&next.rows)).collect();
        let columns = next.columns;
        Matrix { rows, columns }
    }

    /// Whether `other`, of the same size, says all that this matrix says.
    pub(super) fn is_weaker_than(&self, other: &Matrix) -> bool {
        let mut rows = self.rows.iter().zip(&other.rows);
        rows.all(|(own, theirs)| own.is_weaker_than(*theirs))
    }

    /// All the rows folded into one. A weaker matrix has a weaker summary.
    pub(super) fn summary(&self) -> Row {
        let shift = self.columns.into();
        self.rows.iter().fold(Row::default(), |summary, row| Row {
            at_most: summary.at_most.rotate_left(shift) | row.at_most,
            less: summary.less.rotate_left(shift) | row.less,
        })
    }

    /// Whether this square matrix, read as a graph, has a cycle through a −1 entry. That is so
    /// exactly when its idempotent power has a −1 on the diagonal.
    pub(super) fn decreases(&self) -> bool {
        self.rows.iter().enumerate().any(|(start, row)| {
            // What can be reached from `start` by a −1 entry, then by any finite entries.
            let (mut reached, mut fresh) = (0, row.less);
            while fresh != 0 {
                reached |= fresh;
                let (at_most, less) = (fresh, 0);
                fresh = Row { at_most, less }.times(&self.rows).at_most & !reached;
            }
            reached >> start & 1 == 1
        })
    }
}
