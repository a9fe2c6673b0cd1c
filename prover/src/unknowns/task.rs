//! The work that may wait for an unknown. The store reads it as a bound; the rules resume it.

use subcert_certificate::{NodeId, TextId};

use crate::derivation::{ContextId, Goal};
use crate::graph::FieldsId;

/// Work that needs to know the head of an unknown.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    Subtype(Goal),
    Introduce(Introduction),
    Eliminate(Elimination),
}

impl Task {
    pub fn goal(self) -> Goal {
        match self {
            Self::Subtype(goal)
            | Self::Introduce(Introduction { goal, .. })
            | Self::Eliminate(Elimination { goal, .. }) => goal,
        }
    }
}

/// The subtyping premise of an introduction rule, with its expected type opened.
#[derive(Clone, Copy, Debug)]
pub struct Introduction {
    /// Its left side is reserved for `shape ∨ γ₀`.
    pub goal: Goal,
    pub shape: NodeId,
    /// The context of the rule.
    pub base: ContextId,
    /// Only a weakly normal term may learn γ₀.
    pub learns: bool,
}

/// A premise `t ∈ A ⊂ shape ∧ γ₀` that waits for the head of `A`.
#[derive(Clone, Copy, Debug)]
pub struct Elimination {
    /// Its right side is reserved for `shape ∧ γ₀`.
    pub goal: Goal,
    pub parts: Parts,
    pub usage: Usage,
    /// The context of the rule.
    pub base: ContextId,
}

/// What is done to the value.
#[derive(Clone, Copy, Debug)]
pub enum Usage {
    /// Only a weakly normal argument may be typed under γ₀.
    Apply {
        argument_is_normal: bool,
    },
    Project(TextId),
    Match {
        branches: FieldsId,
        has_default: bool,
        /// Whether the branches are typed under γ₀.
        learns: bool,
    },
}

impl Usage {
    pub fn learns(self) -> bool {
        match self {
            Self::Apply { argument_is_normal } => argument_is_normal,
            Self::Project(_) => false,
            Self::Match { learns, .. } => learns,
        }
    }
}

/// The types that the rule's other premises and its conclusion use.
#[derive(Clone, Copy, Debug)]
pub struct Parts {
    /// An arrow, a product with one field, or the sum of the branches' constructors.
    pub shape: NodeId,
    /// The sum of the constructors left to a default branch.
    pub rest: Option<NodeId>,
}
