//! A theorem's calls, with their size-change matrices in full.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    Block, Certificate, Entry, Node, NodeId, Relation, Rule, Theorem,
};

/// Rows are the caller's ordinals, and columns the callee's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Matrix<'c> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) entries: &'c [Entry],
}

impl Matrix<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.rows == 0 || self.columns == 0
    }

    /// The rows, with the entries −1, 0 and ∞ spelled as given.
    pub(crate) fn cells<T: Copy>(&self, [less, at_most, unknown]: [T; 3]) -> Vec<Vec<T>> {
        let mut cells = vec![vec![unknown; self.columns]; self.rows];
        for entry in self.entries {
            cells[usize::from(entry.row)][usize::from(entry.column)] = match entry.relation {
                Relation::Less => less,
                Relation::AtMost => at_most,
            };
        }
        cells
    }

    /// One line of text per row, in columns of equal width.
    pub(crate) fn lines(&self) -> Vec<String> {
        let rows = self.cells(["-1", " 0", " ∞"]);
        rows.iter().map(|row| row.join(" ")).collect()
    }

    /// A line with the names of the columns, then each row after its name.
    pub(crate) fn table(&self, rows: &[String], columns: &[String]) -> Vec<String> {
        let width = |name: &String| name.chars().count().max(2);
        let margin = rows.iter().map(width).max().unwrap_or(0);
        let line = |(name, cells): (&str, Vec<&str>)| {
            let mut line = format!("{name:>margin$}");
            for (cell, width) in cells.iter().zip(columns.iter().map(width)) {
                line += &format!("  {cell:>width$}");
            }
            line
        };
        let header = ("", columns.iter().map(String::as_str).collect());
        let rows = (rows.iter().map(String::as_str)).zip(self.cells(["-1", "0", "∞"]));
        std::iter::once(header).chain(rows).map(line).collect()
    }
}

/// An edge of the call graph, with the steps that make it.
pub(crate) struct Edge<'c> {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) matrix: Matrix<'c>,
    pub(crate) steps: Vec<usize>,
}

/// The distinct calls of a theorem, in the order of their callers.
pub(crate) fn edges<'c>(certificate: &Certificate, theorem: &'c Theorem) -> Vec<Edge<'c>> {
    let blocks = &theorem.blocks;
    let arity = |block: &Block| block.parameters.len() + carried(certificate, block).len();
    let mut edges: Vec<Edge> = Vec::new();
    let mut known = FxHashMap::default();
    for (from, block) in blocks.iter().enumerate() {
        for (index, step) in block.steps.iter().enumerate() {
            let Rule::Call(call) = &step.rule else {
                continue;
            };
            let to = call.block.index();
            let matrix = Matrix {
                rows: arity(block),
                columns: arity(&blocks[to]),
                entries: &call.matrix,
            };
            let edge = *known.entry((from, to, matrix)).or_insert(edges.len());
            if edge == edges.len() {
                edges.push(Edge {
                    from,
                    to,
                    matrix,
                    steps: Vec::new(),
                });
            }
            edges[edge].steps.push(index);
        }
    }
    edges
}

/// The ordinals that follow a block's parameters as rows and columns.
pub(crate) fn carried<'c>(certificate: &'c Certificate, block: &Block) -> &'c [NodeId] {
    match block
        .sequent
        .map(|sequent| &certificate.nodes[sequent.index()])
    {
        Some(Node::Sequent(general)) => &general.carried,
        _ => &[],
    }
}
