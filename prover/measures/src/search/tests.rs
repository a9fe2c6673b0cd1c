use subcert_linear::{Affine, Fuel, Polyhedron};

use super::ranks::{Transition, rank};
use super::{Rung, Search};
use crate::Table;
use crate::fixture::{self, successor};
use crate::plan::{Block, BlockId, Edge, SiteId};
use crate::support::{Arena, Id, Stop};

fn form<const N: usize>(constant: i64, coefficients: [i64; N]) -> Affine {
    Affine::new(constant, coefficients).unwrap()
}

/// The ranks of one block over `x`, `y` and an unknown, whose calls have a guard and two arguments.
fn ranks_of(calls: &[(Affine, [Affine; 2])]) -> Option<Vec<Affine>> {
    let (fuel, own) = (&Fuel::new(1 << 20), BlockId::new(0));
    let (mut edges, mut transitions) = (Arena::<SiteId, _>::default(), Vec::new());
    for (guard, [x, y]) in calls {
        let site = edges.push(Some(Edge {
            target: own,
            compared: 0,
            falls: false,
        }));
        let forms = [
            Affine::variable(0),
            Affine::variable(1),
            x.clone(),
            y.clone(),
        ];
        let region = Polyhedron::new(3, std::slice::from_ref(guard), fuel).unwrap();
        let points = region.image(&forms, fuel).unwrap();
        transitions.push(Transition {
            source: own,
            site,
            target: own,
            width: 2,
            points,
        });
    }
    let mut blocks = Arena::default();
    blocks.push(Block {
        precondition: Vec::new(),
        ranks: Vec::new(),
        edges,
    });
    let stated = blocks.map(|_| &[][..]);
    let unranked = rank(&mut blocks, &transitions, &stated, fuel).unwrap();
    unranked.is_empty().then(|| blocks[own].ranks.clone())
}

#[test]
fn ackermanns_calls_have_two_ranks() {
    let x = Affine::variable(0);
    let y = Affine::variable(1);
    let any = Affine::variable(2);
    let outer = (form(-1, [1]), [form(-1, [1]), any]);
    let inner = (form(-1, [0, 1]), [x.clone(), form(-1, [0, 1])]);
    assert_eq!(ranks_of(&[outer, inner]), Some(vec![x, y]));
}

#[test]
fn a_rank_needs_a_lower_bound() {
    let up = [form(1, [1]), Affine::variable(1)];
    let [below, above] = [form(-1, [-1, 1]), form(-1, [1, -1])];
    assert_eq!(
        ranks_of(&[(below, up.clone())]),
        Some(vec![form(0, [-1, 1])])
    );
    assert_eq!(ranks_of(&[(above, up)]), None);
}

#[test]
fn counting_up_is_ranked_by_the_summary_of_less() {
    let (table, fuel) = (&mut Table::default(), &Fuel::new(1 << 22));
    let mut constants = fixture::with_less(table);
    let (term, ty) = fixture::counter(table, successor);
    let mut search = Search::new(table, &mut constants, fuel, Rung::FIRST);
    let (argument, _) = search.argument(term, ty, &[]).unwrap();
    assert_eq!(argument.blocks[BlockId::new(1)].ranks, [form(0, [-1, 1])]);

    let summary = search
        .lemmas
        .iter()
        .next()
        .unwrap()
        .contract
        .summary
        .clone()
        .unwrap();
    let mut domains = Vec::from_iter(summary.cases.iter().map(|case| case.domain.clone()));
    domains.sort();
    assert_eq!(domains, [[form(-1, [-1, 1])], [form(0, [1, -1])]]);
    assert!(summary.is_exact());
}

#[test]
fn a_counter_that_stands_still_has_no_rank() {
    let (table, fuel) = (&mut Table::default(), &Fuel::new(1 << 22));
    let (mut constants, (term, ty)) = (fixture::with_less(table), fixture::counter(table, |i| i));
    let found = Search::new(table, &mut constants, fuel, Rung::FIRST).argument(term, ty, &[]);
    assert!(matches!(found, Err(Stop::Unranked(obstacle)) if obstacle.helpers.len() == 1));
}

#[test]
fn a_search_stops_when_its_fuel_is_spent() {
    let (table, fuel) = (&mut Table::default(), &Fuel::new(1000));
    let mut constants = fixture::with_less(table);
    let (term, ty) = fixture::counter(table, successor);
    let found = Search::new(table, &mut constants, fuel, Rung::FIRST).argument(term, ty, &[]);
    assert!(matches!(found, Err(Stop::Limit(_))));
}
