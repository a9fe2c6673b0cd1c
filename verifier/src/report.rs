//! What `prove` and `verify` found, claim by claim. `--json` prints it as it stands here.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use rustc_hash::FxHashSet;
use serde::Serialize;
use subcert_certificate as certified;
use subcert_syntax::{ClaimId, ClaimKind, Expectation, Program};

use crate::basis::{Basis, Caveats};
use crate::{Assumption, Certified, Failure, Message, Status, console, naming};

/// A few bytes of a certificate can ask for a long statement, so its listing is cut past this size.
pub(crate) const LISTING_BYTES: usize = 512 << 20;

/// What became of one certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Written,
    Unchanged,
    /// A claim of the source failed, so nothing was written.
    Unproved,
    /// By `check`, which keeps no certificate.
    Checked,
    Verified,
    Missing,
    Stale,
    Damaged,
    Orphaned,
    /// By the kernel, for an assumption that is not allowed, or by `--strict`.
    Refused,
    /// Status 2 or 3.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Proved,
    /// A `!` claim that stayed unproved.
    Refused,
    /// A `?` claim with no proof.
    Open,
    Failed,
}

#[derive(Debug, Serialize)]
pub struct ClaimReport {
    pub kind: &'static str,
    pub name: Option<String>,
    pub expectation: &'static str,
    pub verdict: Verdict,
    pub statement: Option<String>,
    /// The abbreviations that `statement` uses, but for those that an earlier claim gave.
    pub definitions: Vec<String>,
    pub inferred: bool,
    pub identity: Option<String>,
    pub assumptions: Vec<Assumption>,
    pub file: Option<String>,
    pub line: Option<usize>,
}

impl ClaimReport {
    fn new(kind: &'static str, name: Option<&str>, flag: Expectation, verdict: Verdict) -> Self {
        Self {
            kind,
            name: name.map(str::to_owned),
            expectation: match flag {
                Expectation::Holds => "holds",
                Expectation::Fails => "fails",
                Expectation::Either => "either",
            },
            verdict,
            statement: None,
            definitions: Vec::new(),
            inferred: false,
            identity: None,
            assumptions: Vec::new(),
            file: None,
            line: None,
        }
    }

    /// About how much memory it takes.
    fn bytes(&self) -> usize {
        let texts = [&self.name, &self.statement, &self.identity, &self.file];
        let texts = texts.into_iter().flatten().chain(&self.definitions);
        size_of::<Self>() + texts.map(String::capacity).sum::<usize>()
    }

    /// What the source alone tells of a claim.
    pub fn from_source(source: &Program, id: ClaimId, verdict: Verdict) -> Self {
        let claim = source.claim(id);
        let (kind, name) = match claim.kind {
            ClaimKind::Val { name, .. } => ("val", Some(source.text(name))),
            ClaimKind::Check { .. } => ("check", None),
            ClaimKind::Eval { .. } => ("eval", None),
        };
        Self {
            file: Some(source.sources().file(claim.span.file).name().to_owned()),
            line: Some(source.sources().line(claim.span)),
            ..Self::new(kind, name, claim.expectation, verdict)
        }
    }
}

/// A source that a certificate was matched with, and how.
pub type Matching<'a> = (&'a Program, &'a [crate::Matched]);

type Taker<'t> = &'t mut dyn FnMut(ClaimReport) -> ControlFlow<()>;

/// The listed claims of a certificate, and with a source also its `?` claims that were left open and, if
/// `searched`, its `!` claims. They go to `take`, for as long as it wants more.
fn claims(
    certified: &Certified,
    matching: Option<Matching>,
    searched: bool,
    take: Taker,
) -> ControlFlow<()> {
    let certificate = certified.certificate();
    let identities = certificate.identities().unwrap_or_default();
    let names = matching.map(|matching| naming::supplement(certificate, matching));
    let mut printer = naming::printer(certificate, names.as_ref());
    let mut state = |position: usize, report: ClaimReport| ClaimReport {
        statement: Some(printer.claim(position)),
        definitions: printer
            .definitions()
            .into_iter()
            .map(|definition| definition.text)
            .collect(),
        identity: identities
            .get(certificate.claims[position].theorem.index())
            .map(ToString::to_string),
        assumptions: certified.assumptions(position).to_vec(),
        ..report
    };
    let Some((source, matched)) = matching else {
        let alone = |position: usize| {
            let claim = &certificate.claims[position];
            let (kind, name) = match claim.kind {
                certified::ClaimKind::Val(name) => ("val", Some(&*certificate.texts[name.index()])),
                certified::ClaimKind::Check => ("check", None),
                certified::ClaimKind::Eval => ("eval", None),
            };
            let flag = if claim.optional {
                Expectation::Either
            } else {
                Expectation::Holds
            };
            state(
                position,
                ClaimReport::new(kind, name, flag, Verdict::Proved),
            )
        };
        return certified.listed().map(alone).try_for_each(take);
    };
    let mut matched = matched.iter().enumerate().peekable();
    for (id, claim) in (0..).map(ClaimId).zip(source.claims()) {
        let report = |verdict| ClaimReport::from_source(source, id, verdict);
        if let Some((position, pair)) = matched.next_if(|(_, pair)| pair.claim == id) {
            if !certified.is_listed(position) {
                continue;
            }
            let inferred = pair.inferred;
            take(state(
                position,
                ClaimReport {
                    inferred,
                    ..report(Verdict::Proved)
                },
            ))?;
        } else if claim.expectation == Expectation::Either {
            take(report(Verdict::Open))?;
        } else if searched && !source.is_provisional(claim) {
            take(report(Verdict::Refused))?;
        }
    }
    ControlFlow::Continue(())
}

#[derive(Debug, Serialize)]
pub struct FileReport {
    pub source: Option<String>,
    /// Empty for `check`.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub certificate: String,
    pub outcome: Outcome,
    /// Filled only for `--json`.
    pub claims: Vec<ClaimReport>,
    /// How many imported definitions the certificate holds beside them.
    pub imported: usize,
    #[serde(rename = "summary")]
    pub caveats: Caveats,
    pub messages: Vec<Message>,
    #[serde(skip)]
    pub status: Status,
    #[serde(skip)]
    pub proved: usize,
    /// Its lines of standard output, when there is no `--json`.
    #[serde(skip)]
    pub text: String,
}

impl FileReport {
    pub fn new(source: Option<&Path>, certificate: &Path, outcome: Outcome) -> Self {
        Self {
            source: source.map(|path| path.display().to_string()),
            certificate: certificate.display().to_string(),
            outcome,
            claims: Vec::new(),
            imported: 0,
            caveats: Caveats::default(),
            messages: Vec::new(),
            status: Status::Success,
            proved: 0,
            text: String::new(),
        }
    }

    /// Fills in the [`claims`] of a certificate that was accepted.
    pub fn list_claims(
        &mut self,
        certified: &Certified,
        matching: Option<Matching>,
        searched: bool,
    ) {
        self.list(LISTING_BYTES, |take| {
            claims(certified, matching, searched, take)
        });
    }

    /// The same for a source that has no certificate.
    pub fn list_verdicts(
        &mut self,
        source: &Program,
        verdicts: impl Iterator<Item = (ClaimId, Verdict)>,
    ) {
        let mut all = verdicts.map(|(id, verdict)| ClaimReport::from_source(source, id, verdict));
        self.list(LISTING_BYTES, |take| all.try_for_each(take));
    }

    /// Takes what `give` gives, until that has passed `room` bytes.
    fn list(&mut self, room: usize, give: impl FnOnce(Taker) -> ControlFlow<()>) {
        let mut used = 0;
        let listed = give(&mut |claim| {
            if used > room {
                return ControlFlow::Break(());
            }
            used += claim.bytes();
            self.claims.push(claim);
            ControlFlow::Continue(())
        });
        if listed.is_break() {
            self.warn_of_cut_listing();
        }
    }

    pub(crate) fn warn_of_cut_listing(&mut self) {
        let name = self.source.as_ref().unwrap_or(&self.certificate);
        let limit = LISTING_BYTES >> 20;
        let title = format!("{name}: the last claims are not listed: the limit is {limit} MiB");
        let warning = Message::error(title).note("they were checked like the others");
        self.messages.push(warning.warning());
    }

    /// Counts the claims of a certificate that was accepted.
    pub fn count_claims(&mut self, certified: &Certified) {
        self.proved = certified.listed().count();
        self.imported = certified.imported().count();
    }

    /// `outcome` applies if the failure has status 1.
    pub fn failed(mut self, outcome: Outcome, failure: Failure) -> Self {
        let refused = failure.status == Status::Refused;
        self.outcome = if refused { outcome } else { Outcome::Error };
        self.status = failure.status;
        self.messages.extend(failure.messages);
        self
    }
}

/// `3 claims`, or `3 claims and 2 imported definitions`, in all these files.
pub fn tally<'a>(files: impl IntoIterator<Item = &'a FileReport>) -> String {
    let add =
        |(proved, imported), file: &FileReport| (proved + file.proved, imported + file.imported);
    let (proved, imported) = files.into_iter().fold((0, 0), add);
    let claims = console::count(proved, "claim");
    match imported {
        0 => claims,
        _ => format!(
            "{claims} and {}",
            console::count(imported, "imported definition")
        ),
    }
}

/// The result of a whole command.
#[derive(Debug, Default)]
pub struct Report {
    pub files: Vec<FileReport>,
    pub basis: Basis,
    /// A failure that belongs to no one file.
    pub failure: Option<Failure>,
    /// The last lines of standard output, when there is no `--json`.
    pub summary: String,
}

#[derive(Serialize)]
struct Json<'a> {
    status: u8,
    summary: &'a Basis,
    files: &'a [FileReport],
    messages: &'a [Message],
}

/// Shows the messages on standard error, and the rest on standard output.
pub fn publish(result: Result<Report, Failure>, json: bool) -> Result<Status, Failure> {
    let mut report = result.unwrap_or_else(|failure| Report {
        failure: Some(failure),
        ..Report::default()
    });
    let (mut status, messages) = match report.failure.take() {
        None => (Status::Success, Vec::new()),
        Some(failure) => (failure.status, failure.messages),
    };
    // Files that include one faulty file would each repeat its errors.
    let mut shown = FxHashSet::default();
    for file in &report.files {
        status = status.max(file.status);
        console::show(
            file.messages
                .iter()
                .filter(|message| shown.insert(message.gist())),
        );
    }
    console::show(&messages);
    console::output(|out| {
        if !json {
            return write_text(&report, out);
        }
        let json = Json {
            status: status as u8,
            summary: &report.basis,
            files: &report.files,
            messages: &messages,
        };
        serde_json::to_writer_pretty(&mut *out, &json)?;
        writeln!(out)
    })?;
    Ok(status)
}

fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for file in &report.files {
        out.write_all(file.text.as_bytes())?;
    }
    out.write_all(report.summary.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listing_that_is_cut_says_so() {
        let golden = include_bytes!("../../certificate/tests/golden/format-1.subcert");
        let certified = Certified::decode(golden).unwrap();
        let listed = |room| {
            let mut report = FileReport::new(None, Path::new("a.subcert"), Outcome::Verified);
            report.list(room, |take| claims(&certified, None, false, take));
            (report.claims.len(), report.messages.len())
        };
        assert_eq!(listed(LISTING_BYTES), (certified.listed().count(), 0));
        assert_eq!(listed(1), (1, 1));
    }
}
