//! Says in words why a definition terminates: only what its matrices show, and briefly.

mod descent;
mod parts;
mod reasons;
mod wording;

use std::collections::VecDeque;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use subcert_certificate::TextId;
use subcert_notation::current::Printer;
use subcert_verifier::Certified;

use crate::Audit;
use crate::labels::{FunctionKey, Labels, code};
use crate::remarks::label;
use crate::subjects::{Catalogue, Subject};
use reasons::{Reason, Reasons};

/// How many cycles are explained, and how many calls and notes of each.
const MAX_REASONS: usize = 8;
const MAX_CALLS: usize = 10;
const MAX_NOTES: usize = 6;
/// How many calls are followed from a member of a group, to find the cycles that it leads to.
const MAX_FOLLOWED: usize = 1000;

/// Why the claim at `position` terminates, as lines of plain text. Program text stands between
/// backquotes. There is nothing to say of a claim that holds no recursion, or that does not exist.
///
/// ```text
/// `ack` recurses on `m`, then on `n`.
/// - `ack p 1` makes `m` smaller.
/// - `ack m q` keeps `m` from growing and makes `n` smaller.
/// ```
///
/// It does no I/O, and takes time linear in the certificate. The wording may change in any release.
/// Where the certificate has the names of an equal term, it says so: see [`Audit::with_source`].
/// [`Audit::why_terminates`] takes every format.
pub fn why_terminates(certified: &Certified, position: usize) -> Option<String> {
    Audit::new(certified, "").why_terminates(position)
}

pub(crate) fn in_words(audit: &Audit, position: usize) -> Option<String> {
    audit.certificate.claims.get(position)?;
    let catalogue = &audit.catalogue;
    let (subject, mut printer) = (catalogue.claim(position), catalogue.spelling.printer());
    let labels = Labels::new(catalogue, &mut printer, subject);
    let explanation = Explainer::new(catalogue).explain(&mut printer, subject, &labels)?;
    let mut text = explanation.to_string();
    if audit.assumes_abort(subject) {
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
    fn new(reason: &Reason, member: Option<FunctionKey>) -> Self {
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
    /// By label: a member that has blocks of its own, and these.
    members: FxHashMap<TextId, (FunctionKey, Vec<usize>)>,
}

pub(crate) struct Explainer<'a> {
    catalogue: &'a Catalogue<'a>,
    /// By the number of their subject.
    groups: FxHashMap<usize, Group>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(catalogue: &'a Catalogue<'a>) -> Self {
        let groups = FxHashMap::default();
        Self { catalogue, groups }
    }

    /// `labels` are those of `subject`. The printer may move, and forget its names.
    pub(crate) fn explain(
        &mut self,
        printer: &mut Printer<'a>,
        subject: Subject,
        labels: &Labels,
    ) -> Option<Explanation> {
        let catalogue = self.catalogue;
        let certificate = catalogue.certificate;
        let (proof, paragraphs) = match catalogue.membership(subject) {
            Some((member, proof)) => {
                let group = (self.groups.entry(catalogue.number(proof)))
                    .or_insert_with(|| Group::new(catalogue, printer, proof));
                let name = code(&label(certificate, member.label));
                (proof, group.member(member.label, &name))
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
    fn new<'p>(catalogue: &'p Catalogue, printer: &mut Printer<'p>, subject: Subject) -> Self {
        let certificate = catalogue.certificate;
        let theorem = &certificate.theorems[subject.theorem.index()];
        let labels = Labels::new(catalogue, printer, subject);
        let [fixpoint, _] = theorem.statement.parts();
        let mut members: FxHashMap<TextId, (FunctionKey, Vec<usize>)> = FxHashMap::default();
        for vertex in 0..labels.vertices() {
            if let Some(function) = labels.function(vertex)
                && let Some(label) = function
                    .member
                    .filter(|_| function.fixpoint == Some(fixpoint))
            {
                let (_, own) = members.entry(label).or_insert((function.key(), Vec::new()));
                own.extend((own.len() < MAX_FOLLOWED).then_some(vertex));
            }
        }
        let reasons = Reasons::new(certificate, theorem, &labels);
        Self { reasons, members }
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
