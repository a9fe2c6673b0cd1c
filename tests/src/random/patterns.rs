//! The translation of patterns, against an interpreter that tries one row after another.

use fastrand::Rng;

use super::trial::Trial;
use super::{assert_none, chance, pick, trials};

const TYPES: &str = "type Colour = [Red | Green | Blue] type Option(A) = [None | Some of A]
    type rec Nat = [Z | S of Nat] type rec Tree = [Leaf | Node of Tree × Tree]
    type rec List(A) = [Nil | Cons of {hd : A; tl : List(A)}] type Bool = [Tru | Fls]\n";

#[derive(Clone, PartialEq)]
enum Value {
    Variant(&'static str, Option<Box<Value>>),
    Record(Vec<(&'static str, Value)>),
    /// It stands for all the values of its type at this depth, so no pattern looks inside.
    Deep(&'static str),
}

enum Pattern {
    Any,
    Variant(&'static str, Option<Box<Pattern>>),
    Record(Vec<(&'static str, Pattern)>),
    Either(Box<Pattern>, Box<Pattern>),
    As(Box<Pattern>, usize),
}

const POSITIONS: [&str; 6] = ["1", "2", "3", "4", "5", "6"];

fn constants(names: &[&'static str]) -> Vec<Value> {
    names
        .iter()
        .map(|name| Value::Variant(name, None))
        .collect()
}

/// A constant, and another constructor on each payload.
fn variants(constant: &'static str, name: &'static str, payloads: Vec<Value>) -> Vec<Value> {
    let others = payloads
        .into_iter()
        .map(|payload| Value::Variant(name, Some(payload.into())));
    constants(&[constant]).into_iter().chain(others).collect()
}

fn records(labels: &[&'static str], columns: &[Vec<Value>]) -> Vec<Value> {
    let mut records = vec![Vec::new()];
    for (&label, column) in labels.iter().zip(columns) {
        let extend = |fields: &Vec<_>| {
            Vec::from_iter(
                column
                    .iter()
                    .map(|value| [&fields[..], &[(label, value.clone())]].concat()),
            )
        };
        records = records.iter().flat_map(extend).collect();
    }
    records.into_iter().map(Value::Record).collect()
}

/// A type, and all its values.
fn any_type(rng: &mut Rng) -> (&'static str, Vec<Value>) {
    let bools = constants(&["Tru", "Fls"]);
    let layers = |count, bottom, layer: &dyn Fn(Vec<Value>) -> Vec<Value>| {
        (0..count).fold(vec![Value::Deep(bottom)], |below, _| layer(below))
    };
    match rng.u8(..7) {
        0 => ("Bool", bools),
        1 => ("Colour", constants(&["Red", "Green", "Blue"])),
        2 => ("Option(Bool)", variants("None", "Some", bools)),
        3 => (
            "{a : Bool; b : Bool}",
            records(&["a", "b"], &[bools.clone(), bools]),
        ),
        4 => ("Nat", layers(3, "7", &|less| variants("Z", "S", less))),
        5 => (
            "Tree",
            layers(2, "Leaf", &|side| {
                variants("Leaf", "Node", records(&POSITIONS, &[side.clone(), side]))
            }),
        ),
        _ => (
            "List(Bool)",
            layers(2, "[Tru]", &|tail| {
                variants(
                    "Nil",
                    "Cons",
                    records(&["hd", "tl"], &[bools.clone(), tail]),
                )
            }),
        ),
    }
}

impl Value {
    fn text(&self) -> String {
        match self {
            Self::Variant(name, None) | Self::Deep(name) => (*name).into(),
            Self::Variant(name, Some(payload)) => format!("{name} ({})", payload.text()),
            Self::Record(fields) => record_text(fields, Self::text),
        }
    }

    /// What this value has where `other` has `part`, if it has the same constructors on the way.
    fn counterpart(&self, other: &Self, part: &Self) -> Option<&Self> {
        match (self, other) {
            _ if std::ptr::eq(other, part) => Some(self),
            (Self::Variant(name, Some(ours)), Self::Variant(same, Some(theirs)))
                if name == same =>
            {
                ours.counterpart(theirs, part)
            }
            (Self::Record(ours), Self::Record(theirs)) => ours
                .iter()
                .zip(theirs)
                .find_map(|(ours, theirs)| ours.1.counterpart(&theirs.1, part)),
            _ => None,
        }
    }
}

fn record_text<T>(fields: &[(&str, T)], text: impl Fn(&T) -> String) -> String {
    if fields.len() > 1 && fields[0].0 == "1" {
        return format!(
            "({})",
            Vec::from_iter(fields.iter().map(|field| text(&field.1))).join(", ")
        );
    }
    let fields = fields
        .iter()
        .map(|(label, field)| format!("{label} = {}", text(field)));
    format!("{{{}}}", Vec::from_iter(fields).join("; "))
}

impl Pattern {
    /// The reference: whether it matches, with the value of each variable if so.
    fn matches<'v>(&self, value: &'v Value, bound: &mut [Option<&'v Value>]) -> bool {
        match (self, value) {
            (Self::Any, _) => true,
            (Self::Variant(name, inner), Value::Variant(found, payload)) => {
                name == found
                    && inner
                        .iter()
                        .zip(payload)
                        .all(|(inner, payload)| inner.matches(payload, bound))
            }
            (Self::Record(fields), Value::Record(values)) => fields
                .iter()
                .zip(values)
                .all(|(field, value)| field.1.matches(&value.1, bound)),
            (Self::Either(left, right), _) => {
                left.matches(value, bound) || right.matches(value, bound)
            }
            (Self::As(inner, variable), _) => {
                bound[*variable] = Some(value);
                inner.matches(value, bound)
            }
            _ => unreachable!("patterns fit their type"),
        }
    }

    fn number(&self) -> Option<u32> {
        match self {
            Self::Variant("Z", _) => Some(0),
            Self::Variant("S", Some(less)) => Some(less.number()? + 1),
            _ => None,
        }
    }

    fn text(&self) -> String {
        match self {
            _ if self.number().is_some() => self.number().unwrap().to_string(),
            Self::Any => "_".into(),
            Self::Variant("Nil", _) => "[]".into(),
            Self::Variant(name, None) => (*name).into(),
            Self::Variant(name, Some(inner)) => match &**inner {
                Self::Record(cell) if *name == "Cons" => {
                    format!("({} :: {})", cell[0].1.text(), cell[1].1.text())
                }
                _ => format!("({name} {})", inner.text()),
            },
            Self::Record(fields) => record_text(fields, Self::text),
            Self::Either(left, right) => format!("({} | {})", left.text(), right.text()),
            Self::As(inner, variable) if matches!(**inner, Self::Any) => format!("x{variable}"),
            Self::As(inner, variable) => format!("({} as x{variable})", inner.text()),
        }
    }
}

struct Generator<'a> {
    rng: &'a mut Rng,
    values: &'a [Value],
    /// The chance of a wildcard, in percent.
    vagueness: u8,
}

impl<'a> Generator<'a> {
    /// A pattern that matches `part` of `whole`, and binds exactly these variables.
    fn pattern(&mut self, whole: &'a Value, part: &'a Value, variables: &[usize]) -> Pattern {
        let is_vague = !std::ptr::eq(whole, part) && chance(self.rng, self.vagueness);
        let is_leaf = is_vague || matches!(part, Value::Deep(_) | Value::Variant(_, None));
        if let [first, rest @ ..] = variables
            && (is_leaf || chance(self.rng, 10))
        {
            return Pattern::As(self.pattern(whole, part, rest).into(), *first);
        }
        let other = pick(self.rng, self.values);
        if let Some(counterpart) = other
            .counterpart(whole, part)
            .filter(|_| chance(self.rng, 12))
        {
            let mut sides = [
                self.pattern(whole, part, variables),
                self.pattern(other, counterpart, variables),
            ];
            self.rng.shuffle(&mut sides);
            let [left, right] = sides.map(Box::new);
            return Pattern::Either(left, right);
        }
        match part {
            Value::Variant(name, payload) if !is_vague => {
                let inner = payload
                    .as_ref()
                    .map(|payload| self.pattern(whole, payload, variables).into());
                Pattern::Variant(name, inner)
            }
            Value::Record(fields) if !is_vague => {
                let mut shares = vec![Vec::new(); fields.len()];
                variables
                    .iter()
                    .for_each(|&variable| shares[self.rng.usize(..fields.len())].push(variable));
                let fields = fields.iter().zip(shares);
                Pattern::Record(
                    fields
                        .map(|((label, field), share)| (*label, self.pattern(whole, field, &share)))
                        .collect(),
                )
            }
            _ => Pattern::Any,
        }
    }
}

/// A function `f` that is one match, in which each row matches a value that none above it does.
struct Sample {
    source: String,
    /// For each value, a call of `f`, and what the first row that matches gives, if one does.
    calls: Vec<(String, Option<String>)>,
}

/// Each body holds `padding` nodes more than it needs. The rows cover every value, unless there are
/// `most_rows` of them.
fn sample(rng: &mut Rng, columns: usize, most_rows: usize, padding: usize) -> Sample {
    let (types, columns): (Vec<_>, Vec<_>) = (0..columns).map(|_| any_type(rng)).unzip();
    let values = match &columns[..] {
        [only] => only.clone(),
        _ => records(&POSITIONS, &columns),
    };
    let parameters = Vec::from_iter((0..types.len()).map(|column| format!("c{column}"))).join(", ");
    let scrutinee = pick(
        rng,
        &[
            "all".into(),
            "(fun v → v) all".into(),
            format!("({parameters})"),
        ],
    )
    .clone();
    let mut source = format!(
        "{TYPES}val f : {} → ∃X.X = fun all → let ({parameters}) = all in case {scrutinee} of\n",
        types.join(" × ")
    );
    let padding = format!("let _ = ({}) in ", vec!["all"; padding].join(", "));
    let (vagueness, mut results) = (rng.u8(10..60), vec![None; values.len()]);
    for row in 0..most_rows {
        let unmatched = Vec::from_iter((0..values.len()).filter(|&index| results[index].is_none()));
        if unmatched.is_empty() {
            break;
        }
        let (value, variables) = (
            &values[*pick(rng, &unmatched)],
            Vec::from_iter(0..rng.usize(..3)),
        );
        let pattern = Generator {
            rng,
            values: &values,
            vagueness,
        }
        .pattern(value, value, &variables);
        let body = |parts: Vec<String>| format!("Row{row} ({})", parts.join(", "));
        let names = variables.iter().map(|variable| format!("x{variable}"));
        source += &format!(
            "| {} → {padding}{}\n",
            pattern.text(),
            body(names.collect())
        );
        for index in unmatched {
            let mut bound = vec![None; variables.len()];
            if pattern.matches(&values[index], &mut bound) {
                results[index] = Some(body(
                    bound.iter().map(|value| value.unwrap().text()).collect(),
                ));
            }
        }
    }
    let calls = values.iter().map(|value| format!("f ({})", value.text()));
    Sample {
        source,
        calls: calls.zip(results).collect(),
    }
}

fn small_sample(rng: &mut Rng) -> Sample {
    let (columns, most_rows) = (rng.usize(1..4), *pick(rng, &[3, 6, 500, 500]));
    sample(rng, columns, most_rows, 0)
}

impl Sample {
    fn is_complete(&self) -> bool {
        self.calls.iter().all(|call| call.1.is_some())
    }

    /// Runs some calls. Only a match with a gap may be refused, or get stuck where a row matches.
    fn compare(&self, rng: &mut Rng, trial: &mut Trial) -> Result<(), String> {
        match trial.add(&self.source) {
            Err(error) if self.is_complete() || !error.to_string().contains("never match") => {
                return Err(error.to_string());
            }
            Err(_) => return Ok(()),
            Ok(()) => trial.run(100).map_err(|stop| stop.to_string())?,
        }
        for (call, result) in rng.choose_multiple(&self.calls, 40) {
            let expected = result
                .as_ref()
                .map(|result| trial.value_of(result).unwrap());
            let found = trial.value_of(call).ok();
            if found != expected && (found.is_some() || self.is_complete()) {
                return Err(format!("{call} gives {found:?}, not {expected:?}"));
            }
        }
        Ok(())
    }

    fn finding(&self, result: Result<(), String>) -> Option<String> {
        result
            .err()
            .map(|fault| format!("{fault}\n{:.3000}", self.source))
    }
}

#[test]
fn the_first_row_that_matches_wins() {
    let findings = trials(200, |rng| {
        let sample = small_sample(rng);
        sample.finding(sample.compare(rng, &mut Trial::new()))
    });
    assert_none(findings.into_iter().flatten());
}

#[test]
fn complete_matches_are_proved_and_no_others() {
    let outcomes = trials(200, |rng| {
        let (sample, mut trial) = (small_sample(rng), Trial::new());
        let is_proved = trial.add(&sample.source).is_ok() && trial.certify().unwrap();
        (sample.is_complete(), is_proved, sample.source)
    });
    let (complete, gapped): (Vec<_>, Vec<_>) = outcomes.into_iter().partition(|outcome| outcome.0);
    assert!(complete.len().min(gapped.len()) > 20);
    assert_none(
        gapped
            .into_iter()
            .filter(|outcome| outcome.1)
            .map(|outcome| outcome.2),
    );

    let unproved = complete.into_iter().filter(|outcome| !outcome.1);
    assert_none(unproved.map(|outcome| outcome.2));
}

#[test]
fn shared_bodies_and_subtrees_change_no_result() {
    let findings = trials(12, |rng| {
        let (columns, padding) = *pick(rng, &[(3, 1_000), (4, 100), (5, 0)]);
        let sample = sample(rng, columns, 500, padding);
        sample.finding(sample.compare(rng, &mut Trial::new()))
    });
    assert_none(findings.into_iter().flatten());
}
