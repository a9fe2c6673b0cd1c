//! Blocks: each is a correct finite derivation of its general sequent, or of its theorem.

use subcert_certificate::current::{Block, BlockId, Certificate, Sort, StepId, Theorem, TheoremId};

use crate::order::Order;
use crate::refusal::{Place, Reason, Reason::*, Refusal, Result, ensure};
use crate::rules::{Inference, Job};
use crate::work::run_jobs;

/// The work that all the steps may take: so much, and so much more for each node and step.
const WORK_LIMIT: u64 = 1 << 31;
const WORK_PER_ITEM: u64 = 1 << 9;

/// The blocks are dealt into at most `MAX_JOBS` jobs, of `STEPS_PER_JOB` steps or more on average.
/// Each job starts with an empty memo, so a fixed number of them keeps the work linear.
const MAX_JOBS: usize = 64;
const STEPS_PER_JOB: usize = 1 << 11;

/// A block, with its theorem and its place.
pub(crate) type Site<'a> = (TheoremId, &'a Theorem, BlockId, &'a Block);

/// All the blocks, theorem after theorem.
pub(crate) fn sites(certificate: &Certificate) -> Vec<Site<'_>> {
    let mut sites = Vec::new();
    for (theorem, id) in certificate.theorems.iter().zip(0..) {
        let blocks = theorem.blocks.iter().zip(0..);
        sites.extend(blocks.map(|(block, n)| (TheoremId(id), theorem, BlockId(n), block)));
    }
    sites
}

/// It takes the `order`, whose memory is then free for the closure.
pub(crate) fn check_all(order: Order, sites: &[Site]) -> Result<(), Refusal> {
    let steps: usize = sites.iter().map(|(.., block)| block.steps.len()).sum();
    let count = (steps / STEPS_PER_JOB).clamp(1, MAX_JOBS);
    let jobs: Vec<_> = sites.chunks(sites.len().div_ceil(count).max(1)).collect();
    let items = order.table.facts.len().saturating_add(steps) as u64;
    let limit = WORK_LIMIT.saturating_add(WORK_PER_ITEM.saturating_mul(items));
    run_jobs(&jobs, true, limit, |sites, meter| {
        let matcher = Default::default();
        let mut job = Job { matcher, meter };
        (sites.iter()).try_for_each(|&site| check_block(&order, site, &mut job))
    })
}

fn check_block<'a>(order: &'a Order, site: Site<'a>, job: &mut Job<'a>) -> Result<(), Refusal> {
    let (theorem_id, _, block_id, block) = site;
    let here = |reason: Reason| reason.at(Place::Block(theorem_id, block_id));
    check_heading(order, site).map_err(here)?;
    ensure!(!block.steps.is_empty(), here(Empty));
    for (position, step) in block.steps.iter().enumerate() {
        let (earlier, rest) = block.steps.split_at(position);
        let mut inference = Inference {
            table: order.table,
            order,
            job,
            site,
            earlier,
            step,
            stated: 0,
        };
        let id = StepId(position as u32);
        let place = Place::Step(theorem_id, block_id, id, step.rule.name());
        inference.check().map_err(|reason| reason.at(place))?;
        if rest.len() == 1 {
            inference.concludes_block().map_err(here)?;
        }
    }
    ensure!(job.meter.settle(), here(WorkLimit));
    Ok(())
}

/// The parameters are the components of the counterexample to the block's whole sequent. Their
/// bounds cannot be cyclic, because each is an earlier node.
fn check_heading(order: &Order, (theorem, _, id, block): Site) -> Result {
    let is_root = id == BlockId(0);
    ensure!(is_root == block.sequent.is_none(), MisplacedSequent);
    let mut count = 0;
    if let Some(sequent) = block.sequent {
        order.table.admit(theorem, sequent, Sort::Sequent)?;
        count = order.table.sequent(sequent)?.bounds.len();
        for (&id, index) in block.parameters.iter().zip(0..) {
            ensure!(order.is_parameter(id, sequent, index)?, WrongParameters);
        }
    }
    ensure!(block.parameters.len() == count, WrongParameters);
    Ok(())
}
