//! The node table: terms, types, ordinals, contexts and general sequents.

use serde::{Deserialize, Serialize};

use crate::{NodeId, Relation, TextId, TheoremId};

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
/// Every child of a witness (a choice operator) is closed. The position of a variant is its tag.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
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

    // Format 2.
    /// The ordinal `(constant + Σ cᵢ·|κᵢ|) / divisor`, rounded down, or 0 if that is negative.
    /// `|κ|` is `κ` if it is finite, and otherwise 1.
    Linear {
        constant: i32,
        terms: Vec<(i32, NodeId)>,
        divisor: u32,
    },
    /// The type `λα.body`: each value of `body[α := n]`, tagged with `n`.
    Family(NodeId),
    /// The type `A(κ)`: the values that are in `A` when tagged with `κ`, a [`Node::Linear`].
    At(NodeId, NodeId),
    /// The type `κ ? A : B`, which is `B` if `κ` is zero, and otherwise `A`.
    Conditional(NodeId, NodeId, NodeId),
    /// The term `t@κ`: the value of `t`, tagged with `κ`. It counts as a witness.
    Indexed(NodeId, NodeId),
    /// The term `successor (… (zero {}))`. `digits` count the successors in base 2³², least
    /// significant first, and the last is not 0.
    Numeral {
        zero: TextId,
        successor: TextId,
        digits: Vec<u32>,
    },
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
    /// Its tag in the binary encoding.
    pub(crate) fn tag(self) -> u32 {
        match self {
            Statement::Typing { .. } => 0,
            Statement::Subtyping { .. } => 1,
        }
    }

    /// Replaces its two nodes, in order.
    #[inline]
    pub fn edit(&mut self, mut replace: impl FnMut(NodeId) -> NodeId) {
        let (Statement::Typing { term: a, ty: b } | Statement::Subtyping { left: a, right: b }) =
            self;
        (*a, *b) = (replace(*a), replace(*b));
    }

    /// The term and its type, or the two types.
    pub fn parts(self) -> [NodeId; 2] {
        match self {
            Statement::Typing { term, ty } => [term, ty],
            Statement::Subtyping { left, right } => [left, right],
        }
    }
}

/// The propositions that the rules know. Each is an ordinal, which is not zero if it holds.
impl Node {
    /// `⟨small < large⟩` or `⟨small ≤ large⟩`: exactly `0 + large - small` or `1 + large - small`.
    pub fn comparison(small: NodeId, relation: Relation, large: NodeId) -> Node {
        Node::Linear {
            constant: (relation == Relation::AtMost).into(),
            terms: vec![(1, large), (-1, small)],
            divisor: 1,
        }
    }

    /// `⟨not ordinal⟩`: exactly `1 - ordinal`.
    pub fn negation(ordinal: NodeId) -> Node {
        Node::Linear {
            constant: 1,
            terms: vec![(-1, ordinal)],
            divisor: 1,
        }
    }
}
