//! Verifies the linked certificates of one archive together, so that each theorem is checked once.
//!
//! The sources of a *batch* are read into one program, and their parts are linked into one certificate.
//! A module is verified only when the kernel accepts that certificate, and the matcher finds in it the
//! claims of that program. A batch that fails is divided, until the fault is that of one module.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use subcert_language::Source;
use subcert_linker::{Fault, Linked, Linker, in_order};

use super::task::Task;
use crate::current::Certified;
use crate::driver::archive::{Entry, Format};
use crate::driver::console::Progress;
use crate::driver::linked::{self, Rejection};
use crate::driver::outcome::{FileReport, Outcome};
use crate::driver::proved::Proved;
use crate::driver::reader::Reader;
use crate::driver::report::Statements;
use crate::{Failure, Message};

pub(super) struct Batches<'a> {
    reader: Reader,
    /// That of the certificates to report on, and the one preferred for the others.
    format: Format,
    /// The sources that have a linked certificate, by module.
    members: BTreeMap<PathBuf, Entry>,
    tasks: BTreeMap<PathBuf, &'a Task<'a>>,
    verified: BTreeSet<PathBuf>,
    failed: BTreeMap<PathBuf, Outcome>,
    reports: BTreeMap<PathBuf, FileReport>,
    progress: &'a Progress,
}

impl<'a> Batches<'a> {
    /// The reports of those of the `tasks` that are members, by module.
    pub fn run(
        reader: Reader,
        format: Format,
        mut members: BTreeMap<PathBuf, Entry>,
        tasks: BTreeMap<PathBuf, &'a Task<'a>>,
        progress: &'a Progress,
    ) -> BTreeMap<PathBuf, FileReport> {
        members.retain(|module, _| linked::is_linked(&linked::certificate_of(module, format)));
        let roots = Vec::from_iter(tasks.keys().filter(|it| members.contains_key(*it)).cloned());
        let mut batches = Self {
            reader,
            format,
            members,
            tasks,
            verified: BTreeSet::new(),
            failed: BTreeMap::new(),
            reports: BTreeMap::new(),
            progress,
        };
        let mut pending = vec![roots];
        while let Some(mut roots) = pending.pop() {
            roots.retain(|module| !batches.is_decided(module));
            if !roots.is_empty() {
                pending.extend(batches.attempt(roots).into_iter().rev());
            }
        }
        batches.reports
    }

    fn is_decided(&self, module: &Path) -> bool {
        self.verified.contains(module) || self.failed.contains_key(module)
    }

    /// Decides a module, or divides the batch. Gives the batches that are to come next.
    fn attempt(&mut self, roots: Vec<PathBuf>) -> Vec<Vec<PathBuf>> {
        let paths = Vec::from_iter(roots.iter().map(|it| self.members[it].source.clone()));
        let is_member = |it: &Path| self.members.contains_key(it) && !self.failed.contains_key(it);
        let batch = match self.reader.members(&paths, &is_member) {
            Ok(batch) => batch,
            Err(error) => return self.divide(roots, None, (Outcome::Error, error.into())),
        };
        let (program, modules) = (&batch.source, &Vec::from_iter(batch.modules().cloned()));
        let open = Vec::from_iter(modules.iter().filter(|it| !self.is_decided(it)).cloned());
        let known_failures = self.failed.len();
        let linked = match self.link(modules) {
            _ if self.failed.len() > known_failures => return vec![roots],
            Ok(linked) => linked,
            Err(fault) => return self.divide(open, None, self.explain(fault)),
        };
        let certified = match linked::check(linked.certificate, &linked.modules) {
            Ok(certified) => certified,
            Err((suspect, rejection)) => return self.divide(open, suspect, rejection),
        };
        let matched = match certified.match_reading(program) {
            Ok(matched) => matched,
            Err(failure) => {
                let suspect = stale_member(program, &certified).map(|at| &*modules[at]);
                return self.divide(open, suspect, (Outcome::Stale, failure));
            }
        };
        let matching = (program, &matched[..]);
        let shares = program.members.iter();
        let shares = Vec::from_iter(shares.map(|it| Proved::of_member(&certified, matching, it)));
        if !(shares.iter().map(|it| &it.positions)).eq(linked.modules.claims()) {
            let message =
                Message::error("it has a claim of another module, or lacks one of its own");
            return self.divide(open, None, (Outcome::Stale, Failure::refused(message)));
        }
        let warnings = batch.share_out(&batch.warnings);
        // A load gives few warnings, and none twice. So only a batch with none shows that a module has none.
        let may_hide_some = self.tasks.values().any(|it| it.is_strict())
            && (modules.iter().zip(&warnings))
                .any(|(it, own)| !own.is_empty() && !self.is_decided(it));
        Statements::with(&certified, Some(matching), |statements| {
            for ((module, proved), warnings) in modules.iter().zip(&shares).zip(warnings) {
                if !(may_hide_some && warnings.is_empty()) && self.verified.insert(module.clone()) {
                    self.report(module, |task| task.conclude(proved, statements, warnings));
                }
            }
        });
        vec![open]
    }

    /// Fails each module whose part cannot be linked.
    fn link(&mut self, modules: &[PathBuf]) -> Result<Linked, Fault> {
        let mut linker = Linker::default();
        for module in modules {
            let part = linked::read(&linked::certificate_of(module, self.format));
            match part.map(|part| linker.add(module, &part)) {
                Ok(Ok(())) => {}
                Ok(Err(Fault::TooLarge)) => return Err(Fault::TooLarge),
                Ok(Err(fault)) => self.fail(module, self.explain(self.cause(module, fault))),
                Err(failure) => self.fail(module, (Outcome::Damaged, failure)),
            }
        }
        Ok(linker.finish())
    }

    /// A cited module that has not been linked before this one may be on a cycle.
    fn cause(&self, module: &Path, fault: Fault) -> Fault {
        if !matches!(&fault, Fault::Absent(cited, _) if self.members.contains_key(cited) && !self.is_decided(cited))
        {
            return fault;
        }
        let part = |it: &Path| linked::read(&linked::certificate_of(it, self.format));
        let order = in_order([module.into()], |it| Some(part(it).ok()?.citations));
        order.err().map_or(fault, |(_, cycle)| cycle)
    }

    fn explain(&self, fault: Fault) -> Rejection {
        linked::explain(fault, self.format, |it| self.failed.get(it).copied())
    }

    /// The modules come after those that they import, so the fault of a last one is its own.
    fn divide(
        &mut self,
        modules: Vec<PathBuf>,
        suspect: Option<&Path>,
        rejection: Rejection,
    ) -> Vec<Vec<PathBuf>> {
        if let [module] = &modules[..] {
            self.fail(module, rejection);
            return Vec::new();
        }
        let at = modules.iter().position(|it| Some(&**it) == suspect);
        let (start, end) = at.map_or((0, 0), |at| (at, at + 1));
        let middle = end.midpoint(modules.len());
        let ranges = [0..start, start..end, end..middle, middle..modules.len()];
        ranges.map(|range| modules[range].to_vec()).into()
    }

    fn fail(&mut self, module: &Path, (outcome, failure): Rejection) {
        self.failed.insert(module.into(), outcome);
        self.report(module, |task| task.refuse(outcome, failure));
    }

    fn report(&mut self, module: &Path, report: impl FnOnce(&Task) -> FileReport) {
        if let Some(task) = self.tasks.get(module) {
            self.reports.insert(module.into(), report(task));
            self.progress.advance();
        }
    }
}

/// The position of the member at which a certificate and a program part ways.
fn stale_member(program: &Source, certified: &Certified) -> Option<usize> {
    let mismatch =
        subcert_matcher::current::match_claims(program, certified.certificate()).err()?;
    let claim = mismatch.claim?.index();
    (program.members.iter()).position(|member| member.claims.contains(&claim))
}
