//! Names for display. They carry no meaning, and a printer must not trust them.

use serde::{Deserialize, Serialize};

use crate::{NodeId, TextId};

/// How the source spelled what the table holds without names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hints {
    /// Strictly sorted by node.
    pub binders: Vec<BinderName>,
    /// In source order; a later one hides an earlier one of the same name.
    pub abbreviations: Vec<Abbreviation>,
}

/// The name of the variable that a λ, fixpoint or quantifier binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BinderName {
    pub node: NodeId,
    pub name: TextId,
}

/// `type name(ordinals, types) = body`. In `body`, the free variable `i` of each sort is
/// parameter `i` of that sort.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Abbreviation {
    pub name: TextId,
    pub ordinals: Vec<TextId>,
    pub types: Vec<TextId>,
    pub body: NodeId,
    /// How many of the certificate's claims come before it.
    pub claims_before: u32,
}
