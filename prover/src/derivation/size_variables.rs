//! The ordinals that size variables stand for so far, and what may be asked of them.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;

use super::{ContextId, Level, Origin};
use crate::graph::{Graph, Has, HypothesisId, Node, SizeId};
use crate::support::Table;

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
pub enum Role {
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
pub struct SizeVariables {
    table: Table<SizeId, SizeVariable>,
    /// Without recursion or a stated size, every ∞ may stay ∞, and needs no variable.
    matter: bool,
    /// Whether the attempt is structural: a recursive type has one size for each of its layers.
    are_layered: bool,
    /// The variables whose definitions were read, so that the solver knows what depends on them.
    reads: RefCell<Vec<SizeId>>,
}

impl SizeVariables {
    pub fn new(are_layered: bool) -> Self {
        Self {
            are_layered,
            ..Self::default()
        }
    }

    /// See [`Graph::resize_layers`].
    pub fn are_layered(&self) -> bool {
        self.are_layered
    }

    pub fn add(&mut self, role: Role, context: ContextId) -> SizeId {
        self.table.push(SizeVariable {
            level: Level::Open,
            role,
            context,
        })
    }

    pub fn fresh(&mut self, graph: &mut Graph, context: ContextId) -> NodeId {
        graph.add(Node::Size(self.add(Role::Free, context)))
    }

    pub fn next_id(&self) -> SizeId {
        self.table.next_key()
    }

    pub fn ids_from(&self, first: SizeId) -> impl Iterator<Item = SizeId> + use<> {
        self.table.keys_from(first)
    }

    pub fn role(&self, variable: SizeId) -> &Role {
        &self.table[variable].role
    }

    pub fn context(&self, variable: SizeId) -> ContextId {
        self.table[variable].context
    }

    pub fn level(&self, variable: SizeId) -> Level {
        self.table[variable].level
    }

    /// For the size solver alone.
    pub fn set_level(&mut self, variable: SizeId, level: Level) {
        self.table[variable].level = level;
    }

    /// Whether an ∞ is worth a variable.
    pub fn matter(&self) -> bool {
        self.matter
    }

    pub fn matter_if(&mut self, reason: bool) {
        self.matter |= reason;
    }

    pub fn forget_reads(&mut self) {
        self.reads.get_mut().clear();
    }

    /// Takes one of the variables read since [`Self::forget_reads`].
    pub fn pop_read(&mut self) -> Option<SizeId> {
        self.reads.get_mut().pop()
    }

    /// The ordinals that the variable's value is made from.
    pub(super) fn push_ingredients(&self, variable: SizeId, ingredients: &mut Vec<NodeId>) {
        let SizeVariable { level, role, .. } = &self.table[variable];
        if let Role::Instance { of, arguments } = role {
            ingredients.extend(arguments.iter());
            self.push_ingredients(*of, ingredients);
        } else if let Level::Finite { base, .. } = level {
            ingredients.push(*base);
        }
    }

    /// Whether the node is the variable, or an instance of it.
    pub fn stands_for(&self, node: Node, variable: SizeId) -> bool {
        let Node::Size(other) = node else {
            return false;
        };
        other == variable
            || matches!(self.table[other].role, Role::Instance { of, .. } if of == variable)
    }

    /// The variable's level, or for an instance that of its dependent at the call's arguments.
    pub(super) fn definition(&self, graph: &Graph, variable: SizeId) -> Level {
        self.reads.borrow_mut().push(variable);
        let Role::Instance { of, arguments } = self.role(variable) else {
            return self.level(variable);
        };
        match self.definition(graph, *of) {
            Level::Finite { base, offset } => {
                let argument = self
                    .own_parameter(*of, graph[base])
                    .map(|index| arguments[index]);
                Level::Finite {
                    base: argument.unwrap_or(base),
                    offset,
                }
            }
            other => other,
        }
    }

    /// The position of `ordinal` among the parameters that a dependent may be solved by.
    pub fn own_parameter(&self, variable: SizeId, ordinal: Node) -> Option<usize> {
        match (self.role(variable), ordinal) {
            (&Role::Dependent(own), Node::OpenParameter(hypothesis, index))
                if own == hypothesis =>
            {
                Some(index as usize)
            }
            _ => None,
        }
    }

    /// What a solved variable stands for. It may mention other variables.
    pub fn value(&self, graph: &mut Graph, variable: SizeId) -> NodeId {
        match self.definition(graph, variable) {
            Level::Finite { base, offset } => graph.plus(base, offset),
            Level::Open | Level::Infinite => graph.infinity(),
        }
    }

    /// The type with its size variables replaced by their values, outside choice operators.
    pub fn solved(&self, graph: &mut Graph, mut ty: NodeId) -> NodeId {
        while graph.has(ty, Has::SIZE_VARIABLE) {
            let mut values = FxHashMap::default();
            for node in graph.collect(ty, Has::SIZE_VARIABLE, |node| matches!(node, Node::Size(_)))
            {
                if let Node::Size(variable) = graph[node] {
                    values.insert(node, self.value(graph, variable));
                }
            }
            ty = graph.replace_sizes(ty, &values);
        }
        ty
    }
}
