//! Copying ground nodes out of a graph.

use std::sync::Arc;

use subcert_certificate as certificate;
use subcert_certificate::{BinderName, NodeId, Theorem, TheoremId};
use subcert_syntax::Abbreviation;

use super::renumber::{edit_blocks, edit_node, edit_statement};
use super::{Fragment, Glossary, Labels, Proof};
use crate::graph::{FieldsId, Graph, Node};
use crate::support::{Memo, deeper};

/// Copies ground nodes out of a graph, each once.
pub struct Extractor<'g> {
    graph: &'g Graph,
    labels: &'g Labels<'g>,
    copies: Memo,
    fragment: Fragment,
}

impl<'g> Extractor<'g> {
    pub fn new(graph: &'g Graph, labels: &'g Labels) -> Self {
        Self {
            graph,
            labels,
            copies: Memo::default(),
            fragment: Fragment::default(),
        }
    }

    pub fn proof(mut self, mut theorem: Theorem, lemmas: Vec<Arc<Proof>>) -> Proof {
        edit_statement(&mut theorem.statement, &mut |node| self.copy(node));
        let statement_nodes = self.fragment.nodes.len();
        edit_blocks(&mut theorem.blocks, &mut |node| self.copy(node));
        Proof {
            fragment: self.fragment,
            theorem,
            statement_nodes,
            lemmas,
            is_checked: false,
        }
    }

    pub fn glossary<'p>(mut self, mut entries: Vec<(&'p Abbreviation, NodeId)>) -> Glossary<'p> {
        entries
            .iter_mut()
            .for_each(|entry| entry.1 = self.copy(entry.1));
        Glossary {
            fragment: self.fragment,
            entries,
        }
    }

    /// All that has been copied.
    pub fn finish(self) -> Fragment {
        self.fragment
    }

    pub fn copy(&mut self, id: NodeId) -> NodeId {
        if let Some(known) = self.copies.get(id) {
            return known;
        }
        let mut node = self.translate(id);
        let labels = self.labels;
        deeper(|| {
            edit_node(&mut node, &mut |child| self.copy(child), &mut |label| {
                labels.symbol(label)
            })
        });
        let copy = NodeId(self.fragment.nodes.len() as u32);
        self.fragment.nodes.push(node);
        self.fragment
            .names
            .extend(self.graph.traits(id).name.map(|name| BinderName {
                node: copy,
                name: labels.symbol(name),
            }));
        self.copies.set(id, copy);
        copy
    }

    fn translate(&self, id: NodeId) -> certificate::Node {
        use certificate::Node as Out;
        let fields = |fields: FieldsId| self.graph.fields(fields).to_vec();
        match self.graph[id] {
            Node::Var(index) => Out::Var(index),
            Node::Lambda(body) => Out::Lambda(body),
            Node::Apply(function, argument) => Out::Apply(function, argument),
            Node::Record(record) => Out::Record(fields(record)),
            Node::Project(record, label) => Out::Project(record, label),
            Node::Construct(label, payload) => Out::Construct(label, payload),
            Node::Case {
                scrutinee,
                branches,
                default,
            } => Out::Case {
                scrutinee,
                branches: fields(branches),
                default,
            },
            Node::Fix(body) => Out::Fix(body),
            Node::Constant(claim) => Out::Constant(TheoremId(claim.0)),
            Node::Print(text) => Out::Print(text),
            Node::Abort => Out::Abort,
            Node::TermWitness {
                function,
                domain,
                codomain,
            } => Out::TermWitness {
                function,
                domain,
                codomain,
            },
            Node::TypeVar(index) => Out::TypeVar(index),
            Node::Arrow(domain, codomain) => Out::Arrow(domain, codomain),
            Node::Product {
                fields: list,
                extensible,
            } => Out::Product {
                fields: fields(list),
                extensible,
            },
            Node::Sum(constructors) => Out::Sum(fields(constructors)),
            Node::Forall(sort, body) => Out::Forall(sort, body),
            Node::Exists(sort, body, _) => Out::Exists(sort, body),
            Node::Recursive {
                fixpoint,
                size,
                body,
            } => Out::Recursive {
                fixpoint,
                size,
                body,
            },
            Node::And(ty, size) => Out::And(ty, size),
            Node::Or(ty, size) => Out::Or(ty, size),
            Node::TypeWitness { subject, of } => Out::TypeWitness { subject, of },
            Node::OrdinalVar(index) => Out::OrdinalVar(index),
            Node::Infinity => Out::Infinity,
            Node::Successor(ordinal) => Out::Successor(ordinal),
            Node::OrdinalWitness { subject, of } => Out::OrdinalWitness { subject, of },
            Node::Parameter {
                sequent,
                index,
                bound,
            } => Out::Parameter {
                sequent,
                index,
                bound,
            },
            Node::Context(list) => Out::Context(self.graph.list(list).to_vec()),
            Node::Sequent(sequent) => Out::Sequent(Box::new(self.graph.sequent(sequent).clone())),
            Node::Unknown(_)
            | Node::Size(_)
            | Node::OpenParameter(..)
            | Node::Guarded(..)
            | Node::Scheme(_) => {
                unreachable!("only ground nodes leave the search")
            }
        }
    }
}
