//! The subtyping rules of indexed types.

use subcert_certificate::current::{Node, NodeId, Relation};

use super::subtyping::{Goal, LEFT, RIGHT};
use super::{Expected, Inference, opened, shape, types};
use crate::order::NOTHING;
use crate::refusal::{Reason::*, Result, ensure};

impl<'a> Inference<'a, '_> {
    /// ```text
    ///  t ∈ A' ⊂ B    A ⇝ A'
    /// ────────────────────── ⇝ₗ
    ///       t ∈ A ⊂ B
    /// ```
    pub(super) fn reduce_left(&mut self, (t, a, b): Goal) -> Result {
        let [claimed, _] = types(self.next()?);
        self.subtyping(NOTHING, t, self.reduct(a, claimed)?, b)
    }

    /// ```text
    ///  t ∈ A ⊂ B'    B ⇝ B'
    /// ────────────────────── ⇝ᵣ
    ///       t ∈ A ⊂ B
    /// ```
    pub(super) fn reduce_right(&mut self, (t, a, b): Goal) -> Result {
        let [_, claimed] = types(self.next()?);
        self.subtyping(NOTHING, t, a, self.reduct(b, claimed)?)
    }

    /// ```text
    ///                           κ positive          ⟨not κ⟩ ∈ γ
    /// ─────────────────────   ───────────────     ───────────────
    ///  (λα.A)(κ) ⇝ A[α := κ]   κ ? A : B ⇝ A       κ ? A : B ⇝ B
    /// ```
    ///
    /// In an absurd context both of the last two apply, and the `claimed` reduct chooses.
    fn reduct(&self, ty: NodeId, claimed: NodeId) -> Result<Expected<'a>> {
        if let Node::At(family, k) = *self.table.node(ty)? {
            shape!(self, family, Node::Family(a), Irreducible(ty));
            return Ok(opened(a, k));
        }
        shape!(self, ty, Node::Conditional(k, a, b), Irreducible(ty));
        let context = self.order.context(self.step.context)?;
        let is_zero = self.order.holds(context, Node::negation(k));
        if self.order.is_positive(context, k) && !(is_zero && claimed == b) {
            return Ok(a.into());
        }
        ensure!(is_zero, Irreducible(ty));
        Ok(b.into())
    }

    /// ```text
    ///  t@κ ∈ A ⊂ B    κ ≤ τ    τ ≤ κ
    /// ─────────────────────────────── at
    ///        t ∈ A(κ) ⊂ B(τ)
    /// ```
    pub(super) fn at(&mut self, (t, left, right): Goal) -> Result {
        shape!(self, left, Node::At(a, kappa), LEFT);
        shape!(self, right, Node::At(b, tau), RIGHT);
        for (small, large) in [(kappa, tau), (tau, kappa)] {
            let at_most = self.derives(small, Relation::AtMost, large.into())?;
            ensure!(at_most, NotAtMost(small, large));
        }
        self.subtyping(NOTHING, self.table.find(Node::Indexed(t, kappa)), a, b)
    }

    /// ```text
    ///   t ∈ [Cᵢ of Aᵢ] ⊂ B  for each i
    /// ────────────────────────────────── constructors
    ///  t ∈ [C₁ of A₁ | … | Cₙ of Aₙ] ⊂ B
    /// ```
    pub(super) fn constructors(&mut self, (t, left, b): Goal) -> Result {
        shape!(self, left, Node::Sum(ref cases), LEFT);
        cases.iter().try_for_each(|&case| {
            self.subtyping(NOTHING, t, self.table.find(Node::Sum(vec![case])), b)
        })
    }
}
