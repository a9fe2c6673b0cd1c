//! The inference rules. This file holds what they share; the others hold one family each.
//!
//! A rule states its premises in full, one after the other, and the step must have no other. In the
//! inferences, every premise has the context of the conclusion, plus what it shows before `⊢`.

mod arithmetic;
mod cases;
mod circular;
mod data;
mod fixpoints;
mod indices;
mod subtyping;
mod typing;

use subcert_certificate::current::{
    Field, Judgment, Node, NodeId, Relation, Rule, Sort, Step, TextId,
};

use crate::block::Site;
use crate::order::{Assumed, Order, Ordinal};
use crate::refusal::{Part, Reason::*, Result, ensure, wrong_sort};
use crate::substitution::{Matcher, Values};
use crate::table::Table;
use crate::work::Meter;

/// The work of looking at one item of a list that the step itself does not hold.
const ITEM_WORK: usize = 32;

/// What the steps checked by one job share.
pub(crate) struct Job<'a> {
    pub matcher: Matcher<'a>,
    pub meter: Meter<'a>,
}

/// One step under check. The earlier steps of its block have passed.
pub(crate) struct Inference<'a, 'job> {
    pub table: &'a Table<'a>,
    pub order: &'a Order<'a>,
    pub job: &'job mut Job<'a>,
    pub site: Site<'a>,
    pub earlier: &'a [Step],
    pub step: &'a Step,
    /// How many premises the rule has stated so far.
    pub stated: usize,
}

/// What a part of a judgment has to be: a node, with values for its free variables if it has any.
struct Expected<'a>(NodeId, Option<Values<'a>>);

impl From<NodeId> for Expected<'_> {
    fn from(id: NodeId) -> Self {
        Expected(id, None)
    }
}

/// `body[x := value]`, for the body of a closed binder and a closed value of its sort.
fn opened<'a>(body: NodeId, value: NodeId) -> Expected<'a> {
    Expected(body, Some(Values::One(value)))
}

/// The component of `fields` that has `label`.
fn field(fields: &[Field], label: TextId) -> Option<NodeId> {
    let position = fields.binary_search_by_key(&label, |field| field.0).ok()?;
    Some(fields.get(position)?.1)
}

/// Binds `$pattern` to the node `$id`, or refuses the step for `$reason`.
macro_rules! shape {
    ($inference:expr, $id:expr, $pattern:pat, $reason:expr) => {
        let $pattern = *$inference.table.node($id)? else {
            return Err($reason);
        };
    };
}
use shape;

impl<'a> Inference<'a, '_> {
    pub fn check(&mut self) -> Result {
        let step = self.step;
        let (Judgment::Typing { term, .. } | Judgment::Subtyping { term, .. }) = step.judgment;
        let [a, b] = types(step);
        self.admit(step.context, Sort::Context)?;
        self.admit(term, Sort::Term)?;
        self.admit(a, Sort::Type)?;
        self.admit(b, Sort::Type)?;
        match (&step.rule, step.judgment) {
            (Rule::Call(call), _) => self.call(call)?,
            (Rule::Arithmetic(facts), _) => self.arithmetic(&facts.0)?,
            (_, Judgment::Typing { .. }) => self.typing_rule(term, a)?,
            (_, Judgment::Subtyping { .. }) => self.subtyping_rule((term, a, b))?,
        }
        let count = self.stated;
        ensure!(step.premises.len() == count, ExtraPremise(count));
        Ok(())
    }

    /// The premise that the rule will state next.
    fn next(&self) -> Result<&'a Step> {
        let id = self.step.premises.get(self.stated);
        let premise = id.and_then(|id| self.earlier.get(id.index()));
        premise.ok_or(MissingPremise(self.stated))
    }

    /// The next premise is `γ, learned ⊢ t : a`.
    fn typing(&mut self, learned: &Assumed, t: impl Into<Expected<'a>>, a: NodeId) -> Result {
        let Judgment::Typing { term, ty } = self.next()?.judgment else {
            return Err(Premise(self.stated, Part::Form));
        };
        self.part(Part::Subject, term, t)?;
        self.part(Part::Type, ty, a)?;
        self.end_premise(learned)
    }

    /// The next premise is `γ, learned ⊢ t ∈ a ⊂ b`.
    fn subtyping<A, B>(&mut self, learned: &Assumed, t: NodeId, a: A, b: B) -> Result
    where
        Expected<'a>: From<A> + From<B>,
    {
        let Judgment::Subtyping { term, left, right } = self.next()?.judgment else {
            return Err(Premise(self.stated, Part::Form));
        };
        self.part(Part::Subject, term, Expected(t, None))?;
        self.part(Part::Left, left, a)?;
        self.part(Part::Right, right, b)?;
        self.end_premise(learned)
    }

    fn part(&mut self, part: Part, actual: NodeId, expected: impl Into<Expected<'a>>) -> Result {
        let agrees = self.is(actual, expected.into())?;
        ensure!(agrees, Premise(self.stated, part));
        Ok(())
    }

    fn is(&mut self, actual: NodeId, Expected(node, values): Expected<'a>) -> Result<bool> {
        let Job { matcher, meter } = self.job;
        match values {
            Some(values) => matcher.is_instance(self.table, (actual, node, values), meter),
            None => Ok(actual == node),
        }
    }

    /// A premise may assume any ordinals that are positive in `γ, learned`.
    fn end_premise(&mut self, learned: &Assumed) -> Result {
        let (context, own) = (self.next()?.context, self.step.context);
        if context != own
            && let Some(id) = self.unjustified(context, [learned, self.order.context(own)?])?
        {
            return Err(PremiseAssumes(self.stated, id));
        }
        self.stated = self.stated.saturating_add(1);
        Ok(())
    }

    /// A member of `context` that is positive under neither set of assumptions.
    fn unjustified(&mut self, context: NodeId, known: [&Assumed; 2]) -> Result<Option<NodeId>> {
        let reason = wrong_sort(context, Sort::Context);
        shape!(self, context, Node::Context(ref members), reason);
        self.charge(members.len())?;
        let justified = |id| known.iter().any(|it| self.order.is_positive(it, id));
        Ok(members.iter().copied().find(|&id| !justified(id)))
    }

    /// `ordinal` is positive in `γ`. A refusal names the node `id`.
    fn positive(&self, id: NodeId, ordinal: Ordinal) -> Result {
        let context = self.order.context(self.step.context)?;
        ensure!(self.order.is_positive(context, ordinal), NotPositive(id));
        Ok(())
    }

    /// Whether `γ ⊢ small < large`, or `γ ⊢ small ≤ large`.
    fn derives(&mut self, small: NodeId, relation: Relation, large: Ordinal) -> Result<bool> {
        let context = self.order.context(self.step.context)?;
        let question = (small, relation, large);
        self.order.derives(context, question, &mut self.job.meter)
    }

    fn admit(&self, id: NodeId, sort: Sort) -> Result {
        self.table.admit(self.site.0, id, sort)
    }

    fn charge(&mut self, items: usize) -> Result {
        let work = ITEM_WORK.saturating_mul(items);
        ensure!(self.job.meter.charge(work), WorkLimit);
        Ok(())
    }

    /// `ε_{x∈domain}(t ∉ codomain)`, where `function` is `λx.t`.
    fn epsilon(&self, function: NodeId, domain: NodeId, codomain: NodeId) -> NodeId {
        self.table.find(Node::TermWitness {
            function,
            domain,
            codomain,
        })
    }

    /// `λx.x`
    fn identity(&self) -> NodeId {
        self.table.find(Node::Lambda(self.table.find(Node::Var(0))))
    }
}

/// The two types of a subtyping, or the type of a typing twice.
fn types(step: &Step) -> [NodeId; 2] {
    match step.judgment {
        Judgment::Typing { ty, .. } => [ty, ty],
        Judgment::Subtyping { left, right, .. } => [left, right],
    }
}
