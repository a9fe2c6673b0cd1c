//! Turning the unknowns that nothing constrains into universal quantifiers.

use std::cell::RefCell;

use rustc_hash::FxHashSet;
use subcert_certificate::{Binder, NodeId};

use super::Task;
use crate::graph::{Has, Node, Sort, UnknownId};
use crate::search::{Outcome, Search};

impl Search<'_> {
    /// Settles the unknowns from `first` on, and quantifies `ty`, the type of `term`, over those
    /// that stay free. Each becomes the witness that `∀_r` will make for it, so that the result
    /// follows from `ty` by subtyping.
    pub fn generalise(&mut self, term: NodeId, ty: NodeId, first: UnknownId) -> Outcome<NodeId> {
        let anchored = self.anchored(first);
        self.unknowns.is_generalising = true;
        self.settle_only(&|unknown| unknown >= first && !anchored.contains(&unknown))?;
        self.unknowns.is_generalising = false;
        let anchored = self.anchored(first);
        let ty = self.resolve(ty);
        let is_local =
            |node| matches!(node, Node::Unknown(u) if u >= first && !anchored.contains(&u));
        let mut free = self.graph.collect(ty, Has::UNKNOWN, is_local);
        let body = self
            .graph
            .abstract_over(ty, Sort::Type, &free, Has::UNKNOWN);
        // One that a witness in the type depends on cannot be bound. The walk finds them all at once.
        let captured = RefCell::new(FxHashSet::default());
        self.depends_on(body, |_, node| {
            captured.borrow_mut().insert(node);
            false
        });
        free.retain(|&unknown| !captured.borrow().contains(&self.graph[unknown]));
        free.reverse();
        let body = self
            .graph
            .abstract_over(ty, Sort::Type, &free, Has::UNKNOWN);
        let general = free.iter().fold(body, |inner, _| {
            self.graph.add(Node::Forall(Binder::Type, inner))
        });
        let mut opened = general;
        for &unknown in free.iter().rev() {
            self.spend(1)?;
            let witness = self.witness_of(term, opened);
            opened = self.graph.instantiate(opened, witness);
            if let Some(unknown) = self.as_unknown(unknown) {
                self.try_assign(unknown, witness)?;
            }
        }
        Ok(general)
    }

    /// The unknowns from `first` on that the older ones may still have a say in.
    fn anchored(&mut self, first: UnknownId) -> FxHashSet<UnknownId> {
        let mut anchored = FxHashSet::default();
        let mut pending: Vec<UnknownId> = self
            .unknowns
            .table
            .keys()
            .take_while(|&u| u < first)
            .collect();
        while let Some(unknown) = pending.pop() {
            self.charge(1);
            let mut types: Vec<NodeId> = self.solution(unknown).into_iter().collect();
            for task in self.unknowns.waiting_for(unknown) {
                match task {
                    Task::Subtype(goal) => types.extend([goal.left, goal.right]),
                    Task::Introduce(introduction) => types.push(introduction.shape),
                    Task::Eliminate(elimination) => {
                        types.extend(
                            elimination
                                .parts
                                .rest
                                .into_iter()
                                .chain([elimination.parts.shape]),
                        );
                    }
                }
            }
            for ty in types {
                for node in self
                    .graph
                    .collect(ty, Has::UNKNOWN, |node| matches!(node, Node::Unknown(_)))
                {
                    pending.extend(
                        self.as_unknown(node)
                            .filter(|&u| u >= first && anchored.insert(u)),
                    );
                }
            }
        }
        anchored
    }
}
