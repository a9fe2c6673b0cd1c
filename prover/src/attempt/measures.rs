//! The last resort for a claim that is well typed: a proof by measures, in format 2.
//!
//! The search is the crate `subcert-measures`. It works on a node table of its own, which this
//! file fills from the claim's graph, and copies the theorems out of.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{self as certificate, NodeId, TextId, Theorem, TheoremId};
use subcert_language::{ClaimId, ClaimKind, Program, Term, TermId};
use subcert_measures::{Annotation, Definitions, Derivation, Obstacle, Table};

use super::workspace::{Target, Workspace, plain};
use crate::derivation::{Failure, Outcome};
use crate::explain::{RankFailure, Unranked};
use crate::fragment::{ForeignTable, Proof, translate};
use crate::graph::{Graph, Node};
use crate::rules::{Inference, Strategy};
use crate::source::{Definition, Environment, SearchResult};
use crate::support::deeper;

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

    fn erased(&mut self, table: &mut Table, term: TermId) -> NodeId {
        let term = self.workspace.read(|rules| rules.erase(term));
        self.copy(table, term)
    }

    fn annotations(&mut self, table: &mut Table, terms: &[TermId]) -> Vec<Annotation> {
        let mut annotations = Vec::new();
        for &term in terms {
            if let Term::SuchThat(it) = self.environment.program.term(term)
                && !it.ranks.is_empty()
            {
                let ranks = it
                    .ranks
                    .iter()
                    .map(|&rank| self.erased(table, rank))
                    .collect();
                annotations.push(Annotation {
                    ranks,
                    body: self.erased(table, it.body),
                });
            }
        }
        annotations
    }

    /// An obstacle in the terms of the source. A node stands for the first term that erases to it.
    fn locate(&mut self, table: &mut Table, terms: &[TermId], obstacle: Obstacle) -> Unranked {
        let program = self.environment.program;
        let ranks = terms.iter().flat_map(|&term| match program.term(term) {
            Term::SuchThat(it) => &it.ranks[..],
            _ => &[],
        });
        let ranks = Vec::from_iter(ranks.flat_map(|&rank| subterms(program, rank)));
        let calls = Vec::from_iter(
            terms
                .iter()
                .copied()
                .filter(|&it| is_in_a_call(program, it)),
        );
        let mut find = |among: &[TermId], node| {
            among
                .iter()
                .copied()
                .find(|&it| self.erased(table, it) == node)
        };
        let failure = obstacle.counterexample.and_then(|it| {
            let counts = it
                .counts
                .iter()
                .map(|&(node, value)| Some((find(&ranks, node)?, value)));
            let counts = counts.collect::<Option<_>>()?;
            let steps = it
                .steps
                .iter()
                .map(|step| Some((find(&ranks, step.rank)?, step.before, step.after)));
            let steps = steps.collect::<Option<_>>()?;
            Some(RankFailure {
                call: find(&calls, it.call)?,
                counts,
                steps,
            })
        });
        Unranked {
            helpers: obstacle
                .helpers
                .iter()
                .map(|helper| ClaimId(helper.0))
                .collect(),
            unreadable: obstacle.unreadable.and_then(|node| find(&ranks, node)),
            failure,
            is_too_large: obstacle.is_too_large,
        }
    }
}

/// Whether a term is a name or a member, perhaps applied.
fn is_in_a_call(program: &Program, mut term: TermId) -> bool {
    while let Term::Apply(inner, _) | Term::Project(inner, _) = *program.term(term) {
        term = inner;
    }
    matches!(program.term(term), Term::Var(_))
}

/// A term and its parts, in the order of the source. Ranks are no parts.
fn subterms(program: &Program, term: TermId) -> Vec<TermId> {
    let (mut all, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        all.push(term);
        match *program.term(term) {
            Term::Lambda { body: only, .. } | Term::Fix { body: only, .. } => pending.push(only),
            Term::Project(only, _) | Term::Construct(_, only) | Term::Ascribe(only, _) => {
                pending.push(only)
            }
            Term::SuchThat(ref it) => pending.push(it.body),
            Term::Apply(function, argument) => pending.extend([argument, function]),
            Term::Record(ref fields) => pending.extend(fields.iter().rev().map(|it| it.1)),
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                let branches = branches.iter().rev().map(|it| it.1);
                pending.extend(default.into_iter().chain(branches).chain([scrutinee]));
            }
            _ => {}
        }
    }
    all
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
        Some(self.erased(table, term))
    }

    fn numerals(&self) -> Option<[TextId; 2]> {
        let labels = self.environment.labels;
        Some([labels.find("Z")?, labels.find("S")?])
    }
}

/// Tries measures on a claim that sizes have left unproved.
///
/// A flagged claim is about sizes alone unless it states a rank, so a source that records what
/// sizes can do keeps its verdicts, its format and its speed.
pub fn retry<'a>(
    environment: &'a Environment<'a>,
    workspace: &mut Workspace<'a>,
    claim: ClaimId,
    result: SearchResult,
) -> SearchResult {
    let SearchResult::Unproved(reason) = result else {
        return result;
    };
    let info = environment.infos[claim.index()];
    if environment.is_format_1 || !info.is_recursive {
        return SearchResult::Unproved(reason);
    }
    let program = environment.program;
    let terms = match program.claim(claim).kind {
        ClaimKind::Val { term, .. } | ClaimKind::Eval { term } => subterms(program, term),
        ClaimKind::Check { .. } => Vec::new(),
    };
    let states_a_rank =
        |&term: &TermId| matches!(program.term(term), Term::SuchThat(it) if !it.ranks.is_empty());
    if !info.must_hold && !terms.iter().any(states_a_rank) {
        return SearchResult::Unproved(reason);
    }
    let mut theorem = match unguarded(workspace) {
        Ok(theorem) => theorem,
        Err(Failure::Cancelled) => return SearchResult::Cancelled,
        Err(_) => return SearchResult::Unproved(reason),
    };
    let (table, copies) = (&mut Table::default(), FxHashMap::default());
    let mut reader = Reader {
        workspace,
        environment,
        copies,
    };
    theorem.statement.edit(|id| reader.copy(table, id));
    theorem
        .blocks
        .iter_mut()
        .for_each(|block| block.edit(|id| reader.copy(table, id)));
    let annotations = reader.annotations(table, &terms);
    let is_cancelled = || environment.cancel.is_some_and(|flag| flag.load(Relaxed));
    match subcert_measures::prove(table, &mut reader, (theorem, &annotations), &is_cancelled) {
        Ok(derivation) => SearchResult::Proved(proof(environment, table, derivation)),
        Err(_) if is_cancelled() => SearchResult::Cancelled,
        Err(obstacle) => SearchResult::Unproved(reason.map(|reason| {
            reader
                .locate(table, &terms, obstacle)
                .explain(environment.program, reason)
        })),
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
