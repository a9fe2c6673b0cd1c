//! The innermost reason why one type is not a subtype of another.

use subcert_certificate::{NodeId, TextId};
use subcert_syntax::Diagnostic;

use super::Explainer;
use crate::graph::{FieldsId, Node};
use crate::search::Origin;

impl Explainer<'_, '_> {
    pub(super) fn clash(
        &mut self,
        diagnostic: Diagnostic,
        origin: Origin,
        left: NodeId,
        right: NodeId,
    ) -> Diagnostic {
        let [has, wanted] = self.sketcher.print([left, right]);
        let graph = &self.sketcher.search.graph;
        match (graph[left], graph[right]) {
            (Node::Sum(offered), Node::Sum(allowed)) => {
                self.missing(diagnostic, offered, allowed, |name| {
                    format!("the constructor `{name}` is not in `{wanted}`")
                })
            }
            (
                Node::Product {
                    fields: offered,
                    extensible,
                },
                Node::Product { fields: needed, .. },
            ) => {
                if self.first_missing(needed, offered).is_some() {
                    self.missing(diagnostic, needed, offered, |name| {
                        format!("`{has}` has no field `{name}`")
                    })
                } else if extensible {
                    diagnostic.note(format!(
                        "`{has}` may have more fields, and `{wanted}` allows none"
                    ))
                } else {
                    self.missing(diagnostic, offered, needed, |name| {
                        format!("the field `{name}` is not in `{wanted}`")
                    })
                    .help("a record type that ends in `; …` allows more fields")
                }
            }
            (left_node, right_node) => {
                let whole = self
                    .types_at(origin)
                    .map(|(left, right)| self.sketcher.print([left, right]));
                match (kind_of(left_node), kind_of(right_node)) {
                    (Some(found), Some(expected))
                        if whole.is_some_and(|whole| whole == [has.as_str(), wanted.as_str()]) =>
                    {
                        diagnostic.note(format!("{found} cannot be used as {expected}"))
                    }
                    _ => diagnostic.note(format!("`{has}` is not a subtype of `{wanted}`")),
                }
            }
        }
    }

    fn first_missing(&self, labels: FieldsId, among: FieldsId) -> Option<TextId> {
        let graph = &self.sketcher.search.graph;
        graph
            .fields(labels)
            .iter()
            .map(|field| field.0)
            .find(|&label| graph.field(among, label).is_none())
    }

    /// Names the first of `labels` that is not `among` the others, and one of those that it resembles.
    fn missing(
        &self,
        diagnostic: Diagnostic,
        labels: FieldsId,
        among: FieldsId,
        describe: impl Fn(&str) -> String,
    ) -> Diagnostic {
        let search = &self.sketcher.search;
        let Some(name) = self
            .first_missing(labels, among)
            .map(|label| search.environment.text(label))
        else {
            return diagnostic;
        };
        let others = search.graph.fields(among);
        let unmatched = others
            .iter()
            .filter(|field| search.graph.field(labels, field.0).is_none());
        let diagnostic = diagnostic.note(describe(name));
        match subcert_syntax::closest(
            name,
            unmatched.map(|field| search.environment.text(field.0)),
        ) {
            Some(close) => diagnostic.help(format!(
                "`{name}` is close to `{close}`: is one of them misspelt?"
            )),
            None => diagnostic,
        }
    }
}

fn kind_of(node: Node) -> Option<&'static str> {
    match node {
        Node::Arrow(..) => Some("a function"),
        Node::Product { .. } => Some("a record"),
        Node::Sum(_) => Some("a variant"),
        _ => None,
    }
}
