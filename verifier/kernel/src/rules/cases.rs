//! Cases on the argument of a function. A certificate writes this rule as `sum_elim`.

use subcert_certificate::current::{Binder, Judgment, Node, NodeId};

use super::typing::{ELIMINATED, TYPE};
use super::{Inference, shape, types};
use crate::order::NOTHING;
use crate::refusal::Result;

/// A type `E` with one hole: the nodes above the hole, outermost first, each with the position of
/// the child that leads to it.
type Surroundings<'a> = Vec<(&'a Node, usize)>;

impl<'a> Inference<'a, '_> {
    /// Whether the first premise types `t` itself, which no scrutinee of `t` can be.
    pub(super) fn keeps_subject(&self, t: NodeId) -> Result<bool> {
        let first = self.next()?.judgment;
        Ok(matches!(first, Judgment::Typing { term, .. } if term == t))
    }

    /// ```text
    ///  t : E⟨∀X.X⟩ → B    γ₀ ⊢ t : E⟨[Cᵢ of Aᵢ]⟩ → B  for each i
    /// ─────────────────────────────────────────────────────────── cases
    ///         t : E⟨[C₁ of A₁ | … | Cₙ of Aₙ] ∧ γ₀⟩ → B
    /// ```
    ///
    /// `E` has one hole, under fields and payloads only. The first premise shows where.
    pub(super) fn cases(&mut self, t: NodeId, ty: NodeId) -> Result {
        let (table, [first, _]) = (self.table, types(self.next()?));
        shape!(self, ty, Node::Arrow(domain, b), TYPE);
        shape!(self, first, Node::Arrow(emptied, _), ELIMINATED);
        let empty = table.find(Node::Forall(Binder::Type, table.find(Node::TypeVar(0))));
        let (around, split) = self.find_hole((domain, emptied), empty)?;
        let (sum, learned) = self.conjuncts(split)?;
        shape!(self, sum, Node::Sum(ref cases), TYPE);
        let emptied = self.plug(&around, empty)?;
        self.typing(NOTHING, t, table.find(Node::Arrow(emptied, b)))?;
        cases.iter().try_for_each(|&case| {
            let narrowed = self.plug(&around, table.find(Node::Sum(vec![case])))?;
            self.typing(&learned, t, table.find(Node::Arrow(narrowed, b)))
        })
    }

    /// Writes the first of two types as `E⟨T⟩`, and gives `E` and `T`. It follows their first
    /// difference until the second is `empty`; the caller checks that they have no other.
    fn find_hole(
        &self,
        (mut own, mut other): (NodeId, NodeId),
        empty: NodeId,
    ) -> Result<(Surroundings<'a>, NodeId)> {
        let mut around = Vec::new();
        while other != empty {
            let outer = self.table.node(own)?;
            let pairs = outer.children().zip(self.table.node(other)?.children());
            let difference = pairs.enumerate().find(|(_, (a, b))| a != b);
            let (position, pair) = difference.ok_or(ELIMINATED)?;
            around.push((outer, position));
            (own, other) = pair;
        }
        Ok((around, own))
    }

    /// `E⟨inner⟩`, provided that `E` is made of products and sums. Its charge covers `find_hole`.
    fn plug(&mut self, around: &Surroundings, mut inner: NodeId) -> Result<NodeId> {
        for &(outer, position) in around.iter().rev() {
            let mut outer = outer.clone();
            let (Node::Product { fields, .. } | Node::Sum(fields)) = &mut outer else {
                return Err(TYPE);
            };
            self.charge(fields.len())?;
            fields.get_mut(position).ok_or(TYPE)?.1 = inner;
            inner = self.table.find(outer);
        }
        Ok(inner)
    }
}
