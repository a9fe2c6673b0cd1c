//! The inference rules. This file holds what they share; the others hold one family each.
//!
//! A rule reads off its premises what the conclusion does not fix, then states each premise in
//! full. In the inferences, a premise has the context of the conclusion unless it shows more.

mod call;
mod fixpoints;
mod subtyping;
mod typing;

use subcert_certificate::{Field, Judgment, Node, NodeId, Relation, Rule, Step, StepId, TextId};

use crate::block::Site;
use crate::order::{Assumed, Order, Ordinal};
use crate::refusal::{Part, Reason, Result, ensure};
use crate::substitution::{Matcher, Values};
use crate::table::{Sort, Table};
use crate::work::Meter;

/// The work of looking at one item of a list that the step itself does not hold.
const ITEM_WORK: usize = 64;

/// Checks one block.
pub(crate) struct Checker<'a, 'job> {
    pub table: &'a Table<'a>,
    pub order: &'a Order<'a>,
    pub site: Site<'a>,
    pub matcher: &'job mut Matcher<'a>,
    pub meter: Meter<'job>,
}

/// What a part of a judgment has to be.
#[derive(Clone, Copy)]
enum Expected<'a> {
    Exactly(NodeId),
    Instance(NodeId, Values<'a>),
}

impl From<NodeId> for Expected<'_> {
    fn from(id: NodeId) -> Self {
        Expected::Exactly(id)
    }
}

/// `body[x := value]`, for the body of a closed binder and a closed value of its sort.
fn opened<'a>(body: NodeId, value: NodeId) -> Expected<'a> {
    Expected::Instance(body, Values::One(value))
}

/// The component of `fields` that has `label`.
fn field(fields: &[Field], label: TextId) -> Option<NodeId> {
    let position = fields.binary_search_by_key(&label, |field| field.0).ok()?;
    Some(fields.get(position)?.1)
}

/// Binds `$pattern` to the node `$id`, or refuses the step for `$reason`.
macro_rules! shape {
    ($inference:expr, $id:expr, $pattern:pat, $reason:expr) => {
        let $pattern = *$inference.node($id)? else {
            return Err($reason);
        };
    };
}
use shape;

impl<'a> Checker<'a, '_> {
    pub fn step(&mut self, id: StepId, step: &'a Step) -> Result {
        if let Some(late) = step.premises.iter().position(|&premise| premise >= id) {
            return Err(Reason::LaterPremise(late));
        }
        self.admit(step.context, Sort::Context)?;
        match step.judgment {
            Judgment::Typing { term, ty } => {
                self.admit(term, Sort::Term)?;
                self.admit(ty, Sort::Type)?;
            }
            Judgment::Subtyping { term, left, right } => {
                self.admit(term, Sort::Term)?;
                self.admit(left, Sort::Type)?;
                self.admit(right, Sort::Type)?;
            }
        }
        let mut inference = Inference {
            checker: self,
            step,
        };
        match (&step.rule, step.judgment) {
            (Rule::Call(call), _) => inference.call(call),
            (_, Judgment::Typing { term, ty }) => inference.typing_rule(term, ty),
            (_, Judgment::Subtyping { term, left, right }) => {
                inference.subtyping_rule((term, left, right))
            }
        }
    }

    pub fn admit(&self, id: NodeId, sort: Sort) -> Result {
        self.table.admit(self.site.theorem_id, id, sort)
    }

    pub fn charge(&mut self, items: usize) -> Result {
        ensure!(self.meter.charge(ITEM_WORK * items), Reason::WorkLimit);
        Ok(())
    }

    /// A member of `context` that is positive under neither set of assumptions.
    pub fn unjustified(&mut self, context: NodeId, known: [&Assumed; 2]) -> Result<Option<NodeId>> {
        let Node::Context(members) = self.table.node(context)? else {
            return Err(Reason::WrongSort(context, Sort::Context));
        };
        self.charge(members.len())?;
        let positive = |id, assumed| self.order.is_positive(assumed, self.order.ordinal(id));
        let justified = |id| known.iter().any(|assumed| positive(id, assumed));
        Ok(members.iter().copied().find(|&id| !justified(id)))
    }

    fn is(&mut self, actual: NodeId, expected: Expected<'a>) -> Result<bool> {
        match expected {
            Expected::Exactly(id) => Ok(actual == id),
            Expected::Instance(pattern, values) => {
                let meter = &mut self.meter;
                (self.matcher).is_instance(self.table, (pattern, values), actual, meter)
            }
        }
    }

    /// `λx.t`, if `id` is `ε_{x∈a}(t ∉ b)`.
    pub fn witness_function(&self, id: NodeId, a: NodeId, b: NodeId) -> Result<Option<NodeId>> {
        Ok(match *self.table.node(id)? {
            Node::TermWitness {
                function,
                domain,
                codomain,
            } => ((domain, codomain) == (a, b)).then_some(function),
            _ => None,
        })
    }

    fn is_node(&self, id: NodeId, node: &Node) -> bool {
        self.table.node(id).is_ok_and(|found| found == node)
    }

    /// Whether `id` is `λx.x`.
    pub fn is_identity(&self, id: NodeId) -> bool {
        matches!(self.table.node(id), Ok(&Node::Lambda(x)) if self.is_node(x, &Node::Var(0)))
    }
}

/// Checks one step, whose own sequent is well formed and whose premises come earlier.
struct Inference<'a, 'job, 'step> {
    checker: &'step mut Checker<'a, 'job>,
    step: &'a Step,
}

impl<'a> Inference<'a, '_, '_> {
    fn node(&self, id: NodeId) -> Result<&'a Node> {
        self.checker.table.node(id)
    }

    fn premise_count(&self, count: usize) -> Result {
        let actual = self.step.premises.len();
        ensure!(actual == count, Reason::PremiseCount(count));
        Ok(())
    }

    fn premise(&self, index: usize) -> Result<&'a Step> {
        let steps = &self.checker.site.block.steps;
        let id = self.step.premises.get(index);
        let premise = id.and_then(|id| steps.get(id.index()));
        premise.ok_or_else(|| Reason::PremiseCount(index + 1))
    }

    /// The subject and the type of a premise that is a typing.
    fn typing_parts(&self, index: usize) -> Result<[NodeId; 2]> {
        match self.premise(index)?.judgment {
            Judgment::Typing { term, ty } => Ok([term, ty]),
            Judgment::Subtyping { .. } => Err(Reason::Premise(index, Part::Form)),
        }
    }

    /// The subject and the two types of a premise that is a subtyping.
    fn subtyping_parts(&self, index: usize) -> Result<[NodeId; 3]> {
        match self.premise(index)?.judgment {
            Judgment::Subtyping { term, left, right } => Ok([term, left, right]),
            Judgment::Typing { .. } => Err(Reason::Premise(index, Part::Form)),
        }
    }

    /// Premise `index` is `γ, learned ⊢ term : ty`.
    fn typing(
        &mut self,
        index: usize,
        learned: &Assumed,
        term: impl Into<Expected<'a>>,
        ty: NodeId,
    ) -> Result {
        let [actual_term, actual_ty] = self.typing_parts(index)?;
        self.part(index, Part::Subject, actual_term, term.into())?;
        self.part(index, Part::Type, actual_ty, ty.into())?;
        self.premise_context(index, learned)
    }

    /// Premise `index` is `γ, learned ⊢ term ∈ left ⊂ right`.
    fn subtyping(
        &mut self,
        index: usize,
        learned: &Assumed,
        term: NodeId,
        left: impl Into<Expected<'a>>,
        right: impl Into<Expected<'a>>,
    ) -> Result {
        let [actual_term, actual_left, actual_right] = self.subtyping_parts(index)?;
        self.part(index, Part::Subject, actual_term, term.into())?;
        self.part(index, Part::Left, actual_left, left.into())?;
        self.part(index, Part::Right, actual_right, right.into())?;
        self.premise_context(index, learned)
    }

    fn part(&mut self, index: usize, part: Part, actual: NodeId, is: Expected<'a>) -> Result {
        ensure!(self.checker.is(actual, is)?, Reason::Premise(index, part));
        Ok(())
    }

    /// A premise may assume any ordinals that are positive in `γ, learned`.
    fn premise_context(&mut self, index: usize, learned: &Assumed) -> Result {
        let context = self.premise(index)?.context;
        if context != self.step.context
            && let Some(id) = (self.checker).unjustified(context, [learned, self.context()?])?
        {
            return Err(Reason::PremiseAssumes(index, id));
        }
        Ok(())
    }

    fn context(&self) -> Result<&'a Assumed> {
        self.checker.order.context(self.step.context)
    }

    fn ordinal(&self, id: NodeId) -> Ordinal {
        self.checker.order.ordinal(id)
    }

    fn assume(&self, id: NodeId) -> Assumed {
        self.checker.order.assume(vec![id])
    }

    /// `ordinal` is positive in `γ`. A refusal names the node `id`.
    fn positive(&self, id: NodeId, ordinal: Ordinal) -> Result {
        let positive = self.checker.order.is_positive(self.context()?, ordinal);
        ensure!(positive, Reason::NotPositive(id));
        Ok(())
    }

    /// Whether `γ ⊢ small < large`, or `γ ⊢ small ≤ large`.
    fn derives(&mut self, small: NodeId, relation: Relation, large: Ordinal) -> Result<bool> {
        let (context, question) = (self.context()?, (self.ordinal(small), relation, large));
        (self.checker.order).derives(context, question, &mut self.checker.meter)
    }
}
