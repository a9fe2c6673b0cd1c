//! A type for each member of a large group. With quantifiers around the whole record, every member
//! would have to instantiate the types of all the others.

use indexmap::IndexSet;
use subcert_certificate::{Binder, NodeId};
use subcert_language::{ClaimId, ClaimKind, Type};

use crate::graph::{Graph, Node, Sort};
use crate::source::Environment;

/// A group of this many members is not worth a second attempt.
const FEW_MEMBERS: usize = 16;

/// `{f : ∀X.A; g : ∀Y.B}`, for a group whose type was inferred as `∀X Y.{f : A; g : B}`.
pub fn member_by_member(
    environment: &Environment,
    graph: &mut Graph,
    group: ClaimId,
    inferred: NodeId,
) -> Option<NodeId> {
    let (program, mut record) = (environment.program, inferred);
    while let Node::Forall(Binder::Type, body) = graph[record] {
        record = body;
    }
    let (ClaimKind::Val { ty, .. }, Node::Product { fields, extensible }) =
        (program.claim(group).kind, graph[record])
    else {
        return None;
    };
    let Type::Product {
        fields: ref written,
        ..
    } = *program.ty(ty?)
    else {
        return None;
    };
    if record == inferred || written.len() <= FEW_MEMBERS {
        return None;
    }
    let mut members = Vec::with_capacity(written.len());
    for &(name, signature) in written {
        let label = environment.labels.of(name);
        let ty = graph.field(fields, label)?;
        // A signature that is written in part leaves no place for a quantifier.
        let is_free = matches!(program.ty(signature), Type::Hole(_));
        (is_free || graph.traits(ty).is_closed()).then_some(())?;
        members.push((label, closed(graph, ty)));
    }
    members.sort_unstable();
    Some(graph.product(&members, extensible))
}

/// The type under a `∀` for each of its free type variables.
fn closed(graph: &mut Graph, ty: NodeId) -> NodeId {
    let mut free = IndexSet::new();
    let body = graph.rewrite(ty, Sort::Type, |graph, id, depth| match graph[id] {
        _ if graph.traits(id).loose(Sort::Type) <= depth => Some(id),
        Node::TypeVar(index) => {
            let (rank, _) = free.insert_full(index - depth);
            Some(graph.add(Node::TypeVar(depth + rank as u32)))
        }
        _ => None,
    });
    (0..free.len()).fold(body, |inner, _| {
        graph.add(Node::Forall(Binder::Type, inner))
    })
}
