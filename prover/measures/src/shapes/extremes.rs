//! The greatest and the least element of a list: the only measures whose equation has cases.
//!
//! The extreme of a list is its head, unless its tail has elements and a more extreme one. That
//! of the empty list is 0, and plays no part in the lists that end with it.

use subcert_linear::Affine;

use super::measure::{Layout, Meaning, Measure};
use super::{FamilyId, Measures, Shape};
use crate::support::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Greatest,
    Least,
}

impl Side {
    /// That `value` does not go past `bound`.
    pub fn within(self, value: &Affine, bound: &Affine) -> Outcome<Affine> {
        Ok(match self {
            Side::Greatest => bound.plus(-1, value)?,
            Side::Least => value.plus(-1, bound)?,
        })
    }
}

/// The families of which each element of a list holds just one length. Any other type has none.
pub fn candidates(layouts: &[Layout]) -> Vec<FamilyId> {
    let is_end = |layout: &Layout| layout.leaves.is_empty();
    let cell = match layouts {
        [end, cell] | [cell, end] if is_end(end) && cell.own().count() == 1 => cell,
        _ => return Vec::new(),
    };
    let lengths = cell.foreign().filter(|it| it.2.1 == Measure::Length);
    let families = Vec::from_iter(lengths.map(|it| it.2.0));
    let is_alone = |family: &&FamilyId| families.iter().filter(|it| it == family).count() == 1;
    families.iter().filter(is_alone).copied().collect()
}

/// The equations that a cell has in place of its usual ones, if all the tests hold of its payload.
pub struct Exception {
    pub tests: Vec<Affine>,
    pub equations: Vec<Affine>,
}

impl Exception {
    /// In `usual`, the extreme is index `own`, and is the head. The length is index 0. The empty list has
    /// no exception.
    pub fn of_cell(usual: &[Affine], own: usize, side: Side) -> Outcome<Option<Self>> {
        let Some((tail, _)) = usual[0].terms().next() else {
            return Ok(None);
        };
        let mut equations = usual.to_vec();
        equations[own] = Affine::variable(tail + own);
        let tests = vec![
            Affine::variable(tail).shifted(-1)?,
            side.within(&equations[own], &usual[own])?.complement(),
        ];
        Ok(Some(Self { tests, equations }))
    }
}

/// The extreme of a list, and its position among the indices.
#[derive(Clone, Copy)]
pub struct Extreme {
    pub side: Side,
    pub index: usize,
    /// The measure of the elements.
    pub stored: Meaning,
}

impl Measures {
    /// The extreme of a list, if it has one.
    pub fn extreme(&self, template: &Shape) -> Option<Extreme> {
        let &Shape::Data(sum, _) = template else {
            return None;
        };
        let own = &self.families[self.family_of(sum)].measures;
        own.iter().enumerate().find_map(|(index, it)| match *it {
            Measure::Extreme(side, family) => Some(Extreme {
                side,
                index,
                stored: (family, Measure::Length),
            }),
            _ => None,
        })
    }

    /// The partitions of a function's inputs, for the cases of its summary. Each list with an extreme
    /// is empty or not, and its extreme is compared with each number that is passed or that a passed
    /// function captures: `remove x l` is shorter if `x` is the greatest of `l`.
    pub fn partitions(&self, parameters: &[&Shape]) -> Outcome<Vec<Partition>> {
        let mut partitions = Vec::new();
        for list in parameters {
            let Some(extreme) = self.extreme(list) else {
                continue;
            };
            let indices = list.indices();
            let (own, has_cells) = (&indices[extreme.index], has_cells(&indices)?);
            let is_empty = vec![has_cells.complement()];
            partitions.push(vec![is_empty.clone(), vec![has_cells.clone()]]);
            let is_comparable = |it: &&&Shape| match it {
                Shape::Function(..) => true,
                _ => self.meanings(it) == [extreme.stored],
            };
            for number in parameters
                .iter()
                .filter(is_comparable)
                .flat_map(|it| it.indices())
            {
                let gap = number.plus(-1, own)?;
                let (above, below) = (gap.shifted(-1)?, gap.complement());
                let orders = [vec![above], vec![below], vec![gap.negated(), gap]];
                let orders = orders.map(|order| [vec![has_cells.clone()], order].concat());
                partitions.push([is_empty.clone()].into_iter().chain(orders).collect());
            }
        }
        Ok(partitions)
    }
}

/// Disjoint regions that cover all inputs, each given by its constraints.
pub type Partition = Vec<Vec<Affine>>;

/// That a list with these indices is not empty. Its length is the first.
pub fn has_cells(indices: &[Affine]) -> Outcome<Affine> {
    Ok(indices[0].shifted(-1)?)
}

/// What bounds one measure of each value that a container holds.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    /// A measure of the container that adds it up.
    Sum(Meaning),
    /// The extreme of a list.
    Extreme(Side, Meaning),
}

impl Limit {
    pub fn side(self) -> Side {
        match self {
            Limit::Sum(_) => Side::Greatest,
            Limit::Extreme(side, _) => side,
        }
    }
}
