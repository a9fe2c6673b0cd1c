//! Blocks: each is a correct finite derivation of its general sequent, or of its theorem.

use subcert_certificate::{
    Block, BlockId, Certificate, Judgment, NodeId, Statement, StepId, Theorem, TheoremId,
};

use crate::order::{NOTHING, Order};
use crate::refusal::{Part, Place, Reason, Refusal, Result, ensure};
use crate::rules::Checker;
use crate::substitution::Matcher;
use crate::table::{Sort, Table};
use crate::work::{Budget, Meter, run_jobs};

/// The work that all the steps may take: so much, and so much more for each node and step.
const WORK_LIMIT: u64 = 1 << 31;
const WORK_PER_ITEM: u64 = 1 << 9;

/// The blocks are dealt into at most `MAX_JOBS` jobs, of `STEPS_PER_JOB` steps or more on average.
/// Each job starts with an empty memo, so a fixed number of them keeps the work linear.
const MAX_JOBS: usize = 64;
const STEPS_PER_JOB: usize = 1 << 11;

/// A block, with its place in the certificate.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub theorem_id: TheoremId,
    pub theorem: &'a Theorem,
    pub block_id: BlockId,
    pub block: &'a Block,
}

/// All the blocks, theorem after theorem.
pub(crate) fn sites(certificate: &Certificate) -> Vec<Site<'_>> {
    let mut sites = Vec::new();
    for (theorem, theorem_id) in certificate.theorems.iter().zip((0..).map(TheoremId)) {
        for (block, block_id) in theorem.blocks.iter().zip((0..).map(BlockId)) {
            sites.push(Site {
                theorem_id,
                theorem,
                block_id,
                block,
            });
        }
    }
    sites
}

pub(crate) fn check_all(table: &Table, order: &Order, sites: &[Site]) -> Result<(), Refusal> {
    let steps: usize = sites.iter().map(|site| site.block.steps.len()).sum();
    let count = (steps / STEPS_PER_JOB).clamp(1, MAX_JOBS);
    let jobs: Vec<_> = sites.chunks(sites.len().div_ceil(count).max(1)).collect();
    let limit = WORK_LIMIT + WORK_PER_ITEM * (table.facts.len() + steps) as u64;
    run_jobs(&jobs, true, limit, |sites: &&[Site], budget: &Budget| {
        let mut matcher = Matcher::default();
        sites.iter().try_for_each(|&site| {
            let (matcher, meter) = (&mut matcher, Meter::new(budget));
            Checker {
                table,
                order,
                matcher,
                meter,
                site,
            }
            .block()
        })
    })
}

impl Checker<'_, '_> {
    fn block(&mut self) -> Result<(), Refusal> {
        let Site {
            theorem_id,
            block_id,
            block,
            ..
        } = self.site;
        let here = |reason: Reason| reason.at(Place::Block(theorem_id, block_id));
        self.heading().map_err(here)?;
        for (step, id) in block.steps.iter().zip((0..).map(StepId)) {
            let place = || Place::Step(theorem_id, block_id, id, step.rule.name());
            self.step(id, step).map_err(|reason| reason.at(place()))?;
        }
        self.conclusion().map_err(here)?;
        ensure!(self.meter.settle(), here(Reason::WorkLimit));
        Ok(())
    }

    /// The parameters are the components of the counterexample to the block's whole sequent. Their
    /// bounds cannot be cyclic, because each is an earlier node.
    fn heading(&self) -> Result {
        let Block {
            sequent,
            parameters,
            ..
        } = self.site.block;
        let is_root = self.site.block_id == BlockId(0);
        ensure!(is_root == sequent.is_none(), Reason::MisplacedSequent);
        let Some(sequent) = *sequent else {
            ensure!(parameters.is_empty(), Reason::WrongParameters);
            return Ok(());
        };
        self.admit(sequent, Sort::Sequent)?;
        let count = self.table.sequent(sequent)?.bounds.len();
        ensure!(parameters.len() == count, Reason::WrongParameters);
        for (&parameter, index) in parameters.iter().zip(0..) {
            let is_own = self.order.is_parameter(parameter, sequent, index)?;
            ensure!(is_own, Reason::WrongParameters);
        }
        Ok(())
    }

    /// ```text
    ///  γ[α := κ] ⊢ t : A[α := κ]           γ[α := κ] ⊢ ε_{x∈A'}(x ∉ B') ∈ A' ⊂ B'
    /// ─────────────────────────── I       ──────────────────────────────────────── I⁺
    ///    ∀α (γ ⊢ C(α) ⇒ t : A)                    ∀α ∀x (γ ⊢ C(α) ⇒ x ∈ A ⊂ B)
    /// ```
    ///
    /// where `κ` are the parameters, `A' = A[α := κ]` and `B' = B[α := κ]`. The root is the case
    /// without parameters or assumptions.
    fn conclusion(&mut self) -> Result {
        let Site { theorem, block, .. } = self.site;
        let (statement, positives): (Statement, &[NodeId]) = match block.sequent {
            None => (theorem.statement, &[]),
            Some(id) => self
                .table
                .sequent(id)
                .map(|s| (s.statement, &*s.positives))?,
        };
        let last = block.steps.last().ok_or(Reason::Empty)?;
        self.charge(positives.len())?;
        let assumed = self.order.assume_instances(positives, &block.parameters)?;
        if let Some(ordinal) = self.unjustified(last.context, [&assumed, NOTHING])? {
            return Err(Reason::BlockAssumes(ordinal));
        }
        self.instance_of(statement, &block.parameters, last.judgment)?;
        if let Judgment::Subtyping { term, left, right } = last.judgment {
            let function = self.witness_function(term, left, right)?;
            let is_general = function.is_some_and(|function| self.is_identity(function));
            ensure!(is_general, Reason::Conclusion(Part::Subject));
        }
        Ok(())
    }
}
