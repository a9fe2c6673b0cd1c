//! What a certificate says, apart from its proofs: statements, claims, hints and assumptions.

use foldhash::HashSet;
use subcert_certificate::current::{Claim, ClaimKind, MAX_SPELLINGS, Node, Sort, Statement};
use subcert_certificate::current::{Theorem, TheoremId};

use crate::refusal::{Place, Reason::*, Refusal, Result, ensure};
use crate::table::Table;

pub(crate) fn check(table: &Table) -> Result<(), Refusal> {
    check_spellings(table).map_err(|reason| reason.at(Place::Tables))?;
    for (theorem, id) in table.certificate.theorems.iter().zip((0..).map(TheoremId)) {
        check_statement(table, id, theorem).map_err(|reason| reason.at(Place::Theorem(id)))?;
    }
    for (position, claim) in table.certificate.claims.iter().enumerate() {
        check_claim(table, claim).map_err(|reason| reason.at(Place::Claim(position)))?;
    }
    check_hints(table).map_err(|reason| reason.at(Place::Hints))
}

fn check_spellings(table: &Table) -> Result {
    let mut spellings = HashSet::default();
    for node in &table.certificate.nodes {
        if let Node::Numeral {
            zero, successor, ..
        } = *node
        {
            spellings.insert((zero, successor));
            ensure!(spellings.len() <= MAX_SPELLINGS, SpellingLimit);
        }
    }
    Ok(())
}

fn check_statement(table: &Table, id: TheoremId, theorem: &Theorem) -> Result {
    let (first, sort, ty) = match theorem.statement {
        Statement::Typing { term, ty } => (term, Sort::Term, ty),
        Statement::Subtyping { left, right } => (left, Sort::Type, right),
    };
    table.admit(id, first, sort)?;
    table.admit(id, ty, Sort::Type)?;
    ensure!(
        sort == Sort::Type || !table.facts(first)?.has_witness,
        WitnessInTerm
    );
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
        let is_binder = table.node(hint.node)?.binds().is_some();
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
    let mut aborts = vec![false; theorems.len()];
    if !nodes.contains(&Node::Abort) {
        return aborts;
    }
    // The answer for each node that a statement has reached. Children are answered first.
    let mut reaches: Vec<Option<bool>> = vec![None; nodes.len()];
    for (position, theorem) in theorems.iter().enumerate() {
        let parts = theorem.statement.parts();
        let mut stack = Vec::from(parts.map(|id| (id, false)));
        while let Some((id, children_done)) = stack.pop() {
            let node = &nodes[id.index()];
            if children_done {
                let through = node.theorem().is_some_and(|it| aborts[it.index()]);
                let below = node.children().any(|c| reaches[c.index()] == Some(true));
                reaches[id.index()] = Some(*node == Node::Abort || through || below);
            } else if reaches[id.index()].is_none() {
                stack.push((id, true));
                stack.extend(node.children().map(|child| (child, false)));
            }
        }
        aborts[position] = parts.iter().any(|id| reaches[id.index()] == Some(true));
    }
    aborts
}
