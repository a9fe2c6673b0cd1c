//! The two methods against each other, and against the integer points of a box.

use subcert_linear::{Affine, Answer, Fuel, Limit, Polyhedron, Simplex, Widening};

const VARIABLES: usize = 3;

fn systems() -> impl Iterator<Item = Vec<Affine>> {
    let mut random = fastrand::Rng::with_seed(7);
    (0..400).map(move |_| {
        let count = random.usize(1..6);
        let form = |_| Affine::new(random.i64(-4..6), (0..VARIABLES).map(|_| random.i64(-3..4)));
        (0..count).map(form).collect::<Result<_, _>>().unwrap()
    })
}

fn value(form: &Affine, point: &[i64], denominator: i64) -> i64 {
    let terms = form.terms().map(|(variable, a)| a * point[variable]);
    form.constant() * denominator + terms.sum::<i64>()
}

fn solve(mut simplex: Simplex, system: &[Affine], fuel: &Fuel) -> Answer {
    for form in system {
        simplex
            .require(form.constant(), &Vec::from_iter(form.terms()), fuel)
            .unwrap();
        simplex.solve(fuel).unwrap();
    }
    simplex.solve(fuel).unwrap()
}

#[test]
fn the_simplex_gives_evidence_and_agrees_with_the_polyhedron() {
    let (fuel, mut refuted) = (&Fuel::new(u64::MAX), 0);
    for system in systems() {
        let is_empty = Polyhedron::new(VARIABLES, &system, fuel)
            .unwrap()
            .is_empty();
        for is_signed in [false, true] {
            let simplex = if is_signed {
                Simplex::signed
            } else {
                Simplex::natural
            };
            match solve(simplex(VARIABLES), &system, fuel) {
                Answer::Satisfied(point) => {
                    assert!(is_signed || (!is_empty && point.numerators.iter().all(|&x| x >= 0)));
                    let holds = |form| value(form, &point.numerators, point.denominator) >= 0;
                    assert!(system.iter().all(holds));
                }
                Answer::Refuted(weights) => {
                    assert!(is_empty && weights.iter().all(|weight| weight.1 > 0));
                    let add =
                        |sum: Affine, &(i, w): &(usize, i64)| sum.plus(w, &system[i]).unwrap();
                    let sum = weights.iter().fold(Affine::number(0), add);
                    assert!(sum.constant() < 0 && sum.terms().all(|(_, a)| a < 0 && !is_signed));
                    refuted += 1;
                }
            }
        }
    }
    assert!(refuted > 50);
}

#[test]
fn the_facets_have_the_integer_points_of_the_constraints() {
    let fuel = &Fuel::new(u64::MAX);
    for system in systems() {
        let hull = Polyhedron::new(VARIABLES, &system, fuel).unwrap().hull();
        let facets = hull.facets(fuel).unwrap();
        for point in (0..125).map(|n| [n % 5, n / 5 % 5, n / 25]) {
            let holds = |form| value(form, &point, 1) >= 0;
            assert_eq!(system.iter().all(holds), facets.iter().all(holds));
        }
    }
}

#[test]
fn a_widening_finds_the_invariant_of_doubling() {
    let fuel = &Fuel::new(100_000);
    let form = |constant, a, b| Affine::new(constant, [a, b]).unwrap();
    let mut found = Widening::new(2);
    let mut new = Polyhedron::new(2, &[form(0, -1, -1)], fuel).unwrap().hull();
    while found.add(&new, fuel).unwrap() {
        let so_far = Polyhedron::new(2, found.constraints(), fuel).unwrap();
        new = so_far.image(&[form(1, 1, 0), form(2, 0, 1)], fuel).unwrap();
    }
    assert_eq!(found.constraints(), [form(0, -2, 1), form(0, 2, -1)]);
}

#[test]
fn limits_are_reported() {
    let large = Affine::new(0, [1 << 20]).unwrap();
    assert_eq!(large.plus(1 << 20, &large), Err(Limit::Size));
    // An orthant that was cut short must not give the number of a variable that it left out.
    let mut widest = Polyhedron::orthant(Polyhedron::MOST_VARIABLES + 1);
    assert_eq!(widest.add_variable(), Err(Limit::Size));
    let fuel = Fuel::new(10);
    assert_eq!(fuel.lend(4, || fuel.burn(5)), Err(Limit::Fuel));
    assert_eq!(fuel.left(), 6);
}
