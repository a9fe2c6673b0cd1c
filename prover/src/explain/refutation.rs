//! When a subtyping that has no derivation is known to be false.

use rustc_hash::FxHashSet;
use subcert_language::{OrdinalBase, Program, Type, TypeId};

/// Whether the types are made of records, variants and fixpoints without sizes, with no empty part.
/// Between those, the path to a clash, or round a bad cycle, spells out a counterexample. Elsewhere
/// the rules are incomplete: `[] ⊂ {}` is true, and has no derivation.
pub fn is_plain_data(program: &Program, types: [TypeId; 2]) -> bool {
    let (mut pending, mut seen) = (Vec::from(types), FxHashSet::default());
    while let Some(ty) = pending.pop() {
        match program.ty(ty) {
            _ if !seen.insert(ty) => {}
            Type::Var(_) => {}
            Type::Sum(constructors) if constructors.is_empty() => return false,
            Type::Sum(parts) | Type::Product { fields: parts, .. } => {
                pending.extend(parts.iter().map(|part| part.1))
            }
            Type::Recursive { size, body, .. }
                if size.base == OrdinalBase::Infinity
                    && !matches!(program.ty(*body), Type::Var(_)) =>
            {
                pending.push(*body)
            }
            _ => return false,
        }
    }
    true
}
