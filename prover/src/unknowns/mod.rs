//! The store of unknown types. A goal that meets one waits for it, and serves meanwhile as one of
//! its bounds. Solving an unknown hands back the tasks that it woke: nothing here applies a rule.

mod agenda;
mod bounds;
mod combine;
mod guess;
mod mutual;
mod task;
#[cfg(test)]
mod tests;
mod unification;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;
use subcert_certificate::{Binder, NodeId};

pub use agenda::Move;
pub use bounds::Urgency;
pub use guess::{Guess, Guesser, Guesses, Setting};
pub use task::{Elimination, Introduction, Parts, Task, Usage};
pub use unification::{ClassId, Head, Unifier};

use crate::derivation::{ContextId, Draft, Goal, Solutions};
use crate::graph::{Graph, Node, UnknownId};
use crate::support::{Table, index_type};

index_type!(
    /// A task that waits, or once waited, for an unknown.
    TaskId
);

struct Waiting {
    task: Task,
    on: [Option<UnknownId>; 2],
    is_resumed: bool,
}

#[derive(Default)]
struct Unknown {
    tasks: SmallVec<[TaskId; 4]>,
    /// A waiting rule will define it, so it must not be guessed.
    is_reserved: bool,
    /// It names part of a type, in `let … such that`: its first bound is its value.
    is_pattern: bool,
    /// It is the parameter of a function, whose callers may not all be in sight.
    is_input: bool,
    is_stale: bool,
    moves_to_sit_out: u32,
}

/// A change to the unknowns that can be reverted.
#[derive(Clone, Copy, Debug)]
enum Change {
    Solved(UnknownId),
    Released(UnknownId),
    Awaited(UnknownId),
    Resumed(TaskId),
}

/// A state that the store can return to.
#[derive(Clone, Copy, Debug)]
pub struct UnknownsMark {
    trail: usize,
    postponed: usize,
    explored: usize,
}

/// The tasks that waited for an unknown when it was solved. Take them by [`Unknowns::next_woken`].
#[must_use]
pub struct Woken(smallvec::IntoIter<[TaskId; 4]>);

/// The unknowns of one attempt, and the order in which to guess them.
#[derive(Default)]
pub struct Unknowns {
    table: Table<UnknownId, Unknown>,
    tasks: Table<TaskId, Waiting>,
    /// Those whose bounds have changed since they entered the agenda.
    stale: Vec<UnknownId>,
    agenda: BinaryHeap<Reverse<(Urgency, UnknownId)>>,
    /// Goals that were left to blocks with unknowns in them. The first `explored` are done.
    postponed: Vec<Goal>,
    explored: usize,
    trail: Vec<Change>,
}

impl Unknowns {
    pub fn next_id(&self) -> UnknownId {
        self.table.next_key()
    }

    pub fn ids(&self) -> impl Iterator<Item = UnknownId> + use<> {
        self.table.keys()
    }

    pub fn fresh(&mut self, graph: &mut Graph) -> NodeId {
        graph.add(Node::Unknown(self.table.push(Unknown::default())))
    }

    /// A new variable of either sort.
    pub fn fresh_of_sort(
        &mut self,
        graph: &mut Graph,
        draft: &mut Draft,
        sort: Binder,
        context: ContextId,
    ) -> NodeId {
        match sort {
            Binder::Type => self.fresh(graph),
            Binder::Ordinal => draft.sizes.fresh(graph, context),
        }
    }

    /// An unknown that is not guessed before it is [released](Self::release).
    pub fn reserve(&mut self, graph: &mut Graph) -> NodeId {
        let unknown = Unknown {
            is_reserved: true,
            ..Unknown::default()
        };
        graph.add(Node::Unknown(self.table.push(unknown)))
    }

    pub fn release(&mut self, unknown: UnknownId) {
        self.table[unknown].is_reserved = false;
        self.touch(unknown);
        self.trail.push(Change::Released(unknown));
    }

    /// Notes that an unknown is the parameter of a function, or part of one.
    pub fn mark_as_input(&mut self, graph: &Graph, ty: NodeId) -> NodeId {
        if let Some(unknown) = graph.as_unknown(ty) {
            self.table[unknown].is_input = true;
        }
        ty
    }

    pub fn set_pattern(&mut self, graph: &Graph, ty: NodeId, is_pattern: bool) {
        if let Some(unknown) = graph.as_unknown(ty) {
            self.table[unknown].is_pattern = is_pattern;
        }
    }

    pub fn is_pattern(&self, unknown: UnknownId) -> bool {
        self.table[unknown].is_pattern
    }

    pub fn is_reserved(&self, unknown: UnknownId) -> bool {
        self.table[unknown].is_reserved
    }

    /// Makes a task wait for the unknowns at the heads of its goal, and gives them: left, right.
    pub fn suspend(&mut self, graph: &Graph, task: Task) -> [Option<UnknownId>; 2] {
        let goal = task.goal();
        let (left, right) = (graph.as_unknown(goal.left), graph.as_unknown(goal.right));
        let on = match task {
            Task::Subtype(_) => [left, right],
            Task::Introduce(_) => [None, right],
            Task::Eliminate(_) => [left, None],
        };
        let id = self.tasks.push(Waiting {
            task,
            on,
            is_resumed: false,
        });
        for unknown in on.into_iter().flatten() {
            self.table[unknown].tasks.push(id);
            self.touch(unknown);
            self.trail.push(Change::Awaited(unknown));
        }
        on
    }

    /// Keeps a goal that was left to a block, to be explored for what it says of its unknowns.
    pub fn postpone(&mut self, goal: Goal) {
        self.postponed.push(goal);
    }

    /// Solves an unknown that `ty` is known not to depend on.
    pub fn solve(&mut self, solutions: &mut Solutions, unknown: UnknownId, ty: NodeId) -> Woken {
        solutions.set(unknown, Some(ty));
        self.trail.push(Change::Solved(unknown));
        Woken(self.table[unknown].tasks.clone().into_iter())
    }

    /// The next task to resume. Those not yet taken remain bounds of their other unknown.
    pub fn next_woken(&mut self, woken: &mut Woken) -> Option<Task> {
        let id = woken.0.find(|&id| !self.tasks[id].is_resumed)?;
        self.set_resumed(id, true);
        self.trail.push(Change::Resumed(id));
        Some(self.tasks[id].task)
    }

    pub fn mark(&self) -> UnknownsMark {
        UnknownsMark {
            trail: self.trail.len(),
            postponed: self.postponed.len(),
            explored: self.explored,
        }
    }

    pub fn undo(&mut self, draft: &mut Draft, mark: UnknownsMark) {
        draft.fuel.charge((self.trail.len() - mark.trail) as u64);
        for change in self.trail.split_off(mark.trail).into_iter().rev() {
            match change {
                Change::Solved(unknown) => {
                    draft.solutions.set(unknown, None);
                    self.touch(unknown);
                }
                Change::Released(unknown) => self.table[unknown].is_reserved = true,
                Change::Awaited(unknown) => {
                    self.table[unknown].tasks.pop();
                    self.touch(unknown);
                }
                Change::Resumed(task) => self.set_resumed(task, false),
            }
        }
        self.postponed.truncate(mark.postponed);
        self.explored = mark.explored;
    }

    /// Has the unknown ranked again before the next guess.
    pub fn touch(&mut self, unknown: UnknownId) {
        if !std::mem::replace(&mut self.table[unknown].is_stale, true) {
            self.stale.push(unknown);
        }
    }

    fn set_resumed(&mut self, task: TaskId, is_resumed: bool) {
        self.tasks[task].is_resumed = is_resumed;
        for unknown in self.tasks[task].on.into_iter().flatten() {
            self.touch(unknown);
        }
    }

    /// The tasks that still wait for an unknown.
    pub fn waiting_for(&self, unknown: UnknownId) -> impl Iterator<Item = Task> {
        let tasks = self.table[unknown]
            .tasks
            .iter()
            .map(|&task| &self.tasks[task]);
        tasks
            .filter(|waiting| !waiting.is_resumed)
            .map(|waiting| waiting.task)
    }
}
