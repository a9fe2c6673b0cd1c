//! Linear arithmetic on ordinals read as numbers. The step gives the weights; this only adds.

use std::collections::BTreeMap;

use subcert_certificate::current::{Fact, Judgment, NodeId, Sort};

use super::Inference;
use crate::refusal::{Reason::*, Result, ensure};

/// The work of adding one term to a sum, in items.
const TERM_ITEMS: usize = 4;

/// A linear form `constant + Σ coefficient·node`, in which every node is an atom.
#[derive(Default)]
struct Sum {
    constant: i128,
    coefficients: BTreeMap<NodeId, i128>,
}

impl Sum {
    /// Adds `weight·(constant + Σ terms)`. The work runs out long before a number could overflow.
    fn add<C>(&mut self, weight: i64, constant: C, terms: &[(C, NodeId)]) -> Result
    where
        C: Copy + Into<i128>,
    {
        let add = |total: &mut i128, number: C| {
            let product = number.into().checked_mul(weight.into());
            *total = (product.and_then(|it| total.checked_add(it))).ok_or(WorkLimit)?;
            Ok(())
        };
        add(&mut self.constant, constant)?;
        (terms.iter()).try_for_each(|&(c, id)| add(self.coefficients.entry(id).or_default(), c))
    }
}

impl Inference<'_, '_> {
    /// ```text
    ///  κ ⊢ J  for each fact `zero κ`    Σ wᵢ·formᵢ has a negative constant, and no positive coefficient
    /// ───────────────────────────────────────────────────────────────────────────────────────────────── arithmetic
    ///                                                J
    /// ```
    ///
    /// | fact | form, which is at least 0 | condition |
    /// |---|---|---|
    /// | `positive κ` | `κ - 1` | `κ` is positive |
    /// | `zero κ` | `-κ` | its premise |
    /// | `at_least κ` | `d·κ + d - 1 - e` | `κ` is the linear node `e / d` |
    /// | `at_most κ` | `e - d·κ` | the same, and `κ` is positive or `e` holds no negative number |
    pub(super) fn arithmetic(&mut self, facts: &[(u32, Fact, NodeId)]) -> Result {
        let mut sum = Sum::default();
        for &(weight, fact, k) in facts {
            self.admit(k, Sort::Ordinal)?;
            self.charge(TERM_ITEMS)?;
            let (plus, minus) = (i64::from(weight), i64::from(weight).saturating_neg());
            match fact {
                Fact::Positive => {
                    self.positive(k, k.into())?;
                    sum.add(plus, -1, &[(1, k)])?;
                }
                Fact::Zero => {
                    self.same_judgment_assuming(k)?;
                    sum.add(minus, 0, &[(1, k)])?;
                }
                Fact::AtLeast => {
                    let (constant, terms, d) = self.table.linear(k)?;
                    self.charge(terms.len().saturating_mul(TERM_ITEMS))?;
                    sum.add(plus, d, &[(d, k)])?;
                    sum.add(minus, 1, &[])?;
                    sum.add(minus, constant, terms)?;
                }
                Fact::AtMost => {
                    let (constant, terms, d) = self.table.linear(k)?;
                    self.charge(terms.len().saturating_mul(TERM_ITEMS))?;
                    if constant < 0 || terms.iter().any(|term| term.0 < 0) {
                        self.positive(k, k.into())?;
                    }
                    sum.add(plus, constant, terms)?;
                    sum.add(minus, 0, &[(d, k)])?;
                }
            }
        }
        for (id, coefficient) in sum.coefficients {
            ensure!(coefficient <= 0, PositiveCoefficient(id));
        }
        ensure!(sum.constant < 0, NoContradiction);
        Ok(())
    }

    /// The next premise is the conclusion, with `κ` learned.
    fn same_judgment_assuming(&mut self, k: NodeId) -> Result {
        let learned = self.order.assume(&[k]);
        match self.step.judgment {
            Judgment::Typing { term, ty } => self.typing(&learned, term, ty),
            Judgment::Subtyping { term, left, right } => {
                self.subtyping(&learned, term, left, right)
            }
        }
    }
}
