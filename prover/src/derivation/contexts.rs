//! Contexts of positive ordinals.
//!
//! What a context holds is only needed once sizes are solved, so it may be filled in long after
//! the terms below it have been typed.

use std::cell::OnceCell;
use std::rc::Rc;

use subcert_certificate::NodeId;

use super::Draft;
use crate::graph::{Graph, GuardId, Node};
use crate::support::{Key, Table, deeper, index_type};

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
struct Frame {
    parent: Option<ContextId>,
    fact: Option<Fact>,
    /// Goals here only serve to find the shapes of unknown types; their sizes are ignored.
    is_rehearsal: bool,
    /// This is a branch for a constructor that the scrutinee cannot have.
    is_dead: bool,
    members: OnceCell<Rc<[NodeId]>>,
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
struct Guard {
    uses: Vec<ContextId>,
    members: Option<Vec<NodeId>>,
}

pub struct Contexts {
    frames: Table<ContextId, Frame>,
    guards: Table<GuardId, Guard>,
}

impl Contexts {
    /// Holds only [`ContextId::empty`].
    pub fn new() -> Self {
        let mut frames = Table::default();
        frames.push(Frame::default());
        Self {
            frames,
            guards: Table::default(),
        }
    }

    /// A child of `parent` that `edit` has changed.
    fn extend(&mut self, parent: ContextId, edit: impl FnOnce(&mut Frame)) -> ContextId {
        let mut frame = Frame {
            parent: Some(parent),
            fact: None,
            members: OnceCell::new(),
            ..self.frames[parent]
        };
        edit(&mut frame);
        self.frames.push(frame)
    }

    pub fn assume(&mut self, graph: &Graph, parent: ContextId, fact: Fact) -> ContextId {
        match fact {
            Fact::Positive(ordinal) if graph.is_evidently_positive(ordinal) => parent,
            _ => self.extend(parent, |frame| frame.fact = Some(fact)),
        }
    }

    /// A context whose goals only serve to find the shapes of unknown types.
    pub fn rehearsal(&mut self, parent: ContextId) -> ContextId {
        self.extend(parent, |frame| frame.is_rehearsal = true)
    }

    /// The context of a branch that cannot be taken.
    pub fn dead(&mut self, parent: ContextId) -> ContextId {
        self.extend(parent, |frame| frame.is_dead = true)
    }

    pub fn is_rehearsal(&self, context: ContextId) -> bool {
        self.frames[context].is_rehearsal
    }

    pub fn is_dead(&self, context: ContextId) -> bool {
        self.frames[context].is_dead
    }

    /// The context and its ancestors, latest first.
    fn lineage(&self, context: ContextId) -> impl Iterator<Item = ContextId> {
        std::iter::successors(Some(context), |&frame| self.frames[frame].parent)
    }

    /// Whether a context has more than `frames` ancestors.
    pub fn is_deeper(&self, context: ContextId, frames: usize) -> bool {
        self.lineage(context).nth(frames + 1).is_some()
    }

    /// The facts of `context` that its ancestor `base` lacks, latest first.
    pub fn facts_since(&self, base: ContextId, context: ContextId) -> Vec<Fact> {
        let since = self.lineage(context).take_while(|&frame| frame != base);
        since.filter_map(|frame| self.frames[frame].fact).collect()
    }

    /// A quick test: nearly always, the rule just above one that needs an ordinal has added it.
    pub fn just_assumed(&self, context: ContextId, ordinal: NodeId) -> bool {
        const RECENT_FRAMES: usize = 8;
        let mut recent = self.lineage(context).take(RECENT_FRAMES);
        recent.any(|frame| self.frames[frame].fact == Some(Fact::Positive(ordinal)))
    }

    pub fn add_guard(&mut self) -> GuardId {
        self.guards.push(Guard::default())
    }

    /// Notes that the guarded function is used in `context`.
    pub fn use_guard(&mut self, guard: GuardId, context: ContextId) {
        if !self.is_rehearsal(context) {
            self.guards[guard].uses.push(context);
        }
    }

    /// The ordinals of a guard; none while it is open.
    pub fn guarded_by(&self, guard: GuardId) -> &[NodeId] {
        self.guards[guard].members.as_deref().unwrap_or_default()
    }
}

impl Draft<'_> {
    /// The ordinals of a context. Call it only when no rule is waiting and guards are closed.
    pub fn members(&self, graph: &Graph, context: ContextId) -> Rc<[NodeId]> {
        let frame = &self.contexts.frames[context];
        let members = frame.members.get_or_init(|| {
            let inherited = frame
                .parent
                .map_or_else(Rc::default, |parent| deeper(|| self.members(graph, parent)));
            let mut added = frame
                .fact
                .map_or_else(Vec::new, |fact| self.ordinals_of(graph, fact));
            added.retain(|ordinal| !inherited.contains(ordinal));
            if added.is_empty() {
                return inherited;
            }
            self.fuel.charge(inherited.len() as u64);
            inherited.iter().copied().chain(added).collect()
        });
        Rc::clone(members)
    }

    pub(super) fn ordinals_of(&self, graph: &Graph, fact: Fact) -> Vec<NodeId> {
        match fact {
            Fact::Positive(ordinal) => vec![ordinal],
            Fact::Guard(guard) => self.contexts.guarded_by(guard).to_vec(),
            Fact::Learned(wrapped) => {
                let (fact, inner) = match graph[self.solutions.head(graph, wrapped)] {
                    Node::And(inner, ordinal) | Node::Or(inner, ordinal) => {
                        (Fact::Positive(ordinal), inner)
                    }
                    Node::Guarded(inner, guard) => (Fact::Guard(guard), inner),
                    _ => return Vec::new(),
                };
                [
                    self.ordinals_of(graph, fact),
                    self.ordinals_of(graph, Fact::Learned(inner)),
                ]
                .concat()
            }
        }
    }

    /// Gives each open guard the ordinals that are positive at all its outside uses.
    ///
    /// Later guards go first: a function is used by those defined after it, under their guards.
    pub fn close_guards(&mut self, graph: &Graph) {
        for guard in self.contexts.guards.keys().rev() {
            if self.contexts.guards[guard].members.is_some() {
                continue;
            }
            let mut common: Option<Vec<NodeId>> = None;
            for context in self.contexts.guards[guard].uses.clone() {
                let facts = self.contexts.facts_since(ContextId::empty(), context);
                self.fuel.charge(facts.len() as u64);
                if !facts.contains(&Fact::Guard(guard)) {
                    let here = facts.iter().flat_map(|&fact| self.ordinals_of(graph, fact));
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
                (self.sizes.are_layered() || !matches!(graph[ordinal], Node::Size(_)))
                    && !self.depends_on(
                        graph,
                        ordinal,
                        |node| matches!(node, Node::Guarded(_, g) if g == guard),
                    )
            });
            self.contexts.guards[guard].members = Some(members);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::derivation::blank;
    use crate::graph::UnknownId;

    fn ordinals<const N: usize>(graph: &mut Graph) -> [NodeId; N] {
        let infinity = graph.infinity();
        std::array::from_fn(|index| {
            let bound = graph.plus(infinity, index as u32);
            graph.anything_below(bound)
        })
    }

    fn assume_all(graph: &Graph, draft: &mut Draft, ordinals: &[NodeId]) -> ContextId {
        ordinals
            .iter()
            .fold(ContextId::empty(), |context, &ordinal| {
                draft
                    .contexts
                    .assume(graph, context, Fact::Positive(ordinal))
            })
    }

    #[test]
    fn a_context_lists_once_each_ordinal_that_is_not_positive_anyway() {
        let (mut graph, mut draft, _) = blank();
        let [a, b] = ordinals(&mut graph);
        let evident = [graph.infinity(), graph.plus(b, 1)];
        let context = assume_all(&graph, &mut draft, &[a, evident[0], b, evident[1], a]);
        assert_eq!(*draft.members(&graph, context), [a, b]);
    }

    #[test]
    fn a_context_learns_from_an_unknown_that_is_solved_later() {
        let (mut graph, mut draft, _) = blank();
        let [a] = ordinals(&mut graph);
        let unknown = UnknownId::at(0);
        let learned = Fact::Learned(graph.add(Node::Unknown(unknown)));
        let context = draft.contexts.assume(&graph, ContextId::empty(), learned);
        let unit = graph.unit();
        draft
            .solutions
            .set(unknown, Some(graph.add(Node::And(unit, a))));
        assert_eq!(*draft.members(&graph, context), [a]);
    }

    #[test]
    fn a_guard_holds_what_all_its_real_outside_uses_know() {
        let (mut graph, mut draft, _) = blank();
        let [a, b, c] = ordinals(&mut graph);
        let guard = draft.contexts.add_guard();
        let uses = [
            assume_all(&graph, &mut draft, &[a, b]),
            assume_all(&graph, &mut draft, &[c, b]),
            draft.contexts.rehearsal(ContextId::empty()),
            draft
                .contexts
                .assume(&graph, ContextId::empty(), Fact::Guard(guard)),
        ];
        uses.iter()
            .for_each(|&context| draft.contexts.use_guard(guard, context));
        draft.close_guards(&graph);
        assert_eq!(*draft.members(&graph, uses[3]), [b]);
    }
}
