//! The ordinal order, on ordinals whose variables have tentative values.
//!
//! Each witness has at most one bound, so the ordinals above a given one form a single ladder.

use smallvec::SmallVec;
use subcert_certificate::{Entry, NodeId, Relation};

use super::{Blocks, Constraint, Demand, Draft, SizeVariables};
use crate::graph::{Graph, Node};

/// Ladders are as long as patterns are deep. This only stops a cycle among tentative values.
const LONGEST_LADDER: usize = 1 << 16;

/// The value of an ordinal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Nothing is known yet, so it may be as small as needed.
    Open,
    Finite {
        base: NodeId,
        offset: u32,
    },
    Infinite,
}

impl Level {
    pub fn exactly(base: NodeId) -> Self {
        Self::Finite { base, offset: 0 }
    }

    fn plus(self, more: u32) -> Self {
        match self {
            Self::Finite { base, offset } => Self::Finite {
                base,
                offset: offset.saturating_add(more),
            },
            same => same,
        }
    }
}

/// The witnesses that a context shows not to be zero.
pub type Positives = SmallVec<[NodeId; 8]>;

/// What an ordinal is known to be at most: `base + offset` for each rung, lowest first.
#[derive(Default)]
pub struct Ladder {
    pub rungs: SmallVec<[(NodeId, i64); 4]>,
    /// It ends at an open variable, so there may be more rungs later.
    pub is_open: bool,
}

impl Ladder {
    pub fn offset_at(&self, base: NodeId) -> Option<i64> {
        self.rungs
            .iter()
            .find(|rung| rung.0 == base)
            .map(|rung| rung.1)
    }

    pub fn shifted(mut self, by: i64) -> Self {
        self.rungs.iter_mut().for_each(|rung| rung.1 += by);
        self
    }

    /// Whether the ordinal is at most `level`, or may yet be.
    pub fn reaches(&self, level: Level) -> bool {
        match level {
            Level::Open | Level::Infinite => true,
            Level::Finite { base, offset } => self
                .offset_at(base)
                .map_or(self.is_open, |own| own <= i64::from(offset)),
        }
    }
}

/// What a context says of one ordinal among several, in the terms of a general sequent.
pub struct Standing {
    pub is_positive: bool,
    /// It is below another of them, given by position, plus an offset.
    pub below: Option<(usize, u32)>,
}

/// The order, as the derivation stands.
#[derive(Clone, Copy)]
pub struct Order<'d> {
    graph: &'d Graph,
    sizes: &'d SizeVariables,
    blocks: &'d Blocks,
}

impl Draft<'_> {
    pub fn order<'d>(&'d self, graph: &'d Graph) -> Order<'d> {
        Order {
            graph,
            sizes: &self.sizes,
            blocks: &self.blocks,
        }
    }
}

impl Order<'_> {
    pub fn level(&self, ordinal: NodeId) -> Level {
        let (base, offset) = self.graph.split_offset(ordinal);
        let level = match self.graph[base] {
            Node::Infinity => Level::Infinite,
            Node::Size(variable) => match self.sizes.definition(self.graph, variable) {
                Level::Finite { base, offset } => self.level(base).plus(offset),
                other => other,
            },
            _ => Level::exactly(base),
        };
        level.plus(offset)
    }

    pub fn bound(&self, witness: NodeId) -> Option<NodeId> {
        match self.graph[witness] {
            Node::OrdinalWitness { of, .. } => match self.graph[of] {
                Node::Recursive { size, .. } => Some(size),
                _ => None,
            },
            Node::Parameter { bound, .. } => bound,
            Node::OpenParameter(hypothesis, index) => {
                self.blocks[hypothesis].parameters[index as usize].bound
            }
            _ => None,
        }
    }

    /// The members of a context, and the bounds of those.
    pub fn positives(&self, members: &[NodeId]) -> Positives {
        let mut positives = Positives::new();
        for &member in members {
            let mut next = Some(member);
            while let Some(Level::Finite { base, offset: 0 }) =
                next.map(|ordinal| self.level(ordinal))
            {
                // Searching from the end finds the parent of a nested pattern at once.
                if positives.iter().rev().any(|&known| known == base) {
                    break;
                }
                positives.push(base);
                next = self.bound(base);
            }
        }
        positives
    }

    pub fn ladder(&self, positives: &Positives, level: Level) -> Ladder {
        let mut ladder = Ladder::default();
        let (mut level, mut height) = (level, 0);
        while let Level::Finite { base, offset } = level {
            height += i64::from(offset);
            ladder.rungs.push((base, height));
            let bound = self
                .bound(base)
                .filter(|_| ladder.rungs.len() < LONGEST_LADDER);
            level = bound.map_or(Level::Infinite, |bound| self.level(bound));
            if matches!(level, Level::Finite { base, offset } if offset > 0 || positives.contains(&base))
            {
                height -= 1;
            }
        }
        ladder.is_open = level == Level::Open;
        ladder
    }

    /// The ladder of the least value that the constraint allows its upper side.
    pub fn least_upper(&self, constraint: &Constraint, members: &[NodeId]) -> Ladder {
        let gap = i64::from(constraint.demand != Demand::AtMost);
        let level = self.level(constraint.lower);
        // Most ordinals have no bound, and then the context does not matter.
        let has_bound = matches!(level, Level::Finite { base, .. } if self.bound(base).is_some());
        let positives = if has_bound {
            self.positives(members)
        } else {
            Positives::new()
        };
        self.ladder(&positives, level).shifted(gap)
    }

    /// Whether the constraint holds, or may once the open variables have values.
    pub fn holds(&self, constraint: &Constraint, members: &[NodeId]) -> bool {
        match (constraint.demand, self.level(constraint.upper)) {
            (Demand::Positive, Level::Finite { base, offset: 0 }) => {
                self.positives(members).contains(&base)
                    || members
                        .iter()
                        .any(|&member| self.level(member) == Level::Open)
            }
            (Demand::Positive, _) => true,
            (Demand::Bounded, Level::Infinite) => false,
            (_, upper) => self.least_upper(constraint, members).reaches(upper),
        }
    }

    /// Whether `mono` applies to these sizes.
    pub fn is_at_most(&self, members: &[NodeId], lower: NodeId, upper: NodeId) -> bool {
        self.ladder(&self.positives(members), self.level(lower))
            .reaches(self.level(upper))
    }

    /// The finite entries of a call's matrix, by row and then column.
    pub fn matrix(&self, members: &[NodeId], rows: &[NodeId], columns: &[NodeId]) -> Vec<Entry> {
        let positives = self.positives(members);
        let mut entries = Vec::new();
        for (column, &argument) in columns.iter().enumerate() {
            for (base, offset) in self.ladder(&positives, self.level(argument)).rungs {
                let relation = if offset < 0 {
                    Relation::Less
                } else {
                    Relation::AtMost
                };
                if let Some(row) = rows
                    .iter()
                    .position(|&row| row == base)
                    .filter(|_| offset <= 0)
                {
                    entries.push(Entry {
                        row: row as u8,
                        column: column as u8,
                        relation,
                    });
                }
            }
        }
        entries.sort_unstable_by_key(|entry| (entry.row, entry.column));
        entries
    }

    /// How each of some distinct witnesses stands to the others.
    pub fn relations(&self, members: &[NodeId], witnesses: &[NodeId]) -> Vec<Standing> {
        let positives = self.positives(members);
        let standing = |&witness: &NodeId| {
            let ladder = self.ladder(&positives, Level::exactly(witness));
            let below = ladder.rungs[1..].iter().find_map(|&(base, offset)| {
                let other = witnesses.iter().position(|&other| other == base)?;
                // A bound only gives `<` back if it is known to be positive.
                let is_strict = offset < 0 && positives.contains(&base);
                Some((
                    other,
                    if is_strict {
                        0
                    } else {
                        offset.max(0) as u32 + 1
                    },
                ))
            });
            Standing {
                is_positive: positives.contains(&witness),
                below,
            }
        };
        witnesses.iter().map(standing).collect()
    }
}
