//! Copying nodes of a fragment into a graph.

use subcert_certificate::current as certificate;
use subcert_certificate::{NodeId, TextId};

use super::renumber::edit_node;
use super::{Entry, Fragment, Labels, Proof};
use crate::graph::{Graph, Node};
use crate::support::{Memo, deeper};

impl Proof {
    pub(super) fn ty(&self) -> NodeId {
        self.theorem.statement.parts()[1]
    }

    /// Whether the theorem's type is that of a record, with no quantifier before it.
    pub fn types_record(&self) -> bool {
        self.ty.is_record
    }

    /// The type of the theorem's term, or of one field of it, as a node of another claim's graph.
    pub fn import_type(
        &self,
        graph: &mut Graph,
        labels: &Labels,
        names_existentials: bool,
        field: Option<TextId>,
    ) -> NodeId {
        let mut importer = Importer {
            fragment: &self.fragment,
            graph,
            labels,
            names_existentials,
            copies: Memo::default(),
        };
        let own = &self.fragment.table.entries[self.ty().index()];
        if let (Entry::Own(node), Some(label), None) = (own, field, self.ty.shared)
            && let Some(ty) = self.fragment.links.field(node, label, labels)
        {
            return importer.copy(ty);
        }
        let whole = self.ty.shared.unwrap_or_else(|| importer.copy(self.ty()));
        match (graph[whole], field) {
            (Node::Product { fields, .. }, Some(label)) => {
                graph.field(fields, label).unwrap_or(whole)
            }
            _ => whole,
        }
    }
}

/// Copies each node once.
struct Importer<'i> {
    fragment: &'i Fragment,
    graph: &'i mut Graph,
    labels: &'i Labels<'i>,
    names_existentials: bool,
    copies: Memo,
}

impl Importer<'_> {
    fn copy(&mut self, id: NodeId) -> NodeId {
        if let Some(known) = self.copies.get(id) {
            return known;
        }
        let (Fragment { table, links }, labels) = (self.fragment, self.labels);
        let mut node = match table.entries[id.index()] {
            Entry::Own(ref node) => {
                links.resolve(node, |child| child, |symbol| labels.rank(symbol))
            }
            Entry::Constant(link) => return self.graph.add(Node::Constant(links.claim(link))),
            Entry::Shared(link) => return links.shared(link),
        };
        // Inside a choice operator, binders never have names.
        let was_naming = self.names_existentials;
        self.names_existentials &= !matches!(node, certificate::Node::TypeWitness { .. });
        deeper(|| edit_node(&mut node, &mut |child| self.copy(child), &mut |label| label));
        self.names_existentials = was_naming;
        let copy = self.add(node, self.fragment.name(id).map(|name| labels.rank(name)));
        self.copies.set(id, copy);
        copy
    }

    fn add(&mut self, node: certificate::Node, name: Option<TextId>) -> NodeId {
        use certificate::Node as In;
        let graph = &mut *self.graph;
        let node = match node {
            In::Var(index) => Node::Var(index),
            In::Lambda(body) => Node::Lambda(body),
            In::Apply(function, argument) => Node::Apply(function, argument),
            In::Record(fields) => Node::Record(graph.add_fields(&fields)),
            In::Project(record, label) => Node::Project(record, label),
            In::Construct(label, payload) => Node::Construct(label, payload),
            In::Numeral {
                zero,
                successor,
                digits,
            } => return graph.add_numeral(zero, successor, &digits),
            In::Case {
                scrutinee,
                branches,
                default,
            } => Node::Case {
                scrutinee,
                branches: graph.add_fields(&branches),
                default,
            },
            In::Fix(body) => Node::Fix(body),
            In::Print(text) => Node::Print(text),
            In::Abort => Node::Abort,
            In::TermWitness {
                function,
                domain,
                codomain,
            } => Node::TermWitness {
                function,
                domain,
                codomain,
            },
            In::TypeVar(index) => Node::TypeVar(index),
            In::Arrow(domain, codomain) => Node::Arrow(domain, codomain),
            In::Product { fields, extensible } => return graph.product(&fields, extensible),
            In::Sum(constructors) => return graph.sum(&constructors),
            In::Forall(sort, body) => Node::Forall(sort, body),
            In::Exists(sort, body) => {
                Node::Exists(sort, body, name.filter(|_| self.names_existentials))
            }
            In::Recursive {
                fixpoint,
                size,
                body,
            } => Node::Recursive {
                fixpoint,
                size,
                body,
            },
            In::And(ty, size) => Node::And(ty, size),
            In::Or(ty, size) => Node::Or(ty, size),
            In::TypeWitness { subject, of } => Node::TypeWitness { subject, of },
            In::OrdinalVar(index) => Node::OrdinalVar(index),
            In::Infinity => Node::Infinity,
            In::Successor(ordinal) => Node::Successor(ordinal),
            In::OrdinalWitness { subject, of } => Node::OrdinalWitness { subject, of },
            In::Parameter {
                sequent,
                index,
                bound,
            } => Node::Parameter {
                sequent,
                index,
                bound,
            },
            In::Context(ordinals) => return graph.add_context(&ordinals),
            In::Sequent(sequent) => return graph.add_sequent(*sequent),
            _ => unreachable!("the type of a claim has no index, and its constants are links"),
        };
        graph.add_named(node, name)
    }
}
