//! Completing an inferred variant from the types that the user has defined.
//!
//! A function without a signature shows only some of what its callers will pass. An accumulator
//! is only ever extended with `Cons`, though it starts as `Nil`; a pattern names some fields of a
//! record that is then returned whole; a default branch stands for constructors that it does not
//! name. A definition in scope says what was meant.

use subcert_certificate::{Fixpoint, NodeId, TextId};
use subcert_language::{Abbreviation, Program, Symbol, Term, TermId, Type, TypeId};

use super::Rules;
use crate::derivation::ContextId;
use crate::graph::{Node, Side, Sort, UnknownId};

/// The constructors of a variant, recursive or not.
fn constructors(program: &Program, ty: TypeId) -> Option<&[(Symbol, TypeId)]> {
    match program.ty(ty) {
        Type::Sum(constructors) => Some(constructors),
        Type::Recursive { body, .. } => match program.ty(*body) {
            Type::Sum(constructors) => Some(constructors),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Rules<'a> {
    /// A join or a meet, or a fuller type that it looks like.
    pub(super) fn familiar(&mut self, unknown: UnknownId, side: Side) -> NodeId {
        let context = self.guesser().context_of(unknown);
        let guess = self.guesser().combine_bounds(unknown, side, context);
        let combined = guess.ty;
        let Node::Sum(fields) = self.graph[combined] else {
            return combined;
        };
        let labels: Vec<TextId> = self
            .graph
            .fields(fields)
            .iter()
            .map(|field| field.0)
            .collect();

        let found =
            if side == Side::Left && self.guesser().is_input(&guess) || guess.has_only_defaults {
                let is_too_small = |count| guess.has_only_defaults && count == labels.len();
                let smallest = self
                    .definitions_with(&labels)
                    .into_iter()
                    .min_by_key(|&(count, _)| (is_too_small(count), count));
                let defined = smallest.and_then(|entry| self.skeleton_of(entry.1, context));
                defined.or_else(|| self.with_siblings(combined, &labels))
            } else if side == Side::Right && self.guesser().is_used_whole(&guess) {
                self.only_recursive_definition(&labels, context)
            } else {
                None
            };
        found.unwrap_or(combined)
    }

    /// The definitions that have all these constructors, latest first, with how many they have.
    fn definitions_with(&self, labels: &[TextId]) -> Vec<(usize, &'a Abbreviation)> {
        let program = self.environment.program;
        let has_all = |abbreviation: &'a Abbreviation| {
            let own = constructors(program, abbreviation.body)?;
            let has = |label: &TextId| {
                own.binary_search_by_key(label, |entry| self.label(entry.0))
                    .is_ok()
            };
            labels.iter().all(has).then_some((own.len(), abbreviation))
        };
        self.reader
            .abbreviations(program)
            .iter()
            .rev()
            .filter_map(has_all)
            .collect()
    }

    /// The definition with unknowns for its parameters and its other closed parts.
    fn skeleton_of(&mut self, abbreviation: &Abbreviation, context: ContextId) -> Option<NodeId> {
        let body = self.import(abbreviation.body).ok()?;
        let bottom = self.graph.extreme(Side::Left);
        let body = self
            .graph
            .substitute(body, Sort::Type, &vec![bottom; abbreviation.types.len()]);
        let infinity = self.graph.infinity();
        let body = self.graph.substitute(
            body,
            Sort::Ordinal,
            &vec![infinity; abbreviation.ordinals.len()],
        );
        // A member of a group may ignore its own variable. Its skeleton `μX.?` would say nothing,
        // and be guessed again for that unknown, without end.
        let body = match self.graph[body] {
            Node::Recursive { body, .. } if self.graph.traits(body).is_closed() => body,
            _ => body,
        };
        let skeleton = self.guesser().skeleton(body);
        Some(self.guesser().loosen_sizes(skeleton, None, context))
    }

    /// For a value that is taken apart recursively, or passed on whole: the one μ type that has
    /// just its constructors.
    fn only_recursive_definition(
        &mut self,
        labels: &[TextId],
        context: ContextId,
    ) -> Option<NodeId> {
        let mut skeletons = Vec::new();
        for (count, abbreviation) in self.definitions_with(labels) {
            let skeleton = self
                .skeleton_of(abbreviation, context)
                .filter(|_| count == labels.len());
            skeletons.extend(skeleton.filter(|&ty| {
                matches!(
                    self.graph[ty],
                    Node::Recursive {
                        fixpoint: Fixpoint::Mu,
                        ..
                    }
                )
            }));
        }
        let outlines: Vec<NodeId> = skeletons
            .iter()
            .map(|&skeleton| self.outline(skeleton))
            .collect();
        skeletons
            .first()
            .copied()
            .filter(|_| outlines.iter().all(|&outline| outline == outlines[0]))
    }

    /// A skeleton with nothing left to tell its unknowns and sizes apart.
    fn outline(&mut self, skeleton: NodeId) -> NodeId {
        let shape = self.graph.without_sizes(skeleton);
        self.graph.rewrite(shape, Sort::Type, |graph, id, _| {
            matches!(graph[id], Node::Unknown(_)).then(|| graph.unit())
        })
    }

    /// With no definition to go by, a `case` that names one of the constructors suggests others.
    fn with_siblings(&mut self, combined: NodeId, labels: &[TextId]) -> Option<NodeId> {
        let program = self.environment.program;
        let is_known = |branch: &(Symbol, TermId)| labels.contains(&self.label(branch.0));
        let family = self
            .families
            .iter()
            .find_map(|&case| match program.term(case) {
                Term::Case { branches, .. } if branches.iter().any(is_known) => Some(branches),
                _ => None,
            })?;
        // The pattern of a constructor without payload is annotated with `{}`.
        let is_constant = |branch: TermId| {
            matches!(*program.term(branch), Term::Lambda { annotation: Some(payload), .. }
                if matches!(program.ty(payload), Type::Product { fields, .. } if fields.is_empty()))
        };
        let added = family
            .iter()
            .filter(|branch| !is_known(branch) && is_constant(branch.1));
        let added: Vec<TextId> = added.map(|branch| self.label(branch.0)).collect();
        let unit = self.graph.unit();
        let known = labels.iter().copied().zip(self.graph.children(combined));
        let mut constructors: Vec<_> = known
            .chain(added.into_iter().map(|label| (label, unit)))
            .collect();
        constructors.sort_unstable();
        Some(self.graph.sum(&constructors))
    }
}
