//! Which claims of a certificate a listing may leave out. Names are not trusted: a claim that is
//! named as [`Auxiliary`] is left out only if a listed one depends on it, and owns its assumptions.

use subcert_certificate::current::{Certificate, Claim, ClaimKind, NodeId};
use subcert_kernel::Checked;
use subcert_language::Auxiliary;

/// By claim: what it is named as. Each text is read once, since it may name any number of them.
fn by_name(certificate: &Certificate) -> Vec<Option<Auxiliary>> {
    let by_text = Vec::from_iter(certificate.texts.iter().map(|text| Auxiliary::of(text)));
    let named = |claim: &Claim| match claim.kind {
        ClaimKind::Val(name) if !claim.optional => by_text[name.index()],
        _ => None,
    };
    certificate.claims.iter().map(named).collect()
}

/// By claim: why it is left out, if it is.
pub(crate) fn omissions(certificate: &Certificate, checked: &Checked) -> Vec<Option<Auxiliary>> {
    let claims = &certificate.claims;
    let mut omissions = by_name(certificate);
    if omissions.iter().all(Option::is_none) {
        return omissions;
    }
    let own = || {
        let named = claims.iter().zip(&omissions);
        named.filter_map(|(claim, omission)| omission.is_none().then_some(claim))
    };
    let is_used = theorems_used(certificate, own());
    let shows_abort = own().any(|claim| checked.uses_abort(claim.theorem));
    for (omission, claim) in omissions.iter_mut().zip(claims) {
        if !is_used[claim.theorem.index()] || checked.uses_abort(claim.theorem) && !shows_abort {
            *omission = None;
        }
    }
    omissions
}

/// By theorem: whether it is a constant in these statements, or in those of their constants.
fn theorems_used<'c>(
    certificate: &Certificate,
    claims: impl Iterator<Item = &'c Claim>,
) -> Vec<bool> {
    let parts = |theorem: usize| certificate.theorems[theorem].statement.parts();
    let mut pending: Vec<NodeId> = claims
        .flat_map(|claim| parts(claim.theorem.index()))
        .collect();
    let mut is_seen = vec![false; certificate.nodes.len()];
    let mut is_used = vec![false; certificate.theorems.len()];
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_seen[id.index()], true) {
            continue;
        }
        let node = &certificate.nodes[id.index()];
        pending.extend(node.children());
        if let Some(theorem) = node.theorem() {
            is_used[theorem.index()] = true;
            pending.extend(parts(theorem.index()));
        }
    }
    is_used
}
