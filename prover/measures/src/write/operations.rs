//! The typing of each kind of value.

use subcert_certificate::current::{Binder, Node, NodeId, Rule};

use super::Writer;
use super::steps::{Context, DraftId, typing};
use super::typing::{OFF_PLAN, Typer};
use crate::plan::{Frame, GoalId, Operation, PlanId, ValueId};
use crate::program::{ExprId, Kind};
use crate::search::LEAST_NUMERAL;
use crate::shapes::Shape;
use crate::support::{Label, Outcome, Stop, labelled, relabel};

impl Writer<'_> {
    /// A term witness has its domain.
    pub fn variable(&mut self, witness: NodeId) -> Outcome<DraftId> {
        let Node::TermWitness { domain, .. } = self.table[witness] else {
            return Err(OFF_PLAN);
        };
        let same = self.reflexivity(witness, domain)?;
        self.step(typing(witness, domain), Rule::Witness, &[same])
    }

    fn construct(&mut self, label: Label, payload: DraftId) -> Outcome<DraftId> {
        let (term, ty) = self.ends(payload);
        let term = self.add(Node::Construct(label, term));
        let ty = self.add(Node::Sum(vec![(label, ty)]));
        let same = self.reflexivity(term, ty)?;
        self.step(typing(term, ty), Rule::SumIntro, &[same, payload])
    }

    fn record(&mut self, fields: &[(Label, DraftId)]) -> Outcome<DraftId> {
        let terms = relabel(fields, |&it| Ok(self.ends(it).0))?;
        let types = relabel(fields, |&it| Ok(self.ends(it).1))?;
        let term = self.add(Node::Record(terms));
        let ty = self.add(Node::Product {
            fields: types,
            extensible: false,
        });
        let mut premises = vec![self.reflexivity(term, ty)?];
        premises.extend(fields.iter().map(|field| field.1));
        self.step(typing(term, ty), Rule::ProductIntro, &premises)
    }

    /// The type of a field, in that of a record.
    pub fn field(&self, record: NodeId, label: Label) -> Outcome<NodeId> {
        match &self.table[record] {
            Node::Product { fields, .. } => labelled(fields, label).copied().ok_or(OFF_PLAN),
            _ => Err(OFF_PLAN),
        }
    }

    /// A chain of constructors, at the type that spells it out.
    fn chain(&mut self, labels: &[Label]) -> Outcome<DraftId> {
        let unit = self.record(&[])?;
        (labels.iter()).try_rfold(unit, |payload, &label| self.construct(label, payload))
    }

    /// Takes a field at this type.
    pub fn project(
        &mut self,
        context: &Context,
        record: DraftId,
        label: Label,
        ty: NodeId,
    ) -> Outcome<DraftId> {
        let product = self.add(Node::Product {
            fields: vec![(label, ty)],
            extensible: true,
        });
        let premise = self.cast(context, record, product)?;
        let term = Node::Project(self.ends(record).0, label);
        let term = self.add(term);
        self.step(typing(term, ty), Rule::ProductElim, &[premise])
    }

    /// Goes on to an arrow, from a stream that is one or from the type of `abort`.
    pub fn as_function(
        &mut self,
        context: &Context,
        step: DraftId,
        domain: NodeId,
    ) -> Outcome<DraftId> {
        let (ty, bottom) = (self.ends(step).1, self.bottom());
        let arrow = match self.table[ty] {
            Node::Recursive { .. } => self.stage(ty, None)?.2,
            _ if ty == bottom => self.add(Node::Arrow(domain, bottom)),
            _ => ty,
        };
        self.cast(context, step, arrow)
    }

    pub fn apply(
        &mut self,
        context: &Context,
        function: DraftId,
        argument: DraftId,
    ) -> Outcome<DraftId> {
        let function = self.as_function(context, function, self.ends(argument).1)?;
        let (term, ty) = self.ends(function);
        let Node::Arrow(domain, codomain) = self.table[ty] else {
            return Err(OFF_PLAN);
        };
        let argument = self.cast(context, argument, domain)?;
        let term = self.add(Node::Apply(term, self.ends(argument).0));
        self.step(
            typing(term, codomain),
            Rule::ArrowElim,
            &[function, argument],
        )
    }
}

impl Typer<'_, '_, '_> {
    /// Types a value. The atoms that it brings in are added to the context.
    pub fn operation(
        &mut self,
        context: &mut Context,
        value: ValueId,
        operation: &Operation,
    ) -> Outcome<DraftId> {
        let shape = || self.trace.values[value].as_ref().ok_or(OFF_PLAN);
        match *operation {
            Operation::Axiom(expr) => self.axiom(expr),
            Operation::Construct(label, payload) => {
                let payload = self.value(payload)?;
                self.writer().construct(label, payload)
            }
            Operation::Record(ref fields) => {
                let fields = relabel(fields, |&field| self.value(field))?;
                self.writer().record(&fields)
            }
            Operation::Project(record, label) => {
                let (record, shape) = (self.value(record)?, shape()?);
                let ty = self.writer().shape(shape, &context.atoms)?;
                self.writer().project(context, record, label, ty)
            }
            Operation::Cast(original) => {
                let (step, shape, writer) = (self.value(original)?, shape()?, self.writer());
                let atoms = writer.measures_in(writer.ends(step).0, shape, &|part| {
                    Self::is_new(context, part)
                })?;
                context.atoms.extend(atoms);
                Ok(step)
            }
            Operation::Call {
                head,
                ref callee,
                ref arguments,
            } => {
                let body = &self.scribe.argument.body;
                let (group, member) = body.group_and_member(head);
                let mut step = self.callee(context, group, callee)?;
                if let Some(label) = member {
                    let writer = self.writer();
                    let field = writer.table[writer.ends(step).1].children().next();
                    step = writer.project(context, step, label, field.ok_or(OFF_PLAN)?)?;
                }
                arguments.iter().try_fold(step, |function, &argument| {
                    let argument = self.value(argument)?;
                    self.writer().apply(context, function, argument)
                })
            }
            Operation::Traversal {
                head,
                ref variables,
                ref arguments,
            } => self.traversal(context, head, variables, arguments),
            Operation::Nested(expr, goal, plan) => {
                let judgment = typing(self.closed(expr), self.goal(goal, &context.atoms)?);
                self.follow(plan, context, judgment)
            }
            Operation::Closure {
                code,
                ref frames,
                goal,
                plan,
            } => {
                let shape = shape()?;
                self.closure(context, (code, shape), frames, goal, plan)
            }
        }
    }

    /// A function is typed at the measures that a subtyping to its shape will ask about.
    fn closure(
        &mut self,
        context: &Context,
        (code, shape): (ExprId, &Shape),
        frames: &[Frame],
        goal: GoalId,
        plan: PlanId,
    ) -> Outcome<DraftId> {
        let (term, mut inner, writer) = (self.closed(code), context.clone(), self.writer());
        let mut ty = writer.shape(shape, &context.atoms)?;
        if let Shape::Function(contract, _) = shape {
            for _ in contract.captured..contract.width {
                let witness;
                (witness, ty) = writer.table.witness(term, ty);
                inner.atoms.push(witness);
            }
        } else {
            let shape = |frame: &Frame| match frame {
                Frame::Argument(shape) => Ok(shape.clone()),
                Frame::Field(_) => Err(OFF_PLAN),
            };
            let parameters = frames.iter().map(shape).collect::<Outcome<Vec<_>>>()?;
            if parameters.iter().any(|it| it.width() > 0) {
                inner
                    .atoms
                    .extend(writer.measures_of_arguments(term, ty, &parameters)?);
            }
        }
        let result = self.goal(goal, &inner.atoms)?;
        let own = self.writer().framed(frames, result, &inner.atoms)?;
        self.follow(plan, &inner, typing(term, own))
    }

    pub fn axiom(&mut self, expr: ExprId) -> Outcome<DraftId> {
        let own = &self.scribe.argument.body[expr];
        let (term, writer) = (own.node, &mut self.scribe.writer);
        if let Kind::Chain(labels) = &own.kind {
            return writer.chain(labels);
        }
        match writer.table[term] {
            Node::TermWitness { .. } => writer.variable(term),
            Node::Project(package, label) => self.field_of_package(package, label),
            Node::Abort => {
                let bottom = writer.bottom();
                writer.step(typing(term, bottom), Rule::Abort, &[])
            }
            Node::Print(_) => {
                let unit = writer.add(Node::Product {
                    fields: Vec::new(),
                    extensible: false,
                });
                writer.step(typing(term, unit), Rule::Print, &[])
            }
            Node::Constant(_) => {
                let types = own.instance.iter().map(|&sort| writer.plain(sort));
                let types = types.collect::<Outcome<Vec<_>>>()?;
                self.constant(term, &types)
            }
            Node::Numeral {
                zero, successor, ..
            } => {
                let (context, number) = (&Context::default(), writer.plain(own.sort)?);
                let unit = writer.record(&[])?;
                let base = writer.construct(zero, unit)?;
                let least = (0..LEAST_NUMERAL)
                    .fold(number, |ty, _| writer.add(Node::Sum(vec![(successor, ty)])));
                let premises = [
                    writer.cast(context, base, number)?,
                    self.successors((successor, 1), number, number)?,
                    self.successors((successor, LEAST_NUMERAL), number, least)?,
                ];
                self.writer()
                    .step(typing(term, least), Rule::Numeral, &premises)
            }
            _ => Err(OFF_PLAN),
        }
    }

    /// A field of a witness or a constant, under the `∃`s of its type.
    fn field_of_package(&mut self, package: NodeId, label: Label) -> Outcome<DraftId> {
        let mut step = match self.writer().table[package] {
            Node::Constant(_) => self.constant(package, &[])?,
            _ => self.writer().variable(package)?,
        };
        let writer = self.writer();
        while let Node::Exists(..) = writer.table[writer.ends(step).1] {
            (step, _) = writer.unpacked(step, 1)?;
        }
        let field = writer.field(writer.ends(step).1, label)?;
        writer.project(&Context::default(), step, label, field)
    }

    /// A constant at these types, and at the size `∞`.
    pub fn constant(&mut self, term: NodeId, types: &[NodeId]) -> Outcome<DraftId> {
        let writer = &mut self.scribe.writer;
        let Node::Constant(constant) = writer.table[term] else {
            return Err(OFF_PLAN);
        };
        let declared = self.scribe.definitions.ty(writer.table, constant);
        let declared = declared.ok_or(Stop::Unsupported)?;
        let (mut inner, mut types, mut values) = (declared, types.iter(), Vec::new());
        while let Node::Forall(binder, body) = writer.table[inner] {
            values.push(match binder {
                Binder::Type => *types.next().ok_or(OFF_PLAN)?,
                Binder::Ordinal => writer.add(Node::Infinity),
            });
            inner = body;
        }
        let step = writer.step(typing(term, declared), Rule::Definition, &[])?;
        writer.instantiate(step, &values)
    }

    /// `λx. S (… x) : domain → codomain`, with so many `S`.
    fn successors(
        &mut self,
        (label, count): (Label, usize),
        domain: NodeId,
        codomain: NodeId,
    ) -> Outcome<DraftId> {
        let writer = self.writer();
        let body = (0..count).fold(writer.add(Node::Var(0)), |term, _| {
            writer.add(Node::Construct(label, term))
        });
        let function = (
            writer.add(Node::Lambda(body)),
            writer.add(Node::Arrow(domain, codomain)),
        );
        self.lambda(
            &Context::default(),
            function,
            &mut |this, context, witness, _| {
                let writer = this.writer();
                let step = (0..count).try_fold(writer.variable(witness)?, |step, _| {
                    writer.construct(label, step)
                })?;
                writer.cast(context, step, codomain)
            },
        )
    }
}
