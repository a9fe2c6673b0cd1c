//! Typing: one pass over the term, which leaves subtyping goals behind wherever it needs them.
//!
//! Expected types flow inwards. Variables, and what is applied to or projected from them, give
//! their types outwards.

mod binding;
mod elimination;
mod introduction;
mod numeral;
mod scope;
mod spine;

use subcert_certificate::current::{NodeId, Rule};
use subcert_language::{Span, Symbol, Term, TermId};

pub use scope::{Meaning, Scope, Variable};

use crate::derivation::{Inference, Outcome, Site, StepId};
use crate::graph::{FieldsId, Node};
use crate::rules::Rules;
use crate::support::deeper;

/// A type, and the step that gives it to some term.
#[derive(Clone, Copy, Debug)]
pub struct Typed {
    pub ty: NodeId,
    pub step: StepId,
}

impl<'a> Rules<'a> {
    pub(in crate::rules) fn term(&self, site: Site) -> &'a Term {
        self.environment.program.term(site.source)
    }

    pub(in crate::rules) fn span(&self, site: Site) -> Span {
        self.environment.program.span(site.source)
    }

    /// The function and argument of an application.
    fn operands(&self, site: Site) -> Option<(Site, Site)> {
        match (self.term(site), self.graph[site.node]) {
            (&Term::Apply(function, argument), Node::Apply(left, right)) => {
                Some((site.to(function, left), site.to(argument, right)))
            }
            _ => None,
        }
    }

    /// The function and value of a `let`.
    fn as_let(&self, site: Site) -> Option<(Site, Site)> {
        self.operands(site)
            .filter(|&(function, _)| matches!(self.term(function), Term::Lambda { .. }))
    }

    /// The fields or branches in source order, each with its position in label order.
    fn labelled(
        &self,
        site: Site,
        source: &[(Symbol, TermId)],
        erased: FieldsId,
    ) -> Vec<(usize, Site)> {
        let erased = self.graph.fields(erased);
        let locate = |&(label, term): &(Symbol, TermId)| {
            let position = erased.partition_point(|field| field.0 < self.label(label));
            (position, site.to(term, erased[position].1))
        };
        source.iter().map(locate).collect()
    }

    /// Derives `site : ty`.
    pub(in crate::rules) fn check(&mut self, site: Site, ty: NodeId) -> Outcome<StepId> {
        self.spend(8)?;
        deeper(|| match *self.term(site) {
            _ if self.is_abort(site) => {
                let rule = Inference::Rule(Rule::Abort);
                Ok((self.draft.steps).typed(site.context, (site.node, ty), rule, &[]))
            }
            Term::Lambda { annotation, .. } => {
                let annotation = annotation.map(|written| self.annotation(written, site.context));
                self.lambda(site, ty, annotation.transpose()?)
            }

            Term::Numeral(_) if matches!(self.graph[site.node], Node::Numeral { .. }) => {
                let typed = self.by_digits(site, Some(ty))?;
                Ok(self.subsume(site, typed, ty)?.step)
            }
            Term::Construct(..) | Term::Numeral(_)
                if self.graph.as_unknown(self.head(ty)).is_some() =>
            {
                match self.numeral_or_string(site)? {
                    Some(typed) => Ok(self.subsume(site, typed, ty)?.step),
                    None => self.data(site, ty),
                }
            }
            Term::Record(_) | Term::Construct(..) | Term::Numeral(_) => self.data(site, ty),
            Term::Case { .. } => self.case(site, ty),
            Term::Fix { .. } => self.fixpoint(site, ty),
            Term::SuchThat(ref binding) => self.such_that(site, binding, ty),
            _ => match self.as_let(site) {
                Some((function, value)) => self.let_binding(site, function, value, ty),
                None => Ok(self.spine(site, Some(ty))?.step),
            },
        })
    }

    /// Finds a type for the term, as precise as it can without help from outside.
    pub(in crate::rules) fn synthesise(&mut self, site: Site) -> Outcome<Typed> {
        self.spend(8)?;
        deeper(|| {
            let ty = match self.term(site) {
                _ if self.is_abort(site) => self.unknowns.fresh(self.graph),
                Term::Numeral(_) if matches!(self.graph[site.node], Node::Numeral { .. }) => {
                    return self.by_digits(site, None);
                }
                Term::Record(_) | Term::Construct(..) | Term::Numeral(_) => {
                    let typed = self.numeral_or_string(site)?;
                    return typed.map_or_else(|| self.literal(site), Ok);
                }
                Term::Lambda { .. } => {
                    let (domain, codomain) = (
                        self.unknowns.fresh(self.graph),
                        self.unknowns.fresh(self.graph),
                    );
                    self.graph.arrow(domain, codomain)
                }
                Term::Case { .. } | Term::Fix { .. } | Term::SuchThat(_) => {
                    self.unknowns.fresh(self.graph)
                }
                _ if self.as_let(site).is_some() => self.unknowns.fresh(self.graph),
                _ => return self.spine(site, None),
            };
            Ok(Typed {
                ty,
                step: self.check(site, ty)?,
            })
        })
    }

    /// `abort` as it is written, or at the end of the prefix of a numeral.
    fn is_abort(&self, site: Site) -> bool {
        matches!(self.term(site), Term::Abort | Term::Numeral(_))
            && matches!(self.graph[site.node], Node::Abort)
    }

    /// From `site : typed.ty` to `site : wanted`.
    pub(in crate::rules) fn subsume(
        &mut self,
        site: Site,
        typed: Typed,
        wanted: NodeId,
    ) -> Outcome<Typed> {
        if typed.ty == wanted {
            return Ok(typed);
        }
        let goal =
            self.draft
                .steps
                .goal(site.context, self.span(site), site.node, (typed.ty, wanted));
        self.subtype(goal)?;
        let premises = [typed.step, goal.step];
        let step = self.draft.steps.typed(
            site.context,
            (site.node, wanted),
            Inference::Rule(Rule::Subsume),
            &premises,
        );
        Ok(Typed { ty: wanted, step })
    }
}
