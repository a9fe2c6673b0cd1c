//! Turning the unknowns that nothing constrains into universal quantifiers.

use rustc_hash::FxHashSet;
use subcert_certificate::{Binder, NodeId};

use super::Rules;
use crate::derivation::Outcome;
use crate::graph::{Has, Node, Side, Sort, UnknownId};

/// Each quantifier costs a copy of the type, so past this many, those that can be are done without.
const FEW_QUANTIFIERS: usize = 100;

impl Rules<'_> {
    /// Settles the unknowns from `first` on, and quantifies `ty`, the type of `term`, over those
    /// that stay free. Each becomes the witness that `∀_r` will make for it, so that the result
    /// follows from `ty` by subtyping.
    pub(super) fn generalise(
        &mut self,
        term: NodeId,
        ty: NodeId,
        first: UnknownId,
    ) -> Outcome<NodeId> {
        let anchored = self.guesser().anchored(first);
        self.is_generalising = true;
        self.settle_only(&|unknown| unknown >= first && !anchored.contains(&unknown))?;
        self.is_generalising = false;
        let anchored = self.guesser().anchored(first);
        let mut ty = self.resolve(ty);
        let is_local =
            |node| matches!(node, Node::Unknown(u) if u >= first && !anchored.contains(&u));
        let mut free = self.graph.collect(ty, Has::UNKNOWN, is_local);
        if free.len() > FEW_QUANTIFIERS {
            self.close_one_sided(ty, &free)?;
            ty = self.resolve(ty);
            free = self.graph.collect(ty, Has::UNKNOWN, is_local);
        }
        let body = self
            .graph
            .abstract_over(ty, Sort::Type, &free, Has::UNKNOWN);
        // One that a witness in the type depends on cannot be bound. The walk finds them all at once.
        let mut captured = FxHashSet::default();
        self.draft.depends_on(self.graph, body, |node| {
            captured.insert(node);
            false
        });
        free.retain(|&unknown| !captured.contains(&self.graph[unknown]));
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
            if let Some(unknown) = self.graph.as_unknown(unknown) {
                self.try_assign(unknown, witness)?;
            }
        }
        Ok(general)
    }

    /// `∀X.X → A` says no more than `(∃X.X) → A`, nor `∀X.A → X` than `A → ∀X.X`. Solves so each of
    /// the `free` unknowns that `ty` only takes, or only gives.
    fn close_one_sided(&mut self, ty: NodeId, free: &[NodeId]) -> Outcome<()> {
        let (mut pending, mut met) = (vec![(ty, false)], FxHashSet::default());
        while let Some((id, is_taken)) = pending.pop() {
            let node = self.graph[id];
            if self.graph.has(id, Has::UNKNOWN) && met.insert((id, is_taken)) {
                self.spend(1)?;
                for (position, child) in self.graph.children(id).into_iter().enumerate() {
                    pending.push((child, is_taken != node.reverses(position)));
                    // A fixpoint whose variable stands left of an arrow has its body on both sides.
                    if matches!(node, Node::Recursive { .. })
                        && self.graph.has(child, Has::NEGATIVE_VARIABLE)
                    {
                        pending.push((child, !is_taken));
                    }
                }
            }
        }
        for &id in free {
            let [is_given, is_taken] = [false, true].map(|side| met.contains(&(id, side)));
            if let Some(unknown) = self.graph.as_unknown(id).filter(|_| is_given != is_taken) {
                let extreme = self.graph.extreme(Side::Left.reversed_if(is_taken));
                self.try_assign(unknown, extreme)?;
            }
        }
        Ok(())
    }
}
