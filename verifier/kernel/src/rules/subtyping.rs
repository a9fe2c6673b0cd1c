//! The local subtyping rules, but for those of fixpoints.

use subcert_certificate::current::{Field, Node, NodeId, Rule};

use super::{Inference, field, opened, shape, types};
use crate::order::NOTHING;
use crate::refusal::{Part, Reason, Reason::*, Result, ensure};

pub(super) const LEFT: Reason = Conclusion(Part::Left);
pub(super) const RIGHT: Reason = Conclusion(Part::Right);

/// The conclusion `t ∈ left ⊂ right`.
pub(super) type Goal = (NodeId, NodeId, NodeId);

impl<'a> Inference<'a, '_> {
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
            Rule::ReduceLeft => self.reduce_left(goal),
            Rule::ReduceRight => self.reduce_right(goal),
            Rule::At => self.at(goal),
            Rule::Constructors => self.constructors(goal),
            _ => Err(Conclusion(Part::Form)),
        }
    }

    /// ```text
    /// ─────────── =
    ///  t ∈ A ⊂ A
    /// ```
    fn reflexivity(&self, (_, left, right): Goal) -> Result {
        ensure!(left == right, RIGHT);
        Ok(())
    }

    /// ```text
    ///  t ∈ A ⊂ B    t ∈ B ⊂ C
    /// ──────────────────────── trans
    ///        t ∈ A ⊂ C
    /// ```
    fn transitivity(&mut self, (t, a, c): Goal) -> Result {
        let [_, b] = types(self.next()?);
        self.subtyping(NOTHING, t, a, b)?;
        self.subtyping(NOTHING, t, b, c)
    }

    /// ```text
    ///  w ∈ A₂ ⊂ A₁    t w ∈ B₁ ⊂ B₂    w = ε_{x∈A₂}(t x ∉ B₂)
    /// ──────────────────────────────────────────────────────── →
    ///                 t ∈ A₁ → B₁ ⊂ A₂ → B₂
    /// ```
    fn arrow(&mut self, (t, left, right): Goal) -> Result {
        shape!(self, left, Node::Arrow(a1, b1), LEFT);
        shape!(self, right, Node::Arrow(a2, b2), RIGHT);
        let table = self.table;
        let applied_to = |argument| table.find(Node::Apply(t, argument));
        let body = applied_to(self.table.find(Node::Var(0)));
        let w = self.epsilon(self.table.find(Node::Lambda(body)), a2, b2);
        self.subtyping(NOTHING, w, a2, a1)?;
        self.subtyping(NOTHING, applied_to(w), b1, b2)
    }

    /// ```text
    ///  (t.lᵢ ∈ Aᵢ ⊂ Bᵢ) for i ∈ J    J ⊆ I    if the right is strict, so is the left and I = J
    /// ───────────────────────────────────────────────────────────────────────────────────────── ×
    ///                      t ∈ {(lᵢ : Aᵢ) for i ∈ I} ⊂ {(lᵢ : Bᵢ) for i ∈ J}
    /// ```
    fn product(&mut self, (t, left, right): Goal) -> Result {
        let (given, left_is_extensible) = self.product_type(left, LEFT)?;
        let (needed, right_is_extensible) = self.product_type(right, RIGHT)?;
        ensure!(right_is_extensible || !left_is_extensible, LEFT);
        ensure!(right_is_extensible || given.len() == needed.len(), Labels);
        needed.iter().try_for_each(|&(label, b)| {
            let a = field(given, label).ok_or(Labels)?;
            self.subtyping(NOTHING, self.table.find(Node::Project(t, label)), a, b)
        })
    }

    /// The fields of a product type, and whether it is extensible.
    pub(super) fn product_type(&self, id: NodeId, reason: Reason) -> Result<(&'a [Field], bool)> {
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
        let identity = self.identity();
        given.iter().try_for_each(|&(label, a)| {
            let b = field(allowed, label).ok_or(Labels)?;
            let payload = Node::Case {
                scrutinee: t,
                branches: vec![(label, identity)],
                default: None,
            };
            self.subtyping(NOTHING, self.table.find(payload), a, b)
        })
    }

    /// ```text
    ///  t ∈ A[X := U] ⊂ B
    /// ─────────────────── ∀ₗ    (here and below, X ranges over types or over ordinals)
    ///    t ∈ ∀X.A ⊂ B
    /// ```
    fn forall_left(&mut self, (t, left, b): Goal, u: NodeId) -> Result {
        shape!(self, left, Node::Forall(binder, a), LEFT);
        self.admit(u, binder.into())?;
        self.subtyping(NOTHING, t, opened(a, u), b)
    }

    /// ```text
    ///  t ∈ A ⊂ B[X := ε_X(t ∉ B)]
    /// ──────────────────────────── ∀ᵣ
    ///        t ∈ A ⊂ ∀X.B
    /// ```
    fn forall_right(&mut self, (t, a, right): Goal, witness: NodeId) -> Result {
        shape!(self, right, Node::Forall(_, b), RIGHT);
        self.opens(witness, t, right)?;
        self.subtyping(NOTHING, t, a, opened(b, witness))
    }

    /// ```text
    ///  t ∈ A[X := ε_X(t ∈ A)] ⊂ B
    /// ──────────────────────────── ∃ₗ
    ///        t ∈ ∃X.A ⊂ B
    /// ```
    fn exists_left(&mut self, (t, left, b): Goal, witness: NodeId) -> Result {
        shape!(self, left, Node::Exists(_, a), LEFT);
        self.opens(witness, t, left)?;
        self.subtyping(NOTHING, t, opened(a, witness), b)
    }

    /// ```text
    ///  t ∈ A ⊂ B[X := U]
    /// ─────────────────── ∃ᵣ
    ///    t ∈ A ⊂ ∃X.B
    /// ```
    fn exists_right(&mut self, (t, a, right): Goal, u: NodeId) -> Result {
        shape!(self, right, Node::Exists(binder, b), RIGHT);
        self.admit(u, binder.into())?;
        self.subtyping(NOTHING, t, a, opened(b, u))
    }

    /// `witness` is the one that opens the type `ty` at `t`. The table has checked its sort.
    pub(super) fn opens(&self, witness: NodeId, t: NodeId, ty: NodeId) -> Result {
        let is_named = matches!(*self.table.node(witness)?,
            Node::TypeWitness { subject, of } | Node::OrdinalWitness { subject, of }
                if (subject, of) == (t, ty));
        ensure!(is_named, WrongWitness(witness));
        Ok(())
    }

    /// ```text
    ///  κ ⊢ t ∈ A ⊂ B
    /// ─────────────── ∧ₗ
    ///  t ∈ A ∧ κ ⊂ B
    /// ```
    fn and_left(&mut self, (t, left, b): Goal) -> Result {
        shape!(self, left, Node::And(a, k), LEFT);
        self.subtyping(&self.order.assume(&[k]), t, a, b)
    }

    /// ```text
    ///  t ∈ A ⊂ B    κ positive
    /// ───────────────────────── ∧ᵣ
    ///       t ∈ A ⊂ B ∧ κ
    /// ```
    fn and_right(&mut self, (t, a, right): Goal) -> Result {
        shape!(self, right, Node::And(b, k), RIGHT);
        self.positive(k, k.into())?;
        self.subtyping(NOTHING, t, a, b)
    }

    /// ```text
    ///  t ∈ A ⊂ B    κ positive
    /// ───────────────────────── ∨ₗ
    ///       t ∈ A ∨ κ ⊂ B
    /// ```
    fn or_left(&mut self, (t, left, b): Goal) -> Result {
        shape!(self, left, Node::Or(a, k), LEFT);
        self.positive(k, k.into())?;
        self.subtyping(NOTHING, t, a, b)
    }

    /// ```text
    ///  κ ⊢ t ∈ A ⊂ B
    /// ─────────────── ∨ᵣ
    ///  t ∈ A ⊂ B ∨ κ
    /// ```
    fn or_right(&mut self, (t, a, right): Goal) -> Result {
        shape!(self, right, Node::Or(b, k), RIGHT);
        self.subtyping(&self.order.assume(&[k]), t, a, b)
    }
}
