//! `let`, `let … such that`, and annotations.

use subcert_certificate::current::{NodeId, Rule};
use subcert_language::{SuchThat, Term, TypeId};

use super::{Meaning, Typed};
use crate::derivation::{ContextId, Inference, Outcome, Site, StepId};
use crate::graph::{Has, Node, UnknownId};
use crate::rules::Rules;
use crate::rules::strategy::Decoration;
use crate::sizes::{Selection, loosen};

impl Rules<'_> {
    /// A type written inside a term. Annotations are erased, so a strategy may read one as a shape
    /// whose unstated sizes are for the prover to find.
    pub(super) fn annotation(&mut self, written: TypeId, context: ContextId) -> Outcome<NodeId> {
        let ty = self.import(written)?;
        let ty = self.rotated(ty)?;
        self.draft
            .sizes
            .matter_if(self.graph.has(ty, Has::FINITE_SIZE));

        Ok(if self.strategy.is_thorough() {
            loosen(
                self.graph,
                &mut self.draft,
                ty,
                Selection::Infinite,
                context,
            )
        } else {
            ty
        })
    }

    /// `(λx.body) value`: the value is typed first, and gives the variable its type.
    pub(super) fn let_binding(
        &mut self,
        site: Site,
        function: Site,
        value: Site,
        ty: NodeId,
    ) -> Outcome<StepId> {
        let annotation = match *self.term(function) {
            Term::Lambda { annotation, .. } => annotation,
            _ => None,
        };
        let (value, written) = match *self.term(value) {
            Term::Ascribe(inner, written) if annotation.is_none_or(|same| same == written) => {
                (value.to(inner, value.node), Some(written))
            }
            _ => (value, annotation),
        };
        let bound = self.bound_value(value, written)?;
        let arrow = self.graph.arrow(bound.ty, ty);
        let body = self.lambda(function, arrow, None)?;
        Ok(self.draft.steps.typed(
            site.context,
            (site.node, ty),
            Inference::Rule(Rule::ArrowElim),
            &[body, bound.step],
        ))
    }

    fn bound_value(&mut self, value: Site, written: Option<TypeId>) -> Outcome<Typed> {
        if let Some(typed) = self.guarded_closure(value, written)? {
            return Ok(typed);
        }
        let is_function = match self.graph[value.node] {
            Node::Fix(body) => matches!(self.graph[body], Node::Lambda(_)),
            node => matches!(node, Node::Lambda(_)),
        };
        let first_unknown = self.unknowns.next_id();
        if !is_function && written.is_none() {
            if let Some(typed) = self.guarded_partial_application(value)? {
                return Ok(typed);
            }
            let typed = self.synthesise(value)?;
            // A partial application, or a record of functions.
            let holds_functions = matches!(self.graph[self.head(typed.ty)], Node::Arrow(..))
                || !self.graph.has(value.node, Has::COMPUTATION);
            let is_open =
                self.graph.has(typed.ty, Has::UNKNOWN) && self.unknowns.next_id() != first_unknown;
            return if holds_functions && is_open {
                self.generalise_let(value, typed, first_unknown)
            } else {
                Ok(typed)
            };
        }
        let mut ty = match written {
            Some(written) => self.annotation(written, value.context)?,
            None => match self.inferred_signature(value)? {
                Some(inferred) => inferred,
                None => self.unknowns.fresh(self.graph),
            },
        };
        if is_function && self.strategy.is_thorough() {
            if self.calls_enclosing_function(value.node) {
                ty = self.with_guards(ty, value.context);
                ty = self.guarded(ty);
                return Ok(Typed {
                    ty,
                    step: self.check(value, ty)?,
                });
            }
            ty = self.as_local_helper(ty, value.context);
            if self.strategy.decoration == Decoration::Schematic
                && !self.is_thunk(value)
                && !self.draft.contexts.is_rehearsal(value.context)
            {
                return self.schematic_helper(value, ty, first_unknown);
            }
        }
        self.openings.met_helper |= is_function;
        let typed = Typed {
            ty,
            step: self.check(value, ty)?,
        };
        if written.is_some() || self.is_thunk(value) {
            Ok(typed)
        } else {
            self.generalise_let(value, typed, first_unknown)
        }
    }

    /// Whether the value is a stream such as `fun _ → (x, rest)`. Its uses know its type best, so
    /// it is not generalised before they are seen.
    fn is_thunk(&self, value: Site) -> bool {
        let program = self.environment.program;
        let function = match *self.term(value) {
            Term::Fix { body, .. } => body,
            _ => value.source,
        };
        matches!(*program.term(function), Term::Lambda { binding, body, .. }
            if !program.text(binding.name).starts_with(char::is_alphanumeric)
                && matches!(program.term(body), Term::Record(_) | Term::Construct(..) | Term::Numeral(_)))
    }

    /// Types `let here = eval env`, or any other function that is computed from an enclosing one, as
    /// it would be typed if it were passed to a helper: under the `∨` of a guard.
    fn guarded_closure(&mut self, value: Site, written: Option<TypeId>) -> Outcome<Option<Typed>> {
        if !self.strategy.passes_guards()
            || matches!(self.term(value), Term::Lambda { .. } | Term::Fix { .. })
        {
            return Ok(None);
        }
        let ty = match written {
            Some(written) => Some(self.annotation(written, value.context)?),
            None => self.inferred_signature(value)?,
        };
        let Some(ty) = ty.filter(|&ty| {
            matches!(self.graph[ty], Node::Arrow(..)) && self.calls_enclosing_function(value.node)
        }) else {
            return Ok(None);
        };
        let ty = self.with_guards(ty, value.context);
        let guard = self.draft.sizes.fresh(self.graph, value.context);
        let ty = self.graph.add(Node::Or(ty, guard));
        let step = self.check(value, ty)?;
        Ok(Some(Typed { ty, step }))
    }

    fn guarded(&mut self, ty: NodeId) -> NodeId {
        let guard = self.draft.contexts.add_guard();
        self.graph.add(Node::Guarded(ty, guard))
    }

    /// Types the value, if it gives an enclosing function fewer arguments than it has parameters.
    fn guarded_partial_application(&mut self, value: Site) -> Outcome<Option<Typed>> {
        if !self.strategy.is_thorough()
            || self.scope.is_inlined
            || self.draft.contexts.is_rehearsal(value.context)
        {
            return Ok(None);
        }
        let (mut head, mut arguments) = (value, Vec::new());
        while let Some((function, argument)) = self.operands(head) {
            arguments.push((head, argument));
            head = function;
        }
        arguments.reverse();
        let (&Term::Var(index), Node::Fix(body)) = (self.term(head), self.graph[head.node]) else {
            return Ok(None);
        };
        let lambdas = std::iter::successors(Some(body), |&term| match self.graph[term] {
            Node::Lambda(body) => Some(body),
            _ => None,
        });
        match self.scope.variable(index).meaning {
            Meaning::Recursive(hypothesis) if lambdas.count() > arguments.len() + 1 => {
                let rest = self.unknowns.fresh(self.graph);
                let guarded = self.guarded(rest);
                self.partial_application(head, hypothesis, &arguments, guarded)
                    .map(Some)
            }
            _ => Ok(None),
        }
    }

    fn generalise_let(
        &mut self,
        value: Site,
        typed: Typed,
        first_unknown: UnknownId,
    ) -> Outcome<Typed> {
        self.openings.may_generalise = true;
        if !self.strategy.generalises_lets() {
            return Ok(typed);
        }
        let general = self.generalise(value.node, typed.ty, first_unknown)?;
        self.subsume(value, typed, general)
    }

    /// Finds the shape of a local function in a rehearsal, then types it for all sizes.
    fn schematic_helper(
        &mut self,
        value: Site,
        mut ty: NodeId,
        first_unknown: UnknownId,
    ) -> Outcome<Typed> {
        if self.graph.as_unknown(ty).is_some() {
            let rehearsal = self.draft.contexts.rehearsal(value.context);
            self.check(value.within(rehearsal), ty)?;
            ty = self.generalise(value.node, ty, first_unknown)?;
        }
        let ty = self.resolve(ty);
        self.scheme(value, ty)
    }

    /// Whether the term mentions a fixpoint being typed, or a local function that does. In a lemma, a
    /// parameter under a guard stands for the caller's fixpoint.
    fn calls_enclosing_function(&mut self, term: NodeId) -> bool {
        let marked = match self.strategy.passes_guards() {
            true => Has::RECURSION | Has::WITNESS,
            false => Has::RECURSION,
        };
        let mentioned = self.graph.collect(term, marked, |node| {
            matches!(node, Node::Fix(_) | Node::TermWitness { .. })
        });
        self.draft.fuel.charge(self.scope.variables.len() as u64);
        self.scope.variables.iter().any(|variable| {
            let is_recursive = match variable.meaning {
                Meaning::Witness(ty) => match self.graph[ty] {
                    Node::Or(..) => self.strategy.passes_guards(),
                    node => matches!(node, Node::Guarded(..)),
                },
                Meaning::Recursive(_) | Meaning::Group(_) | Meaning::Assumed(_) => true,
            };
            is_recursive && mentioned.contains(&variable.node)
        })
    }

    /// Names parts of a type by matching it against a pattern. The match is no part of the proof.
    pub(super) fn such_that(
        &mut self,
        site: Site,
        binding: &SuchThat,
        ty: NodeId,
    ) -> Outcome<StepId> {
        if !binding.ranks.is_empty() {
            return self.check(site.to(binding.body, site.node), ty);
        }
        let outer_locals = self.scope.locals.len();
        for &local in &binding.ordinals {
            let size = self.draft.sizes.fresh(self.graph, site.context);
            self.scope.locals.push((local, size));
            self.draft.sizes.matter_if(true);
        }
        let types: Vec<NodeId> = binding
            .types
            .iter()
            .map(|_| self.unknowns.fresh(self.graph))
            .collect();
        self.scope
            .locals
            .extend(binding.types.iter().copied().zip(types.iter().copied()));

        let (subject, matched) = binding
            .subject
            .map_or(Ok((site.node, ty)), |name| self.look_up(name))?;
        let sides = (self.force(matched)?, self.import(binding.pattern)?);
        let span = self
            .environment
            .program
            .span(binding.subject.unwrap_or(site.source));
        let goal = self.draft.steps.goal(site.context, span, subject, sides);
        types
            .iter()
            .for_each(|&variable| self.unknowns.set_pattern(self.graph, variable, true));
        let before = self.sizes.mark();
        self.subtype(goal)?;
        types
            .iter()
            .for_each(|&variable| self.unknowns.set_pattern(self.graph, variable, false));
        let ordinals = outer_locals..outer_locals + binding.ordinals.len();
        let matched: Option<Vec<NodeId>> = self.scope.locals[ordinals.clone()]
            .iter()
            .map(|local| self.sizes.matched_size(self.graph, local.1, before))
            .collect();
        // A size that met no counterpart stays a variable, under the constraints of the match.
        if let Some(sizes) = matched {
            self.sizes.undo(before);
            self.scope.locals[ordinals]
                .iter_mut()
                .zip(sizes)
                .for_each(|(local, size)| local.1 = size);
        }

        let body = self.check(site.to(binding.body, site.node), ty);
        self.scope.locals.truncate(outer_locals);
        body
    }
}
