//! Says in words why a definition terminates: only what its matrices show, and briefly.

mod descent;
mod reasons;
mod wording;

use std::collections::VecDeque;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use subcert_certificate::current::{Judgment, Node, NodeId, Rule, TextId, Theorem, TheoremId};
use subcert_notation::current::Printer;
use subcert_verifier::current::Certified;

use crate::labels::{Labels, code};
use crate::remarks::label;
use crate::subjects::{Catalogue, Subject};
use reasons::{Reason, Reasons};

/// How many cycles are explained, and how many calls and notes of each.
const MAX_REASONS: usize = 8;
const MAX_CALLS: usize = 10;
const MAX_NOTES: usize = 4;
/// How many calls are followed from a member of a group, to find the cycles that it leads to.
const MAX_FOLLOWED: usize = 1000;

/// Why the claim at `position` terminates, as lines of plain text. Program text stands between
/// backquotes. There is nothing to say of a claim that holds no recursion, or that does not exist.
///
/// ```text
/// `ack` recurses on `m`, then on `n`.
/// - `ack p (S Z)` makes `m` smaller.
/// - `ack m q` keeps `m` from growing and makes `n` smaller.
/// ```
///
/// It does no I/O, and takes time linear in the certificate. The wording may change in any release.
pub fn why_terminates(certified: &Certified, position: usize) -> Option<String> {
    let certificate = certified.certificate();
    certificate.claims.get(position)?;
    let (catalogue, mut printer) = (Catalogue::new(certificate), Printer::new(certificate));
    let subject = catalogue.claim(position);
    let labels = Labels::new(&catalogue, &mut printer, subject);
    let explanation = Explainer::new(&catalogue).explain(&mut printer, subject, &labels)?;
    let mut text = explanation.to_string();
    if certified.uses_abort(subject.theorem) {
        text += "It assumes `abort`, and may stop there.\n";
    }
    Some(text)
}

#[derive(Serialize)]
pub(crate) struct Explanation {
    /// The number of the subject whose steps it cites: for a member, its group.
    proof: usize,
    paragraphs: Vec<Paragraph>,
}

#[derive(Serialize)]
struct Paragraph {
    summary: String,
    points: Vec<Point>,
}

#[derive(Serialize)]
struct Point {
    text: String,
    /// The block and step of the call that it is about.
    call: Option<(usize, usize)>,
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for Paragraph { summary, points } in &self.paragraphs {
            writeln!(out, "{summary}")?;
            (points.iter()).try_for_each(|point| writeln!(out, "- {}", point.text))?;
        }
        Ok(())
    }
}

impl Paragraph {
    /// The calls of `member` come first.
    fn new(reason: &Reason, member: Option<NodeId>) -> Self {
        let own = member.and_then(|term| reason.by_caller.get(&term));
        let own = own.map_or(&[][..], Vec::as_slice);
        let others = (0..reason.calls.len()).filter(|call| own.binary_search(call).is_err());
        let shown = own.iter().copied().chain(others).take(MAX_CALLS);
        let calls = shown.map(|call| &reason.calls[call]).map(|call| Point {
            text: call.text.clone(),
            call: Some((call.block, call.step)),
        });
        let more = more(reason.calls.len(), MAX_CALLS, "call");
        let notes = more
            .into_iter()
            .chain(reason.notes.iter().take(MAX_NOTES).cloned());
        Self {
            summary: reason.summary.clone(),
            points: (calls.chain(notes.map(|text| Point { text, call: None }))).collect(),
        }
    }

    fn bare(summary: String) -> Self {
        let points = Vec::new();
        Self { summary, points }
    }

    fn no_cycle(name: &str) -> Self {
        Self::bare(wording::sentence(&format!(
            "{name} is on no cycle of calls in this proof"
        )))
    }
}

fn more(total: usize, shown: usize, noun: &str) -> Option<String> {
    match total.saturating_sub(shown) {
        0 => None,
        1 => Some(format!("The proof has 1 more {noun}.")),
        left => Some(format!("The proof has {left} more {noun}s.")),
    }
}

/// The proof of a recursive record, which each of its members is explained by.
struct Group {
    reasons: Reasons,
    /// By label: the term of a member that has blocks of its own, and these.
    members: FxHashMap<TextId, (NodeId, Vec<usize>)>,
}

pub(crate) struct Explainer<'a, 'c> {
    catalogue: &'a Catalogue<'c>,
    groups: FxHashMap<TheoremId, Group>,
}

impl<'a, 'c> Explainer<'a, 'c> {
    pub(crate) fn new(catalogue: &'a Catalogue<'c>) -> Self {
        let groups = FxHashMap::default();
        Self { catalogue, groups }
    }

    /// `labels` are those of `subject`. The printer may move, and forget its names.
    pub(crate) fn explain(
        &mut self,
        printer: &mut Printer,
        subject: Subject,
        labels: &Labels,
    ) -> Option<Explanation> {
        let catalogue = self.catalogue;
        let certificate = catalogue.certificate;
        let (proof, paragraphs) = match catalogue.membership(subject.theorem) {
            Some((record, member)) => {
                let proof = catalogue.support(record);
                let group = (self.groups.entry(record))
                    .or_insert_with(|| Group::new(catalogue, printer, proof));
                (
                    proof,
                    group.member(member, &code(&label(certificate, member))),
                )
            }
            None => {
                let theorem = &certificate.theorems[subject.theorem.index()];
                let mut paragraphs = whole(&Reasons::new(certificate, theorem, labels));
                let mut functions = (0..theorem.blocks.len()).filter_map(|it| labels.function(it));
                if paragraphs.is_empty() {
                    let recursive = functions.find(|function| function.fixpoint.is_some())?;
                    paragraphs.push(Paragraph::no_cycle(&recursive.words()));
                }
                (subject, paragraphs)
            }
        };
        let proof = catalogue.number(proof);
        (!paragraphs.is_empty()).then_some(Explanation { proof, paragraphs })
    }
}

fn whole(reasons: &Reasons) -> Vec<Paragraph> {
    let shown = reasons.all.iter().take(MAX_REASONS);
    let more = more(reasons.all.len(), MAX_REASONS, "recursion").map(Paragraph::bare);
    (shown.map(|reason| Paragraph::new(reason, None)).chain(more)).collect()
}

impl Group {
    fn new(catalogue: &Catalogue, printer: &mut Printer, subject: Subject) -> Self {
        let certificate = catalogue.certificate;
        let theorem = &certificate.theorems[subject.theorem.index()];
        let labels = Labels::new(catalogue, printer, subject);
        let mut blocks: FxHashMap<NodeId, Vec<usize>> = FxHashMap::default();
        for block in 0..theorem.blocks.len() {
            if let Some(function) = labels.function(block) {
                blocks.entry(function.term).or_default().push(block);
            }
        }
        let fields = match unrolled(theorem).map(|body| &certificate.nodes[body.index()]) {
            Some(Node::Record(fields)) => &fields[..],
            _ => &[],
        };
        let members = fields.iter().filter_map(|&(name, term)| {
            let own = blocks.get(&term)?.iter().take(MAX_FOLLOWED);
            Some((name, (term, own.copied().collect())))
        });
        Self {
            reasons: Reasons::new(certificate, theorem, &labels),
            members: members.collect(),
        }
    }

    /// The reasons about a member's own calls, then those about what it leads to.
    fn member(&self, label: TextId, name: &str) -> Vec<Paragraph> {
        let reasons = &self.reasons;
        let Some((term, own)) = self.members.get(&label) else {
            return whole(reasons);
        };
        let mut reached: FxHashSet<usize> = own.iter().copied().collect();
        let mut pending: VecDeque<usize> = own.iter().copied().collect();
        let (mut found, mut is_found, mut fuel) = (Vec::new(), FxHashSet::default(), MAX_FOLLOWED);
        while let Some(block) = pending.pop_front() {
            let about = reasons.of_block[block].iter();
            found.extend(about.filter(|&&reason| is_found.insert(reason)).copied());
            let callees = &reasons.callees[block];
            let followed = &callees[..callees.len().min(fuel)];
            fuel -= followed.len();
            pending.extend(followed.iter().filter(|&&callee| reached.insert(callee)));
        }
        let is_silent = own.iter().all(|&block| reasons.of_block[block].is_empty());
        let shown = found.iter().take(MAX_REASONS);
        (is_silent.then(|| Paragraph::no_cycle(name)).into_iter())
            .chain(shown.map(|&reason: &usize| Paragraph::new(&reasons.all[reason], Some(*term))))
            .chain(more(found.len(), MAX_REASONS, "recursion").map(Paragraph::bare))
            .collect()
    }
}

/// The body of a theorem's fixpoint, as its proof unrolls it.
fn unrolled(theorem: &Theorem) -> Option<NodeId> {
    let [fixpoint, _] = theorem.statement.parts();
    let term = |judgment| match judgment {
        Judgment::Typing { term, .. } | Judgment::Subtyping { term, .. } => term,
    };
    theorem.blocks.iter().find_map(|block| {
        let mut steps = block.steps.iter();
        let step = steps.find(|step| step.rule == Rule::Fix && term(step.judgment) == fixpoint)?;
        Some(term(block.steps[step.premises[0].index()].judgment))
    })
}
