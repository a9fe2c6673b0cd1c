//! Following a plan: one typing rule for each of its steps.

use subcert_certificate::current::{Judgment, Node, NodeId, Rule, Sort};
use subcert_linear::Affine;

use super::relations::{Packing, Unpacking};
use super::steps::{Context, DraftId, branch, ends, typing};
use super::{Scribe, Writer};
use crate::plan::{BlockId, Goal, GoalId, Plan, PlanId, Trace, UseId, ValueId};
use crate::program::{ExprId, VariableId};
use crate::shapes::Shape;
use crate::support::{Arena, Label, Outcome, Stop, deeper, labelled};

pub const OFF_PLAN: Stop = Stop::Unwritten("the plan does not fit the term");

/// Writes the typing of one block.
pub struct Typer<'t, 's, 'w> {
    pub scribe: &'t mut Scribe<'s, 'w>,
    pub trace: &'t Trace,
    pub block: BlockId,
    /// The parameters that bound the block's ranks, each after its position among them all.
    pub ranks: Vec<(u8, NodeId)>,
    pub values: Arena<ValueId, Option<DraftId>>,
    /// The closed term of each variable.
    pub terms: Arena<VariableId, Option<NodeId>>,
    /// The uses of each local function, in the order of its type's parts.
    pub uses: Arena<VariableId, Vec<UseId>>,
}

impl<'w> AsMut<Writer<'w>> for Typer<'_, '_, 'w> {
    fn as_mut(&mut self) -> &mut Writer<'w> {
        &mut self.scribe.writer
    }
}

impl<'w> Typer<'_, '_, 'w> {
    pub fn writer(&mut self) -> &mut Writer<'w> {
        self.as_mut()
    }

    pub fn value(&self, value: ValueId) -> Outcome<DraftId> {
        self.values[value].ok_or(OFF_PLAN)
    }

    /// Records the step of a value, at its shape if it has one.
    pub fn bind(&mut self, context: &Context, value: ValueId, mut step: DraftId) -> Outcome<()> {
        if let Some(shape) = &self.trace.values[value] {
            let ty = self.writer().shape(shape, &context.atoms)?;
            step = self.writer().cast(context, step, ty)?;
        }
        self.values[value] = Some(step);
        Ok(())
    }

    /// An expression, with the term of each variable in its place.
    pub fn closed(&mut self, expr: ExprId) -> NodeId {
        let (body, table) = (&self.scribe.argument.body, &mut self.scribe.writer.table);
        let scope = body
            .scope(expr)
            .take(table.scope(body[expr].node, Sort::Term));
        let terms = Vec::from_iter(scope.map(|variable| self.terms[variable].unwrap_or(NodeId(0))));
        table.substitute(body[expr].node, Sort::Term, &terms)
    }

    pub fn goal(&mut self, goal: GoalId, atoms: &[NodeId]) -> Outcome<NodeId> {
        match &self.trace.goals[goal] {
            Goal::Shape(shape) => self.writer().shape(shape, atoms),
            Goal::Related(relation, inputs) => {
                let inputs = self.writer().numbers(inputs, atoms)?;
                self.writer().tree(relation, &relation.tree, &inputs)
            }
        }
    }

    /// Derives a judgment. It is a subtyping only once a tail call has had all its arguments.
    pub fn follow(
        &mut self,
        plan: PlanId,
        context: &Context,
        judgment: Judgment,
    ) -> Outcome<DraftId> {
        deeper(|| self.step(plan, context, judgment))
    }

    fn step(&mut self, plan: PlanId, context: &Context, judgment: Judgment) -> Outcome<DraftId> {
        let (trace, (term, ty)) = (self.trace, ends(judgment));
        match (&trace.plans[plan], self.writer().table[term].clone()) {
            (&Plan::Let(value, ref operation, then), _) => {
                let mut context = context.clone();
                let step = self.operation(&mut context, value, operation)?;
                self.bind(&context, value, step)?;
                self.follow(then, &context, judgment)
            }
            (
                Plan::Unpack {
                    value,
                    relation,
                    inputs,
                    alternatives,
                },
                _,
            ) => {
                let step = self.value(*value)?;
                let (step, inputs) = match trace.values[*value] {
                    Some(_) => self.writer().unfold(step)?,
                    None => (step, self.writer().numbers(inputs, &context.atoms)?),
                };
                let rest = &|this: &mut Self, context: &Context, alternative: usize, step| {
                    let Some((value, then)) = alternatives[alternative] else {
                        return Ok(None);
                    };
                    this.bind(context, value, step)?;
                    this.follow(then, context, judgment).map(Some)
                };
                Unpacking {
                    relation,
                    inputs: &inputs,
                    judgment,
                    rest,
                }
                .tree(self, context, step, &relation.tree)
            }
            (Plan::Split(test, sides), _) => {
                let test = self.writer().form(&test.shifted(1)?, &context.atoms)?;
                branch(self, context, test, &mut |this, context, holds| {
                    this.follow(sides[usize::from(!holds)], context, judgment)
                })
            }
            (&Plan::Return(value, goal, ref outputs), _) => {
                self.give(context, (value, outputs), &trace.goals[goal], judgment)
            }
            (Plan::Abort, _) => self.writer().step(judgment, Rule::Abort, &[]),
            (&Plan::Lambda(variable, value, then), _) => self.lambda(
                context,
                (term, ty),
                &mut |this, context, witness, judgment| {
                    this.terms[variable] = Some(witness);
                    this.values[value] = Some(this.writer().variable(witness)?);
                    this.follow(then, context, judgment)
                },
            ),
            (&Plan::Apply(value, then), Node::Apply(function, _)) => {
                let (argument, writer) = (self.value(value)?, self.writer());
                let arrow = writer.add(Node::Arrow(writer.ends(argument).1, ty));
                let function = self.follow(then, context, typing(function, arrow))?;
                self.writer()
                    .step(judgment, Rule::ArrowElim, &[function, argument])
            }
            (
                Plan::Match(value, plans),
                Node::Case {
                    branches, default, ..
                },
            ) => self.case(context, *value, (&branches, default), plans, judgment),
            (&Plan::Unroll(variable, then), Node::Fix(_)) => {
                self.terms[variable] = Some(term);
                let unrolled = self.writer().table.open(term, term);
                let premise = self.follow(then, context, typing(unrolled, ty))?;
                self.writer().step(judgment, Rule::Fix, &[premise])
            }
            (&Plan::Project(then), Node::Project(record, label)) => {
                let product = self.writer().add(Node::Product {
                    fields: vec![(label, ty)],
                    extensible: true,
                });
                let premise = self.follow(then, context, typing(record, product))?;
                self.writer().step(judgment, Rule::ProductElim, &[premise])
            }
            (&Plan::Field(then), Node::Record(fields)) => {
                let Node::Product {
                    fields: ref only, ..
                } = self.writer().table[ty]
                else {
                    return Err(OFF_PLAN);
                };
                let own = typing(*labelled(&fields, only[0].0).ok_or(OFF_PLAN)?, only[0].1);
                let premises = [
                    self.writer().reflexivity(term, ty)?,
                    self.follow(then, context, own)?,
                ];
                self.writer().step(judgment, Rule::ProductIntro, &premises)
            }
            (
                &Plan::Tail {
                    head,
                    ref callee,
                    frames,
                    result,
                    then,
                },
                _,
            ) => {
                let function = self.callee(context, head, callee)?;
                self.tail(context, function, (ty, frames), (result, then))
            }
            (&Plan::Share(variable, ref uses, then), Node::Apply(function, definition)) => self
                .share(
                    context,
                    (variable, uses, then),
                    [function, definition],
                    judgment,
                ),
            (&Plan::Use(variable, own), _) => self.reuse(context, variable, own, ty),
            _ => Err(OFF_PLAN),
        }
    }

    /// Gives a value, which has the measures `outputs`, the type of its goal.
    fn give(
        &mut self,
        context: &Context,
        (value, outputs): (ValueId, &[Affine]),
        goal: &Goal,
        judgment: Judgment,
    ) -> Outcome<DraftId> {
        let (term, ty) = ends(judgment);
        let (step, writer) = (self.value(value)?, self.writer());
        let (Goal::Related(relation, inputs), false) = (goal, outputs.is_empty()) else {
            return writer.cast(context, step, ty);
        };
        let Some(shape) = relation.cases.first().map(|case| &case.shape) else {
            return writer.absurd(context, judgment);
        };
        let inputs = &writer.numbers(inputs, &context.atoms)?;
        let outputs = &writer.numbers(outputs, &context.atoms)?;
        let own = writer.shape(shape, outputs)?;
        let measured = writer.cast(context, step, own)?;
        let packing = Packing {
            relation,
            inputs,
            outputs,
            shape,
        };
        let packed = writer.pack(context, (term, own, ty), &packing)?;
        writer.then(measured, packed)
    }

    /// The rule `sum_elim`, with a plan for each branch that is live.
    fn case(
        &mut self,
        context: &Context,
        value: ValueId,
        (branches, default): (&[(Label, NodeId)], Option<NodeId>),
        plans: &[PlanId],
        judgment: Judgment,
    ) -> Outcome<DraftId> {
        let (_, ty) = ends(judgment);
        let (scrutinee, writer) = (self.value(value)?, self.writer());
        let Node::Sum(constructors) = writer.table[writer.ends(scrutinee).1].clone() else {
            return Err(OFF_PLAN);
        };
        let (named, rest): (Vec<_>, Vec<_>) = constructors
            .into_iter()
            .partition(|it| labelled(branches, it.0).is_some());
        let mut live = Vec::from_iter(
            named
                .iter()
                .filter_map(|it| Some((*labelled(branches, it.0)?, it.1))),
        );
        live.extend(
            default
                .filter(|_| !rest.is_empty())
                .map(|it| (it, writer.add(Node::Sum(rest)))),
        );
        let mut premises = vec![scrutinee];
        for ((branch, payload), &plan) in live.into_iter().zip(plans) {
            let arrow = self.writer().add(Node::Arrow(payload, ty));
            premises.push(self.follow(plan, context, typing(branch, arrow))?);
        }
        self.writer().step(judgment, Rule::SumElim, &premises)
    }

    /// The rule `arrow_intro`, which learns the guards of the type. `body` is told the witness.
    pub fn lambda(
        &mut self,
        context: &Context,
        (function, ty): (NodeId, NodeId),
        body: &mut dyn FnMut(&mut Self, &Context, NodeId, Judgment) -> Outcome<DraftId>,
    ) -> Outcome<DraftId> {
        let (writer, mut arrow, mut guards) = (self.writer(), ty, Vec::new());
        while let Node::Or(inner, guard) = writer.table[arrow] {
            guards.insert(0, guard);
            arrow = inner;
        }
        let Node::Arrow(domain, codomain) = writer.table[arrow] else {
            return Err(OFF_PLAN);
        };
        let witness = writer.add(Node::TermWitness {
            function,
            domain,
            codomain,
        });
        let same = writer.reflexivity(function, ty)?;
        let opened = writer.table.open(function, witness);
        let premise = body(
            self,
            &context.with(&guards),
            witness,
            typing(opened, codomain),
        )?;
        let premises = [(same, &[][..]), (premise, &guards)];
        self.writer().step_with(
            typing(function, ty),
            Rule::ArrowIntro { witness },
            &premises,
            &[],
        )
    }

    /// Whether a part of a shape has the first atom that the context lacks, or a later one.
    pub fn is_new(context: &Context, part: &Shape) -> bool {
        part.indices()
            .iter()
            .any(|index| index.width() > context.atoms.len())
    }
}
