//! Where witnesses come from in the source, for messages.

use subcert_certificate::NodeId;
use subcert_language::{Binding, Span};

#[derive(Default)]
pub struct Provenance {
    variables: Vec<(NodeId, Binding)>,
    places: Vec<(NodeId, Span)>,
}

impl Provenance {
    /// Notes the variable that a term witness stands for.
    pub fn add_variable(&mut self, witness: NodeId, binding: Binding) {
        self.variables.push((witness, binding));
    }

    /// Notes the term at which a type or ordinal witness was made.
    pub fn add_place(&mut self, witness: NodeId, span: Span) {
        self.places.push((witness, span));
    }

    pub fn variable(&self, witness: NodeId) -> Option<Binding> {
        first_entry(&self.variables, witness)
    }

    /// The witnesses of the variables that are bound at a place, latest first.
    pub fn variables_at(&self, span: Span) -> impl Iterator<Item = NodeId> {
        let bound_there = self
            .variables
            .iter()
            .filter(move |entry| entry.1.span == span);
        bound_there.rev().map(|entry| entry.0)
    }

    pub fn place(&self, witness: NodeId) -> Option<Span> {
        first_entry(&self.places, witness)
    }
}

fn first_entry<T: Copy>(entries: &[(NodeId, T)], witness: NodeId) -> Option<T> {
    entries
        .iter()
        .find(|entry| entry.0 == witness)
        .map(|entry| entry.1)
}
