//! The node table: terms, types, ordinals, contexts and general sequents.

use std::ops::Range;
use std::slice;

use serde::{Deserialize, Serialize};

use crate::{NodeId, TextId, TheoremId};

/// A label with its component. Lists of fields are strictly sorted by label.
pub type Field = (TextId, NodeId);

/// What a quantifier ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Binder {
    Type,
    Ordinal,
}

/// Which fixpoint a recursive type denotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fixpoint {
    Mu,
    Nu,
}

/// One entry of the table. A node refers only to earlier nodes.
///
/// Variables are de Bruijn indices, counted apart for terms, types and ordinals.
/// Every child of a witness (a choice operator) is closed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Node {
    /// A term variable.
    Var(u32),
    /// `λx.body`
    Lambda(NodeId),
    /// `function argument`
    Apply(NodeId, NodeId),
    /// `{l = t; …}`
    Record(Vec<Field>),
    /// `t.l`
    Project(NodeId, TextId),
    /// `C t`
    Construct(TextId, NodeId),
    /// `case t of C → u | … | default`. Each branch is a function: of the payload, or for the
    /// default of the whole value.
    Case {
        scrutinee: NodeId,
        branches: Vec<Field>,
        default: Option<NodeId>,
    },
    /// `Yx.body`
    Fix(NodeId),
    /// The term of an earlier typing theorem.
    Constant(TheoremId),
    /// `print(s)`
    Print(TextId),
    /// `abort`
    Abort,
    /// `ε_{x∈domain}(t ∉ codomain)`, where `function` is `λx.t`.
    TermWitness {
        function: NodeId,
        domain: NodeId,
        codomain: NodeId,
    },

    /// A type variable.
    TypeVar(u32),
    /// `A → B`
    Arrow(NodeId, NodeId),
    /// `{l : A; …}`, which admits further fields if `extensible`.
    Product {
        fields: Vec<Field>,
        extensible: bool,
    },
    /// `[C of A | …]`
    Sum(Vec<Field>),
    /// `∀X.body` or `∀α.body`
    Forall(Binder, NodeId),
    /// `∃X.body` or `∃α.body`
    Exists(Binder, NodeId),
    /// `μ_size X.body` or `ν_size X.body`
    Recursive {
        fixpoint: Fixpoint,
        size: NodeId,
        body: NodeId,
    },
    /// `A ∧ κ`
    And(NodeId, NodeId),
    /// `A ∨ κ`
    Or(NodeId, NodeId),
    /// `ε_X(subject ∉ B)` when `of` is `∀X.B`, and `ε_X(subject ∈ B)` when it is `∃X.B`.
    TypeWitness { subject: NodeId, of: NodeId },

    /// An ordinal variable.
    OrdinalVar(u32),
    /// `∞`
    Infinity,
    /// `κ+1`
    Successor(NodeId),
    /// The ordinal that opens the type `of` at `subject`:
    ///
    /// | `of`    | witness                       |
    /// |---------|-------------------------------|
    /// | `∀α.B`  | `ε_α(subject ∉ B)`            |
    /// | `∃α.B`  | `ε_α(subject ∈ B)`            |
    /// | `μ_κ F` | `ε_{α<κ}(subject ∈ F(μ_α F))` |
    /// | `ν_κ F` | `ε_{α<κ}(subject ∉ F(ν_α F))` |
    OrdinalWitness { subject: NodeId, of: NodeId },
    /// Component `index` of the counterexample to the general `sequent`. `bound` is the sequent's
    /// bound for it, with the other parameters in place of the variables.
    Parameter {
        sequent: NodeId,
        index: u32,
        bound: Option<NodeId>,
    },

    /// Closed ordinals assumed not to be zero.
    Context(Vec<NodeId>),
    /// What a block other than the root proves.
    Sequent(Box<GeneralSequent>),
}

/// `∀α₀…αₙ₋₁ (positives ⊢ αᵢ < boundsᵢ ⇒ statement)`. The ordinal variable `i` stands for `αᵢ`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GeneralSequent {
    /// One per parameter: a strict upper bound, closed or over the other parameters.
    pub bounds: Vec<Option<NodeId>>,
    /// Ordinals assumed not to be zero, closed or over the parameters.
    pub positives: Vec<NodeId>,
    /// Closed ordinals that follow the parameters as rows and columns of matrices.
    pub carried: Vec<NodeId>,
    /// Its term, if any, is closed.
    pub statement: Statement,
}

/// What a theorem or a general sequent asserts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Statement {
    /// `term : ty`
    Typing { term: NodeId, ty: NodeId },
    /// `left ⊂ right`
    Subtyping { left: NodeId, right: NodeId },
}

impl Statement {
    /// The term and its type, or the two types.
    pub fn parts(self) -> [NodeId; 2] {
        match self {
            Statement::Typing { term, ty } => [term, ty],
            Statement::Subtyping { left, right } => [left, right],
        }
    }
}

impl Node {
    /// The nodes that this one refers to, in the order of its declaration.
    #[inline(always)]
    pub fn children(&self) -> impl Iterator<Item = NodeId> + '_ {
        let unused = NodeId(0);
        let (few, count) = match *self {
            Node::Var(_) | Node::TypeVar(_) | Node::OrdinalVar(_) => ([unused; 3], 0),
            Node::Constant(_) | Node::Print(_) | Node::Abort | Node::Infinity => ([unused; 3], 0),
            Node::Lambda(a)
            | Node::Project(a, _)
            | Node::Construct(_, a)
            | Node::Fix(a)
            | Node::Forall(_, a)
            | Node::Exists(_, a)
            | Node::Successor(a) => ([a, unused, unused], 1),
            Node::Apply(a, b)
            | Node::Arrow(a, b)
            | Node::And(a, b)
            | Node::Or(a, b)
            | Node::TypeWitness { subject: a, of: b }
            | Node::OrdinalWitness { subject: a, of: b } => ([a, b, unused], 2),
            Node::Recursive { size, body, .. } => ([size, body, unused], 2),
            Node::Parameter { sequent, bound, .. } => match bound {
                Some(bound) => ([sequent, bound, unused], 2),
                None => ([sequent, unused, unused], 1),
            },
            Node::TermWitness {
                function,
                domain,
                codomain,
            } => ([function, domain, codomain], 3),
            Node::Record(ref fields) | Node::Product { ref fields, .. } | Node::Sum(ref fields) => {
                return Children::Fields(fields.iter());
            }
            Node::Case { .. } | Node::Context(_) | Node::Sequent(_) => {
                return Children::Slots(self, 0);
            }
        };
        Children::Few(few, 0..count)
    }

    /// The place of a child in a node that mixes lists and options. It is empty if an optional
    /// child is absent. `None` is past the last.
    fn slot(&self, position: usize) -> Option<Option<NodeId>> {
        match *self {
            Node::Case {
                scrutinee,
                ref branches,
                default,
            } => match position.checked_sub(1) {
                None => Some(Some(scrutinee)),
                Some(branch) if branch == branches.len() => Some(default),
                Some(branch) => Some(Some(branches.get(branch)?.1)),
            },
            Node::Context(ref members) => members.get(position).copied().map(Some),
            Node::Sequent(ref sequent) => sequent.slot(position),
            _ => None,
        }
    }
}

impl GeneralSequent {
    fn slot(&self, position: usize) -> Option<Option<NodeId>> {
        let Some(position) = position.checked_sub(self.bounds.len()) else {
            return self.bounds.get(position).copied();
        };
        let parts = self.statement.parts();
        let mut others = self.positives.iter().chain(&self.carried).chain(&parts);
        others.nth(position).copied().map(Some)
    }
}

/// The children that are left. It is far cheaper than a chain of iterators.
enum Children<'a> {
    Few([NodeId; 3], Range<usize>),
    Fields(slice::Iter<'a, Field>),
    /// With the next position.
    Slots(&'a Node, usize),
}

impl Iterator for Children<'_> {
    type Item = NodeId;

    #[inline(always)]
    fn next(&mut self) -> Option<NodeId> {
        match self {
            Self::Few(few, positions) => few.get(positions.next()?).copied(),
            Self::Fields(fields) => fields.next().map(|field| field.1),
            Self::Slots(node, position) => loop {
                let slot = node.slot(*position)?;
                *position += 1;
                if slot.is_some() {
                    return slot;
                }
            },
        }
    }
}
