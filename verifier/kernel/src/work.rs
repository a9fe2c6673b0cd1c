//! Limits on work, and parallelism that does not show in the result.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

/// The work that a set of jobs may do between them. A unit is about a nanosecond.
pub(crate) struct Budget {
    limit: u64,
    spent: AtomicU64,
}

impl Budget {
    /// Records `work`, and says whether the total is still within the limit.
    pub fn spend(&self, work: u64) -> bool {
        self.spent.fetch_add(work, Relaxed) + work <= self.limit
    }
}

/// Runs every job within one budget, and gives the first error in their order.
///
/// The work of a job depends on that job alone, so whether all succeed does not depend on the
/// schedule. Which one fails first does, so a parallel run that fails is repeated in order.
pub(crate) fn run_jobs<J: Sync, E>(
    jobs: &[J],
    parallel: bool,
    limit: u64,
    run: impl Fn(&J, &Budget) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let [shared, own] = [0, 0]
        .map(AtomicU64::new)
        .map(|spent| Budget { limit, spent });
    if parallel && jobs.len() > 1 && jobs.par_iter().all(|job| run(job, &shared).is_ok()) {
        return Ok(());
    }
    jobs.iter().try_for_each(|job| run(job, &own))
}

/// One job's share of a [`Budget`], which it settles now and then to keep the threads apart.
pub(crate) struct Meter<'a> {
    budget: &'a Budget,
    owed: u64,
}

impl<'a> Meter<'a> {
    const CREDIT: u64 = 1 << 14;

    pub fn new(budget: &'a Budget) -> Self {
        Meter { budget, owed: 0 }
    }

    /// Records `work`. Once this says `false`, the job must stop.
    #[must_use]
    pub fn charge(&mut self, work: usize) -> bool {
        self.owed += work as u64;
        self.owed < Self::CREDIT || self.settle()
    }

    /// Says whether the budget holds. A job ends with this.
    #[must_use]
    pub fn settle(&mut self) -> bool {
        self.budget.spend(std::mem::take(&mut self.owed))
    }
}
