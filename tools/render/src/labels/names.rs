//! What the program calls the functions that a proof is about.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Certificate, ClaimKind, Node, NodeId, Rule, TextId};
use subcert_notation::current::Printer;

use crate::groups::is_unit;
use crate::naming::typed;
use crate::remarks::label;
use crate::subjects::{Catalogue, Subject};

/// The variable of the fixpoint that an `and` group stands for.
pub(crate) const GROUP: &str = "group";

#[derive(Default)]
pub(super) struct Names {
    /// Of fixpoints, of the fields of recursive records, and of the projections of those.
    recursive: FxHashMap<NodeId, String>,
    /// Of the functions that a `let` binds.
    bound: FxHashMap<NodeId, String>,
    fixpoints: FxHashMap<NodeId, NodeId>,
    /// By function that is a field of a recursive record: each such field, with its name.
    fields: FxHashMap<NodeId, Vec<(TextId, String)>>,
}

fn field_name(certificate: &Certificate, record: Option<&str>, field: TextId) -> String {
    match record {
        Some(GROUP) | None => label(certificate, field),
        Some(record) => format!("{record}.{}", label(certificate, field)),
    }
}

impl Names {
    pub(super) fn new(catalogue: &Catalogue, printer: &Printer, subject: Subject) -> Self {
        let certificate = catalogue.certificate;
        let node = |id: NodeId| &certificate.nodes[id.index()];
        let theorem = &certificate.theorems[subject.theorem.index()];
        let [defined, _] = theorem.statement.parts();
        // Equal terms share one hint, so the name of a definition is a better one.
        let own = (subject.claim.or(catalogue.owner(subject)))
            .filter(|&claim| matches!(certificate.claims[claim].kind, ClaimKind::Val(_)))
            .map(|claim| printer.addresses().of(claim));
        let own = own.as_deref().and_then(|address| address.split('@').next());
        let variable = |fixpoint: NodeId| match own {
            Some(name) if fixpoint == defined && !name.is_empty() => Some(name),
            _ => printer.variable_name(fixpoint),
        };
        let field =
            |fixpoint: NodeId, field: TextId| field_name(certificate, variable(fixpoint), field);

        let mut names = Self::default();
        let mut records = FxHashSet::default();
        for block in &theorem.blocks {
            for step in &block.steps {
                let Some(term) = typed(step) else { continue };
                match *node(term) {
                    Node::Fix(_) => {
                        names.fixpoints.insert(term, term);
                        let name = variable(term).map(|name| (term, name.to_owned()));
                        names.recursive.extend(name);
                    }
                    Node::Project(record, name) if matches!(node(record), Node::Fix(_)) => {
                        names.recursive.insert(term, field(record, name));
                    }
                    Node::Apply(binder, value) if matches!(node(value), Node::Lambda(_)) => {
                        let name = printer.variable_name(binder);
                        (names.bound).extend(name.map(|name| (value, name.to_owned())));
                    }
                    Node::Apply(member, unit) if is_unit(node(unit)) => {
                        if let Node::Project(record, name) = *node(member)
                            && record == defined
                            && catalogue.groups.is_delayed(subject.theorem, name)
                        {
                            names.recursive.insert(term, field(record, name));
                        }
                    }
                    _ => {}
                }
                if step.rule == Rule::Fix
                    && let Some(body) = typed(&block.steps[step.premises[0].index()])
                    && let Node::Record(fields) = node(body)
                    && records.insert(body)
                {
                    for &(name, value) in fields {
                        if matches!(node(value), Node::Lambda(_)) {
                            let fields = names.fields.entry(value).or_default();
                            fields.push((name, field(term, name)));
                            names.fixpoints.insert(value, term);
                        }
                    }
                }
            }
        }
        // Equal members are one function, which has the hints of the one that is written first.
        for (&value, fields) in &mut names.fields {
            fields.sort_by_key(|field| catalogue.groups.member(subject.theorem, field.0));
            names.recursive.insert(value, fields[0].1.clone());
        }
        names
    }

    /// The fields of a recursive record that are this function, each with its name.
    pub(super) fn fields(&self, term: NodeId) -> &[(TextId, String)] {
        self.fields.get(&term).map_or(&[], Vec::as_slice)
    }

    pub(super) fn field(
        &self,
        certificate: &Certificate,
        fixpoint: NodeId,
        field: TextId,
    ) -> String {
        field_name(certificate, self.of(fixpoint), field)
    }

    pub(super) fn of(&self, term: NodeId) -> Option<&str> {
        let name = self.recursive.get(&term).or(self.bound.get(&term));
        name.map(String::as_str)
    }

    pub(super) fn fixpoint(&self, term: NodeId) -> Option<NodeId> {
        self.fixpoints.get(&term).copied()
    }

    /// Has `printer` write each recursive function as its name.
    pub(super) fn give(&self, printer: &mut Printer) {
        for (&term, name) in &self.recursive {
            printer.name(term, name);
        }
    }
}
