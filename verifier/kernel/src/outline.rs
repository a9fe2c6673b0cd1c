//! What a certificate says, apart from its proofs: statements, claims, hints and assumptions.

use subcert_certificate::{Claim, ClaimKind, Node, NodeId, Statement, Theorem, TheoremId};

use crate::refusal::{Place, Reason::*, Refusal, Result, ensure};
use crate::table::{Sort, Table, binds, numbered, sorted_parts};

pub(crate) fn check(table: &Table) -> Result<(), Refusal> {
    for (theorem, id) in table.certificate.theorems.iter().zip((0..).map(TheoremId)) {
        check_statement(table, id, theorem).map_err(|reason| reason.at(Place::Theorem(id)))?;
    }
    for (position, claim) in table.certificate.claims.iter().enumerate() {
        check_claim(table, claim).map_err(|reason| reason.at(Place::Claim(position)))?;
    }
    check_hints(table).map_err(|reason| reason.at(Place::Hints))
}

fn check_statement(table: &Table, id: TheoremId, theorem: &Theorem) -> Result {
    for (part, sort) in sorted_parts(theorem.statement) {
        table.admit(id, part, sort)?;
    }
    if let Statement::Typing { term, .. } = theorem.statement {
        ensure!(!table.facts(term)?.has_witness, WitnessInTerm);
    }
    ensure!(!theorem.blocks.is_empty(), Empty);
    Ok(())
}

fn check_claim(table: &Table, claim: &Claim) -> Result {
    let theorem = table.certificate.theorems.get(claim.theorem.index());
    match (claim.kind, theorem.map(|theorem| theorem.statement)) {
        (ClaimKind::Val(name), Some(Statement::Typing { .. })) => table.text(name),
        (ClaimKind::Eval, Some(Statement::Typing { .. })) => Ok(()),
        (ClaimKind::Check, Some(Statement::Subtyping { .. })) => Ok(()),
        _ => Err(WrongTheorem(claim.theorem)),
    }
}

/// No rule reads a hint. This only spares a printer from dangling or ill-scoped ones.
fn check_hints(table: &Table) -> Result {
    let hints = &table.certificate.hints;
    let sorted = hints.binders.is_sorted_by(|a, b| a.node < b.node);
    ensure!(sorted, Unsorted("named binders"));
    for hint in &hints.binders {
        let is_binder = binds(table.node(hint.node)?).is_some();
        ensure!(is_binder, Shape(hint.node, "a binder"));
        table.text(hint.name)?;
    }
    let places = hints.abbreviations.iter().map(|a| a.claims_before as usize);
    let sorted = places.chain([table.certificate.claims.len()]).is_sorted();
    ensure!(sorted, Unsorted("abbreviations"));
    for hint in &hints.abbreviations {
        let mut names = hint.ordinals.iter().chain(&hint.types).chain([&hint.name]);
        names.try_for_each(|&name| table.text(name))?;
        let parameters = [0, hint.types.len(), hint.ordinals.len()];
        table.scoped(hint.body, Sort::Type, parameters)?;
    }
    Ok(())
}

/// For each theorem, whether `abort` can be reached from its statement, through constants too.
#[expect(clippy::indexing_slicing, reason = "every index has been checked")]
pub(crate) fn aborts(table: &Table) -> Vec<bool> {
    let (nodes, theorems) = (&table.certificate.nodes, &table.certificate.theorems);
    let mut aborts = vec![false; nodes.len()];
    let any = |parts: [NodeId; 2], aborts: &[bool]| parts.iter().any(|part| aborts[part.index()]);
    if nodes.contains(&Node::Abort) {
        // The sort is stable: a node follows its children, and a constant follows its statement.
        let mut order: Vec<_> = numbered(nodes).collect();
        order.sort_by_key(|(id, _)| table.facts[id.index()].theorems);
        for (id, node) in order {
            aborts[id.index()] = match node {
                Node::Abort => true,
                Node::Constant(k) => any(theorems[k.index()].statement.parts(), &aborts),
                _ => node.children().any(|child| aborts[child.index()]),
            };
        }
    }
    let of_theorem = |theorem: &Theorem| any(theorem.statement.parts(), &aborts);
    theorems.iter().map(of_theorem).collect()
}
