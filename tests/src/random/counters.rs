//! Random loops over three numbers, with tests and linear updates, and a model of what they do.

use std::fmt;

use fastrand::Rng;

use super::{chance, pick};

pub const NAMES: [&str; 3] = ["a", "b", "c"];

pub type State = [i64; 3];

#[derive(Clone)]
enum Number {
    Variable(usize),
    Constant(i64),
    Operation(char, Box<[Number; 2]>),
}

impl Number {
    fn atom(rng: &mut Rng) -> Self {
        match chance(rng, 70) {
            true => Number::Variable(rng.usize(..NAMES.len())),
            false => Number::Constant(rng.i64(0..4)),
        }
    }

    /// A small change of `self`.
    fn changed(self, rng: &mut Rng) -> Self {
        let (sign, other) = match rng.u8(..10) {
            0..3 => ('+', Number::Constant(rng.i64(1..3))),
            3..6 => ('-', Number::Constant(rng.i64(1..3))),
            6 => ('/', Number::Constant(2)),
            _ => (*pick(rng, &['+', '-', '%', '/']), Number::atom(rng)),
        };
        Number::Operation(sign, Box::new([self, other]))
    }

    fn value(&self, state: State) -> i64 {
        match self {
            Number::Variable(position) => state[*position],
            Number::Constant(value) => *value,
            Number::Operation(sign, parts) => {
                match (sign, parts.each_ref().map(|it| it.value(state))) {
                    ('+', [a, b]) => a + b,
                    ('-', [a, b]) => (a - b).max(0),
                    ('/', [a, b]) => a.checked_div(b).unwrap_or(0),
                    (_, [a, b]) => a.checked_rem(b).unwrap_or(a),
                }
            }
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Number::Variable(position) => out.write_str(NAMES[*position]),
            Number::Constant(value) => write!(out, "{value}"),
            Number::Operation(sign, parts) => write!(out, "({} {sign} {})", parts[0], parts[1]),
        }
    }
}

/// `if left sign right then f arguments`
struct Row {
    test: (Number, &'static str, Number),
    arguments: [Number; 3],
}

pub struct Loop(Vec<Row>);

impl Loop {
    pub fn new(rng: &mut Rng) -> Self {
        let row = |rng: &mut Rng| {
            let tested = rng.usize(..NAMES.len());
            let test = (
                Number::Variable(tested),
                *pick(rng, &["<", "<", "<=", ">", ">", "!="]),
                Number::atom(rng),
            );
            let arguments = std::array::from_fn(|own| match own == tested || chance(rng, 15) {
                true => Number::Variable(own).changed(rng),
                false if chance(rng, 10) => Number::atom(rng),
                false => Number::Variable(own),
            });
            Row { test, arguments }
        };
        Self((0..rng.usize(1..=2)).map(|_| row(rng)).collect())
    }

    /// The arguments of the call that it makes, if it makes one.
    pub fn next(&self, state: State) -> Option<State> {
        let holds = |Row {
                         test: (left, sign, right),
                         ..
                     }: &&Row| match (left.value(state), right.value(state)) {
            (a, b) if a < b => ["<", "<=", "!="].contains(sign),
            (a, b) if a > b => [">", "!="].contains(sign),
            _ => *sign == "<=",
        };
        Some(
            self.0
                .iter()
                .find(holds)?
                .arguments
                .each_ref()
                .map(|it| it.value(state)),
        )
    }
}

impl fmt::Display for Loop {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "val rec f : Nat → Nat → Nat → Nat = fun a b c →")?;
        for Row {
            test: (left, sign, right),
            arguments: [a, b, c],
        } in &self.0
        {
            writeln!(out, "  if {left} {sign} {right} then f {a} {b} {c} else")?;
        }
        writeln!(out, "  a")
    }
}

/// All the states of small numbers.
pub fn states() -> impl Iterator<Item = State> {
    (0..6 * 6 * 6).map(|code| [code / 36, code / 6 % 6, code % 6])
}
