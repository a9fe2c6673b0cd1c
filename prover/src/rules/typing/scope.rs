//! What the variables of the source stand for at one point of the derivation.

use subcert_certificate::NodeId;
use subcert_language::LocalId;

use crate::graph::HypothesisId;
use crate::rules::recursion::GroupId;

/// How a term variable is typed.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    /// It is a witness, and has this type.
    Witness(NodeId),
    /// It is a fixpoint, unrolled in this block.
    Recursive(HypothesisId),
    /// It is a recursive record, whose functions have blocks of their own.
    Group(GroupId),
    /// It is a fixpoint whose type is still being rehearsed.
    Assumed(NodeId),
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// The closed term that replaces it.
    pub node: NodeId,
    pub meaning: Meaning,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Innermost last.
    pub variables: Vec<Variable>,
    /// The variables of the enclosing `let … such that`.
    pub locals: Vec<(LocalId, NodeId)>,
    /// The block being built, unless it is the root.
    pub block: Option<HypothesisId>,
    /// Whether a fixpoint is being unrolled in place, which must not happen again within.
    pub is_inlined: bool,
    /// How many cases the splits around this point have made of it; 0 if there is none.
    pub cases: usize,
    /// The ordinals that the other cases of those splits learn, and the empty case here does not.
    pub withheld: Vec<NodeId>,
}

impl Scope {
    pub fn variable(&self, de_bruijn_index: u32) -> Variable {
        self.variables[self.variables.len() - 1 - de_bruijn_index as usize]
    }

    pub fn local(&self, local: LocalId) -> NodeId {
        let entry = self.locals.iter().rfind(|entry| entry.0 == local);
        entry
            .expect("the parser resolves a local only within its scope")
            .1
    }
}
