//! The subtyping rules of `μ` and `ν`. None of them assumes that `F` is covariant.

use subcert_certificate::Fixpoint::{self, Mu, Nu};
use subcert_certificate::current::{Node, NodeId, Relation, Sort};

use super::subtyping::{Goal, LEFT, RIGHT};
use super::{Inference, opened, shape};
use crate::order::NOTHING;
use crate::refusal::{Reason, Reason::*, Result, ensure};

impl Inference<'_, '_> {
    /// ```text
    ///    κ ≤ τ or ∞ ≤ τ           κ ≤ τ or ∞ ≤ τ
    /// ───────────────────      ─────────────────── mono
    ///  t ∈ μ_κ F ⊂ μ_τ F        t ∈ ν_τ F ⊂ ν_κ F
    /// ```
    pub(super) fn monotonicity(&mut self, (_, left, right): Goal) -> Result {
        shape!(self, left, Node::Recursive { fixpoint, .. }, LEFT);
        let (size, body) = self.fixpoint(left, fixpoint, LEFT)?;
        let (other_size, other_body) = self.fixpoint(right, fixpoint, RIGHT)?;
        ensure!(body == other_body, RIGHT);
        let (kappa, tau) = match fixpoint {
            Mu => (size, other_size),
            Nu => (other_size, size),
        };
        let at_most = self.order.reaches_infinity(tau)
            || self.derives(kappa, Relation::AtMost, tau.into())?;
        ensure!(at_most, NotAtMost(kappa, tau));
        Ok(())
    }

    /// ```text
    ///  κ ⊢ t ∈ F(μ_τ F) ⊂ B    τ = ε_{α<κ}(t ∈ F(μ_α F))
    /// ─────────────────────────────────────────────────── μₗ
    ///                   t ∈ μ_κ F ⊂ B
    /// ```
    pub(super) fn mu_left(&mut self, (t, left, b): Goal, stage: NodeId) -> Result {
        let (kappa, f) = self.fixpoint(left, Mu, LEFT)?;
        self.opens(self.stage(stage, Mu, f)?, t, left)?;
        self.subtyping(&self.order.assume(&[kappa]), t, opened(f, stage), b)
    }

    /// ```text
    ///  t ∈ A ⊂ F(μ_τ F)    τ < κ or τ = κ = ∞
    /// ──────────────────────────────────────── μᵣ
    ///              t ∈ A ⊂ μ_κ F
    /// ```
    pub(super) fn mu_right(&mut self, (t, a, right): Goal, stage: NodeId) -> Result {
        let (kappa, f) = self.fixpoint(right, Mu, RIGHT)?;
        self.precedes(self.stage(stage, Mu, f)?, kappa)?;
        self.subtyping(NOTHING, t, a, opened(f, stage))
    }

    /// ```text
    ///  t ∈ F(ν_τ F) ⊂ B    τ < κ or τ = κ = ∞
    /// ──────────────────────────────────────── νₗ
    ///              t ∈ ν_κ F ⊂ B
    /// ```
    pub(super) fn nu_left(&mut self, (t, left, b): Goal, stage: NodeId) -> Result {
        let (kappa, f) = self.fixpoint(left, Nu, LEFT)?;
        self.precedes(self.stage(stage, Nu, f)?, kappa)?;
        self.subtyping(NOTHING, t, opened(f, stage), b)
    }

    /// ```text
    ///  κ ⊢ t ∈ A ⊂ F(ν_τ F)    τ = ε_{α<κ}(t ∉ F(ν_α F))
    /// ─────────────────────────────────────────────────── νᵣ
    ///                   t ∈ A ⊂ ν_κ F
    /// ```
    pub(super) fn nu_right(&mut self, (t, a, right): Goal, stage: NodeId) -> Result {
        let (kappa, f) = self.fixpoint(right, Nu, RIGHT)?;
        self.opens(self.stage(stage, Nu, f)?, t, right)?;
        self.subtyping(&self.order.assume(&[kappa]), t, a, opened(f, stage))
    }

    /// The size and the body of `ty`, which has to be a fixpoint of this `kind`.
    fn fixpoint(&self, ty: NodeId, kind: Fixpoint, reason: Reason) -> Result<(NodeId, NodeId)> {
        shape!(self, ty, Node::Recursive { fixpoint, .. }, reason);
        ensure!(fixpoint == kind, reason);
        shape!(self, ty, Node::Recursive { size, body, .. }, reason);
        Ok((size, body))
    }

    /// `τ`, where `stage` has to be `μ_τ F` or `ν_τ F`.
    fn stage(&self, stage: NodeId, kind: Fixpoint, f: NodeId) -> Result<NodeId> {
        self.admit(stage, Sort::Type)?;
        let (tau, body) = self.fixpoint(stage, kind, WrongStage(stage))?;
        ensure!(body == f, WrongStage(stage));
        Ok(tau)
    }

    /// `τ < κ` or `τ = κ = ∞`.
    fn precedes(&mut self, tau: NodeId, kappa: NodeId) -> Result {
        let converged = tau == kappa && self.order.is_infinity(kappa);
        let precedes = converged || self.derives(tau, Relation::Less, kappa.into())?;
        ensure!(precedes, NotBelow(tau, kappa));
        Ok(())
    }
}
