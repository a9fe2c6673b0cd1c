//! What the waiting tasks say about an unknown, and how safe it is to guess it now.

use smallvec::SmallVec;
use subcert_certificate::NodeId;

use super::{Guesser, Task};
use crate::derivation::Origin;
use crate::graph::{Node, Side, UnknownId};

/// The bounds on one side of an unknown: the lower ones are on the left.
#[derive(Default)]
pub struct OneSide {
    /// Types from subtyping goals.
    pub types: SmallVec<[NodeId; 2]>,
    /// What terms are built as (on the left) or taken apart as (on the right).
    pub shapes: SmallVec<[NodeId; 2]>,
    /// Other unknowns, whose solutions will be bounds too.
    pub links: SmallVec<[UnknownId; 2]>,
}

#[derive(Default)]
pub struct Bounds {
    pub lower: OneSide,
    pub upper: OneSide,
    /// For each `case` with a default: its branches, and the unknown that the default receives.
    pub open_cases: Vec<(NodeId, NodeId)>,
    pub origin: Option<Origin>,
}

impl Bounds {
    pub fn on(&self, side: Side) -> &OneSide {
        match side {
            Side::Left => &self.lower,
            Side::Right => &self.upper,
        }
    }
}

/// The order in which unknowns are guessed: those that later bounds can least surprise go first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// All bounds of one side are in, and one is a type that somebody wrote.
    Declared,
    /// One bound is such a type, but links will bring more.
    Suggested,
    /// All lower bounds are in, so their join will do.
    Built,
    /// Only the ways in which it is taken apart are known.
    Used,
    /// Some lower bounds are in.
    PartlyBuilt,
    /// It is only related to other unknowns.
    Linked,
    /// It only waits for reserved unknowns.
    Idle,
}

impl Guesser<'_, '_> {
    pub(super) fn bounds(&mut self, unknown: UnknownId) -> Bounds {
        self.draft
            .fuel
            .charge(self.unknowns.table[unknown].tasks.len() as u64 / 4);
        let mut bounds = Bounds::default();
        for task in self.unknowns.waiting_for(unknown) {
            bounds.origin = bounds.origin.or(Some(task.goal().origin));
            match task {
                Task::Introduce(introduction) => bounds.lower.shapes.push(introduction.shape),
                Task::Eliminate(elimination) => match elimination.parts.rest {
                    Some(rest) => bounds.open_cases.push((elimination.parts.shape, rest)),
                    None => bounds.upper.shapes.push(elimination.parts.shape),
                },
                Task::Subtype(goal) => {
                    let (side, known, other) = if self.graph.as_unknown(goal.right) == Some(unknown)
                    {
                        (
                            Side::Left,
                            &mut bounds.lower,
                            self.draft.solutions.head(self.graph, goal.left),
                        )
                    } else {
                        (
                            Side::Right,
                            &mut bounds.upper,
                            self.draft.solutions.bare(self.graph, goal.right),
                        )
                    };
                    match self.graph.as_unknown(other) {
                        Some(link) if link != unknown => known.links.push(link),
                        // `∀X.X` below, or `∃X.X` above, says nothing.
                        None if !self.graph.is_extreme(side, other) => known.types.push(other),
                        _ => {}
                    }
                }
            }
        }
        bounds
    }

    /// Whether the type cannot be rebuilt from the way its values are made and used.
    pub(super) fn is_nominal(&self, ty: NodeId) -> bool {
        !matches!(
            self.graph[ty],
            Node::Arrow(..) | Node::Product { .. } | Node::Sum(_)
        )
    }

    /// None if the unknown is not to be guessed, or nothing waits for it.
    pub fn urgency(&mut self, unknown: UnknownId) -> Option<Urgency> {
        if self.draft.solutions.get(unknown).is_some() || self.unknowns.is_reserved(unknown) {
            return None;
        }
        let Bounds {
            lower,
            upper,
            open_cases,
            origin,
        } = self.bounds(unknown);
        origin?;
        let has_nominal_lower = lower.types.iter().any(|&ty| self.is_nominal(ty));
        let has_upper = !upper.types.is_empty();
        let has_lower = !lower.types.is_empty() || !lower.shapes.is_empty();
        let mut links = lower.links.iter().chain(&upper.links);
        Some(
            if has_upper && upper.links.is_empty() || has_nominal_lower && lower.links.is_empty() {
                Urgency::Declared
            } else if has_upper || has_nominal_lower {
                Urgency::Suggested
            } else if has_lower && lower.links.is_empty() {
                Urgency::Built
            } else if !upper.shapes.is_empty() {
                Urgency::Used
            } else if has_lower || !open_cases.is_empty() {
                Urgency::PartlyBuilt
            } else if links.any(|&link| !self.unknowns.table[link].is_reserved) {
                Urgency::Linked
            } else {
                Urgency::Idle
            },
        )
    }
}
