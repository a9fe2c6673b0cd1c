//! Proves one source.

use std::path::{Path, PathBuf};

use subcert::{Failure, Loader, Message, Program, Status};
use subcert_language::Source;
use subcert_loops::Counterexample;
use subcert_prover::current::{self, Prover};
use subcert_prover::{Control, ProofCache, Verdict};
use subcert_syntax::{Auxiliary, ClaimId, Expectation, Headers, Queries};
use subcert_verifier::driver::archive;
use subcert_verifier::driver::outcome::{FileReport, Outcome};
use subcert_verifier::driver::proved::Proved;
use subcert_verifier::driver::report::{self, Caveats, Statements};

use super::{Job, Request, text};
use crate::pipeline;

/// A source with more claims is proved apart from the others, within the limit on the size of proofs.
const MOST_CLAIMS_SHARED: usize = 20_000;

/// What the sources of one run have in common, so that it is read and proved once.
#[derive(Default)]
pub(super) struct Caches {
    headers: Headers,
    proofs: ProofCache,
}

pub(super) struct Task<'a> {
    pub request: &'a Request<'a>,
    pub job: &'a Job,
    /// Its source is the only path that was named.
    pub is_alone: bool,
    pub caches: &'a Caches,
}

impl<'a> Task<'a> {
    pub fn among_others(request: &'a Request<'a>, job: &'a Job, caches: &'a Caches) -> Self {
        Self {
            request,
            job,
            is_alone: false,
            caches,
        }
    }

    /// One report per output, in order, or one in all if there is no certificate to write.
    pub fn run(&self) -> Vec<FileReport> {
        let Job {
            source,
            entry,
            outputs,
            ..
        } = self.job;
        if let Some(entry) = entry.as_ref().filter(|entry| !entry.source_exists) {
            let orphan = |(path, _): &(PathBuf, _)| FileReport {
                messages: vec![entry.orphan(path).warning()],
                ..FileReport::new(Some(source), path, Outcome::Orphaned)
            };
            return outputs.iter().map(orphan).collect();
        }
        let load = |loader: Loader| {
            let loaded = match self.is_alone {
                true => loader.load_file(source),
                false => self.caches.headers.load_file(&loader, source),
            };
            loaded.map_err(|error| archive::load_failure(source, error))
        };
        let program = match self.job.loader(self.request).and_then(load) {
            Ok(program) => program,
            Err(failure) => return vec![self.failed(failure)],
        };
        let mut reports = self.prove(&program);
        for report in &mut reports {
            report.messages.extend(pipeline::warnings(&program));
        }
        self.discard(program);
        reports
    }

    fn ends_the_process(&self) -> bool {
        self.is_alone && self.request.is_last
    }

    fn discard<T>(&self, large: T) {
        if self.ends_the_process() {
            std::mem::forget(large);
        }
    }

    fn search(&self, program: &Program) -> Result<current::Outcome, Failure> {
        let (control, saves) = (&Control::default(), self.request.saving.is_some());
        match self.is_alone {
            true if saves => pipeline::search_to_save(program),
            true if self.request.is_last => Ok(pipeline::search(program)),
            true => Ok(Prover::new().prove(program, control)),
            false if saves && program.claims().len() > MOST_CLAIMS_SHARED => {
                pipeline::search_within_limit(program, control)
            }
            false => Ok(self.caches.proofs.prove(program, control)),
        }
    }

    fn prove(&self, program: &Program) -> Vec<FileReport> {
        let mut outcome = match self.search(program) {
            Ok(outcome) => outcome,
            Err(failure) => {
                let named = |message: Message| message.within(self.job.source.display());
                return vec![self.failed(failure.map(named))];
            }
        };
        let counterexamples = subcert_loops::revise(program, &mut outcome.verdicts, None);
        let shown = shown_verdicts(
            program,
            (0..).map(ClaimId).take(program.claims().len()),
            &outcome.verdicts,
        );
        let (certified, matched) = match subcert::certify(program, outcome) {
            Ok(proof) => proof,
            Err(failure) => return vec![self.unproved(program, shown, &counterexamples, failure)],
        };
        let mut reports = match self.request.saving {
            Some(saving) => saving.save_all(self.job, &certified, (program, &matched)),
            None => vec![FileReport::new(
                Some(&self.job.source),
                Path::new(""),
                Outcome::Checked,
            )],
        };
        let matching = Some((&**program, &matched[..]));
        Statements::with(&certified, matching, |statements| {
            self.describe(
                &mut reports,
                &Proved::whole(&certified, matching),
                statements,
                &shown.1,
            );
        });
        self.discard(certified);
        reports
    }

    /// Completes the reports of the outputs that hold what is `proved`.
    pub fn describe(
        &self,
        reports: &mut [FileReport],
        proved: &Proved,
        statements: &mut Statements,
        verdicts: &[report::Verdict],
    ) {
        for report in reports.iter_mut().filter(|report| text::is_proved(report)) {
            self.describe_one(report, proved, statements);
            // An archive speaks only of what changed.
            if self.job.entry.is_none() || report.outcome == Outcome::Written {
                report.text = text::success_line(report, verdicts);
            }
        }
    }

    fn describe_one(&self, report: &mut FileReport, proved: &Proved, statements: &mut Statements) {
        let allowed = (self.job.entry.as_ref()).map_or(&[][..], |entry| &entry.settings.allow);
        if let Err(failure) = proved.require_only(allowed) {
            let failure = failure.map(|error| {
                let warning = error.warning().within(self.job.source.display());
                warning.help("`verify` will need `--allow abort`")
            });
            report.messages.extend(failure.messages);
        }
        if self.request.json {
            report.list_claims(proved, statements, true);
        }
        report.caveats = Caveats::of(proved, true);
        report.count_claims(proved);
    }

    pub fn failed(&self, failure: Failure) -> FileReport {
        let output = (self.job.outputs.first()).map_or(Path::new(""), |(path, _)| path);
        FileReport::new(Some(&self.job.source), output, Outcome::Error)
            .failed(Outcome::Unproved, failure)
    }

    fn unproved(
        &self,
        program: &Program,
        (claims, verdicts): (Vec<ClaimId>, Vec<report::Verdict>),
        counterexamples: &[Counterexample],
        failure: Failure,
    ) -> FileReport {
        let mut report = self.failed(failure);
        report.text = text::failure_line(&report, &verdicts, self.request.saving.is_some());
        if self.request.json && report.status == Status::Refused {
            report.list_verdicts(program, claims.iter().copied().zip(verdicts));
            for (listed, id) in report.claims.iter_mut().zip(claims) {
                let claim = program.claim(id);
                let refutes =
                    |it: &&Counterexample| program.claim(it.claim).original == claim.original;
                let found = counterexamples.iter().find(refutes);
                let found = found.filter(|_| claim.expectation == Expectation::Holds);
                listed.counterexample = found.map(|it| it.term.clone());
            }
        }
        report
    }
}

/// The source's own claims, and the imported definitions that failed. A member of an `and` group
/// stands or falls with the group's record.
pub(super) fn shown_verdicts(
    program: &Source,
    claims: impl Iterator<Item = ClaimId>,
    verdicts: &[Verdict],
) -> (Vec<ClaimId>, Vec<report::Verdict>) {
    let mut shown = (Vec::new(), Vec::new());
    for id in claims {
        let claim = program.claim(id);
        let group = program.membership(id).map(|member| member.group);
        let verdict = match group.map(|group| &verdicts[group.index()]) {
            Some(Verdict::Failed(_)) => report::Verdict::Failed,
            _ => reported(&verdicts[id.index()]),
        };
        match program.auxiliary(claim) {
            Some(Auxiliary::Imported) if verdict == report::Verdict::Failed => {}
            Some(_) => continue,
            None => {}
        }
        shown.extend([(id, verdict)]);
    }
    shown
}

fn reported(verdict: &Verdict) -> report::Verdict {
    match verdict {
        Verdict::Proved { .. } => report::Verdict::Proved,
        Verdict::Refused => report::Verdict::Refused,
        Verdict::Open => report::Verdict::Open,
        Verdict::Failed(_) => report::Verdict::Failed,
    }
}
