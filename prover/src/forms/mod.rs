//! What is known of a value's constructors, and the types that say so.

mod signature;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use subcert_certificate::{Fixpoint, NodeId, TextId};

pub use signature::{Signature, Specialisation, member_type};

use crate::derivation::Draft;
use crate::graph::{Graph, Has, Node, Side};

/// Types share their parts, so reading one to the bottom could take exponential time.
const DEEPEST_READ: u8 = 8;

/// Sorted by label.
type Parts = Arc<[(TextId, Form)]>;

/// The top of a value, as far as it is known. It mentions no node, so it can cross graphs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Any,
    /// There is no such value, but for `abort`.
    Empty,
    /// One of these constructors.
    Variant(Parts),
    /// At least these fields; none of them is `Any`.
    Record(Parts),
    /// An argument of which not even the type may be assumed.
    Unused,
}

impl Form {
    pub fn record(fields: impl IntoIterator<Item = (TextId, Self)>) -> Self {
        let mut known: Vec<_> = fields
            .into_iter()
            .filter(|field| field.1 != Self::Any)
            .collect();
        known.sort_unstable_by_key(|field| field.0);
        if known.is_empty() {
            Self::Any
        } else {
            Self::Record(known.into())
        }
    }

    /// The constructors must be sorted.
    pub fn variant(constructors: impl IntoIterator<Item = (TextId, Self)>) -> Self {
        let constructors: Parts = constructors.into_iter().collect();
        if constructors.is_empty() {
            Self::Empty
        } else {
            Self::Variant(constructors)
        }
    }

    /// What a type shows without being unfolded.
    pub fn of_type(graph: &Graph, draft: &Draft, ty: NodeId) -> Self {
        Self::read(graph, draft, ty, DEEPEST_READ)
    }

    fn read(graph: &Graph, draft: &Draft, ty: NodeId, depth: u8) -> Self {
        draft.fuel.charge(1);
        let ty = draft.solutions.bare(graph, ty);
        let parts = |fields| {
            let fields = graph.copy_fields(fields).into_iter();
            fields.map(|(label, part)| (label, Self::read(graph, draft, part, depth - 1)))
        };
        match graph[ty] {
            _ if graph.is_extreme(Side::Left, ty) => Self::Empty,
            _ if depth == 0 || draft.fuel.left() == 0 => Self::Any,
            Node::Sum(constructors) => Self::variant(parts(constructors)),
            Node::Product { fields, .. } => Self::record(parts(fields)),
            _ => Self::Any,
        }
    }

    pub fn field(&self, label: TextId) -> Self {
        match self {
            Self::Record(fields) => part(fields, label).unwrap_or(Self::Any),
            Self::Empty => Self::Empty,
            _ => Self::Any,
        }
    }

    /// None if the value cannot have the constructor.
    pub fn payload(&self, constructor: TextId) -> Option<Self> {
        match self {
            Self::Variant(constructors) => part(constructors, constructor),
            Self::Empty => None,
            _ => Some(Self::Any),
        }
    }

    /// The value, given that it has none of the constructors that `is_excluded` accepts.
    pub fn without(&self, is_excluded: impl Fn(TextId) -> bool) -> Self {
        match self {
            Self::Variant(all) => {
                Self::variant(all.iter().filter(|one| !is_excluded(one.0)).cloned())
            }
            Self::Empty => Self::Empty,
            _ => Self::Any,
        }
    }

    /// What is known of a value that has one form or the other.
    pub fn join(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Empty, form) | (form, Self::Empty) => form.clone(),
            (Self::Record(fields), Self::Record(_)) => Self::record(
                fields
                    .iter()
                    .map(|(label, form)| (*label, form.join(&other.field(*label)))),
            ),
            (Self::Variant(ours), Self::Variant(theirs)) => {
                let mut all = BTreeMap::new();
                for (label, payload) in ours.iter().chain(theirs.iter()) {
                    let known: &mut Self = all.entry(*label).or_insert(Self::Empty);
                    *known = known.join(payload);
                }
                Self::variant(all)
            }
            _ => Self::Any,
        }
    }

    /// What the form adds to `ty`, down to `depth` constructors. A type variable has no refinement.
    pub fn within(&self, graph: &mut Graph, ty: NodeId, depth: u8) -> Self {
        let (Self::Variant(parts) | Self::Record(parts)) = self else {
            return self.clone();
        };
        let (is_recursive, ty) = (
            matches!(graph[ty], Node::Recursive { .. }),
            unfolded(graph, ty),
        );
        match (self, graph[ty]) {
            (Self::Record(_), Node::Product { fields, .. }) => {
                Self::record(parts.iter().filter_map(|(label, form)| {
                    let field = graph.field(fields, *label)?;
                    Some((*label, form.within(graph, field, depth)))
                }))
            }
            (Self::Variant(_), Node::Sum(declared)) if depth > 0 => {
                let (mut kept, mut hides_size) = (Vec::new(), false);
                for (label, form) in parts.iter() {
                    let Some(payload) = graph.field(declared, *label) else {
                        return Self::Any;
                    };
                    // `[Z | S of N(α)]` is one larger than `N(α)`, which is too much to pay for so little.
                    hides_size |=
                        is_recursive && parts.len() > 1 && graph.has(payload, Has::FIXPOINT);
                    kept.push(match form.within(graph, payload, depth - 1) {
                        // `[S of ⊥]` would only multiply the cases of `[S of Nat]`.
                        _ if depth == 1 => (*label, Self::Any),
                        inner => (*label, inner),
                    });
                }
                let says_nothing = kept.len() == graph.fields(declared).len()
                    && kept.iter().all(|one| one.1 == Self::Any);
                if says_nothing || hides_size {
                    Self::Any
                } else {
                    Self::variant(kept)
                }
            }
            _ => Self::Any,
        }
    }

    /// The type of the values of `ty` that have the form, which must be [`Self::within`] it.
    fn refine(&self, graph: &mut Graph, ty: NodeId) -> NodeId {
        let shown = match self {
            Self::Any => return ty,
            Self::Empty => return graph.extreme(Side::Left),
            Self::Unused => return graph.extreme(Side::Right),
            Self::Variant(_) | Self::Record(_) => unfolded(graph, ty),
        };
        let node = graph[shown];
        let mut refine_all = |fields, form_of: &dyn Fn(TextId) -> Option<Self>| {
            let fields = graph.copy_fields(fields);
            let refined = fields
                .iter()
                .filter_map(|&(label, part)| Some((label, form_of(label)?.refine(graph, part))));
            refined.collect::<Vec<_>>()
        };
        match node {
            Node::Sum(constructors) => {
                let constructors = refine_all(constructors, &|label| self.payload(label));
                graph.sum(&constructors)
            }
            Node::Product { fields, extensible } => {
                let fields = refine_all(fields, &|label| Some(self.field(label)));
                graph.product(&fields, extensible)
            }
            _ => ty,
        }
    }
}

fn part(parts: &Parts, label: TextId) -> Option<Form> {
    let position = parts.binary_search_by_key(&label, |part| part.0).ok()?;
    Some(parts[position].1.clone())
}

/// The closed type with its leading μ unfolded.
fn unfolded(graph: &mut Graph, mut ty: NodeId) -> NodeId {
    while matches!(
        graph[ty],
        Node::Recursive {
            fixpoint: Fixpoint::Mu,
            ..
        }
    ) && graph.is_contractive(ty)
    {
        ty = graph.instantiate(ty, ty);
    }
    ty
}
