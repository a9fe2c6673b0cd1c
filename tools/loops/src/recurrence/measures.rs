//! Measures of data. Each counts some constructors, so it is linear in the measures of the parts.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_linear::Affine;

use super::clauses::{Atom, System};
use super::sorts::{Productions, Sort, Sorts};
use crate::budget::{Bounded, Fuel};
use crate::values::{Head, Label, Value, Values};

/// The most measures of one argument.
const MOST_MEASURES: usize = 5;

/// What a step through a sort or a value costs, in integer operations.
const COST_OF_STEP: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// The sorts alone.
    None,
    /// The length of a recursive value, and the constructor of any other.
    Lengths,
    /// How often each constructor occurs, in the elements of a list too.
    Counts,
}

/// The constructors that are counted, each at one sort.
pub type Measure = Vec<(Sort, Label)>;

/// The unknowns of one clause: each is a measure of a variable.
pub type Columns<'m> = IndexSet<(Value, &'m Measure), FxBuildHasher>;

pub struct Measures<'a> {
    system: &'a System,
    /// For each sort, those that its parts can have, however deep.
    below: FxHashMap<Sort, BTreeSet<Sort>>,
    /// For each predicate, its measures, each with the position of its argument.
    pub of_predicates: Vec<Vec<(usize, Measure)>>,
}

impl<'a> Measures<'a> {
    pub fn new(system: &'a System, family: Family, fuel: &Fuel) -> Bounded<Self> {
        let mut measures = Self {
            system,
            below: FxHashMap::default(),
            of_predicates: vec![Vec::new(); system.signatures.len()],
        };
        if family == Family::None {
            return Ok(measures);
        }
        for (predicate, signature) in system.signatures.iter().enumerate() {
            for (position, &sort) in signature.sorts.iter().enumerate() {
                let sort = system.sorts.root(sort);
                measures.survey(sort, fuel)?;
                let chosen = measures.choose(sort, family, fuel)?.into_iter();
                measures.of_predicates[predicate].extend(chosen.map(|it| (position, it)));
            }
        }
        Ok(measures)
    }

    /// Fills in `below`, for a sort and for those of its parts.
    fn survey(&mut self, sort: Sort, fuel: &Fuel) -> Bounded<()> {
        let mut pending = vec![sort];
        while let Some(sort) = pending.pop() {
            if !self.below.contains_key(&sort) {
                let below = descendants(&self.system.sorts, sort, fuel)?;
                self.below.insert(sort, below);
                pending.extend(self.system.sorts.parts(sort));
            }
        }
        Ok(())
    }

    fn reaches(&self, from: Sort, to: Sort) -> bool {
        from == to || self.below[&from].contains(&to)
    }

    /// The constructors of a sort: those that can hold a value of that sort again, and the others.
    fn constructors(&self, sort: Sort) -> [Measure; 2] {
        let mut found = [Measure::new(), Measure::new()];
        if let Productions::Variants(payloads) = self.system.sorts.productions(sort) {
            for (&label, &payload) in payloads {
                let is_recursive = self.reaches(self.system.sorts.root(payload), sort);
                found[usize::from(!is_recursive)].push((sort, label));
            }
        }
        found
    }

    fn choose(&self, root: Sort, family: Family, fuel: &Fuel) -> Bounded<Vec<Measure>> {
        let mut chosen = IndexSet::<Measure, FxBuildHasher>::default();
        let mut sorts = IndexSet::<Sort, FxBuildHasher>::from_iter([root]);
        let mut next = 0;
        while let Some(&sort) = sorts
            .get_index(next)
            .filter(|_| chosen.len() < MOST_MEASURES)
        {
            fuel.burn(COST_OF_STEP * (1 + self.below[&sort].len()))?;
            let [recursive, base] = self.constructors(sort);
            let cycle = self.below[&sort]
                .iter()
                .filter(|&&it| self.reaches(it, sort));
            let length: Measure = cycle
                .flat_map(|&it| self.constructors(it)[0].clone())
                .collect();
            if family == Family::Counts || length.is_empty() {
                sorts.extend(self.system.sorts.parts(sort));
            }
            match family {
                Family::Counts => chosen.extend(recursive.into_iter().map(|it| vec![it])),
                _ => chosen.extend((!length.is_empty()).then_some(length)),
            }
            // One base constructor is told by the absence of the others.
            chosen.extend(base.into_iter().skip(1).map(|it| vec![it]));
            next += 1;
        }
        Ok(chosen.into_iter().take(MOST_MEASURES).collect())
    }

    /// The measures of an atom's arguments, in terms of those of their variables.
    pub fn forms<'m>(
        &'m self,
        values: &Values,
        atom: &Atom,
        columns: &mut Columns<'m>,
        fuel: &Fuel,
    ) -> Bounded<Vec<Affine>> {
        let sorts = &self.system.signatures[atom.predicate].sorts;
        let form = |&(position, ref measure): &'m (usize, Measure)| {
            let argument = (atom.arguments[position], sorts[position]);
            self.form(values, argument, measure, columns, fuel)
        };
        self.of_predicates[atom.predicate]
            .iter()
            .map(form)
            .collect()
    }

    fn form<'m>(
        &self,
        values: &Values,
        argument: (Value, Sort),
        measure: &'m Measure,
        columns: &mut Columns<'m>,
        fuel: &Fuel,
    ) -> Bounded<Affine> {
        let sorts = &self.system.sorts;
        let (mut form, mut pending) = (Affine::number(0), vec![argument]);
        while let Some((value, sort)) = pending.pop() {
            fuel.burn(COST_OF_STEP)?;
            let (sort, parts) = (sorts.root(sort), values.parts(value).iter().copied());
            if !measure.iter().any(|counted| self.reaches(sort, counted.0)) {
                continue;
            }
            match (values.head(value), sorts.productions(sort)) {
                (Head::Variant(label), Productions::Variants(payloads))
                    if payloads.contains_key(&label) =>
                {
                    form = form.shifted(measure.contains(&(sort, label)).into())?;
                    pending.extend(parts.zip([payloads[&label]]));
                }
                (Head::Record(_), Productions::Record(_, fields)) => {
                    pending.extend(parts.zip(fields.iter().copied()))
                }
                _ => {
                    let column = columns.insert_full((value, measure)).0;
                    form = form.plus(1, &Affine::variable(column))?;
                }
            }
        }
        Ok(form)
    }
}

fn descendants(sorts: &Sorts, sort: Sort, fuel: &Fuel) -> Bounded<BTreeSet<Sort>> {
    let (mut found, mut pending) = (BTreeSet::new(), sorts.parts(sort));
    while let Some(part) = pending.pop() {
        fuel.burn(4 * COST_OF_STEP)?;
        if found.insert(part) {
            pending.extend(sorts.parts(part));
        }
    }
    Ok(found)
}
