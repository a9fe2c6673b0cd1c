//! Functions of many arguments, and matches on several.

use fastrand::Rng;

use super::{IMPORTS, joined, pick, signature};

/// Up to three functions that call each other on the rest of some code, or on less fuel, and that
/// permute, copy, lower and raise up to twenty registers.
pub fn interpreter(rng: &mut Rng) -> String {
    let (registers, functions, has_fuel) = (rng.usize(6..=20), rng.usize(1..=3), rng.bool());
    let (position, is_signed) = (rng.usize(..=registers), rng.u8(..4) > 0);
    let with_counter = |mut values: Vec<String>, counter: &str, separator: &str| {
        values.insert(position, counter.into());
        values.join(separator)
    };
    let names = Vec::from_iter((0..registers).map(|register| format!("r{register}")));
    let counter = if has_fuel { "Nat" } else { "List(Op)" };
    let ty = with_counter(vec!["Nat".into(); registers], counter, " → ") + " → Nat";
    let mut function = |function: usize| {
        let mut row = |operation: usize| {
            let (mut values, tested) = (names.clone(), rng.usize(..registers));
            rng.shuffle(&mut values);
            for value in ["p", "0", "(S r0)", "r1", "(add r0 r1)"] {
                values[rng.usize(..registers)] = value.into();
                if rng.bool() {
                    break;
                }
            }
            let (callee, arguments) = (rng.usize(..functions), with_counter(values, "rest", " "));
            format!("O{operation} → (case r{tested} of Z → r0 | S p → run{callee} {arguments})")
        };
        let rows = joined((0..5).map(&mut row), "\n  | ");
        let step = match has_fuel {
            true => "Z → r0 | S rest → case decode r0",
            false => "[] → r0 | op :: rest → case op",
        };
        let parameters = with_counter(names.clone(), "counter", " ");
        let signature = signature(is_signed, &ty);
        format!(
            "run{function}{signature} = fun {parameters} →\n  case counter of {step} of\n  | {rows}"
        )
    };
    format!(
        "{IMPORTS}type Op = [O0 | O1 | O2 | O3 | O4]
val decode : Nat → Op = fun n → case n of 0 → O0 | 1 → O1 | 2 → O2 | 3 → O3 | _ → O4
val rec {}
val user : {ty} = run0
",
        joined((0..functions).map(&mut function), "\nand ")
    )
}

#[derive(Clone, Copy)]
enum Column {
    Bool,
    Nat,
    List,
    Option,
    Colour,
}

impl Column {
    fn ty(self) -> &'static str {
        match self {
            Self::Bool => "Bool",
            Self::Nat => "Nat",
            Self::List => "List(Bool)",
            Self::Option => "Option(Bool)",
            Self::Colour => "Colour",
        }
    }

    /// Some patterns, each with the kinds of value that it matches, as bits. There are four kinds.
    fn patterns(self) -> &'static [(&'static str, u8)] {
        match self {
            Self::Bool => &[("Tru", 0b0011), ("Fls", 0b1100)],
            Self::Nat => &[("0", 1), ("1", 2), ("2", 4), ("S _", 14), ("S (S _)", 12)],
            Self::List => &[
                ("[]", 1),
                ("[_]", 6),
                ("[Tru]", 2),
                ("_ :: _", 14),
                ("_ :: _ :: _", 8),
            ],
            Self::Option => &[
                ("None", 3),
                ("Some _", 12),
                ("Some Tru", 4),
                ("Some Fls", 8),
            ],
            Self::Colour => &[("Red", 1), ("Green", 2), ("Blue", 12)],
        }
    }
}

/// A function without a signature that matches its arguments, by rows that each add some values
/// until all are matched.
pub fn exhaustive_match(rng: &mut Rng) -> String {
    use Column::*;
    const ANY: (&str, u8) = ("_", 0b1111);
    let count = rng.u32(2..=3);
    let columns = Vec::from_iter((0..count).map(|_| pick(rng, &[Bool, Nat, List, Option, Colour])));
    let (mut unmatched, mut rows) = (Vec::from_iter(0..4_usize.pow(count)), Vec::new());
    while !unmatched.is_empty() {
        let mut pattern = |column: &Column| match rng.u8(..3) {
            0 => ANY,
            _ => pick(rng, column.patterns()),
        };
        let (row, before) = (
            Vec::from_iter(columns.iter().map(&mut pattern)),
            unmatched.len(),
        );
        unmatched.retain(|value| {
            let kinds = (0..).map(|column| value >> (2 * column) & 3);
            (row.iter().zip(kinds)).any(|(pattern, kind)| pattern.1 >> kind & 1 == 0)
        });
        if unmatched.len() < before {
            let patterns = joined(row.iter().map(|pattern| pattern.0.into()), ", ");
            rows.push(format!("({patterns}) → {}", rows.len()));
        }
    }
    let parameter = |(at, column): (usize, &Column)| match rng.u8(..4) {
        0 => format!("(x{at} : {})", column.ty()),
        _ => format!("x{at}"),
    };
    let parameters = joined(columns.iter().enumerate().map(parameter), " ");
    // What a polymorphic function returns has no known type yet when it is matched.
    let scrutinee = |at| format!("{}x{at}", pick(rng, &["", "", "", "same "]));
    format!(
        "{IMPORTS}type Colour = [Red | Green | Blue]
val same x = x
val choose = fun {parameters} → case ({}) of\n  | {}
val user : {} → Nat = choose
",
        joined((0..count).map(scrutinee), ", "),
        rows.join("\n  | "),
        joined(columns.iter().map(|column| column.ty().into()), " → "),
    )
}
