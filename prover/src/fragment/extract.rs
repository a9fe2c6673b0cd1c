//! Copying ground nodes out of a graph.

use std::sync::Arc;

use subcert_certificate::current as certificate;
use subcert_certificate::current::{NodeId, Theorem};
use subcert_language::Abbreviation;

use super::links::Builder;
use super::renumber::{edit_blocks, edit_node};
use super::{Entry, Fragment, Glossary, Labels, Proof, SharedTypes, TypeFacts};
use crate::graph::{FieldsId, Graph, Node, is_shared};
use crate::support::{Memo, deeper};

/// Copies ground nodes out of a graph, each once.
pub struct Extractor<'g> {
    graph: &'g Graph,
    labels: &'g Labels<'g>,
    copies: Memo,
    builder: Builder,
}

impl<'g> Extractor<'g> {
    pub fn new(graph: &'g Graph, labels: &'g Labels) -> Self {
        Self {
            graph,
            labels,
            copies: Memo::default(),
            builder: Builder::default(),
        }
    }

    pub fn proof(mut self, mut theorem: Theorem, lemmas: Vec<Arc<Proof>>) -> Proof {
        let [_, ty] = theorem.statement.parts();
        let ty = TypeFacts {
            is_record: matches!(self.graph[ty], Node::Product { .. }),
            is_large: self.is_large(ty),
            shared: None,
        };
        let steps: usize = theorem.blocks.iter().map(|block| block.steps.len()).sum();
        self.builder.table.entries.reserve(2 * steps);
        theorem.statement.edit(|node| self.copy(node));
        let statement_nodes = self.builder.table.entries.len();
        edit_blocks(&mut theorem.blocks, &mut |node| self.copy(node));
        Proof {
            fragment: self.finish(),
            theorem: Arc::new(theorem),
            statement_nodes,
            ty,
            lemmas,
            is_self_contained: false,
        }
    }

    pub fn glossary<'p>(mut self, mut entries: Vec<(&'p Abbreviation, NodeId)>) -> Glossary<'p> {
        entries
            .iter_mut()
            .for_each(|entry| entry.1 = self.copy(entry.1));
        Glossary {
            fragment: self.finish(),
            entries,
        }
    }

    /// All that has been copied.
    pub fn finish(self) -> Fragment {
        self.builder.finish()
    }

    #[inline]
    pub fn copy(&mut self, id: NodeId) -> NodeId {
        self.copies.get(id).unwrap_or_else(|| self.copy_new(id))
    }

    #[inline(never)]
    fn copy_new(&mut self, id: NodeId) -> NodeId {
        let entry = if is_shared(id) && self.is_large(id) {
            self.builder.shared(id)
        } else {
            deeper(|| self.own_entry(id))
        };
        let name = self.graph.name(id).map(|name| self.labels.symbol(name));
        let copy = self.builder.push(entry, name);
        self.copies.set(id, copy);
        copy
    }

    fn is_large(&self, ty: NodeId) -> bool {
        self.graph.traits(ty).weight >= SharedTypes::LARGE
    }

    #[inline(always)]
    fn own_entry(&mut self, id: NodeId) -> Entry {
        if let Node::Constant(claim) = self.graph[id] {
            return self.builder.constant(claim);
        }
        let mut node = translate(self.graph, id);
        edit_node(&mut node, &mut |child| self.copy(child), &mut |label| label);
        self.builder.own(node, |label| self.labels.symbol(label))
    }
}

/// A ground node that is no constant, with the graph's children and labels.
#[inline(always)]
pub fn translate(graph: &Graph, id: NodeId) -> certificate::Node {
    use certificate::Node as Out;
    let fields = |fields: FieldsId| graph.fields(fields).to_vec();
    match graph[id] {
        Node::Var(index) => Out::Var(index),
        Node::Lambda(body) => Out::Lambda(body),
        Node::Apply(function, argument) => Out::Apply(function, argument),
        Node::Record(record) => Out::Record(fields(record)),
        Node::Project(record, label) => Out::Project(record, label),
        Node::Construct(label, payload) => Out::Construct(label, payload),
        Node::Numeral {
            zero,
            successor,
            digits,
        } => Out::Numeral {
            zero,
            successor,
            digits: graph.digits(digits).to_vec(),
        },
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
        Node::Context(list) => Out::Context(graph.list(list).to_vec()),
        Node::Sequent(sequent) => Out::Sequent(Box::new(graph.sequent(sequent).clone())),
        Node::Constant(_) => unreachable!("a constant leaves the search as a link"),
        Node::Unknown(_)
        | Node::Size(_)
        | Node::OpenParameter(..)
        | Node::Guarded(..)
        | Node::Scheme(_) => {
            unreachable!("only ground nodes leave the search")
        }
    }
}
