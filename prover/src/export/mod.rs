//! From a solved derivation to the blocks of a theorem.
//!
//! Subtypings that were left to blocks are proved here, now that they are ground. Then the call
//! graph goes through the kernel's own closure, so an attempt only succeeds with a proof.

mod circular;
mod ground;
mod scheme;
mod steps;

use rustc_hash::FxHashMap;
use subcert_certificate::{Block, BlockId, NodeId, Rule, Statement, Theorem};
use subcert_kernel::closure::Edge;

use crate::graph::HypothesisId;
use crate::search::{ContextId, Origin, Outcome, Search, StepId};
use crate::table::Memo;
use crate::termination::{Reason, check_termination};
use steps::BlockBuilder;

/// What a block must prove.
#[derive(Clone, Copy)]
enum Job {
    Derived(StepId),
    Subtyping(Origin),
}

struct Exporter<'s, 'a> {
    search: &'s mut Search<'a>,
    /// A node stands for itself while it is being grounded.
    grounded: Memo,
    empty_context: NodeId,
    contexts: FxHashMap<ContextId, NodeId>,
    sequents: FxHashMap<HypothesisId, NodeId>,
    blocks: Vec<Block>,
    /// By block.
    jobs: Vec<Job>,
    /// By block: its parameters, then its carried ordinals.
    rows: Vec<Vec<NodeId>>,
    by_hypothesis: FxHashMap<HypothesisId, BlockId>,
    by_sequent: FxHashMap<NodeId, BlockId>,
    /// One per call step, in the order of blocks and steps.
    reasons: Vec<Reason>,
}

impl Search<'_> {
    /// The theorem that `root` concludes, over ground nodes of the graph.
    pub fn export(&mut self, statement: Statement, root: StepId) -> Outcome<Theorem> {
        self.check_recursive_calls()?;
        let mut exporter = Exporter {
            empty_context: self.graph.add_context(&[]),
            search: self,
            grounded: Memo::default(),
            contexts: FxHashMap::default(),
            sequents: FxHashMap::default(),
            blocks: Vec::new(),
            jobs: Vec::new(),
            rows: Vec::new(),
            by_hypothesis: FxHashMap::default(),
            by_sequent: FxHashMap::default(),
            reasons: Vec::new(),
        };
        exporter.add_block(None, Vec::new(), Vec::new(), Job::Derived(root));
        let mut next = 0;
        while let Some(&job) = exporter.jobs.get(next) {
            let conclusion = match job {
                Job::Derived(step) => step,
                Job::Subtyping(origin) => {
                    exporter.derive_subtyping(BlockId(next as u32), origin)?
                }
            };
            let mut builder = BlockBuilder::new(BlockId(next as u32));
            exporter.step(&mut builder, conclusion)?;
            exporter.blocks[next].steps = builder.steps;
            next += 1;
        }
        exporter.check_termination()?;
        let statement = exporter.ground_statement(statement)?;
        Ok(Theorem {
            statement,
            blocks: exporter.blocks,
        })
    }
}

impl Exporter<'_, '_> {
    fn add_block(
        &mut self,
        sequent: Option<NodeId>,
        parameters: Vec<NodeId>,
        carried: Vec<NodeId>,
        job: Job,
    ) -> BlockId {
        self.rows.push([&parameters[..], &carried].concat());
        self.jobs.push(job);
        self.blocks.push(Block {
            sequent,
            parameters,
            steps: Vec::new(),
        });
        BlockId(self.blocks.len() as u32 - 1)
    }

    fn check_termination(&self) -> Outcome<()> {
        if self.blocks.len() == 1 {
            return Ok(());
        }
        let mut edges = Vec::with_capacity(self.reasons.len());
        for (from, block) in self.blocks.iter().enumerate() {
            edges.extend(block.steps.iter().filter_map(|step| match &step.rule {
                Rule::Call(call) => Some(Edge {
                    from,
                    to: call.block.index(),
                    entries: &call.matrix,
                }),
                _ => None,
            }));
        }
        let arities: Vec<usize> = self.rows.iter().map(Vec::len).collect();
        check_termination(&arities, &edges, &self.reasons)
    }
}
