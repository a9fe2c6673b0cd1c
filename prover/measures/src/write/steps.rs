//! The steps of one theorem, and those that split on a number or learn a fact.
//!
//! A step's context is just what its premises need. So a fact is only proved if some step uses it,
//! and a split is dropped if one side does without it.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::current::{
    Block, BlockId, Fact, Judgment, Node, NodeId, Rule, Statement, Step, StepId, Theorem,
};
use subcert_kernel::closure::{self, Edge};

use super::Writer;
use super::solver::{Refutation, is_monotone};
use crate::support::{Id, Outcome, Stop, deeper, ids};

/// The work of one step, and of each node that it builds.
const STEP_WORK: usize = 200;
const NODE_WORK: usize = 30;

ids!(DraftId);

/// What may be assumed, and the node of each atom.
#[derive(Clone, Default)]
pub struct Context {
    pub facts: Vec<NodeId>,
    pub atoms: Vec<NodeId>,
}

impl Context {
    pub fn with(&self, facts: &[NodeId]) -> Self {
        let mut context = self.clone();
        context.facts.extend(facts);
        context
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Draft {
    /// Sorted.
    needs: Vec<NodeId>,
    judgment: Judgment,
    rule: Rule,
    premises: Vec<DraftId>,
}

pub struct BlockDraft {
    pub sequent: Option<NodeId>,
    pub parameters: Vec<NodeId>,
    pub conclusion: Option<DraftId>,
}

/// Steps belong to no block until the end: each block then gets those that it rests on.
#[derive(Default)]
pub struct Steps {
    drafts: IndexSet<Draft, FxBuildHasher>,
    pub blocks: Vec<BlockDraft>,
}

pub fn typing(term: NodeId, ty: NodeId) -> Judgment {
    Judgment::Typing { term, ty }
}

pub fn subtyping(term: NodeId, left: NodeId, right: NodeId) -> Judgment {
    Judgment::Subtyping { term, left, right }
}

/// The subject of a judgment, and the type that it ends with.
pub fn ends(judgment: Judgment) -> (NodeId, NodeId) {
    match judgment {
        Judgment::Typing { term, ty } => (term, ty),
        Judgment::Subtyping { term, right, .. } => (term, right),
    }
}

/// Goes on with one side of a split, which is told whether the node is positive.
pub type Side<'k, S> = &'k mut dyn FnMut(&mut S, &Context, bool) -> Outcome<DraftId>;

/// What is known of a node in a context: if it is decided, the fact and its proof.
pub enum Decision {
    Open,
    Known(bool, NodeId, Option<Refutation>),
}

impl Writer<'_> {
    pub fn judgment(&self, step: DraftId) -> Judgment {
        self.steps.drafts[step.position()].judgment
    }

    /// The subject of a step, and the type that it ends with.
    pub fn ends(&self, step: DraftId) -> (NodeId, NodeId) {
        ends(self.judgment(step))
    }

    pub fn needs(&self, step: DraftId) -> &[NodeId] {
        &self.steps.drafts[step.position()].needs
    }

    pub fn is_reflexivity(&self, step: DraftId) -> bool {
        self.steps.drafts[step.position()].rule == Rule::Reflexivity
    }

    /// A step whose premises learn nothing.
    pub fn step(
        &mut self,
        judgment: Judgment,
        rule: Rule,
        premises: &[DraftId],
    ) -> Outcome<DraftId> {
        let premises = Vec::from_iter(premises.iter().map(|&premise| (premise, &[][..])));
        self.step_with(judgment, rule, &premises, &[])
    }

    /// A step with what each premise learns, and what the rule itself needs to be positive.
    pub fn step_with(
        &mut self,
        judgment: Judgment,
        rule: Rule,
        premises: &[(DraftId, &[NodeId])],
        needs: &[NodeId],
    ) -> Outcome<DraftId> {
        self.fuel
            .burn(STEP_WORK + NODE_WORK * self.table.take_lookups())?;
        let mut needs = needs.to_vec();
        for &(premise, learned) in premises {
            needs.extend(
                self.needs(premise)
                    .iter()
                    .filter(|it| !learned.contains(it)),
            );
        }
        needs.retain(|&it| !matches!(self.table[it], Node::Infinity | Node::Successor(_)));
        needs.sort();
        needs.dedup();
        let premises = premises.iter().map(|premise| premise.0).collect();
        let (position, _) = self.steps.drafts.insert_full(Draft {
            needs,
            judgment,
            rule,
            premises,
        });
        Ok(DraftId::new(position))
    }

    pub fn refute(
        &mut self,
        context: &Context,
        zero: Option<NodeId>,
    ) -> Outcome<Option<Refutation>> {
        self.solver.refute(
            self.table,
            self.fuel,
            (&context.facts, &context.atoms),
            zero,
        )
    }

    /// The steps of a refutation. `cases` has a step for each node that it takes to be zero.
    fn refuted(
        &mut self,
        judgment: Judgment,
        refutation: &Refutation,
        cases: &[(NodeId, DraftId)],
    ) -> Outcome<DraftId> {
        let facts = match refutation {
            Refutation::Sum(facts) => facts,
            Refutation::Split(node, sides) => {
                let positive = deeper(|| self.refuted(judgment, &sides[0], cases))?;
                return self.refuted(judgment, &sides[1], &[cases, &[(*node, positive)]].concat());
            }
        };
        let (mut premises, mut needs) = (Vec::new(), Vec::new());
        for (_, fact, node) in facts {
            match fact {
                Fact::Zero => {
                    let case = cases.iter().rfind(|case| case.0 == *node);
                    let case = case.ok_or(Stop::Unwritten("a zero has no premise"))?;
                    premises.push((case.1, std::slice::from_ref(node)));
                }
                Fact::AtMost if is_monotone(&self.table[*node]) => {}
                Fact::Positive | Fact::AtMost => needs.push(*node),
                Fact::AtLeast => {}
            }
        }
        self.step_with(judgment, Rule::arithmetic(facts.clone()), &premises, &needs)
    }

    /// Any judgment, in a context that cannot be.
    pub fn absurd(&mut self, context: &Context, judgment: Judgment) -> Outcome<DraftId> {
        let refutation = self
            .refute(context, None)?
            .ok_or(Stop::Unwritten("a dead path is not refuted"))?;
        self.refuted(judgment, &refutation, &[])
    }

    /// The same judgment as a step's, without its need for these facts: they follow from the context.
    pub fn justify(
        &mut self,
        context: &Context,
        facts: &[NodeId],
        mut step: DraftId,
    ) -> Outcome<DraftId> {
        for &fact in facts {
            if self.needs(step).contains(&fact) && !context.facts.contains(&fact) {
                let proof = self
                    .refute(context, Some(fact))?
                    .ok_or(Stop::Unwritten("a fact does not follow"))?;
                step = self.refuted(self.judgment(step), &proof, &[(fact, step)])?;
            }
        }
        Ok(step)
    }

    pub fn decide(&mut self, context: &Context, node: NodeId) -> Outcome<Decision> {
        let sides = [(true, node), (false, self.table.add(Node::negation(node)))];
        if let Some(&(holds, fact)) = sides.iter().find(|side| context.facts.contains(&side.1)) {
            return Ok(Decision::Known(holds, fact, None));
        }
        for (holds, fact) in sides {
            if let Some(proof) = self.refute(context, Some(fact))? {
                return Ok(Decision::Known(holds, fact, Some(proof)));
            }
        }
        Ok(Decision::Open)
    }

    /// Joins the steps for a node being positive, and for its negation being so.
    pub fn either(&mut self, node: NodeId, [yes, no]: [DraftId; 2]) -> Outcome<DraftId> {
        let negation = self.table.add(Node::negation(node));
        if !self.needs(yes).contains(&node) {
            return Ok(yes);
        } else if !self.needs(no).contains(&negation) {
            return Ok(no);
        }
        let facts = vec![
            (1, Fact::Zero, node),
            (1, Fact::Zero, negation),
            (1, Fact::AtLeast, negation),
        ];
        let premises = [(yes, &[node][..]), (no, &[negation])];
        self.step_with(self.judgment(yes), Rule::arithmetic(facts), &premises, &[])
    }

    /// Begins a block. Its conclusion is given later.
    pub fn begin_block(&mut self, sequent: Option<NodeId>, arity: usize) -> (BlockId, Vec<NodeId>) {
        let mut parameter = |sequent, index| {
            self.table.add(Node::Parameter {
                sequent,
                index,
                bound: None,
            })
        };
        let parameters: Vec<_> = (0..arity as u32)
            .filter_map(|index| Some(parameter(sequent?, index)))
            .collect();
        self.steps.blocks.push(BlockDraft {
            sequent,
            parameters: parameters.clone(),
            conclusion: None,
        });
        (BlockId(self.steps.blocks.len() as u32 - 1), parameters)
    }

    pub fn end_block(&mut self, block: BlockId, conclusion: DraftId) -> Outcome<()> {
        self.steps.blocks[block.index()].conclusion = Some(conclusion);
        let is_closed = self.needs(conclusion).is_empty();
        is_closed
            .then_some(())
            .ok_or(Stop::Unwritten("a block has an assumption"))
    }

    /// The blocks that the root reaches, once the kernel's size-change test has passed them.
    pub fn finish(mut self, statement: Statement) -> Outcome<Theorem> {
        let mut order = IndexSet::<_, FxBuildHasher>::from_iter([BlockId(0)]);
        let mut blocks = Vec::new();
        while let Some(&id) = order.get_index(blocks.len()) {
            let own = &self.steps.blocks[id.index()];
            let sequent = own.sequent;
            let parameters = own.parameters.clone();
            let mut steps = Vec::new();
            let conclusion = own
                .conclusion
                .ok_or(Stop::Unwritten("a block has no conclusion"))?;
            self.list(conclusion, &mut steps, &mut FxHashMap::default());
            for step in &mut steps {
                if let Rule::Call(call) = &mut step.rule {
                    call.block = BlockId(order.insert_full(call.block).0 as u32);
                }
            }
            blocks.push(Block {
                sequent,
                parameters,
                steps,
            });
        }
        let mut edges = Vec::new();
        for (from, block) in blocks.iter().enumerate() {
            edges.extend(block.steps.iter().filter_map(|step| match &step.rule {
                Rule::Call(call) => Some(Edge {
                    from,
                    to: call.block.index(),
                    entries: &call.matrix,
                }),
                _ => None,
            }));
        }
        let arities = Vec::from_iter(blocks.iter().map(|block| block.parameters.len()));
        closure::check(&arities, &edges)
            .map_err(|_| Stop::Unwritten("the calls are not well founded"))?;
        Ok(Theorem { statement, blocks })
    }

    fn list(
        &mut self,
        id: DraftId,
        steps: &mut Vec<Step>,
        listed: &mut FxHashMap<DraftId, StepId>,
    ) -> StepId {
        if let Some(&known) = listed.get(&id) {
            return known;
        }
        let premises = self.steps.drafts[id.position()].premises.clone();
        let premises = premises
            .into_iter()
            .map(|it| deeper(|| self.list(it, steps, listed)))
            .collect();
        let Draft {
            needs,
            judgment,
            rule,
            ..
        } = &self.steps.drafts[id.position()];
        let context = self.table.add(Node::Context(needs.clone()));
        let judgment = *judgment;
        let rule = rule.clone();
        steps.push(Step {
            context,
            judgment,
            rule,
            premises,
        });
        *listed.entry(id).or_insert(StepId(steps.len() as u32 - 1))
    }
}

/// Splits on a node, or goes on with the one side that the context allows.
pub fn branch<'w, S: AsMut<Writer<'w>>>(
    state: &mut S,
    context: &Context,
    node: NodeId,
    side: Side<S>,
) -> Outcome<DraftId> {
    match state.as_mut().decide(context, node)? {
        Decision::Known(holds, _, None) => side(state, context, holds),
        Decision::Known(holds, fact, Some(proof)) => {
            let (step, writer) = (side(state, &context.with(&[fact]), holds)?, state.as_mut());
            match writer.needs(step).contains(&fact) {
                true => writer.refuted(writer.judgment(step), &proof, &[(fact, step)]),
                false => Ok(step),
            }
        }
        Decision::Open => {
            let negation = state.as_mut().table.add(Node::negation(node));
            let yes = side(state, &context.with(&[node]), true)?;
            let no = side(state, &context.with(&[negation]), false)?;
            state.as_mut().either(node, [yes, no])
        }
    }
}
