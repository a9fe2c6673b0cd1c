//! Turning each inference into steps of the kernel, premises first. Only reachable steps are kept.

use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::current::{
    BlockId, Call, Judgment, NodeId, Rule, Step, StepId as Position,
};

use super::{Exporter, Job};
use crate::derivation::{CallId, Failure, Inference, Outcome, StepId};
use crate::graph::{HypothesisId, Node, Side};
use crate::support::deeper;

const TYPICAL_STEPS: usize = 14;

/// A ground context and judgment.
pub(super) type Sequent = (NodeId, Judgment);

pub(super) struct BlockBuilder {
    pub id: BlockId,
    pub steps: Vec<Step>,
    /// A sequent needed twice is derived once.
    derived: FxHashMap<Sequent, Position>,
}

impl BlockBuilder {
    pub fn new(id: BlockId) -> Self {
        Self {
            id,
            steps: Vec::with_capacity(TYPICAL_STEPS),
            derived: FxHashMap::with_capacity_and_hasher(2 * TYPICAL_STEPS, FxBuildHasher),
        }
    }

    pub fn add(
        &mut self,
        (context, judgment): Sequent,
        rule: Rule,
        premises: Vec<Position>,
    ) -> Position {
        let position = Position(self.steps.len() as u32);
        self.steps.push(Step {
            context,
            judgment,
            rule,
            premises,
        });
        self.derived.insert((context, judgment), position);
        position
    }
}

impl Exporter<'_, '_> {
    pub(super) fn step(&mut self, block: &mut BlockBuilder, id: StepId) -> Outcome<Position> {
        let step = &self.draft.steps[id];
        let (context, judgment) = (step.context, step.judgment);
        self.draft.fuel.spend(self.graph, 1)?;
        let judgment = self.ground_judgment(judgment)?;
        if let Judgment::Subtyping { term, left, right } = judgment
            && left == right
        {
            return Ok(self.reflexivity(block, term, left));
        }
        let sequent = (self.context(context)?, judgment);
        match block.derived.get(&sequent) {
            Some(&known) => Ok(known),
            None => deeper(|| self.new_step(block, id, sequent)),
        }
    }

    pub(super) fn reflexivity(
        &mut self,
        block: &mut BlockBuilder,
        term: NodeId,
        ty: NodeId,
    ) -> Position {
        let sequent = (
            self.made.empty_context,
            Judgment::Subtyping {
                term,
                left: ty,
                right: ty,
            },
        );
        block
            .derived
            .get(&sequent)
            .copied()
            .unwrap_or_else(|| block.add(sequent, Rule::Reflexivity, Vec::new()))
    }

    fn new_step(
        &mut self,
        block: &mut BlockBuilder,
        id: StepId,
        sequent: Sequent,
    ) -> Outcome<Position> {
        let step = &self.draft.steps[id];
        let (inference, mut premises) = (step.inference.clone(), &step.premises[..]);
        let mut rule = match (inference, sequent.1) {
            (Inference::Variable, Judgment::Typing { term, ty }) => {
                let premise = self.reflexivity(block, term, ty);
                return Ok(block.add(sequent, Rule::Witness, vec![premise]));
            }
            (Inference::Guard(side), _) => return self.guard(block, id, sequent, side),
            (Inference::Circular(origin), _) => return self.circular(block, sequent, origin),
            (Inference::Call(call), _) => return self.typing_call(block, sequent, call),
            (Inference::Generalise(hypothesis), _) => {
                return self.generalise_sizes(block, sequent, hypothesis);
            }
            (Inference::Instantiate(arguments), _) => {
                let premise = self.step(block, premises[0])?;
                return self.instantiate_sizes(block, sequent, &arguments, premise);
            }
            (Inference::Rule(Rule::Subsume), _) => {
                let inner = &self.draft.steps[premises[0]];
                let (is_variable, judgment) =
                    (inner.inference == Inference::Variable, inner.judgment);
                if self.ground_judgment(judgment)? == sequent.1 {
                    return self.step(block, premises[0]);
                }
                if is_variable {
                    premises = &premises[1..];
                }
                if is_variable {
                    Rule::Witness
                } else {
                    Rule::Subsume
                }
            }
            (Inference::Rule(rule), _) => rule,
            (Inference::Open | Inference::Variable, _) => return Err(Failure::Unsolved),
        };
        let mut grounded = Ok(());
        rule.edit(|node| {
            if grounded.is_ok() {
                match self.ground(node) {
                    Ok(ground) => return ground,
                    Err(failure) => grounded = Err(failure),
                }
            }
            node
        });
        grounded?;
        let mut positions = Vec::with_capacity(premises.len());
        for &premise in premises {
            positions.push(self.step(block, premise)?);
        }
        let premises = positions;
        Ok(match rule {
            Rule::MuRight { stage } => {
                self.chosen_stage(block, sequent, rule, (Side::Right, stage), premises)
            }
            Rule::NuLeft { stage } => {
                self.chosen_stage(block, sequent, rule, (Side::Left, stage), premises)
            }
            _ => block.add(sequent, rule, premises),
        })
    }

    /// `μ_r` or `ν_l`. The solver takes ∞ to be above every stage, which the ordinal order does
    /// not: then the rule goes to the stage's successor, and `mono` from there to ∞.
    fn chosen_stage(
        &mut self,
        block: &mut BlockBuilder,
        sequent: Sequent,
        rule: Rule,
        (side, stage): (Side, NodeId),
        premises: Vec<Position>,
    ) -> Position {
        let (context, Judgment::Subtyping { term, left, right }) = sequent else {
            return block.add(sequent, rule, premises);
        };
        let graph = &mut *self.graph;
        let whole = if side == Side::Left { left } else { right };
        let (size, smaller) = (graph.children(whole)[0], graph.children(stage)[0]);
        let next = graph.plus(smaller, 1);
        if !graph.is_infinite(size)
            || size == next
            || size == smaller && graph[size] == Node::Infinity
        {
            return block.add(sequent, rule, premises);
        }
        let middle = graph.resize(whole, next);
        let halves = [(left, middle), (middle, right)]
            .map(|(left, right)| (context, Judgment::Subtyping { term, left, right }));
        let (unfolding, resizing) = if side == Side::Right { (0, 1) } else { (1, 0) };
        let mut steps = vec![block.add(halves[unfolding], rule, premises); 2];
        steps[resizing] = block.add(halves[resizing], Rule::Monotonicity, Vec::new());
        block.add(sequent, Rule::Transitivity, steps)
    }

    /// Peels a guard's ordinals off one side, one `∨` at a time.
    fn guard(
        &mut self,
        block: &mut BlockBuilder,
        id: StepId,
        sequent: Sequent,
        side: Side,
    ) -> Outcome<Position> {
        let premise = self.draft.steps[id].premises[0];
        let inner = self.ground_judgment(self.draft.steps[premise].judgment)?;
        let mut peeled = Vec::new();
        let (mut context, mut judgment) = sequent;
        while judgment != inner {
            peeled.push((context, judgment));
            let Judgment::Subtyping { left, right, .. } = &mut judgment else {
                return Err(Failure::Unsolved);
            };
            let ty = if side == Side::Left { left } else { right };
            let Node::Or(bare, ordinal) = self.graph[*ty] else {
                return Err(Failure::Unsolved);
            };
            *ty = bare;
            if side == Side::Right {
                let mut members = self.graph.children(context);
                members.push(ordinal);
                context = self.graph.add_context(&members);
            }
        }
        let rule = if side == Side::Left {
            Rule::OrLeft
        } else {
            Rule::OrRight
        };
        let first = self.step(block, premise)?;
        Ok(peeled.into_iter().rev().fold(first, |premise, sequent| {
            block.add(sequent, rule.clone(), vec![premise])
        }))
    }

    fn typing_call(
        &mut self,
        block: &mut BlockBuilder,
        sequent: Sequent,
        id: CallId,
    ) -> Outcome<Position> {
        let call = &self.draft.blocks[id];
        let (hypothesis, arguments) = (call.callee, call.arguments.clone());
        let callee = self.block_of(hypothesis)?;
        let arguments = self.ground_all(&arguments)?;
        Ok(self.call(block, sequent, callee, arguments))
    }

    /// The block that proves a hypothesis, which is queued the first time.
    pub(super) fn block_of(&mut self, id: HypothesisId) -> Outcome<BlockId> {
        if let Some(&known) = self.made.by_hypothesis.get(&id) {
            return Ok(known);
        }
        let hypothesis = &self.draft.blocks[id];
        let (arity, body) = (
            hypothesis.parameters.len(),
            hypothesis.body.ok_or(Failure::Unsolved)?,
        );
        let general = self.sequent(id)?;
        let mut parameters = self.ground_all(&self.draft.blocks.rows(id))?;
        let carried = parameters.split_off(arity);
        let block = self
            .made
            .add_block(Some(general), parameters, carried, Job::Derived(body));
        self.made.by_hypothesis.insert(id, block);
        Ok(block)
    }

    /// A call step, with every entry of its matrix that the context gives.
    pub(super) fn call(
        &mut self,
        block: &mut BlockBuilder,
        sequent: Sequent,
        callee: BlockId,
        arguments: Vec<NodeId>,
    ) -> Position {
        let columns = [
            &arguments[..],
            &self.made.rows[callee.index()][arguments.len()..],
        ]
        .concat();
        let members = self.graph.children(sequent.0);
        let matrix = self.draft.order(self.graph).matrix(
            &members,
            &self.made.rows[block.id.index()],
            &columns,
        );

        block.add(
            sequent,
            Rule::Call(Box::new(Call {
                block: callee,
                arguments,
                matrix,
            })),
            Vec::new(),
        )
    }
}
