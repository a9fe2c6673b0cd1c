//! The claims of a report in JSON.

use std::ops::ControlFlow;

use serde::Serialize;
use subcert_certificate::current as certified;
use subcert_syntax::{ClaimId, ClaimKind, Expectation, Program};

use super::{FileReport, Verdict};
use crate::certified::Matching;
use crate::current::Certified;
use crate::{Assumption, Message, naming};

/// A few bytes of a certificate can ask for a long statement, so its listing is cut past this size.
pub(crate) const LISTING_BYTES: usize = 512 << 20;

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

impl FileReport {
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
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::driver::report::Outcome;

    #[test]
    fn a_listing_that_is_cut_says_so() {
        let golden = include_bytes!("../../../../certificate/tests/golden/format-1.subcert");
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
