//! The last resort for a claim that is well typed: a proof by measures, in format 2.
//!
//! The search is the crate `subcert-measures`. It works on a node table of its own, which this
//! file fills from the claim's graph, and copies the theorems out of.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{self as certificate, NodeId, Theorem, TheoremId};
use subcert_language::{ClaimId, ClaimKind};
use subcert_measures::{Definitions, Derivation, Fuel, Table};

use super::workspace::{Target, Workspace, plain};
use crate::derivation::{Failure, Outcome};
use crate::fragment::{ForeignTable, Proof, translate};
use crate::graph::{Graph, Node};
use crate::rules::{Inference, Strategy};
use crate::source::{Definition, Environment, Finding};
use crate::support::deeper;

/// The work of all the attempts at one claim.
const FUEL: u64 = 600_000_000;

/// Copies the program's definitions into the table. A constant's number there is its claim's.
struct Reader<'w, 'a> {
    workspace: &'w mut Workspace<'a>,
    environment: &'a Environment<'a>,
    copies: FxHashMap<NodeId, NodeId>,
}

fn copy(
    graph: &Graph,
    id: NodeId,
    table: &mut Table,
    copies: &mut FxHashMap<NodeId, NodeId>,
) -> NodeId {
    if let Some(&known) = copies.get(&id) {
        return known;
    }
    let mut node = match graph[id] {
        Node::Constant(claim) => certificate::Node::Constant(TheoremId(claim.0)),
        _ => translate(graph, id),
    };
    deeper(|| node.edit(|child| copy(graph, child, table, copies), |text| text));
    let own = table.add(node);
    graph.name(id).inspect(|&name| table.set_name(own, name));
    *copies.entry(id).or_insert(own)
}

impl Reader<'_, '_> {
    fn copy(&mut self, table: &mut Table, id: NodeId) -> NodeId {
        copy(self.workspace.graph(), id, table, &mut self.copies)
    }
}

impl Definitions for Reader<'_, '_> {
    fn ty(&mut self, table: &mut Table, constant: TheoremId) -> Option<NodeId> {
        let ty = self
            .workspace
            .read(|rules| rules.type_of_definition(ClaimId(constant.0)))
            .ok()?;
        Some(self.copy(table, ty))
    }

    fn term(&mut self, table: &mut Table, constant: TheoremId) -> Option<NodeId> {
        let claim = ClaimId(constant.0);
        let ClaimKind::Val { term, .. } = self.environment.program.claim(claim).kind else {
            return None;
        };
        if let Definition::Unproved = self.environment.definition(claim) {
            return None;
        }
        let term = self.workspace.read(|rules| rules.erase(term));
        Some(self.copy(table, term))
    }
}

/// Tries measures on a claim that sizes have left unproved.
///
/// A claim flagged `!` is about sizes alone, so that no stronger search can break a source.
pub fn retry<'a>(
    environment: &'a Environment<'a>,
    workspace: &mut Workspace<'a>,
    claim: ClaimId,
    finding: Finding,
) -> Finding {
    let Finding::Unproved(reason) = finding else {
        return finding;
    };
    if environment.is_format_1 || !environment.surveys[claim.index()].may_hold {
        return Finding::Unproved(reason);
    }
    let theorem = match unguarded(workspace) {
        Ok(theorem) => theorem,
        Err(Failure::Cancelled) => return Finding::Cancelled,
        Err(_) => return Finding::Unproved(reason),
    };
    let (table, copies) = (&mut Table::default(), FxHashMap::default());
    let mut reader = Reader {
        workspace,
        environment,
        copies,
    };
    let [term, ty] = theorem
        .statement
        .parts()
        .map(|part| reader.copy(table, part));
    match subcert_measures::derive(table, &mut reader, &Fuel::new(FUEL), term, ty) {
        Ok(derivation) => Finding::Proved(proof(environment, table, derivation)),
        Err(_) => Finding::Unproved(reason),
    }
}

/// A derivation of the claim that is right but for its cycles of calls.
fn unguarded(workspace: &mut Workspace) -> Outcome<Theorem> {
    workspace.refuel();
    let mut failure = Failure::OutOfFuel;
    for inference in [Inference::Bounds, Inference::Polymorphic, Inference::Eager] {
        match workspace.attempt(Target::Unguarded, plain(Strategy::first(inference)), |_| {
            false
        }) {
            Ok(success) => return Ok(success.theorem),
            Err(setback) => failure = setback.failure,
        }
        if failure.is_final() {
            break;
        }
    }
    Err(failure)
}

fn proof(environment: &Environment, table: &Table, derivation: Derivation) -> Proof {
    let symbol = &|label| environment.labels.symbol(label);
    let table = ForeignTable {
        node: &|id| &table[id],
        symbol,
        claim: &|constant| ClaimId(constant.0),
        name: &|id| table.name(id).map(symbol),
    };
    let lemmas = derivation
        .lemmas
        .into_iter()
        .map(|lemma| Arc::new(table.proof(lemma, Vec::new())));
    table.proof(derivation.theorem, lemmas.collect())
}
