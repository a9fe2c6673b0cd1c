//! A head followed by arguments and projections.
//!
//! The head's type is taken apart first and its result compared with the expected type, so that
//! the arguments are checked against all that is known.

use smallvec::SmallVec;
use subcert_certificate::current::{Judgment, NodeId, Rule};
use subcert_language::{Term, TermId};

use super::{Meaning, Typed};
use crate::derivation::{Inference, Outcome, Site, StepId};
use crate::graph::{Has, Node};
use crate::rules::Rules;
use crate::rules::recursion::Use;
use crate::support::deeper;
use crate::unknowns::Usage;

/// An application whose argument is still to be checked.
struct Pending {
    application: StepId,
    function: StepId,
    argument: Site,
    domain: NodeId,
}

impl Rules<'_> {
    /// The term that an application or a projection takes apart.
    fn operator(&self, site: Site) -> Option<Site> {
        match (self.term(site), self.graph[site.node]) {
            (&Term::Project(record, _), Node::Project(node, _)) => Some(site.to(record, node)),
            _ if self.as_let(site).is_some() => None,
            _ => self.operands(site).map(|(function, _)| function),
        }
    }

    pub(super) fn spine(&mut self, site: Site, expected: Option<NodeId>) -> Outcome<Typed> {
        // From the whole term down to its head.
        let mut terms: SmallVec<[Site; 8]> =
            std::iter::successors(Some(site), |&term| self.operator(term)).collect();
        let mut current = terms.pop().unwrap_or(site);
        let mut typed = match self.hypothesis_to_unroll(current) {
            Some(hypothesis) => {
                let head = current;
                let mut arguments = Vec::new();
                while let Some((_, argument)) = terms.last().and_then(|&call| self.operands(call)) {
                    current = terms.pop().unwrap_or(site);
                    arguments.push((current, argument));
                }
                self.precise_call(
                    head,
                    hypothesis,
                    &arguments,
                    expected.filter(|_| terms.is_empty()),
                )?
            }
            None => self.head_in_use(&mut current, &mut terms, expected)?,
        };
        let mut pending = SmallVec::<[Pending; 4]>::new();
        for whole in terms.into_iter().rev() {
            typed = self.take_apart(whole, current, typed, &mut pending)?;
            current = whole;
        }
        if let Some(expected) = expected {
            typed = self.subsume(site, typed, expected)?;
        }
        // An argument that has a type of its own tells the others what is expected of them.
        let is_eager = self.strategy.is_eager();
        pending.sort_by_key(|call| match self.graph[call.argument.node] {
            Node::Lambda(_) | Node::Fix(_) => (2, None),
            Node::Record(_) | Node::Construct(..) => (1, None),
            _ => (0, is_eager.then_some(std::cmp::Reverse(call.application))),
        });
        for call in pending {
            let argument = self.check_argument(call.argument, call.domain)?;
            self.draft.steps.justify(
                call.application,
                Inference::Rule(Rule::ArrowElim),
                &[call.function, argument],
            );
        }
        Ok(typed)
    }

    /// Types `whole`, an application or projection of `operator`.
    fn take_apart(
        &mut self,
        whole: Site,
        operator: Site,
        typed: Typed,
        pending: &mut SmallVec<[Pending; 4]>,
    ) -> Outcome<Typed> {
        if let Node::Project(_, label) = self.graph[whole.node] {
            let opened = self.eliminate(operator, typed, Usage::Project(label))?;
            let ty = self.graph.children(opened.parts.shape)[0];
            let step = self.draft.steps.typed(
                whole.context,
                (whole.node, ty),
                Inference::Rule(Rule::ProductElim),
                &[opened.step],
            );
            return Ok(Typed { ty, step });
        }
        let Some((_, argument)) = self.operands(whole) else {
            return Ok(typed);
        };
        let argument_is_normal = !self.graph.has(argument.node, Has::COMPUTATION);
        let opened = self.eliminate(operator, typed, Usage::Apply { argument_is_normal })?;
        let sides = self.graph.children(opened.parts.shape);
        let (domain, ty) = (sides[0], sides[1]);
        let step = self.draft.steps.open(
            whole.context,
            Judgment::Typing {
                term: whole.node,
                ty,
            },
        );
        pending.push(Pending {
            application: step,
            function: opened.step,
            argument: argument.within(opened.context),
            domain,
        });
        Ok(Typed { ty, step })
    }

    /// Types the head for the use that `terms` make of it. A member's projection becomes part of it.
    fn head_in_use(
        &mut self,
        head: &mut Site,
        terms: &mut SmallVec<[Site; 8]>,
        expected: Option<NodeId>,
    ) -> Outcome<Typed> {
        match *self.term(*head) {
            Term::Var(index) => match self.scope.variable(index).meaning {
                Meaning::Recursive(block) => {
                    let usage = self.usage(*head, terms, false, expected);
                    return self.specialised_call(self.draft.blocks[block].recursion, &usage);
                }
                Meaning::Group(group) => {
                    let usage = self.usage(*head, terms, true, expected);
                    if let Some(typed) = self.member_call(group, &usage)? {
                        *head = terms.pop().unwrap_or(*head);
                        return Ok(typed);
                    }
                }
                Meaning::Witness(_) | Meaning::Assumed(_) => {}
            },
            Term::Constant(claim) if self.strategy.precision.is_some() => {
                let has_members = self.members_by_label(claim).is_some();
                let usage = self.usage(*head, terms, has_members, expected);
                if let Some(ty) = self.lemma_for(claim, &usage)? {
                    let step = self.draft.steps.typed(
                        head.context,
                        (head.node, ty),
                        Inference::Rule(Rule::Definition),
                        &[],
                    );
                    return Ok(Typed { ty, step });
                }
            }
            _ => {}
        }
        self.head_of_spine(*head)
    }

    /// `terms` go from the whole spine down to just above `head`.
    fn usage(
        &self,
        head: Site,
        terms: &[Site],
        has_members: bool,
        expected: Option<NodeId>,
    ) -> Use {
        let mut usage = Use {
            head,
            member: None,
            arguments: SmallVec::new(),
            whole: head,
            expected,
        };
        for (position, &term) in terms.iter().rev().enumerate() {
            match (self.graph[term.node], self.operands(term)) {
                (Node::Project(_, label), _) if has_members && position == 0 => {
                    (usage.head, usage.member) = (term, Some(label))
                }
                (_, Some((_, argument))) => usage.arguments.push(argument),
                (_, None) => {
                    return Use {
                        expected: None,
                        ..usage
                    };
                }
            }
            usage.whole = term;
        }
        usage
    }

    fn head_of_spine(&mut self, site: Site) -> Outcome<Typed> {
        let (ty, inference) = match *self.term(site) {
            Term::Var(index) => match self.scope.variable(index).meaning {
                Meaning::Witness(ty) => (ty, Inference::Variable),
                Meaning::Assumed(ty) => (ty, Inference::Open),
                Meaning::Recursive(hypothesis) => return self.recursive_call(site, hypothesis),
                Meaning::Group(group) => return self.whole_group(site, group),
            },
            Term::Constant(claim) => (
                self.type_of_definition(claim)?,
                Inference::Rule(Rule::Definition),
            ),
            Term::Print(_) => (self.graph.unit(), Inference::Rule(Rule::Print)),
            Term::Ascribe(inner, written) => {
                let ty = self.annotation(written, site.context)?;
                return Ok(Typed {
                    ty,
                    step: self.check(site.to(inner, site.node), ty)?,
                });
            }
            _ => return self.synthesise(site),
        };
        let step = self
            .draft
            .steps
            .typed(site.context, (site.node, ty), inference, &[]);
        let wanted = match *self.term(site) {
            Term::Constant(_) => self.rotated(ty)?,
            _ => ty,
        };
        self.subsume(site, Typed { ty, step }, wanted)
    }

    /// The type of a variable or of its field, if that is known without a rule.
    pub(in crate::rules) fn evident_type(&self, term: TermId) -> Option<NodeId> {
        let ty = match *self.environment.program.term(term) {
            Term::Var(index) => match self.scope.variable(index).meaning {
                Meaning::Witness(ty) => ty,
                _ => return None,
            },
            Term::Project(record, label) => {
                match self.graph[deeper(|| self.evident_type(record))?] {
                    Node::Product { fields, .. } => self.graph.field(fields, self.label(label))?,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(self.draft.solutions.bare(self.graph, ty))
    }

    /// The term and type of a variable or a definition that an annotation asks about.
    pub(in crate::rules) fn look_up(&mut self, name: TermId) -> Outcome<(NodeId, NodeId)> {
        let ty = match *self.environment.program.term(name) {
            Term::Var(index) => match self.scope.variable(index).meaning {
                Meaning::Witness(ty) | Meaning::Assumed(ty) => ty,
                Meaning::Recursive(hypothesis) => self.draft.blocks[hypothesis].ty,
                Meaning::Group(group) => self.type_of_group(group),
            },
            Term::Constant(claim) => self.type_of_definition(claim)?,
            _ => self.unknowns.fresh(self.graph),
        };
        Ok((self.erase_in_scope(name), ty))
    }
}
