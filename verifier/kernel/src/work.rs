//! Limits on work, and parallelism that does not show in the result.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

/// A certificate of fewer nodes is checked before a thread would have started.
const PARALLEL_NODES: usize = 1 << 13;

/// Does two parts of the check of so many `nodes`, on two threads if that pays.
pub(crate) fn both<A: Send, B: Send>(
    nodes: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    match nodes {
        ..PARALLEL_NODES => (first(), second()),
        _ => rayon::join(first, second),
    }
}

/// Counts the work of one job against a limit that all the jobs share. A unit is about a
/// nanosecond.
pub(crate) struct Meter<'a> {
    limit: u64,
    spent: &'a AtomicU64,
    /// Work not yet added to `spent`, which threads would otherwise fight over.
    owed: u64,
}

impl Meter<'_> {
    /// Records `work`. Once this says `false`, the job must fail.
    #[must_use]
    pub fn charge(&mut self, work: usize) -> bool {
        self.owed = self.owed.saturating_add(work as u64);
        self.owed < 1 << 14 || self.settle()
    }

    /// Says whether all the work so far is within the limit. A job ends with this.
    #[must_use]
    pub fn settle(&mut self) -> bool {
        let owed = std::mem::take(&mut self.owed);
        self.spent.fetch_add(owed, Relaxed).saturating_add(owed) <= self.limit
    }
}

/// Runs every job within one `limit`, and gives the first error in their order.
///
/// The work of a job depends on that job alone, so whether all succeed does not depend on the
/// schedule. Which one fails first does, so a parallel run that fails is repeated in order.
pub(crate) fn run_jobs<J: Sync, E>(
    jobs: &[J],
    parallel: bool,
    limit: u64,
    run: impl Fn(&J, Meter) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let (first_try, second_try, owed) = (AtomicU64::new(0), AtomicU64::new(0), 0);
    let run = |job, spent| run(job, Meter { limit, spent, owed });
    let parallel = parallel && jobs.len() > 1 && rayon::current_num_threads() > 1;
    if parallel && jobs.par_iter().all(|job| run(job, &first_try).is_ok()) {
        return Ok(());
    }
    jobs.iter().try_for_each(|job| run(job, &second_try))
}
