//! Fitting linear equations to a term that counts something in one variable.
//!
//! Each sum below the variable's sort gets a function: what the term gives when a value of that sum
//! is put into the first place where it matters. Each constructor then gets a constant, and a weight
//! for each part, from changing one part at a time. The equations must hold of all the samples.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use subcert_certificate::current::NodeId;

use super::samples::{Sample, build, leaves, samples};
use crate::program::{Form, Interpreter, SortId, Sorts};
use crate::shapes::{Reading, Weighted, Weights};
use crate::support::{Label, Outcome, Stop};

/// A value of the variable with a hole: the parts at each level, and which of them leads on.
#[derive(Clone, Default)]
struct Hole(Vec<Level>);

#[derive(Clone)]
struct Level {
    /// There is none at the top, which is the variable itself.
    constructor: Option<(SortId, Label)>,
    parts: Vec<Rc<Sample>>,
    place: usize,
}

/// `(the term at a hole − least) / scale`
#[derive(Clone)]
struct Function {
    hole: Hole,
    least: i64,
    scale: i64,
}

struct Scales<'s, 'i> {
    interpreter: &'s mut Interpreter<'i>,
    sorts: &'s Sorts,
    /// The term, the index of its variable, and the sort of that.
    term: (NodeId, usize, SortId),
    samples: FxHashMap<SortId, Vec<Rc<Sample>>>,
    functions: Vec<(SortId, Function)>,
}

/// The weights, which are to be at `position` among all, and the term over the measures that they give.
pub fn weigh(
    interpreter: &mut Interpreter,
    sorts: &Sorts,
    (term, index): (NodeId, usize),
    sort: SortId,
    position: usize,
) -> Outcome<(Weights, Reading)> {
    let (term, samples) = ((term, index, sort), samples(sorts, sort));
    let mut scales = Scales {
        interpreter,
        sorts,
        term,
        samples,
        functions: Vec::new(),
    };
    let whole = Function {
        hole: Hole::default(),
        least: 0,
        scale: 1,
    };
    let equation = scales.equation(&whole, None, sort)?;
    let (mut weights, mut fitted) = (Weights::default(), 0);
    while let Some((sum, function)) = scales.functions.get(fitted).cloned() {
        let Form::Sum(constructors) = &sorts[sum] else {
            break;
        };
        for &(label, payload) in constructors {
            let own = scales.equation(&function, Some((sum, label)), payload)?;
            (own.constant >= 0).then_some(()).ok_or(Stop::Unsupported)?;
            weights.insert((sum, label), own);
        }
        fitted += 1;
    }
    for (sum, function) in scales.functions.clone() {
        for sample in scales.samples[&sum].clone() {
            let equation = &weights[&(sum, sample.label)];
            let own = scales.value(&function, &sample)?;
            scales.confirm(equation, &sample.parts, own)?;
        }
    }
    let largest = leaves(sorts, sort)
        .into_iter()
        .filter_map(|it| scales.samples.get(&it)?.last().cloned());
    let largest = Vec::from_iter(largest);
    let own = scales.count(&largest)?;
    scales.confirm(&equation, &largest, own)?;
    Ok((
        weights,
        Reading {
            weights: position,
            equation,
        },
    ))
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Scales<'_, '_> {
    /// What the term gives for a variable with these parts.
    fn count(&mut self, parts: &[Rc<Sample>]) -> Outcome<i64> {
        let (term, index, sort) = self.term;
        let value = build(self.interpreter, self.sorts, sort, &mut parts.iter())?;
        self.interpreter.count(term, Some((index, value)))
    }

    /// What the term gives with a sample in a hole.
    fn at(&mut self, hole: &Hole, sample: &Rc<Sample>) -> Outcome<i64> {
        let mut inner = sample.clone();
        for level in hole.0.iter().rev() {
            let mut parts = level.parts.clone();
            parts[level.place] = inner;
            let Some((sum, label)) = level.constructor else {
                return self.count(&parts);
            };
            inner = Rc::new(Sample { sum, label, parts });
        }
        Err(Stop::Unsupported)
    }

    fn value(&mut self, function: &Function, sample: &Rc<Sample>) -> Outcome<i64> {
        Ok((self.at(&function.hole, sample)? - function.least) / function.scale)
    }

    fn function_of(&self, sum: SortId) -> Option<Function> {
        self.functions
            .iter()
            .find(|it| it.0 == sum)
            .map(|it| it.1.clone())
    }

    /// Gives a sum the function of this hole, unless it has one or nothing depends on the hole.
    fn define(&mut self, sum: SortId, hole: &Hole) -> Outcome<Option<Function>> {
        if let Some(known) = self.function_of(sum) {
            return Ok(Some(known));
        }
        let values = self.samples[&sum]
            .clone()
            .into_iter()
            .map(|it| self.at(hole, &it));
        let values = values.collect::<Outcome<Vec<_>>>()?;
        let least = values.iter().copied().min().unwrap_or(0);
        let scale = values
            .iter()
            .fold(0, |scale, value| gcd(scale, value - least));
        // Sums that hold one another have equations in each other's values, so they share a scale.
        let is_alone = |&it: &SortId| it == sum || !matches!(self.sorts[it], Form::Sum(_));
        let is_scaled = self.sorts.component(sum).iter().all(is_alone);
        let function = (scale > 0).then(|| Function {
            hole: hole.clone(),
            least,
            scale: if is_scaled { scale } else { 1 },
        });
        self.functions.extend(function.clone().map(|it| (sum, it)));
        Ok(function)
    }

    /// The equation of a function at one constructor, or of the term at the variable.
    fn equation(
        &mut self,
        function: &Function,
        constructor: Option<(SortId, Label)>,
        payload: SortId,
    ) -> Outcome<Weighted> {
        let sums = leaves(self.sorts, payload);
        let parts = sums
            .iter()
            .map(|sum| Some(self.samples.get(sum)?[0].clone()));
        let parts = parts.collect::<Option<Vec<_>>>().ok_or(Stop::Unsupported)?;
        let base = match constructor {
            Some((sum, label)) => self.value(
                function,
                &Rc::new(Sample {
                    sum,
                    label,
                    parts: parts.clone(),
                }),
            )?,
            None => self.count(&parts)?,
        };
        let mut equation = Weighted {
            constant: base,
            parts: Vec::new(),
        };
        for (place, &sum) in sums.iter().enumerate() {
            let mut here = function.clone();
            here.hole.0.push(Level {
                constructor,
                parts: parts.clone(),
                place,
            });
            let mut weight = 0;
            if let Some(own) = self.define(sum, &here.hole)? {
                let first = self.value(&own, &parts[place])?;
                for sample in self.samples[&sum].clone() {
                    let step = self.value(&own, &sample)? - first;
                    if step != 0 {
                        weight = (self.value(&here, &sample)? - base) / step;
                        break;
                    }
                }
                equation.constant -= weight * first;
            }
            (weight >= 0 || constructor.is_none())
                .then_some(())
                .ok_or(Stop::Unsupported)?;
            equation.parts.push((sum, weight));
        }
        Ok(equation)
    }

    fn confirm(&mut self, equation: &Weighted, parts: &[Rc<Sample>], expected: i64) -> Outcome<()> {
        let mut total = equation.constant;
        for (&(sum, weight), part) in equation.parts.iter().zip(parts) {
            if let Some(function) = self.function_of(sum).filter(|_| weight != 0) {
                total += weight * self.value(&function, part)?;
            }
        }
        (total == expected).then_some(()).ok_or(Stop::Unsupported)
    }
}
