//! The typing of a traversal, and the types of its elements.

use subcert_certificate::current::{Node, NodeId, Relation::AtMost};
use subcert_linear::Affine;

use super::Writer;
use super::relations::{Packing, Unpacking};
use super::steps::{Context, DraftId, typing};
use super::subtyping::Goal;
use super::types::{Data, Elements};
use super::typing::{OFF_PLAN, Typer};
use crate::plan::{Bounded, Frame, Operand, Visitor};
use crate::program::ExprId;
use crate::shapes::{Limit, Shape, variables};
use crate::support::{Outcome, reachable};

impl Writer<'_> {
    fn elements(&mut self, bounded: &Bounded, atoms: &[NodeId]) -> Outcome<NodeId> {
        let (limits, bounds): (Vec<_>, Vec<_>) = bounded.bounds.iter().cloned().unzip();
        let (relation, bounds) = (bounded.relation.clone(), self.numbers(&bounds, atoms)?);
        let ty = self.tree(&relation, &relation.tree, &bounds)?;
        self.types.elements.insert(
            ty,
            Elements {
                relation,
                limits,
                bounds,
            },
        );
        Ok(ty)
    }

    /// That a value is within the bounds of the elements on the right.
    pub fn as_element(&mut self, context: &Context, (t, a, b): Goal) -> Outcome<DraftId> {
        let Elements {
            relation, bounds, ..
        } = &self.types.elements[&b].clone();
        let shape = &relation.cases[0].shape;
        let (outputs, measured) = self.measured(context, t, a, shape)?;
        let packing = Packing {
            relation,
            inputs: bounds,
            outputs: &outputs,
            shape,
        };
        let packed = self.pack(context, (t, self.ends(measured).1, b), &packing)?;
        self.then(measured, packed)
    }

    /// What must hold of the measures of some data, for it to have a type with bounded elements.
    pub fn conditions(
        &mut self,
        data: &Data,
        measures: &[NodeId],
        ty: NodeId,
    ) -> Outcome<Vec<NodeId>> {
        let (table, known) = (&*self.table, &self.types.elements);
        if known.is_empty() {
            return Ok(Vec::new());
        }
        let parts = |it: NodeId| {
            let is_opaque = known.contains_key(&it) || !table.has_index(it);
            table[it].children().filter(move |_| !is_opaque)
        };
        let inside = reachable(ty, parts).into_iter();
        let inside = Vec::from_iter(inside.filter_map(|it| known.get(&it).cloned()));
        let template = Shape::Data(data.sum, variables(0..measures.len()));
        let mut conditions = Vec::new();
        for (&limit, &bound) in inside
            .iter()
            .flat_map(|it| it.limits.iter().zip(&it.bounds))
        {
            match (limit, self.measures.extreme(&template)) {
                (Limit::Sum(meaning), _) => {
                    if let Some(own) = self.measures.bound(&template, meaning)? {
                        let own = self.form(&own, measures)?;
                        conditions.push(self.add(Node::comparison(own, AtMost, bound)));
                    }
                }
                (Limit::Extreme(side, meaning), Some(extreme)) if extreme.stored == meaning => {
                    let within = side.within(&Affine::variable(0), &Affine::variable(1))?;
                    let within = self.propositions(&[within], &[measures[extreme.index], bound])?;
                    let is_empty = self.add(Node::negation(measures[0]));
                    conditions.push(self.linear(0, &[(1, is_empty), (1, within[0])]));
                }
                (Limit::Extreme(..), _) => {}
            }
        }
        Ok(conditions)
    }
}

impl Typer<'_, '_, '_> {
    pub fn traversal(
        &mut self,
        context: &Context,
        head: ExprId,
        variables: &[Option<Bounded>],
        arguments: &[Operand],
    ) -> Outcome<DraftId> {
        let (mut types, sorts) = (Vec::new(), &self.scribe.argument.body[head].instance);
        for (variable, &sort) in variables.iter().zip(sorts) {
            types.push(match variable {
                Some(bounded) => self.writer().elements(bounded, &context.atoms)?,
                None => self.writer().plain(sort)?,
            });
        }
        let mut function = self.constant(self.scribe.argument.body[head].node, &types)?;
        for argument in arguments {
            let writer = self.writer();
            let step = match (argument, &writer.table[writer.ends(function).1]) {
                (&Operand::Value(value), _) => self.value(value)?,
                (Operand::Visitor(visitor), &Node::Arrow(domain, _)) => {
                    let whole = (self.closed(visitor.code), domain);
                    self.visitor(context, visitor, whole, whole, &visitor.parameters)?
                }
                _ => return Err(OFF_PLAN),
            };
            function = self.writer().apply(context, function, step)?;
        }
        Ok(function)
    }

    /// Types the `whole` of a visitor at the measures that a subtyping to its type will ask about.
    /// Applied to the witnesses so far, it is `function`, which has these parameters left.
    fn visitor(
        &mut self,
        context: &Context,
        visitor: &Visitor,
        whole @ (term, wanted): (NodeId, NodeId),
        (function, ty): (NodeId, NodeId),
        parameters: &[Shape],
    ) -> Outcome<DraftId> {
        let Some((parameter, others)) = parameters.split_first() else {
            let frames = Vec::from_iter(visitor.parameters.iter().cloned().map(Frame::Argument));
            let result = self.goal(visitor.goal, &context.atoms)?;
            let own = self.writer().framed(&frames, result, &context.atoms)?;
            let step = self.follow(visitor.plan, context, typing(term, own))?;
            return self.writer().cast(context, step, wanted);
        };
        let writer = self.writer();
        let Node::Arrow(domain, codomain) = writer.table[ty] else {
            return Err(OFF_PLAN);
        };
        let argument = writer.argument(function, domain, codomain);
        let applied = (writer.add(Node::Apply(function, argument)), codomain);
        let Some(Elements {
            relation, bounds, ..
        }) = &writer.types.elements.get(&domain).cloned()
        else {
            let mut inner = context.clone();
            inner
                .atoms
                .extend(writer.measures_in(argument, parameter, &|_| true)?);
            return self.visitor(&inner, visitor, whole, applied, others);
        };
        let unpacking = Unpacking {
            relation,
            inputs: bounds,
            judgment: typing(term, wanted),
            rest: &|this: &mut Self, context, _, _| {
                this.visitor(context, visitor, whole, applied, others)
                    .map(Some)
            },
        };
        let element = writer.variable(argument)?;
        unpacking.tree(self, context, element, &relation.tree)
    }
}
