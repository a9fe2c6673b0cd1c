//! The words of "why it terminates" against running programs: what is said to go down does.
//!
//! Each function follows a twin with the same names in another order, and precedes a copy that
//! prints its arguments at each call.

use std::collections::HashMap;

use fastrand::Rng;
use subcert_analysis::{Analyser, Input, Position};

use super::{assert_none, chance, pick, trials};

const PRELUDE: &str = r#"type rec Nat = [Z | S of Nat]
val rec tally : Nat → {} = fun n → case n of Z → print(",") | S p → print("i"); tally p
"#;
const ARITY: usize = 3;
const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "g"];

/// Variables are numbered: the parameters, then the predecessors in scope.
enum Body {
    Stop,
    /// Each argument is a variable under so many `S`.
    Call([(usize, usize); ARITY]),
    Case(usize, Box<Body>, Box<Body>),
}

fn body(rng: &mut Rng, tested: &[usize], depth: usize) -> Body {
    let untested = Vec::from_iter((0..ARITY).filter(|it| !tested.contains(it)));
    if depth == 0 || (depth < 2 && chance(rng, 70)) {
        let subject = *pick(rng, &untested);
        let zero = match tested {
            [] => Body::Stop,
            _ => body(rng, tested, depth + 1),
        };
        let successor = body(rng, &[tested, &[subject]].concat(), depth + 1);
        return Body::Case(subject, zero.into(), successor.into());
    }
    let mut arguments = std::array::from_fn(|own| match tested.iter().position(|&it| it == own) {
        Some(rank) if chance(rng, 70) => (ARITY + rank, 0),
        _ => (own, usize::from(chance(rng, 20))),
    });
    if chance(rng, 25) {
        arguments.swap(rng.usize(..ARITY), rng.usize(..ARITY));
    }
    Body::Call(arguments)
}

struct Spelling<'a> {
    function: &'a str,
    names: [&'a str; 6],
    /// The first two parameters are the fields of one.
    has_pair: bool,
    is_traced: bool,
}

impl Spelling<'_> {
    fn variable(&self, number: usize) -> String {
        match number {
            0 | 1 if self.has_pair => format!("{}.{}", self.names[0], number + 1),
            _ => self.names[number].to_owned(),
        }
    }

    fn arguments(&self, [x, y, z]: &[String; ARITY]) -> String {
        let atom = |term: &String| match term.contains(' ') {
            true => format!("({term})"),
            false => term.clone(),
        };
        match self.has_pair {
            true => format!("({x}, {y}) {}", atom(z)),
            false => format!("{} {} {}", atom(x), atom(y), atom(z)),
        }
    }

    fn body(&self, body: &Body, bound: usize) -> String {
        match body {
            Body::Stop => "Z".to_owned(),
            Body::Case(subject, zero, successor) => format!(
                "(case {} of Z → {} | S {} → {})",
                self.variable(*subject),
                self.body(zero, bound),
                self.names[bound],
                self.body(successor, bound + 1)
            ),
            Body::Call(arguments) => {
                let terms = arguments.map(|(it, more)| "S ".repeat(more) + &self.variable(it));
                let arguments = self.arguments(&terms);
                let all = (0..ARITY).map(|it| self.variable(it)).chain(terms);
                let tallies: String = all.map(|term| format!("tally ({term}); ")).collect();
                let trace = format!("print(\"\\nf {arguments}|\"); {tallies}");
                let trace = if self.is_traced { &trace } else { "" };
                format!("({trace}{} {arguments})", self.function)
            }
        }
    }

    fn definition(&self, body: &Body) -> String {
        let [a, b, c, ..] = self.names;
        let (ty, parameters) = match self.has_pair {
            true => ("Nat × Nat → Nat → Nat", format!("{a} {c}")),
            false => ("Nat → Nat → Nat → Nat", format!("{a} {b} {c}")),
        };
        let (name, body) = (self.function, self.body(body, ARITY));
        format!("val rec {name} : {ty} = fun {parameters} → {body}\n")
    }
}

/// By name, the size of each parameter.
type Sizes = HashMap<String, usize>;

/// What a phrase such as "`a`" or "the bound on `a` and `b`" measures.
fn size(phrase: &str, sizes: &Sizes) -> Option<usize> {
    let named = phrase.split('`').skip(1).step_by(2);
    let all: Option<Vec<usize>> = named.map(|name| sizes.get(name).copied()).collect();
    all?.into_iter().max()
}

/// Whether all that is said of one call is so. None if it is not understood.
fn holds(effect: &str, old: &Sizes, new: &Sizes) -> Option<bool> {
    let effect = effect.replace("keeps ", "makes ");
    let mut is_true = true;
    for clause in effect.split("makes ").skip(1) {
        let comparisons = [(" smaller", 1), (" no larger", 0), (" from growing", 0)];
        let split = |(words, gap)| Some((clause.split_once(words)?, gap));
        let ((subject, rest), gap) = comparisons.into_iter().find_map(split)?;
        let earlier = if rest.starts_with(" than") {
            rest
        } else {
            subject
        };
        is_true &= size(subject, new)? + gap <= size(earlier, old)?;
    }
    effect.starts_with("makes ").then_some(is_true)
}

/// Whether a call goes down in the order that the summary gives, if that is one of plain names.
fn follows_summary(summary: &str, old: &Sizes, new: &Sizes) -> bool {
    let Some(order) = summary.strip_prefix("`f` recurses on ") else {
        return true;
    };
    let measures = Vec::from_iter(order.split(", then on "));
    let sizes = |sizes| Vec::from_iter(measures.iter().map(|it| size(it, sizes)));
    measures.iter().any(|it| it.contains(' ')) || sizes(new) < sizes(old)
}

/// How many calls were checked, or the program that is explained wrongly.
fn trial(rng: &mut Rng) -> Result<usize, String> {
    let (body, has_pair) = (body(rng, &[], 0), chance(rng, 30));
    let spelling = |function, names, is_traced| Spelling {
        function,
        names,
        has_pair,
        is_traced,
    };
    let mut others = NAMES;
    rng.shuffle(&mut others);
    let (own, traced) = (spelling("f", NAMES, false), spelling("traced", NAMES, true));
    let definitions = [&spelling("twin", others, false), &own, &traced];
    let mut text = PRELUDE.to_owned() + &definitions.map(|it| it.definition(&body)).concat();
    for _ in 0..4 {
        let numerals = std::array::from_fn(|_| rng.usize(..4).to_string());
        text += &format!("eval traced {}\n", traced.arguments(&numerals));
    }
    let mut analyser = Analyser::new();
    let analysis = analyser.analyse(&Input::new(&text)).unwrap();
    let hover = analysis.hover(Position::new(3, 8), None).unwrap().unwrap();
    let Some(why) = hover.remarks.get(1).filter(|_| !analysis.has_errors()) else {
        return Ok(0);
    };
    let is_one_cycle = why.lines().filter(|line| !line.starts_with('-')).count() == 1;
    let summary = why.lines().next().filter(|_| is_one_cycle).unwrap_or("");

    let mut checked = 0;
    for line in analysis.run(None).unwrap().output.lines().skip(1) {
        let (call, tallies) = line.split_once('|').unwrap();
        let mut tallies = tallies.split(',').map(str::len);
        let mut sizes =
            || Sizes::from_iter((0..ARITY).map(|it| own.variable(it)).zip(&mut tallies));
        let (old, new) = (sizes(), sizes());
        let quoted = format!("`{call}` ");
        // One call may stand in two branches, each with an effect of its own.
        let effects = why
            .lines()
            .filter_map(|line| Some(line.split_once(&quoted)?.1));
        let verdicts = Vec::from_iter(effects.map(|effect| match effect {
            _ if effect.ends_with("does not lead back.") => Some(true),
            _ => holds(effect, &old, &new),
        }));
        if !verdicts.contains(&Some(true)) || !follows_summary(summary, &old, &new) {
            return Err(format!(
                "{text}\n{why}\nbut `{call}` takes {old:?} to {new:?}"
            ));
        }
        checked += 1;
    }
    Ok(checked)
}

#[test]
fn what_is_said_to_go_down_does() {
    let results = trials(30, trial);
    let explained = results.iter().filter(|it| matches!(it, Ok(1..))).count();
    let (all, calls) = (results.len(), results.iter().flatten().sum::<usize>());
    println!("of {all} functions, {explained} were explained and made {calls} calls");
    assert_none(results.into_iter().filter_map(Result::err));
    assert!(explained > all / 4, "too few are proved");
}
