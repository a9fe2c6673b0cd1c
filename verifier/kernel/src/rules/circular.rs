//! The rules of circular proofs: concluding a block, and calling one.

use subcert_certificate::current::{
    Call, GeneralSequent, Judgment, NodeId, Relation, Sort, Statement,
};

use super::{Expected, Inference};
use crate::order::NOTHING;
use crate::refusal::{Part, Reason::*, Result, ensure};
use crate::substitution::Values;

impl<'a> Inference<'a, '_> {
    /// ```text
    ///  γ[α := κ] ⊢ t : A[α := κ]           γ[α := κ] ⊢ ε_{x∈A'}(x ∉ B') ∈ A' ⊂ B'
    /// ─────────────────────────── I       ──────────────────────────────────────── I⁺
    ///    ∀α (γ ⊢ C(α) ⇒ t : A)                    ∀α ∀x (γ ⊢ C(α) ⇒ x ∈ A ⊂ B)
    /// ```
    ///
    /// where this step is the premise, `κ` are the block's parameters, `A' = A[α := κ]` and
    /// `B' = B[α := κ]`. The root is the case without parameters or assumptions.
    pub fn concludes_block(&mut self) -> Result {
        let (_, theorem, _, block) = self.site;
        let sequent = self.own_sequent()?;
        let positives = sequent.map_or(&[][..], |sequent| &sequent.positives);
        self.charge(positives.len())?;
        let assumed = self.order.assume_instances(positives, &block.parameters);
        if let Some(ordinal) = self.unjustified(self.step.context, [&assumed, NOTHING])? {
            return Err(BlockAssumes(ordinal));
        }
        let statement = sequent.map_or(theorem.statement, |sequent| sequent.statement);
        self.instance_of(statement, &block.parameters)?;
        if let Judgment::Subtyping { term, left, right } = self.step.judgment {
            let counterexample = self.epsilon(self.identity(), left, right);
            ensure!(term == counterexample, Conclusion(Part::Subject));
        }
        Ok(())
    }

    /// ```text
    ///  a block proves ∀α (δ ⊢ C(α) ⇒ J)    δ[α := κ] positive    κᵢ < C(κ)ᵢ
    /// ────────────────────────────────────────────────────────────────────── G, G⁺
    ///                               J[α := κ]
    /// ```
    ///
    /// A subtyping `J` holds of any subject, and a typing only of its own.
    pub(super) fn call(&mut self, call: &'a Call) -> Result {
        let ((_, theorem, ..), arguments) = (self.site, &call.arguments);
        // A root is no callee, because its heading is refused if it has a sequent.
        let callee = theorem.blocks.get(call.block.index());
        let callee = callee.and_then(|callee| callee.sequent);
        let callee = self.table.sequent(callee.ok_or(WrongCallee(call.block))?)?;
        let count = callee.bounds.len();
        ensure!(arguments.len() == count, ArgumentCount(count));
        (arguments.iter()).try_for_each(|&argument| self.admit(argument, Sort::Ordinal))?;
        self.instance_of(callee.statement, arguments)?;

        self.charge(callee.positives.len())?;
        for &positive in &callee.positives {
            self.positive(positive, self.order.instantiate(positive, arguments)?)?;
        }
        for (&argument, &bound) in arguments.iter().zip(&callee.bounds) {
            let Some(bound) = bound else { continue };
            let limit = self.order.instantiate(bound, arguments)?;
            let below = self.derives(argument, Relation::Less, limit)?;
            ensure!(below, NotBelow(argument, bound));
        }
        self.matrix(call, callee)
    }

    /// Every entry is derivable in the context of the call. The rows are the caller's parameters
    /// and carried ordinals; the columns are the arguments and the callee's carried ordinals.
    fn matrix(&mut self, call: &Call, callee: &GeneralSequent) -> Result {
        let ((.., caller), entries) = (self.site, &call.matrix);
        let carried = self.own_sequent()?.map_or(&[][..], |own| &own.carried);
        let rows = caller.parameters.iter().chain(carried);
        let columns = call.arguments.iter().chain(&callee.carried);
        let sorted = entries.is_sorted_by(|a, b| (a.row, a.column) < (b.row, b.column));
        ensure!(sorted, Unsorted("matrix entries"));
        for &entry in entries {
            let row = rows.clone().nth(entry.row.into());
            let column = columns.clone().nth(entry.column.into());
            let (&large, &small) = row.zip(column).ok_or(WrongEntry(entry))?;
            let holds = self.derives(small, entry.relation, large.into())?;
            ensure!(holds, WrongEntry(entry));
        }
        Ok(())
    }

    fn own_sequent(&self) -> Result<Option<&'a GeneralSequent>> {
        let (.., block) = self.site;
        block.sequent.map(|id| self.table.sequent(id)).transpose()
    }

    /// The step concludes `statement[α := ordinals]`, on any subject if it is a subtyping.
    fn instance_of(&mut self, statement: Statement, ordinals: &'a [NodeId]) -> Result {
        let parts = match (statement, self.step.judgment) {
            (Statement::Typing { .. }, Judgment::Typing { term, ty }) => {
                [(Part::Subject, term), (Part::Type, ty)]
            }
            (Statement::Subtyping { .. }, Judgment::Subtyping { left, right, .. }) => {
                [(Part::Left, left), (Part::Right, right)]
            }
            _ => return Err(Conclusion(Part::Form)),
        };
        for ((part, actual), pattern) in parts.into_iter().zip(statement.parts()) {
            let expected = Expected(pattern, Some(Values::Ordinals(ordinals)));
            ensure!(self.is(actual, expected)?, Conclusion(part));
        }
        Ok(())
    }
}
