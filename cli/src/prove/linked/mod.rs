//! Proves the modules of a linked archive together, and gives each its part of the certificate.

mod keep;
mod parts;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use subcert::current::Certified;
use subcert::{Failure, Matched, Message, Status};
use subcert_linker::{Part, module_of};
use subcert_prover::Verdict;
use subcert_syntax::{ClaimId, Queries};
use subcert_verifier::driver::archive::Format;
use subcert_verifier::driver::linked;
use subcert_verifier::driver::outcome::{FileReport, Outcome};
use subcert_verifier::driver::proved::Proved;
use subcert_verifier::driver::reader::{Loaded, Reader};
use subcert_verifier::driver::report::Statements;

use super::task::{Caches, Task, shown_verdicts};
use super::{Job, Request, plan, saving};
use crate::{files, pipeline};

/// The reports of each module, by [`module_of`].
type Reports = BTreeMap<PathBuf, Vec<FileReport>>;

/// Proves those of the jobs that are members of a linked archive, and the members that they import.
pub(super) fn prove(request: &Request, jobs: &[Job], caches: &Caches) -> Reports {
    let mut archives = BTreeMap::<_, (_, Vec<_>)>::new();
    for job in jobs.iter().filter(|job| may_link(request, job)) {
        if let Ok(Some(settings)) = &job.settings {
            let archive = archives.entry(module_of(&settings.path()));
            archive.or_insert((settings, Vec::new())).1.push(job);
        }
    }
    let mut reports = Reports::new();
    for (settings, named) in archives.into_values() {
        let named = BTreeMap::from_iter(named.into_iter().map(|it| (module_of(&it.source), it)));
        let others = match linked::members(settings) {
            Ok(members) => members
                .into_iter()
                .map(|(it, entry)| (it, plan::archived(entry, request))),
            Err(failure) => {
                let failed = |job| Task::among_others(request, job, caches).failed(failure.clone());
                reports.extend(named.into_iter().map(|(it, job)| (it, vec![failed(job)])));
                continue;
            }
        };
        let others = BTreeMap::from_iter(others);
        let job = |(module, other): (&'_ PathBuf, _)| {
            (module.clone(), *named.get(module).unwrap_or(&other))
        };
        let mut archive = Archive {
            request,
            caches,
            reader: Reader::new(Some(settings), request.include),
            members: others.iter().map(job).collect(),
            failed: BTreeSet::new(),
            reports: &mut reports,
        };
        archive.prove(
            named
                .keys()
                .filter(|it| others.contains_key(*it))
                .cloned()
                .collect(),
        );
    }
    reports
}

/// `-o` gives a self-contained certificate, and `check` has no use for a part of one source.
fn may_link(request: &Request, job: &Job) -> bool {
    let is_linked = matches!(&job.settings, Ok(Some(settings)) if settings.linked);
    is_linked
        && request
            .saving
            .map_or(job.entry.is_some(), |it| it.output.is_none())
}

struct Archive<'a> {
    request: &'a Request<'a>,
    caches: &'a Caches,
    reader: Reader,
    members: BTreeMap<PathBuf, &'a Job>,
    failed: BTreeSet<PathBuf>,
    reports: &'a mut Reports,
}

impl<'a> Archive<'a> {
    fn prove(&mut self, roots: Vec<PathBuf>) {
        let mut pending = vec![roots];
        while let Some(mut roots) = pending.pop() {
            roots.retain(|module| !self.reports.contains_key(module));
            if !roots.is_empty() {
                pending.extend(self.attempt(roots).into_iter().rev());
            }
        }
    }

    fn task(&self, module: &Path) -> Task<'a> {
        Task::among_others(self.request, self.members[module], self.caches)
    }

    /// Gives a module its reports, or divides the batch. Gives the batches that are to come next.
    fn attempt(&mut self, roots: Vec<PathBuf>) -> Vec<Vec<PathBuf>> {
        let paths = Vec::from_iter(roots.iter().map(|it| self.members[it].source.clone()));
        let is_member = |it: &Path| self.members.contains_key(it);
        let Ok(batch) = self.reader.members(&paths, &is_member) else {
            return self.divide(roots);
        };
        let mut open = Vec::from_iter(batch.modules().cloned());
        open.retain(|module| !self.reports.contains_key(module));
        let Ok(outcome) = pipeline::search_to_save(&batch.source) else {
            return self.divide(open);
        };
        let is_tainted = batch.modules().any(|it| self.failed.contains(it));
        let Some(whole) = outcome.certificate.filter(|_| !is_tainted) else {
            self.set_aside_failures(&batch, &outcome.verdicts);
            return vec![open];
        };
        let parts =
            parts::split(&batch, whole).ok_or_else(|| internal("it cannot be cut into parts"));
        match parts.and_then(|parts| Ok((parts::check(&batch, parts.iter())?, parts))) {
            Ok((checked, parts)) => self.conclude(&batch, &parts, checked, &outcome.verdicts),
            Err(failure) if failure.status == Status::Invalid => return self.divide(open),
            Err(failure) => {
                for module in open {
                    self.fail(module, failure.clone());
                }
            }
        }
        Vec::new()
    }

    /// Halves a batch that cannot be read or is past a limit.
    fn divide(&mut self, mut modules: Vec<PathBuf>) -> Vec<Vec<PathBuf>> {
        if modules.len() == 1 {
            self.prove_alone(modules);
            return Vec::new();
        }
        let second = modules.split_off(modules.len() / 2);
        vec![modules, second]
    }

    /// Proves sources as if the archive were not linked, which gives them their usual messages. One
    /// that holds after all gets a self-contained certificate, and is no longer cited.
    fn prove_alone(&mut self, modules: Vec<PathBuf>) {
        let tasks = Vec::from_iter(modules.iter().map(|module| self.task(module)));
        let all = Vec::from_par_iter(tasks.par_iter().map(Task::run));
        for (module, reports) in modules.into_iter().zip(all) {
            if reports.iter().all(|it| it.status == Status::Success) {
                self.members.remove(&module);
            } else {
                self.failed.insert(module.clone());
            }
            self.reports.insert(module, reports);
        }
    }

    /// Reports the members in which a claim has failed, and those that import them.
    fn set_aside_failures(&mut self, batch: &Loaded, verdicts: &[Verdict]) {
        let members = &batch.source.members;
        let failing = members.iter().filter(|member| {
            let own = &verdicts[member.claims.clone()];
            !self.reports.contains_key(&member.path)
                && own.iter().any(|it| matches!(it, Verdict::Failed(_)))
        });
        let known = self.reports.len();
        self.prove_alone(failing.map(|member| member.path.clone()).collect());
        for member in members {
            let (module, imported) = (&member.path, batch.graph.imported_by(member.file));
            let mut imported = imported.into_iter().map(|at| &members[at].path);
            if let Some(cause) = imported.find(|it| self.failed.contains(*it))
                && !self.reports.contains_key(module)
            {
                let [own, cause] = [module, cause].map(|it| self.members[it].source.display());
                let message = Message::error(format!("{own} imports {cause}, which has failed"));
                self.fail(module.clone(), Failure::refused(message));
            }
        }
        if self.reports.len() == known {
            // The failure is in a member that an earlier batch has proved.
            let open = batch.modules().filter(|it| !self.reports.contains_key(*it));
            self.prove_alone(open.cloned().collect());
        }
    }

    fn fail(&mut self, module: PathBuf, failure: Failure) {
        let report = self.task(&module).failed(failure);
        self.reports.insert(module.clone(), vec![report]);
        self.failed.insert(module);
    }

    /// Writes the parts that have changed, and reports on each member.
    fn conclude(
        &mut self,
        batch: &Loaded,
        parts: &[Part],
        (certified, matched): (Certified, Vec<Matched>),
        verdicts: &[Verdict],
    ) {
        let modules = Vec::from_iter(batch.modules());
        let is_open = |at: &usize| !self.reports.contains_key(modules[*at]);
        let open = Vec::from_iter((0..parts.len()).filter(is_open));
        let jobs = Vec::from_iter(open.iter().map(|&at| (at, self.members[modules[at]])));
        let kept = match self.request.saving {
            Some(saving) if !saving.force => keep::unchanged(batch, parts, &jobs),
            _ => BTreeSet::new(),
        };
        let save = |&(at, job): &(usize, &Job)| match self.request.saving {
            Some(_) => Vec::from_iter(
                job.outputs
                    .iter()
                    .map(|it| save(job, it, &parts[at], &kept)),
            ),
            None => vec![FileReport::new(
                Some(&job.source),
                Path::new(""),
                Outcome::Checked,
            )],
        };
        let saved = Vec::from_par_iter(jobs.par_iter().map(save));
        let (program, matching) = (&batch.source, (&batch.source, &matched[..]));
        let warnings = [&batch.warnings[..], &program.lints(ClaimId(0))].concat();
        let warnings = batch.share_out(&warnings);
        Statements::with(&certified, Some(matching), |statements| {
            for (at, mut reports) in open.into_iter().zip(saved) {
                let (module, member) = (modules[at], &program.members[at]);
                let proved = Proved::of_member(&certified, matching, member);
                let (_, shown) = shown_verdicts(program, proved.source_claims(), verdicts);
                self.task(module)
                    .describe(&mut reports, &proved, statements, &shown);
                for report in &mut reports {
                    report.messages.extend(warnings[at].clone());
                }
                self.reports.insert(module.clone(), reports);
            }
        });
    }
}

fn internal(cause: &str) -> Failure {
    Failure::refused(Message::error(cause)).into_internal("the prover's certificate is faulty")
}

fn encode(part: &Part, format: Format) -> Vec<u8> {
    match format {
        Format::Binary => part.to_binary(),
        Format::Json => part.to_json().into_bytes(),
    }
}

fn save(
    job: &Job,
    (path, format): &(PathBuf, Format),
    part: &Part,
    kept: &BTreeSet<&Path>,
) -> FileReport {
    let report = |outcome| FileReport::new(Some(&job.source), path, outcome);
    if kept.contains(&**path) {
        return report(Outcome::Unchanged);
    }
    let bytes = encode(part, *format);
    let written = saving::require_within_limit(path, &bytes, *format)
        .and_then(|()| files::protect(path, []))
        .and_then(|()| files::replace(path, &bytes));
    match written {
        Ok(()) => report(Outcome::Written),
        Err(failure) => report(Outcome::Error).failed(Outcome::Error, failure),
    }
}
