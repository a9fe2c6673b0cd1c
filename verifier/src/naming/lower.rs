//! Turns the terms and types of a source into nodes, for a printer. The matcher does not use it.

use subcert_certificate::current::{Binder, Field, Fixpoint, Node, NodeId, TextId, TheoremId};
use subcert_language::{
    self as source, ClaimId, LocalId, Ordinal, OrdinalBase, Program, Sort, Symbol, Term, TermId,
    Type, TypeId,
};

/// A part of a type that no certificate has.
#[derive(Clone, Copy)]
pub enum Open {
    /// `?` or `¿`
    Hole,
    /// A variable of a `let … such that`.
    Local(LocalId),
    /// `x.X`
    Projection(TermId, Symbol),
}

/// A table of nodes that is filled from a program.
pub trait Lower<'p> {
    /// Why something has no node.
    type Gap;

    /// The program that the terms and types are in.
    fn program(&self) -> &'p Program;

    /// The node of a type. It is [`Self::lower_type`], with the table's own memory of the result.
    fn ty(&mut self, ty: TypeId) -> Result<NodeId, Self::Gap>;

    /// Likewise for [`Self::lower_term`].
    fn term(&mut self, term: TermId) -> Result<NodeId, Self::Gap>;

    /// The table's index for a label or a string.
    fn text(&mut self, symbol: Symbol) -> TextId;

    /// The theorem that a use of a `val` refers to.
    fn constant(&self, claim: ClaimId) -> Result<TheoremId, Self::Gap>;

    /// What stands for a part that no certificate has.
    fn open(&mut self, open: Open) -> Result<NodeId, Self::Gap>;

    /// Adds a node, with the name of the variable that it binds.
    fn add(&mut self, node: Node, variable: Option<Symbol>) -> NodeId;

    /// Puts fields or branches in the table's order.
    fn arrange<T>(&self, fields: &mut [(Symbol, T)]);

    /// Adds the node of a type, after those of its parts.
    fn lower_type(&mut self, ty: TypeId) -> Result<NodeId, Self::Gap> {
        let binder = |sort| match sort {
            Sort::Type => Binder::Type,
            Sort::Ordinal => Binder::Ordinal,
        };
        let (node, variable) = match *self.program().ty(ty) {
            Type::Var(index) => (Node::TypeVar(index), None),
            Type::Arrow(from, to) => (Node::Arrow(self.ty(from)?, self.ty(to)?), None),
            Type::Product {
                ref fields,
                extensible,
            } => {
                let fields = labelled(self, fields, Self::ty)?;
                (Node::Product { fields, extensible }, None)
            }
            Type::Sum(ref cases) => (Node::Sum(labelled(self, cases, Self::ty)?), None),
            Type::Forall(sort, name, body) => {
                (Node::Forall(binder(sort), self.ty(body)?), Some(name))
            }
            Type::Exists(sort, name, body) => {
                (Node::Exists(binder(sort), self.ty(body)?), Some(name))
            }
            Type::Recursive {
                fixpoint,
                size,
                name,
                body,
            } => {
                let fixpoint = match fixpoint {
                    source::Fixpoint::Mu => Fixpoint::Mu,
                    source::Fixpoint::Nu => Fixpoint::Nu,
                };
                let (size, body) = (ordinal(self, size)?, self.ty(body)?);
                (
                    Node::Recursive {
                        fixpoint,
                        size,
                        body,
                    },
                    Some(name),
                )
            }
            Type::Witness { subject, of } => {
                let (subject, of) = (self.term(subject)?, self.ty(of)?);
                (Node::TypeWitness { subject, of }, None)
            }
            Type::Projection { subject, name } => {
                return self.open(Open::Projection(subject, name));
            }
            Type::Local(local) => return self.open(Open::Local(local)),
            Type::Hole(_) => return self.open(Open::Hole),
        };
        Ok(self.add(node, variable))
    }

    /// Adds the node of a term without its annotations, after those of its parts.
    fn lower_term(&mut self, term: TermId) -> Result<NodeId, Self::Gap> {
        let (node, variable) = match *self.program().term(term) {
            Term::Var(index) => (Node::Var(index), None),
            Term::Lambda { binding, body, .. } => {
                (Node::Lambda(self.term(body)?), Some(binding.name))
            }
            Term::Fix { binding, body, .. } => (Node::Fix(self.term(body)?), Some(binding.name)),
            Term::Apply(function, argument) => (
                Node::Apply(self.term(function)?, self.term(argument)?),
                None,
            ),
            Term::Record(ref fields) => (Node::Record(labelled(self, fields, Self::term)?), None),
            Term::Project(record, label) => {
                (Node::Project(self.term(record)?, self.text(label)), None)
            }
            Term::Construct(label, payload) => {
                (Node::Construct(self.text(label), self.term(payload)?), None)
            }
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                let case = Node::Case {
                    scrutinee: self.term(scrutinee)?,
                    branches: labelled(self, branches, Self::term)?,
                    default: default.map(|branch| self.term(branch)).transpose()?,
                };
                (case, None)
            }
            Term::Constant(claim) => (Node::Constant(self.constant(claim)?), None),
            Term::Print(text) => (Node::Print(self.text(text)), None),
            Term::Numeral(ref numeral) => {
                let numeral = Node::Numeral {
                    zero: self.text(numeral.zero),
                    successor: self.text(numeral.successor),
                    digits: numeral.digits.to_vec(),
                };
                (numeral, None)
            }
            Term::Abort => (Node::Abort, None),
            Term::Ascribe(inner, _) => return self.term(inner),
            Term::SuchThat(ref such_that) => return self.term(such_that.body),
        };
        Ok(self.add(node, variable))
    }
}

fn labelled<'p, L: Lower<'p> + ?Sized, T: Copy>(
    table: &mut L,
    fields: &[(Symbol, T)],
    part: fn(&mut L, T) -> Result<NodeId, L::Gap>,
) -> Result<Vec<Field>, L::Gap> {
    let mut fields = fields.to_vec();
    table.arrange(&mut fields);
    let lower = |(label, inner)| Ok((table.text(label), part(table, inner)?));
    fields.into_iter().map(lower).collect()
}

fn ordinal<'p, L: Lower<'p> + ?Sized>(table: &mut L, ordinal: Ordinal) -> Result<NodeId, L::Gap> {
    let base = match ordinal.base {
        OrdinalBase::Infinity => table.add(Node::Infinity, None),
        OrdinalBase::Var(index) => table.add(Node::OrdinalVar(index), None),
        OrdinalBase::Local(local) => table.open(Open::Local(local))?,
        OrdinalBase::Hole(_) => table.open(Open::Hole)?,
    };
    Ok((0..ordinal.offset).fold(base, |inner, _| table.add(Node::Successor(inner), None)))
}
