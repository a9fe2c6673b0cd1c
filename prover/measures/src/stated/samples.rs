//! Small values of a sort.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::program::{Datum, DatumId, Form, Interpreter, SortId, Sorts};
use crate::support::{Label, Outcome, Stop, relabel};

/// How often each sample is put into every place of every constructor.
const ROUNDS: usize = 4;

/// How many samples of a part are tried in one place.
const MOST_PER_PLACE: usize = 3;

/// A value of a sum.
pub struct Sample {
    pub sum: SortId,
    pub label: Label,
    /// One for each of the [`leaves`] of its payload.
    pub parts: Vec<Rc<Sample>>,
}

/// The sums in a sort that are below records only, as measures number them.
pub fn leaves(sorts: &Sorts, sort: SortId) -> Vec<SortId> {
    fn add(sorts: &Sorts, sort: SortId, around: &mut Vec<SortId>, found: &mut Vec<SortId>) {
        match sorts[sort] {
            Form::Sum(_) => found.push(sort),
            Form::Product { .. } if !around.contains(&sort) && !sorts.is_coinductive(sort) => {
                around.push(sort);
                sorts[sort]
                    .parts()
                    .into_iter()
                    .for_each(|part| add(sorts, part, around, found));
                around.pop();
            }
            _ => {}
        }
    }
    let mut found = Vec::new();
    add(sorts, sort, &mut Vec::new(), &mut found);
    found
}

/// Samples of each sum below a sort, the least first. A sum has none if it has no finite value.
pub fn samples(sorts: &Sorts, sort: SortId) -> FxHashMap<SortId, Vec<Rc<Sample>>> {
    let mut constructors = Vec::new();
    for sum in [sort]
        .into_iter()
        .chain(sorts.below(sort).into_iter().filter(|&it| it != sort))
    {
        if let Form::Sum(own) = &sorts[sum] {
            constructors.extend(
                own.iter()
                    .map(|&(label, payload)| (sum, label, leaves(sorts, payload))),
            );
        }
    }
    let mut all = FxHashMap::<SortId, Vec<Rc<Sample>>>::default();
    let least = |all: &FxHashMap<_, Vec<Rc<Sample>>>, leaves: &[SortId]| {
        leaves
            .iter()
            .map(|leaf| Some(all.get(leaf)?[0].clone()))
            .collect::<Option<Vec<_>>>()
    };
    let mut pending = Vec::from_iter(&constructors);
    while let Some((position, parts)) =
        (0..pending.len()).find_map(|it| Some((it, least(&all, &pending[it].2)?)))
    {
        let &(sum, label, _) = pending.remove(position);
        all.entry(sum)
            .or_default()
            .push(Rc::new(Sample { sum, label, parts }));
    }
    for _ in 0..ROUNDS {
        let earlier = all.clone();
        for &(sum, label, ref leaves) in &constructors {
            let Some(base) = least(&earlier, leaves) else {
                continue;
            };
            let (own, mut every) = (all.entry(sum).or_default(), base.clone());
            for (place, leaf) in leaves.iter().enumerate() {
                let others = &earlier[leaf][1..];
                for part in others
                    .iter()
                    .rev()
                    .step_by(others.len().div_ceil(MOST_PER_PLACE).max(1))
                {
                    let mut parts = base.clone();
                    (parts[place], every[place]) = (part.clone(), others[others.len() - 1].clone());
                    own.push(Rc::new(Sample { sum, label, parts }));
                }
            }
            own.extend((leaves.len() > 1).then(|| {
                Rc::new(Sample {
                    sum,
                    label,
                    parts: every,
                })
            }));
        }
    }
    all
}

/// A value of a sort with these values at its leaves, and the unit for all that is not measured.
pub fn build(
    interpreter: &mut Interpreter,
    sorts: &Sorts,
    sort: SortId,
    parts: &mut dyn Iterator<Item = &Rc<Sample>>,
) -> Outcome<DatumId> {
    let datum = match &sorts[sort] {
        Form::Sum(_) => {
            let sample = parts.next().ok_or(Stop::Unsupported)?;
            let payload = sorts
                .part(sample.sum, sample.label)
                .ok_or(Stop::Unsupported)?;
            Datum::Variant(
                sample.label,
                build(interpreter, sorts, payload, &mut sample.parts.iter())?,
            )
        }
        Form::Product { fields, .. } if !leaves(sorts, sort).is_empty() => {
            Datum::Record(relabel(fields, |&field| {
                build(interpreter, sorts, field, parts)
            })?)
        }
        _ => Datum::Record(Vec::new()),
    };
    Ok(interpreter.datum(datum))
}
