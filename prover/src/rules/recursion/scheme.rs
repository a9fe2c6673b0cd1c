//! Local functions that are polymorphic in their sizes.
//!
//! The function is typed in a block, where the size of its result is solved in terms of the sizes
//! of its arguments. The `let` variable then has the block's type under `∀`. That type is only
//! known after solving, so the steps that introduce and eliminate the `∀` are made at export.

use subcert_certificate::{Judgment, NodeId};

use crate::derivation::{Goal, Inference, Outcome, Site};
use crate::graph::{HypothesisId, Node};
use crate::rules::Rules;
use crate::rules::typing::Typed;

impl Rules<'_> {
    /// Types a function at its known shape `ty`, for all sizes.
    pub(in crate::rules) fn scheme(&mut self, site: Site, ty: NodeId) -> Outcome<Typed> {
        let decorated = self.decorate_scheme(ty, site.context);
        let hypothesis = self.add_recursion(site, ty, decorated, Vec::new());
        self.build_block(hypothesis)?;
        Ok(self.generalised(hypothesis))
    }

    /// Gives the term of a block its type for all the sizes.
    pub(super) fn generalised(&mut self, hypothesis: HypothesisId) -> Typed {
        let site = self.draft.blocks.recursion_of(hypothesis).site;
        let ty = self.graph.add(Node::Scheme(hypothesis));
        let step = self.draft.steps.open(
            site.context,
            Judgment::Typing {
                term: site.node,
                ty,
            },
        );
        self.draft
            .steps
            .justify(step, Inference::Generalise(hypothesis), &[]);
        Typed { ty, step }
    }

    /// `∀_l` for all the sizes of a scheme on the left.
    pub(in crate::rules) fn instantiate_scheme(
        &mut self,
        goal: Goal,
        hypothesis: HypothesisId,
    ) -> Goal {
        let arguments = self.fresh_arguments(hypothesis, goal.context);
        let (left, _) = self.instance_of_hypothesis(hypothesis, &arguments, goal.context);
        self.draft
            .steps
            .reduce(Inference::Instantiate(arguments), Goal { left, ..goal })
    }
}
