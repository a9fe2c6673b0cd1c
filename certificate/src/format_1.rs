//! The types and functions of format 1, which programs may match exhaustively. They are frozen.
//!
//! Each does its work by way of its namesake in [`current`], and nothing else in subcert uses them.

use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::encoding::decode_within;
use crate::{
    Binder, Call, Claim, DecodeError, Field, Fixpoint, GeneralSequent, Hints, Identity, Judgment,
    MAX_DECODED_BYTES, NodeId, Statement, StepId, TextId, TheoremId, current,
};

/// The version of the format that [`decode`] reads, and that a [`Certificate`] is written in.
pub const FORMAT_VERSION: u32 = 1;

/// Reads a certificate of format 1, in either encoding. The result is not checked in any way.
pub fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
    decode_within(bytes, FORMAT_VERSION, &Budget::new(MAX_DECODED_BYTES))?.try_into()
}

/// Defines an enum, and its conversions to and from the one in `current`, which has more variants.
macro_rules! frozen_enum {
    ($name:ident {
        $($variant:ident $(($($item:ident: $ty:ty),*))? $({ $($field:ident: $field_ty:ty),* })?,)*
    }) => {
        #[doc = concat!("A [`current::", stringify!($name), "`] of format 1.")]
        #[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case", deny_unknown_fields)]
        pub enum $name {
            $($variant $(($($ty),*))? $({ $($field: $field_ty),* })?,)*
        }

        impl From<$name> for current::$name {
            fn from(old: $name) -> Self {
                match old {
                    $($name::$variant $(($($item),*))? $({ $($field),* })? =>
                        Self::$variant $(($($item),*))? $({ $($field),* })?,)*
                }
            }
        }

        impl TryFrom<current::$name> for $name {
            type Error = DecodeError;

            fn try_from(new: current::$name) -> Result<Self, DecodeError> {
                match new {
                    $(current::$name::$variant $(($($item),*))? $({ $($field),* })? =>
                        Ok(Self::$variant $(($($item),*))? $({ $($field),* })?),)*
                    later => Err(DecodeError::LaterVersion(later.format_version())),
                }
            }
        }
    };
}

frozen_enum!(Node {
    Var(index: u32),
    Lambda(body: NodeId),
    Apply(function: NodeId, argument: NodeId),
    Record(fields: Vec<Field>),
    Project(record: NodeId, label: TextId),
    Construct(label: TextId, payload: NodeId),
    Case { scrutinee: NodeId, branches: Vec<Field>, default: Option<NodeId> },
    Fix(body: NodeId),
    Constant(theorem: TheoremId),
    Print(text: TextId),
    Abort,
    TermWitness { function: NodeId, domain: NodeId, codomain: NodeId },
    TypeVar(index: u32),
    Arrow(domain: NodeId, codomain: NodeId),
    Product { fields: Vec<Field>, extensible: bool },
    Sum(constructors: Vec<Field>),
    Forall(binder: Binder, body: NodeId),
    Exists(binder: Binder, body: NodeId),
    Recursive { fixpoint: Fixpoint, size: NodeId, body: NodeId },
    And(ty: NodeId, ordinal: NodeId),
    Or(ty: NodeId, ordinal: NodeId),
    TypeWitness { subject: NodeId, of: NodeId },
    OrdinalVar(index: u32),
    Infinity,
    Successor(ordinal: NodeId),
    OrdinalWitness { subject: NodeId, of: NodeId },
    Parameter { sequent: NodeId, index: u32, bound: Option<NodeId> },
    Context(ordinals: Vec<NodeId>),
    Sequent(sequent: Box<GeneralSequent>),
});

frozen_enum!(Rule {
    ArrowIntro { witness: NodeId },
    ArrowElim,
    ProductIntro,
    ProductElim,
    SumIntro,
    SumElim,
    Witness,
    Fix,
    Subsume,
    Definition,
    Print,
    Abort,
    Reflexivity,
    Transitivity,
    Monotonicity,
    Arrow,
    Product,
    Sum,
    ForallLeft { instance: NodeId },
    ForallRight { witness: NodeId },
    ExistsLeft { witness: NodeId },
    ExistsRight { instance: NodeId },
    MuLeft { stage: NodeId },
    MuRight { stage: NodeId },
    NuLeft { stage: NodeId },
    NuRight { stage: NodeId },
    AndLeft,
    AndRight,
    OrLeft,
    OrRight,
    Call(call: Box<Call>),
});

/// A [`current::Certificate`] of format 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub texts: Vec<String>,
    pub nodes: Vec<Node>,
    pub theorems: Vec<Theorem>,
    pub claims: Vec<Claim>,
    pub hints: Hints,
}

/// A [`current::Theorem`] of format 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Theorem {
    pub statement: Statement,
    pub blocks: Vec<Block>,
}

/// A [`current::Block`] of format 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block {
    pub sequent: Option<NodeId>,
    pub parameters: Vec<NodeId>,
    pub steps: Vec<Step>,
}

/// A [`current::Step`] of format 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub context: NodeId,
    pub judgment: Judgment,
    pub rule: Rule,
    pub premises: Vec<StepId>,
}

/// Converts structs both ways. Their fields stay as they are, or are converted as `one` value or
/// `each` of a list.
macro_rules! convert_structs {
    ($($name:ident { $($same:ident),*; $(one $one:ident)? $(each $($list:ident),*)? })*) => {$(
        impl From<$name> for current::$name {
            fn from(old: $name) -> Self {
                Self {
                    $($same: old.$same,)*
                    $($one: old.$one.into(),)?
                    $($($list: old.$list.into_iter().map(Into::into).collect(),)*)?
                }
            }
        }

        impl TryFrom<current::$name> for $name {
            type Error = DecodeError;

            fn try_from(new: current::$name) -> Result<Self, DecodeError> {
                Ok(Self {
                    $($same: new.$same,)*
                    $($one: new.$one.try_into()?,)?
                    $($($list: (new.$list.into_iter().map(TryInto::try_into))
                        .collect::<Result<_, _>>()?,)*)?
                })
            }
        }
    )*};
}

convert_structs! {
    Certificate { texts, claims, hints; each nodes, theorems }
    Theorem { statement; each blocks }
    Block { sequent, parameters; each steps }
    Step { context, judgment, premises; one rule }
}

impl Certificate {
    /// The binary encoding, which `docs/format.md` specifies.
    pub fn to_binary(&self) -> Vec<u8> {
        current::Certificate::from(self.clone()).to_binary()
    }

    /// The JSON encoding, which `docs/format.md` specifies.
    pub fn to_json(&self) -> String {
        current::Certificate::from(self.clone()).to_json()
    }

    /// See [`current::Certificate::identities`].
    pub fn identities(&self) -> Option<Vec<Identity>> {
        current::Certificate::from(self.clone()).identities()
    }
}

impl Node {
    /// The nodes that this one refers to, in the order of its declaration.
    pub fn children(&self) -> impl Iterator<Item = NodeId> + '_ {
        Vec::from_iter(current::Node::from(self.clone()).children()).into_iter()
    }
}

impl Rule {
    /// The name of the rule in the JSON encoding and in refusals.
    pub fn name(&self) -> &'static str {
        current::Rule::from(self.clone()).name()
    }
}
