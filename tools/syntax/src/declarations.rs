//! The top-level names of a command, which can be told without resolving it.

use subcert_language::tree::{
    Command, Name, Namespace, RawClaim, RawMember, RawTypeId, Tree, TypeDefinition,
};

use crate::Expectation;

/// A top-level name, with the type that is written for a value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    pub name: Name,
    pub namespace: Namespace,
    pub ty: Option<RawTypeId>,
}

/// The names that a command has, whether its flag lets it bind them or not.
pub(crate) fn of(tree: &Tree, command: &Command) -> Vec<Declaration> {
    let value = |name, ty| Declaration {
        name,
        namespace: Namespace::Value,
        ty,
    };
    let ty = |&TypeDefinition { name, span, .. }: &TypeDefinition| Declaration {
        name: Name { name, span },
        namespace: Namespace::Type,
        ty: None,
    };
    match *command {
        Command::Type(ref group) => group.members.iter().map(ty).collect(),
        Command::Claim(_, RawClaim::Val(name, _, ty, _)) => vec![value(name, ty)],
        Command::Claim(_, RawClaim::Group(.., record)) => {
            let member = |it: &RawMember| value(it.name, it.ty);
            tree.members(record).iter().map(member).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether a command binds the names that it has: a `!val` or a `?val` does not.
pub(crate) fn binds(command: &Command) -> bool {
    !matches!(command, Command::Claim(flag, _) if *flag != Expectation::Holds)
}

/// The names that a command binds.
pub(crate) fn bound_by(tree: &Tree, command: &Command) -> Vec<Declaration> {
    match binds(command) {
        true => of(tree, command),
        false => Vec::new(),
    }
}
