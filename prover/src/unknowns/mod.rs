//! Unknown types. A goal that meets one waits for it, and serves meanwhile as one of its bounds.

mod bounds;
mod combine;
mod dependency;
mod generalise;
mod guess;
mod settle;
mod vocabulary;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;
use subcert_certificate::{Binder, NodeId};

use crate::graph::{Has, Node, UnknownId};
use crate::search::{Change, ContextId, Goal, Outcome, Search};
use crate::table::{Memo, Table, deeper, index_type};
use crate::typing::{Elimination, Introduction};
use bounds::Urgency;

index_type!(
    /// A task that waits, or once waited, for an unknown.
    TaskId
);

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

struct Waiting {
    task: Task,
    on: [Option<UnknownId>; 2],
    is_resumed: bool,
}

#[derive(Default)]
struct Unknown {
    solution: Option<NodeId>,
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

/// The unknowns of one attempt, and the order in which to guess them.
#[derive(Default)]
pub struct Unknowns {
    table: Table<UnknownId, Unknown>,
    tasks: Table<TaskId, Waiting>,
    /// Those whose bounds have changed since they entered the agenda.
    stale: Vec<UnknownId>,
    agenda: BinaryHeap<Reverse<(Urgency, UnknownId)>>,
    /// Goals that were left to blocks with unknowns in them. The first `explored` are done.
    pub postponed: Vec<Goal>,
    pub explored: usize,
    /// Whether a clash would now lead to another guess.
    pub is_guessing: bool,
    /// Whether the unknowns being settled will have users that are not in sight.
    is_generalising: bool,
    resolved: Memo,
}

impl Unknowns {
    pub fn next_id(&self) -> UnknownId {
        self.table.next_key()
    }

    fn touch(&mut self, unknown: UnknownId) {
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

    pub fn revert(&mut self, change: Change) {
        match change {
            Change::Solved(unknown) => {
                self.table[unknown].solution = None;
                self.resolved.clear();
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

    /// The tasks that still wait for an unknown.
    fn waiting_for(&self, unknown: UnknownId) -> impl Iterator<Item = Task> {
        let tasks = self.table[unknown]
            .tasks
            .iter()
            .map(|&task| &self.tasks[task]);
        tasks
            .filter(|waiting| !waiting.is_resumed)
            .map(|waiting| waiting.task)
    }
}

impl Search<'_> {
    pub fn fresh_unknown(&mut self) -> NodeId {
        let unknown = self.unknowns.table.push(Unknown::default());
        self.graph.add(Node::Unknown(unknown))
    }

    /// An unknown that only [`Self::fulfil`] solves.
    pub fn reserve_unknown(&mut self) -> NodeId {
        let unknown = self.unknowns.next_id();
        let node = self.fresh_unknown();
        self.unknowns.table[unknown].is_reserved = true;
        node
    }

    /// Notes that an unknown is the parameter of a function, or part of one.
    pub fn mark_as_input(&mut self, ty: NodeId) -> NodeId {
        if let Some(unknown) = self.as_unknown(ty) {
            self.unknowns.table[unknown].is_input = true;
        }
        ty
    }

    /// A new variable of either sort.
    pub fn fresh(&mut self, sort: Binder, context: ContextId) -> NodeId {
        match sort {
            Binder::Type => self.fresh_unknown(),
            Binder::Ordinal => self.fresh_size(context),
        }
    }

    pub fn set_pattern(&mut self, ty: NodeId, is_pattern: bool) {
        if let Some(unknown) = self.as_unknown(ty) {
            self.unknowns.table[unknown].is_pattern = is_pattern;
        }
    }

    pub fn as_unknown(&self, ty: NodeId) -> Option<UnknownId> {
        match self.graph[ty] {
            Node::Unknown(unknown) => Some(unknown),
            _ => None,
        }
    }

    pub fn solution(&self, unknown: UnknownId) -> Option<NodeId> {
        self.unknowns.table[unknown].solution
    }

    /// The type itself, or what it stands for if it is a solved unknown.
    pub fn head(&self, mut ty: NodeId) -> NodeId {
        while let Some(solution) = self
            .as_unknown(ty)
            .and_then(|unknown| self.solution(unknown))
        {
            ty = solution;
        }
        ty
    }

    /// The type with its solved unknowns replaced, outside choice operators.
    pub fn resolve(&mut self, ty: NodeId) -> NodeId {
        let ty = self.head(ty);
        if !self.graph.has(ty, Has::UNKNOWN) || self.as_unknown(ty).is_some() {
            return ty;
        }
        if let Some(known) = self.unknowns.resolved.get(ty) {
            return known;
        }
        self.charge(2);
        let mut parts = self.graph.children(ty);
        deeper(|| {
            parts
                .iter_mut()
                .for_each(|part| *part = self.resolve(*part))
        });
        let resolved = self.graph.rebuild(ty, &parts);
        self.unknowns.resolved.set(ty, resolved);
        resolved
    }

    /// Sets an unknown that `ty` is known not to depend on, and resumes what waited for it.
    pub fn assign(&mut self, unknown: UnknownId, ty: NodeId) -> Outcome<()> {
        self.unknowns.table[unknown].solution = Some(ty);
        self.unknowns.resolved.clear();
        self.record(Change::Solved(unknown));
        for task in self.unknowns.table[unknown].tasks.clone() {
            if !self.unknowns.tasks[task].is_resumed {
                self.unknowns.set_resumed(task, true);
                self.record(Change::Resumed(task));
                deeper(|| match self.unknowns.tasks[task].task {
                    Task::Subtype(goal) => self.subtype(goal),
                    Task::Introduce(introduction) => self.resume_introduction(introduction),
                    Task::Eliminate(elimination) => self.resume_elimination(elimination),
                })?;
            }
        }
        Ok(())
    }

    /// Sets an unknown unless that would define it in terms of itself, and says which.
    pub fn try_assign(&mut self, unknown: UnknownId, ty: NodeId) -> Outcome<bool> {
        if self.depends_on(ty, |_, node| node == Node::Unknown(unknown)) {
            return Ok(false);
        }
        self.assign(unknown, ty).map(|()| true)
    }

    /// Gives a reserved unknown the value `ty` if it can take it, and says whether it did.
    /// Otherwise it is from now on an unknown like any other.
    pub fn fulfil(&mut self, reserved: NodeId, ty: Option<NodeId>) -> Outcome<bool> {
        let Some(unknown) = self
            .as_unknown(reserved)
            .filter(|&u| self.solution(u).is_none())
        else {
            return Ok(false);
        };
        self.unknowns.table[unknown].is_reserved = false;
        self.unknowns.touch(unknown);
        self.record(Change::Released(unknown));
        ty.map_or(Ok(false), |ty| self.try_assign(unknown, ty))
    }

    /// Makes a task wait for the unknowns at the heads of its goal.
    pub fn suspend(&mut self, task: Task) -> Outcome<()> {
        let goal = task.goal();
        let (left, right) = (self.as_unknown(goal.left), self.as_unknown(goal.right));
        let on = match task {
            Task::Subtype(_) => [left, right],
            Task::Introduce(_) => [None, right],
            Task::Eliminate(_) => [left, None],
        };
        let id = self.unknowns.tasks.push(Waiting {
            task,
            on,
            is_resumed: false,
        });
        for unknown in on.into_iter().flatten() {
            self.unknowns.table[unknown].tasks.push(id);
            self.unknowns.touch(unknown);
            self.record(Change::Awaited(unknown));
        }
        for (unknown, other) in on.into_iter().zip([goal.right, goal.left]) {
            if let Some(unknown) = unknown.filter(|&u| self.unknowns.table[u].is_pattern)
                && self.try_assign(unknown, other)?
            {
                return Ok(());
            }
        }
        if self.strategy.is_eager() {
            self.guess_eagerly(task, on)?;
        }
        Ok(())
    }
}
