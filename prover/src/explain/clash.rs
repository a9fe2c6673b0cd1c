//! The innermost reason why one type is not a subtype of another.

use subcert_certificate::{Field, NodeId};
use subcert_syntax::{Diagnostic, Remedy, closest};

use super::{Explainer, MOST_LABELS, enumeration, quoted};
use crate::derivation::{Origin, Purpose};
use crate::graph::{FieldsId, Node};

impl Explainer<'_, '_> {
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
        if origin.purpose == Purpose::Matched
            && let Some(variable) = self.lone_variable(origin.span)
        {
            let name = super::shortened(self.program().sources().snippet(variable));
            return diagnostic
                .label(
                    origin.span,
                    format!("this has type `{has}`, which is not a variant"),
                )
                .note("a `case` looks at a constructor, even if its only row is a variable")
                .help(format!("to name a value, write `let {name} = … in …`"));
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
                    let label = match self.is_comparison(origin.span, offered, handled) {
                        true => "this matches only one value".to_owned(),
                        false => format!("this has type `{has}`"),
                    };
                    let diagnostic = diagnostic.label(origin.span, label);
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
            (Node::Sum(offered), Node::Sum(allowed)) => self.missing(
                diagnostic,
                offered,
                allowed,
                |names, are_several| match are_several {
                    true => format!("the constructors {names} are not in `{wanted}`"),
                    false => format!("the constructor {names} is not in `{wanted}`"),
                },
            ),
            (
                Node::Product {
                    fields: offered,
                    extensible,
                },
                Node::Product { fields: needed, .. },
            ) => {
                if !self.lacking(needed, offered).is_empty() {
                    self.missing(
                        diagnostic,
                        needed,
                        offered,
                        |names, are_several| match are_several {
                            true => format!("`{has}` lacks the fields {names}"),
                            false => format!("`{has}` has no field {names}"),
                        },
                    )
                } else if extensible {
                    diagnostic.note(format!(
                        "`{has}` may have more fields, and `{wanted}` allows none"
                    ))
                } else {
                    self.missing(
                        diagnostic,
                        offered,
                        needed,
                        |names, are_several| match are_several {
                            true => format!("the fields {names} are not in `{wanted}`"),
                            false => format!("the field {names} is not in `{wanted}`"),
                        },
                    )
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

    /// Those of `labels` that are not `among` the others.
    pub(super) fn lacking(&self, labels: FieldsId, among: FieldsId) -> Vec<Field> {
        let graph = &self.sketcher.scene.graph;
        let fields = graph.fields(labels).iter().copied();
        fields
            .filter(|field| graph.field(among, field.0).is_none())
            .collect()
    }

    /// Names those of `labels` that are not `among` the others. `describe` is told if they are several.
    fn missing(
        &self,
        diagnostic: Diagnostic,
        labels: FieldsId,
        among: FieldsId,
        describe: impl Fn(&str, bool) -> String,
    ) -> Diagnostic {
        let missing = self.lacking(labels, among);
        if missing.is_empty() {
            return diagnostic;
        }
        let names = missing.iter().take(MOST_LABELS);
        let names = names.map(|field| quoted(self.sketcher.scene.environment.labels.text(field.0)));
        let names = enumeration(names.collect(), missing.len(), "and");
        let diagnostic = diagnostic.note(describe(&names, missing.len() > 1));
        self.with_misspelling(diagnostic, labels, among)
    }

    /// Says so if one of `labels` is not `among` the others, but resembles one that is only there.
    pub(super) fn with_misspelling(
        &self,
        diagnostic: Diagnostic,
        labels: FieldsId,
        among: FieldsId,
    ) -> Diagnostic {
        let text = |field: &Field| self.sketcher.scene.environment.labels.text(field.0);
        let (missing, spare) = (self.lacking(labels, among), self.lacking(among, labels));
        let mut names = missing.iter().take(MOST_LABELS).map(text);
        let pair = names.find_map(|name| Some((name, closest(name, spare.iter().map(text))?)));
        match pair {
            Some((name, close)) => diagnostic
                .help(format!(
                    "`{name}` is close to `{close}`: is one of them misspelt?"
                ))
                .remedy(Remedy::Relabel(name.into(), close.into())),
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
