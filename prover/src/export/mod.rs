//! From a solved derivation to the blocks of a theorem.
//!
//! It only reads the derivation. Subtypings that were left to blocks are ground by now, and it
//! hands them back to be derived. The call graph goes through the kernel's own closure, so an
//! attempt only succeeds with a proof.

mod circular;
mod ground;
mod pruning;
mod scheme;
mod steps;
mod termination;

use std::mem;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    Block, BlockId, NodeId, Rule, Statement, StepId as Position, Theorem,
};
use subcert_kernel::closure::Edge;

pub use termination::Effort;

use crate::derivation::{ContextId, Draft, Origin, Outcome, StepId};
use crate::graph::{Graph, HypothesisId};
use crate::support::Memo;
use pruning::needed_entries;
use steps::BlockBuilder;
use termination::{Reason, check_recursive_calls, check_termination};

/// What a block must prove.
#[derive(Clone, Copy)]
enum Job {
    Derived(StepId),
    Subtyping(Origin),
}

/// What an export has made so far.
pub struct Export {
    statement: Statement,
    effort: Effort,
    /// A node stands for itself while it is being grounded.
    grounded: Memo,
    empty_context: NodeId,
    contexts: FxHashMap<ContextId, NodeId>,
    sequents: FxHashMap<HypothesisId, NodeId>,
    blocks: Vec<Block>,
    /// By block. Those before `next_job` are done.
    jobs: Vec<Job>,
    next_job: usize,
    /// By block: its parameters, then its carried ordinals.
    rows: Vec<Vec<NodeId>>,
    by_hypothesis: FxHashMap<HypothesisId, BlockId>,
    by_sequent: FxHashMap<NodeId, BlockId>,
    /// Where the calls to subtyping blocks are, and the goals that they serve.
    subtyping_calls: Vec<(BlockId, Position, Origin)>,
}

/// A ground subtyping that is the body of a block.
pub struct Obligation {
    pub positives: Vec<NodeId>,
    pub sides: [NodeId; 2],
    pub origin: Origin,
}

/// Where an export stops.
pub enum Pause {
    /// Derive this, and give its conclusion to [`Export::supply`].
    Needs(Obligation),
    /// The theorem, over ground nodes of the graph.
    Done(Theorem),
}

/// An export at work on a derivation.
struct Exporter<'e, 'a> {
    made: &'e mut Export,
    graph: &'e mut Graph,
    draft: &'e Draft<'a>,
}

impl Export {
    /// Starts on the theorem that `root` concludes.
    pub fn new(
        graph: &mut Graph,
        draft: &Draft,
        statement: Statement,
        root: StepId,
        effort: Effort,
    ) -> Outcome<Self> {
        check_recursive_calls(graph, draft, effort)?;
        let mut export = Self {
            statement,
            effort,
            grounded: Memo::default(),
            empty_context: graph.add_context(&[]),
            contexts: FxHashMap::default(),
            sequents: FxHashMap::default(),
            blocks: Vec::new(),
            jobs: Vec::new(),
            next_job: 0,
            rows: Vec::new(),
            by_hypothesis: FxHashMap::default(),
            by_sequent: FxHashMap::default(),
            subtyping_calls: Vec::new(),
        };
        export.add_block(None, Vec::new(), Vec::new(), Job::Derived(root));
        Ok(export)
    }

    /// Exports blocks until one has no derivation yet.
    pub fn advance(&mut self, graph: &mut Graph, draft: &Draft) -> Outcome<Pause> {
        let mut exporter = Exporter {
            made: self,
            graph,
            draft,
        };
        while let Some(&job) = exporter.made.jobs.get(exporter.made.next_job) {
            let block = BlockId(exporter.made.next_job as u32);
            let conclusion = match job {
                Job::Derived(step) => step,
                Job::Subtyping(origin) => {
                    return exporter.obligation(block, origin).map(Pause::Needs);
                }
            };
            let mut builder = BlockBuilder::new(block);
            exporter.step(&mut builder, conclusion)?;
            exporter.made.blocks[block.index()].steps = builder.steps;
            exporter.made.next_job += 1;
        }
        exporter.made.check_subtyping_calls()?;
        exporter.made.prune_matrices();
        let statement = exporter.ground_statement(exporter.made.statement)?;
        Ok(Pause::Done(Theorem {
            statement,
            blocks: mem::take(&mut self.blocks),
        }))
    }

    /// Meets the last obligation.
    pub fn supply(&mut self, conclusion: StepId) {
        self.jobs[self.next_job] = Job::Derived(conclusion);
    }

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

    /// Leaves in each matrix only what the size-change test needs.
    fn prune_matrices(&mut self) {
        let mut calls = Vec::new();
        for (from, block) in self.blocks.iter_mut().enumerate() {
            for step in &mut block.steps {
                if let Rule::Call(call) = &mut step.rule {
                    calls.push((from, call));
                }
            }
        }
        let edges = Vec::from_iter(calls.iter().map(|(from, call)| Edge {
            from: *from,
            to: call.block.index(),
            entries: &call.matrix,
        }));
        let needed = needed_entries(&edges);
        for ((_, call), entries) in calls.into_iter().zip(needed) {
            call.matrix = entries;
        }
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
            check_termination(self.effort, &arities, &edges, &reasons)
        }
    }
}
