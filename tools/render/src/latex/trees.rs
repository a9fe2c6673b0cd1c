//! A block as proof trees, cut into pieces that each fit a page.
//!
//! TeX cannot even measure a box wider than 16,383 pt, and bussproofs stops at five premises.

use std::io::{self, Write};

use subcert_certificate::current::Rule;

use crate::derivation::{Derivation, PrintedBlock};
use crate::outline;

/// The highest piece, in lines.
const MAX_HEIGHT: usize = 18;
/// The room taken by a rule's name and by a reference to another piece.
const LABEL_WIDTH: usize = 8;
/// How many premises of one rule are named above it.
const MAX_REFERENCES: usize = 200;
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
const SIGNS: [&str; 3] = ["\\vdash", "\\in", "\\subseteq"];

#[derive(Clone, Copy)]
struct Size {
    width: usize,
    height: usize,
}

const REFERENCE: Size = Size {
    width: LABEL_WIDTH,
    height: 1,
};

struct Trees<'a> {
    derivation: &'a Derivation<'a>,
    block: &'a PrintedBlock<'a>,
    index: usize,
    /// The widest piece, in characters.
    width: usize,
    /// By step, whether it is the conclusion of a piece.
    is_cut: Vec<bool>,
}

pub(super) fn block(
    derivation: &Derivation,
    index: usize,
    width: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let block = &derivation.blocks[index];
    let mut trees = Trees {
        derivation,
        block,
        index,
        width,
        is_cut: Vec::new(),
    };
    trees.cut();
    let mut is_set = vec![false; block.steps.len()];
    for row in outline::rows(block.steps) {
        if trees.is_cut[row.step] && !std::mem::replace(&mut is_set[row.step], true) {
            let mut piece = String::new();
            if row.step + 1 < block.steps.len() {
                piece += &format!("${} = {{}}$%\n", trees.reference(row.step));
            }
            trees.tree(row.step, &mut piece);
            super::fitted(out, &(piece + "\\DisplayProof"))?;
        }
    }
    Ok(())
}

impl Trees<'_> {
    fn cut(&mut self) {
        let steps = self.block.steps;
        let premises: Vec<_> = (0..steps.len())
            .map(|step| outline::premises(steps, step))
            .collect();
        // A shared step is set once, and referred to.
        let mut is_used = vec![false; steps.len()];
        self.is_cut = vec![false; steps.len()];
        for &premise in premises.iter().flatten() {
            let is_shared = std::mem::replace(&mut is_used[premise], true);
            self.is_cut[premise] = is_shared && !premises[premise].is_empty();
        }
        for root in outline::roots(steps) {
            self.is_cut[root] = true;
        }

        let mut sizes: Vec<Size> = Vec::with_capacity(steps.len());
        for (index, own_premises) in premises.iter().enumerate() {
            let premises = || own_premises.iter().copied();
            if own_premises.len() > INFERENCES.len() {
                premises().for_each(|premise| self.is_cut[premise] = true);
            }
            let own = self.size(&self.sequent(index));
            let whole = loop {
                let size_of = |premise: usize| {
                    if self.is_cut[premise] {
                        REFERENCE
                    } else {
                        sizes[premise]
                    }
                };
                let width: usize = premises().map(|premise| size_of(premise).width).sum();
                let height = premises().map(|premise| size_of(premise).height).max();
                let whole = Size {
                    width: width.max(own.width).min(self.width + 1),
                    height: height.unwrap_or(0) + own.height,
                };
                let uncut = premises().filter(|&premise| !self.is_cut[premise]);
                let excess = match whole {
                    _ if width > self.width => uncut.max_by_key(|&premise| sizes[premise].width),
                    _ if whole.height > MAX_HEIGHT => {
                        uncut.max_by_key(|&premise| sizes[premise].height)
                    }
                    _ => None,
                };
                match excess {
                    Some(premise) => self.is_cut[premise] = true,
                    None => break whole,
                }
            };
            sizes.push(whole);
        }
    }

    fn sequent(&self, step: usize) -> String {
        let inference = &self.block.inferences[step];
        let sequent = self.derivation.sequent(inference, SIGNS);
        match inference.remark {
            Some(remark) => format!("{sequent}\\quad\\allowbreak[{}]", &self.derivation[remark]),
            None => sequent,
        }
    }

    fn reference(&self, step: usize) -> String {
        format!("\\mathcal{{D}}_{{{}.{step}}}", self.index)
    }

    /// The recursion is no deeper than a piece is high.
    fn tree(&self, index: usize, out: &mut String) {
        let (step, inference) = (&self.block.steps[index], &self.block.inferences[index]);
        let premises = outline::premises(self.block.steps, index).into_iter();
        let is_crowded = premises.len() > MAX_REFERENCES;
        let mut count = 1;
        if let Rule::Call(call) = &step.rule {
            let arguments = match self.derivation.list(&inference.choices) {
                none if none.is_empty() => none,
                some => format!("\\mbox{{ at }}{some}"),
            };
            let callee = format!("[\\mbox{{block {}}}{arguments}]", call.block.0);
            *out += &format!("\\AxiomC{{{}}}\n", self.boxed(&callee));
        } else if (1..=INFERENCES.len()).contains(&premises.len()) {
            count = premises.len();
            for premise in premises {
                if self.is_cut[premise] {
                    *out += &format!("\\AxiomC{{${}$}}\n", self.reference(premise));
                } else {
                    self.tree(premise, out);
                }
            }
        } else {
            let mut references: Vec<_> = premises
                .take(MAX_REFERENCES)
                .map(|premise| self.reference(premise))
                .collect();
            if is_crowded {
                references.push("\\cdots".to_owned());
            }
            *out += &format!(
                "\\AxiomC{{{}}}\n",
                self.boxed(&references.join("\\quad\\allowbreak"))
            );
        }
        let (rule, sequent) = (inference.rule.latex, self.boxed(&self.sequent(index)));
        *out += &format!(
            "\\RightLabel{{${rule}$}}\\{}InfC{{{sequent}}}\n",
            INFERENCES[count - 1]
        );
    }

    /// A sequent that is longer is set as a paragraph.
    fn longest_line(&self) -> usize {
        self.width * 4 / 5
    }

    fn boxed(&self, math: &str) -> String {
        // A character is about half an em wide.
        let ems = self.longest_line() / 2;
        match glyphs(math) {
            0 => String::new(),
            short if short <= self.longest_line() => format!("${math}$"),
            _ => format!("\\parbox[b]{{{ems}em}}{{\\centering${math}$}}"),
        }
    }

    fn size(&self, math: &str) -> Size {
        let glyphs = glyphs(math);
        Size {
            width: glyphs.min(self.longest_line()) + LABEL_WIDTH,
            height: glyphs.div_ceil(self.longest_line()),
        }
    }
}

/// Roughly how many characters wide a formula is.
fn glyphs(math: &str) -> usize {
    let visible = |text: &str| text.bytes().filter(|byte| !b"{}_ ".contains(byte)).count();
    let mut parts = math.split('\\');
    let first = parts.next().map_or(0, visible);
    let commands = parts.map(|part| {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let own = match &part[..part.len() - rest.len()] {
            "" | "allowbreak" | "mbox" | "ttfamily" | "char" => 0,
            font if font.starts_with("math") => 0,
            "to" | "in" | "notin" | "subseteq" | "vdash" | "times" | "quad" => 3,
            _ => 1,
        };
        own + visible(rest)
    });
    first + commands.sum::<usize>()
}
