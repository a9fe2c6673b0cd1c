//! The typing of callees: blocks with their ranks, lemmas, and local functions.

use subcert_certificate::current::{
    self as certificate, Call, Entry, Judgment, Node, NodeId, Relation, Rule, Statement,
};

use super::steps::{Context, DraftId, branch, ends, subtyping, typing};
use super::subtyping::Hand;
use super::typing::{OFF_PLAN, Typer};
use crate::plan::{BlockId, Callee, Frame, Instance, PlanId, SiteId, UseId, ValueId};
use crate::program::{ExprId, VariableId};
use crate::support::{Outcome, TOO_LARGE};

impl Typer<'_, '_, '_> {
    pub fn callee(&mut self, context: &Context, head: ExprId, callee: &Callee) -> Outcome<DraftId> {
        match *callee {
            Callee::Constant(None) => self.axiom(head),
            Callee::Constant(Some(label)) => {
                let (step, writer) = (self.axiom(head)?, self.writer());
                let field = writer.field(writer.ends(step).1, label)?;
                let only = writer.framed(&[Frame::Field(label)], field, &[])?;
                writer.cast(context, step, only)
            }
            Callee::Site(site) => self.site(context, head, site),
            Callee::Value(value, ref measures) => {
                let step = self.value(value)?;
                let measures = self.writer().numbers(measures, &context.atoms)?;
                self.writer().instantiate(step, &measures)
            }
            Callee::Lemma(lemma, ref measures) => {
                let (term, (scheme, opaque)) = (self.closed(head), self.scribe.lemma(lemma)?);
                let (contract, writer) = (&self.scribe.lemmas[lemma].contract, self.writer());
                let measures = writer.numbers(measures, &context.atoms)?;
                let types = opaque
                    .iter()
                    .map(|&sort| writer.plain(sort))
                    .collect::<Outcome<Vec<_>>>()?;
                let own = writer.contract(contract, &measures, &[])?;
                let step = writer.step(typing(term, scheme), Rule::Definition, &[])?;
                let instance = writer.instantiate(step, &[types, measures].concat())?;
                writer.cast(context, instance, own)
            }
        }
    }

    /// Gives a callee the type `ty`: under so many frames, `then` takes its result to the goal.
    pub fn tail(
        &mut self,
        context: &Context,
        function: DraftId,
        (ty, frames): (NodeId, usize),
        (result, then): (ValueId, PlanId),
    ) -> Outcome<DraftId> {
        let ((t, own), writer) = (self.scribe.writer.ends(function), self.writer());
        if own == ty {
            return Ok(function);
        }
        let (function, rule, argument, (subject, left, right)) = match writer.table[ty].clone() {
            _ if frames == 0 => {
                self.bind(context, result, function)?;
                return self.follow(then, context, subtyping(t, own, ty));
            }
            Node::Product { fields, .. } => {
                let left = writer.table[own].children().next().ok_or(OFF_PLAN)?;
                (
                    function,
                    Rule::Product,
                    None,
                    (writer.add(Node::Project(t, fields[0].0)), left, fields[0].1),
                )
            }
            Node::Arrow(given, right) => {
                let function = writer.as_function(context, function, given)?;
                let Node::Arrow(domain, left) = writer.table[writer.ends(function).1] else {
                    return Err(OFF_PLAN);
                };
                let argument = writer.argument(t, given, right);
                let inclusion = writer.subtype(context, (argument, given, domain))?;
                (
                    function,
                    Rule::Arrow,
                    Some(inclusion),
                    (writer.add(Node::Apply(t, argument)), left, right),
                )
            }
            _ => return Err(OFF_PLAN),
        };
        let start = writer.reflexivity(subject, left)?;
        let rest = self.tail(context, start, (right, frames - 1), (result, then))?;
        let writer = self.writer();
        let premises = Vec::from_iter(argument.into_iter().chain([rest]));
        let step = writer.step(subtyping(t, writer.ends(function).1, ty), rule, &premises)?;
        writer.then(function, step)
    }

    /// Calls the block of a recursive function. Its last arguments are its ranks.
    fn site(&mut self, context: &Context, head: ExprId, id: SiteId) -> Outcome<DraftId> {
        let site = &self.trace.sites[id];
        let argument = self.scribe.argument;
        let term = self.closed(head);
        let contract = &argument.instances[site.instance].contract;
        let writer = &mut self.scribe.writer;
        let measures = writer.numbers(&site.arguments, &context.atoms)?;
        let ty = writer.contract(contract, &measures, &[])?;
        let Some(edge) = argument.blocks[self.block].edges[id] else {
            return writer.absurd(context, typing(term, ty));
        };
        let ranks = argument.blocks[edge.target]
            .ranks
            .iter()
            .map(|rank| writer.form(rank, &measures));
        let ranks = ranks.collect::<Outcome<Vec<_>>>()?;
        let (captured, own) = measures.split_at(contract.captured);
        let (mut matrix, mut needs) = (Vec::new(), Vec::new());
        for (level, (&(row, bound), &rank)) in self
            .ranks
            .iter()
            .zip(&ranks)
            .take(edge.compared)
            .enumerate()
        {
            let falls = edge.falls && level + 1 == edge.compared;
            let relation = if falls {
                Relation::Less
            } else {
                Relation::AtMost
            };
            needs.push(writer.add(Node::comparison(rank, relation, bound)));
            matrix.push(Entry {
                row,
                column: (own.len() + level) as u8,
                relation,
            });
        }
        let block = self.block_for(edge.target, term, id, captured)?;
        let arguments = [own, &ranks].concat();
        let writer = self.writer();
        let [_, guarded] = writer.statement_at(block, &arguments)?;
        let call = Rule::Call(Box::new(Call {
            block,
            arguments,
            matrix,
        }));
        let step = writer.step_with(typing(term, guarded), call, &[], &needs)?;
        let step = writer.justify(context, &needs, step)?;
        writer.cast(context, step, ty)
    }

    /// The block that says `term : T ∨ precondition ∨ ⟨rank ≤ r⟩`, for all measures and all `r`.
    fn block_for(
        &mut self,
        id: BlockId,
        term: NodeId,
        site: SiteId,
        captured: &[NodeId],
    ) -> Outcome<certificate::BlockId> {
        let key = (id, term, captured.to_vec());
        if let Some(&known) = self.scribe.blocks.get(&key) {
            return Ok(known);
        }
        let argument = self.scribe.argument;
        let site = &self.trace.sites[site];
        let writer = &mut self.scribe.writer;
        let own = &argument.blocks[id];
        let Instance {
            contract,
            trace,
            captured: variables,
            ..
        } = &argument.instances[site.instance];
        let width = contract.width - contract.captured;
        if width + own.ranks.len() > subcert_kernel::closure::MAX_ARITY {
            return Err(TOO_LARGE);
        }
        let placeholders = writer.table.placeholders(width + own.ranks.len());
        let atoms = [captured, &placeholders[..width]].concat();
        let mut guards = writer.propositions(&own.precondition, &atoms)?;
        for (rank, &bound) in own.ranks.iter().zip(&placeholders[width..]) {
            let rank = writer.form(rank, &atoms)?;
            guards.push(writer.add(Node::comparison(rank, Relation::AtMost, bound)));
        }
        let ty = writer.contract(contract, &atoms, &guards)?;
        let sequent = writer.sequent(&placeholders, Statement::Typing { term, ty });
        let (block, parameters) = writer.begin_block(Some(sequent), placeholders.len());
        let [_, ty] = writer.statement_at(block, &parameters)?;
        self.scribe.blocks.insert(key, block);

        let context = Context {
            facts: Vec::new(),
            atoms: [captured, &parameters[..width]].concat(),
        };
        let mut values = trace.values.map(|_| None);
        for ((&outer, &inner), (_, shape)) in
            site.captured.iter().zip(&trace.captured).zip(variables)
        {
            let (step, ty) = (self.value(outer)?, self.writer().shape(shape, captured)?);
            values[inner] = Some(self.writer().cast(&Context::default(), step, ty)?);
        }
        let mut typer = Typer {
            scribe: self.scribe,
            trace,
            block: id,
            ranks: (0..).zip(parameters).skip(width).collect(),
            values,
            terms: self.terms.clone(),
            uses: self.uses.map(|_| Vec::new()),
        };
        let conclusion = typer.follow(trace.start.ok_or(OFF_PLAN)?, &context, typing(term, ty))?;
        self.writer().end_block(block, conclusion)?;
        Ok(block)
    }

    /// `∀atoms. (frames → goal) ∨ facts`
    fn type_of_use(&mut self, context: &Context, own: UseId) -> Outcome<NodeId> {
        let own = &self.trace.uses[own];
        let placeholders = self.writer().table.placeholders(own.atoms);
        let atoms = [&context.atoms[..], &placeholders].concat();
        let (result, writer) = (self.goal(own.goal, &atoms)?, self.writer());
        let function = writer.framed(&own.frames, result, &atoms)?;
        let guards = writer.propositions(&own.facts, &atoms)?;
        let guarded = writer.guarded(function, &guards);
        Ok(writer.table.bind(&placeholders, guarded, Node::Forall))
    }

    /// `let f = definition in …`, where `f` has all the types of its uses: `∀c. c ? A : B`.
    pub fn share(
        &mut self,
        context: &Context,
        (variable, uses, then): (VariableId, &[UseId], PlanId),
        [function, definition]: [NodeId; 2],
        judgment: Judgment,
    ) -> Outcome<DraftId> {
        let (mut types, mut steps) = (Vec::new(), Vec::new());
        for &own in uses {
            let (whole, mut inner) = (self.type_of_use(context, own)?, context.clone());
            let mut ty = whole;
            for _ in 0..self.trace.uses[own].atoms {
                let witness;
                (witness, ty) = self.writer().table.witness(definition, ty);
                inner.atoms.push(witness);
            }
            let step = self.under_guards(&inner, (definition, ty), self.trace.uses[own].plan)?;
            types.push(whole);
            steps.push(self.writer().cast(context, step, whole)?);
        }
        if uses.is_empty() {
            let writer = self.writer();
            let (bottom, never) = (writer.bottom(), writer.linear(0, &[]));
            let arrow = writer.add(Node::Arrow(bottom, bottom));
            types.push(writer.guarded(arrow, &[never]));
            steps.push(self.vacuous(context, definition, types[0])?);
        }
        let writer = self.writer();
        let selector = writer.table.placeholders(1);
        let choice = writer.choice(selector[0], &types);
        let all = writer.table.bind(&selector, choice, Node::Forall);
        let (_, choice) = writer.table.witness(definition, all);
        let some = self.intersection(context, choice, &steps)?;
        let writer = self.writer();
        let argument = writer.cast(context, some, all)?;
        let arrow = writer.add(Node::Arrow(all, ends(judgment).1));
        self.uses[variable] = uses.to_vec();
        let function = self.lambda(
            context,
            (function, arrow),
            &mut |this, context, witness, judgment| {
                this.terms[variable] = Some(witness);
                this.follow(then, context, judgment)
            },
        )?;
        self.writer()
            .step(judgment, Rule::ArrowElim, &[function, argument])
    }

    /// A term has a choice of types if it has each.
    fn intersection(
        &mut self,
        context: &Context,
        choice: NodeId,
        steps: &[DraftId],
    ) -> Outcome<DraftId> {
        let [earlier @ .., _, last] = steps else {
            return steps.first().copied().ok_or(OFF_PLAN);
        };
        let (test, _) = self.writer().side_of(choice, true)?;
        branch(self, context, test, &mut |this, context, is_last| {
            let (_, side) = this.writer().side_of(choice, is_last)?;
            let step = if is_last {
                *last
            } else {
                this.intersection(context, side, &steps[..=earlier.len()])?
            };
            let writer = this.writer();
            let (term, _) = writer.ends(step);
            let same = writer.reflexivity(term, side)?;
            let reduction = writer.reduction((term, side, choice), Hand::Right, is_last, same)?;
            writer.then(step, reduction)
        })
    }

    /// Types a function at `T ∨ guards`. A `λ` learns them, and any other term is split on each.
    fn under_guards(
        &mut self,
        context: &Context,
        (term, ty): (NodeId, NodeId),
        plan: PlanId,
    ) -> Outcome<DraftId> {
        let writer = self.writer();
        let (&Node::Or(inner, guard), Node::Fix(_)) = (&writer.table[ty], &writer.table[term])
        else {
            return self.follow(plan, context, typing(term, ty));
        };
        branch(
            self,
            context,
            guard,
            &mut |this, context, holds| match holds {
                true => {
                    let step = this.under_guards(context, (term, inner), plan)?;
                    let writer = this.writer();
                    let same = writer.reflexivity(term, inner)?;
                    let weakening =
                        writer.step(subtyping(term, inner, ty), Rule::OrRight, &[same])?;
                    writer.then(step, weakening)
                }
                false => this.vacuous(context, term, ty),
            },
        )
    }

    /// A function has a type whose guards cannot hold.
    fn vacuous(&mut self, context: &Context, term: NodeId, ty: NodeId) -> Outcome<DraftId> {
        if let Node::Fix(_) = self.writer().table[term] {
            let unrolled = self.writer().table.open(term, term);
            let premise = self.vacuous(context, unrolled, ty)?;
            return self.writer().step(typing(term, ty), Rule::Fix, &[premise]);
        }
        self.lambda(context, (term, ty), &mut |this, context, _, judgment| {
            this.writer().absurd(context, judgment)
        })
    }

    /// Takes the part of a local function's type that is meant for this use.
    pub fn reuse(
        &mut self,
        context: &Context,
        variable: VariableId,
        own: UseId,
        ty: NodeId,
    ) -> Outcome<DraftId> {
        let (term, uses) = (self.terms[variable].ok_or(OFF_PLAN)?, &self.uses[variable]);
        let position = uses.iter().position(|&it| it == own).ok_or(OFF_PLAN)?;
        let count = uses.len();
        let (atoms, writer) = (self.trace.uses[own].atoms, self.writer());
        let (all, selector) = (writer.variable(term)?, writer.linear(position as i32, &[]));
        let chosen = writer.instantiate(all, &[selector])?;
        let (_, choice) = writer.ends(chosen);
        let part = writer.part_of_choice(choice, position, count)?;
        let same = writer.reflexivity(term, part)?;
        let selection = writer.select(context, (term, choice, part), (Hand::Left, part), same)?;
        let selected = writer.then(chosen, selection)?;
        let instance =
            writer.instantiate(selected, &context.atoms[context.atoms.len() - atoms..])?;
        writer.cast(context, instance, ty)
    }
}
