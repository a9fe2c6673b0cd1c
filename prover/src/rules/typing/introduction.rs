//! `→_i`, `×_i` and `+_i`.
//!
//! Each has a premise `shape ∨ γ₀ ⊂ expected`. The expected type is opened first; its components
//! then give the shape, and the ordinals met on the way give γ₀.

use smallvec::{SmallVec, smallvec};
use subcert_certificate::current::{Field, NodeId, Rule};
use subcert_language::Term;

use super::{Meaning, Typed, Variable};
use crate::derivation::{ContextId, Fact, Goal, Inference, Outcome, Site, StepId};
use crate::graph::{Has, Node, Side};
use crate::rules::Rules;
use crate::unknowns::{Introduction, Task};

impl Rules<'_> {
    fn open_expected(&mut self, site: Site, ty: NodeId) -> Outcome<Goal> {
        let reserved = self.unknowns.reserve(self.graph);
        let goal = self
            .draft
            .steps
            .goal(site.context, self.span(site), site.node, (reserved, ty));
        self.expose(goal, Side::Right)
    }

    /// Proves the premise, now or later, and gives the context of the rule's other premises.
    fn introduce(&mut self, site: Site, goal: Goal, shape: NodeId) -> Outcome<ContextId> {
        let learns = !self.graph.has(site.node, Has::COMPUTATION);
        let introduction = Introduction {
            goal,
            shape,
            base: site.context,
            learns,
        };
        let waits = self.graph.as_unknown(self.head(goal.right)).is_some();
        let reached = self.close_introduction(introduction)?;
        Ok(match (learns, waits) {
            (false, _) => site.context,
            (true, false) => reached,
            (true, true) => {
                self.draft
                    .contexts
                    .assume(self.graph, reached, Fact::Learned(goal.left))
            }
        })
    }

    pub(in crate::rules) fn resume_introduction(
        &mut self,
        introduction: Introduction,
    ) -> Outcome<()> {
        self.close_introduction(introduction).map(drop)
    }

    fn close_introduction(&mut self, introduction: Introduction) -> Outcome<ContextId> {
        let goal = self.expose(introduction.goal, Side::Right)?;
        if self.graph.as_unknown(goal.right).is_some() {
            self.suspend(Task::Introduce(Introduction {
                goal,
                ..introduction
            }))?;
            return Ok(goal.context);
        }
        let base = if introduction.learns {
            introduction.base
        } else {
            goal.context
        };
        let wrapped = self.unless_zero(introduction.shape, base, goal.context);
        self.define_premise(goal.left, wrapped)?;
        self.subtype(goal)?;
        Ok(goal.context)
    }

    /// `ty ∨ γ₀`, where γ₀ is what `context` adds to `base`.
    fn unless_zero(&mut self, ty: NodeId, base: ContextId, context: ContextId) -> NodeId {
        self.draft
            .contexts
            .facts_since(base, context)
            .into_iter()
            .fold(ty, |inner, fact| match fact {
                Fact::Positive(ordinal) => self.graph.add(Node::Or(inner, ordinal)),
                Fact::Guard(guard) => self.graph.add(Node::Guarded(inner, guard)),
                Fact::Learned(_) => inner,
            })
    }

    /// Fills in the side of a premise that was reserved. Only steps mention it, so there is no cycle.
    pub(super) fn define_premise(&mut self, reserved: NodeId, ty: NodeId) -> Outcome<()> {
        self.graph
            .as_unknown(reserved)
            .map_or(Ok(()), |unknown| self.assign(unknown, ty))
    }

    pub(super) fn lambda(
        &mut self,
        site: Site,
        ty: NodeId,
        annotation: Option<NodeId>,
    ) -> Outcome<StepId> {
        let Term::Lambda { binding, body, .. } = *self.term(site) else {
            return self.check(site, ty);
        };
        let goal = self.open_expected(site, ty)?;
        if let Some(by_cases) = self.split(site, goal)? {
            self.define_premise(goal.left, by_cases.ty)?;
            self.subtype(goal)?;
            let premises = [by_cases.step, goal.origin.step];
            return Ok(self.draft.steps.typed(
                site.context,
                (site.node, ty),
                Inference::Rule(Rule::Subsume),
                &premises,
            ));
        }
        let (domain, codomain) = match self.graph[goal.right] {
            Node::Arrow(domain, codomain) => (annotation.unwrap_or(domain), codomain),
            _ => (
                annotation.unwrap_or_else(|| {
                    let input = self.unknowns.fresh(self.graph);
                    self.unknowns.mark_as_input(self.graph, input)
                }),
                self.unknowns.fresh(self.graph),
            ),
        };
        let shape = self.graph.arrow(domain, codomain);
        let context = self.introduce(site, goal, shape)?;
        let witness = self.graph.term_witness(site.node, domain, codomain);
        self.draft.provenance.add_variable(witness, binding);
        let opened = self.graph.instantiate(site.node, witness);
        self.scope.variables.push(Variable {
            node: witness,
            meaning: Meaning::Witness(domain),
        });
        let body = self.check(site.to(body, opened).within(context), codomain);
        self.scope.variables.pop();
        let rule = Inference::Rule(Rule::ArrowIntro { witness });
        Ok(self.draft.steps.typed(
            site.context,
            (site.node, ty),
            rule,
            &[goal.origin.step, body?],
        ))
    }

    /// The components of a record or constructor, as [`Self::labelled`] gives them, and its labels.
    fn components_of(&self, site: Site) -> (Vec<(usize, Site)>, SmallVec<[Field; 4]>) {
        match (self.term(site), self.graph[site.node]) {
            (Term::Record(source), Node::Record(erased)) => (
                self.labelled(site, source, erased),
                self.graph.copy_fields(erased),
            ),
            (&Term::Construct(_, source), Node::Construct(label, payload)) => (
                vec![(0, site.to(source, payload))],
                smallvec![(label, payload)],
            ),
            // Every link of a numeral's chain has the numeral for its source.
            (Term::Numeral(_), Node::Construct(label, payload)) => (
                vec![(0, site.to(site.source, payload))],
                smallvec![(label, payload)],
            ),
            _ => Default::default(),
        }
    }

    fn shape_and_rule(&mut self, site: Site, fields: &[Field]) -> (NodeId, Inference) {
        match self.graph[site.node] {
            Node::Record(_) => (
                self.graph.product(fields, false),
                Inference::Rule(Rule::ProductIntro),
            ),
            _ => (self.graph.sum(fields), Inference::Rule(Rule::SumIntro)),
        }
    }

    /// Checks a record or a constructor.
    pub(super) fn data(&mut self, site: Site, ty: NodeId) -> Outcome<StepId> {
        let goal = self.open_expected(site, ty)?;
        let expected = match (self.graph[site.node], self.graph[goal.right]) {
            (Node::Record(_), Node::Product { fields, .. })
            | (Node::Construct(..), Node::Sum(fields)) => Some(fields),
            _ => None,
        };
        let (components, mut fields) = self.components_of(site);
        for (label, component) in &mut fields {
            let known = expected.and_then(|expected| self.graph.field(expected, *label));
            let is_unit = matches!(self.graph[*component], Node::Record(inner) if self.graph.fields(inner).is_empty());
            *component = known.unwrap_or_else(|| {
                if is_unit {
                    self.graph.unit()
                } else {
                    self.unknowns.fresh(self.graph)
                }
            });
        }
        // `{hd = f x; tl = fun _ → …}` computes, so it cannot learn γ₀. Its function can.
        if self.graph.has(site.node, Has::COMPUTATION) {
            for (_, component) in &mut fields {
                *component = self.unless_zero(*component, site.context, goal.context);
            }
        }
        let (shape, rule) = self.shape_and_rule(site, &fields);
        let context = self.introduce(site, goal, shape)?;
        let mut premises: SmallVec<[StepId; 4]> = smallvec![goal.origin.step; fields.len() + 1];
        for (position, component) in components {
            premises[position + 1] = self.check(component.within(context), fields[position].1)?;
        }
        Ok(self
            .draft
            .steps
            .typed(site.context, (site.node, ty), rule, &premises))
    }

    /// Gives a record or a constructor the type that its components spell out.
    pub(super) fn literal(&mut self, site: Site) -> Outcome<Typed> {
        let (components, mut fields) = self.components_of(site);
        let mut premises: SmallVec<[StepId; 4]> =
            smallvec![self.draft.steps.next_id(); fields.len() + 1];
        for (position, component) in components {
            let typed = self.synthesise(component)?;
            let typed = self.forget_positives(component, typed)?;
            (fields[position].1, premises[position + 1]) = (typed.ty, typed.step);
        }
        let (ty, rule) = self.shape_and_rule(site, &fields);
        let goal = self
            .draft
            .steps
            .goal(site.context, self.span(site), site.node, (ty, ty));
        self.subtype(goal)?;
        premises[0] = goal.step;
        let step = self
            .draft
            .steps
            .typed(site.context, (site.node, ty), rule, &premises);
        Ok(Typed { ty, step })
    }

    /// From `A ∧ γ` to `A`, or from a scheme to an instance, for a type that is to become part of another.
    pub(in crate::rules) fn forget_positives(
        &mut self,
        site: Site,
        typed: Typed,
    ) -> Outcome<Typed> {
        let mut bare = typed.ty;
        if matches!(self.graph[bare], Node::Scheme(_)) {
            bare = self.unknowns.fresh(self.graph);
        }
        while let Node::And(inner, _) | Node::Guarded(inner, _) = self.graph[self.head(bare)] {
            bare = inner;
        }
        self.subsume(site, typed, bare)
    }
}
