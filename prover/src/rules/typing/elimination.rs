//! Taking a value apart: the premise `t : shape ∧ γ₀` of `→_e`, `×_e` and `+_e`, and `case`.
//!
//! The term's own type is opened until it shows a connective, which gives the shape. If an
//! unknown is in the way, typing goes on with reserved unknowns for the components.

use smallvec::{SmallVec, smallvec};
use subcert_certificate::current::{Field, NodeId, Rule, TextId};
use subcert_language::Term;

use super::Typed;
use crate::derivation::{
    ContextId, Fact, Failure, Goal, Inference, Outcome, Purpose, Site, StepId,
};
use crate::graph::{FieldsId, Node, Side};
use crate::rules::Rules;
use crate::unknowns::{Elimination, Parts, Task, Usage};

/// A value ready to be taken apart.
pub struct Opened {
    pub parts: Parts,
    /// The rule's first premise.
    pub step: StepId,
    /// The context of its other premises.
    pub context: ContextId,
}

impl Rules<'_> {
    pub(super) fn eliminate(&mut self, site: Site, typed: Typed, usage: Usage) -> Outcome<Opened> {
        let reserved = self.unknowns.reserve(self.graph);
        let mut goal = self.draft.steps.goal(
            site.context,
            self.span(site),
            site.node,
            (typed.ty, reserved),
        );
        goal.origin.purpose = match usage {
            Usage::Apply { .. } => Purpose::Applied,
            Usage::Project(_) => Purpose::Passed,
            Usage::Match { .. } => Purpose::Matched,
        };
        let premises = [typed.step, goal.step];
        let step = self.draft.steps.typed(
            site.context,
            (site.node, reserved),
            Inference::Rule(Rule::Subsume),
            &premises,
        );
        let empty = self.parts_of_empty(typed.ty, usage);
        let goal = if empty.is_some() {
            goal
        } else {
            self.expose(goal, Side::Left)?
        };
        let base = site.context;
        let mut context = goal.context;
        let known = empty.or_else(|| {
            let parts = self.parts_of(goal, usage, base)?;
            Some(self.live_parts(parts, goal.left))
        });
        let parts = if let Some(parts) = known {
            self.close_elimination(Elimination {
                goal,
                parts,
                usage,
                base,
            })?;
            parts
        } else {
            let parts = self.blank_parts(usage);
            context = self
                .draft
                .contexts
                .assume(self.graph, context, Fact::Learned(reserved));
            self.resume_elimination(Elimination {
                goal,
                parts,
                usage,
                base,
            })?;
            parts
        };
        let context = if usage.learns() { context } else { base };
        Ok(Opened {
            parts,
            step,
            context,
        })
    }

    pub(in crate::rules) fn resume_elimination(&mut self, elimination: Elimination) -> Outcome<()> {
        let goal = self.expose(elimination.goal, Side::Left)?;
        let elimination = Elimination {
            goal,
            ..elimination
        };
        if self.graph.as_unknown(goal.left).is_some() {
            return self.suspend(Task::Eliminate(elimination));
        }
        let found = self.parts_of(goal, elimination.usage, elimination.base);
        let known = found.map(|parts| self.graph.children(parts.shape));
        for (position, reserved) in self
            .graph
            .children(elimination.parts.shape)
            .into_iter()
            .enumerate()
        {
            self.fulfil(reserved, known.as_ref().map(|known| known[position]))?;
        }
        if let Some(reserved) = elimination.parts.rest {
            let ty = found
                .and_then(|parts| parts.rest)
                .unwrap_or_else(|| self.graph.sum(&[]));
            if !self.fulfil(reserved, Some(ty))? {
                return Err(Failure::Escape {
                    origin: goal.origin,
                    unknown: reserved,
                    ty,
                });
            }
        }
        self.close_elimination(elimination)
    }

    fn close_elimination(&mut self, elimination: Elimination) -> Outcome<()> {
        let Elimination {
            goal,
            parts,
            usage,
            base,
        } = elimination;
        let mut wrapped = parts.shape;
        if let (Node::Sum(named), Some(&Node::Sum(rest))) = (
            self.graph[wrapped],
            parts.rest.map(|rest| &self.graph[self.head(rest)]),
        ) {
            let mut all = [self.graph.fields(named), self.graph.fields(rest)].concat();
            all.sort_unstable();
            wrapped = self.graph.sum(&all);
        }
        if usage.learns() {
            wrapped = self.with_positives(wrapped, base, goal.context);
        }
        self.define_premise(goal.right, wrapped)?;
        self.subtype(goal)
    }

    /// `ty ∧ γ₀`, where γ₀ is what `context` adds to `base`.
    fn with_positives(&mut self, ty: NodeId, base: ContextId, context: ContextId) -> NodeId {
        self.draft
            .contexts
            .facts_since(base, context)
            .into_iter()
            .fold(ty, |inner, fact| match fact {
                Fact::Positive(ordinal) => self.graph.add(Node::And(inner, ordinal)),
                Fact::Learned(_) | Fact::Guard(_) => inner,
            })
    }

    /// The parts, if the opened type fits the usage. A result carries γ₀ on, so that in
    /// `case s {} of …` the branches know what applying `s` has shown.
    fn parts_of(&mut self, goal: Goal, usage: Usage, base: ContextId) -> Option<Parts> {
        let carried = if self.draft.sizes.matter() {
            goal.context
        } else {
            base
        };
        let mut rest = None;
        let shape = match (usage, self.graph[goal.left]) {
            (Usage::Apply { .. }, Node::Arrow(domain, codomain)) => {
                let result = self.with_positives(codomain, base, carried);
                self.graph.arrow(domain, result)
            }
            (Usage::Project(label), Node::Product { fields, .. }) => {
                let field = self.graph.field(fields, label)?;
                let field = self.with_positives(field, base, carried);
                self.graph.product(&[(label, field)], true)
            }
            (
                Usage::Match {
                    branches,
                    has_default,
                    ..
                },
                Node::Sum(constructors),
            ) => {
                if has_default {
                    let mut others = self.graph.fields(constructors).to_vec();
                    others.retain(|&(label, _)| self.graph.field(branches, label).is_none());
                    rest = Some(self.graph.sum(&others));
                }
                self.sum_over(branches, |rules, label| {
                    rules
                        .graph
                        .field(constructors, label)
                        .unwrap_or_else(|| rules.graph.extreme(Side::Left))
                })
            }
            _ => return None,
        };
        Some(Parts { shape, rest })
    }

    /// With precision, nothing can be taken from the empty type but the empty type.
    fn parts_of_empty(&mut self, ty: NodeId, usage: Usage) -> Option<Parts> {
        self.strategy.precision?;
        let empty = self.draft.solutions.bare(self.graph, ty);
        let shape = match usage {
            _ if !self.graph.is_extreme(Side::Left, empty) => return None,
            Usage::Apply { .. } => return None,
            Usage::Project(label) => self.graph.product(&[(label, empty)], true),
            Usage::Match { .. } => self.graph.sum(&[]),
        };
        Some(Parts { shape, rest: None })
    }

    /// With precision, a branch is left out if the opened type lacks its constructor.
    fn live_parts(&mut self, parts: Parts, opened: NodeId) -> Parts {
        let (Node::Sum(named), Node::Sum(offered), Some(_)) = (
            self.graph[parts.shape],
            self.graph[opened],
            self.strategy.precision,
        ) else {
            return parts;
        };
        let mut live = self.graph.fields(named).to_vec();
        live.retain(|&(label, _)| self.graph.field(offered, label).is_some());
        let has_rest = live.len() < self.graph.fields(offered).len();
        Parts {
            shape: self.graph.sum(&live),
            rest: parts.rest.filter(|_| has_rest),
        }
    }

    fn blank_parts(&mut self, usage: Usage) -> Parts {
        let mut rest = None;
        let shape = match usage {
            Usage::Apply { .. } => {
                let (domain, codomain) = (
                    self.unknowns.reserve(self.graph),
                    self.unknowns.reserve(self.graph),
                );
                self.graph.arrow(domain, codomain)
            }
            Usage::Project(label) => {
                let field = self.unknowns.reserve(self.graph);
                self.graph.product(&[(label, field)], true)
            }
            Usage::Match {
                branches,
                has_default,
                ..
            } => {
                rest = has_default.then(|| self.unknowns.reserve(self.graph));
                self.sum_over(branches, |rules, _| rules.unknowns.reserve(rules.graph))
            }
        };
        Parts { shape, rest }
    }

    fn sum_over(
        &mut self,
        labels: FieldsId,
        mut payload: impl FnMut(&mut Self, TextId) -> NodeId,
    ) -> NodeId {
        let labels = self.graph.copy_fields(labels);
        let fields: SmallVec<[Field; 4]> = labels
            .iter()
            .map(|&(label, _)| (label, payload(self, label)))
            .collect();
        self.graph.sum(&fields)
    }

    /// `+_e`.
    pub(super) fn case(&mut self, site: Site, ty: NodeId) -> Outcome<StepId> {
        let (
            Term::Case {
                scrutinee,
                branches: source,
                default,
            },
            Node::Case {
                scrutinee: value,
                branches,
                default: last,
            },
        ) = (self.term(site), self.graph[site.node])
        else {
            return self.check(site, ty);
        };
        let scrutinee = site.to(*scrutinee, value);
        let mut typed = self.synthesise(scrutinee)?;
        // Only a known type shows that a default is dead, and a dead one may not be well typed.
        if self.graph.as_unknown(self.head(typed.ty)).is_some()
            && let Some(inferred) = self.inferred_signature(scrutinee)?
        {
            typed = self.subsume(scrutinee, typed, inferred)?;
        }
        if self.graph.as_unknown(self.head(typed.ty)).is_some() {
            self.families.push(site.source);
        }
        let usage = Usage::Match {
            branches,
            has_default: last.is_some(),
            learns: !self.is_deep_in_numeral(scrutinee),
        };
        let opened = self.eliminate(scrutinee, typed, usage)?;

        let mut domains = self.graph.children(opened.parts.shape);
        domains.extend(opened.parts.rest);
        let mut arms = self.labelled(site, source, branches);
        if let Node::Sum(live) = self.graph[opened.parts.shape]
            && self.graph.fields(live).len() < arms.len()
        {
            let (all, live) = (self.graph.fields(branches), self.graph.fields(live));
            arms.retain_mut(|(position, _)| {
                let found = live.binary_search_by_key(&all[*position].0, |one| one.0);
                found.map(|live| *position = live).is_ok()
            });
        }
        let default = default.zip(last).filter(|_| opened.parts.rest.is_some());
        arms.extend(default.map(|(term, node)| (domains.len() - 1, site.to(term, node))));
        let mut premises: SmallVec<[StepId; 4]> = smallvec![opened.step; arms.len() + 1];
        for (position, arm) in arms {
            let domain = domains[position];
            let is_dead = self.graph.is_extreme(Side::Left, domain)
                || matches!(self.graph[domain], Node::Sum(rest) if self.graph.fields(rest).is_empty());
            let context = if is_dead {
                self.draft.contexts.dead(opened.context)
            } else {
                opened.context
            };
            let function = self.graph.arrow(domain, ty);
            premises[position + 1] = self.check(arm.within(context), function)?;
        }
        Ok(self.draft.steps.typed(
            site.context,
            (site.node, ty),
            Inference::Rule(Rule::SumElim),
            &premises,
        ))
    }
}
