//! The node table: terms, types, ordinals, contexts and general sequents.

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
        self.parts()
    }

    #[inline(always)]
    fn parts(&self) -> Children<'_> {
        let few = |few, count| Children {
            few,
            count,
            rest: Rest::Fields([].iter(), None),
        };
        match *self {
            Node::Var(_) | Node::TypeVar(_) | Node::OrdinalVar(_) => few([NONE; 3], 0),
            Node::Constant(_) | Node::Print(_) | Node::Abort | Node::Infinity => few([NONE; 3], 0),
            Node::Lambda(a)
            | Node::Project(a, _)
            | Node::Construct(_, a)
            | Node::Fix(a)
            | Node::Forall(_, a)
            | Node::Exists(_, a)
            | Node::Successor(a) => few([a, NONE, NONE], 1),
            Node::Apply(a, b)
            | Node::Arrow(a, b)
            | Node::And(a, b)
            | Node::Or(a, b)
            | Node::TypeWitness { subject: a, of: b }
            | Node::OrdinalWitness { subject: a, of: b } => few([a, b, NONE], 2),
            Node::Recursive { size, body, .. } => few([size, body, NONE], 2),
            Node::Parameter { sequent, bound, .. } => match bound {
                Some(bound) => few([sequent, bound, NONE], 2),
                None => few([sequent, NONE, NONE], 1),
            },
            Node::TermWitness {
                function,
                domain,
                codomain,
            } => few([function, domain, codomain], 3),
            Node::Record(ref fields) | Node::Product { ref fields, .. } | Node::Sum(ref fields) => {
                Children {
                    rest: Rest::Fields(fields.iter(), None),
                    ..few([NONE; 3], 0)
                }
            }
            Node::Case {
                scrutinee,
                ref branches,
                default,
            } => Children {
                rest: Rest::Fields(branches.iter(), default),
                ..few([scrutinee, NONE, NONE], 1)
            },
            Node::Context(_) | Node::Sequent(_) => Children {
                rest: Rest::Slots(self, 0),
                ..few([NONE; 3], 0)
            },
        }
    }

    /// Whether it is of a kind that holds labels, or a printed string.
    #[doc(hidden)]
    #[inline(always)]
    pub fn has_texts(&self) -> bool {
        use Node::*;
        match self {
            Print(_) | Project(..) | Construct(..) | Case { .. } => true,
            Record(_) | Product { .. } | Sum(_) => true,
            Var(_) | Lambda(_) | Apply(..) | Fix(_) | Constant(_) | Abort => false,
            TypeVar(_) | Arrow(..) | Forall(..) | Exists(..) | Recursive { .. } => false,
            And(..) | Or(..) | OrdinalVar(_) | Infinity | Successor(_) => false,
            TermWitness { .. } | TypeWitness { .. } | OrdinalWitness { .. } => false,
            Parameter { .. } | Context(_) | Sequent(_) => false,
        }
    }

    /// The position just after its last child, which is the first that it can have in a table.
    #[doc(hidden)]
    #[inline(always)]
    pub fn usual_place(&self) -> NodeId {
        let after = |child: NodeId| child.0.saturating_add(1);
        let Children { few, count, rest } = self.parts();
        // The padding is the least of nodes, so it changes nothing if there is a child at all.
        let place = after(few[0].max(few[1]).max(few[2])) * count.min(1);
        let rest = Children {
            few,
            count: 0,
            rest,
        };
        NodeId(rest.map(after).fold(place, u32::max))
    }

    /// The place of a child in a node that mixes lists and options. It is empty if an optional
    /// child is absent. `None` is past the last.
    fn slot(&self, position: usize) -> Option<Option<NodeId>> {
        match *self {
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

const NONE: NodeId = NodeId(0);

/// The children that are left. It is far cheaper than a chain of iterators.
struct Children<'a> {
    /// The first `count` of these come first.
    few: [NodeId; 3],
    count: u32,
    rest: Rest<'a>,
}

enum Rest<'a> {
    /// Perhaps with a default branch.
    Fields(slice::Iter<'a, Field>, Option<NodeId>),
    /// With the next position.
    Slots(&'a Node, usize),
}

impl Iterator for Children<'_> {
    type Item = NodeId;

    #[inline(always)]
    fn next(&mut self) -> Option<NodeId> {
        if self.count > 0 {
            let [first, second, third] = self.few;
            (self.few, self.count) = ([second, third, NONE], self.count - 1);
            return Some(first);
        }
        match &mut self.rest {
            Rest::Fields(fields, last) => {
                fields.next().map(|field| field.1).or_else(|| last.take())
            }
            Rest::Slots(node, position) => loop {
                let slot = node.slot(*position)?;
                *position += 1;
                if slot.is_some() {
                    return slot;
                }
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_place_is_just_after_the_last_child() {
        let golden = crate::decode(include_bytes!("../tests/golden/format-1.subcert")).unwrap();
        let extremes = [NodeId(0), NodeId(u32::MAX)].map(Node::Lambda);
        for node in golden.nodes.iter().chain(&extremes) {
            let last = node.children().max();
            assert_eq!(
                node.usual_place().0,
                last.map_or(0, |it| it.0.saturating_add(1))
            );
        }
    }
}
