use subcert_linear::{Affine, Fuel, Polyhedron};

use super::{Case, Extra, Measures, Piece, Relation, Shape};
use crate::Table;
use crate::fixture::{self, CONS, NIL, fun, list, nat, var};
use crate::program::{Expected, SortId, Sorts, read_body};
use crate::support::Id;

fn form<const N: usize>(constant: i64, coefficients: [i64; N]) -> Affine {
    Affine::new(constant, coefficients).unwrap()
}

fn one_number() -> Shape {
    Shape::Data(SortId::new(0), vec![Affine::variable(0)])
}

/// The relation from two inputs to one output that has these regions.
fn summarise(regions: &[&[Affine]]) -> Relation {
    let fuel = &Fuel::new(1 << 20);
    let piece = |region: &&[Affine]| Piece {
        class: 0,
        points: Polyhedron::new(3, region, fuel).unwrap().hull(),
    };
    Relation::summarise(2, &one_number(), regions.iter().map(piece).collect(), fuel).unwrap()
}

/// A list of numbers, with one measure beside its length.
fn list_with(extra: Extra) -> (Measures, SortId) {
    let (table, sorts) = (&mut Table::default(), &mut Sorts::default());
    let ty = fixture::arrow(list(nat()), list(nat())).add_to(table);
    let (mut constants, identity) = (fixture::with_less(table), fun(var(0)).add_to(table));
    let body = read_body(table, &mut constants, sorts, identity, Expected::Type(ty)).unwrap();
    let (_, list) = sorts.uncurried(body[body.root].sort);

    let mut measures = Measures::new(vec![(extra, 0)]);
    assert_eq!(measures.template(sorts, list).unwrap().width(), 2);
    (measures, list)
}

#[test]
fn a_list_of_numbers_has_a_length_and_a_total() {
    let (measures, list) = list_with(Extra::Total);
    // The payload has the head, and then the tail's length and total.
    let equations = |label| measures.constructor(list, label).unwrap().equations.clone();
    assert_eq!(equations(CONS), [form(1, [0, 1]), form(0, [1, 0, 1])]);
    assert_eq!(equations(NIL), [Affine::number(0), Affine::number(0)]);
}

#[test]
fn the_greatest_of_a_list_is_its_head_unless_its_tail_has_a_greater() {
    let (measures, list) = list_with(Extra::Greatest);
    // The payload has the head, and then the tail's length and greatest.
    let (has_cells, is_greater) = (form(-1, [0, 1]), form(-1, [-1, 0, 1]));
    let [head, tail] = [0, 2].map(|greatest| [form(1, [0, 1]), Affine::variable(greatest)]);
    let branches = [
        (vec![has_cells.complement()], &head[..]),
        (vec![has_cells.clone(), is_greater.complement()], &head),
        (vec![has_cells, is_greater], &tail),
    ];
    assert_eq!(
        measures.constructor(list, CONS).unwrap().branches(),
        branches
    );
}

#[test]
fn an_output_between_two_fractions_is_a_quotient() {
    let halves = [form(0, [1, -2]), form(1, [-1, 2])];
    let case = Case::solve(1, one_number(), &halves, &Fuel::new(1 << 20)).unwrap();
    let value = case.outputs[0].value().unwrap();
    assert_eq!((&value.numerator, value.divisor), (&Affine::variable(0), 2));
    assert_eq!(case.domain, []);
}

#[test]
fn pieces_are_joined_only_if_that_adds_no_point() {
    let [small, large] = [form(-1, [-1, 1]), form(0, [1, -1])];
    let equals = |output: Affine, side: &Affine| [output.negated(), output, side.clone()];
    let sum = form(0, [1, 1, -1]);
    let difference = form(0, [1, -1, -1]);
    let zero = form(0, [0, 0, 1]);

    let addition = summarise(&[&equals(sum.clone(), &small), &equals(sum, &large)]);
    assert_eq!((addition.cases.len(), addition.alternatives.len()), (1, 1));

    let subtraction = summarise(&[&equals(zero, &small), &equals(difference, &large)]);
    assert_eq!(
        (subtraction.cases.len(), subtraction.alternatives.len()),
        (2, 2)
    );
    assert!(subtraction.is_exact());
}

#[test]
fn inputs_that_no_case_covers_give_abort() {
    let relation = summarise(&[&[form(-1, [1]), form(0, [0, 0, -1])]]);
    let cases = Vec::from_iter(relation.alternatives.iter().map(|it| it.case));
    assert_eq!(cases, [Some(0), None]);
}
