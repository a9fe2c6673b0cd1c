//! From a solved derivation to the blocks of a theorem.
//!
//! Subtypings that were left to blocks are proved here, now that they are ground. Then the call
//! graph goes through the kernel's own closure, so an attempt only succeeds with a proof.

mod circular;
mod ground;
mod scheme;
mod steps;

use rustc_hash::FxHashMap;
use subcert_certificate::{Block, BlockId, NodeId, Rule, Statement, StepId as Position, Theorem};
use subcert_kernel::closure::Edge;

use crate::graph::HypothesisId;
use crate::search::{ContextId, Origin, Outcome, Search, StepId};
use crate::table::Memo;
use crate::termination::Reason;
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
    /// Where the calls to subtyping blocks are, and the goals that they serve.
    subtyping_calls: Vec<(BlockId, Position, Origin)>,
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
            subtyping_calls: Vec::new(),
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
        exporter.check_subtyping_calls()?;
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

    /// A subtyping block calls no typing block, so these calls have cycles of their own.
    fn check_subtyping_calls(&self) -> Outcome<()> {
        let (mut edges, mut reasons) = (Vec::new(), Vec::new());
        for &(from, position, origin) in &self.subtyping_calls {
            if let Rule::Call(call) = &self.blocks[from.index()].steps[position.index()].rule {
                edges.push(Edge {
                    from: from.index(),
                    to: call.block.index(),
                    entries: &call.matrix,
                });
                reasons.push(Reason::Subtyping(origin));
            }
        }
        let arities: Vec<usize> = self.rows.iter().map(Vec::len).collect();
        if edges.is_empty() {
            Ok(())
        } else {
            self.search.check_termination(&arities, &edges, &reasons)
        }
    }
}
