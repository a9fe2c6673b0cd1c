//! Which parameters of a block flow into a result that they leave without a bound.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::NodeId;

use super::SizeSolver;
use crate::derivation::{Demand, Draft, Level, Role};
use crate::graph::{Graph, HypothesisId, Node, SizeId};

/// Each round follows the results through one more call.
const MOST_ROUNDS: usize = 8;

struct Flow<'f> {
    graph: &'f Graph,
    draft: &'f Draft<'f>,
    lower_bounds: FxHashMap<SizeId, Vec<NodeId>>,
    /// For each dependent, the parameters found so far, as bits.
    reached: FxHashMap<SizeId, u32>,
}

impl SizeSolver {
    /// By block, as bits, the parameters that meet in a dependent that went to ∞. Were they one,
    /// it might have a bound. Empty if no two meet.
    pub fn sources(&self, graph: &Graph, draft: &Draft) -> Vec<u32> {
        let mut flow = Flow {
            graph,
            draft,
            lower_bounds: FxHashMap::default(),
            reached: FxHashMap::default(),
        };
        for constraint in self.constraints.keys().map(|id| self.constraints[id]) {
            if let Node::Size(variable) = graph[graph.split_offset(constraint.upper).0]
                && constraint.demand != Demand::Positive
            {
                flow.lower_bounds
                    .entry(variable)
                    .or_default()
                    .push(constraint.lower);
            }
        }
        let dependents = |block: HypothesisId| draft.blocks[block].dependents.iter().copied();
        for _ in 0..MOST_ROUNDS {
            let mut has_changed = false;
            for block in draft.blocks.hypotheses() {
                for dependent in dependents(block) {
                    let parameters = flow.parameters_below(block, dependent);
                    has_changed |= flow.reached.insert(dependent, parameters) != Some(parameters);
                }
            }
            if !has_changed {
                break;
            }
        }
        let meeting = |block: HypothesisId| {
            let unbounded =
                dependents(block).filter(|&size| draft.sizes.level(size) == Level::Infinite);
            let sets = unbounded.map(|size| flow.reached[&size]);
            sets.filter(|set| set.count_ones() > 1)
                .fold(0, |all, set: u32| all | set)
        };
        let shared: Vec<u32> = draft.blocks.hypotheses().map(meeting).collect();
        if shared.iter().all(|&set| set == 0) {
            Vec::new()
        } else {
            shared
        }
    }
}

impl Flow<'_> {
    fn parameters_below(&self, block: HypothesisId, dependent: SizeId) -> u32 {
        let mut pending = self
            .lower_bounds
            .get(&dependent)
            .cloned()
            .unwrap_or_default();
        let (mut seen, mut parameters) = (FxHashSet::default(), 0);
        while let Some(ordinal) = pending.pop() {
            let base = self.graph.split_offset(ordinal).0;
            self.draft.fuel.charge(2);
            if !seen.insert(base) {
                continue;
            }
            match self.graph[base] {
                Node::OpenParameter(owner, index) if owner == block => parameters |= 1 << index,
                Node::Size(variable) => match self.draft.sizes.role(variable) {
                    Role::Instance { of, arguments } => {
                        let reached = self.reached.get(of).copied().unwrap_or(0);
                        let passed = arguments
                            .iter()
                            .zip(0_u32..)
                            .filter(|(_, index)| reached >> index & 1 == 1);
                        pending.extend(passed.map(|(argument, _)| argument));
                    }
                    Role::Free | Role::Dependent(_) => {
                        pending.extend(self.lower_bounds.get(&variable).into_iter().flatten())
                    }
                },
                _ => pending.extend(self.draft.order(self.graph).bound(base)),
            }
        }
        parameters
    }
}
