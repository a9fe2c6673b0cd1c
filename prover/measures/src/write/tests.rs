use rustc_hash::FxHashMap;
use subcert_certificate::current::{Certificate, Node, NodeId, Relation, Theorem};
use subcert_linear::{Affine, Fuel};

use super::solver::{Refutation, Solver};
use super::write;
use crate::Table;
use crate::fixture::{self, S, TEXTS, Z, arrow, call, case, fix, fun, nat, successor, var};
use crate::plan::{Argument, BlockId};
use crate::search::{Rung, Search};
use crate::support::{Id, Outcome, Stop};

fn linear(table: &mut Table, constant: i32, terms: &[(i32, NodeId)], divisor: u32) -> NodeId {
    table.add(Node::Linear {
        constant,
        terms: terms.to_vec(),
        divisor,
    })
}

/// Why `goal` is positive where the facts are.
fn derive(table: &mut Table, facts: &[NodeId], goal: NodeId) -> Option<Refutation> {
    let fuel = &Fuel::new(1 << 20);
    Solver::default()
        .refute(table, fuel, (facts, &[]), Some(goal))
        .unwrap()
}

#[test]
fn a_difference_is_split_where_it_may_be_cut() {
    let table = &mut Table::default();
    let n = table.placeholders(1)[0];
    let predecessor = linear(table, -1, &[(1, n)], 1);
    let falls = table.add(Node::comparison(predecessor, Relation::Less, n));
    assert!(
        matches!(derive(table, &[n], falls), Some(Refutation::Split(node, _)) if node == predecessor)
    );
    assert!(derive(table, &[], falls).is_none());
}

#[test]
fn a_half_is_smaller_only_if_the_number_is_positive() {
    let table = &mut Table::default();
    let n = table.placeholders(1)[0];
    let half = linear(table, 0, &[(1, n)], 2);
    let falls = table.add(Node::comparison(half, Relation::Less, n));
    assert!(derive(table, &[n], falls).is_some());
    assert!(derive(table, &[], falls).is_none());
}

fn copy(
    table: &Table,
    id: NodeId,
    nodes: &mut Vec<Node>,
    copies: &mut FxHashMap<NodeId, NodeId>,
) -> NodeId {
    if let Some(&known) = copies.get(&id) {
        return known;
    }
    let mut node = table[id].clone();
    node.edit(|child| copy(table, child, nodes, copies), |text| text);
    nodes.push(node);
    *copies.entry(id).or_insert(NodeId(nodes.len() as u32 - 1))
}

/// Writes `fix f a b → case a of S (S p) → f p (S b) | …`, once its argument has been tampered with.
fn written(tamper: impl FnOnce(&mut Argument)) -> Outcome<Certificate> {
    let (table, fuel) = (&mut Table::default(), &Fuel::new(1 << 22));
    let inner = case(
        var(0),
        [(S, call(var(4), [var(0), successor(var(2))])), (Z, var(2))],
    );
    let term = fix(fun(fun(case(var(1), [(S, inner), (Z, var(1))])))).add_to(table);
    let ty = arrow(nat(), arrow(nat(), nat())).add_to(table);
    let mut constants = fixture::with_less(table);
    let mut search = Search::new(table, &mut constants, fuel, Rung::FIRST);
    let (mut argument, sort) = search.argument(term, ty, &[])?;
    tamper(&mut argument);
    let mut theorem: Theorem = write(search, (argument, sort), (term, ty), 1 << 24)?.theorem;

    let (mut certificate, copies) = (Certificate::default(), &mut FxHashMap::default());
    let mut own = |id| copy(table, id, &mut certificate.nodes, copies);
    theorem.statement.edit(&mut own);
    theorem
        .blocks
        .iter_mut()
        .for_each(|block| block.edit(&mut own));
    certificate.texts = TEXTS.map(Into::into).to_vec();
    certificate.theorems.push(theorem);
    Ok(certificate)
}

#[test]
fn the_kernel_accepts_what_is_written() {
    subcert_kernel::current::check(&written(|_| {}).unwrap()).unwrap();
}

#[test]
fn a_wrong_rank_is_not_written() {
    let constant =
        |argument: &mut Argument| argument.blocks[BlockId::new(1)].ranks = vec![Affine::number(7)];
    assert!(matches!(written(constant), Err(Stop::Unwritten(_))));
}
