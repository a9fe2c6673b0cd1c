//! Calls to blocks, and their size-change matrices.

use subcert_certificate::{Call, GeneralSequent, Judgment, NodeId, Relation, Statement};

use super::{Checker, Expected, Inference};
use crate::refusal::{Part, Reason, Result, ensure};
use crate::substitution::Values;
use crate::table::Sort;

impl<'a> Inference<'a, '_, '_> {
    /// ```text
    ///  a block proves ∀α (δ ⊢ C(α) ⇒ J)    δ[α := κ] positive    κᵢ < C(κ)ᵢ
    /// ────────────────────────────────────────────────────────────────────── G, G⁺
    ///                               J[α := κ]
    /// ```
    ///
    /// A subtyping `J` holds of any subject, and a typing only of its own.
    pub(super) fn call(&mut self, call: &'a Call) -> Result {
        let Checker {
            table, order, site, ..
        } = *self.checker;
        let Call {
            block, arguments, ..
        } = call;
        self.premise_count(0)?;
        // A root is no callee, because its heading is refused if it has a sequent.
        let callee = site.theorem.blocks.get(block.index());
        let callee = callee.and_then(|callee| callee.sequent);
        let callee = table.sequent(callee.ok_or(Reason::WrongCallee(*block))?)?;
        let count = callee.bounds.len();
        ensure!(arguments.len() == count, Reason::ArgumentCount(count));
        for &argument in arguments {
            self.checker.admit(argument, Sort::Ordinal)?;
        }
        (self.checker).instance_of(callee.statement, arguments, self.step.judgment)?;

        self.checker.charge(callee.positives.len())?;
        for &positive in &callee.positives {
            self.positive(positive, order.instantiate(positive, arguments)?)?;
        }
        for (&argument, &bound) in arguments.iter().zip(&callee.bounds) {
            let Some(bound) = bound else { continue };
            let limit = order.instantiate(bound, arguments)?;
            let below = self.derives(argument, Relation::Less, limit)?;
            ensure!(below, Reason::NotBelow(argument, bound));
        }
        self.matrix(call, callee)
    }

    /// Every entry is derivable in the context of the call. The rows are the caller's parameters
    /// and carried ordinals; the columns are the arguments and the callee's carried ordinals.
    fn matrix(&mut self, call: &Call, callee: &GeneralSequent) -> Result {
        let caller = self.checker.site.block;
        let carried: &[NodeId] = match caller.sequent {
            Some(sequent) => &self.checker.table.sequent(sequent)?.carried,
            None => &[],
        };
        let sorted = call
            .matrix
            .is_sorted_by(|a, b| (a.row, a.column) < (b.row, b.column));
        ensure!(sorted, Reason::Unsorted("matrix entries"));
        for &entry in &call.matrix {
            let row = (caller.parameters.iter().chain(carried)).nth(entry.row.into());
            let column = (call.arguments.iter().chain(&callee.carried)).nth(entry.column.into());
            let (&large, &small) = row.zip(column).ok_or(Reason::WrongEntry(entry))?;
            let holds = self.derives(small, entry.relation, self.ordinal(large))?;
            ensure!(holds, Reason::WrongEntry(entry));
        }
        Ok(())
    }
}

impl<'a> Checker<'a, '_> {
    /// `judgment` is `statement[α := ordinals]`, on any subject if it is a subtyping.
    pub fn instance_of(
        &mut self,
        statement: Statement,
        ordinals: &'a [NodeId],
        judgment: Judgment,
    ) -> Result {
        let parts = match (statement, judgment) {
            (Statement::Typing { .. }, Judgment::Typing { term, ty }) => {
                [(Part::Subject, term), (Part::Type, ty)]
            }
            (Statement::Subtyping { .. }, Judgment::Subtyping { left, right, .. }) => {
                [(Part::Left, left), (Part::Right, right)]
            }
            _ => return Err(Reason::Conclusion(Part::Form)),
        };
        for ((part, actual), pattern) in parts.into_iter().zip(statement.parts()) {
            let expected = Expected::Instance(pattern, Values::Ordinals(ordinals));
            ensure!(self.is(actual, expected)?, Reason::Conclusion(part));
        }
        Ok(())
    }
}
