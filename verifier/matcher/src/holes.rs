//! The certificate fills the `?` and `¿` of a statement. An abbreviation can repeat one hole, as
//! in `Pair(?)`, and then every copy must be filled alike.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{self as certified, Binder, Node, NodeId, Scope};
use subcert_language::{HoleId, Sort};

use super::Difference;

/// The most pairs of types with holes that one comparison may remember. They take 140 MB.
const MOST_REMEMBERED: usize = 7_000_000;

/// Requires that there is room for one more pair.
pub(super) fn check_room<T>(remembered: &FxHashSet<T>) -> Result<(), Difference> {
    let fits = remembered.len() < MOST_REMEMBERED;
    fits.then_some(()).ok_or(Difference::TooMuchWork)
}

/// How many comparisons are still allowed.
pub(super) struct Fuel(pub u64);

impl Fuel {
    pub fn spend(&mut self, amount: usize) -> Result<(), Difference> {
        let left = self.0.checked_sub(amount as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Difference::TooMuchWork)
    }
}

/// How many binders of each sort lie above a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Depth {
    types: u32,
    ordinals: u32,
}

impl Depth {
    pub fn under(mut self, binder: Binder) -> Self {
        match binder {
            Binder::Type => self.types += 1,
            Binder::Ordinal => self.ordinals += 1,
        }
        self
    }
}

/// The first filling of each hole, with its place.
#[derive(Default)]
pub(super) struct Holes(FxHashMap<(Sort, HoleId), (NodeId, Depth)>);

impl Holes {
    pub fn fill(
        &mut self,
        hole: (Sort, HoleId),
        node: NodeId,
        here: Depth,
        nodes: &[Node],
        fuel: &mut Fuel,
    ) -> Result<(), Difference> {
        let (first, there) = *self.0.entry(hole).or_insert((node, here));
        if (first, there) == (node, here) {
            return Ok(());
        }
        // At another depth the same type has other indices for its free variables.
        let mut seen = FxHashSet::default();
        let mut goals = vec![(first, node, Depth::default())];
        while let Some((a, b, inner)) = goals.pop() {
            fuel.spend(1)?;
            check_room(&seen)?;
            if !seen.insert((a, b, inner)) {
                continue;
            }
            let same = match (&nodes[a.index()], &nodes[b.index()]) {
                (Node::TypeVar(i), Node::TypeVar(j)) => {
                    same_variable(inner.types, (*i, there.types), (*j, here.types))
                }
                (Node::OrdinalVar(i), Node::OrdinalVar(j)) => {
                    same_variable(inner.ordinals, (*i, there.ordinals), (*j, here.ordinals))
                }
                (own, other) if own.same_head(other) => {
                    for (part, other) in own.typed_children().zip(other.children()) {
                        let inner = match part.scope {
                            Scope::Same => inner,
                            Scope::Under(certified::Sort::Type) => inner.under(Binder::Type),
                            Scope::Under(certified::Sort::Ordinal) => inner.under(Binder::Ordinal),
                            Scope::Closed if part.node == other => continue,
                            _ => return Err(Difference::Hole),
                        };
                        goals.push((part.node, other, inner));
                    }
                    true
                }
                _ => false,
            };
            if !same {
                return Err(Difference::Hole);
            }
        }
        Ok(())
    }
}

/// Each variable comes with the depth of its hole, and lies under `inner` binders of the filling.
/// Either one of those binds both, or one quantifier in front of the declared type does.
fn same_variable(inner: u32, (i, at_i): (u32, u32), (j, at_j): (u32, u32)) -> bool {
    let in_front = |index: u32, depth| index.checked_sub(inner)?.checked_sub(depth);
    if i < inner {
        return i == j;
    }
    in_front(i, at_i).is_some_and(|index| in_front(j, at_j) == Some(index))
}
