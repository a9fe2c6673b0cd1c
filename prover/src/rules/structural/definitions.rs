//! Taking an inferred type for one that the user has defined. Callers will pass values of that
//! type, and it has the constructors that only a default receives.

use std::cmp::Reverse;

use subcert_certificate::{Fixpoint, NodeId};

use crate::derivation::Outcome;
use crate::graph::{Node, Sort};
use crate::rules::Rules;
use crate::unknowns::{ClassId, Unifier};

/// The body of a type definition, with its parameters free.
#[derive(Clone, Copy)]
pub(super) struct Defined {
    pub body: NodeId,
    pub arity: usize,
}

impl Rules<'_> {
    /// Unifies the class with the narrowest candidate that it fits, then the most general, then the
    /// first.
    pub(super) fn find_definition(
        &mut self,
        unifier: &mut Unifier,
        class: ClassId,
        candidates: &[Defined],
    ) -> Outcome<()> {
        let mut ranked = Vec::new();
        for &candidate in candidates {
            let width = unifier.width_of(&mut self.guesser(), class, candidate.body);
            ranked.extend(width.map(|width| (width, candidate)));
        }
        self.spend(ranked.len() as u64)?;
        ranked.sort_by_key(|&(width, candidate)| (width, Reverse(candidate.arity)));
        for (_, Defined { body, arity }) in ranked {
            let parameters = Vec::from_iter((0..arity).map(|_| self.unknowns.fresh(self.graph)));
            let body = self.graph.without_sizes(body);
            let ty = self.graph.substitute(body, Sort::Type, &parameters);
            let guesser = &mut self.guesser();
            let defined = unifier.instance(guesser, ty);
            if unifier.fits(guesser, class, defined)? {
                return unifier.unify(guesser, class, defined);
            }
        }
        Ok(())
    }

    /// The types that have literals. A program may match on those and never name their definitions.
    pub(super) fn types_of_literals(&mut self) -> Vec<Defined> {
        let (labels, unit) = (self.environment.labels, self.graph.unit());
        let numbers = (labels.find("Z").zip(labels.find("S")))
            .map(|(zero, successor)| self.numbers(zero, successor));
        let graph = &mut *self.graph;
        let named = |parts: &[(&str, NodeId)]| {
            let field = |&(name, ty): &(&str, NodeId)| Some((labels.find(name)?, ty));
            let mut fields = Vec::from_iter(parts.iter().filter_map(field));
            fields.sort_unstable();
            fields
        };

        let [list, element] = [0, 1].map(|index| graph.add(Node::TypeVar(index)));
        let cell = graph.product(&named(&[("hd", element), ("tl", list)]), false);
        let (body, size) = (
            graph.sum(&named(&[("Nil", unit), ("Cons", cell)])),
            graph.infinity(),
        );
        let lists = graph.recursive(Fixpoint::Mu, size, body);

        let names = Vec::from_iter((' '..='~').chain(['\t', '\n']).map(character_label));
        let mut characters = Vec::from_iter(names.iter().map(|name| (&name[..], unit)));
        characters.extend(numbers.map(|code| ("Unicode", code)));
        let characters = graph.sum(&named(&characters));

        let truths = graph.sum(&named(&[("Tru", unit), ("Fls", unit)]));
        let closed = [characters, truths].into_iter().chain(numbers);
        let closed = closed.map(|body| Defined { body, arity: 0 });
        closed
            .chain([Defined {
                body: lists,
                arity: 1,
            }])
            .collect()
    }
}

fn character_label(character: char) -> String {
    match character {
        '"' => format!("'{character}'"),
        _ => format!("{character:?}"),
    }
}
