//! The innermost reason why one type is not a subtype of another.

use subcert_certificate::{Field, NodeId, TextId};
use subcert_language::Span;
use subcert_syntax::{Constructor, Diagnostic, Queries};

use super::{Explainer, Scene};
use crate::derivation::{Origin, Purpose};
use crate::graph::{FieldsId, Node};

impl<'a> Explainer<'_, 'a> {
    pub(super) fn clash(
        &mut self,
        diagnostic: Diagnostic,
        origin: Origin,
        left: NodeId,
        right: NodeId,
    ) -> Diagnostic {
        let [has, wanted] = self.sketcher.print([left, right]);
        if let Some((name, span)) = self.bare_constructor(origin) {
            return diagnostic
                .label(
                    span,
                    format!("this `{name}` has a payload, which the pattern leaves out"),
                )
                .help(format!("write `{name} _` to ignore it"));
        }
        let whole = self
            .types_at(origin)
            .map(|(left, right)| self.sketcher.print([left, right]));
        let is_whole = whole.as_ref().is_some_and(|whole| whole[1] == wanted);
        let nodes = (
            self.sketcher.scene.graph[left],
            self.sketcher.scene.graph[right],
        );
        if is_whole && let Some([has, _]) = &whole {
            match (origin.purpose, nodes) {
                (
                    Purpose::Applied,
                    (Node::Product { .. } | Node::Sum(_) | Node::TypeWitness { .. }, _),
                ) => {
                    return diagnostic.label(
                        origin.span,
                        format!("this has type `{has}`, which is not a function, but is applied"),
                    );
                }
                (Purpose::Matched, (Node::Sum(offered), Node::Sum(handled))) => {
                    let diagnostic =
                        diagnostic.label(origin.span, format!("this has type `{has}`"));
                    return self.unmatched(diagnostic, origin, offered, handled);
                }
                _ => {}
            }
        }
        let mut diagnostic = self.at(origin, diagnostic);
        if !is_whole || whole.is_some_and(|whole| whole[0] != has) {
            diagnostic = diagnostic.note(format!("`{has}` is not a subtype of `{wanted}`"));
        }
        match nodes {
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
            (left, right) => match kind_of(left).zip(kind_of(right)) {
                Some((found, expected)) => {
                    diagnostic.note(format!("{found} cannot be used as {expected}"))
                }
                None => diagnostic,
            },
        }
    }

    /// Says which value a `case` has no branch for.
    fn unmatched(
        &self,
        diagnostic: Diagnostic,
        origin: Origin,
        offered: FieldsId,
        handled: FieldsId,
    ) -> Diagnostic {
        let graph = &self.sketcher.scene.graph;
        let missing = self
            .first_missing(offered, handled)
            .and_then(|label| Some((label, graph.field(offered, label)?)));
        let example = missing.and_then(|missing| {
            let (missing, known) = (self.constructor(missing), |span| self.left_to_default(span));
            self.program()
                .unmatched(self.claim, origin.span, missing, &known)
        });
        match example {
            Some(example) => self
                .missing(diagnostic, offered, handled, |_| {
                    format!("no row matches {example}")
                })
                .help("a `case` needs a row for it, or a default one: `| _ → …`"),
            None => self
                .missing(diagnostic, offered, handled, |name| {
                    format!("the `case` has no branch for `{name}`")
                })
                .help("add a branch, or a default one: `| _ → …`"),
        }
    }

    fn constructor(&self, (label, payload): Field) -> Constructor<'a> {
        let Scene {
            graph,
            draft,
            environment,
            ..
        } = &self.sketcher.scene;
        let is_unit = matches!(graph[draft.solutions.head(graph, payload)],
            Node::Product { fields, .. } if graph.fields(fields).is_empty());
        Constructor {
            name: environment.labels.text(label),
            has_payload: !is_unit,
        }
    }

    /// The constructors that reach the default branch of the test at a place.
    fn left_to_default(&self, span: Span) -> Vec<Constructor<'a>> {
        let Scene { graph, draft, .. } = &self.sketcher.scene;
        let rest = draft
            .provenance
            .variables_at(span)
            .find_map(|witness| match graph[witness] {
                Node::TermWitness { domain, .. } => {
                    match graph[draft.solutions.head(graph, domain)] {
                        Node::Sum(rest) => Some(graph.fields(rest)),
                        _ => None,
                    }
                }
                _ => None,
            });
        rest.unwrap_or_default()
            .iter()
            .map(|&field| self.constructor(field))
            .collect()
    }

    fn first_missing(&self, labels: FieldsId, among: FieldsId) -> Option<TextId> {
        let graph = &self.sketcher.scene.graph;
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
        let scene = &self.sketcher.scene;
        let Some(name) = self
            .first_missing(labels, among)
            .map(|label| scene.text(label))
        else {
            return diagnostic;
        };
        let others = scene.graph.fields(among);
        let unmatched = others
            .iter()
            .filter(|field| scene.graph.field(labels, field.0).is_none());
        let diagnostic = diagnostic.note(describe(&name));
        match subcert_syntax::closest(
            &name,
            unmatched.map(|field| scene.environment.labels.text(field.0)),
        ) {
            Some(close) => diagnostic
                .help(format!(
                    "`{name}` is close to `{close}`: is one of them misspelt?"
                ))
                .remedy(subcert_syntax::Remedy::Relabel(name.into(), close.into())),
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
