//! Random first-order programs in the style of rewrite systems: groups of functions with nested
//! patterns, which recurse through helpers, guards and constants. About half of them loop.

use fastrand::Rng;

use super::{chance, pick};

pub const PRELUDE: &str = "
type rec Nat = [Z | S of Nat]
type Bool = [Tru | Fls]
type rec List = [Nil | Cons of {hd : Nat; tl : List}]
val pred : Nat → Nat = fun n → case n of 0 → 0 | S p → p
val rec half : Nat → Nat = fun n → case n of S (S p) → S (half p) | _ → 0
val rec sub : Nat → Nat → Nat = fun a b → case (a, b) of (S p, S q) → sub p q | _ → a
val rec more : Nat → Nat → Bool = fun a b → case (a, b) of (0, _) → Fls | (_, 0) → Tru | (S p, S q) → more p q
val rest : List → List = fun l → case l of [] → [] | _ :: r → r
val filled : List → Bool = fun l → case l of [] → Fls | _ → Tru
val rec above : Nat → List → List = fun n l →
  case l of [] → [] | x :: r → if more x n then x :: above n r else above n r
";

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Nat,
    Bool,
    List,
}

use Sort::{Bool, List, Nat};

#[derive(Clone)]
pub struct Function {
    name: String,
    arguments: Vec<Sort>,
    result: Sort,
}

/// The functions of [`PRELUDE`].
pub fn helpers() -> Vec<Function> {
    let all: [(&str, &[Sort], Sort); 7] = [
        ("pred", &[Nat], Nat),
        ("half", &[Nat], Nat),
        ("sub", &[Nat, Nat], Nat),
        ("more", &[Nat, Nat], Bool),
        ("rest", &[List], List),
        ("filled", &[List], Bool),
        ("above", &[Nat, List], List),
    ];
    Vec::from(all.map(|(name, arguments, result)| Function {
        name: name.into(),
        arguments: arguments.into(),
        result,
    }))
}

impl Sort {
    fn name(self) -> &'static str {
        ["Nat", "Bool", "List"][self as usize]
    }

    fn values(self) -> &'static [&'static str] {
        match self {
            Nat => &["0", "1", "2", "3"],
            Bool => &["Tru", "Fls"],
            List => &["[]", "[0]", "[2, 1]"],
        }
    }
}

impl Function {
    /// An `eval` for every choice of small arguments.
    pub fn evals(&self) -> String {
        let calls =
            self.arguments
                .iter()
                .fold(vec![format!("eval {}", self.name)], |calls, sort| {
                    let extend = |call: &String| {
                        Vec::from_iter(
                            sort.values()
                                .iter()
                                .map(|value| format!("{call} ({value})")),
                        )
                    };
                    calls.iter().flat_map(extend).collect()
                });
        calls.join("\n") + "\n"
    }
}

struct Writer<'w> {
    rng: &'w mut Rng,
    earlier: &'w [Function],
    group: &'w [Function],
    variables: Vec<(String, Sort)>,
}

/// One group of functions, which may call the `earlier` ones. A row may be unreachable.
pub fn group(rng: &mut Rng, earlier: &[Function]) -> (String, Vec<Function>) {
    let (measured, result) = (
        *pick(rng, &[Nat, Nat, List]),
        *pick(rng, &[Nat, Nat, Bool, List]),
    );
    let function = |position| {
        let mut arguments = vec![measured];
        arguments.extend(chance(rng, 60).then(|| *pick(rng, &[Nat, Bool])));
        Function {
            name: format!("f{}", earlier.len() + position),
            arguments,
            result,
        }
    };
    let group = Vec::from_iter((0..1 + earlier.len() % 2).map(function));
    let mut writer = Writer {
        rng,
        earlier,
        group: &group,
        variables: Vec::new(),
    };
    let definitions = Vec::from_iter(group.iter().map(|function| writer.definition(function)));
    (format!("val rec {}\n", definitions.join("\nand ")), group)
}

impl Writer<'_> {
    fn definition(&mut self, function: &Function) -> String {
        let sorts = function.arguments.iter().chain([&function.result]);
        let ty = Vec::from_iter(sorts.map(|sort| sort.name())).join(" → ");
        self.variables.clear();
        let names = Vec::from_iter(function.arguments.iter().map(|&sort| self.variable(sort)));
        let start = format!("{} : {ty} = fun {} →", function.name, names.join(" "));
        if chance(self.rng, 40) {
            let test = self.call(Bool, 1, self.earlier).unwrap();
            return format!(
                "{start} if {test} then {} else {}",
                self.recursion(function.result),
                self.term(function.result, 1)
            );
        }
        let mut rows = String::new();
        for _ in 0..self.rng.usize(1..3) {
            let patterns =
                Vec::from_iter(function.arguments.iter().map(|&sort| self.pattern(sort)));
            rows += &format!(
                "\n  | ({}) → {}",
                patterns.join(", "),
                self.recursion(function.result)
            );
            self.variables.truncate(names.len());
        }
        format!(
            "{start} case ({}) of{rows}\n  | _ → {}",
            names.join(", "),
            self.term(function.result, 1)
        )
    }

    fn variable(&mut self, sort: Sort) -> String {
        let name = format!("x{}", self.variables.len());
        self.variables.push((name.clone(), sort));
        name
    }

    fn pattern(&mut self, sort: Sort) -> String {
        match (sort, self.rng.u8(..6)) {
            (_, 0) | (Bool, _) => (*pick(self.rng, sort.values())).to_owned(),
            (Nat, 1) => format!("S (S {})", self.variable(Nat)),
            (Nat, 2) => "S _".to_owned(),
            (Nat, _) => format!("S {}", self.variable(Nat)),
            (List, 1) => "_ :: _".to_owned(),
            (List, _) => format!("{} :: {}", self.variable(Nat), self.variable(List)),
        }
    }

    fn recursion(&mut self, sort: Sort) -> String {
        self.call(sort, 2, self.group).unwrap()
    }

    fn call(&mut self, sort: Sort, depth: u8, among: &[Function]) -> Option<String> {
        let function = self.rng.choice(Vec::from_iter(
            among.iter().filter(|function| function.result == sort),
        ))?;
        let arguments = function
            .arguments
            .iter()
            .map(|&sort| format!(" ({})", self.term(sort, depth - 1)));
        Some(function.name.clone() + &String::from_iter(arguments))
    }

    fn term(&mut self, sort: Sort, depth: u8) -> String {
        let variables = Vec::from_iter(self.variables.iter().filter(|variable| variable.1 == sort));
        let variable = self
            .rng
            .choice(variables)
            .map(|variable| variable.0.clone());
        let term = match (sort, self.rng.u8(..12)) {
            (_, 0) => None,
            (_, 1..8) if depth > 0 => self.call(sort, depth, self.earlier),
            (Nat, 8) if depth > 0 => Some(format!("S ({})", self.term(Nat, depth))),
            _ => variable,
        };
        term.unwrap_or_else(|| (*pick(self.rng, sort.values())).to_owned())
    }
}
