//! Size variables and the constraints on them, which are solved together once shapes are known.

mod loosen;
mod need;
mod order;
mod seed;
mod solver;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::NodeId;

pub use order::Level;
pub use solver::Interest;

use crate::graph::{Has, HypothesisId, Node, SizeId};
use crate::recursion::CallId;
use crate::search::{ContextId, Fact, Origin, Search};
use crate::table::{Key, Table, index_type};

index_type!(
    /// One constraint on sizes.
    ConstraintId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// `lower ≤ upper`, or `upper` is infinite: what `mono` asks.
    AtMost,
    /// `lower < upper`, or `upper` is infinite: what `μ_r` and `ν_l` ask.
    Below,
    /// `lower < upper` in the ordinal order, where ∞ is not special: what a call asks.
    Bounded,
    /// `upper` is not zero.
    Positive,
}

#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub context: ContextId,
    pub lower: NodeId,
    pub upper: NodeId,
    pub demand: Demand,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
enum Role {
    Free,
    /// Part of that hypothesis, and free to be one of its parameters.
    Dependent(HypothesisId),
    /// A dependent as one call sees it: computed, never solved.
    Instance {
        of: SizeId,
        arguments: Rc<[NodeId]>,
    },
}

struct SizeVariable {
    level: Level,
    role: Role,
    context: ContextId,
}

#[derive(Default)]
pub struct Sizes {
    variables: Table<SizeId, SizeVariable>,
    constraints: Table<ConstraintId, Constraint>,
    /// Where the next round of solving starts; all before is final.
    open: Frontier,
    /// Witnesses that depend on no variable still to be solved, so that any may mention them.
    settled: FxHashSet<NodeId>,
}

#[derive(Clone, Copy, Debug)]
struct Frontier {
    variable: SizeId,
    constraint: ConstraintId,
    call: CallId,
}

impl Default for Frontier {
    fn default() -> Self {
        Self {
            variable: Key::at(0),
            constraint: Key::at(0),
            call: Key::at(0),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct SizesMark {
    constraint: ConstraintId,
    open: Frontier,
}

impl Sizes {
    pub fn mark(&self) -> SizesMark {
        SizesMark {
            constraint: self.constraints.next_key(),
            open: self.open,
        }
    }

    pub fn undo(&mut self, mark: SizesMark) {
        self.constraints.truncate(mark.constraint);
        self.open = mark.open;
    }

    /// The ordinals that the variable's value is made from.
    pub fn push_ingredients(&self, variable: SizeId, ingredients: &mut Vec<NodeId>) {
        let SizeVariable { level, role, .. } = &self.variables[variable];
        if let Role::Instance { of, arguments } = role {
            ingredients.extend(arguments.iter());
            self.push_ingredients(*of, ingredients);
        } else if let Level::Finite { base, .. } = level {
            ingredients.push(*base);
        }
    }

    /// Whether the node is the variable, or an instance of it.
    fn stands_for(&self, node: Node, variable: SizeId) -> bool {
        let Node::Size(other) = node else {
            return false;
        };
        other == variable
            || matches!(self.variables[other].role, Role::Instance { of, .. } if of == variable)
    }
}

impl Search<'_> {
    fn add_size(&mut self, role: Role, context: ContextId) -> (SizeId, NodeId) {
        let variable = self.sizes.variables.push(SizeVariable {
            level: Level::Open,
            role,
            context,
        });
        (variable, self.graph.add(Node::Size(variable)))
    }

    pub fn fresh_size(&mut self, context: ContextId) -> NodeId {
        self.add_size(Role::Free, context).1
    }

    pub fn dependent_size(
        &mut self,
        hypothesis: HypothesisId,
        context: ContextId,
    ) -> (SizeId, NodeId) {
        self.add_size(Role::Dependent(hypothesis), context)
    }

    pub fn instance_of_size(
        &mut self,
        of: SizeId,
        arguments: &Rc<[NodeId]>,
        context: ContextId,
    ) -> NodeId {
        let arguments = Rc::clone(arguments);
        self.add_size(Role::Instance { of, arguments }, context).1
    }

    fn require(&mut self, constraint: Constraint) {
        let is_trivial =
            constraint.demand != Demand::Bounded && self.graph.is_infinite(constraint.upper);
        if !is_trivial && !self.frames[constraint.context].is_rehearsal {
            self.sizes.constraints.push(constraint);
        }
    }

    pub fn require_at_most(
        &mut self,
        context: ContextId,
        lower: NodeId,
        upper: NodeId,
        origin: Origin,
    ) {
        if lower != upper {
            self.require(Constraint {
                context,
                lower,
                upper,
                demand: Demand::AtMost,
                origin,
            });
        }
    }

    pub fn require_below(
        &mut self,
        context: ContextId,
        lower: NodeId,
        upper: NodeId,
        origin: Origin,
    ) {
        if self.graph[upper] != Node::Successor(lower) {
            self.require(Constraint {
                context,
                lower,
                upper,
                demand: Demand::Below,
                origin,
            });
        }
    }

    pub fn require_bounded(
        &mut self,
        context: ContextId,
        lower: NodeId,
        upper: NodeId,
        origin: Origin,
    ) {
        self.require(Constraint {
            context,
            lower,
            upper,
            demand: Demand::Bounded,
            origin,
        });
    }

    pub fn require_positive(&mut self, context: ContextId, ordinal: NodeId, origin: Origin) {
        /// Nearly always, the rule just above has added the ordinal.
        const RECENT_FRAMES: usize = 8;
        let frames = std::iter::successors(Some(context), |&frame| self.frames[frame].parent);
        if !frames
            .take(RECENT_FRAMES)
            .any(|frame| self.frames[frame].fact == Some(Fact::Positive(ordinal)))
        {
            self.require(Constraint {
                context,
                lower: ordinal,
                upper: ordinal,
                demand: Demand::Positive,
                origin,
            });
        }
    }

    /// The ordinal that a pattern's `variable` was first compared with since `mark`.
    pub fn matched_size(&self, variable: NodeId, mark: SizesMark) -> Option<NodeId> {
        let constraints = self
            .sizes
            .constraints
            .keys_from(mark.constraint)
            .map(|id| self.sizes.constraints[id]);
        let compared = constraints.filter(|constraint| constraint.demand == Demand::AtMost);
        compared
            .flat_map(|c| [(c.lower, c.upper), (c.upper, c.lower)])
            .find_map(|(mut pattern, mut size)| {
                while let (Node::Successor(left), Node::Successor(right)) =
                    (self.graph[pattern], self.graph[size])
                {
                    (pattern, size) = (left, right);
                }
                (pattern == variable && !self.graph.is_infinite(size)).then_some(size)
            })
    }

    /// What a solved variable stands for. It may mention other variables.
    pub fn value_of_size(&mut self, variable: SizeId) -> NodeId {
        match self.definition(variable) {
            Level::Finite { base, offset } => self.graph.plus(base, offset),
            Level::Open | Level::Infinite => self.graph.infinity(),
        }
    }

    /// The type with its size variables replaced by their values, outside choice operators.
    pub fn with_solved_sizes(&mut self, mut ty: NodeId) -> NodeId {
        while self.graph.has(ty, Has::SIZE_VARIABLE) {
            let variables = self
                .graph
                .collect(ty, Has::SIZE_VARIABLE, |node| matches!(node, Node::Size(_)));
            let mut values = FxHashMap::default();
            for node in variables {
                if let Node::Size(variable) = self.graph[node] {
                    values.insert(node, self.value_of_size(variable));
                }
            }
            ty = self.graph.replace_sizes(ty, &values);
        }
        ty
    }
}
