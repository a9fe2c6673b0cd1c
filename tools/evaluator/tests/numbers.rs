//! Machine numbers compute what chains of `S` and the definitions of the library do.

use subcert_evaluator::{Control, Evaluator, Stop};
use subcert_syntax::{ClaimId, ClaimKind, Loader};

const IMPORTS: &str = r#"import "std/nat.typ" import "std/print.typ" import "std/list.typ""#;
const BINARY: &str = "compare equal less less_equal greater greater_equal min max add mul pow sub \
                      div mod mod_succ divides gcd lcm";
const UNARY: &str = "even odd half is_zero succ pred double print_nat";

/// For each `eval`, what it prints and then its value or why it stops.
fn outcomes(source: &str, steps: u64) -> Vec<String> {
    let program = Loader::new().load_text("a.typ", source).unwrap();
    let (mut evaluator, mut outcomes) = (Evaluator::new(), Vec::new());
    let control = Control {
        steps: Some(steps),
        cancel: None,
    };
    for (id, claim) in (0..).map(ClaimId).zip(program.claims()) {
        let mut printed = Vec::new();
        let value = match evaluator.run(&program, id, &mut printed, &control) {
            Ok(value) => value.show_with_numerals(4_000),
            Err(Stop::OutOfSteps) => "…".to_owned(),
            Err(stop) => stop.to_string(),
        };
        if matches!(claim.kind, ClaimKind::Eval { .. }) {
            outcomes.push(String::from_utf8(printed).unwrap() + &value);
        }
    }
    outcomes
}

#[test]
fn negative_numbers_are_shown_only_with_the_integers_of_the_library() {
    let evals = "eval (Neg 3, Some (Neg 0), Neg A)";
    assert_eq!(outcomes(evals, 100), ["(Neg 3, Some (Neg 0), Neg A)"]);
    let source = format!(r#"import "std/int.typ" as Int {evals}"#);
    assert_eq!(outcomes(&source, 100), ["(-4, Some (-1), Neg A)"]);
}

#[test]
fn integer_division_rounds_down_for_all_signs_and_for_zero() {
    let (mut source, mut expected) = (r#"import "std/int.typ" as Int"#.to_owned(), Vec::new());
    for (i, j) in (-7..=7).flat_map(|i| (-4..=4).map(move |j| (i, j))) {
        source += &format!("\neval Int.(({i}) / ({j}), ({i}) % ({j}))");
        let quotient = match j {
            0 => 0,
            _ => (f64::from(i) / f64::from(j)).floor() as i32,
        };
        expected.push(format!("({quotient}, {})", i - quotient * j));
    }
    assert_eq!(outcomes(&source, 10_000), expected);
}

#[track_caller]
fn give(cases: &[(&str, &str)]) {
    let evals: String = cases
        .iter()
        .map(|case| format!("eval {}\n", case.0))
        .collect();
    let found = outcomes(&format!("{IMPORTS} {evals}"), 1_000_000);
    for ((term, value), found) in cases.iter().zip(found) {
        assert_eq!(found, *value, "{term}");
    }
}

/// The library under the same names, each function with a step that changes its identity.
fn plain_library() -> String {
    let file = |name| {
        subcert_library::files()
            .find(|file| file.0 == name)
            .unwrap()
            .1
    };
    let printers = file("std/print.typ");
    let print_nat = &printers[printers.find("val rec print_nat").unwrap()..];
    let print_nat = &print_nat[..print_nat.find("\n\n").unwrap()];
    let text = file("std/nat.typ").replace("order.typ", "std/order.typ") + print_nat;
    (text.replace("fun m n →", "fun m n → let _ = {} in"))
        .replace("fun n →", "fun n → let _ = {} in")
}

#[test]
fn every_operation_agrees_with_its_definition() {
    let numbers = "0|1|2|3|5";
    let others = r#"abort|(S (S abort))|(fix x → print("u"); 2)|(S (fix x → Z))|(Z A)|(S A)"#;
    let operands = || numbers.split('|').chain(others.split('|'));
    let mut terms = Vec::new();
    for m in operands() {
        terms.extend(UNARY.split(' ').map(|name| format!("{name} {m}")));
        for (name, n) in BINARY
            .split(' ')
            .flat_map(|name| operands().map(move |n| (name, n)))
        {
            terms.extend([
                format!("{name} {m} {n}"),
                format!("(fun f → f {n}) ({name} {m})"),
            ]);
        }
    }
    terms.push(r#"sub (print("m"); 7) (print("n"); 2)"#.to_owned());
    terms.push("(print_nat 1203, div 1000 7, mod 1000 7)".to_owned());
    let evals: String = terms.iter().map(|term| format!("\neval {term}")).collect();
    let native = outcomes(&format!("{IMPORTS} {evals}"), 1_000_000);
    let plain = outcomes(&(plain_library() + &evals), 1_000_000);
    assert_eq!(native.len(), terms.len());
    for ((term, native), plain) in terms.iter().zip(native).zip(plain) {
        assert!(
            native == plain && plain != "…",
            "{term}: {native}, but {plain}"
        );
    }
}

#[test]
fn an_operation_is_known_by_what_it_says_and_not_by_its_name() {
    let source = "val rec plus = fun a b → case a of Z → b | S less → S (plus less b)
                  eval plus 1000000000000 1";
    assert_eq!(outcomes(source, 10), ["1000000000001"]);
    let source = plain_library() + " eval add 1000000000000 1";
    assert_eq!(outcomes(&source, 1_000), ["…"]);
}

#[test]
fn results_are_right_around_every_boundary() {
    let around = |bits: u32| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1];
    let numbers: Vec<u128> = [1, 15, 30, 32, 63]
        .into_iter()
        .flat_map(around)
        .chain([0])
        .collect();
    let mut cases = Vec::new();
    for (&m, &n) in numbers
        .iter()
        .flat_map(|m| numbers.iter().map(move |n| (m, n)))
    {
        let term = format!(
            "[add {m} {n}, mul {m} {n}, sub {m} {n}, div {m} {n}, mod {m} {n}, min {m} {n}, half {m}, S {m}, pred {m}]"
        );
        let (quotient, rest) = (m.checked_div(n).unwrap_or(0), m.checked_rem(n).unwrap_or(m));
        let values = [
            m + n,
            m * n,
            m.saturating_sub(n),
            quotient,
            rest,
            m.min(n),
            m / 2,
            m + 1,
            m.saturating_sub(1),
        ];
        cases.push((term, format!("{values:?}")));
        let term = format!(
            "(compare {m} {n}, [equal {m} {n}, less {m} {n}, less_equal {m} {n}, greater {m} {n}, greater_equal {m} {n}, even {m}])"
        );
        let truths = [m == n, m < n, m <= n, m > n, m >= n, m % 2 == 0]
            .map(|it| if it { "Tru" } else { "Fls" });
        cases.push((term, format!("({:?}, [{}])", m.cmp(&n), truths.join(", "))));
    }
    give(&Vec::from_iter(
        cases.iter().map(|(term, value)| (&**term, &**value)),
    ));
}

#[test]
fn large_numbers_are_matched_and_survive_collections() {
    give(&[
        ("case 4294967296 of Z → A | n → n", "4294967296"),
        ("case 4294967296 of S (S n) → n", "4294967294"),
        (
            "case 4294967296 of Z → A",
            "the program is stuck on a value of the wrong shape",
        ),
        (
            "case (fun u → Z u) {} of 0 → add ((fun u → Z u) {}) 4294967296",
            "4294967296",
        ),
        (
            "let kept = [pow 10 20, pow 2 64] in (iterate 50000 (add (pow 10 30)) 0, kept)",
            "(50000000000000000000000000000000000, [100000000000000000000, 18446744073709551616])",
        ),
    ]);
}

#[test]
fn the_factorial_of_1000_takes_a_few_steps_for_each_factor() {
    let fact = "val rec fact = fun n → case n of Z → 1 | S p → mul n (fact p)";
    let found = &outcomes(
        &format!("{IMPORTS} {fact} eval print_nat (fact 1000)"),
        20_000,
    )[0];
    let digits = found.strip_suffix("{}").unwrap();
    let sum: u32 = digits.chars().filter_map(|digit| digit.to_digit(10)).sum();
    assert_eq!(
        (digits.len(), &digits[..12], sum),
        (2_568, "402387260077", 10_539)
    );
}

#[test]
fn a_huge_number_is_refused_or_counted_before_it_is_computed() {
    let too_large = "a number is too large: the limit is 4194304 bits";
    give(&[
        ("pow 2 4194304", too_large),
        ("pow 3 (pow 10 30)", too_large),
        ("pow 2 4000000", "…"),
        (
            "(pow 1 (pow 10 30), pow 0 (pow 10 30), pow 0 0)",
            "(1, 0, 1)",
        ),
    ]);
}

#[test]
fn text_is_shown_as_it_is_written() {
    let literals = [
        r#""a\"b'\\\n\té語""#,
        r"('\'', '\\', 'é', [])",
        "['a', A]",
        "[Unicode 7]",
        "Unicode 97",
    ];
    give(&literals.map(|literal| (literal, literal)));
    let source = r#"import "std/string.typ" as String import "std/char.typ" as Char
                    eval String.print "é語😀" eval Char.print (Unicode 55296)"#;
    assert_eq!(outcomes(source, 1_000), ["é語😀{}", "&#55296;{}"]);
}
