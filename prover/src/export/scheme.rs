//! The steps that quantify a local function's type over its sizes, and that instantiate it.

use subcert_certificate::current::{Binder, Judgment, NodeId, Rule, Statement, StepId as Position};

use super::Exporter;
use super::steps::{BlockBuilder, Sequent};
use crate::derivation::{Failure, Outcome};
use crate::graph::{HypothesisId, Node};

impl Exporter<'_, '_> {
    /// `∀parameters.A`, for a hypothesis `t : A`. The last parameter is bound first.
    pub(super) fn scheme(&mut self, hypothesis: HypothesisId) -> Outcome<NodeId> {
        let sequent = self.sequent(hypothesis)?;
        let general = self.general_sequent(sequent).ok_or(Failure::Unsolved)?;
        let (Statement::Typing { ty, .. } | Statement::Subtyping { right: ty, .. }) =
            general.statement;
        Ok(general.bounds.iter().fold(ty, |body, _| {
            self.graph.add(Node::Forall(Binder::Ordinal, body))
        }))
    }

    /// Calls the block at the witnesses of `∀_r`, and subsumes to the scheme.
    pub(super) fn generalise_sizes(
        &mut self,
        block: &mut BlockBuilder,
        sequent: Sequent,
        hypothesis: HypothesisId,
    ) -> Outcome<Position> {
        let (context, Judgment::Typing { term, ty: scheme }) = sequent else {
            return Err(Failure::Unsolved);
        };
        let callee = self.block_of(hypothesis)?;
        let mut instance = scheme;
        let mut opened = Vec::new();
        for _ in 0..self.made.blocks[callee.index()].parameters.len() {
            let witness = self.graph.add(Node::OrdinalWitness {
                subject: term,
                of: instance,
            });
            opened.push((instance, witness));
            instance = self.graph.instantiate(instance, witness);
        }
        let arguments = opened.iter().rev().map(|entry| entry.1).collect();
        let typing = self.call(
            block,
            (context, Judgment::Typing { term, ty: instance }),
            callee,
            arguments,
        );
        let mut subtyping = self.reflexivity(block, term, instance);
        for (right, witness) in opened.into_iter().rev() {
            let judgment = Judgment::Subtyping {
                term,
                left: instance,
                right,
            };
            subtyping = block.add(
                (context, judgment),
                Rule::ForallRight { witness },
                vec![subtyping],
            );
        }
        Ok(block.add(sequent, Rule::Subsume, vec![typing, subtyping]))
    }

    /// Derives `sequent` from `premise` by one `∀_l` for each argument.
    pub(super) fn instantiate_sizes(
        &mut self,
        block: &mut BlockBuilder,
        sequent: Sequent,
        arguments: &[NodeId],
        premise: Position,
    ) -> Outcome<Position> {
        let (
            context,
            Judgment::Subtyping {
                term,
                mut left,
                right,
            },
        ) = sequent
        else {
            return Err(Failure::Unsolved);
        };
        let mut steps = Vec::new();
        for instance in self.ground_all(arguments)?.into_iter().rev() {
            steps.push((
                (context, Judgment::Subtyping { term, left, right }),
                Rule::ForallLeft { instance },
            ));
            left = self.graph.instantiate(left, instance);
        }
        Ok(steps
            .into_iter()
            .rev()
            .fold(premise, |premise, (sequent, rule)| {
                block.add(sequent, rule, vec![premise])
            }))
    }
}
