//! Traversals of mutually recursive types.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::{IMPORTS, joined, pick, signature};

/// What a constructor or a field holds.
#[derive(Clone)]
enum Part {
    Leaf,
    Member(usize),
    List(Box<Part>),
    Option(Box<Part>),
    Pair(Box<[Part; 2]>),
    Record(Box<[Part; 2]>),
}

enum Member {
    /// Beside a constructor that holds nothing.
    Variant(Vec<Part>),
    /// A pair or a record.
    Product(Part),
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Count,
    /// Counts onto an accumulator.
    Tally,
    Copy,
    Compare,
}

struct Writer<'r> {
    rng: &'r mut Rng,
    members: &'r [Member],
    task: Task,
    is_generic: bool,
    /// In percent.
    signatures: u8,
    functions: Vec<String>,
    names: usize,
}

/// So many types in a ring, with more links between them, and a function for each.
pub fn program(rng: &mut Rng, types: RangeInclusive<usize>) -> String {
    let count = rng.usize(types);
    let is_product = Vec::from_iter((0..count).map(|member| member > 0 && rng.u8(..5) == 0));
    let members = Vec::from_iter((0..count).map(|member| random_member(rng, member, &is_product)));
    let mut writer = Writer {
        members: &members,
        task: pick(rng, &[Task::Count, Task::Tally, Task::Copy, Task::Compare]),
        is_generic: rng.u8(..4) == 0,
        signatures: pick(rng, &[0, 0, 50, 100, 100]),
        functions: Vec::new(),
        names: 0,
        rng,
    };
    let mut definitions = Vec::from_iter((0..count).map(|member| writer.definition(member)));
    (0..count).for_each(|member| writer.member_function(member));
    writer.rng.shuffle(&mut definitions);
    writer.rng.shuffle(&mut writer.functions);
    format!(
        "{IMPORTS}type rec {}\nval rec {}\nval user : {} = f0\n",
        definitions.join("\nand "),
        writer.functions.join("\nand "),
        writer.function_type(&Part::Member(0)),
    )
}

fn random_member(rng: &mut Rng, member: usize, is_product: &[bool]) -> Member {
    let count = is_product.len();
    let target = |rng: &mut Rng, target: usize| match is_product[member] && is_product[target] {
        // A cycle of products alone would have no value.
        true if target <= member => Part::Option(Box::new(Part::Member(target))),
        _ => wrapped(rng, Part::Member(target)),
    };
    let any = |rng: &mut Rng| match rng.usize(..count + count / 2) {
        other if other < count => target(rng, other),
        _ => Part::Leaf,
    };
    let next = target(rng, (member + 1) % count);
    if is_product[member] {
        let other = any(rng);
        return Member::Product(product(rng, [next, other]));
    }
    let mut payloads = vec![next];
    for _ in 0..rng.usize(1..=2) {
        let parts = [any(rng), any(rng)];
        payloads.push(match rng.bool() {
            true => product(rng, parts),
            false => parts[0].clone(),
        });
    }
    Member::Variant(payloads)
}

fn wrapped(rng: &mut Rng, part: Part) -> Part {
    match rng.u8(..12) {
        0 | 1 => Part::List(Box::new(part)),
        2 => Part::Option(Box::new(part)),
        3 => {
            let element = product(rng, [Part::Leaf, part]);
            let element = wrapped(rng, element);
            Part::List(Box::new(element))
        }
        _ => part,
    }
}

fn product(rng: &mut Rng, parts: [Part; 2]) -> Part {
    pick(rng, &[Part::Pair, Part::Record])(Box::new(parts))
}

impl Writer<'_> {
    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn ty(&self, part: &Part) -> String {
        match part {
            Part::Leaf if self.is_generic => "A".into(),
            Part::Leaf => "Nat".into(),
            Part::Member(member) if self.is_generic => format!("T{member}(A)"),
            Part::Member(member) => format!("T{member}"),
            Part::List(element) => format!("List({})", self.ty(element)),
            Part::Option(element) => format!("Option({})", self.ty(element)),
            Part::Pair(parts) => format!("({} × {})", self.ty(&parts[0]), self.ty(&parts[1])),
            Part::Record(parts) => {
                format!("{{l : {}; r : {}}}", self.ty(&parts[0]), self.ty(&parts[1]))
            }
        }
    }

    fn definition(&self, member: usize) -> String {
        let body = match &self.members[member] {
            Member::Product(part) => self.ty(part),
            Member::Variant(payloads) => {
                let constructor = |(at, part)| format!("C{member}_{at} of {}", self.ty(part));
                let constructors = joined(payloads.iter().enumerate().map(constructor), " | ");
                format!("[E{member} | {constructors}]")
            }
        };
        format!("{} = {body}", self.ty(&Part::Member(member)))
    }

    fn function_type(&self, part: &Part) -> String {
        let (ty, quantifier) = (self.ty(part), if self.is_generic { "∀A." } else { "" });
        match self.task {
            Task::Count => format!("{quantifier}{ty} → Nat"),
            Task::Tally => format!("{quantifier}{ty} → Nat → Nat"),
            Task::Copy => format!("{quantifier}{ty} → {ty}"),
            Task::Compare => format!("{quantifier}{ty} → {ty} → Bool"),
        }
    }

    /// What follows the name of a function that takes `x`, and `y` too if the task has two arguments.
    fn function(&mut self, part: &Part, is_local: bool, body: &str) -> String {
        let is_signed = self.rng.u8(..100) < self.signatures && !(is_local && self.is_generic);
        let signature = signature(is_signed, &self.function_type(part));
        format!("{signature} = fun {} → {body}", self.arguments("x", "y"))
    }

    fn arguments(&self, x: &str, y: &str) -> String {
        match self.task {
            Task::Count | Task::Copy => x.into(),
            Task::Tally | Task::Compare => format!("{x} {y}"),
        }
    }

    fn member_function(&mut self, member: usize) {
        let body = match &self.members[member] {
            Member::Product(part) => self.visit(part, "x", "y"),
            Member::Variant(payloads) => {
                let name = |(at, part)| (format!("C{member}_{at}"), part);
                let constructors = Vec::from_iter(payloads.iter().enumerate().map(name));
                self.cases(&format!("E{member}"), &constructors, "x", "y")
            }
        };
        let function = self.function(&Part::Member(member), false, &body);
        self.functions.push(format!("f{member}{function}"));
    }

    /// The result for the value `x`, which has no parts.
    fn at_leaf(&self, x: &str, y: &str) -> String {
        match self.task {
            Task::Count => "1".into(),
            Task::Tally => format!("(S {y})"),
            Task::Copy => x.into(),
            Task::Compare => "Tru".into(),
        }
    }

    fn cases(&mut self, empty: &str, constructors: &[(String, &Part)], x: &str, y: &str) -> String {
        let mut rows = Vec::new();
        for (constructor, part) in constructors {
            let (a, b) = (self.name("a"), self.name("b"));
            let other = if self.task == Task::Compare { &b } else { y };
            let inner = self.visit(part, &a, other);
            rows.push(match self.task {
                Task::Count | Task::Tally => format!("{constructor} {a} → S {inner}"),
                Task::Copy => format!("{constructor} {a} → {constructor} {inner}"),
                Task::Compare => format!("({constructor} {a}, {constructor} {b}) → {inner}"),
            });
        }
        let rows = rows.join(" | ");
        if self.task == Task::Compare {
            return format!("(case ({x}, {y}) of {rows} | ({empty}, {empty}) → Tru | _ → Fls)");
        }
        let last = pick(self.rng, &[empty, empty, "_"]);
        let value = pick(self.rng, &[empty, empty, x]);
        format!("(case {x} of {rows} | {last} → {})", self.at_leaf(value, y))
    }

    /// The result for the value `x`, and for `y`, which is the accumulator or the other value.
    fn visit(&mut self, part: &Part, x: &str, y: &str) -> String {
        match part {
            Part::Leaf => self.at_leaf(x, y),
            Part::Member(member) => format!("(f{member} {})", self.arguments(x, y)),
            Part::Pair(parts) => self.both(parts, ["1", "2"], x, y),
            Part::Record(parts) => self.both(parts, ["l", "r"], x, y),
            Part::Option(element) if self.rng.bool() => {
                self.cases("None", &[("Some".into(), element)], x, y)
            }
            Part::Option(element) => {
                let f = self.passed(element);
                match self.task {
                    Task::Count => format!("(Option.fold 0 {f} {x})"),
                    Task::Tally => format!("(Option.fold {y} (fun e → {f} e {y}) {x})"),
                    Task::Copy => format!("(Option.map {f} {x})"),
                    Task::Compare => format!("(Option.equal_by {f} {x} {y})"),
                }
            }
            Part::List(element) if self.rng.bool() => self.own_recursion(part, element, x, y),
            Part::List(element) => {
                let f = self.passed(element);
                match self.task {
                    Task::Count => format!("(sum (map {f} {x}))"),
                    Task::Tally => format!("(fold_right {f} {x} {y})"),
                    Task::Copy => format!("(map {f} {x})"),
                    Task::Compare => format!("(equal_by {f} {x} {y})"),
                }
            }
        }
    }

    /// The function for a part, to pass to a helper.
    fn passed(&mut self, part: &Part) -> String {
        match part {
            Part::Member(member) if self.rng.bool() => format!("f{member}"),
            _ => {
                let (a, b) = (self.name("a"), self.name("b"));
                let body = self.visit(part, &a, &b);
                format!("(fun {} → {body})", self.arguments(&a, &b))
            }
        }
    }

    fn both(&mut self, parts: &[Part; 2], [l, r]: [&str; 2], x: &str, y: &str) -> String {
        let (mut left, mut right, mut binding) = (format!("{x}.{l}"), format!("{x}.{r}"), None);
        if self.rng.bool() {
            (left, right) = (self.name("a"), self.name("a"));
            binding = Some(format!("let {{{l} = {left}; {r} = {right}}} = {x} in "));
        }
        let second = self.visit(&parts[1], &right, &self.field_of_second(y, r));
        let other = match self.task {
            Task::Tally => self.name("n"),
            _ => self.field_of_second(y, l),
        };
        let first = self.visit(&parts[0], &left, &other);
        let result = match self.task {
            Task::Count => format!("add {first} {second}"),
            Task::Tally => format!("let {other} = {second} in {first}"),
            Task::Copy => format!("{{{l} = {first}; {r} = {second}}}"),
            Task::Compare => format!("if {first} then {second} else Fls"),
        };
        format!("({}{result})", binding.unwrap_or_default())
    }

    fn field_of_second(&self, y: &str, label: &str) -> String {
        match self.task {
            Task::Compare => format!("{y}.{label}"),
            _ => y.into(),
        }
    }

    /// Goes through a list by one more function of the group, or by a local one.
    fn own_recursion(&mut self, list: &Part, element: &Part, x: &str, y: &str) -> String {
        let (go, is_local) = (self.name("go"), self.rng.bool());
        let other = if self.task == Task::Compare { "k" } else { "y" };
        let first = self.visit(element, "h", other);
        let body = match self.task {
            Task::Count => format!("case x of [] → 0 | h :: t → add {first} ({go} t)"),
            Task::Tally => format!("case x of [] → y | h :: t → {go} t {first}"),
            Task::Copy => format!("case x of [] → [] | h :: t → {first} :: {go} t"),
            Task::Compare => format!(
                "case (x, y) of ([], []) → Tru | (h :: t, k :: u) → (if {first} then {go} t u else Fls) | _ → Fls"
            ),
        };
        let function = self.function(list, is_local, &body);
        let call = format!("{go} {}", self.arguments(x, y));
        if is_local {
            return format!("(let rec {go}{function} in {call})");
        }
        self.functions.push(format!("{go}{function}"));
        format!("({call})")
    }
}
