//! The typing rules of records, variants and numerals.

use subcert_certificate::current::{Field, Judgment, Node, NodeId};

use super::typing::{ELIMINATED, INTRODUCED, SUBJECT};
use super::{Inference, field, shape, types};
use crate::order::NOTHING;
use crate::refusal::{Part, Reason, Reason::*, Result, ensure};

/// The last premise of `numeral` is not about a function that adds successors.
const NO_ADDITION: Reason = Premise(2, Part::Subject);

impl Inference<'_, '_> {
    /// ```text
    ///  {lᵢ = tᵢ; mⱼ = uⱼ} ∈ {lᵢ : Aᵢ} ∨ γ₀ ⊂ B    γ₀ ⊢ tᵢ : Aᵢ    γ₀ = ∅ or tᵢ↓    uⱼ↓
    /// ───────────────────────────────────────────────────────────────────────────────── ×ᵢ
    ///                             {lᵢ = tᵢ; mⱼ = uⱼ} : B
    /// ```
    ///
    /// There are omitted fields `mⱼ` only if the product is extensible.
    pub(super) fn product_intro(&mut self, term: NodeId, b: NodeId) -> Result {
        shape!(self, term, Node::Record(ref terms), SUBJECT);
        let (product, learned) = self.introduced_type(term, b)?;
        let (fields, extensible) = self.product_type(product, INTRODUCED)?;
        ensure!(extensible || terms.len() == fields.len(), Labels);
        for &(label, a) in fields {
            self.guarded_typing(&learned, field(terms, label).ok_or(Labels)?, a)?;
        }
        // A weakly normal record answers for its fields, so taking one of many costs no more.
        if self.table.facts(term)?.weakly_normal {
            return Ok(());
        }
        let mut omitted = terms.iter().filter(|t| field(fields, t.0).is_none());
        omitted.try_for_each(|&(_, u)| self.untyped(u))
    }

    /// ```text
    ///  t : {l : A; …}
    /// ──────────────── ×ₑ
    ///     t.l : A
    /// ```
    pub(super) fn product_elim(&mut self, term: NodeId, a: NodeId) -> Result {
        shape!(self, term, Node::Project(t, label), SUBJECT);
        let (fields, extensible) = (vec![(label, a)], true);
        let product = self.table.find(Node::Product { fields, extensible });
        self.typing(NOTHING, t, product)
    }

    /// ```text
    ///  C t ∈ [C of A] ∨ γ₀ ⊂ B    γ₀ ⊢ t : A    γ₀ = ∅ or t↓
    /// ─────────────────────────────────────────────────────── +ᵢ
    ///                        C t : B
    /// ```
    pub(super) fn sum_intro(&mut self, term: NodeId, b: NodeId) -> Result {
        shape!(self, term, Node::Construct(label, t), SUBJECT);
        let (sum, learned) = self.introduced_type(term, b)?;
        shape!(self, sum, Node::Sum(ref cases), INTRODUCED);
        ensure!(cases.len() == 1, Labels);
        self.guarded_typing(&learned, t, field(cases, label).ok_or(Labels)?)
    }

    /// ```text
    ///  t : [Cᵢ of Aᵢ | R] ∧ γ₀    γ₀ ⊢ tᵢ : Aᵢ → B    γ₀ ⊢ d : [R] → B    γ₀ = ∅ or tᵢ↓, d↓    uⱼ↓
    /// ───────────────────────────────────────────────────────────────────────────────────────────── +ₑ
    ///                             case t of Cᵢ → tᵢ | Dⱼ → uⱼ | d : B
    /// ```
    ///
    /// The branches `uⱼ` are dead: the type has no `Dⱼ`. Without a default branch `d`, the rest `R`
    /// is empty. If `R` is empty, `d` may be dead too: weakly normal, and without a premise.
    pub(super) fn sum_elim(&mut self, term: NodeId, b: NodeId) -> Result {
        let Node::Case {
            scrutinee,
            ref branches,
            default,
        } = *self.table.node(term)?
        else {
            return Err(SUBJECT);
        };
        let (sum, learned) = self.eliminated_type(scrutinee)?;
        shape!(self, sum, Node::Sum(ref cases), ELIMINATED);
        let mut rest = cases.len();
        for &(label, branch) in branches {
            if let Some(a) = field(cases, label) {
                self.guarded_typing(&learned, branch, self.table.find(Node::Arrow(a, b)))?;
                rest = rest.saturating_sub(1);
            } else {
                self.untyped(branch)?;
            }
        }
        let rest_is_empty = rest == 0;
        let Some(default) = default else {
            ensure!(rest_is_empty, Labels);
            return Ok(());
        };
        if rest_is_empty && self.stated == self.step.premises.len() {
            return self.untyped(default);
        }
        self.charge(cases.len())?;
        let is_left_over = |case: &&Field| field(branches, case.0).is_none();
        let rest = Node::Sum(cases.iter().filter(is_left_over).copied().collect());
        let arrow = self.table.find(Node::Arrow(self.table.find(rest), b));
        self.guarded_typing(&learned, default, arrow)
    }

    /// ```text
    ///  Z {} : A    λx.S x : A → A    λx.Sᵏ x : A → B    k ≤ n
    /// ──────────────────────────────────────────────────────── numeral
    ///                      Sⁿ (Z {}) : B
    /// ```
    pub(super) fn numeral(&mut self, term: NodeId, b: NodeId) -> Result {
        shape!(self, term, Node::Numeral { zero, successor, ref digits }, SUBJECT);
        let (table, [a, _]) = (self.table, types(self.next()?));
        let (unit, x) = (table.find(Node::Record(vec![])), table.find(Node::Var(0)));
        self.typing(NOTHING, table.find(Node::Construct(zero, unit)), a)?;
        let add_one = table.find(Node::Lambda(table.find(Node::Construct(successor, x))));
        self.typing(NOTHING, add_one, table.find(Node::Arrow(a, a)))?;

        let Judgment::Typing { term: add_k, .. } = self.next()?.judgment else {
            return Err(Premise(2, Part::Form));
        };
        shape!(self, add_k, Node::Lambda(mut rest), NO_ADDITION);
        // A numeral of several digits has more successors than a table has nodes.
        let mut spare = match digits[..] {
            [] => 0,
            [n] => n,
            [_, _, ..] => u32::MAX,
        };
        while rest != x {
            self.charge(1)?;
            shape!(self, rest, Node::Construct(label, inner), NO_ADDITION);
            ensure!(label == successor, NO_ADDITION);
            (rest, spare) = (inner, spare.checked_sub(1).ok_or(NumeralTooSmall)?);
        }
        self.typing(NOTHING, add_k, table.find(Node::Arrow(a, b)))
    }

    /// `t` has no premise, so it must be seen to terminate.
    fn untyped(&mut self, t: NodeId) -> Result {
        ensure!(self.table.facts(t)?.weakly_normal, Untyped(t));
        self.charge(1)
    }
}
