//! The syntax that the search works on: a certificate's nodes, plus the things left to solve.

use subcert_certificate::{Binder, Fixpoint, NodeId, TextId};
use subcert_language::ClaimId;

use crate::support::index_type;

index_type!(
    /// An interned list of labelled nodes, sorted by label.
    FieldsId
);
index_type!(
    /// An interned list of nodes.
    ListId
);
index_type!(
    /// The interned digits of a numeral.
    DigitsId
);
index_type!(
    /// An interned general sequent.
    SequentId
);
index_type!(
    /// A type to be solved.
    UnknownId
);
index_type!(
    /// An ordinal to be solved.
    SizeId
);
index_type!(
    /// A block that types a fixpoint, and so an induction hypothesis for it.
    HypothesisId
);
index_type!(
    /// The ordinals that are positive wherever one local function is used.
    GuardId
);

/// See [`subcert_certificate::current::Node`] for the variants that it shares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Var(u32),
    Lambda(NodeId),
    Apply(NodeId, NodeId),
    Record(FieldsId),
    Project(NodeId, TextId),
    Construct(TextId, NodeId),
    Numeral {
        zero: TextId,
        successor: TextId,
        digits: DigitsId,
    },
    Case {
        scrutinee: NodeId,
        branches: FieldsId,
        default: Option<NodeId>,
    },
    Fix(NodeId),
    Constant(ClaimId),
    Print(TextId),
    Abort,
    TermWitness {
        function: NodeId,
        domain: NodeId,
        codomain: NodeId,
    },

    TypeVar(u32),
    Arrow(NodeId, NodeId),
    Product {
        fields: FieldsId,
        extensible: bool,
    },
    Sum(FieldsId),
    Forall(Binder, NodeId),
    /// The binder's name is part of the node only while some `x.X` may ask for it.
    Exists(Binder, NodeId, Option<TextId>),
    Recursive {
        fixpoint: Fixpoint,
        size: NodeId,
        body: NodeId,
    },
    And(NodeId, NodeId),
    Or(NodeId, NodeId),
    TypeWitness {
        subject: NodeId,
        of: NodeId,
    },

    OrdinalVar(u32),
    Infinity,
    Successor(NodeId),
    OrdinalWitness {
        subject: NodeId,
        of: NodeId,
    },
    Parameter {
        sequent: NodeId,
        index: u32,
        bound: Option<NodeId>,
    },

    Context(ListId),
    Sequent(SequentId),

    Unknown(UnknownId),
    Size(SizeId),
    /// A parameter of a block whose sequent may still hold something to solve.
    OpenParameter(HypothesisId, u32),
    /// `A ∨ γ₀`, where γ₀ is known only once every use has been seen.
    Guarded(NodeId, GuardId),
    /// The type of a hypothesis, under a `∀` for each of its parameters.
    Scheme(HypothesisId),
}

/// The three kinds of bound variable, each with its own de Bruijn indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Term,
    Type,
    Ordinal,
}

impl From<Binder> for Sort {
    fn from(binder: Binder) -> Self {
        match binder {
            Binder::Type => Self::Type,
            Binder::Ordinal => Self::Ordinal,
        }
    }
}

impl Sort {
    /// The variable of this sort with the given index.
    pub fn variable(self, index: u32) -> Node {
        match self {
            Self::Term => Node::Var(index),
            Self::Type => Node::TypeVar(index),
            Self::Ordinal => Node::OrdinalVar(index),
        }
    }
}

/// Where a node keeps some of its children.
pub(super) enum Slot<'n> {
    Child(&'n mut NodeId),
    Fields(&'n mut FieldsId),
    List(ListId),
    Sequent(SequentId),
}

impl Node {
    /// The one definition of the order of children, for reading them and for replacing them.
    #[inline(always)]
    pub(super) fn for_each_slot(&mut self, mut visit: impl FnMut(Slot)) {
        match self {
            Self::Lambda(only)
            | Self::Project(only, _)
            | Self::Construct(_, only)
            | Self::Fix(only)
            | Self::Forall(_, only)
            | Self::Exists(_, only, _)
            | Self::Successor(only)
            | Self::Guarded(only, _) => visit(Slot::Child(only)),
            Self::Apply(first, second)
            | Self::Arrow(first, second)
            | Self::And(first, second)
            | Self::Or(first, second)
            | Self::Recursive {
                size: first,
                body: second,
                ..
            }
            | Self::TypeWitness {
                subject: first,
                of: second,
            }
            | Self::OrdinalWitness {
                subject: first,
                of: second,
            } => {
                visit(Slot::Child(first));
                visit(Slot::Child(second));
            }
            Self::TermWitness {
                function,
                domain,
                codomain,
            } => {
                visit(Slot::Child(function));
                visit(Slot::Child(domain));
                visit(Slot::Child(codomain));
            }
            Self::Record(fields) | Self::Product { fields, .. } | Self::Sum(fields) => {
                visit(Slot::Fields(fields))
            }
            Self::Case {
                scrutinee,
                branches,
                default,
            } => {
                visit(Slot::Fields(branches));
                visit(Slot::Child(scrutinee));
                default.iter_mut().map(Slot::Child).for_each(visit);
            }
            Self::Parameter { sequent, bound, .. } => {
                visit(Slot::Child(sequent));
                bound.iter_mut().map(Slot::Child).for_each(visit);
            }
            Self::Context(list) => visit(Slot::List(*list)),
            Self::Sequent(sequent) => visit(Slot::Sequent(*sequent)),
            Self::Var(_) | Self::TypeVar(_) | Self::OrdinalVar(_) | Self::Numeral { .. } => {}
            Self::Constant(_) | Self::Print(_) | Self::Abort | Self::Infinity => {}
            Self::Unknown(_) | Self::Size(_) | Self::OpenParameter(..) | Self::Scheme(_) => {}
        }
    }

    /// The sort of the variable that this node binds in its child at `position`.
    pub fn binds(self, position: usize) -> Option<Sort> {
        match self {
            Self::Lambda(_) | Self::Fix(_) => Some(Sort::Term),
            Self::Forall(binder, _) | Self::Exists(binder, ..) => Some(binder.into()),
            Self::Recursive { .. } if position == 1 => Some(Sort::Type),
            _ => None,
        }
    }

    /// Whether subtyping is reversed in the child at `position`.
    pub fn reverses(self, position: usize) -> bool {
        matches!(self, Self::Arrow(..)) && position == 0
    }

    /// Choice operators are opaque: what they are made of is never rewritten or generalised.
    pub fn is_witness(self) -> bool {
        matches!(
            self,
            Self::TermWitness { .. }
                | Self::TypeWitness { .. }
                | Self::OrdinalWitness { .. }
                | Self::Parameter { .. }
        )
    }
}

/// A side of `A ⊂ B`. Left and right rules are dual, and so are lower and upper bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// The other side.
    pub fn opposite(self) -> Self {
        self.reversed_if(true)
    }

    /// The side that a part ends up on, given whether subtyping is reversed there.
    pub fn reversed_if(self, reversed: bool) -> Self {
        match (self, reversed) {
            (Self::Left, false) | (Self::Right, true) => Self::Left,
            (Self::Right, false) | (Self::Left, true) => Self::Right,
        }
    }

    /// Whether unfolding this fixpoint here yields a smaller ordinal to reason by induction on.
    /// Otherwise the ordinal is ours to choose.
    pub fn is_inductive(self, fixpoint: Fixpoint) -> bool {
        (self == Self::Left) == (fixpoint == Fixpoint::Mu)
    }
}
