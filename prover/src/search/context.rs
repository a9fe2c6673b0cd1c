//! Contexts of positive ordinals.
//!
//! What a context holds is only needed once sizes are solved, so it may be filled in long after
//! the terms below it have been typed.

use std::rc::Rc;

use subcert_certificate::NodeId;

use super::Search;
use crate::graph::{GuardId, Node};
use crate::table::{Key, deeper, index_type};

index_type!(
    /// A context: a frame and all its ancestors.
    ContextId
);

impl ContextId {
    pub fn empty() -> Self {
        Self::at(0)
    }
}

/// One extension of a context.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub parent: Option<ContextId>,
    pub fact: Option<Fact>,
    /// Goals here only serve to find the shapes of unknown types; their sizes are ignored.
    pub is_rehearsal: bool,
    /// This is a branch for a constructor that the scrutinee cannot have.
    pub is_dead: bool,
    members: Option<Rc<[NodeId]>>,
}

/// Some ordinals that are not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    Positive(NodeId),
    /// Those that this unknown will carry under `∧` or `∨`, once a waiting rule is resumed.
    Learned(NodeId),
    Guard(GuardId),
}

/// Lets the body of a local function assume what holds wherever the function is used.
#[derive(Clone, Debug, Default)]
pub struct Guard {
    pub uses: Vec<ContextId>,
    pub members: Option<Vec<NodeId>>,
}

impl Search<'_> {
    /// A child of `parent` that `edit` has changed.
    pub fn extend(&mut self, parent: ContextId, edit: impl FnOnce(&mut Frame)) -> ContextId {
        let mut frame = Frame {
            parent: Some(parent),
            fact: None,
            members: None,
            ..self.frames[parent]
        };
        edit(&mut frame);
        self.frames.push(frame)
    }

    pub fn assume(&mut self, parent: ContextId, fact: Fact) -> ContextId {
        match fact {
            Fact::Positive(ordinal) if self.is_evidently_positive(ordinal) => parent,
            _ => self.extend(parent, |frame| frame.fact = Some(fact)),
        }
    }

    pub fn is_evidently_positive(&self, ordinal: NodeId) -> bool {
        matches!(self.graph[ordinal], Node::Infinity | Node::Successor(_))
    }

    /// The facts of `context` that its ancestor `base` lacks, latest first.
    pub fn facts_since(&self, base: ContextId, context: ContextId) -> Vec<Fact> {
        std::iter::successors(Some(context), |&frame| self.frames[frame].parent)
            .take_while(|&frame| frame != base)
            .filter_map(|frame| self.frames[frame].fact)
            .collect()
    }

    /// The ordinals of a context. Call it only when no rule is waiting and guards are closed.
    pub fn members(&mut self, context: ContextId) -> Rc<[NodeId]> {
        let Frame { parent, fact, .. } = self.frames[context];
        if let Some(known) = &self.frames[context].members {
            return Rc::clone(known);
        }
        let mut members = parent.map_or_else(Rc::default, |parent| deeper(|| self.members(parent)));
        let mut added = fact.map_or_else(Vec::new, |fact| self.ordinals_of(fact));
        added.retain(|ordinal| !members.contains(ordinal));
        if !added.is_empty() {
            self.charge(members.len() as u64);
            members = members.iter().copied().chain(added).collect();
        }
        self.frames[context].members = Some(Rc::clone(&members));
        members
    }

    pub fn ordinals_of(&self, fact: Fact) -> Vec<NodeId> {
        match fact {
            Fact::Positive(ordinal) => vec![ordinal],
            Fact::Guard(guard) => self.guards[guard].members.clone().unwrap_or_default(),
            Fact::Learned(wrapped) => {
                let (fact, inner) = match self.graph[self.head(wrapped)] {
                    Node::And(inner, ordinal) | Node::Or(inner, ordinal) => {
                        (Fact::Positive(ordinal), inner)
                    }
                    Node::Guarded(inner, guard) => (Fact::Guard(guard), inner),
                    _ => return Vec::new(),
                };
                [
                    self.ordinals_of(fact),
                    self.ordinals_of(Fact::Learned(inner)),
                ]
                .concat()
            }
        }
    }

    /// Gives each open guard the ordinals that are positive at all its outside uses.
    ///
    /// Later guards go first: a function is used by those defined after it, under their guards.
    pub fn close_guards(&mut self) {
        for guard in self.guards.keys().rev() {
            if self.guards[guard].members.is_some() {
                continue;
            }
            let mut common: Option<Vec<NodeId>> = None;
            for context in self.guards[guard].uses.clone() {
                let facts = self.facts_since(ContextId::empty(), context);
                self.charge(facts.len() as u64);
                if !facts.contains(&Fact::Guard(guard)) {
                    let here = facts.iter().flat_map(|&fact| self.ordinals_of(fact));
                    common = Some(
                        here.filter(|o| common.as_ref().is_none_or(|c| c.contains(o)))
                            .collect(),
                    );
                }
            }
            let mut members = common.unwrap_or_default();
            members.sort_unstable();
            members.dedup();
            // The guard is part of the function's type, so it cannot mention what depends on that.
            members.retain(|&ordinal| {
                !matches!(self.graph[ordinal], Node::Size(_))
                    && !self.depends_on(
                        ordinal,
                        |_, node| matches!(node, Node::Guarded(_, g) if g == guard),
                    )
            });
            self.guards[guard].members = Some(members);
        }
    }
}
