//! Circular proofs of ground subtypings.
//!
//! A goal is generalised over its ordinals, and all the branches of a theorem that reach the same
//! general sequent call the same block. Without quantifiers there are at most about |A|·|B|.

use subcert_certificate::current::{
    BlockId, GeneralSequent, Judgment, NodeId, Rule, Statement, StepId as Position,
};
use subcert_kernel::closure::{Edge, MAX_ARITY};

use super::steps::{BlockBuilder, Sequent};
use super::termination::{Reason, check_termination};
use super::{Exporter, Job, Obligation};
use crate::derivation::{Failure, Origin, Outcome};
use crate::graph::{Graph, Has, Node, Side, Sort};

const BLOCK_COST: u64 = 64;

/// A lighter type has too few layers for their sizes to multiply the blocks.
const LAYERED_WEIGHT: u32 = 256;

impl Exporter<'_, '_> {
    pub(super) fn circular(
        &mut self,
        block: &mut BlockBuilder,
        sequent: Sequent,
        origin: Origin,
    ) -> Outcome<Position> {
        let Judgment::Subtyping { left, right, .. } = sequent.1 else {
            return Err(Failure::Unsolved);
        };
        self.draft.fuel.focus_on(origin);
        let members = self.graph.children(sequent.0);
        if let Some((smaller, larger)) = self.graph.only_sizes_differ(left, right)
            && self
                .draft
                .order(self.graph)
                .is_at_most(&members, smaller, larger)
        {
            return Ok(block.add(sequent, Rule::Monotonicity, Vec::new()));
        }
        let (general, arguments) = self.generalise(&members, left, right)?;
        let callee = match self.made.by_sequent.get(&general) {
            Some(&known) => known,
            None => {
                self.draft.fuel.spend(self.graph, BLOCK_COST)?;
                let parameters = self.parameters(general);
                let callee = self.made.add_block(
                    Some(general),
                    parameters,
                    Vec::new(),
                    Job::Subtyping(origin),
                );
                self.made.by_sequent.insert(general, callee);
                callee
            }
        };
        let position = self.call(block, sequent, callee, arguments);
        self.made.subtyping_calls.push((block.id, position, origin));
        // Most false subtypings show on a block that calls itself, long before the graph is complete.
        if let Rule::Call(call) = &block.steps[position.index()].rule
            && callee == block.id
        {
            let edge = Edge {
                from: 0,
                to: 0,
                entries: &call.matrix,
            };
            check_termination(
                self.made.effort,
                &[call.arguments.len()],
                &[edge],
                &[Reason::Subtyping(origin)],
            )?;
        }
        Ok(position)
    }

    /// The general sequent of which the goal is an instance, and the arguments that make it so.
    fn generalise(
        &mut self,
        members: &[NodeId],
        left: NodeId,
        right: NodeId,
    ) -> Outcome<(NodeId, Vec<NodeId>)> {
        let graph = &mut *self.graph;
        // Relations only matter where a rule has to stay below a size. Elsewhere they would split blocks.
        let keeps_relations = graph.has(left, Has::LIMIT_ON_LEFT | Has::NEGATIVE_VARIABLE)
            || graph.has(right, Has::LIMIT_ON_RIGHT | Has::NEGATIVE_VARIABLE);
        let infinity = graph.infinity();
        let mut stand_ins = Vec::new();
        let sides = [(Side::Left, left), (Side::Right, right)]
            .map(|(side, ty)| with_stand_ins(graph, side, ty, &mut stand_ins));
        let (open, ordinals) = graph.abstract_ordinals(sides);
        if ordinals.len() > MAX_ARITY {
            return Err(Failure::Limit("the number of ordinals in one block"));
        }
        let mut sequent = GeneralSequent {
            bounds: vec![None; ordinals.len()],
            positives: Vec::new(),
            carried: Vec::new(),
            statement: Statement::Subtyping {
                left: open[0],
                right: open[1],
            },
        };
        if keeps_relations {
            for (index, standing) in self
                .draft
                .order(self.graph)
                .relations(members, &ordinals)
                .into_iter()
                .enumerate()
            {
                let graph = &mut *self.graph;
                sequent.bounds[index] = standing.below.map(|(other, offset)| {
                    let variable = graph.add(Node::OrdinalVar(other as u32));
                    graph.plus(variable, offset)
                });
                sequent.positives.extend(
                    standing
                        .is_positive
                        .then(|| graph.add(Node::OrdinalVar(index as u32))),
                );
            }
        }
        let arguments = ordinals.into_iter().map(|ordinal| {
            if stand_ins.contains(&ordinal) {
                infinity
            } else {
                ordinal
            }
        });
        Ok((self.graph.add_sequent(sequent), arguments.collect()))
    }

    pub(super) fn general_sequent(&self, node: NodeId) -> Option<GeneralSequent> {
        match self.graph[node] {
            Node::Sequent(sequent) => Some(self.graph.sequent(sequent).clone()),
            _ => None,
        }
    }

    fn parameters(&mut self, sequent: NodeId) -> Vec<NodeId> {
        let bounds = self
            .general_sequent(sequent)
            .map_or_else(Vec::new, |sequent| sequent.bounds);
        (0..bounds.len() as u32)
            .map(|index| self.parameter(sequent, &bounds, index))
            .collect()
    }

    fn parameter(&mut self, sequent: NodeId, bounds: &[Option<NodeId>], index: u32) -> NodeId {
        let bound = bounds[index as usize].map(|bound| {
            let (base, offset) = self.graph.split_offset(bound);
            let base = match self.graph[base] {
                Node::OrdinalVar(other) => self.parameter(sequent, bounds, other),
                _ => base,
            };
            self.graph.plus(base, offset)
        });
        self.graph.add(Node::Parameter {
            sequent,
            index,
            bound,
        })
    }

    /// The body of a subtyping block: its sequent, at its own parameters.
    pub(super) fn obligation(&mut self, block: BlockId, origin: Origin) -> Outcome<Obligation> {
        let block = &self.made.blocks[block.index()];
        let Some(GeneralSequent {
            positives,
            statement: Statement::Subtyping { left, right },
            ..
        }) = block.sequent.and_then(|node| self.general_sequent(node))
        else {
            return Err(Failure::Unsolved);
        };
        let mut close = |node| {
            self.graph
                .substitute(node, Sort::Ordinal, &block.parameters)
        };
        Ok(Obligation {
            positives: positives.into_iter().map(&mut close).collect(),
            sides: [left, right].map(close),
            origin,
        })
    }
}

/// The fixpoint about to be unfolded needs a parameter even at ∞, so it gets a stand-in. So do the
/// layers that nest in a heavy one, or each choice of those that are at ∞ would have its own block.
fn with_stand_ins(
    graph: &mut Graph,
    side: Side,
    ty: NodeId,
    stand_ins: &mut Vec<NodeId>,
) -> NodeId {
    if !matches!(graph[ty], Node::Recursive { fixpoint, .. } if side.is_inductive(fixpoint)) {
        return ty;
    }
    let has_layers = graph.traits(ty).weight >= LAYERED_WEIGHT
        && graph.has(ty, Has::FINITE_SIZE)
        && !graph.has(ty, Has::NEGATIVE_VARIABLE);
    let infinity = graph.infinity();
    let mut size_of = |graph: &mut Graph, layer: NodeId| {
        let size = graph.children(layer)[0];
        let is_unfolded = matches!(graph[layer], Node::Recursive { fixpoint, .. } if side.is_inductive(fixpoint))
            && (layer == ty || graph.nests(layer));
        if size != infinity || !is_unfolded {
            return size;
        }
        let distinct = graph.plus(infinity, stand_ins.len() as u32 + 1);
        stand_ins.push(graph.anything_below(distinct));
        stand_ins[stand_ins.len() - 1]
    };
    if has_layers {
        return graph.resize_layers(ty, size_of);
    }
    let size = size_of(graph, ty);
    graph.resize(ty, size)
}
