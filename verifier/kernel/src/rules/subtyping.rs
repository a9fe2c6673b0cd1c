//! The local subtyping rules, but for those of fixpoints.

use subcert_certificate::{Field, Node, NodeId, Rule};

use super::{Inference, field, opened, shape};
use crate::order::NOTHING;
use crate::refusal::{Part, Reason, Result, ensure};

pub(super) const LEFT: Reason = Reason::Conclusion(Part::Left);
pub(super) const RIGHT: Reason = Reason::Conclusion(Part::Right);

/// The conclusion `t ∈ left ⊂ right`.
pub(super) type Goal = (NodeId, NodeId, NodeId);

impl<'a> Inference<'a, '_, '_> {
    pub(super) fn subtyping_rule(&mut self, goal: Goal) -> Result {
        match self.step.rule {
            Rule::Reflexivity => self.reflexivity(goal),
            Rule::Transitivity => self.transitivity(goal),
            Rule::Monotonicity => self.monotonicity(goal),
            Rule::Arrow => self.arrow(goal),
            Rule::Product => self.product(goal),
            Rule::Sum => self.sum(goal),
            Rule::ForallLeft { instance } => self.forall_left(goal, instance),
            Rule::ForallRight { witness } => self.forall_right(goal, witness),
            Rule::ExistsLeft { witness } => self.exists_left(goal, witness),
            Rule::ExistsRight { instance } => self.exists_right(goal, instance),
            Rule::MuLeft { stage } => self.mu_left(goal, stage),
            Rule::MuRight { stage } => self.mu_right(goal, stage),
            Rule::NuLeft { stage } => self.nu_left(goal, stage),
            Rule::NuRight { stage } => self.nu_right(goal, stage),
            Rule::AndLeft => self.and_left(goal),
            Rule::AndRight => self.and_right(goal),
            Rule::OrLeft => self.or_left(goal),
            Rule::OrRight => self.or_right(goal),
            _ => Err(Reason::Conclusion(Part::Form)),
        }
    }

    /// ```text
    /// ─────────── =
    ///  t ∈ A ⊂ A
    /// ```
    fn reflexivity(&self, (_, left, right): Goal) -> Result {
        self.premise_count(0)?;
        ensure!(left == right, RIGHT);
        Ok(())
    }

    /// ```text
    ///  t ∈ A ⊂ B    t ∈ B ⊂ C
    /// ──────────────────────── trans
    ///        t ∈ A ⊂ C
    /// ```
    fn transitivity(&mut self, (t, a, c): Goal) -> Result {
        self.premise_count(2)?;
        let [_, _, b] = self.subtyping_parts(0)?;
        self.subtyping(0, NOTHING, t, a, b)?;
        self.subtyping(1, NOTHING, t, b, c)
    }

    /// ```text
    ///  w ∈ A₂ ⊂ A₁    t w ∈ B₁ ⊂ B₂    w = ε_{x∈A₂}(t x ∉ B₂)
    /// ──────────────────────────────────────────────────────── →
    ///                 t ∈ A₁ → B₁ ⊂ A₂ → B₂
    /// ```
    fn arrow(&mut self, (t, left, right): Goal) -> Result {
        self.premise_count(2)?;
        shape!(self, left, Node::Arrow(a1, b1), LEFT);
        shape!(self, right, Node::Arrow(a2, b2), RIGHT);
        let ([w, ..], [applied, ..]) = (self.subtyping_parts(0)?, self.subtyping_parts(1)?);
        let function = self.checker.witness_function(w, a2, b2)?;
        let is_named = function.is_some_and(|function| self.is_expansion(function, t));
        ensure!(is_named, Reason::WrongWitness(w));
        let is_applied = *self.node(applied)? == Node::Apply(t, w);
        ensure!(is_applied, Reason::Premise(1, Part::Subject));
        self.subtyping(0, NOTHING, w, a2, a1)?;
        self.subtyping(1, NOTHING, applied, b1, b2)
    }

    /// Whether `function` is `λx.t x`.
    fn is_expansion(&self, function: NodeId, t: NodeId) -> bool {
        matches!(self.node(function), Ok(&Node::Lambda(body))
            if matches!(self.node(body), Ok(&Node::Apply(head, x))
                if head == t && matches!(self.node(x), Ok(Node::Var(0)))))
    }

    /// ```text
    ///  (t.lᵢ ∈ Aᵢ ⊂ Bᵢ) for i ∈ J    J ⊆ I    if the right is strict, so is the left and I = J
    /// ───────────────────────────────────────────────────────────────────────────────────────── ×
    ///                      t ∈ {(lᵢ : Aᵢ) for i ∈ I} ⊂ {(lᵢ : Bᵢ) for i ∈ J}
    /// ```
    fn product(&mut self, (t, left, right): Goal) -> Result {
        let (given, left_is_extensible) = self.product_type(left, LEFT)?;
        let (needed, right_is_extensible) = self.product_type(right, RIGHT)?;
        self.premise_count(needed.len())?;
        if !right_is_extensible {
            ensure!(!left_is_extensible, LEFT);
            ensure!(given.len() == needed.len(), Reason::Labels);
        }
        for (index, &(label, b)) in needed.iter().enumerate() {
            let a = field(given, label).ok_or(Reason::Labels)?;
            let [part, ..] = self.subtyping_parts(index)?;
            let is_part = *self.node(part)? == Node::Project(t, label);
            ensure!(is_part, Reason::Premise(index, Part::Subject));
            self.subtyping(index, NOTHING, part, a, b)?;
        }
        Ok(())
    }

    fn product_type(&self, id: NodeId, reason: Reason) -> Result<(&'a [Field], bool)> {
        shape!(self, id, Node::Product { ref fields, extensible }, reason);
        Ok((fields, extensible))
    }

    /// ```text
    ///  ((case t of Cᵢ → λx.x) ∈ Aᵢ ⊂ Bᵢ) for i ∈ I    I ⊆ J
    /// ─────────────────────────────────────────────────────── +
    ///   t ∈ [(Cᵢ of Aᵢ) for i ∈ I] ⊂ [(Cᵢ of Bᵢ) for i ∈ J]
    /// ```
    fn sum(&mut self, (t, left, right): Goal) -> Result {
        shape!(self, left, Node::Sum(ref given), LEFT);
        shape!(self, right, Node::Sum(ref allowed), RIGHT);
        self.premise_count(given.len())?;
        for (index, &(label, a)) in given.iter().enumerate() {
            let b = field(allowed, label).ok_or(Reason::Labels)?;
            let [part, ..] = self.subtyping_parts(index)?;
            let is_part = matches!(self.node(part)?,
                Node::Case { scrutinee, branches, default: None } if *scrutinee == t
                    && matches!(**branches, [(c, f)] if c == label && self.checker.is_identity(f)));
            ensure!(is_part, Reason::Premise(index, Part::Subject));
            self.subtyping(index, NOTHING, part, a, b)?;
        }
        Ok(())
    }

    /// ```text
    ///  t ∈ A[X := U] ⊂ B
    /// ─────────────────── ∀ₗ    (here and below, X ranges over types or over ordinals)
    ///    t ∈ ∀X.A ⊂ B
    /// ```
    fn forall_left(&mut self, (t, left, b): Goal, u: NodeId) -> Result {
        self.premise_count(1)?;
        shape!(self, left, Node::Forall(binder, a), LEFT);
        self.checker.admit(u, binder.into())?;
        self.subtyping(0, NOTHING, t, opened(a, u), b)
    }

    /// ```text
    ///  t ∈ A ⊂ B[X := ε_X(t ∉ B)]
    /// ──────────────────────────── ∀ᵣ
    ///        t ∈ A ⊂ ∀X.B
    /// ```
    fn forall_right(&mut self, (t, a, right): Goal, witness: NodeId) -> Result {
        self.premise_count(1)?;
        shape!(self, right, Node::Forall(_, b), RIGHT);
        self.opens(witness, t, right)?;
        self.subtyping(0, NOTHING, t, a, opened(b, witness))
    }

    /// ```text
    ///  t ∈ A[X := ε_X(t ∈ A)] ⊂ B
    /// ──────────────────────────── ∃ₗ
    ///        t ∈ ∃X.A ⊂ B
    /// ```
    fn exists_left(&mut self, (t, left, b): Goal, witness: NodeId) -> Result {
        self.premise_count(1)?;
        shape!(self, left, Node::Exists(_, a), LEFT);
        self.opens(witness, t, left)?;
        self.subtyping(0, NOTHING, t, opened(a, witness), b)
    }

    /// ```text
    ///  t ∈ A ⊂ B[X := U]
    /// ─────────────────── ∃ᵣ
    ///    t ∈ A ⊂ ∃X.B
    /// ```
    fn exists_right(&mut self, (t, a, right): Goal, u: NodeId) -> Result {
        self.premise_count(1)?;
        shape!(self, right, Node::Exists(binder, b), RIGHT);
        self.checker.admit(u, binder.into())?;
        self.subtyping(0, NOTHING, t, a, opened(b, u))
    }

    /// `witness` is the one that opens the type `ty` at `t`. The table has checked its sort.
    pub(super) fn opens(&self, witness: NodeId, t: NodeId, ty: NodeId) -> Result {
        let is_named = matches!(*self.node(witness)?,
            Node::TypeWitness { subject, of } | Node::OrdinalWitness { subject, of }
                if (subject, of) == (t, ty));
        ensure!(is_named, Reason::WrongWitness(witness));
        Ok(())
    }

    /// ```text
    ///  κ ⊢ t ∈ A ⊂ B
    /// ─────────────── ∧ₗ
    ///  t ∈ A ∧ κ ⊂ B
    /// ```
    fn and_left(&mut self, (t, left, b): Goal) -> Result {
        self.premise_count(1)?;
        shape!(self, left, Node::And(a, k), LEFT);
        self.subtyping(0, &self.assume(k), t, a, b)
    }

    /// ```text
    ///  t ∈ A ⊂ B    κ positive
    /// ───────────────────────── ∧ᵣ
    ///       t ∈ A ⊂ B ∧ κ
    /// ```
    fn and_right(&mut self, (t, a, right): Goal) -> Result {
        self.premise_count(1)?;
        shape!(self, right, Node::And(b, k), RIGHT);
        self.positive(k, self.ordinal(k))?;
        self.subtyping(0, NOTHING, t, a, b)
    }

    /// ```text
    ///  t ∈ A ⊂ B    κ positive
    /// ───────────────────────── ∨ₗ
    ///       t ∈ A ∨ κ ⊂ B
    /// ```
    fn or_left(&mut self, (t, left, b): Goal) -> Result {
        self.premise_count(1)?;
        shape!(self, left, Node::Or(a, k), LEFT);
        self.positive(k, self.ordinal(k))?;
        self.subtyping(0, NOTHING, t, a, b)
    }

    /// ```text
    ///  κ ⊢ t ∈ A ⊂ B
    /// ─────────────── ∨ᵣ
    ///  t ∈ A ⊂ B ∨ κ
    /// ```
    fn or_right(&mut self, (t, a, right): Goal) -> Result {
        self.premise_count(1)?;
        shape!(self, right, Node::Or(b, k), RIGHT);
        self.subtyping(0, &self.assume(k), t, a, b)
    }
}
