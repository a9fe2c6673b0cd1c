//! The type that `val f (x : A) (y : B) : C = …` spells out with no signature.

use subcert_certificate::current::{Node, NodeId};
use subcert_language::{ClaimId, ClaimKind, Program, Term, TermId, TypeId};

/// Pairs the annotation of each parameter of a `val`, and that of its result, with the part of
/// `ty` that it must equal. None if one of them is missing, or `ty` has too few arrows.
pub(crate) fn parts(
    program: &Program,
    claim: ClaimId,
    nodes: &[Node],
    mut ty: NodeId,
) -> Option<Vec<(TypeId, NodeId)>> {
    let (mut term, mut pairs) = (definition(program, claim)?, Vec::new());
    loop {
        term = match *program.term(term) {
            Term::Lambda {
                annotation, body, ..
            } => {
                let Node::Arrow(domain, codomain) = nodes[ty.index()] else {
                    return None;
                };
                pairs.push((annotation?, domain));
                ty = codomain;
                body
            }
            Term::Ascribe(_, result) if !pairs.is_empty() => {
                pairs.push((result, ty));
                return Some(pairs);
            }
            Term::Fix { body, .. } => body,
            // The `let` with which a pattern takes a parameter apart.
            Term::Apply(function, _) if !pairs.is_empty() => match *program.term(function) {
                Term::Lambda { body, .. } => body,
                _ => return None,
            },
            _ => return None,
        };
    }
}

/// The term that is written for a `val`. That of a member of a group is a field of its record.
fn definition(program: &Program, claim: ClaimId) -> Option<TermId> {
    let term_of = |claim| match program.claim(claim).kind {
        ClaimKind::Val { term, .. } => Some(term),
        ClaimKind::Check { .. } | ClaimKind::Eval { .. } => None,
    };
    let term = term_of(claim)?;
    let Term::Project(record, label) = *program.term(term) else {
        return Some(term);
    };
    let Term::Constant(group) = *program.term(record) else {
        return None;
    };
    let fixpoint = term_of(group).filter(|&term| program.members(term).is_some())?;
    let Term::Fix { body, .. } = *program.term(fixpoint) else {
        return None;
    };
    let Term::Record(fields) = program.term(body) else {
        return None;
    };
    Some(fields.iter().find(|field| field.0 == label)?.1)
}
