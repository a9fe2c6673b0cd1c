//! Families: the sums that are defined together, and the measures that they share.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use subcert_linear::{Affine, Fuel};

use super::extremes::Exception;
use super::measure::{
    self, Equation, Extra, Extras, Layout, Leaf, Meaning, Measure, Reading, Weights,
};
use super::slots::{Slot, is_signed, slot_equation, slots_of};
use super::{Case, Relation, Shape, substitute_all, variables};
use crate::program::{Form, SortId, Sorts};
use crate::support::{Arena, Label, Outcome, Stop, deeper, ids, labelled};

/// A sum that is not recursive has no measures if it has more constructors, as characters do.
const MOST_TAGS: usize = 12;

ids!(FamilyId);

pub struct Family {
    pub sums: Vec<SortId>,
    pub(super) measures: Vec<Measure>,
    meanings: Vec<Meaning>,
    slots: Vec<Slot>,
}

pub struct Constructor {
    /// A template. A part that no equation mentions is plain.
    pub payload: Shape,
    /// The measures of the value, over those of the payload.
    pub equations: Vec<Affine>,
    /// Only the cell of a list with an extreme has one.
    pub exception: Option<Exception>,
}

impl Constructor {
    /// Its equations, each after the constraints on the payload under which they hold.
    pub fn branches(&self) -> Vec<(Vec<Affine>, &[Affine])> {
        let Some(Exception { tests, equations }) = &self.exception else {
            return vec![(Vec::new(), &self.equations)];
        };
        let failing = |at: usize| [&tests[..at], &[tests[at].complement()]].concat();
        let usual = (0..tests.len()).map(|at| (failing(at), &self.equations[..]));
        usual.chain([(tests.clone(), &equations[..])]).collect()
    }
}

/// What the cases of a summary are told apart by, in one index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Its value, among so many.
    Tag(usize),
    /// Whether it is 0.
    Length,
    /// The positive or the negative part of an integer. Nothing is told apart by it.
    Signed,
    Other,
}

/// The measures that one attempt uses. Families are made as their sorts are met.
pub struct Measures {
    extras: Extras,
    /// Those of the claim's annotations. They must be given before any family is made.
    pub weights: Vec<Weights>,
    /// By [`Extra`], the most candidates that a family has had.
    pub candidates: [usize; Extra::ALL.len()],
    pub families: Arena<FamilyId, Family>,
    by_sum: FxHashMap<SortId, Option<FamilyId>>,
    constructors: FxHashMap<SortId, Vec<(Label, Constructor)>>,
    templates: FxHashMap<SortId, Shape>,
    unfoldings: FxHashMap<SortId, Rc<Relation>>,
}

impl Measures {
    pub fn new(extras: Extras) -> Self {
        Self {
            extras,
            weights: Vec::new(),
            candidates: Default::default(),
            families: Arena::default(),
            by_sum: FxHashMap::default(),
            constructors: FxHashMap::default(),
            templates: FxHashMap::default(),
            unfoldings: FxHashMap::default(),
        }
    }

    /// The shape that shows all the measures of a sort.
    pub fn template(&mut self, sorts: &Sorts, sort: SortId) -> Outcome<Shape> {
        if !self.templates.contains_key(&sort) {
            let mut measured = |sum| Ok(self.family(sorts, sum)?.map(|it| self.width(it)));
            let template = template_by(sorts, sort, &mut Vec::new(), &mut measured)?;
            self.templates.insert(sort, template.numbered(&mut 0));
        }
        Ok(self.templates[&sort].clone())
    }

    /// Whether some lists of this attempt may have an extreme.
    pub fn has_extremes(&self) -> bool {
        (self.extras.iter()).any(|it| matches!(it.0, Extra::Greatest | Extra::Least))
    }

    pub fn width(&self, family: FamilyId) -> usize {
        self.families[family].measures.len()
    }

    /// The family of a sum that some shape has as data.
    pub fn family_of(&self, sum: SortId) -> FamilyId {
        self.by_sum[&sum].expect("data has a family")
    }

    /// The constructors of a sum that some shape has as data.
    pub fn constructors(&self, sum: SortId) -> &[(Label, Constructor)] {
        &self.constructors[&sum]
    }

    pub fn constructor(&self, sum: SortId, label: Label) -> Outcome<&Constructor> {
        labelled(self.constructors(sum), label).ok_or(Stop::Unsupported)
    }

    /// The role of each index of a template.
    pub fn roles(&self, template: &Shape) -> Vec<Role> {
        match template {
            Shape::Data(sum, _) => {
                let family = &self.families[self.family_of(*sum)];
                let role = |measure: &Measure| match measure {
                    &Measure::Slot(slot) if family.slots[slot].owner.is_some() => Role::Signed,
                    Measure::Tag => Role::Tag(self.constructors(*sum).len()),
                    Measure::Length => Role::Length,
                    _ => Role::Other,
                };
                family.measures.iter().map(role).collect()
            }
            Shape::Record { fields, .. } => {
                fields.iter().flat_map(|it| self.roles(&it.1)).collect()
            }
            _ => vec![Role::Other; template.width()],
        }
    }

    /// What each index of a template of data stands for.
    pub fn meanings(&self, template: &Shape) -> Vec<Meaning> {
        match template {
            Shape::Data(sum, _) => self.families[self.family_of(*sum)].meanings.clone(),
            Shape::Record { fields, .. } => {
                fields.iter().flat_map(|it| self.meanings(&it.1)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A form over the indices of a template. It bounds one measure of each value stored there.
    pub fn bound(&self, template: &Shape, stored: Meaning) -> Outcome<Option<Affine>> {
        let mut bound = None;
        for (index, meaning) in self.meanings(template).into_iter().enumerate() {
            if measure::includes(meaning, stored) {
                let sum = bound.unwrap_or(Affine::number(0));
                bound = Some(sum.plus(1, &Affine::variable(index))?);
            }
        }
        Ok(bound)
    }

    /// The indices that a value of this shape has in a template. It must show them all.
    pub fn indices(&self, shape: &Shape, template: &Shape) -> Outcome<Vec<Affine>> {
        match (shape, template) {
            (_, Shape::Plain(_) | Shape::Variant(_)) => Ok(Vec::new()),
            (Shape::Neutral, _) => Ok(vec![Affine::number(0); template.width()]),
            (Shape::Data(own, indices), Shape::Data(sum, _)) if own == sum => Ok(indices.clone()),
            (Shape::Function(own, indices), Shape::Function(contract, _)) if own == contract => {
                Ok(indices.clone())
            }
            (Shape::Variant(only), Shape::Data(sum, _)) if only.len() == 1 => {
                let constructor = self.constructor(*sum, only[0].0)?;
                // Only a path tells which equations hold, and `settle` has made such a value data.
                if constructor.exception.is_some() {
                    return Err(Stop::Unsupported);
                }
                let payload = deeper(|| self.indices(&only[0].1, &constructor.payload))?;
                substitute_all(&constructor.equations, &payload)
            }
            (Shape::Record { fields: own, .. }, Shape::Record { fields, .. }) => {
                let mut indices = Vec::new();
                for (label, field) in fields {
                    let own = labelled(own, *label).ok_or(Stop::Unsupported)?;
                    indices.extend(self.indices(own, field)?);
                }
                Ok(indices)
            }
            _ => Err(Stop::Unsupported),
        }
    }

    /// A stated count, over the indices of its variable's template.
    pub fn read(&self, template: &Shape, reading: &Reading) -> Outcome<Affine> {
        let (mut form, mut start) = (Affine::new(reading.equation.constant, [])?, 0);
        for &(sum, weight) in &reading.equation.parts {
            let family = self.by_sum.get(&sum).copied().flatten();
            let meanings = family.map_or(&[][..], |it| &self.families[it].meanings);
            if weight != 0 {
                let index =
                    measure::stated_index(meanings, reading.weights).ok_or(Stop::Unsupported)?;
                form = form.plus(weight, &Affine::variable(start + index))?;
            }
            start += meanings.len();
        }
        (start == template.width())
            .then_some(form)
            .ok_or(Stop::Unsupported)
    }

    /// The relation from the measures of a value to its constructor and payload.
    pub fn unfolding(&mut self, sum: SortId, fuel: &Fuel) -> Outcome<Rc<Relation>> {
        if let Some(known) = self.unfoldings.get(&sum) {
            return Ok(known.clone());
        }
        let Family {
            measures, slots, ..
        } = &self.families[self.family_of(sum)];
        let (inputs, mut cases) = (measures.len(), Vec::new());
        for (position, (label, constructor)) in self.constructors(sum).iter().enumerate() {
            let outputs = variables(inputs..inputs + constructor.payload.width());
            for (guards, equations) in constructor.branches() {
                let mut constraints = substitute_all(&guards, &outputs)?;
                for (input, equation) in equations.iter().enumerate() {
                    let excess =
                        Affine::variable(input).plus(-1, &equation.substitute(&outputs)?)?;
                    // A tag past the last and an unused slot are allowed, or only `abort` would have them.
                    let may_exceed = match measures[input] {
                        Measure::Tag => position + 1 == self.constructors(sum).len(),
                        Measure::Slot(slot) => equation.width() == 0 && slots[slot].owner.is_none(),
                        _ => false,
                    };
                    constraints.extend((!may_exceed).then(|| excess.negated()));
                    constraints.push(excess);
                }
                let shape = Shape::Variant(vec![(*label, constructor.payload.clone())]);
                cases.push(Case::solve(inputs, shape, &constraints, fuel)?);
            }
        }
        let relation = Rc::new(Relation::new(inputs, cases, fuel)?);
        self.unfoldings.insert(sum, relation.clone());
        Ok(relation)
    }

    fn family(&mut self, sorts: &Sorts, sum: SortId) -> Outcome<Option<FamilyId>> {
        if let Some(&known) = self.by_sum.get(&sum) {
            return Ok(known);
        }
        let component = sorts.component(sum);
        let is_arrow = |&member: &SortId| matches!(sorts[member], Form::Arrow(..));
        let is_measured = match component.is_empty() {
            true => (1..=MOST_TAGS).contains(&sorts[sum].parts().len()),
            false => !component.iter().any(is_arrow) && !sorts.is_coinductive(sum),
        };
        let is_sum = |&member: &SortId| matches!(sorts[member], Form::Sum(_));
        let mut sums = Vec::from_iter(component.iter().copied().filter(is_sum));
        sums.extend(component.is_empty().then_some(sum));
        let family = match is_measured {
            true => Some(self.new_family(sorts, &sums, !component.is_empty())?),
            false => None,
        };
        self.by_sum
            .extend(sums.iter().map(|&member| (member, family)));
        Ok(family)
    }

    fn new_family(
        &mut self,
        sorts: &Sorts,
        sums: &[SortId],
        is_recursive: bool,
    ) -> Outcome<FamilyId> {
        let mut layouts = Vec::new();
        for &sum in sums {
            let Form::Sum(constructors) = &sorts[sum] else {
                continue;
            };
            for (position, &(label, payload)) in constructors.iter().enumerate() {
                let (place, leaves) = ((sum, label), self.leaves(sorts, sums, payload)?);
                layouts.push(Layout {
                    place,
                    position,
                    leaves,
                });
            }
        }
        let slots = if is_recursive {
            Vec::new()
        } else {
            slots_of(&layouts)
        };
        let mut measures = match is_recursive {
            true => self.measures_for(&layouts),
            false => (!is_signed(&layouts))
                .then_some(Measure::Tag)
                .into_iter()
                .chain((0..slots.len()).map(Measure::Slot))
                .collect(),
        };
        let stated = self
            .weights
            .iter()
            .enumerate()
            .filter(|it| measure::is_new(&layouts, it.1));
        measures.extend(stated.map(|it| Measure::Stated(it.0)));
        for layout in &layouts {
            let equation = |(index, &measure): (usize, &Measure)| match measure {
                Measure::Slot(slot) => Some(slot_equation(layout, &slots, slot)),
                Measure::Stated(it) => layout.stated_equation((it, &self.weights[it]), index),
                _ => Some(layout.equation(measure, index)),
            };
            let equations: Option<Vec<_>> = measures.iter().enumerate().map(equation).collect();
            let equations = equations.ok_or(Stop::Unsupported)?;
            let mut constructor = constructor(sorts, layout, &equations)?;
            for (index, measure) in measures.iter().enumerate() {
                if let &Measure::Extreme(side, _) = measure {
                    constructor.exception =
                        Exception::of_cell(&constructor.equations, index, side)?;
                }
            }
            let (sum, label) = layout.place;
            self.constructors
                .entry(sum)
                .or_default()
                .push((label, constructor));
        }
        let family = self.families.push(Family {
            sums: sums.to_vec(),
            measures,
            meanings: Vec::new(),
            slots: slots.clone(),
        });
        let meaning = |&measure: &Measure| match measure {
            Measure::Slot(slot) => slots[slot].meaning,
            _ => (family, measure),
        };
        self.families[family].meanings =
            self.families[family].measures.iter().map(meaning).collect();
        Ok(family)
    }

    fn measures_for(&mut self, layouts: &[Layout]) -> Vec<Measure> {
        let mut measures = vec![Measure::Length];
        for extra in Extra::ALL {
            let all = measure::candidates(layouts, extra);
            self.candidates[extra as usize] = all.len().max(self.candidates[extra as usize]);
            let chosen = self.extras.iter().filter(|it| it.0 == extra);
            measures.extend(chosen.filter_map(|it| all.get(it.1)));
        }
        measures
    }

    fn leaves(&mut self, sorts: &Sorts, own: &[SortId], payload: SortId) -> Outcome<Vec<Leaf>> {
        let mut leaves = Vec::new();
        template_by(sorts, payload, &mut Vec::new(), &mut |sum| {
            leaves.push(match own.contains(&sum) {
                true => Leaf::Own,
                false => Leaf::Foreign(match deeper(|| self.family(sorts, sum))? {
                    Some(family) => self.families[family].meanings.clone(),
                    None => Vec::new(),
                }),
            });
            Ok(None)
        })?;
        Ok(leaves)
    }
}

/// A shape with data for each sum, below records only, that `measured` gives a width. Its indices
/// are still to be numbered.
fn template_by(
    sorts: &Sorts,
    sort: SortId,
    around: &mut Vec<SortId>,
    measured: &mut dyn FnMut(SortId) -> Outcome<Option<usize>>,
) -> Outcome<Shape> {
    let shape = match sorts[sort] {
        Form::Sum(_) => Shape::Data(sort, variables(0..measured(sort)?.unwrap_or(0))),
        Form::Product {
            ref fields,
            extensible,
        } if !around.contains(&sort) && !sorts.is_coinductive(sort) => {
            around.push(sort);
            let fields =
                crate::support::relabel(fields, |&it| template_by(sorts, it, around, measured))?;
            around.pop();
            Shape::Record { fields, extensible }
        }
        _ => Shape::Plain(sort),
    };
    Ok(if shape.width() == 0 {
        Shape::Plain(sort)
    } else {
        shape
    })
}

fn constructor(sorts: &Sorts, layout: &Layout, equations: &[Equation]) -> Outcome<Constructor> {
    let is_used = |leaf| {
        equations
            .iter()
            .flat_map(|it| &it.terms)
            .any(|term| term.1 == leaf)
    };
    let width = |(leaf, kind): (usize, &Leaf)| match kind {
        Leaf::Own => equations.len(),
        Leaf::Foreign(meanings) if is_used(leaf) => meanings.len(),
        Leaf::Foreign(_) => 0,
    };
    let widths = Vec::from_iter(layout.leaves.iter().enumerate().map(width));
    let (sum, label) = layout.place;
    let payload = sorts.part(sum, label).ok_or(Stop::Unsupported)?;
    let mut each = widths.iter();
    let payload = template_by(sorts, payload, &mut Vec::new(), &mut |_| {
        Ok(each.next().copied())
    })?;
    let form = |equation: &Equation| {
        let add = |sum: Affine, &(weight, leaf, index): &(i64, usize, usize)| {
            sum.plus(
                weight,
                &Affine::variable(widths[..leaf].iter().sum::<usize>() + index),
            )
        };
        Ok(equation
            .terms
            .iter()
            .try_fold(Affine::new(equation.constant, [])?, add)?)
    };
    Ok(Constructor {
        payload: payload.numbered(&mut 0),
        equations: equations.iter().map(form).collect::<Outcome<_>>()?,
        exception: None,
    })
}
