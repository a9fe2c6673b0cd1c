//! The claims of a report in JSON.

use std::ops::ControlFlow;

use serde::Serialize;
use subcert_certificate::current as certified;
use subcert_language::{ClaimId, ClaimKind, Expectation, Program};

use super::Statements;
use crate::driver::outcome::FileReport;
use crate::driver::proved::Proved;
use crate::{Assumption, Message};

/// A few bytes of a certificate can ask for a long statement, so its listing is cut past this size.
pub(crate) const LISTING_BYTES: usize = 512 << 20;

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
    /// A term that uses it and runs for ever.
    pub counterexample: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub call_by_value_only: bool,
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
            counterexample: None,
            call_by_value_only: false,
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
    proved: &Proved,
    statements: &mut Statements,
    searched: bool,
    take: Taker,
) -> ControlFlow<()> {
    let certificate = proved.certified.certificate();
    statements.start_file();
    let mut state = |position: usize, report: ClaimReport| {
        let (statement, definitions) = statements.print(position);
        ClaimReport {
            statement: Some(statement),
            definitions,
            identity: statements.identity(position).map(|it| it.to_string()),
            assumptions: proved.certified.assumptions(position).to_vec(),
            call_by_value_only: proved.is_call_by_value_only(position),
            ..report
        }
    };
    let Some((source, matched)) = proved.matching else {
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
        return proved.listed().map(alone).try_for_each(take);
    };
    for id in proved.source_claims() {
        let claim = source.claim(id);
        let report = |verdict| ClaimReport::from_source(source, id, verdict);
        if let Some(position) = proved.position(id) {
            if !proved.certified.is_listed(position) {
                continue;
            }
            let inferred = matched[position].inferred;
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
    /// Counts the claims of a certificate that was accepted.
    pub fn count_claims(&mut self, proved: &Proved) {
        self.proved = proved.listed().count();
        self.imported = proved.imported().count();
    }

    /// Fills in the [`claims`] of a certificate that was accepted.
    pub fn list_claims(&mut self, proved: &Proved, statements: &mut Statements, searched: bool) {
        self.list(LISTING_BYTES, |take| {
            claims(proved, statements, searched, take)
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
    use crate::current::Certified;
    use crate::driver::outcome::Outcome;

    #[test]
    fn a_listing_that_is_cut_says_so() {
        let golden = include_bytes!("../../../../certificate/tests/golden/format-1.subcert");
        let certified = Certified::decode(golden).unwrap();
        let listed = |room| {
            let mut report = FileReport::new(None, Path::new("a.subcert"), Outcome::Verified);
            Statements::with(&certified, None, |statements| {
                report.list(room, |take| {
                    claims(&Proved::whole(&certified, None), statements, false, take)
                });
            });
            (report.claims.len(), report.messages.len())
        };
        assert_eq!(listed(LISTING_BYTES), (certified.listed().count(), 0));
        assert_eq!(listed(1), (1, 1));
    }
}
