//! The result of one claim, detached from its graph so that it can cross threads and be kept.

use subcert_certificate as certificate;
use subcert_certificate::{BinderName, NodeId, Statement, TextId, Theorem, TheoremId};
use subcert_syntax::ClaimId;

use crate::environment::Labels;
use crate::graph::{FieldsId, Graph, Node};
use crate::renumber::{edit_blocks, edit_node, edit_statement};
use crate::table::{Memo, deeper};

/// A node table of its own. Its texts are the program's symbols, and its constants are claims.
#[derive(Default)]
pub struct Fragment {
    pub nodes: Vec<certificate::Node>,
    /// In the order of the nodes.
    pub names: Vec<BinderName>,
}

/// A theorem over a fragment.
pub struct Proof {
    pub fragment: Fragment,
    pub theorem: Theorem,
    /// The statement only uses this many of the first nodes.
    pub statement_nodes: usize,
}

/// Copies ground nodes out of a graph, each once.
pub struct Extractor<'g> {
    graph: &'g Graph,
    labels: &'g Labels,
    copies: Memo,
    pub fragment: Fragment,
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

    pub fn proof(mut self, mut theorem: Theorem) -> Proof {
        edit_statement(&mut theorem.statement, &mut |node| self.copy(node));
        let statement_nodes = self.fragment.nodes.len();
        edit_blocks(&mut theorem.blocks, &mut |node| self.copy(node));
        Proof {
            fragment: self.fragment,
            theorem,
            statement_nodes,
        }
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

impl Proof {
    /// The type of the theorem's term, as a node of another claim's graph.
    pub fn import_type(
        &self,
        graph: &mut Graph,
        labels: &Labels,
        names_existentials: bool,
    ) -> NodeId {
        let (Statement::Typing { ty, .. } | Statement::Subtyping { right: ty, .. }) =
            self.theorem.statement;
        let mut importer = Importer {
            fragment: &self.fragment,
            graph,
            labels,
            names_existentials,
            copies: Memo::default(),
        };
        importer.copy(ty)
    }
}

/// The converse of [`Extractor`].
struct Importer<'i> {
    fragment: &'i Fragment,
    graph: &'i mut Graph,
    labels: &'i Labels,
    names_existentials: bool,
    copies: Memo,
}

impl Importer<'_> {
    fn copy(&mut self, id: NodeId) -> NodeId {
        if let Some(known) = self.copies.get(id) {
            return known;
        }
        let labels = self.labels;
        let mut node = self.fragment.nodes[id.index()].clone();
        // Inside a choice operator, binders never have names.
        let was_naming = self.names_existentials;
        self.names_existentials &= !matches!(node, certificate::Node::TypeWitness { .. });
        deeper(|| {
            edit_node(&mut node, &mut |child| self.copy(child), &mut |symbol| {
                labels.rank(symbol)
            })
        });
        self.names_existentials = was_naming;
        let names = &self.fragment.names;
        let name = names
            .binary_search_by_key(&id, |name| name.node)
            .ok()
            .map(|at| labels.rank(names[at].name));
        let copy = self.add(node, name);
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
            In::Constant(theorem) => Node::Constant(ClaimId(theorem.0)),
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
            In::Sequent(sequent) => return graph.add_sequent(&sequent),
        };
        graph.add_named(node, name)
    }
}
