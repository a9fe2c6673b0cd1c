//! A call graph in LaTeX's own `picture` environment, which needs no package.

use std::io::{self, Write};

use subcert_certificate::current::{Certificate, TheoremId};

use crate::calls::{self, Edge, Matrix};
use crate::layout::{Curve, Frame, Layout, Point};

/// TeX draws a curve dot by dot, and a page holds only so many. Past these, calls are listed.
const MAX_EDGES: usize = 32;
const MAX_SIZE: Point = (1600, 680);
const PIXEL: &str = "0.07em";
/// The length and half the width of an arrowhead, in pixels.
const HEAD: (f64, f64) = (8.0, 3.0);

pub(crate) fn call_graph(
    certificate: &Certificate,
    theorem: TheoremId,
    out: &mut dyn Write,
) -> io::Result<()> {
    let theorem = &certificate.theorems[theorem.index()];
    let edges = calls::edges(certificate, theorem);
    let fits = |layout: &Layout| {
        layout.routes.len() <= MAX_EDGES
            && layout.size.0 <= MAX_SIZE.0
            && layout.size.1 <= MAX_SIZE.1
    };
    match Layout::new(theorem.blocks.len(), &edges).filter(fits) {
        Some(layout) => super::fitted(out, &picture(&edges, &layout)),
        None => edges.iter().try_for_each(|edge| {
            let call = format!(
                "\\mbox{{block {}}} \\to \\mbox{{block {}}}",
                edge.from, edge.to
            );
            super::formula(&format!("{call}\\quad {}", matrix(&edge.matrix)), out)
        }),
    }
}

fn matrix(matrix: &Matrix) -> String {
    if matrix.is_empty() {
        return String::new();
    }
    let cells = matrix.cells(["-1", "0", "\\infty"]);
    let rows: Vec<_> = cells.iter().map(|row| row.join("&")).collect();
    let (columns, rows) = (matrix.columns, rows.join("\\\\"));
    format!(
        "\\arraycolsep=0.2em\\left(\\begin{{array}}{{*{{{columns}}}{{c}}}}{rows}\\end{{array}}\\right)"
    )
}

fn picture(edges: &[Edge], layout: &Layout) -> String {
    let (width, height) = layout.size;
    let point = |(x, y): Point| format!("({x},{})", height - y);
    let put = |frame: Frame, content: &str| format!("\\put{}{{{content}}}\n", point(frame.centre));
    let curve = |curve: Curve| format!("\\qbezier{}\n", curve.map(point).concat());

    let mut out =
        format!("\\setlength{{\\unitlength}}{{{PIXEL}}}\\begin{{picture}}({width},{height})\n");
    for (index, &frame) in layout.blocks.iter().enumerate() {
        out += &put(frame, &format!("\\oval({},{})", frame.size.0, frame.size.1));
        out += &put(frame, &format!("\\makebox(0,0){{block {index}}}"));
    }
    for (edge, route) in edges.iter().zip(&layout.routes) {
        out += &put(
            route.matrix,
            &format!("\\makebox(0,0){{${}$}}", matrix(&edge.matrix)),
        );
        out.extend(
            [route.line, route.arrow]
                .into_iter()
                .chain(arrowhead(route.arrow))
                .map(curve),
        );
    }
    out + "\\end{picture}"
}

fn arrowhead([_, control, tip]: Curve) -> [Curve; 2] {
    let (x, y) = (f64::from(control.0 - tip.0), f64::from(control.1 - tip.1));
    let length = x.hypot(y).max(1.0);
    [-HEAD.1, HEAD.1].map(|side| {
        let towards = |share: f64| {
            let offset = |along: f64, across: f64| {
                (share * (HEAD.0 * along + side * across) / length).round() as i32
            };
            (tip.0 + offset(x, -y), tip.1 + offset(y, x))
        };
        [tip, towards(0.5), towards(1.0)]
    })
}
